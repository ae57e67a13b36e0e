package metal

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// pairSpacing is a spacing for one pair of cuts.
type pairSpacing struct {
	layout.CutSpacing
	// released is the gap that release 1.0.0 asked for the same statement.
	released int64
}

// spacingsOf appends what a cut layer asks between a and b, with each table
// looked up. Cut b is on the other layer, if that is set.
func (l *tileLayer) spacingsOf(all []pairSpacing, a, b *chip.Shape, other layout.LayerID) []pairSpacing {
	r := l.rules
	for i := range r.CutSpacings {
		switch s := &r.CutSpacings[i]; {
		case s.Other != other:
		case s.SameMetal || s.ParallelOverlap || s.Area != 0 || s.ExceptSamePower:
			all = append(all, pairSpacing{*s, 0})
		default:
			all = append(all, pairSpacing{*s, s.Min})
		}
	}
	for i := range r.CutTables {
		if t := &r.CutTables[i]; t.Other == other {
			all = append(all, lookUp(t, r, &l.checker.rules[cmp.Or(other, r.id)], a, b))
		}
	}
	if inX, inY := facing(a.Box, b.Box); r.Orthogonal != nil && other == layout.NoLayer && (inX || inY) {
		for _, row := range r.Orthogonal.Rows {
			if r.within(a.Box, b.Box, row.Min) && (l.hasNeighbour(a, inY, row.Within) || l.hasNeighbour(b, inY, row.Within)) {
				all = append(all, pairSpacing{layout.CutSpacing{Min: row.Min, Statement: r.Orthogonal.Statement}, 0})
			}
		}
	}
	return all
}

// facing reports whether two boxes face each other across a gap in x, or in y.
func facing(a, b layout.Rect) (inX, inY bool) {
	dx, dy := rects.Apart(a, b)
	return dx >= 0 && dy < 0, dy >= 0 && dx < 0
}

// hasNeighbour reports whether another cut faces a, in x or else in y, nearer than within.
func (l *tileLayer) hasNeighbour(a *chip.Shape, inX bool, within int64) bool {
	return !a.Is(chip.Blocking) && slices.ContainsFunc(l.drawn.around(nil, a.Box.Grow(within)), func(b *chip.Shape) bool {
		x, y := facing(a.Box, b.Box)
		return !b.Is(chip.Bare) && (x && inX || y && !inX) && l.rules.within(a.Box, b.Box, within)
	})
}

// lookUp returns a table's spacing between cut a of one layer and cut b of the
// same or another. Where several entries fit, the largest holds.
func lookUp(t *layout.CutTable, ofA, ofB *layerRules, a, b *chip.Shape) pairSpacing {
	s := layout.CutSpacing{Min: -1, SameNet: t.SameNet, SameMetal: t.SameMetal, Other: t.Other, Stack: t.Other != layout.NoLayer, Statement: t.Statement}
	inX, inY := facing(a.Box, b.Box)
	first, second := headingOf(ofA, a.Box, inX, inY), headingOf(ofB, b.Box, inX, inY)
	fits := func(g, h layout.CutHeading) bool {
		return heads(g, first) && heads(h, second) || t.Other == layout.NoLayer && heads(g, second) && heads(h, first)
	}
	least := t.Default
	for _, row := range t.Rows {
		for i, gaps := range row.Gaps {
			least = min(least, gaps[0], gaps[1])
			if gap := gaps[0]; fits(t.Columns[i], row.Heading) {
				if inX || inY {
					gap = gaps[1]
				}
				s.Min = max(s.Min, gap)
			}
		}
	}
	if s.Min < 0 {
		s.Min = t.Default
	}
	s.CenterToCenter = slices.ContainsFunc(t.CenterToCenter, func(pair [2]string) bool {
		return fits(layout.CutHeading{Class: pair[0]}, layout.CutHeading{Class: pair[1]})
	})
	if s.SameNet || s.SameMetal || s.Other != layout.NoLayer || t.CenterToCenter != nil {
		least = 0
	}
	return pairSpacing{s, least}
}

// headingOf returns a cut's class, and the edge with which it faces another cut.
func headingOf(r *layerRules, cut layout.Rect, inX, inY bool) layout.CutHeading {
	h := layout.CutHeading{Class: r.classOf(cut).Name}
	switch {
	case cut.Dx() == cut.Dy() || !inX && !inY:
	case inX == (cut.Dx() > cut.Dy()):
		h.Edge = layout.EndEdge
	default:
		h.Edge = layout.SideEdge
	}
	return h
}

// heads reports whether a table's heading stands for that of a cut.
func heads(h, cut layout.CutHeading) bool {
	return (h.Class == cut.Class || h.Class == "ALL") && (h.Edge == cut.Edge || h.Edge == layout.AnyEdge || cut.Edge == layout.AnyEdge)
}

// cutSpacingBounds returns the spacings of a cut layer, with the largest gap of
// each table in its place.
func cutSpacingBounds(l *layout.Layer) []layout.CutSpacing {
	all := slices.Clone(l.CutSpacings)
	for _, t := range l.CutTables {
		s := layout.CutSpacing{Min: t.Default, SameNet: t.SameNet, SameMetal: t.SameMetal, Other: t.Other}
		for _, row := range t.Rows {
			for _, gaps := range row.Gaps {
				s.Min = max(s.Min, gaps[0], gaps[1])
			}
		}
		all = append(all, s)
	}
	if l.Orthogonal != nil {
		for _, row := range l.Orthogonal.Rows {
			all = append(all, layout.CutSpacing{Min: row.Min, AdjacentCuts: 1, Within: row.Within})
		}
	}
	return all
}
