package convex

import (
	"math"
	"math/big"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Approach is a place where two pieces are near each other.
type Approach struct {
	// On holds a box on the grid around the nearest point of each piece.
	On       [2]layout.Rect
	Distance float64
	// across points from one piece to the other.
	across vector
}

// Approaches lists where a vertex of one piece is nearer than limit to a side
// of the other. For pieces that do not overlap, the list is empty exactly if
// their Euclidean distance is at least limit.
func Approaches(a, b layout.Polygon, limit int64) []Approach {
	var found []Approach
	pieces := [2]layout.Polygon{a, b}
	for side, piece := range pieces {
		other := pieces[1-side]
		for _, v := range piece {
			for i := range other {
				e := other.Edge(i)
				if !e.Bounds().Grow(limit).Contains(v) || !nearer(v, e, limit) {
					continue
				}
				across := edge{relative(e.A, v), relative(e.B, v)}.nearest(vector{})
				near := Approach{Distance: across.length(), across: across}
				near.On[side], near.On[1-side] = geom.PointBox(v), across.cell(v)
				found = append(found, near)
			}
		}
	}
	return found
}

// nearer reports exactly whether v is nearer than limit to e.
func nearer(v layout.Point, e layout.Segment, limit int64) bool {
	along, fromA, fromB := e.B.Sub(e.A), v.Sub(e.A), v.Sub(e.B)
	square := geom.Mul(limit, limit)
	switch {
	case geom.Dot(along, fromA).Sign() <= 0:
		return geom.Dot(fromA, fromA).Cmp(square) < 0
	case geom.Dot(along, fromB).Sign() >= 0:
		return geom.Dot(fromB, fromB).Cmp(square) < 0
	}
	height := geom.Cross(along, fromA).Big()
	return height.Mul(height, height).Cmp(new(big.Int).Mul(square.Big(), geom.Dot(along, along).Big())) < 0
}

// Run returns the length over which a and b run side by side at the approach.
func (n Approach) Run(a, b layout.Polygon) int64 {
	if n.Distance == 0 {
		return 0
	}
	along := n.across.left().times(1 / n.Distance)
	lowA, highA := shadow(a, a[0], along)
	lowB, highB := shadow(b, a[0], along)
	return int64(math.Round(min(highA, highB) - max(lowA, lowB)))
}

// Width returns the least distance between two parallel lines around p,
// rounded down to ticks.
func Width(p layout.Polygon) int64 {
	least := math.Inf(1)
	for i := range p {
		along := relative(p.Edge(i).B, p[i])
		low, high := shadow(p, p[i], along.left().times(1/along.length()))
		least = min(least, high-low)
	}
	return int64(least + slack)
}

// shadow projects p onto a line through origin.
func shadow(p layout.Polygon, origin layout.Point, unit vector) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, v := range p {
		t := relative(v, origin).dot(unit)
		low, high = min(low, t), max(high, t)
	}
	return low, high
}

// Around returns a piece that holds the points whose x and y are each at most
// n from those of a point of p.
func Around(p layout.Polygon, n int64) layout.Polygon {
	var points []layout.Point
	for _, v := range p {
		points = append(points, geom.PointBox(v).Grow(n).Polygon()...)
	}
	return geom.ConvexHull(points)
}
