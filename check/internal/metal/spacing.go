package metal

import (
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/convex"
	"github.com/keepout-eda/keepout/internal/geom/rects"
)

// spacingRule flags gaps below the spacings that do not depend on width.
var spacingRule = rule{
	name: finding.Spacing,
	doc:  "metal nearer to other metal or an obstacle than the rules allow",
	applies: func(r *layerRules) bool {
		return !r.cut() && (r.Spacings != nil || r.RunLengths != nil || r.TwoWidths != nil || r.ownSpacings || r.clearance > 0)
	},
	run: (*tileLayer).checkSpacing,
	message: func(w wording) string {
		return fmt.Sprintf("%s is %s from %s, where the least spacing is %s", w.subject, w.has, w.otherOwner, w.needs)
	},
}

// checkSpacing needs no merging: a gap in merged metal is an unfilled gap
// between two drawn shapes.
func (l *tileLayer) checkSpacing() {
	l.markConstrictions(false)
	if l.rules.maxOwnSpacing > 0 {
		l.spreadHardSpacing()
	}
	l.addFarPairs()
	for _, pair := range l.close {
		a, b := pair[0], pair[1]
		switch {
		case a.Is(redundant) || b.Is(redundant):
		case a.Is(chip.Bare) || b.Is(chip.Bare):
			l.judgeCentreLine(a, b)
		case a.Slanted() || b.Slanted():
			l.judgeSlanted(a, b)
		default:
			l.judgeGap(&l.drawn, a, b)
		}
	}
}

// spreadHardSpacing gives a via's metal the hard spacing of a wire that it is on.
func (l *tileLayer) spreadHardSpacing() {
	for i := range l.drawn.shapes {
		wire := &l.drawn.shapes[i]
		if wire.Node >= l.FirstVia || wire.Spacing() == 0 {
			continue
		}
		l.nearby = l.drawn.near(l.nearby[:0], wire.Envelope())
		for _, pad := range l.nearby {
			if pad.Owner == wire.Owner && l.IsVia(pad.Node) && pad.Spacing() < wire.Spacing() && pad.Touches(wire) {
				pad.SetSpacing(wire.Spacing())
			}
		}
	}
}

// addFarPairs adds the pairs in which a shape asks for more than the usual gap.
func (l *tileLayer) addFarPairs() {
	usual := l.rules.usual()
	for i := range l.drawn.shapes {
		a := &l.drawn.shapes[i]
		if !a.HasDetails() {
			continue
		}
		reach := a.Spacing()
		if a.Slanted() {
			reach = l.rules.maxGap
		}
		if reach <= usual {
			continue
		}
		l.nearby = l.drawn.near(l.nearby[:0], a.Envelope().Grow(reach))
		for _, b := range l.nearby {
			switch {
			case b.Box.Touches(a.Box.Grow(usual)):
			case a.Is(chip.Routed):
				l.close = append(l.close, [2]*chip.Shape{a, b})
			case b.Is(chip.Routed):
				l.close = append(l.close, [2]*chip.Shape{b, a})
			}
		}
	}
}

// need returns the least gap between two rectangles.
func (l *tileLayer) need(a, b *chip.Shape) leastGap { return l.needUnder(l.rules, a, b) }

// needUnder does so by some of the layer's rules.
func (l *tileLayer) needUnder(rules *layerRules, a, b *chip.Shape) leastGap {
	if !a.Is(merged) {
		return l.needAt(a, b, rules.anyWidth())
	}
	dx, dy := rects.Apart(a.Box, b.Box)
	r := l.rules
	return l.needAt(a, b, rules.byWidth(r.widthOf(a, rects.Width(a.Box)), r.widthOf(b, rects.Width(b.Box)), -min(dx, dy)))
}

// needAt returns the least gap between two shapes, given that of their widths.
func (l *tileLayer) needAt(a, b *chip.Shape, byWidth leastGap) leastGap {
	if a.Is(chip.Blocking) {
		a, b = b, a
	}
	switch {
	case a.Owner == b.Owner:
		if need, ok := l.rules.sameNet(l.isPower(a.Owner)); ok && a.Owner != chip.Fill {
			return need
		}
		return byWidth
	case l.passes(a, b):
		return leastGap{}
	case b.Is(chip.OwnSpacing):
		return leastGap{gap: max(b.Spacing(), l.rules.clearance)}
	}
	return byWidth.atLeast(max(l.rules.clearance, a.Spacing(), b.Spacing()), nil)
}

