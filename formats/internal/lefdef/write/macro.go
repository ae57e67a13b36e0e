package write

import (
	"github.com/keepout-eda/keepout/formats/internal/statement"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

func (w lefWriter) rule(r layout.WireRule) {
	w.line(0, "NONDEFAULTRULE", r.Name)
	if r.HardSpacing {
		w.statement(1, "HARDSPACING")
	}
	for _, l := range r.Layers {
		name := w.d.Layers.At(l.Layer).Name
		w.line(1, "LAYER", name)
		if w.statement(2, "WIDTH", l.Width); l.Spacing != 0 {
			w.statement(2, "SPACING", l.Spacing)
		}
		if l.DiagonalWidth != 0 {
			w.statement(2, "DIAGWIDTH", l.DiagonalWidth)
		}
		if l.WireExtension != 0 || l.FlushAtVias {
			w.statement(2, "WIREEXTENSION", l.WireExtension)
		}
		w.line(1, "END", name)
	}
	for _, via := range r.Vias {
		w.line(1, "USEVIA", w.d.ViaDefs.At(via).Name, ";")
	}
	w.line(0, "END", r.Name)
}

func (w lefWriter) macro(m layout.Macro) {
	w.line(0, "MACRO", m.Name)
	if m.Class != "" {
		w.line(1, "CLASS", word(m.Class, nil), word(m.Subclass, nil), ";")
	}
	w.line(1, "SIZE")
	w.lengths(m.Size.X)
	w.words("BY")
	w.lengths(m.Size.Y)
	w.words(";")
	for rest := m.Pins; len(rest) > 0; {
		ports := rest[:countPorts(rest)]
		pin := ports[0]
		rest = rest[len(ports):]
		w.line(1, "PIN", pin.Name)
		if pin.Direction != layout.UnknownDirection {
			w.line(2, "DIRECTION", directionNames[pin.Direction], ";")
		}
		w.line(2, "USE", useNames[pin.Use], ";")
		if pin.MustJoin != "" {
			w.line(2, "MUSTJOIN", pin.MustJoin, ";")
		}
		for _, text := range statement.OfMacroPin().Write(pin.Antenna) {
			w.line(2, text, ";")
		}
		if len(ports) > 1 {
			w.line(2, `PROPERTY LEF58_MUSTJOINALLPORTS "MUSTJOINALLPORTS ;" ;`)
		}
		for _, port := range ports {
			if len(port.Shapes) > 0 {
				w.line(2, "PORT")
				w.shapes(3, port.Shapes)
				w.line(2, "END")
			}
		}
		w.line(1, "END", pin.Name)
	}
	if len(m.Obstructions) > 0 {
		w.line(1, "OBS")
		w.geometry(2, m.Obstructions)
		w.line(1, "END")
	}
	w.line(0, "END", m.Name)
}

// countPorts returns how many pins at the start of a list are the ports of one,
// just as a reader would make them.
func countPorts(pins []layout.MacroPin) int {
	count := 1
	for ; count < len(pins) && len(pins[0].Shapes) > 0; count++ {
		pin := &pins[count]
		if !netlist.IsPort(pin) || pin.Name != netlist.Port(pins[0], count+1, nil).Name ||
			pin.Use != pins[0].Use || pin.Direction != layout.UnknownDirection || len(pin.Antenna) > 0 || len(pin.Shapes) == 0 {
			break
		}
	}
	return count
}

// joinsAllPorts reports whether a macro is written with LEF58_MUSTJOINALLPORTS.
func joinsAllPorts(m layout.Macro) bool {
	for i := range m.Pins {
		if countPorts(m.Pins[i:]) > 1 {
			return true
		}
	}
	return false
}

func (w lefWriter) shapes(level int, shapes []layout.Shape) {
	items := make([]layout.Obstacle, len(shapes))
	for i, s := range shapes {
		items[i].Shape = s
	}
	w.geometry(level, items)
}

// geometry writes shapes under LAYER statements. One on every layer is written on each.
func (w lefWriter) geometry(level int, items []layout.Obstacle) {
	type options struct {
		layer                   layout.LayerID
		hasSpacing, exceptPower bool
		spacing, ruleWidth      int64
	}
	var current options
	write := func(o layout.Obstacle, layer layout.LayerID) {
		if next := (options{layer, o.HasSpacing, o.ExceptPower, o.Spacing, o.RuleWidth}); next != current {
			current = next
			w.line(level, "LAYER", w.d.Layers.At(layer).Name)
			w.flag("EXCEPTPGNET", o.ExceptPower)
			if w.flag("SPACING", o.HasSpacing); o.HasSpacing {
				w.lengths(o.Spacing)
			}
			w.option("DESIGNRULEWIDTH", o.RuleWidth)
			w.words(";")
		}
		keyword, points := figure(o.Shape)
		w.line(level+1, keyword)
		for _, at := range points {
			w.lengths(at.X, at.Y)
		}
		w.words(";")
	}
	for _, o := range items {
		if o.Layer != layout.NoLayer {
			write(o, o.Layer)
			continue
		}
		for id, layer := range w.d.Layers.All() {
			if layer.Kind == layout.RoutingLayer {
				write(o, id)
			}
		}
	}
}
