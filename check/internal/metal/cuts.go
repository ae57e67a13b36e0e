package metal

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/convex"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// checkCuts applies the spacings of a cut layer.
func (l *sheet) checkCuts() {
	l.addFarPairs()
	for _, pair := range l.close {
		l.judgeCuts(pair[0], pair[1], layout.NoLayer)
	}
	for _, other := range l.rules.partners {
		if other != l.rules.id && slices.ContainsFunc(l.rules.CutSpacings, func(c layout.CutSpacing) bool { return c.Other == other }) {
			l.checkCutsAgainst(other)
		}
	}
}

// checkCutsAgainst measures the cuts against those of another layer.
func (l *sheet) checkCutsAgainst(other layout.LayerID) {
	var reach int64
	for _, rule := range l.rules.CutSpacings {
		reach = max(reach, rule.Min)
	}
	for i := range l.layers[other].shapes {
		b := &l.layers[other].shapes[i]
		l.facing = l.drawn.around(l.facing[:0], b.Box.Grow(reach))
		for _, a := range l.facing {
			apart := l.options.Independent && a.Owner != b.Owner && a.Owner > 0 && b.Owner > 0
			if (a.Is(chip.Routed) || b.Is(chip.Routed)) && !apart {
				l.judgeCuts(a, b, other)
			}
		}
	}
}

// judgeCuts judges cut a of this layer and cut b, which is on the other layer
// if that is set. On one layer, a is routed.
func (l *sheet) judgeCuts(a, b *chip.Shape, other layout.LayerID) {
	if a.Is(chip.Bare) || b.Is(chip.Bare) || l.passes(a, b) || l.passes(b, a) {
		return
	}
	m := marker{fault: cutsTooClose, box: a.Box.Union(b.Box), other: other}
	if a.Is(chip.Blocking) || b.Is(chip.Blocking) {
		m.box = geom.Between(a.Box, b.Box)
	}
	rules := l.rules.CutSpacings
	if b.Is(chip.OwnSpacing) && other == layout.NoLayer {
		rules = []layout.CutSpacing{{Min: b.Spacing()}}
	}
	sameNet := a.Owner == b.Owner && a.Owner != chip.Fill &&
		slices.ContainsFunc(rules, func(c layout.CutSpacing) bool { return c.SameNet && c.Other == other })
	for _, rule := range rules {
		if rule.SameNet != sameNet || rule.Other != other {
			continue
		}
		distance, near := l.cutDistance(a, b, rule.Min, rule.CenterToCenter)
		switch {
		case !near || rule.Stack && centre(a.Box) == centre(b.Box):
		case other == layout.NoLayer && (oneCut(a, b) || l.onPin(a) && l.onPin(b)):
		case rule.AdjacentCuts > 0 && !l.crowded(a, rule) && !l.crowded(b, rule):
		default:
			m.measured, m.required = distance, rule.Min
			l.mark(m, a, b)
		}
	}
}

// centre returns twice the centre of r.
func centre(r layout.Rect) layout.Point { return r.Min.Add(r.Max) }

// cutDistance returns the distance between two cuts, if it is less than limit.
func (l *sheet) cutDistance(a, b *chip.Shape, limit int64, centres bool) (distance float64, near bool) {
	switch {
	case centres && !a.Is(chip.Blocking) && !b.Is(chip.Blocking):
		p, q := geom.PointBox(centre(a.Box)), geom.PointBox(centre(b.Box))
		return l.rules.distance(p, q) / 2, l.rules.within(p, q, 2*limit)
	case a.Slanted() || b.Slanted():
		if convex.Touch(a.Ring(), b.Ring()) {
			return 0, limit > 0
		}
		near := l.approaches(a, b, limit)
		return nearest(near).Distance, len(near) > 0
	case !l.rules.within(a.Box, b.Box, limit):
		return 0, false
	}
	return l.rules.distance(a.Box, b.Box), true
}

// oneCut reports whether two shapes are the same cut, or pieces of one.
func oneCut(a, b *chip.Shape) bool {
	return a.Owner == b.Owner && a.Touches(b) && (a.Node == b.Node || rects.Holds(a.Box, b.Box) || rects.Holds(b.Box, a.Box))
}

// onPin reports whether a cut was there before routing.
func (l *sheet) onPin(a *chip.Shape) bool {
	if !a.Is(chip.Routed) {
		return true
	}
	_, fixed := l.own(a.Owner, a.Box)
	return len(rects.Subtract(a.Box, fixed)) == 0
}

// crowded reports whether a cut has the neighbours that make a rule apply.
func (l *sheet) crowded(a *chip.Shape, rule layout.CutSpacing) bool {
	var others []layout.Rect
	for _, b := range l.drawn.around(nil, a.Box.Grow(rule.Within)) {
		if b.Is(chip.Bare) || b.Box == a.Box || slices.Contains(others, b.Box) {
			continue
		}
		if _, near := l.cutDistance(a, b, rule.Within, rule.CenterToCenter); near {
			others = append(others, b.Box)
		}
	}
	return !a.Is(chip.Blocking) && len(others) >= rule.AdjacentCuts
}
