package metal

import (
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/convex"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// cutSpacingRule flags cuts that are too near each other.
var cutSpacingRule = rule{
	name:    finding.CutSpacing,
	doc:     "via cuts nearer to each other than the rules allow",
	applies: func(r *layerRules) bool { return r.cut() && (r.cutSpacings != nil || r.ownSpacings) },
	reach: func(r *layerRules) (reach int64) {
		for _, c := range r.cutSpacings {
			reach = max(reach, 2*(r.maxGap+c.Min+c.Within+r.longestCut)+r.Width+r.slant+2)
		}
		return reach
	},
	near: func(r *layerRules) (near int64) {
		for _, c := range r.cutSpacings {
			near = max(near, max(r.maxGap, c.Min)+r.slant+1)
			if c.AdjacentCuts > 0 {
				near = max(near, max(r.maxGap, c.Min)+r.slant+r.longestCut+c.Within+1)
			}
		}
		return near
	},
	partners: func(c *checker, r *layerRules) []layout.LayerID {
		if slices.ContainsFunc(r.cutSpacings, func(s layout.CutSpacing) bool { return s.SameMetal || s.ParallelOverlap }) {
			return append(otherCutLayers(c, r), c.Beside(r.id)...)
		}
		return otherCutLayers(c, r)
	},
	run: (*tileLayer).checkCuts,
	message: func(w wording) string {
		if w.owners[0] == w.owners[1] {
			w.otherOwner = "the same net"
		}
		if w.other != layout.NoLayer {
			w.otherOwner += " across to layer " + w.Layers.At(w.other).Name
		}
		return fmt.Sprintf("a cut of %s is %s from one of %s, where the least spacing is %s", w.subject, w.has, w.otherOwner, w.needs)
	},
}

func otherCutLayers(c *checker, r *layerRules) (others []layout.LayerID) {
	for _, s := range r.cutSpacings {
		if s.Other != r.id && c.rules[s.Other].cut() && !slices.Contains(others, s.Other) {
			others = append(others, s.Other)
		}
	}
	return others
}

// checkCuts applies the spacings of a cut layer.
func (l *tileLayer) checkCuts() {
	l.addFarPairs()
	for _, pair := range l.close {
		l.judgeCuts(pair[0], pair[1], layout.NoLayer)
	}
	for _, other := range otherCutLayers(l.checker, l.rules) {
		l.checkCutsAgainst(other)
	}
}

// checkCutsAgainst measures the cuts against those of another layer.
func (l *tileLayer) checkCutsAgainst(other layout.LayerID) {
	var reach int64
	for _, rule := range l.rules.cutSpacings {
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
func (l *tileLayer) judgeCuts(a, b *chip.Shape, other layout.LayerID) {
	if a.Is(chip.Bare) || b.Is(chip.Bare) || l.passes(a, b) || l.passes(b, a) {
		return
	}
	m := marker{box: a.Box.Union(b.Box), other: other}
	if a.Is(chip.Blocking) || b.Is(chip.Blocking) {
		m.box = geom.Between(a.Box, b.Box)
	}
	var room [4]pairSpacing
	rules := l.spacingsOf(room[:0], a, b, other)
	if b.Is(chip.OwnSpacing) && other == layout.NoLayer {
		rules = append(rules[:0], pairSpacing{layout.CutSpacing{Min: b.Spacing()}, b.Spacing()})
	}
	oneNet := a.Owner == b.Owner && a.Owner != chip.Fill
	// The narrowest kind of rule that holds replaces the others. Release 1.0.0
	// asked only that a SAMENET rule be stated.
	var holding, released cutScope
	for i := range rules {
		s := &rules[i]
		if scope := scopeOf(&s.CutSpacing); oneNet && scope != anyCuts {
			if scope == sameNet && s.released > 0 {
				released = sameNet
			}
			if scope > holding && l.holdsBetween(&s.CutSpacing, a, b) {
				holding = scope
			}
		}
	}
	for i := range rules {
		rule := &rules[i]
		if scopeOf(&rule.CutSpacing) != holding {
			continue
		}
		distance, near := l.cutDistance(a, b, rule.Min, rule.CenterToCenter)
		switch {
		case !near:
		case other == layout.NoLayer && (oneCut(a, b) || l.onPin(a) && l.onPin(b)):
		case l.holdsBetween(&rule.CutSpacing, a, b):
			m.measured, m.required, m.statement = distance, rule.Min, finding.Stated(l.Design, rule.Statement)
			m.withdrawn = rule.Stack && oneNet && (rects.Holds(a.Box, b.Box) || rects.Holds(b.Box, a.Box))
			m.added = holding != released || distance >= float64(rule.released) || rule.Stack && centre(a.Box) == centre(b.Box)
			if !m.withdrawn || !m.added {
				l.mark(m, a, b)
			}
		}
	}
}

// cutScope is the kind of pair that a spacing is for, from wide to narrow.
type cutScope uint8

const (
	anyCuts cutScope = iota
	sameNet
	sameMetal
)

func scopeOf(s *layout.CutSpacing) cutScope {
	switch {
	case s.SameMetal:
		return sameMetal
	case s.SameNet:
		return sameNet
	}
	return anyCuts
}

// holdsBetween reports whether two cuts meet the conditions of a spacing, SAMENET aside.
func (l *tileLayer) holdsBetween(s *layout.CutSpacing, a, b *chip.Shape) bool {
	onOneMetal := func() bool {
		return slices.ContainsFunc(l.Beside(l.rules.id), func(metal layout.LayerID) bool { return l.sharesMetal(metal, a, b) })
	}
	large := func(cut *chip.Shape) bool {
		return !cut.Is(chip.Blocking) && geom.Mul(cut.Box.Dx(), cut.Box.Dy()).Cmp(geom.Mul(s.Area, 1)) >= 0
	}
	switch inX, inY := facing(a.Box, b.Box); {
	case s.ExceptSamePower && a.Owner == b.Owner && l.isPower(a.Owner):
	case s.Area != 0 && !large(a) && !large(b):
	case s.ParallelOverlap && (!inX && !inY || onOneMetal()):
	case s.SameMetal && !onOneMetal():
	default:
		return s.AdjacentCuts == 0 || l.crowded(a, *s) || l.crowded(b, *s)
	}
	return false
}

// centres returns twice the centre of cut a. If it is an obstacle, that is all
// the places where it could hold the centre of a cut like b.
func centres(a, b *chip.Shape) layout.Rect {
	box := geom.PointBox(centre(a.Box))
	if a.Is(chip.Blocking) {
		room := layout.Pt(max(a.Box.Dx()-b.Box.Dx(), 0), max(a.Box.Dy()-b.Box.Dy(), 0))
		box.Min, box.Max = box.Min.Sub(room), box.Max.Add(room)
	}
	return box
}

// centre returns twice the centre of r.
func centre(r layout.Rect) layout.Point { return r.Min.Add(r.Max) }

// cutDistance returns the distance between two cuts, if it is less than limit.
func (l *tileLayer) cutDistance(a, b *chip.Shape, limit int64, byCentres bool) (distance float64, near bool) {
	switch {
	case byCentres:
		p, q := centres(a, b), centres(b, a)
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
func (l *tileLayer) onPin(a *chip.Shape) bool {
	if !a.Is(chip.Routed) {
		return true
	}
	_, fixed := l.own(a.Owner, a.Box)
	return len(rects.Subtract(a.Box, fixed)) == 0
}

// crowded reports whether a cut has the neighbours that make a rule apply.
func (l *tileLayer) crowded(a *chip.Shape, rule layout.CutSpacing) bool {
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
