package convex

import (
	"math"

	"github.com/keepout-eda/keepout/layout"
)

// slack is a length, in ticks, far above the rounding of a vector and far
// below anything that a file can state.
const slack = 1.0 / (1 << 16)

// vector is a position relative to a nearby point of the grid. Slanted sides
// cross off the grid, so what is measured on merged pieces uses these.
type vector struct{ x, y float64 }

func relative(p, origin layout.Point) vector {
	return vector{float64(p.X - origin.X), float64(p.Y - origin.Y)}
}

// The conversions keep a processor from fusing a product into a sum, which
// would round differently from machine to machine.

func (v vector) plus(w vector) vector   { return vector{v.x + w.x, v.y + w.y} }
func (v vector) minus(w vector) vector  { return vector{v.x - w.x, v.y - w.y} }
func (v vector) times(k float64) vector { return vector{float64(v.x * k), float64(v.y * k)} }
func (v vector) dot(w vector) float64   { return float64(v.x*w.x) + float64(v.y*w.y) }
func (v vector) cross(w vector) float64 { return v.left().dot(w) }
func (v vector) left() vector           { return vector{-v.y, v.x} }
func (v vector) length() float64        { return math.Sqrt(v.dot(v)) }

// cell returns the smallest box on the grid around v.
func (v vector) cell(origin layout.Point) layout.Rect {
	return layout.Rect{
		Min: origin.Add(layout.Pt(int64(math.Floor(v.x+slack)), int64(math.Floor(v.y+slack)))),
		Max: origin.Add(layout.Pt(int64(math.Ceil(v.x-slack)), int64(math.Ceil(v.y-slack)))),
	}
}

// edge is a side with metal on its left.
type edge struct{ a, b vector }

func (e edge) along() vector       { return e.b.minus(e.a) }
func (e edge) at(t float64) vector { return e.a.plus(e.along().times(t)) }

// place returns how far along e, from 0 to 1, the point nearest to v is.
func (e edge) place(v vector) float64 {
	along := e.along()
	if along == (vector{}) {
		return 0
	}
	return min(max(v.minus(e.a).dot(along)/along.dot(along), 0), 1)
}

func (e edge) nearest(v vector) vector { return e.at(e.place(v)) }

// inside returns the part of e in a box, or a point if there is none.
func (e edge) inside(low, high vector) edge {
	from, to, along := 0.0, 1.0, e.along()
	limit := func(start, step, low, high float64) {
		if step != 0 {
			s, t := (low-start)/step, (high-start)/step
			from, to = max(from, min(s, t)), min(to, max(s, t))
		}
	}
	limit(e.a.x, along.x, low.x, high.x)
	limit(e.a.y, along.y, low.y, high.y)
	return edge{e.at(from), e.at(max(from, to))}
}

// height returns how far v is to the left of e's line.
func (e edge) height(v vector) float64 { return e.along().cross(v.minus(e.a)) / e.along().length() }

// distance returns the least distance between e and f.
func (e edge) distance(f edge) float64 {
	if e.height(f.a)*e.height(f.b) < 0 && f.height(e.a)*f.height(e.b) < 0 {
		return 0
	}
	return min(e.nearest(f.a).minus(f.a).length(), e.nearest(f.b).minus(f.b).length(),
		f.nearest(e.a).minus(e.a).length(), f.nearest(e.b).minus(e.b).length())
}
