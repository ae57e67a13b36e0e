package union

import (
	"math/bits"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Area is [Sweep.Measure] for the area alone, and several times faster on
// wiring, where a box overlaps few others. From left to right, each box adds
// what the earlier ones leave of it. Crowded boxes go to Measure.
func (s *Sweep) Area(boxes []layout.Rect) (area float64) {
	if len(boxes) == 0 {
		return 0
	}
	frame, shift := geom.BoundsOf(boxes), bits.Len(uint(len(boxes)))
	if bits.Len64(uint64(frame.Dx()))+shift > 64 {
		return s.Measure(boxes).Area
	}
	s.order = s.order[:0]
	for i := range boxes {
		s.order = append(s.order, uint64(boxes[i].Min.X-frame.Min.X)<<shift|uint64(i))
	}
	slices.Sort(s.order)
	const stepsPerBox, stepsPerSweptBox = 256, 32
	budget, open := stepsPerBox*len(boxes), s.open[:0]
	for _, key := range s.order {
		box := boxes[key&(1<<shift-1)]
		s.covered = s.covered[:0]
		for i := 0; i < len(open); i++ {
			switch other := &open[i]; {
			case other.Max.X <= box.Min.X:
				*other, open = open[len(open)-1], open[:len(open)-1]
				i--
			case min(other.Max.Y, box.Max.Y) > max(other.Min.Y, box.Min.Y):
				s.covered = append(s.covered, other.Intersect(box))
			}
		}
		if budget -= len(open) + stepsPerSweptBox*len(s.covered); budget < 0 {
			return s.Measure(boxes).Area
		}
		if !slices.Contains(s.covered, box) {
			area, open = area+Of(box).Area-s.areaOfFew(s.covered), append(open, box)
		}
	}
	s.open = open
	return area
}

// areaOfFew measures a union that seldom has more than two boxes.
func (s *Sweep) areaOfFew(boxes []layout.Rect) (area float64) {
	if len(boxes) > 2 {
		return s.Measure(boxes).Area
	}
	for _, box := range boxes {
		area += Of(box).Area
	}
	if len(boxes) == 2 && boxes[0].Touches(boxes[1]) {
		area -= Of(boxes[0].Intersect(boxes[1])).Area
	}
	return area
}
