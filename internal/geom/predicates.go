// Package geom holds exact predicates on integer geometry, and spatial indexes.
// Nothing in it uses an epsilon. Coordinates may reach 2^60 in magnitude.
//
// Products take 128 bits. Start at predicates.go, then [Index] and [Space].
package geom

import (
	"cmp"
	"math/big"
	"math/bits"

	"github.com/keepout-eda/keepout/layout"
)

// Abs returns the magnitude of n.
func Abs(n int64) int64 { return max(n, -n) }

// Wide is a signed 128-bit integer.
type Wide struct {
	hi int64
	lo uint64
}

// Mul returns a*b.
func Mul(a, b int64) Wide {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	return Wide{int64(hi) - (a>>63)&b - (b>>63)&a, lo}
}

// Add returns w + v.
func (w Wide) Add(v Wide) Wide {
	lo, carry := bits.Add64(w.lo, v.lo, 0)
	return Wide{w.hi + v.hi + int64(carry), lo}
}

// Sub returns w - v.
func (w Wide) Sub(v Wide) Wide {
	lo, borrow := bits.Sub64(w.lo, v.lo, 0)
	return Wide{w.hi - v.hi - int64(borrow), lo}
}

// Cmp returns -1, 0 or 1 as w is less than, equal to or greater than v.
func (w Wide) Cmp(v Wide) int {
	if w.hi != v.hi {
		return cmp.Compare(w.hi, v.hi)
	}
	return cmp.Compare(w.lo, v.lo)
}

// Sign returns -1, 0 or 1.
func (w Wide) Sign() int { return w.Cmp(Wide{}) }

// Big returns w as a new big integer.
func (w Wide) Big() *big.Int {
	n := big.NewInt(w.hi)
	return n.Add(n.Lsh(n, 64), new(big.Int).SetUint64(w.lo))
}

// Cross returns the cross product of two vectors.
func Cross(u, v layout.Point) Wide { return Mul(u.X, v.Y).Sub(Mul(u.Y, v.X)) }

// Dot returns the dot product of two vectors.
func Dot(u, v layout.Point) Wide { return Mul(u.X, v.X).Add(Mul(u.Y, v.Y)) }

// Turn returns 1 if c is left of the line from a to b, -1 if right and 0 if on it.
// Turn(a, b, c) == Turn(b, c, a) == -Turn(b, a, c).
func Turn(a, b, c layout.Point) int { return Cross(b.Sub(a), c.Sub(a)).Sign() }

// ComparePoints orders points by x, then y.
func ComparePoints(p, q layout.Point) int {
	if p.X != q.X {
		return cmp.Compare(p.X, q.X)
	}
	return cmp.Compare(p.Y, q.Y)
}

// OnSegment reports whether p lies on s, its ends included.
func OnSegment(s layout.Segment, p layout.Point) bool {
	return s.Bounds().Contains(p) && Turn(s.A, s.B, p) == 0
}

// SegmentsTouch reports whether s and t share a point. It is symmetric, and
// either segment may be a point.
func SegmentsTouch(s, t layout.Segment) bool {
	return s.Bounds().Touches(t.Bounds()) &&
		Turn(s.A, s.B, t.A)*Turn(s.A, s.B, t.B) <= 0 &&
		Turn(t.A, t.B, s.A)*Turn(t.A, t.B, s.B) <= 0
}

// Axial reports whether s is horizontal, vertical or a point.
func Axial(s layout.Segment) bool { return s.A.X == s.B.X || s.A.Y == s.B.Y }

// Diagonal reports whether s has a length and runs at 45 degrees.
func Diagonal(s layout.Segment) bool {
	return s.A != s.B && Abs(s.A.X-s.B.X) == Abs(s.A.Y-s.B.Y)
}
