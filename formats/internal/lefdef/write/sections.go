package write

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/formats/internal/statement"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// spelling returns the kept text of an object, if the object has not changed since.
func (w *defWriter) spelling(section string, owner int32, stamp func() kept.Stamp) (string, bool) {
	if text := w.kept.Text(section, owner); text != "" {
		return kept.Unstamp(stamp(), text)
	}
	return "", false
}

func (w *defWriter) viaDefinitions() {
	own := func(v layout.ViaDef) bool { return !v.Undefined && !belongsInLEF(w.kept, v) }
	w.section("VIAS", build.CountIf(&w.d.ViaDefs, own), func() {
		for id, via := range w.d.ViaDefs.All() {
			if text, ok := w.spelling(kept.ViaText, int32(id), func() kept.Stamp { return kept.ViaStamp(w.d, via) }); ok {
				w.line(1, text)
			} else if own(via) {
				w.viaDefinition(via)
			}
		}
	})
}

func (w *defWriter) viaDefinition(via layout.ViaDef) {
	w.line(1, "-", via.Name)
	if len(via.Shapes) == 0 {
		via.Shapes = []layout.Shape{{Layer: via.Bottom}, {Layer: via.Top}}
	}
	for _, s := range via.Shapes {
		keyword, points := figure(s)
		w.line(2, "+", keyword, w.layer(s.Layer))
		w.points(points...)
	}
	w.words(";")
}

func (w *defWriter) styles() {
	w.section("STYLES", w.d.Styles.Len(), func() {
		for id, pen := range w.d.Styles.All() {
			w.line(1, "- STYLE", strconv.Itoa(int(id)-1))
			w.points(pen...)
			w.words(";")
		}
	})
}

func (w *defWriter) rules() {
	var own []layout.WireRuleID
	for id, rule := range w.d.WireRules.All() {
		undefined := len(rule.Layers) == 0 && rule.Pos.Source == 1 && w.kept.Text(kept.RuleText, int32(id)) == ""
		if !undefined && !w.kept.FromLibrary(rule.Pos) {
			own = append(own, id)
		}
	}
	w.section("NONDEFAULTRULES", len(own), func() {
		for _, id := range own {
			rule := w.d.WireRules.At(id)
			if text, ok := w.spelling(kept.RuleText, int32(id), func() kept.Stamp { return kept.RuleStamp(w.d, rule) }); ok {
				w.line(1, text)
				continue
			}
			w.line(1, "-", rule.Name)
			w.flag("+ HARDSPACING", rule.HardSpacing)
			for _, l := range rule.Layers {
				w.line(2, "+ LAYER", w.layer(l.Layer), "WIDTH")
				w.lengths(l.Width)
				w.option("DIAGWIDTH", l.DiagonalWidth)
				w.option("SPACING", l.Spacing)
				w.option("WIREEXT", l.WireExtension)
				w.flag("WIREEXT 0", l.FlushAtVias && l.WireExtension == 0)
			}
			for _, via := range rule.Vias {
				w.line(2, "+ VIA", w.d.ViaDefs.At(via).Name)
			}
			w.words(";")
		}
	})
}

func (w *defWriter) cells() {
	w.section("COMPONENTS", w.d.Instances.Len(), func() {
		for id, cell := range w.d.Instances.All() {
			w.line(1, "-", cell.Name, w.d.Macros.At(cell.Macro).Name, w.kept.Run(kept.CellOptions, int32(id), cell.Pos, ""))
			if cell.Unplaced {
				w.words("+ UNPLACED ;")
				continue
			}
			w.words("+", cmp.Or(statusNames[cell.Status], "PLACED"))
			w.points(cell.At)
			w.words(cell.Orient.String(), ";")
		}
	})
}

// pinText returns the kept text of a pin in a section. It checks the line, as
// a pin may have taken the ID of one that was removed.
func (w *defWriter) pinText(section string, id layout.PinID) string {
	if entries := w.kept.Of(section, int32(id)); len(entries) > 0 && entries[0].Pos == w.d.Pins.At(id).Pos {
		return entries[0].Text
	}
	return ""
}

