package metal

import (
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// mergeArrays makes one fault of those at the many cuts of a via array. The
// faults are of one pair of owners, in order. It merges:
//   - the contacts of one via's cuts, and their faults under a rule that is perVia;
//   - the shorts at several cuts with the short of the metal around them, so
//     that the shorts below and above become one too;
//   - the gaps between cuts that lie in one short of metal;
//   - the contacts of single vias that are placed as an array.
func (g *merger) mergeArrays(faults []marker) []marker {
	onCut := func(m marker) bool { return g.rules[m.layer].cut() }
	if len(faults) < 2 || !slices.ContainsFunc(faults, onCut) {
		return faults
	}
	g.index(faults)
	g.sets.Reset(len(faults))
	type viaFault struct {
		via   chip.Node
		rule  uint8
		other layout.LayerID
	}
	firstOf := map[viaFault]int32{}
	for i, m := range faults {
		if table[m.rule].contact {
			g.mergeNeighbours(faults, int32(i))
		}
		switch key := (viaFault{m.sourceObject.node, m.rule, m.other}); {
		case !onCut(m) && table[m.rule].name == finding.Short:
			g.mergeCutsIn(faults, int32(i))
		case onCut(m) && (table[m.rule].contact || table[m.rule].perVia):
			if first, ok := firstOf[key]; ok {
				g.sets.Union(first, int32(i))
			} else {
				firstOf[key] = int32(i)
			}
		}
	}
	// The first of a group that is on metal gives it its layer.
	var merged []marker
	at := make([]int, len(faults))
	for _, cuts := range [...]bool{false, true} {
		for i, m := range faults {
			switch root := g.sets.Find(int32(i)); {
			case onCut(m) != cuts:
			case at[root] == 0:
				m.former = append(m.former, m.place())
				merged = append(merged, m)
				at[root] = len(merged)
			default:
				all := &merged[at[root]-1]
				layer, former := all.layer, append(append(all.former, m.former...), m.place())
				*all = all.with(m)
				all.layer, all.former = layer, former
			}
		}
	}
	for i := range merged {
		m := &merged[i]
		if m.former = slices.DeleteFunc(m.former, func(p finding.Place) bool { return p == m.place() }); len(m.former) == 0 || table[m.rule].name == finding.Enclosure {
			m.former = nil
		}
	}
	slices.SortFunc(merged, compareMarkers)
	return merged
}

// mergeNeighbours merges the contact of a special via of one cut with those of
// its like around it, if there are at least two. Around is within four times its size.
func (g *merger) mergeNeighbours(faults []marker, at int32) {
	const shapesOfOneCut = 3
	m := &faults[at]
	if !m.sourceObject.special || !g.IsVia(m.sourceObject.node) {
		return
	}
	def := g.Via(m.sourceObject.node).Def
	if len(g.ViaDefs.At(def).Shapes) > shapesOfOneCut {
		return
	}
	box, _ := g.Bounds(m.sourceObject.node)
	alike := slices.DeleteFunc(g.finder.Touching(nil, box.Grow(4*rects.Length(box))), func(i int32) bool {
		n := &faults[i]
		return n.rule != m.rule || n.layer != m.layer || n.sourceObject.node == m.sourceObject.node ||
			!n.sourceObject.special || !g.IsVia(n.sourceObject.node) || g.Via(n.sourceObject.node).Def != def
	})
	if len(alike) < 2 {
		return
	}
	for _, i := range alike {
		g.sets.Union(at, i)
	}
}

// mergeCutsIn merges the faults of the cuts in a short of metal.
func (g *merger) mergeCutsIn(faults []marker, short int32) {
	type kind struct {
		name         finding.Rule
		layer, other layout.LayerID
	}
	firstOf := map[kind]int32{}
	for _, i := range g.finder.Touching(nil, faults[short].box) {
		m := &faults[i]
		key := kind{table[m.rule].name, m.layer, m.other}
		if !g.rules[m.layer].cut() || !slices.Contains(g.Beside(m.layer), faults[short].layer) {
			continue
		}
		if first, ok := firstOf[key]; !ok {
			firstOf[key] = i
		} else if g.sets.Union(first, i); key.name == finding.Short {
			g.sets.Union(short, i)
		}
	}
}
