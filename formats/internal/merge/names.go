package merge

import (
	"fmt"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

// joinNames matches nets, via types, styles and non-default rules.
func (m *merger) joinNames() {
	d, part := m.d, m.part
	var added []layout.WireRuleID
	m.rules = join(&part.WireRules, &d.WireRules, func(r layout.WireRule) string { return r.Name }, func(r layout.WireRule) layout.WireRuleID {
		for i := range r.Layers {
			r.Layers[i].Layer = m.layers[r.Layers[i].Layer]
		}
		r.Pos = m.pos(r.Pos)
		added = append(added, layout.WireRuleID(d.WireRules.Len()+1))
		return d.WireRules.Add(r)
	})
	m.styles = join(&part.Styles, &d.Styles, func(p layout.Polygon) string { return fmt.Sprint(p) }, d.Styles.Add)
	m.joinNets()
	m.joinVias()
	for _, id := range added {
		for i, via := range d.WireRules.At(id).Vias {
			d.WireRules.At(id).Vias[i] = m.vias[via]
		}
	}
}

func (m *merger) joinNets() {
	own := m.d.Nets.Len()
	if m.part.Format != "def" {
		m.respellNets()
	}
	m.nets = join(&m.part.Nets, &m.d.Nets, func(n layout.Net) string { return n.Name }, func(n layout.Net) layout.NetID {
		// A router's name for the net of an instance that names none.
		if own == 1 && m.part.Nets.Len() == 1 && m.part.Pins.Len() == 0 && m.d.Nets.At(1).Name == build.DefaultNet {
			return 1
		}
		if own > 0 && m.part.Pins.Len() == 0 && m.d.Nets.Len() == own {
			m.warnf(n.Pos, "the design has no net %s; it is added, as is any other new one", n.Name)
		}
		n.Rule, n.Pos = m.rules[n.Rule], m.pos(n.Pos)
		return m.d.Nets.Add(n)
	})
}

// respellNets gives the nets of a table, which people type, their names in the design.
func (m *merger) respellNets() {
	var typed []string
	for _, n := range m.part.Nets.All() {
		typed = append(typed, n.Name)
	}
	written := netlist.AsWritten(m.d, typed)
	for id, n := range m.part.Nets.All() {
		n.Name = written[id-1]
		m.part.Nets.Set(id, n)
	}
}

// joinVias matches via types by name. One that has the name of another and
// other layers or shapes is added under a new name.
func (m *merger) joinVias() {
	byName := map[string]layout.ViaDefID{}
	for id, def := range m.d.ViaDefs.All() {
		byName[def.Name] = id
	}
	m.vias = make([]layout.ViaDefID, m.part.ViaDefs.Len()+1)
	for id, def := range m.part.ViaDefs.All() {
		def.Bottom, def.Top, def.Shapes, def.Pos = m.layers[def.Bottom], m.layers[def.Top], m.shapes(def.Shapes), m.pos(def.Pos)
		if def.Top != layout.NoLayer && def.Top < def.Bottom {
			def.Bottom, def.Top = def.Top, def.Bottom
		}
		for byName[def.Name] != 0 && !standsFor(def, m.d.ViaDefs.At(byName[def.Name])) {
			def.Name += "_"
		}
		if byName[def.Name] == 0 {
			def.Default = false // only the design's own technology has a say in that
			byName[def.Name] = m.d.ViaDefs.Add(def)
		}
		m.vias[id] = byName[def.Name]
	}
}

// standsFor reports whether def says nothing that own contradicts.
func standsFor(def, own layout.ViaDef) bool {
	return def.Undefined || def.Bottom == own.Bottom && def.Top == own.Top &&
		(len(def.Shapes) == 0 || fmt.Sprint(def.Shapes) == fmt.Sprint(own.Shapes))
}
