package metal

import (
	"math/bits"

	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// bitmap is a coarse picture of a set of boxes, 64 bits square.
type bitmap struct {
	// frame surrounds the boxes, if there are any.
	frame  layout.Rect
	framed bool
	shift  uint
	rows   [64]uint64
}

// include widens the frame. It is called for every box before any is marked.
func (m *bitmap) include(box layout.Rect) {
	if !m.framed {
		m.frame, m.framed = box, true
	}
	m.frame = m.frame.Union(box)
	m.shift = uint(max(bits.Len64(uint64(rects.Length(m.frame)))-6, 0))
}

// cells returns the rows and columns of a box that touches the frame.
func (m *bitmap) cells(box layout.Rect) (rows []uint64, columns uint64) {
	box = box.Intersect(m.frame)
	lo, hi, shift := box.Min.Sub(m.frame.Min), box.Max.Sub(m.frame.Min), m.shift&63
	return m.rows[lo.Y>>shift : hi.Y>>shift+1], 2<<(hi.X>>shift&63) - 1<<(lo.X>>shift&63)
}

func (m *bitmap) mark(box layout.Rect) {
	rows, columns := m.cells(box)
	for i := range rows {
		rows[i] |= columns
	}
}

// meets is true if box touches a marked box, and seldom otherwise.
func (m *bitmap) meets(box layout.Rect) bool {
	if !m.framed || !box.Touches(m.frame) {
		return false
	}
	rows, columns := m.cells(box)
	for _, row := range rows {
		if row&columns != 0 {
			return true
		}
	}
	return false
}
