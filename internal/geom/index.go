package geom

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

const fanout = 8

// Index is a static R-tree, packed along a Hilbert curve. Goroutines may share it.
type Index struct {
	// levels[0] holds the boxes in curve order. Box i of each further level
	// surrounds boxes i*fanout up to (i+1)*fanout of the level before.
	levels [][]layout.Rect
	ids    []int32
}

// NewIndex indexes boxes by their position in the slice, in O(n log n) time.
// It does not keep the slice.
func NewIndex(boxes []layout.Rect) *Index {
	x := &Index{ids: curveOrder(boxes)}
	level := make([]layout.Rect, len(boxes))
	for i, id := range x.ids {
		level[i] = boxes[id]
	}
	x.levels = append(x.levels, level)
	for len(level) > fanout {
		above := make([]layout.Rect, 0, (len(level)+fanout-1)/fanout)
		for group := range slices.Chunk(level, fanout) {
			above = append(above, BoundsOf(group))
		}
		x.levels, level = append(x.levels, above), above
	}
	return x
}

// BoundsOf returns the smallest rectangle around boxes, which must not be empty.
func BoundsOf(boxes []layout.Rect) layout.Rect {
	all := boxes[0]
	for _, b := range boxes[1:] {
		all = all.Union(b)
	}
	return all
}

// curveOrder sorts by shape first, so that long horizontal and long vertical
// boxes each get nodes of their own and do not blow up those of the others.
func curveOrder(boxes []layout.Rect) []int32 {
	ids := make([]int32, len(boxes))
	if len(boxes) <= fanout {
		for i := range ids {
			ids[i] = int32(i)
		}
		return ids
	}
	all := BoundsOf(boxes)
	const side = 1 << 15
	shift := max(bits.Len64(uint64(max(all.Dx(), all.Dy())))-15, 0)
	keys := make([]uint64, len(boxes))
	for i, b := range boxes {
		x := uint32((b.Min.X-all.Min.X+b.Dx()/2)>>shift) % side
		y := uint32((b.Min.Y-all.Min.Y+b.Dy()/2)>>shift) % side
		var key uint32
		switch {
		case b.Dx() > all.Dx()/8 && b.Dx() > 4*b.Dy():
			key = 1<<30 | y<<15 | x
		case b.Dy() > all.Dy()/8 && b.Dy() > 4*b.Dx():
			key = 2<<30 | x<<15 | y
		default:
			key = hilbert(x, y, side)
		}
		keys[i] = uint64(key)<<32 | uint64(i)
	}
	slices.Sort(keys)
	for i, key := range keys {
		ids[i] = int32(uint32(key))
	}
	return ids
}

// hilbert returns the distance of (x, y) along the curve that fills a square.
func hilbert(x, y, side uint32) uint32 {
	var d uint32
	for b := bits.TrailingZeros32(side) - 1; b >= 0; b-- {
		right, up := x>>b&1, y>>b&1
		d = d<<2 | (3*right ^ up)
		mirror := -(right &^ up)
		x, y = x^mirror, y^mirror
		swap := (x ^ y) & (up - 1)
		x, y = x^swap, y^swap
	}
	return d
}

// Touching yields each box that shares a point with window, in an order that
// depends only on the boxes.
func (x *Index) Touching(window layout.Rect) iter.Seq[int32] {
	return func(yield func(int32) bool) { x.visit(len(x.levels)-1, 0, &window, yield) }
}

// Search is Touching for a window that visit may shrink as it goes, which
// makes it a nearest-neighbour or ray query. It stops when visit returns false.
func (x *Index) Search(window *layout.Rect, visit func(id int32) bool) {
	x.visit(len(x.levels)-1, 0, window, visit)
}

func (x *Index) visit(level, first int, window *layout.Rect, yield func(int32) bool) bool {
	boxes := x.levels[level]
	for i := first; i < min(first+fanout, len(boxes)); i++ {
		switch {
		case !boxes[i].Touches(*window):
		case level == 0:
			if !yield(x.ids[i]) {
				return false
			}
		case !x.visit(level-1, i*fanout, window, yield):
			return false
		}
	}
	return true
}

// IndexPoints returns an index in which box i is point i.
func IndexPoints(points []layout.Point) *Index {
	boxes := make([]layout.Rect, len(points))
	for i, p := range points {
		boxes[i] = PointBox(p)
	}
	return NewIndex(boxes)
}
