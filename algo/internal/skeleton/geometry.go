package skeleton

import (
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

type point = geom.RationalPoint

func at(p layout.Point) point { return geom.Exact(p) }

func swapped(p point) point { return point{X: p.Y, Y: p.X} }

// mirror multiplies each axis by 1 or -1, and so is its own inverse.
type mirror struct{ x, y int64 }

var halfTurn = mirror{-1, -1}

func (m mirror) point(p point) point { return point{X: signed(p.X, m.x), Y: signed(p.Y, m.y)} }
func (m mirror) line(l line) line    { return line{m.point(l.a), m.point(l.b)} }

func (m mirror) segment(s segment) segment {
	return segment{m.point(s.a), m.point(s.b), m.line(s.along)}
}

// line is the directed line through two points.
type line struct{ a, b point }

// side returns 1 if p is left of l, -1 if it is right of l and 0 if it is on l.
func (l line) side(p point) int {
	u, v := l.b.Floor().Sub(l.a.Floor()), p.Floor().Sub(l.a.Floor())
	cross := geom.Cross(u, v)
	if l.a.IsWhole() && l.b.IsWhole() && p.IsWhole() {
		return cross.Sign()
	}
	// Flooring moved each component of u and v by less than 1.
	slack := geom.Abs(u.X) + geom.Abs(u.Y) + geom.Abs(v.X) + geom.Abs(v.Y) + 2
	if cross.Cmp(geom.Mul(slack, 1)) > 0 || cross.Cmp(geom.Mul(slack, -1)) < 0 {
		return cross.Sign()
	}
	left := difference(l.b.X, l.a.X).times(difference(p.Y, l.a.Y))
	right := difference(l.b.Y, l.a.Y).times(difference(p.X, l.a.X))
	return product(left.num, right.den).Cmp(product(right.num, left.den))
}

// atX returns the point of l with that x. The line must not be vertical.
func (l line) atX(x int64) point {
	run := difference(l.b.X, l.a.X)
	drop := difference(l.a.X, geom.Whole(x)).times(difference(l.b.Y, l.a.Y)).times(fraction{run.den, run.num})
	y := fractionOf(l.a.Y).minus(drop)
	return point{X: geom.Whole(x), Y: quotient(y.num, y.den)}
}

// atY returns the point of l with that y. The line must not be horizontal.
func (l line) atY(y int64) point { return swapped(l.swapped().atX(y)) }

func (l line) swapped() line { return line{swapped(l.a), swapped(l.b)} }

// segment is a piece of a skeleton, from a to b. Its line is kept because that
// usually runs through two vertices, which are cheaper to test against than
// the ends.
type segment struct {
	a, b  point
	along line
}

func between(p, q layout.Point) segment { return segment{at(p), at(q), line{at(p), at(q)}} }

// box is a closed rectangle with rational corners.
type box struct{ low, high point }

func (s segment) box() (b box) {
	b.low.X, b.high.X = ordered(s.a.X, s.b.X)
	b.low.Y, b.high.Y = ordered(s.a.Y, s.b.Y)
	return b
}

func (b box) touches(c box) bool { return b.high.Dominates(c.low) && c.high.Dominates(b.low) }

func (b box) union(c box) box {
	b.low.X, _ = ordered(b.low.X, c.low.X)
	b.low.Y, _ = ordered(b.low.Y, c.low.Y)
	return box{b.low, b.high.Max(c.high)}
}

// rect returns the smallest rectangle on the grid around b.
func (b box) rect() layout.Rect { return layout.Rect{Min: b.low.Floor(), Max: b.high.Ceil()} }

func (s segment) touches(t segment) bool {
	return s.box().touches(t.box()) &&
		s.along.side(t.a)*s.along.side(t.b) <= 0 && t.along.side(s.a)*t.along.side(s.b) <= 0
}

func (s segment) touchesBox(b box) bool {
	if !s.box().touches(b) {
		return false
	}
	return s.along.side(b.low)*s.along.side(b.high) <= 0 ||
		s.along.side(point{X: b.low.X, Y: b.high.Y})*s.along.side(point{X: b.high.X, Y: b.low.Y}) <= 0
}
