package metal

import (
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// cornerSpacingRule flags two convex corners that face each other from too near.
var cornerSpacingRule = rule{
	name:    finding.Spacing,
	applies: func(r *layerRules) bool { return r.CornerSpacings != nil },
	reach: func(r *layerRules) (reach int64) {
		for i := range r.CornerSpacings {
			gap, depth := cornerReach(&r.CornerSpacings[i])
			reach = max(reach, 2*gap+depth)
		}
		return reach
	},
	run: (*tileLayer).checkCorners,
	message: func(w wording) string {
		return fmt.Sprintf("a corner of %s is %s from a corner of %s, where corners need %s", w.subject, w.has, w.otherOwner, w.needs)
	},
}

// cornerReach returns how far apart two corners can break a rule, and how much
// of the metal at each bears on it.
func cornerReach(rule *layout.CornerSpacing) (gap, depth int64) {
	gap, depth = rule.Within, rule.ExceptLineEnd
	for _, row := range rule.Rows {
		gap, depth = max(gap, row.Min), max(depth, row.Width)
	}
	return gap, depth + 2
}

// checkCorners looks at the drawn rectangles that lie diagonally off each other.
// A convex corner of merged metal is a corner of one of them.
func (l *tileLayer) checkCorners() {
	for i := range l.rules.CornerSpacings {
		rule := &l.rules.CornerSpacings[i]
		gap, _ := cornerReach(rule)
		for j := range l.drawn.shapes {
			a := &l.drawn.shapes[j]
			hidden := l.hidden[j]
			if !a.Is(chip.Routed) || !a.Plain() || a.Is(redundant) || ^hidden&(leftSide|rightSide) == 0 || ^hidden&(bottomSide|topSide) == 0 {
				continue
			}
			l.facing = l.drawn.around(l.facing[:0], a.Box.Grow(gap-1))
			for _, b := range l.facing {
				dx, dy := rects.Apart(a.Box, b.Box)
				if dx >= 0 && dy >= 0 && b.Plain() && !b.Is(redundant) && (!rule.ExceptSameNet || a.Owner != b.Owner || a.Owner == chip.Fill) {
					l.judgeCorners(a, b, rule)
				}
			}
		}
	}
}

func (l *tileLayer) judgeCorners(a, b *chip.Shape, rule *layout.CornerSpacing) {
	gap, depth := cornerReach(rule)
	for _, by := range turns {
		p, q := by.to.Rect(a.Box).Max, by.to.Rect(b.Box).Min
		if p.X > q.X || p.Y > q.Y {
			continue
		}
		box := layout.Rect{Min: p, Max: q}
		distance := cornerDistance(box, rule, by, l.rules.Direction)
		if distance >= gap {
			return
		}
		v, _ := l.viewOf(box.Grow(depth), by)
		if v.quadrantsAt(a, p, 0) != lowerLeft || v.quadrantsAt(b, q, 0) != upperRight {
			return
		}
		if v.quadrantsAt(a, p, chip.Routed) == lowerLeft && v.quadrantsAt(b, q, chip.Routed) == upperRight {
			return
		}
		here, excusedHere := l.cornerNeed(v, a, p, rule)
		there, excusedThere := l.cornerNeed(v.turn(layout.Transform{Orient: layout.S}), b, layout.Pt(-q.X, -q.Y), rule)
		if need := max(here, there); distance < need && !excusedHere && !excusedThere {
			m := l.short(float64(distance), leastGap{need, &rule.Statement})
			m.box = by.back.Rect(box)
			l.markBetween(m, a, b)
		}
	}
}

// cornerDistance returns the distance that a rule measures across a turned box
// between two corners. It is unlimited if the rule leaves them out.
func cornerDistance(box layout.Rect, rule *layout.CornerSpacing, by turn, d layout.Direction) int64 {
	if !rule.CornerOnly {
		return rects.Length(box)
	}
	distance := int64(2 * layout.MaxCoordinate)
	if box.Dy() < rule.Within && !by.across(d) {
		distance = box.Dx()
	}
	if box.Dx() < rule.Within && (by.across(d) || d == layout.AnyDirection) {
		distance = min(distance, box.Dy())
	}
	return distance
}

// cornerNeed returns the gap that a rule asks at an upper right corner of a, and
// whether it excuses the corner as that of a line end.
func (l *tileLayer) cornerNeed(v view, a *chip.Shape, p layout.Point, rule *layout.CornerSpacing) (need int64, excused bool) {
	if rule.ExceptLineEnd > 0 {
		_, right := v.lineEnd(a, layout.Box(p.X, p.Y-1, p.X, p.Y), rule.ExceptLineEnd)
		_, top := v.lineEndAfter(layout.FW, a, layout.Box(p.X-1, p.Y, p.X, p.Y), rule.ExceptLineEnd)
		excused = right || top
	}
	for _, row := range slices.Backward(rule.Rows) {
		// The metal is wider than the row if a larger square fits into its corner.
		width := row.Width + 1
		if len(v.uncovered(a, layout.Box(p.X-width, p.Y-width, p.X, p.Y), 0)) > 0 {
			width = 0
		}
		if l.rules.widthOf(a, width) > row.Width {
			return row.Min, excused
		}
	}
	return 0, excused
}
