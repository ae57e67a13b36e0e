package csv

import (
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/layout"
)

// declarations writes the rows that later rows refer to.
func (w *writer) declarations() {
	w.layers()
	w.viaTypes()
	w.rules()
	w.nets()
	for id, pen := range w.d.Styles.All() {
		if len(pen) > 0 {
			w.put(styleKind, strconv.Itoa(int(id)), func(r *row) { w.shape(r, layout.Shape{Polygon: pen}) })
		}
	}
	for _, m := range w.d.Macros.All() {
		w.macro(m)
	}
}

func (w *writer) layers() {
	for _, l := range w.d.Layers.All() {
		w.put(layerKind, l.Name, func(r *row) {
			if l.Width != 0 {
				r[colWidth] = w.number(l.Width)
			}
			r.flag(flagCut, l.Kind == layout.CutLayer)
			r.flag(flagOther, l.Kind == layout.OtherLayer)
			r.flag(flagHorizontal, l.Direction == layout.Horizontal)
			r.flag(flagVertical, l.Direction == layout.Vertical)
		})
	}
	unchecked := func(layer string, rules []string) {
		for _, rule := range rules {
			w.put(uncheckedKind, "", func(r *row) { r[colLayer], r[colValue] = layer, rule })
		}
	}
	unchecked("", w.d.Technology.Unchecked)
	for _, l := range w.d.Layers.All() {
		unchecked(l.Name, l.Unchecked)
	}
}

func (r *row) use(use layout.Use) {
	r.flag(flagPower, use == layout.Power)
	r.flag(flagGround, use == layout.Ground)
}

// nets declares the nets, unless the pins say all about them and in order.
func (w *writer) nets() {
	var named layout.NetID
	for _, p := range w.d.Pins.All() {
		if p.Net > named+1 {
			break
		}
		named = max(named, p.Net)
	}
	implied := int(named) == w.d.Nets.Len()
	for _, n := range w.d.Nets.All() {
		implied = implied && n.Use == layout.Signal && n.Listing == layout.Regular && n.Rule == 0
	}
	if implied {
		return
	}
	for _, n := range w.d.Nets.All() {
		w.put(netKind, n.Name, func(r *row) {
			r[colWireRule] = w.d.WireRules.At(n.Rule).Name
			r.use(n.Use)
			r.flag(flagRegular, n.Listing == layout.RegularAndSpecial)
			r.flag(flagSpecial, n.Listing != layout.Regular)
		})
	}
}

// isPointVia reports whether a via's own row says all about its type.
func isPointVia(def layout.ViaDef) bool {
	return len(def.Shapes) == 0 && !def.Undefined && def.Bottom != layout.NoLayer && def.Top != layout.NoLayer
}

func (w *writer) viaLayers(r *row, def layout.ViaDef) {
	r[colLayer], r[colToLayer] = w.layer(def.Bottom), w.layer(def.Top)
}

func (w *writer) viaTypes() {
	offered := map[layout.ViaDefID]bool{}
	for _, rule := range w.d.WireRules.All() {
		for _, via := range rule.Vias {
			offered[via] = true
		}
	}
	for id, def := range w.d.ViaDefs.All() {
		if isPointVia(def) && !def.Default && !offered[id] {
			continue
		}
		w.put(viaTypeKind, def.Name, func(r *row) {
			w.viaLayers(r, def)
			r.flag(flagUndefined, def.Undefined)
			r.flag(flagDefault, def.Default)
		})
		for _, s := range def.Shapes {
			w.put(viaShapeKind, def.Name, func(r *row) { w.shape(r, s) })
		}
	}
}

func (w *writer) vias() {
	for _, v := range w.d.Vias.All() {
		def := w.d.ViaDefs.At(v.Def)
		if isPointVia(def) && def.Name == build.ViaName(w.d, def.Bottom, def.Top) {
			def.Name = ""
		}
		w.put(viaKind, def.Name, func(r *row) {
			r[colNet] = w.net(v.Net)
			w.viaLayers(r, def)
			w.point(r, v.At)
			if v.Orient != layout.N {
				r[colOrient] = v.Orient.String()
			}
			r.flag(flagSpecial, v.Special)
			r.status(v.Status)
		})
	}
}

func (w *writer) macro(m layout.Macro) {
	w.put(macroKind, m.Name, func(r *row) {
		r[colValue] = strings.TrimSpace(m.Class + " " + m.Subclass)
		w.segment(r, layout.Point{}, m.Size)
		r.flag(flagUndefined, m.Undefined)
	})
	for _, p := range m.Pins {
		for i := range max(len(p.Shapes), 1) {
			w.put(macroPinKind, p.Name, func(r *row) {
				r[colMacro], r[colValue] = m.Name, p.MustJoin
				r.use(p.Use)
				r.pinDirection(p.Direction)
				if i < len(p.Shapes) {
					w.shape(r, p.Shapes[i])
				}
			})
		}
		w.pinAntenna(m.Name, p.Name, p.Antenna)
	}
	for _, o := range m.Obstructions {
		w.put(macroObstacleKind, o.Name, func(r *row) {
			r[colMacro] = m.Name
			w.obstacle(r, o)
		})
	}
}

func (w *writer) cells() {
	d := w.d
	for _, c := range d.Instances.All() {
		w.put(cellKind, c.Name, func(r *row) {
			r[colMacro], r[colOrient] = d.Macros.At(c.Macro).Name, c.Orient.String()
			w.point(r, c.At)
			r.flag(flagUnplaced, c.Unplaced)
			r.status(c.Status)
		})
	}
	for _, c := range d.Connections.All() {
		m := d.Macros.At(c.Macro)
		w.put(cellPinKind, m.Pins[c.Pin].Name, func(r *row) {
			if r[colNet], r[colCell] = w.net(c.Net), d.Instances.At(c.Instance).Name; c.Instance == 0 {
				r[colMacro] = m.Name
			}
		})
	}
}
