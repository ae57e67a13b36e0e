package metal

import (
	"cmp"
	"slices"
	"sort"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom/convex"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// approaches lists the places where two shapes that do not overlap are nearer
// than limit, in the technology's measure.
func (l *tileLayer) approaches(a, b *chip.Shape, limit int64) []convex.Approach {
	p, q := a.Ring(), b.Ring()
	if !l.Technology.MaxXY {
		return convex.Approaches(p, q, limit)
	}
	within := func(n int) bool { return convex.Overlap(convex.Around(p, int64(n)+1), q) }
	if limit == 0 || !within(int(limit-1)) {
		return nil
	}
	// Keeping every tie makes the places the same whichever shape comes first.
	near := convex.Approaches(p, q, 2*limit)
	least, distance := nearest(near).Distance, float64(sort.Search(int(limit), within))
	near = slices.DeleteFunc(near, func(n convex.Approach) bool { return n.Distance > least })
	for i := range near {
		near[i].Distance = distance
	}
	return near
}

func nearest(all []convex.Approach) convex.Approach {
	if len(all) == 0 {
		return convex.Approach{}
	}
	return slices.MinFunc(all, func(a, b convex.Approach) int { return cmp.Compare(a.Distance, b.Distance) })
}

// markApproaches marks all the places where two shapes are too close as one.
func (l *tileLayer) markApproaches(near []convex.Approach, need leastGap, a, b *chip.Shape) {
	if len(near) == 0 {
		return
	}
	m := l.short(nearest(near).Distance, need)
	for i, n := range near {
		if i == 0 {
			m.box = n.On[0]
		}
		m.box = m.box.Union(n.On[0]).Union(n.On[1])
	}
	l.mark(m, a, b)
}

// judgeSlanted measures routed a against another owner's b, where one is slanted.
func (l *tileLayer) judgeSlanted(a, b *chip.Shape) {
	if a.Owner == b.Owner || a.Touches(b) && (!b.Is(chip.Blocking) || enters(a, b)) {
		return
	}
	r := l.rules
	near := l.approaches(a, b, r.maxGap)
	if len(near) == 0 {
		return
	}
	p, q := a.Ring(), b.Ring()
	need := l.needAt(a, b, r.byWidth(l.slantedWidth(a), r.widthOf(b, l.slantedWidth(b)), nearest(near).Run(p, q)))
	near = slices.DeleteFunc(l.approaches(a, b, need.gap), func(n convex.Approach) bool {
		if b.Is(chip.Blocking) && len(l.pinZones(a.Owner, b, n.On[0], need.gap)) > 0 {
			return true
		}
		return l.inPin(a, n.On[0]) && l.inPin(b, n.On[1])
	})
	l.markApproaches(near, need, a, b)
}

// slantedWidth returns the width of a drawn shape, which for a wire is the stated one.
func (l *tileLayer) slantedWidth(a *chip.Shape) int64 {
	if !a.Slanted() {
		return rects.Width(a.Box)
	}
	if w, ok := l.unstyledWire(a.Node); ok {
		return w.Width
	}
	return convex.Width(a.Ring())
}

// inPin reports whether a place on a shape was metal before routing.
func (l *tileLayer) inPin(a *chip.Shape, place layout.Rect) bool {
	return !a.Is(chip.Routed) || l.ownerHas(a.Owner, place, func(t *chip.Shape) bool { return t.IsPin() })
}

func (l *tileLayer) ownerHas(o chip.Owner, place layout.Rect, test func(*chip.Shape) bool) bool {
	probe := chip.Shape{Box: place}
	return slices.ContainsFunc(l.drawn.around(nil, place), func(t *chip.Shape) bool {
		return t.Owner == o && test(t) && t.Touches(&probe)
	})
}
