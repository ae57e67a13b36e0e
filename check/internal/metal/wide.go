package metal

import (
	"fmt"
	"slices"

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
		return fmt.Sprintf("%s is %s from %s, where metal this wide and long needs %s", w.subject, w.has, w.party, w.needs)
	},
}

// anyObstacle owns the maximal rectangles of obstacles, which merge across cells.
const anyObstacle chip.Owner = -1 << 31

// checkWideSpacing merges only the polygons that may be wide enough for a larger
// spacing, and their neighbours.
func (l *tileLayer) checkWideSpacing() {
	r := l.rules
	l.wide.shapes = l.wide.shapes[:0]
	for i := range l.mergedPolygons() {
		l.mergeIfWide(&l.polygons[i])
	}
	l.wide.fill(l.wide.shapes, 0, l.window)
	for i := range l.wide.shapes {
		a := &l.wide.shapes[i]
		reach := r.upTo(r.widthOf(a, rects.Width(a.Box)))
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

// mergeIfWide merges a polygon and those around it, if its width may ask for
// more room than they leave.
func (l *tileLayer) mergeIfWide(t *polygon) {
	r := l.rules
	reach := r.upTo(r.widthOf(&l.drawn.shapes[t.first], min(t.width, rects.Width(t.bounds))))
	if reach == r.least || t.traits&chip.OwnSpacing != 0 {
		return
	}
	for i := t.first; i >= 0; i = l.next[i] {
		a := &l.drawn.shapes[i]
		if a.Is(redundant) || a.Slanted() {
			continue
		}
		for _, j := range l.drawn.touching(geom.RectEnvelope(a.Box.Grow(reach - 1))) {
			if b := &l.drawn.shapes[j]; b.Plain() && !a.Box.Touches(b.Box) {
				if u := l.polygonOf(j); (t.traits|u.traits)&chip.Routed != 0 {
					l.addMaximal(t)
					l.addMaximal(u)
				}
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
	add := func(boxes []layout.Rect) {
		for _, pattern.Box = range l.merger.Maximal(boxes) {
			l.wide.shapes = append(l.wide.shapes, pattern)
		}
	}
	add(fixed)
	if len(all) > len(fixed) {
		pattern.Traits |= chip.Routed
		add(all)
	}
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
