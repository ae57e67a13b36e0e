package metal

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// wideSpacingRule flags gaps below the spacings that depend on width and run length.
var wideSpacingRule = rule{
	name:    finding.Spacing,
	applies: func(r *layerRules) bool { return !r.cut() && r.upTo(layout.MaxCoordinate) > r.least },
	run:     (*tileLayer).checkWideSpacing,
	message: func(w wording) string {
		return fmt.Sprintf("%s is %s from %s, where metal this wide and long needs %s", w.subject, w.has, w.otherOwner, w.needs)
	},
}

// anyObstacle owns the maximal rectangles of obstacles, which merge across cells.
const anyObstacle chip.Owner = -1 << 31

// checkWideSpacing merges only the polygons that may be wide enough for a larger
// spacing, and their neighbours.
func (l *tileLayer) checkWideSpacing() {
	r := l.rules
	l.wide.shapes = l.wide.shapes[:0]
	wide := int64(sort.Search(int(min(r.depth()+2, math.MaxInt32)), func(width int) bool { return r.upTo(int64(width)) > r.least }))
	for i := range l.mergedPolygons() {
		t := &l.polygons[i]
		width := r.widthOf(&l.drawn.shapes[t.first], min(t.width, rects.Width(t.bounds)))
		if width >= wide && t.traits&chip.OwnSpacing == 0 && l.isCrowded(t, r.upToSize(width, rects.Length(t.bounds))) {
			l.mergeIfWide(t)
		}
	}
	l.wide.fill(l.wide.shapes, 0, l.window)
	for i := range l.wide.shapes {
		a := &l.wide.shapes[i]
		reach := r.around(a, a.Box)
		if reach == r.least {
			continue
		}
		l.facing = l.wide.around(l.facing[:0], a.Box.Grow(reach))
		for _, b := range l.facing {
			switch {
			case a.Box.Touches(b.Box) || l.need(a, b).gap == l.needAt(a, b, r.anyWidth()).gap:
			case a.Is(chip.Routed):
				l.judgeGap(&l.wide, a, b)
			case b.Is(chip.Routed):
				l.judgeGap(&l.wide, b, a)
			}
		}
	}
}

// around returns the largest gap that a maximal rectangle in a's polygon can ask for.
func (r *layerRules) around(a *chip.Shape, box layout.Rect) int64 {
	return r.upToSize(r.widthOf(a, rects.Width(box)), rects.Length(box))
}

// isCrowded reports whether a polygon is nearer than reach to a rectangle,
// which may be its own, where one of the two polygons has routed metal.
func (l *tileLayer) isCrowded(t *polygon, reach int64) bool {
	for i := t.first; i >= 0 && reach > l.rules.least; i = l.next[i] {
		a := &l.drawn.shapes[i]
		if a.Is(redundant) || a.Slanted() {
			continue
		}
		for _, j := range l.drawn.touching(geom.RectEnvelope(a.Box.Grow(reach - 1))) {
			if b := &l.drawn.shapes[j]; b.Plain() && !a.Box.Touches(b.Box) && (t.grown || l.polygonOf(j).grown) {
				return true
			}
		}
	}
	return false
}

// mergeIfWide merges a polygon and those around it, where one of its maximal
// rectangles may ask for more room than they leave.
func (l *tileLayer) mergeIfWide(t *polygon) {
	a := &l.drawn.shapes[t.first]
	for _, box := range l.maximalOf(t) {
		reach := l.rules.around(a, box)
		if reach == l.rules.least {
			continue
		}
		for _, j := range l.drawn.touching(geom.RectEnvelope(box.Grow(reach - 1))) {
			b := &l.drawn.shapes[j]
			if !b.Plain() {
				continue
			}
			u := l.polygonOf(j)
			if !t.grown && !u.grown || u == t && box.Touches(b.Box) {
				continue
			}
			dx, dy := rects.Apart(box, u.bounds)
			if l.rules.within(box, b.Box, l.rules.upToSize(l.rules.widthOf(a, rects.Width(box)), -min(dx, dy))) {
				l.addMaximal(t)
				l.addMaximal(u)
			}
		}
	}
}

// addMaximal adds the maximal rectangles of a polygon, once. If routed metal joins
// pins, it adds those of the pins alone too.
func (l *tileLayer) addMaximal(t *polygon) {
	if t.traits&merged != 0 {
		return
	}
	t.traits |= merged
	pattern := l.drawn.shapes[t.first]
	// A rectangle is exempt as a whole only if all of the polygon is.
	pattern.Traits = t.traits & (chip.Special | chip.PassesPower)
	l.nearby = l.members(l.nearby[:0], t)
	all, fixed := l.boxesWhere(l.nearby, func(a *chip.Shape) bool { return !a.Is(redundant) })
	for _, a := range l.nearby {
		if !a.IsPin() {
			pattern.Traits &= a.Traits
		}
	}
	pattern.Traits |= t.traits & (chip.Blocking | chip.Obstruction | chip.OwnSpacing | merged)
	if pattern.Is(chip.Blocking) {
		pattern.Owner = anyObstacle
		pattern.SetRing(nil)
	} else {
		pattern = chip.Shape{Owner: pattern.Owner, Node: pattern.Node, Traits: pattern.Traits}
	}
	add := func(maximal []layout.Rect) {
		for _, pattern.Box = range maximal {
			l.wide.shapes = append(l.wide.shapes, pattern)
		}
	}
	if len(all) > len(fixed) {
		add(l.merger.Maximal(fixed))
		pattern.Traits |= chip.Routed
	}
	add(l.maximalOf(t))
}

// markWide marks the open gap between maximal rectangles, under the names of
// the drawn shapes beside it.
func (l *tileLayer) markWide(m marker, a, b *chip.Shape) {
	g := &l.gap
	if !b.Is(chip.Blocking) {
		for _, m.box = range g.Open() {
			l.markNear(m, a.Owner, b.Owner)
		}
		return
	}
	onSide := func(side int, test func(*chip.Shape) bool) []*chip.Shape {
		return slices.DeleteFunc(l.drawn.around(nil, g.Box.Intersect(l.window)), func(t *chip.Shape) bool {
			return !test(t) || !t.Plain() || !geom.Overlap(t.Box, g.Sides[side])
		})
	}
	beside := onSide(1, func(o *chip.Shape) bool { return o.Is(chip.Blocking) })
	for _, o := range beside {
		l.closeAtPins(a.Owner, o, m.required)
	}
	own := onSide(0, func(t *chip.Shape) bool { return t.Owner == a.Owner })
	for _, stretch := range g.Open() {
		for _, o := range beside {
			along, faces := g.Alongside(stretch, o.Box)
			for _, t := range own {
				var ok bool
				if m.box, ok = g.Alongside(along, t.Box); ok && faces && !l.passes(t, o) {
					l.markNear(m, a.Owner, o.Owner)
				}
			}
		}
	}
}
