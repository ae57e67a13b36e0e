package metal

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/convex"
	"github.com/keepout-eda/keepout/layout"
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
	if l.drawn.slanted == 0 {
		return
	}
	// The many pieces of one object share an outline.
	r, objects, shared := l.rules, l.slantedObjects(), map[chip.Node]*convex.Outline{}
	for i := range l.drawn.shapes {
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
		around, known := shared[a.Node]
		if whole := objects[a.Node]; whole.pieces <= chip.ManyShapes {
			around = l.routedOutline(a.Owner, a.Envelope().Grow(3*limit+2))
		} else if !known {
			around = l.routedOutline(a.Owner, geom.RectEnvelope(whole.box.Grow(3*limit+2)))
			shared[a.Node] = around
		}
		if around != nil {
			found := around.Constrictions(a.Box.Grow(limit), width, spacing)
			l.markConstrictionsAt(a, slices.DeleteFunc(found, func(t convex.Constriction) bool { return t.Neck != necks }), width, spacing)
		}
	}
}

// slantedObject is the slanted pieces of a polygon, or of a pin.
type slantedObject struct {
	pieces int
	box    layout.Rect
}

func (l *tileLayer) slantedObjects() map[chip.Node]slantedObject {
	objects := map[chip.Node]slantedObject{}
	for i := range l.drawn.shapes {
		if a := &l.drawn.shapes[i]; a.Slanted() {
			o := cmp.Or(objects[a.Node], slantedObject{box: a.Box})
			objects[a.Node] = slantedObject{o.pieces + 1, o.box.Union(a.Box)}
		}
	}
	return objects
}

// routedOutline returns the outline of an owner's metal near a place, or nil if none of that is routed.
func (l *tileLayer) routedOutline(o chip.Owner, place geom.Envelope) *convex.Outline {
	own := slices.DeleteFunc(l.drawn.near(nil, place), func(t *chip.Shape) bool { return t.Owner != o || t.Is(chip.Bare) })
	if !slices.ContainsFunc(own, func(t *chip.Shape) bool { return t.Is(chip.Routed) }) {
		return nil
	}
	return outline(own)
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
		if m.box = t.Box; t.Neck {
			m.statement = l.widthStatement()
		}
		l.markNear(m, a.Owner, a.Owner)
	}
}
