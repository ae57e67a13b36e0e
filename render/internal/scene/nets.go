package scene

import (
	"math"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render/internal/paint"
)

// members lists the objects of a net, and its connections as the complements of their indices.
func (s *Scene) members(net layout.NetID) []int32 {
	if s.byNet == nil {
		s.connections = chip.Connections(s.Design)
		s.byNet = new(container.Group(s.Design.Nets.Len()+1, func(emit func(int, int32)) {
			var on layout.NetID
			note := func(shape Shape) { on = shape.Net }
			for n, all := int32(s.Design.Instances.Len()), s.objects(); n < all; n++ {
				on = layout.NoNet
				if s.shapes(n, note); on != layout.NoNet {
					emit(int(on), n)
				}
			}
			for i, c := range s.connections {
				emit(int(c.Net), ^int32(i))
			}
		}))
	}
	return s.byNet.Of(int(net))
}

func (s *Scene) member(n int32, emit func(Shape)) {
	if n < 0 {
		s.CellPin(s.connections[^n], emit)
	} else {
		s.shapes(n, emit)
	}
}

// EachOf emits the shapes of a net. Those of its pins have names.
func (s *Scene) EachOf(net layout.NetID, emit func(Shape)) {
	for _, n := range s.members(net) {
		s.member(n, emit)
	}
}

// Pins returns a point on each pin of a net.
func (s *Scene) Pins(net layout.NetID) (pins []Shape) {
	for _, n := range s.members(net) {
		var largest Shape
		size := -1.0
		s.member(n, func(shape Shape) {
			if b := shape.Bounds(); isPin(shape) && b.W()*b.H() > size {
				largest, size = shape, b.W()*b.H()
			}
		})
		if at := largest.Bounds().Center(); size >= 0 {
			pins = append(pins, Shape{Kind: Pin, Layer: largest.Layer, Net: net, Line: paint.Line{A: at, B: at}, Name: largest.Name})
		}
	}
	return pins
}

func isPin(s Shape) bool { return s.Kind == Pin || s.Name != "" }

// Gaps returns the shortest lines that would join the pieces of an open net.
// It judges polygons by their bounds, so it is for drawing only: it returns
// nil unless it finds as many pieces as the checker did. It takes O(n²) time
// for n shapes, and so also returns nil for a huge net.
func (s *Scene) Gaps(net layout.NetID, pieces int) []paint.Line {
	const largest = 2000
	var shapes []Shape
	var owners []int32
	for _, n := range s.members(net) {
		if s.member(n, func(shape Shape) { shapes, owners = append(shapes, shape), append(owners, n) }); len(shapes) > largest {
			return nil
		}
	}
	piece := connect(shapes, owners)
	pinned := map[int32]bool{}
	for i, shape := range shapes {
		if isPin(shape) {
			pinned[piece[i]] = true
		}
	}
	if len(pinned) != pieces {
		return nil
	}
	return span(shapes, piece, pinned)
}

// connect returns for each shape a number that stands for its piece.
func connect(shapes []Shape, owners []int32) []int32 {
	pieces := container.NewSets(len(shapes))
	for i := range shapes {
		for j := range i {
			if owners[i] == owners[j] || touch(&shapes[i], &shapes[j]) {
				pieces.Union(int32(i), int32(j))
			}
		}
	}
	piece := make([]int32, len(shapes))
	for i := range piece {
		piece[i] = pieces.Find(int32(i))
	}
	return piece
}

func touch(a, b *Shape) bool {
	if a.Layer != b.Layer && a.Layer != layout.NoLayer && b.Layer != layout.NoLayer || !a.Bounds().Touches(b.Bounds()) {
		return false
	}
	segment := func(s *Shape) layout.Segment {
		return layout.Segment{A: layout.Pt(int64(s.A.X), int64(s.A.Y)), B: layout.Pt(int64(s.B.X), int64(s.B.Y))}
	}
	return a.Kind.IsArea() || b.Kind.IsArea() || geom.SegmentsTouch(segment(a), segment(b))
}

// span is Prim's algorithm on the wanted pieces. It empties wanted.
func span(shapes []Shape, piece []int32, wanted map[int32]bool) (gaps []paint.Line) {
	nearest := make([]paint.Line, len(shapes))
	distance := make([]float64, len(shapes))
	for i := range distance {
		distance[i] = math.Inf(1)
	}
	for len(wanted) > 0 {
		next := -1
		for i := range shapes {
			if wanted[piece[i]] && (next < 0 || distance[i] < distance[next]) {
				next = i
			}
		}
		if !math.IsInf(distance[next], 1) {
			gaps = append(gaps, nearest[next])
		}
		delete(wanted, piece[next])
		for i := range shapes {
			for j := 0; piece[i] == piece[next] && j < len(shapes); j++ {
				if l := between(&shapes[i], &shapes[j]); l.A.Distance(l.B) < distance[j] {
					nearest[j], distance[j] = l, l.A.Distance(l.B)
				}
			}
		}
	}
	return gaps
}

// between returns a short line from a to b.
func between(a, b *Shape) paint.Line {
	from := a.nearest(b.nearest(a.Bounds().Center()))
	return paint.Line{A: from, B: b.nearest(from)}
}

// nearest returns a point of s near p: for a diagonal, one of its ends.
func (s *Shape) nearest(p paint.Point) paint.Point {
	switch {
	case s.Kind.IsArea() || s.A.X == s.B.X || s.A.Y == s.B.Y:
		return s.Bounds().Nearest(p)
	case p.Distance(s.A) < p.Distance(s.B):
		return s.A
	}
	return s.B
}