func (w *defWriter) pins() {
	w.section("PINS", build.CountIf(&w.d.Pins, func(p layout.Pin) bool { return !p.Relisted }), func() {
		for id, pin := range w.d.Pins.All() {
			if pin.Relisted {
				continue
			}
			w.line(1, "-", pin.Name)
			if pin.Net != layout.NoNet {
				w.words("+ NET", w.d.Nets.At(pin.Net).Name)
			} else if net := w.pinText(kept.PinNet, id); net != "" {
				w.words("+ NET", net)
			}
			w.flag("+ DIRECTION "+directionNames[pin.Direction], pin.Direction != layout.UnknownDirection)
			w.words(w.pinText(kept.PinOptions, id))
			for _, text := range statement.OfDesignPin(w.d.Grid.Ticks() / w.unit.Ticks()).Write(pin.Antenna) {
				w.line(2, "+", text)
			}
			if text, ok := w.spelling(kept.PinText, int32(id), func() kept.Stamp { return kept.PinStamp(w.d, pin) }); ok {
				for option := range strings.Lines(text) {
					w.line(2, strings.TrimSuffix(option, "\n"))
				}
			} else if !pin.Unplaced {
				w.ports(pin)
			}
			w.words(";")
		}
	})
}

func (w *defWriter) ports(pin layout.Pin) {
	ports := pin.Ports
	if len(ports) == 0 {
		if ports = [][]layout.Shape{nil}; pin.Layer != layout.NoLayer {
			ports[0] = []layout.Shape{{Layer: pin.Layer, Rect: geom.PointBox(pin.At)}}
		}
	}
	relative := layout.Transform{Shift: layout.Point{}.Sub(pin.At)}
	for _, port := range ports {
		if len(ports) > 1 {
			w.line(2, "+ PORT")
		}
		for _, s := range port {
			keyword, points := figure(relative.Shape(s))
			w.line(2, "+", strings.Replace(keyword, "RECT", "LAYER", 1), w.layer(s.Layer))
			w.points(points...)
		}
		w.words("+ PLACED")
		w.points(pin.At)
		w.words("N")
	}
}

// copies returns the layers that an obstacle on every layer is written on, so
// that other tools see it there. It is nil for an obstacle that is written once.
func (w *defWriter) copies(o layout.Obstacle) []layout.LayerID {
	if o.Layer != layout.NoLayer {
		return nil
	}
	return w.routing
}

func (w *defWriter) blockages() {
	entries := len(w.kept.All(kept.OtherBlockages)) + w.d.FillBlockages.Len()
	for _, o := range w.d.Obstacles.All() {
		entries += max(len(w.copies(o)), 1)
	}
	w.section("BLOCKAGES", entries, func() {
		for id, o := range w.d.Obstacles.All() {
			layers := w.copies(o)
			if layers == nil {
				layers = []layout.LayerID{o.Layer}
			}
			for _, o.Layer = range layers {
				w.blockage(o, w.kept.Run(kept.BlockageOptions, int32(id), o.Pos, ""))
			}
		}
		for id, o := range w.d.FillBlockages.All() {
			w.blockage(o, "+ FILLS", w.kept.Run(kept.FillBlockageOptions, int32(id), o.Pos, ""))
		}
		for _, v := range w.kept.All(kept.OtherBlockages) {
			w.line(1, v.Text)
		}
	})
}

func (w *defWriter) blockage(o layout.Obstacle, options ...string) {
	w.line(1, "- LAYER", w.layer(o.Layer))
	w.words(options...)
	w.flag("+ EXCEPTPGNET", o.ExceptPower)
	if w.flag("+ SPACING", o.HasSpacing); o.HasSpacing {
		w.lengths(o.Spacing)
	}
	w.option("+ DESIGNRULEWIDTH", o.RuleWidth)
	w.shape(o.Shape)
}

// shape ends an entry with a RECT or a POLYGON.
func (w *defWriter) shape(s layout.Shape) {
	keyword, points := figure(s)
	w.words(keyword)
	w.points(points...)
	w.words(";")
}

func (w *defWriter) fills() {
	patches, vias := w.members.Patches.Of(0), w.members.Vias.Of(0)
	options := func(section string, id int32, pos layout.Pos) string {
		all := w.wiring(section, id, pos)
		return kept.Wiring{Mask: all.Mask, OPC: all.OPC}.String()
	}
	w.section("FILLS", len(patches)+len(vias), func() {
		for _, id := range patches {
			p := w.d.Patches.At(id)
			w.line(1, "- LAYER", w.layer(p.Layer), options(kept.PatchOptions, int32(id), p.Pos))
			w.shape(p.Shape)
		}
		for _, id := range vias {
			v := w.d.Vias.At(id)
			w.line(1, "- VIA", w.d.ViaDefs.At(v.Def).Name, options(kept.ViaOptions, int32(id), v.Pos))
			w.points(v.At)
			w.words(";")
		}
	})
}
