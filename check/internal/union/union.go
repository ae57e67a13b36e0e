// Package union measures merged metal: the area and the perimeter of the union
// of shapes. Rectangles are swept over a segment tree (Bentley's solution of
// Klee's measure problem), in O(n log n) time however much they overlap.
//
// Start at union.go.
package union

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

// Size is an area in square ticks and a perimeter in ticks, holes included.
type Size struct{ Area, Perimeter float64 }

// Sweep measures unions of rectangles, and reuses its storage. Goroutines may
// not share it.
type Sweep struct {
	boxes  []layout.Rect
	xs     []int64
	events []event
	nodes  []node
	// The rest is for Area.
	order         []uint64
	open, covered []layout.Rect
}

// event is the lower or the upper side of a rectangle, from xs[from] to xs[to].
type event struct {
	// key is twice y, plus 1 at an upper side: rectangles that abut leave no seam.
	key      int64
	from, to int32
}

// node describes what is covered in a range of xs.
type node struct {
	length int64
	// count is the number of rectangles that cover just this range.
	count int32
	// runs counts the covered stretches; left and right say if they reach its ends.
	runs        int32
	left, right bool
}

// Measure returns the size of the union of boxes, which must have areas.
func (s *Sweep) Measure(boxes []layout.Rect) (size Size) {
	if len(boxes) == 1 {
		return Of(boxes[0])
	}
	s.xs, s.events = s.xs[:0], s.events[:0]
	for _, b := range boxes {
		s.xs = append(s.xs, b.Min.X, b.Max.X)
	}
	slices.Sort(s.xs)
	s.xs = slices.Compact(s.xs)
	for _, b := range boxes {
		from, _ := slices.BinarySearch(s.xs, b.Min.X)
		to, _ := slices.BinarySearch(s.xs, b.Max.X)
		s.events = append(s.events, event{2 * b.Min.Y, int32(from), int32(to)}, event{2*b.Max.Y + 1, int32(from), int32(to)})
	}
	slices.SortFunc(s.events, func(a, b event) int { return cmp.Compare(a.key, b.key) })
	s.nodes = append(s.nodes[:0], make([]node, 4*len(s.xs))...)

	var y int64
	for _, e := range s.events {
		before := s.nodes[1]
		height := float64(e.key>>1 - y)
		s.update(1, 0, int32(len(s.xs)-1), e)
		change := s.nodes[1].length - before.length
		size.Area += float64(before.length) * height
		size.Perimeter += 2*float64(before.runs)*height + float64(max(change, -change))
		y = e.key >> 1
	}
	return size
}

// Of returns the size of one rectangle.
func Of(r layout.Rect) Size {
	return Size{float64(r.Dx()) * float64(r.Dy()), 2 * float64(r.Dx()+r.Dy())}
}

// update applies e to node i, which spans xs[lo] to xs[hi].
func (s *Sweep) update(i int, lo, hi int32, e event) {
	n := &s.nodes[i]
	if e.from <= lo && hi <= e.to {
		n.count += 1 - 2*int32(e.key&1)
	} else {
		middle := (lo + hi) / 2
		if e.from < middle {
			s.update(2*i, lo, middle, e)
		}
		if e.to > middle {
			s.update(2*i+1, middle, hi, e)
		}
	}
	switch {
	case n.count > 0:
		*n = node{s.xs[hi] - s.xs[lo], n.count, 1, true, true}
	case hi-lo == 1:
		*n = node{}
	default:
		a, b := &s.nodes[2*i], &s.nodes[2*i+1]
		*n = node{a.length + b.length, 0, a.runs + b.runs, a.left, b.right}
		if a.right && b.left {
			n.runs--
		}
	}
}
