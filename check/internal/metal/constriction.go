package metal

import (
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/convex"
)

// closeSlanted closes the gap where a slanted shape of an owner touches it.
// That stretch is left to markConstrictions.
func (l *tileLayer) closeSlanted(o chip.Owner) {
	if l.rules.slant == 0 {
		return
	}
	place := &chip.Shape{Box: l.gap.Box}
	for _, t := range l.drawn.around(nil, place.Box) {
		if t.Owner == o && t.Slanted() && !t.Is(chip.Bare) && t.Touches(place) {
			stretch := overlapOf(place, t)
			l.gap.Close(stretch, stretch)
		}
	}
}

// markConstrictions marks the necks, or else the notches, in the merged metal
// around each slanted shape.
func (l *tileLayer) markConstrictions(necks bool) {
	r := l.rules
	for i := 0; l.drawn.slanted > 0 && i < len(l.drawn.shapes); i++ {
		a := &l.drawn.shapes[i]
		if !a.Slanted() || a.Is(chip.Bare|chip.Blocking) {
			continue
		}
		var width, spacing int64
		if l.options.runs(finding.Width) {
			width = r.leastWidth
		}
		if l.options.runs(finding.Spacing) && !r.cut() {
			spacing = l.needAt(a, a, r.anyWidth()).gap
		}
		limit := max(width, spacing)
		if necks && width == 0 || !necks && spacing == 0 || !a.Box.Grow(2*limit+1).Touches(l.core) {
			continue
		}
		own := slices.DeleteFunc(l.drawn.near(nil, a.Envelope().Grow(3*limit+2)), func(t *chip.Shape) bool {
			return t.Owner != a.Owner || t.Is(chip.Bare)
		})
		if slices.ContainsFunc(own, func(t *chip.Shape) bool { return t.Is(chip.Routed) }) {
			found := outline(own).Constrictions(a.Box.Grow(limit), width, spacing)
			l.markConstrictionsAt(a, slices.DeleteFunc(found, func(t convex.Constriction) bool { return t.Neck != necks }), width, spacing)
		}
	}
}

// markConstrictionsAt marks the constrictions at a slanted shape that routing has a part in.
func (l *tileLayer) markConstrictionsAt(a *chip.Shape, constrictions []convex.Constriction, width, spacing int64) {
	isPin := func(t *chip.Shape) bool { return t.IsPin() }
	seen := a.Envelope().Grow(max(width, spacing))
	for _, t := range constrictions {
		// Far from a, the outline lacks some of the owner's shapes.
		if !seen.Touches(geom.RectEnvelope(t.On[0])) {
			continue
		}
		if l.ownerHas(a.Owner, t.On[0], isPin) && l.ownerHas(a.Owner, t.On[1], isPin) {
			continue
		}
		need := l.needAt(a, a, l.rules.anyWidth())
		if t.Neck {
			need = leastGap{gap: width}
		}
		m := l.short(t.Distance, need)
		m.box = t.Box
		l.markNear(m, a.Owner, a.Owner)
	}
}
