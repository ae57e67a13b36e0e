package detail

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// A tile is a square of bins.
const (
	tileBits = 4
	tileMask = 1<<tileBits - 1
	// mostTiles bounds the tiles along a side of the die.
	mostTiles = 512
)

type tile struct {
	shapes []shape
	// bins hold indices of shapes. They are nil until the tile is first searched.
	bins *[1 << (2 * tileBits)][]int32
	// free lists the indices of shapes that were removed.
	free []int32
}

// index finds the shapes near a box. A shape is in each bin that lies within
// its reach. The fixed shapes of a tile are fetched when it is first searched,
// so a small repair reads little of a large chip.
type index struct {
	origin layout.Point
	// shift is the logarithm of a bin's side, and last the last bin.
	shift   uint
	last    layout.Point
	columns int64
	tiles   []tile
	fixed   func(window layout.Rect) []shape
}

func newIndex(area layout.Rect, pitch int64, fixed func(layout.Rect) []shape) index {
	side := max(2*pitch, rects.Length(area)/(mostTiles<<tileBits))
	x := index{origin: area.Min, shift: uint(bits.Len64(uint64(side))), fixed: fixed}
	x.last = layout.Pt(area.Dx()>>x.shift, area.Dy()>>x.shift)
	x.columns = x.last.X>>tileBits + 1
	x.tiles = make([]tile, x.columns*(x.last.Y>>tileBits+1))
	return x
}

// binOf returns the bin of a point. The bins at the rim hold all that lies beyond.
func (x *index) binOf(px, py int64) (i, j int64) {
	return min(max((px-x.origin.X)>>x.shift, 0), x.last.X), min(max((py-x.origin.Y)>>x.shift, 0), x.last.Y)
}

// span returns the bins within a distance of a box.
func (x *index) span(box layout.Rect, by int64) (s layout.Rect) {
	s.Min.X, s.Min.Y = x.binOf(box.Min.X-by, box.Min.Y-by)
	s.Max.X, s.Max.Y = x.binOf(box.Max.X+by, box.Max.Y+by)
	return s
}

// bin returns the indices in a bin, and the shapes that they refer to.
func (x *index) bin(i, j int64) ([]int32, []shape) {
	t := &x.tiles[j>>tileBits*x.columns+i>>tileBits]
	if t.bins == nil {
		x.load(t, i>>tileBits, j>>tileBits)
	}
	return t.bins[j&tileMask<<tileBits|i&tileMask], t.shapes
}

func (x *index) load(t *tile, ti, tj int64) {
	side := int64(1) << (x.shift + tileBits)
	corner := x.origin.Add(layout.Pt(ti*side, tj*side))
	t.shapes = slices.Concat(x.fixed(layout.Rect{Min: corner, Max: corner.Add(layout.Pt(side, side))}), t.shapes)
	t.bins = new([1 << (2 * tileBits)][]int32)
	var counts [1 << (2 * tileBits)]int
	total := 0
	for i := range t.shapes {
		x.eachBin(&t.shapes[i], ti, tj, func(b int64) { counts[b]++; total++ })
	}
	room := make([]int32, total)
	for b, n := range counts {
		t.bins[b], room = room[:0:n], room[n:]
	}
	for i := range t.shapes {
		x.eachBin(&t.shapes[i], ti, tj, func(b int64) { t.bins[b] = append(t.bins[b], int32(i)) })
	}
}

// eachBin visits the bins of one tile that a shape belongs in.
func (x *index) eachBin(s *shape, ti, tj int64, visit func(b int64)) {
	span := x.span(s.box, s.reach)
	for j := max(span.Min.Y, tj<<tileBits); j <= min(span.Max.Y, tj<<tileBits|tileMask); j++ {
		for i := max(span.Min.X, ti<<tileBits); i <= min(span.Max.X, ti<<tileBits|tileMask); i++ {
			visit(j&tileMask<<tileBits | i&tileMask)
		}
	}
}

// eachTile visits the tiles that a shape belongs in.
func (x *index) eachTile(s *shape, visit func(t *tile, ti, tj int64)) {
	span := x.span(s.box, s.reach)
	for tj := span.Min.Y >> tileBits; tj <= span.Max.Y>>tileBits; tj++ {
		for ti := span.Min.X >> tileBits; ti <= span.Max.X>>tileBits; ti++ {
			visit(&x.tiles[tj*x.columns+ti], ti, tj)
		}
	}
}

func (x *index) add(s shape) {
	x.eachTile(&s, func(t *tile, ti, tj int64) {
		id := int32(len(t.shapes))
		if n := len(t.free); n > 0 {
			id, t.free = t.free[n-1], t.free[:n-1]
			t.shapes[id] = s
		} else {
			t.shapes = append(t.shapes, s)
		}
		if t.bins != nil {
			x.eachBin(&s, ti, tj, func(b int64) { t.bins[b] = append(t.bins[b], id) })
		}
	})
}

// remove takes out one copy of a shape that was added.
func (x *index) remove(s shape) {
	x.eachTile(&s, func(t *tile, ti, tj int64) {
		if t.bins == nil {
			i := slices.Index(t.shapes, s)
			t.shapes = slices.Delete(t.shapes, i, i+1)
			return
		}
		id := int32(-1)
		x.eachBin(&s, ti, tj, func(b int64) {
			list := t.bins[b]
			i := slices.IndexFunc(list, func(k int32) bool { return k == id || id < 0 && t.shapes[k] == s })
			id, list[i], t.bins[b] = list[i], list[len(list)-1], list[:len(list)-1]
		})
		t.free = append(t.free, id)
	})
}

// addHistory raises the cost of a box, for one net or with NoNet for all.
func (x *index) addHistory(box layout.Rect, net layout.NetID, cost int64) {
	s := shape{box: box, net: net, kind: history}
	for old := range x.near(layout.Rect{Min: box.Min, Max: box.Min}, 0) {
		if old.kind == history && old.box == box && old.net == net {
			s = *old
			x.remove(s)
			break
		}
	}
	s.size += cost
	x.add(s)
}

// near yields, once each, the shapes that have box within their reach plus extra.
func (x *index) near(box layout.Rect, extra int64) iter.Seq[*shape] {
	return func(yield func(*shape) bool) {
		span := x.span(box, extra)
		for j := span.Min.Y; j <= span.Max.Y; j++ {
			for i := span.Min.X; i <= span.Max.X; i++ {
				list, shapes := x.bin(i, j)
				for _, k := range list {
					s := &shapes[k]
					by := s.reach + extra
					if s.box.Min.X-by > box.Max.X || s.box.Max.X+by < box.Min.X || s.box.Min.Y-by > box.Max.Y || s.box.Max.Y+by < box.Min.Y {
						continue
					}
					// A shape counts in the first bin that it shares with the box.
					if si, sj := x.binOf(s.box.Min.X-s.reach, s.box.Min.Y-s.reach); max(si, span.Min.X) == i && max(sj, span.Min.Y) == j && !yield(s) {
						return
					}
				}
			}
		}
	}
}
