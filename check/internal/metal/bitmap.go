package metal

import (
	"math/bits"

	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// bitmap is a coarse picture of a set of boxes, 256 bits square.
type bitmap struct {
	// frame surrounds the boxes, if there are any.
	frame  layout.Rect
	framed bool
	shift  uint
	// bands are each 64 columns wide, and have a word for each row.
	bands [4][256]uint64
}

// include widens the frame. It is called for every box before any is marked.
func (m *bitmap) include(box layout.Rect) {
	if !m.framed {
		m.frame, m.framed = box, true
	}
	m.frame = m.frame.Union(box)
	m.shift = uint(max(bits.Len64(uint64(rects.Length(m.frame)))-8, 0))
}

// cells returns the first and last column and row of a box that touches the frame.
func (m *bitmap) cells(box layout.Rect) (left, right, bottom, top uint8) {
	box = box.Intersect(m.frame)
	lo, hi, shift := box.Min.Sub(m.frame.Min), box.Max.Sub(m.frame.Min), m.shift&63
	return uint8(lo.X >> shift), uint8(hi.X >> shift), uint8(lo.Y >> shift), uint8(hi.Y >> shift)
}

// columns returns those of a band from left to right.
func columns(band, left, right uint8) uint64 {
	return 2<<(min(right, band<<6|63)&63) - 1<<(max(left, band<<6)&63)
}

func (m *bitmap) mark(box layout.Rect) {
	left, right, bottom, top := m.cells(box)
	for band := left >> 6; band <= right>>6; band++ {
		rows, marked := m.bands[band][bottom:int(top)+1], columns(band, left, right)
		for i := range rows {
			rows[i] |= marked
		}
	}
}

// meets is true if box touches a marked box, and seldom otherwise.
func (m *bitmap) meets(box layout.Rect) bool {
	if !m.framed || !box.Touches(m.frame) {
		return false
	}
	left, right, bottom, top := m.cells(box)
	for band := left >> 6; band <= right>>6; band++ {
		asked := columns(band, left, right)
		for _, row := range m.bands[band][bottom : int(top)+1] {
			if row&asked != 0 {
				return true
			}
		}
	}
	return false
}
