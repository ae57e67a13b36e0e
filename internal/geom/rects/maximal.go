package rects

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

// Merger finds maximal rectangles and outlines, and reuses its storage from call to call.
type Merger struct {
	levels []int64
	// The sweep line meets the boxes in met, whose union along it is slab.
	met  []layout.Rect
	slab []Span
	// rising holds the rectangles that cannot grow down or sideways.
	rising, next, done []layout.Rect
}

// Maximal returns the rectangles in the union of boxes that no other such
// rectangle holds. Every box must have an area. It reorders boxes, and the
// result lasts until the next call.
//
// It sweeps upwards, and takes time about proportional to the number of boxes
// times the number that one horizontal line meets.
func (m *Merger) Maximal(boxes []layout.Rect) []layout.Rect {
	if len(boxes) < 2 {
		return boxes
	}
	m.done = m.done[:0]
	m.sweep(boxes, m.rise)
	return m.done
}

// sweep visits, from the bottom up, each level at which a box begins or ends,
// with the union of the boxes just above it.
func (m *Merger) sweep(boxes []layout.Rect, visit func(slab []Span, y int64)) {
	slices.SortFunc(boxes, func(a, b layout.Rect) int { return cmp.Compare(a.Min.Y, b.Min.Y) })
	m.levels = m.levels[:0]
	for _, b := range boxes {
		m.levels = append(m.levels, b.Min.Y, b.Max.Y)
	}
	slices.Sort(m.levels)
	for _, y := range slices.Compact(m.levels) {
		m.met = slices.DeleteFunc(m.met, func(b layout.Rect) bool { return b.Max.Y == y })
		for ; len(boxes) > 0 && boxes[0].Min.Y == y; boxes = boxes[1:] {
			m.met = append(m.met, boxes[0])
		}
		m.slab = m.slab[:0]
		for _, b := range m.met {
			m.slab = append(m.slab, Span{b.Min.X, b.Max.X})
		}
		visit(join(m.slab), y)
	}
}

// rise carries the rising rectangles into the slab that begins at y. One that
// does not fit is done, and goes on as the parts that do.
func (m *Merger) rise(slab []Span, y int64) {
	next := m.next[:0]
	for _, r := range m.rising {
		i, _ := slices.BinarySearchFunc(slab, r.Min.X+1, func(s Span, x int64) int { return cmp.Compare(s.Hi, x) })
		if i == len(slab) || slab[i].Lo > r.Min.X || slab[i].Hi < r.Max.X {
			m.done = append(m.done, layout.Box(r.Min.X, r.Min.Y, r.Max.X, y))
		}
		for ; i < len(slab) && slab[i].Lo < r.Max.X; i++ {
			next = append(next, layout.Box(max(r.Min.X, slab[i].Lo), r.Min.Y, min(r.Max.X, slab[i].Hi), y))
		}
	}
	for _, s := range slab {
		next = append(next, layout.Box(s.Lo, y, s.Hi, y))
	}
	// Of those with the same sides, only the one that began first is maximal.
	slices.SortFunc(next, func(a, b layout.Rect) int {
		return cmp.Or(cmp.Compare(a.Min.X, b.Min.X), cmp.Compare(a.Max.X, b.Max.X), cmp.Compare(a.Min.Y, b.Min.Y))
	})
	m.next = m.rising
	m.rising = slices.CompactFunc(next, func(a, b layout.Rect) bool { return a.Min.X == b.Min.X && a.Max.X == b.Max.X })
}
