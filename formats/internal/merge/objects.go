package merge

import (
	"fmt"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

func (m *merger) shape(s layout.Shape) layout.Shape {
	s.Layer = m.layers[s.Layer]
	return s
}

func (m *merger) shapes(all []layout.Shape) []layout.Shape {
	for i, s := range all {
		all[i] = m.shape(s)
	}
	return all
}

// outline is an area as a value that can be compared.
type outline struct {
	layer    layout.LayerID
	box      layout.Rect
	vertices string
}

func outlineOf(s layout.Shape) outline {
	o := outline{layer: s.Layer, box: s.Bounds()}
	if s.Polygon != nil && (len(s.Polygon) > 4 || !geom.Rectilinear(s.Polygon)) {
		o.vertices = fmt.Sprint(build.Canonical(s.Polygon))
	}
	return o
}

// addNew adds the objects of from to to, after moving each to to's IDs. It
// skips one whose key was in to before. Objects with no key are always added.
func addNew[ID ~int32, T any, K comparable](from, to *layout.Table[ID, T], move func(T) T, key func(T) (K, bool)) {
	var known map[K]bool
	own := ID(to.Len())
	for _, v := range from.All() {
		v = move(v)
		k, keyed := key(v)
		if keyed && known == nil {
			known = map[K]bool{}
			for id := ID(1); id <= own; id++ {
				if k, keyed := key(to.At(id)); keyed {
					known[k] = true
				}
			}
		}
		if !keyed || !known[k] {
			to.Add(v)
		}
	}
}

func (m *merger) obstacles(from, to *layout.Table[layout.ObstacleID, layout.Obstacle]) {
	type key struct {
		outline
		soft, hasSpacing, exceptPower bool
		limit, spacing, ruleWidth     int64
	}
	addNew(from, to, func(o layout.Obstacle) layout.Obstacle {
		o.Shape, o.Pos = m.shape(o.Shape), m.pos(o.Pos)
		return o
	}, func(o layout.Obstacle) (key, bool) {
		return key{outlineOf(o.Shape), o.Soft, o.HasSpacing, o.ExceptPower, o.Limit, o.Spacing, o.RuleWidth}, true
	})
}

// tracks adds the tracks that are new.
func (m *merger) tracks() {
	addNew(&m.part.Tracks, &m.d.Tracks, func(t layout.Tracks) layout.Tracks {
		t.Pos = m.pos(t.Pos)
		return t
	}, func(t layout.Tracks) (string, bool) {
		t.Pos = layout.Pos{}
		return fmt.Sprint(t), true
	})
}

// pins adds the pins that are new. Of two pins with one name and place, one
// that is on no net is the other.
func (m *merger) pins() {
	byName := map[string]layout.PinID{}
	for id, p := range m.d.Pins.All() {
		byName[p.Name] = id
	}
	var others layout.Table[layout.PinID, layout.Pin]
	for _, p := range m.part.Pins.All() {
		id := byName[p.Name]
		switch own := m.d.Pins.At(id); {
		case id == 0 || own.Bounds() != p.Bounds() || firstLayer(own) != m.layers[firstLayer(p)]:
			others.Add(p)
		case own.Net == layout.NoNet:
			own.Net = m.nets[p.Net]
			m.d.Pins.Set(id, own)
		case p.Net != layout.NoNet:
			others.Add(p)
		}
	}
	type key struct {
		net   layout.NetID
		layer layout.LayerID
		box   layout.Rect
	}
	addNew(&others, &m.d.Pins, func(p layout.Pin) layout.Pin {
		p.Net, p.Layer, p.Pos = m.nets[p.Net], m.layers[p.Layer], m.pos(p.Pos)
		for _, port := range p.Ports {
			m.shapes(port)
		}
		return p
	}, func(p layout.Pin) (key, bool) { return key{p.Net, firstLayer(p), p.Bounds()}, true })
}

// firstLayer returns the layer of a pin's first shape, or of its point.
func firstLayer(p layout.Pin) layout.LayerID {
	if len(p.Ports) > 0 && len(p.Ports[0]) > 0 {
		return p.Ports[0][0].Layer
	}
	return p.Layer
}

// reportBareWiring warns of wires and vias with no metal in a design whose
// layers have widths, since they pass every rule on metal.
func (m *merger) reportBareWiring() {
	if build.CountIf(&m.d.Layers, func(l layout.Layer) bool { return l.Width > 0 }) == 0 {
		return
	}
	for _, w := range m.part.Wires.All() {
		if w.Width == 0 && w.Style == 0 {
			m.warnf(w.Pos, "wires of width 0, or with neither width nor layer, are centre lines: the rules on metal do not see them")
			break
		}
	}
	for _, v := range m.part.Vias.All() {
		if def := m.d.ViaDefs.At(m.vias[v.Def]); len(def.Shapes) == 0 && !def.Undefined && m.d.FileGrid != 0 {
			m.warnf(v.Pos, "via %s has no shapes, and joins its layers at a point: the rules on metal and cuts do not see it", def.Name)
			break
		}
	}
}

// wiring adds all routed metal. Only power wiring, which comes with a placement,
// is expected to repeat the design's.
func (m *merger) wiring() {
	addNew(&m.part.Wires, &m.d.Wires, func(w layout.Wire) layout.Wire {
		w.Net, w.Layer, w.Style, w.Rule, w.Pos = m.nets[w.Net], m.layers[w.Layer], m.styles[w.Style], m.rules[w.Rule], m.pos(w.Pos)
		return w
	}, func(w layout.Wire) (layout.Wire, bool) {
		w.Pos, w.Status = layout.Pos{}, layout.Movable
		return w, w.Special
	})
	addNew(&m.part.Vias, &m.d.Vias, func(v layout.Via) layout.Via {
		v.Net, v.Def, v.Pos = m.nets[v.Net], m.vias[v.Def], m.pos(v.Pos)
		return v
	}, func(v layout.Via) (layout.Via, bool) {
		v.Pos, v.Status = layout.Pos{}, layout.Movable
		return v, v.Special
	})
	type key struct {
		outline
		net layout.NetID
	}
	addNew(&m.part.Patches, &m.d.Patches, func(p layout.Patch) layout.Patch {
		p.Net, p.Shape, p.Pos = m.nets[p.Net], m.shape(p.Shape), m.pos(p.Pos)
		return p
	}, func(p layout.Patch) (key, bool) { return key{outlineOf(p.Shape), p.Net}, p.Special })
}
