package metal

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// lineEndRule flags metal too near ahead of a line end.
var lineEndRule = rule{
	name:    finding.Spacing,
	applies: func(r *layerRules) bool { return r.LineEnds != nil },
	reach: func(r *layerRules) (reach int64) {
		for i := range r.LineEnds {
			reach = max(reach, 2*lineEndReach(&r.LineEnds[i]))
		}
		return reach
	},
	partners: cutsAtLineEnds,
	run:      (*tileLayer).checkLineEnds,
	message: func(w wording) string {
		return fmt.Sprintf("%s is %s from %s at a line end, which needs %s", w.subject, w.has, w.otherOwner, w.needs)
	},
}

// cutsAtLineEnds returns the cut layers above and below a metal, if its line ends depend on cuts.
func cutsAtLineEnds(c *checker, r *layerRules) (cuts []layout.LayerID) {
	if !slices.ContainsFunc(r.LineEnds, func(e layout.LineEndSpacing) bool { return e.OneCut != 0 }) {
		return nil
	}
	for i := range c.rules {
		if other := &c.rules[i]; other.cut() && slices.Contains(c.Beside(other.id), r.id) {
			cuts = append(cuts, other.id)
		}
	}
	return cuts
}

// lineEndReach returns how far from a line end a shape can bear on its rule.
func lineEndReach(e *layout.LineEndSpacing) int64 {
	box := widestAhead(layout.Rect{}, e)
	return box.Max.X + max(e.Width, e.OtherEndWidth) + box.Max.Y + e.ParallelSpace + e.ParallelWithin + 1
}

// ahead returns the box that a rule keeps free in front of a side.
func ahead(side layout.Rect, depth, within int64) layout.Rect {
	return layout.Box(side.Max.X, side.Min.Y-within, side.Max.X+depth, side.Max.Y+within)
}

// widestAhead returns a box that holds all that a rule may keep free.
func widestAhead(side layout.Rect, e *layout.LineEndSpacing) layout.Rect {
	return ahead(side, max(e.Min, e.EndToEnd, e.OneCut, e.TwoCuts), max(e.Within, e.Extension, e.WrongWayExtension))
}

// eachShortSide visits the open sides of drawn rectangles that are shorter than width,
// turned to face right. Every line end of the merged metal is made of those.
func (l *tileLayer) eachShortSide(width int64, visit func(shape int32, side layout.Rect, by turn)) {
	for shape := range int32(len(l.drawn.shapes)) {
		for left := l.mayEnd(shape, width); left != 0; left &= left - 1 {
			by := turns[bits.TrailingZeros8(uint8(left))]
			side := by.to.Rect(l.drawn.shapes[shape].Box)
			side.Min.X = side.Max.X
			visit(shape, side, by)
		}
	}
}

// checkLineEnds applies the ENDOFLINE rules.
func (l *tileLayer) checkLineEnds() {
	for i := range l.rules.LineEnds {
		rule := &l.rules.LineEnds[i]
		l.eachShortSide(rule.Width, func(shape int32, side layout.Rect, by turn) {
			if l.mayFace(side, rule, by) {
				l.judgeLineEnd(&l.drawn.shapes[shape], side, rule, by)
			}
		})
	}
}

// mayFace reports whether some shape begins in the box ahead of a side.
func (l *tileLayer) mayFace(side layout.Rect, rule *layout.LineEndSpacing, by turn) bool {
	box := widestAhead(side, rule)
	l.nearby = l.drawn.around(l.nearby[:0], by.back.Rect(box))
	return slices.ContainsFunc(l.nearby, func(t *chip.Shape) bool {
		turned := by.to.Rect(t.Box)
		return turned.Min.X > side.Max.X && geom.Overlap(turned, box)
	})
}

func (l *tileLayer) judgeLineEnd(a *chip.Shape, side layout.Rect, rule *layout.LineEndSpacing, by turn) {
	v, drawn := l.viewOf(side.Grow(lineEndReach(rule)+rule.Width), by)
	end, ok := v.lineEnd(a, side, rule.Width)
	if !ok || rule.ParallelEdges > 0 && v.flanks(end, rule) < rule.ParallelEdges {
		return
	}
	for i := range v {
		b := &v[i]
		for _, face := range v.faces(b, widestAhead(end, rule)) {
			need, within := l.lineEndNeed(v, a, b, end, face, rule, by)
			box, distance := ahead(end, need, within), face.Min.X-end.Max.X
			if !geom.Overlap(face, box) {
				continue
			}
			if face = face.Intersect(box); v.routedAlong(a, end, -1) || v.routedAlong(b, face, 1) {
				m := l.short(float64(distance), leastGap{need, &rule.Statement})
				m.box, m.added = by.back.Rect(geom.Between(end, face)), !releasedLineEnd(rule, distance)
				l.markBetween(m, a, drawn[i])
			}
		}
	}
}

// releasedLineEnd reports whether release 1.0.0 too flagged a gap that breaks a rule.
func releasedLineEnd(e *layout.LineEndSpacing, distance int64) bool {
	return e.OneCut == 0 && !e.HasExtension && e.OtherEndWidth == 0 && (e.ParallelEdges == 0 || distance < e.Min)
}

// lineEndNeed returns the gap that a rule asks between a line end of a and a
// face of b, and how far past the sides of the line end that holds.
func (l *tileLayer) lineEndNeed(v view, a, b *chip.Shape, end, face layout.Rect, rule *layout.LineEndSpacing, by turn) (need, within int64) {
	if rule.EndToEnd == 0 {
		return rule.Min, rule.Within
	}
	if within = rule.Within; rule.HasExtension {
		if within = rule.Extension; by.across(l.rules.Direction) {
			within = rule.WrongWayExtension
		}
	}
	other, isEnd := v.lineEndAfter(layout.FN, b, face, cmp.Or(rule.OtherEndWidth, rule.Width))
	if !isEnd || other.Max.Y <= end.Min.Y-within || end.Max.Y+within <= other.Min.Y {
		return rule.Min, rule.Within
	}
	if rule.OneCut == 0 {
		return rule.EndToEnd, within
	}
	cuts := l.cutAt(a.Owner, by.back.Rect(end)) + l.cutAt(b.Owner, by.back.Rect(other))
	return [...]int64{rule.EndToEnd, rule.OneCut, rule.TwoCuts}[cuts], within
}

// cutAt returns 1 if a cut of an owner touches a line end, and else 0.
func (l *tileLayer) cutAt(o chip.Owner, end layout.Rect) int {
	for _, id := range cutsAtLineEnds(l.checker, l.rules) {
		if l.layer(id).ownerHas(o, end, (*chip.Shape).Plain) {
			return 1
		}
	}
	return 0
}

// flanks counts the sides of a line end that have a parallel edge near them.
func (v view) flanks(end layout.Rect, rule *layout.LineEndSpacing) int {
	count := 0
	for _, orient := range [...]layout.Orient{layout.FW, layout.W} {
		// Both take the line end's front to the top, and one side each to the right.
		by := layout.Transform{Orient: orient}
		turned, e := v.turned(by), by.Rect(end)
		box := layout.Box(e.Max.X, e.Max.Y-rule.ParallelWithin, e.Max.X+rule.ParallelSpace, e.Max.Y+rule.Within)
		if slices.ContainsFunc(turned, func(b chip.Shape) bool { return len(turned.faces(&b, box)) > 0 }) {
			count++
		}
	}
	return count
}
