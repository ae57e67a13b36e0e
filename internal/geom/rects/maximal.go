package rects

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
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
// It sweeps along the long side of their bounds, and takes time about
// proportional to the number of boxes times the number that the sweep line meets.
func (m *Merger) Maximal(boxes []layout.Rect) []layout.Rect {
	if len(boxes) < 2 {
		return boxes
	}
	m.done = m.done[:0]
	if bounds := geom.BoundsOf(boxes); bounds.Dx() <= bounds.Dy() {
		m.sweep(boxes, m.rise)
		return m.done
	}
	m.sweep(transposed(boxes), m.rise)
	transposed(boxes)
	return transposed(m.done)
}

// transposed swaps x and y in place.
func transposed(boxes []layout.Rect) []layout.Rect {
	for i := range boxes {
		b := &boxes[i]
		b.Min.X, b.Min.Y, b.Max.X, b.Max.Y = b.Min.Y, b.Min.X, b.Max.Y, b.Max.X
	}
	return boxes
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
		met := m.met[:0]
		for _, b := range m.met {
			if b.Max.Y != y {
				met = append(met, b)
			}
		}
		for ; len(boxes) > 0 && boxes[0].Min.Y == y; boxes = boxes[1:] {
			met = append(met, boxes[0])
		}
		sortBySides(met)
		m.met, m.slab = met, m.slab[:0]
		for _, b := range met {
			if last := len(m.slab) - 1; last >= 0 && b.Min.X <= m.slab[last].Hi {
				m.slab[last].Hi = max(m.slab[last].Hi, b.Max.X)
			} else {
				m.slab = append(m.slab, Span{b.Min.X, b.Max.X})
			}
		}
		visit(m.slab, y)
	}
}

func compareSides(a, b *layout.Rect) int64 {
	if a.Min.X != b.Min.X {
		return a.Min.X - b.Min.X
	}
	if a.Max.X != b.Max.X {
		return a.Max.X - b.Max.X
	}
	return a.Min.Y - b.Min.Y
}

// sortBySides sorts boxes by their sides, then by their bottoms. Most calls have a few.
func sortBySides(boxes []layout.Rect) {
	if len(boxes) > few {
		slices.SortFunc(boxes, func(a, b layout.Rect) int { return cmp.Compare(compareSides(&a, &b), 0) })
		return
	}
	for i := range boxes {
		for j := i; j > 0 && compareSides(&boxes[j], &boxes[j-1]) < 0; j-- {
			boxes[j], boxes[j-1] = boxes[j-1], boxes[j]
		}
	}
}

// rise carries the rising rectangles into the slab that begins at y. One that
// does not fit is done, and goes on as the parts that do.
func (m *Merger) rise(slab []Span, y int64) {
	next, first := m.next[:0], 0
	for _, r := range m.rising {
		for first < len(slab) && slab[first].Hi <= r.Min.X {
			first++
		}
		i := first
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
	sortBySides(next)
	m.next = m.rising
	m.rising = slices.CompactFunc(next, func(a, b layout.Rect) bool { return a.Min.X == b.Min.X && a.Max.X == b.Max.X })
}
