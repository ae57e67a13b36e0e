package metal

import (
	"cmp"
	"context"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// mergeMarkers returns one marker for each fault. Markers merge if they touch
// and agree in owners, rule and layer. A gap that runs into a contact of the
// same two owners is a part of that fault, and is dropped.
func (c *checker) mergeMarkers(ctx context.Context, markers []marker) []marker {
	slices.SortFunc(markers, func(a, b marker) int { return slices.Compare(a.owners[:], b.owners[:]) })
	var faults []marker
	g := merger{checker: c}
	for ofPair := range container.Runs(markers, func(a, b *marker) bool { return a.owners == b.owners }) {
		var former []marker
		if slices.ContainsFunc(ofPair, func(m marker) bool { return m.added || m.withdrawn }) {
			former = g.merge(ctx, nil, slices.DeleteFunc(slices.Clone(ofPair), func(m marker) bool { return m.added }))
			ofPair = slices.DeleteFunc(slices.Clone(ofPair), func(m marker) bool { return m.withdrawn })
		}
		from := len(faults)
		faults = g.merge(ctx, faults, ofPair)
		faults = append(faults, g.keepIDs(faults[from:], former)...)
		faults = append(faults[:from], g.mergeArrays(faults[from:])...)
	}
	return faults
}

type merger struct {
	*checker
	boxes  []layout.Rect
	finder rects.Finder
	sets   container.Sets
}

// merge appends the faults among the markers of one pair of owners.
func (g *merger) merge(ctx context.Context, faults, markers []marker) []marker {
	from := len(faults)
	g.index(markers)
	g.sets.Reset(len(markers))
	dropped := make([]bool, len(markers))
	g.finder.Pairs(ctx, func(i, j int32) {
		if markers[i].rule > markers[j].rule {
			i, j = j, i
		}
		a, b := &markers[i], &markers[j]
		switch name := table[b.rule].name; {
		case a.layer != b.layer && !a.throughout && !b.throughout:
		case table[a.rule].name == name && a.other == b.other:
			g.sets.Union(i, j)
		case table[a.rule].contact && (name == finding.Spacing || name == finding.CutSpacing):
			dropped[j] = true
		}
	})
	for i := range int32(len(markers)) {
		if root := g.sets.Find(i); root != i {
			markers[root], dropped[root] = markers[root].with(markers[i]), dropped[root] || dropped[i]
		}
	}
	for i := range int32(len(markers)) {
		if g.sets.Find(i) == i && !dropped[i] && table[markers[i].rule].name != "" {
			faults = append(faults, markers[i])
		}
	}
	slices.SortFunc(faults[from:], compareMarkers)
	return faults
}

func (g *merger) index(markers []marker) {
	g.boxes = g.boxes[:0]
	for i := range markers {
		g.boxes = append(g.boxes, markers[i].box)
	}
	g.finder.Fill(g.boxes, 0, rects.Everywhere)
}

// keepIDs gives each fault the places of those that release 1.0.0 reported in
// its stead. Users' waivers and baselines hold the IDs that come from them.
// It returns the gaps of regular wiring that now run into a contact. Those stay
// listed, since the waiver of a near miss must not cover a hit.
func (g *merger) keepIDs(faults, former []marker) (gaps []marker) {
	if former == nil {
		return nil
	}
	g.index(faults)
	kept := map[finding.Place]uint8{}
	for _, m := range faults {
		kept[m.place()] = m.rule
	}
	for _, old := range former {
		if rule, ok := kept[old.place()]; ok && table[rule].name == table[old.rule].name {
			continue
		}
		lost := true
		for _, i := range g.finder.Touching(nil, old.box) {
			m := &faults[i]
			same := table[m.rule].name == table[old.rule].name && m.other == old.other && m.place().Layer == old.place().Layer
			if same {
				m.former, lost = append(m.former, old.place()), false
			}
		}
		if lost && table[old.rule].name == finding.Spacing && !old.withdrawn && !old.sourceObject.special {
			gaps = append(gaps, old)
		}
	}
	return gaps
}

func (m *marker) place() finding.Place {
	if m.layerless {
		return finding.Place{Box: m.box}
	}
	return finding.Place{Layer: m.layer, Box: m.box}
}

// with returns the worse of two markers, with a box around both.
func (m marker) with(n marker) marker {
	if cmp.Or(
		cmp.Compare(n.slack(), m.slack()),
		cmp.Compare(n.measured, m.measured), cmp.Compare(n.rule, m.rule), cmp.Compare(n.layer, m.layer),
		cmp.Compare(n.statement, m.statement),
	) < 0 {
		m, n = n, m
	}
	m.box, m.sourceObject, m.layerless = m.box.Union(n.box), m.sourceObject.least(n.sourceObject), m.layerless && n.layerless
	m.warning = m.warning && n.warning
	return m
}

// slack returns how far a marker keeps its limit, which is negative.
func (m *marker) slack() float64 {
	if table[m.rule].atMost {
		return float64(m.required) - m.measured
	}
	return m.measured - float64(m.required)
}

func compareMarkers(a, b marker) int {
	key := func(m marker) []int64 {
		return []int64{int64(m.rule), int64(m.layer), m.box.Min.X, m.box.Min.Y, m.box.Max.X, m.box.Max.Y, int64(m.other), int64(m.sourceObject.node)}
	}
	return slices.Compare(key(a), key(b))
}
