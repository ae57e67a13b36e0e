package clearance

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// mendRounds bounds how often patches may need patches of their own.
const mendRounds = 12

// mend returns patches with which a net's wires and pins have no notch or neck,
// or a flaw that no patch fits.
func (b *occupancy) mend(net int, s scope, wires []layout.Rect) (patches []layout.Rect, unmended *layout.Rect) {
	var pins []layout.Rect
	for _, pin := range b.Nets[net] {
		pins = append(pins, pin.Metal...)
	}
	for round := 0; ; round++ {
		routed := slices.Concat(wires, patches)
		flaws := b.flaws(routed, pins)
		if len(flaws) == 0 {
			return patches, nil
		}
		metal, old := newMetal(slices.Concat(routed, pins)), len(patches)
		for _, flaw := range flaws {
			if slices.ContainsFunc(patches[old:], flaw.Touches) {
				continue
			}
			patch, ok := b.patchFor(net, s, flaw, metal)
			if !ok || round == mendRounds {
				return nil, &flaw
			}
			patches = append(patches, patch)
		}
	}
}

// patchFor returns the rectangle around a flaw that adds the least metal, of
// those that fit and are no narrower than a wire.
func (b *occupancy) patchFor(net int, s scope, flaw layout.Rect, m metal) (best layout.Rect, found bool) {
	dx, dy := max(b.Width, flaw.Dx()), max(b.Width, flaw.Dy())
	if flaw.Dx() == 0 || flaw.Dy() == 0 || len(m.without(flaw)) == 0 {
		// A neck is all metal, so its patch has to reach past it.
		dx, dy = max(dx, flaw.Dx()+1), max(dy, flaw.Dy()+1)
	}
	var least geom.Wide
	for _, x := range []int64{flaw.Min.X, flaw.Max.X - dx, flaw.Min.X - (dx-flaw.Dx())/2} {
		for _, y := range []int64{flaw.Min.Y, flaw.Max.Y - dy, flaw.Min.Y - (dy-flaw.Dy())/2} {
			patch := layout.Box(x, y, x+dx, y+dy)
			var added geom.Wide
			for _, r := range m.without(patch) {
				added = added.Add(geom.Mul(r.Dx(), r.Dy()))
			}
			if added.Sign() > 0 && (!found || added.Cmp(least) < 0) && b.fits(net, patch, s) {
				best, least, found = patch, added, true
			}
		}
	}
	return best, found
}

// flaws returns the notches and necks that routed metal makes, alone or with pins.
func (b *occupancy) flaws(routed, pins []layout.Rect) []layout.Rect {
	if b.half == 0 {
		return nil
	}
	all, fixed := newMetal(slices.Concat(routed, pins)), newMetal(pins)
	var flaws []layout.Rect
	for i, r := range routed {
		for j := range all.index.Touching(r.Grow(b.Spacing)) {
			other := all.rects[j]
			if int(j) <= i {
				continue
			}
			if r.Touches(other) {
				flaws = append(flaws, all.necksAt(r.Intersect(other), b.Width, fixed)...)
				continue
			}
			// A gap between two pins is not the router's doing.
			for _, part := range fixed.without(r) {
				if geom.Overlap(part.Grow(b.Spacing), other) && len(all.openings(part, other)) > 0 {
					flaws = append(flaws, geom.Between(part, other))
				}
			}
		}
	}
	return flaws
}
