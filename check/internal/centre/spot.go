// Package centre is the exact geometry of centre lines: how the wires of a net
// join, which parts of them lie in a polygon, and whether two nets cross.
// Lines may run in any direction, so they may meet between grid points.
//
// All of it is done in rationals. Start at [Net] in net.go; crossing.go and
// region.go stand alone.
package centre

import (
	"cmp"
	"math/big"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Spot is where lines meet. Compare gives the order along every [Run].
type Spot = geom.RationalPoint

// meet returns the point that the lines through s and t share. They must not
// be parallel.
func meet(s, t layout.Segment) Spot {
	for range 2 {
		u := s.B.Sub(s.A)
		if geom.Axial(s) || geom.Diagonal(s) {
			u = layout.Pt(int64(cmp.Compare(u.X, 0)), int64(cmp.Compare(u.Y, 0)))
			if t.A.X == t.B.X {
				return geom.Exact(layout.Pt(t.A.X, s.A.Y+(t.A.X-s.A.X)*u.X*u.Y))
			}
			if t.A.Y == t.B.Y {
				return geom.Exact(layout.Pt(s.A.X+(t.A.Y-s.A.Y)*u.X*u.Y, t.A.Y))
			}
		}
		s, t = t, s
	}
	u, v := s.B.Sub(s.A), t.B.Sub(t.A)
	share := new(big.Rat).SetFrac(geom.Cross(t.A.Sub(s.A), v).Big(), geom.Cross(u, v).Big())
	along := func(start, step int64) geom.Rational {
		r := new(big.Rat).SetInt64(step)
		return geom.FromRat(r.Add(r.Mul(r, share), geom.Whole(start).Rat()))
	}
	return Spot{X: along(s.A.X, u.X), Y: along(s.A.Y, u.Y)}
}

// shared returns what two touching segments have in common: a point or a
// stretch. Each runs from its lesser end to its greater, or is a point.
func shared(s, t layout.Segment) Span {
	if geom.Cross(s.B.Sub(s.A), t.B.Sub(t.A)).Sign() != 0 {
		at := meet(s, t)
		return Span{at, at}
	}
	return spanOf(s).intersect(spanOf(t))
}

// compareAngles orders directions counter-clockwise from east.
func compareAngles(u, v layout.Point) int {
	lower := func(p layout.Point) bool { return p.Y < 0 || p.Y == 0 && p.X < 0 }
	if lower(u) != lower(v) {
		if lower(u) {
			return 1
		}
		return -1
	}
	return -geom.Cross(u, v).Sign()
}
