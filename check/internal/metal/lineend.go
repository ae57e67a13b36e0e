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

// lineEndRule flags metal too near ahead of a line end.
var lineEndRule = rule{
	name:    finding.Spacing,
	applies: func(r *layerRules) bool { return r.LineEnds != nil },
	reach: func(r *layerRules) (reach int64) {
		for _, e := range r.LineEnds {
			reach = max(reach, 2*lineEndReach(e))
		}
		return reach
	},
	run: (*tileLayer).checkLineEnds,
	message: func(w wording) string {
		return fmt.Sprintf("%s is %s from %s at a line end, which needs %s", w.subject, w.has, w.party, w.needs)
	},
}

// lineEndReach returns how far from a line end a shape can bear on its rule.
func lineEndReach(e layout.LineEndSpacing) int64 {
	return max(e.Min, e.EndToEnd) + e.Width + e.Within + e.ParallelSpace + e.ParallelWithin + 1
}

// The four ways to turn the layer so that a side faces right, with their inverses.
var turns = [...][2]layout.Transform{
	{{Orient: layout.N}, {Orient: layout.N}}, {{Orient: layout.S}, {Orient: layout.S}},
	{{Orient: layout.W}, {Orient: layout.E}}, {{Orient: layout.E}, {Orient: layout.W}},
}

// checkLineEnds applies the ENDOFLINE rules. Every line end of the merged metal
// holds a short side of some drawn rectangle, so those are where it looks.
func (l *tileLayer) checkLineEnds() {
	for _, rule := range l.rules.LineEnds {
		for i := range l.drawn.shapes {
			a := &l.drawn.shapes[i]
			if !a.Plain() || a.Is(redundant|chip.OwnSpacing) || rects.Width(a.Box) >= rule.Width {
				continue
			}
			for _, turn := range turns {
				side := turn[0].Rect(a.Box)
				if side.Min.X = side.Max.X; side.Dy() < rule.Width && l.mayFace(side, rule, turn) {
					l.judgeLineEnd(a, side, rule, turn)
				}
			}
		}
	}
}

// ahead returns the box that a rule keeps free in front of a side.
func ahead(side layout.Rect, depth, within int64) layout.Rect {
	return layout.Box(side.Max.X, side.Min.Y-within, side.Max.X+depth, side.Max.Y+within)
}

// mayFace reports whether some shape begins in the box ahead of a side.
func (l *tileLayer) mayFace(side layout.Rect, rule layout.LineEndSpacing, turn [2]layout.Transform) bool {
	box := ahead(side, max(rule.Min, rule.EndToEnd), rule.Within)
	l.nearby = l.drawn.around(l.nearby[:0], turn[1].Rect(box))
	return slices.ContainsFunc(l.nearby, func(t *chip.Shape) bool {
		turned := turn[0].Rect(t.Box)
		return turned.Min.X > side.Max.X && geom.Overlap(turned, box)
	})
}

func (l *tileLayer) judgeLineEnd(a *chip.Shape, side layout.Rect, rule layout.LineEndSpacing, turn [2]layout.Transform) {
	var v view
	drawn := l.drawn.around(nil, turn[1].Rect(side).Grow(lineEndReach(rule)+rule.Width))
	drawn = slices.DeleteFunc(drawn, func(t *chip.Shape) bool { return t.Is(chip.Bare) })
	for _, t := range drawn {
		v = append(v, *t)
	}
	v = v.turned(turn[0])
	end, ok := v.lineEnd(a, side, rule.Width)
	if !ok || v.flanks(end, rule) < rule.ParallelEdges {
		return
	}
	for i := range v {
		b, unturned := &v[i], drawn[i]
		if !b.Plain() || b.Is(chip.OwnSpacing) || l.passes(a, b) || l.passes(b, a) || b.Box.Min.X <= end.Max.X {
			continue
		}
		for _, face := range v.faces(b, ahead(end, max(rule.Min, rule.EndToEnd), rule.Within)) {
			m := marker{measured: float64(face.Min.X - end.Max.X), required: v.lineEndNeed(b, face, rule)}
			m.box = turn[1].Rect(geom.Between(end, face))
			isNew := v.routedAlong(a, end, -1) || v.routedAlong(b, face, 1)
			if isNew && m.measured < float64(m.required) && !l.reachesPin(a, unturned, m) {
				l.markNear(m, a.Owner, b.Owner)
			}
		}
	}
}