// judgeGap marks the stretches of the gap between routed a and b that are too narrow.
func (l *tileLayer) judgeGap(among *shapeIndex, a, b *chip.Shape) {
	need := l.need(a, b)
	if !l.rules.within(a.Box, b.Box, need.gap) ||
		!l.openGap(among, a, b, need.gap, func(t, other *chip.Shape) bool { return l.need(t, other).gap >= need.gap }) {
		return
	}
	open := l.gap.Open()
	if len(open) == 0 {
		return
	}
	m := l.short(l.rules.distance(a.Box, b.Box), need)
	if old := l.rules.releasedGaps; old != nil {
		m.added = !l.rules.within(a.Box, b.Box, l.needUnder(old, a, b).gap)
	}
	if a.Is(merged) {
		l.markWide(m, a, b)
		return
	}
	for _, m.box = range open {
		l.mark(m, a, b)
	}
}

// openGap leaves in l.gap the stretches between routed a and b that are empty
// and were not there before routing. It reports whether there may be any.
//
// Between two owners, metal t fills the gap only if it is flagged in the place
// of a or b: if it touches the other one, or stands in for its own.
func (l *tileLayer) openGap(among *shapeIndex, a, b *chip.Shape, need int64, standsIn func(t, other *chip.Shape) bool) bool {
	g := &l.gap
	if g.Reset(a.Box, b.Box); !g.Box.Touches(l.core) {
		return false
	}
	l.nearby = among.ownedAround(l.nearby[:0], g.Box.Intersect(l.window), a.Owner, b.Owner)
	l.nearby = slices.DeleteFunc(l.nearby, func(t *chip.Shape) bool { return !t.Plain() })
	for _, t := range l.nearby {
		other := a
		if t.Owner == a.Owner {
			other = b
		}
		if g.Meets(t.Box) && (a.Owner == b.Owner || t.Box.Touches(other.Box) || standsIn(t, other)) {
			g.Close(t.Box, t.Box)
		}
	}
	if g.Shut() {
		return false
	}
	l.closeFixed(a, b)
	if a.Owner == b.Owner {
		l.closeSlanted(a.Owner)
	}
	if b.Is(chip.Blocking) && !b.Is(merged) {
		l.closeAtPins(a.Owner, b, need)
	}
	return !g.Shut()
}

// closeAtPins closes the gap where a net may disregard an obstacle.
func (l *tileLayer) closeAtPins(net chip.Owner, o *chip.Shape, need int64) {
	side := &chip.Shape{Box: l.gap.Sides[0]}
	for _, zone := range l.pinZones(net, o, l.gap.Box.Intersect(l.window), need) {
		if enters(&zone, side) {
			stretch := overlapOf(&zone, side)
			l.gap.Close(stretch, stretch)
		}
	}
}

// closeFixed closes the gap where both sides are pins or obstacles that are too
// close without any routed metal.
func (l *tileLayer) closeFixed(a, b *chip.Shape) {
	onSide := func(side int, o chip.Owner, found []*chip.Shape) []*chip.Shape {
		for _, t := range l.nearby {
			if !t.Is(chip.Routed) && t.Owner == o && geom.Overlap(t.Box, l.gap.Sides[side]) {
				found = append(found, t)
			}
		}
		return found
	}
	opposite := onSide(1, b.Owner, make([]*chip.Shape, 0, 8))
	for _, f := range onSide(0, a.Owner, make([]*chip.Shape, 0, 8)) {
		for _, g := range opposite {
			if !a.Is(merged) || l.rules.within(f.Box, g.Box, l.need(f, g).gap) {
				l.gap.Close(f.Box, g.Box)
			}
		}
	}
}

// judgeCentreLine holds shapes of which one has no width to the options' spacing.
func (l *tileLayer) judgeCentreLine(a, b *chip.Shape) {
	need := l.rules.clearance
	switch {
	case need == 0 || a.Owner == b.Owner || l.passes(a, b):
	case !a.Touches(b):
		l.markApproaches(l.approaches(a, b, need), leastGap{gap: need}, a, b)
	case a.Is(chip.Bare) && b.Is(chip.Bare):
		if a.Node > b.Node {
			a, b = b, a
		}
		box, _ := convex.Common(a.Ring(), convex.Around(b.Ring(), 1))
		l.mark(marker{box: box.Intersect(b.Box), required: need}, a, b)
	case b.Is(chip.Blocking):
		l.mark(marker{box: overlapOf(a, b), required: need}, a, b)
	}
}
