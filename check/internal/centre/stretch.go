package centre

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// stretch is a longest part of a run that is inside an area.
type stretch struct {
	Span
	run    int
	visits []Visit
}

// stretchesOf returns the parts of one run that are inside the visited regions.
// Regions that follow each other along the run take O(n log n) time.
func stretchesOf(visits []Visit) []stretch {
	visits = oneForEachRegion(visits)
	var left, right []Span
	var ends []Spot
	boxes := make([]layout.Rect, len(visits))
	for i, v := range visits {
		left, right, boxes[i] = append(left, v.Cover.left...), append(right, v.Cover.right...), v.Region.box
		for _, s := range slices.Concat(v.Cover.left, v.Cover.right) {
			ends = append(ends, s.to)
		}
	}
	ends = sortedSpots(ends)
	index := geom.NewIndex(boxes)
	// A region that only touches a stretch may still help to surround its end.
	near := func(s Span) (found []Visit) {
		for _, i := range slices.Sorted(index.Touching(s.Bounds())) {
			v := visits[i]
			v.Cover = Cover{clip(v.Cover.left, s), clip(v.Cover.right, s)}
			found = append(found, v)
		}
		return found
	}
	var stretches []stretch
	add := func(s Span) { stretches = append(stretches, stretch{s, visits[0].Run, near(s)}) }
	for _, s := range overlap(unite(left), unite(right)) {
		// The area's edge may touch the run in a single point, which splits it.
		for ; ends[0].Compare(s.to) < 0; ends = ends[1:] {
			at := ends[0]
			if p, onGrid := at.Floor(), at.IsWhole(); onGrid && s.from.Compare(at) < 0 && !InUnion(regionsOf(near(Span{at, at})), p) {
				add(Span{s.from, at})
				s.from = at
			}
		}
		add(s)
	}
	return stretches
}

// oneForEachRegion joins the visits of one run that have the same key. Those
// are in order along the run.
func oneForEachRegion(visits []Visit) []Visit {
	visits = slices.Clone(visits)
	slices.SortStableFunc(visits, func(a, b Visit) int { return cmp.Compare(a.Key, b.Key) })
	joined := visits[:0]
	for _, v := range visits {
		if last := len(joined) - 1; last >= 0 && joined[last].Key == v.Key {
			c := &joined[last].Cover
			c.left, c.right = append(c.left, v.Cover.left...), append(c.right, v.Cover.right...)
		} else {
			v.Cover = Cover{slices.Clip(v.Cover.left), slices.Clip(v.Cover.right)}
			joined = append(joined, v)
		}
	}
	return joined
}
