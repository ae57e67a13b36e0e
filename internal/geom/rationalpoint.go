package geom

import "github.com/keepout-eda/keepout/layout"

// RationalPoint is an exact position that may lie between grid points.
type RationalPoint struct{ X, Y Rational }

// Exact returns p as a RationalPoint.
func Exact(p layout.Point) RationalPoint { return RationalPoint{Whole(p.X), Whole(p.Y)} }

// IsWhole reports whether p is on the grid.
func (p RationalPoint) IsWhole() bool { return p.X.IsWhole() && p.Y.IsWhole() }

// Floor rounds p down and to the left.
func (p RationalPoint) Floor() layout.Point { return layout.Pt(p.X.Floor(), p.Y.Floor()) }

// Ceil rounds p up and to the right.
func (p RationalPoint) Ceil() layout.Point { return layout.Pt(p.X.Ceil(), p.Y.Ceil()) }

// Bounds returns the smallest rectangle on the grid around p.
func (p RationalPoint) Bounds() layout.Rect { return layout.Rect{Min: p.Floor(), Max: p.Ceil()} }

// Compare orders points by x, then y.
func (p RationalPoint) Compare(q RationalPoint) int {
	if c := p.X.Cmp(q.X); c != 0 {
		return c
	}
	return p.Y.Cmp(q.Y)
}

// Dominates reports whether p is at least as far right and as high as q.
func (p RationalPoint) Dominates(q RationalPoint) bool { return p.X.Cmp(q.X) >= 0 && p.Y.Cmp(q.Y) >= 0 }

// Max returns the upper right corner of the box around p and q.
func (p RationalPoint) Max(q RationalPoint) RationalPoint {
	if q.X.Cmp(p.X) > 0 {
		p.X = q.X
	}
	if q.Y.Cmp(p.Y) > 0 {
		p.Y = q.Y
	}
	return p
}