// reachesPin reports whether one of two shapes is an obstacle, which the other's
// net may disregard at a marker.
func (l *tileLayer) reachesPin(a, b *chip.Shape, m marker) bool {
	if a.Is(chip.Blocking) {
		a, b = b, a
	}
	return b.Is(chip.Blocking) && len(l.pinZones(a.Owner, b, m.box, m.required)) > 0
}

// view holds copies of the shapes around a line end, turned so that it faces right.
type view []chip.Shape

func (v view) turned(by layout.Transform) view {
	turned := slices.Clone(v)
	for i := range turned {
		t := &turned[i]
		if t.Box = by.Rect(t.Box); t.Slanted() {
			t.SetRing(by.Shape(layout.Shape{Polygon: t.Ring()}).Polygon)
		}
	}
	return turned
}

// column returns the spans of y over which a shape that merges with a covers
// the strip from x to x+1. Shapes with one of the traits are left out.
func (v view) column(a *chip.Shape, x int64, without chip.Traits) []rects.Span {
	var spans []rects.Span
	for i := range v {
		t := &v[i]
		if t.Owner != a.Owner && !t.Is(a.Traits&chip.Blocking) || t.Is(without) || x < t.Box.Min.X || t.Box.Max.X <= x {
			continue
		}
		part := layout.Box(x, t.Box.Min.Y, x+1, t.Box.Max.Y)
		if t.Slanted() {
			part, _ = convex.Common(t.Ring(), part.Polygon())
		}
		spans = append(spans, heights(part))
	}
	return spans
}

func heights(r layout.Rect) rects.Span { return rects.Span{Lo: r.Min.Y, Hi: r.Max.Y} }

// lineEnd returns the edge of merged metal that holds a right side of a, if it
// is shorter than width and has a convex corner at each end.
func (v view) lineEnd(a *chip.Shape, side layout.Rect, width int64) (layout.Rect, bool) {
	end := side
	end.Min.Y, end.Max.Y = side.Min.Y-width, side.Max.Y+width
	for _, empty := range heights(end).Without(v.column(a, side.Max.X-1, 0)) {
		if empty.Hi <= side.Min.Y {
			end.Min.Y = empty.Hi
		} else {
			end.Max.Y = min(end.Max.Y, empty.Lo)
		}
	}
	exposed := heights(end).Without(v.column(a, side.Max.X, 0))
	return end, end.Dy() < width && len(exposed) == 1 && exposed[0] == heights(end)
}

// faces returns the exposed parts of b's left side that are inside box.
func (v view) faces(b *chip.Shape, box layout.Rect) []layout.Rect {
	side := b.Box
	if side.Max.X = side.Min.X; !geom.Overlap(side, box) {
		return nil
	}
	var parts []layout.Rect
	for _, span := range heights(side.Intersect(box)).Without(v.column(b, side.Min.X-1, 0)) {
		parts = append(parts, layout.Box(side.Min.X, span.Lo, side.Min.X, span.Hi))
	}
	return parts
}

// routedAlong reports whether some of an edge is no pin's or obstacle's. The
// metal is to its right if side is 1, and to its left if side is -1.
func (v view) routedAlong(a *chip.Shape, edge layout.Rect, side int64) bool {
	return len(heights(edge).Without(v.column(a, edge.Min.X+min(side, 0), chip.Routed))) > 0
}

// lineEndNeed returns the gap that a rule asks before a face of b.
func (v view) lineEndNeed(b *chip.Shape, face layout.Rect, rule layout.LineEndSpacing) int64 {
	if mirror := (layout.Transform{Orient: layout.FN}); rule.EndToEnd != 0 {
		if _, ok := v.turned(mirror).lineEnd(b, mirror.Rect(face), rule.Width); ok {
			return rule.EndToEnd
		}
	}
	return rule.Min
}

// flanks counts the sides of a line end that have a parallel edge near them.
func (v view) flanks(end layout.Rect, rule layout.LineEndSpacing) int {
	count := 0
	for _, orient := range [...]layout.Orient{layout.FW, layout.W} {
		// Both take the line end's front to the top, and one side each to the right.
		by := layout.Transform{Orient: orient}
		turned, e := v.turned(by), by.Rect(end)
		box := layout.Box(e.Max.X, e.Max.Y-rule.ParallelWithin, e.Max.X+rule.ParallelSpace, e.Max.Y+rule.Within)
		if slices.ContainsFunc(turned, func(b chip.Shape) bool { return b.Plain() && len(turned.faces(&b, box)) > 0 }) {
			count++
		}
	}
	return count
}
