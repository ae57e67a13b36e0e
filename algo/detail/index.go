package detail

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// kind says what a shape of the index is.
type kind uint8

const (
	// Obstacles, pins and fixed wiring block other nets.
	obstacle kind = iota
	pinMetal
	fixedWiring
	// Old wiring is the input's, and fresh wiring the router's. They cost other nets.
	oldWiring
	freshWiring
	// A reservation keeps the way to a pin open until its net is routed.
	reservation
	// History is the cost of a place that was fought over, or that the checker
	// refused. With a net, only that net pays.
	history
)

// shape is a box on one layer.
type shape struct {
	box layout.Rect
	// reach is how far from the box the shape can bear on a narrow wire.
	reach int64
	// spacing is the shape's own: an obstacle's, or that of a non-default rule.
	spacing int64
	// size is the width that the spacing rules see, or the cost of history.
	size int64
	net  layout.NetID
	kind kind
	// replaces means that spacing replaces the layer's rules, and wish that it only costs.
	replaces, wish bool
	passesPower    bool
}

// A tile is a square of bins.
const (
	tileBits = 4
	tileMask = 1<<tileBits - 1
	// mostTiles bounds the tiles along a side of the die.
	mostTiles = 512
)

type tile struct {
	// bins is nil until the tile is first searched; waiting holds its shapes until then.
	bins    *[1 << (2 * tileBits)][]shape
	waiting []shape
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

func (x *index) bin(i, j int64) []shape {
	t := &x.tiles[j>>tileBits*x.columns+i>>tileBits]
	if t.bins == nil {
		x.load(t, i>>tileBits, j>>tileBits)
	}
	return t.bins[j&tileMask<<tileBits|i&tileMask]
}

func (x *index) load(t *tile, ti, tj int64) {
	side := int64(1) << (x.shift + tileBits)
	corner := x.origin.Add(layout.Pt(ti*side, tj*side))
	all := append(x.fixed(layout.Rect{Min: corner, Max: corner.Add(layout.Pt(side, side))}), t.waiting...)
	t.bins, t.waiting = new([1 << (2 * tileBits)][]shape), nil
	var counts [1 << (2 * tileBits)]int
	total := 0
	for i := range all {
		x.eachBin(&all[i], ti, tj, func(b int64) { counts[b]++; total++ })
	}
	room := make([]shape, total)
	for b, n := range counts {
		t.bins[b], room = room[:0:n], room[n:]
	}
	for i := range all {
		x.eachBin(&all[i], ti, tj, func(b int64) { t.bins[b] = append(t.bins[b], all[i]) })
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

// edit applies a change to each list that holds a shape, or should.
func (x *index) edit(s *shape, change func([]shape) []shape) {
	span := x.span(s.box, s.reach)
	for tj := span.Min.Y >> tileBits; tj <= span.Max.Y>>tileBits; tj++ {
		for ti := span.Min.X >> tileBits; ti <= span.Max.X>>tileBits; ti++ {
			if t := &x.tiles[tj*x.columns+ti]; t.bins == nil {
				t.waiting = change(t.waiting)
			} else {
				x.eachBin(s, ti, tj, func(b int64) { t.bins[b] = change(t.bins[b]) })
			}
		}
	}
}

func (x *index) add(s shape) {
	x.edit(&s, func(list []shape) []shape { return append(list, s) })
}

func (x *index) remove(s shape) {
	x.edit(&s, func(list []shape) []shape {
		if i := slices.Index(list, s); i >= 0 {
			list[i] = list[len(list)-1]
			return list[:len(list)-1]
		}
		return list
	})
}

// addHistory raises the cost of a box, for one net or with NoNet for all.
func (x *index) addHistory(box layout.Rect, net layout.NetID, cost int64) {
	s := shape{box: box, net: net, kind: history, size: cost}
	x.edit(&s, func(list []shape) []shape {
		for i := range list {
			if t := &list[i]; t.kind == history && t.box == box && t.net == net {
				t.size += cost
				return list
			}
		}
		return append(list, s)
	})
}

// near yields, once each, the shapes that have box within their reach plus extra.
func (x *index) near(box layout.Rect, extra int64) iter.Seq[*shape] {
	return func(yield func(*shape) bool) {
		span := x.span(box, extra)
		for j := span.Min.Y; j <= span.Max.Y; j++ {
			for i := span.Min.X; i <= span.Max.X; i++ {
				list := x.bin(i, j)
				for k := range list {
					s := &list[k]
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

// newShape returns a shape of metal with its reach.
func (l *layer) newShape(s shape) shape {
	if s.size == 0 {
		s.size = rects.Width(s.box)
	}
	s.reach = max(l.reach, s.spacing, l.gapFor(s.size, layout.MaxCoordinate))
	return s
}

// fixedShapes returns a source of the shapes on l that no net may move.
func (r *Router) fixedShapes(l *layer) func(layout.Rect) []shape {
	farthest := max(l.reach, l.gapFor(layout.MaxCoordinate/2, layout.MaxCoordinate), r.farthestSpacing)
	var found []chip.Shape
	var shapes []shape
	return func(window layout.Rect) []shape {
		found, shapes = r.chip.Shapes(found[:0], l.id, window.Grow(farthest)), shapes[:0]
		for i := range found {
			f := &found[i]
			s := shape{net: layout.NetID(max(f.Owner, 0)), kind: pinMetal, spacing: f.Spacing(), size: f.RuleWidth()}
			switch {
			case f.Is(chip.Blocking):
				s.kind, s.replaces, s.passesPower = obstacle, f.Is(chip.OwnSpacing), f.Is(chip.PassesPower)
				if s.size == 0 && !r.design.Technology.TrueObstructionWidth {
					s.size = l.MinWidth
				}
			case f.Is(chip.Routed):
				s.kind = fixedWiring
			}
			for _, s.box = range cover(f, l.pitch) {
				shapes = append(shapes, l.newShape(s))
			}
		}
		for _, box := range r.offDie {
			if box.Touches(window.Grow(farthest)) {
				shapes = append(shapes, l.newShape(shape{box: box, kind: obstacle, replaces: true}))
			}
		}
		return shapes
	}
}
