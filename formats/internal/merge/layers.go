package merge

import (
	"cmp"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/formats/internal/statement"
	"github.com/keepout-eda/keepout/layout"
)

// joinLayers matches layers by name, in another letter case if need be. A
// technology's stack is complete, so there an unknown layer is a misspelling,
// and whatever is on it would be checked against nothing.
func (m *merger) joinLayers() (err error) {
	var names []string
	folded := map[string]layout.LayerID{}
	technology := false
	m.ownLayers = layout.LayerID(m.d.Layers.Len())
	for id, l := range m.d.Layers.All() {
		folded[strings.ToLower(l.Name)] = id
		technology = technology || l.Kind != layout.RoutingLayer
		if l.Kind == layout.RoutingLayer {
			names = append(names, l.Name)
		}
	}
	m.layers = join(&m.part.Layers, &m.d.Layers, func(l layout.Layer) string { return l.Name }, func(l layout.Layer) layout.LayerID {
		if id, ok := folded[strings.ToLower(l.Name)]; ok {
			return id
		}
		if technology && err == nil {
			err = m.errorf(l.Pos, "found the layer %.40q, want one of %.200s", l.Name, strings.Join(names, ", "))
		}
		return m.d.Layers.Add(l)
	})
	m.reportRules()
	for id := m.ownLayers + 1; int(id) <= m.d.Layers.Len(); id++ {
		m.d.Layers.Set(id, m.d.Layers.At(id).Renumbered(m.layers, m.sources))
	}
	return err
}

// restack puts the layers that the file added in their places, if names such as
// m1 and m2 tell those. Otherwise they stay on top. It spoils m.layers.
func (m *merger) restack() {
	d, numbers := m.d, build.LayerNumbers(m.d)
	where := "on top"
	if numbers != nil {
		where = "by its number"
	}
	for id, l := range m.part.Layers.All() {
		if m.ownLayers > 0 && m.layers[id] > m.ownLayers {
			m.warnf(l.Pos, "the design has no layer %s; it is added %s", l.Name, where)
		}
	}
	if numbers != nil && int(m.ownLayers) < d.Layers.Len() {
		build.SortLayers(d, func(a, b layout.LayerID) int { return cmp.Compare(numbers[a], numbers[b]) })
	}
	for id, v := range m.part.ViaDefs.All() {
		own := d.ViaDefs.At(m.vias[id])
		if numbers != nil || len(own.Shapes) > 0 || own.Bottom == layout.NoLayer {
			continue
		}
		for l := own.Bottom + 1; l < own.Top; l++ {
			if passed := d.Layers.At(l); passed.Kind == layout.RoutingLayer {
				m.warnf(v.Pos, "via %s passes layer %s; if it should not, give the design a layer row for each layer, bottom first", own.Name, passed.Name)
				break
			}
		}
	}
}

// reportRules says that the file's rules for the design's own layers are not
// merged, unless they come with wires: a routed copy repeats the design's rules.
func (m *merger) reportRules() {
	for id, l := range m.part.Layers.All() {
		to := m.layers[id]
		if to <= m.ownLayers && statement.HasRules(l) && (m.part.Wires.Len() == 0 || !statement.HasRules(m.d.Layers.At(to))) {
			m.warnf(l.Pos, "the rules of layer %s are not merged: the design's own hold", l.Name)
		}
	}
	if pitch := m.part.Technology.ManufacturingGrid; pitch != 0 && pitch != m.d.Technology.ManufacturingGrid {
		m.warnf(layout.Pos{}, "the manufacturing grid is not merged: the design's own rules hold")
	}
}
