package detail

import (
	"math"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/layout"
)

// The router sees only boxes. It keeps away from a staircase around a slanted
// shape, and lands on one inside it.

// mostStairs bounds the steps of a staircase.
const mostStairs = 64

// cover returns boxes that together hold s.
func cover(s *chip.Shape, step int64) []layout.Rect {
	if !s.Slanted() {
		return []layout.Rect{s.Box}
	}
	outer, _ := stairs(s.Ring(), step)
	return outer
}

// stairs cuts a convex ring into bands about step high, and returns the box
// around each band and the one inside it.
func stairs(ring layout.Polygon, step int64) (outer, inner []layout.Rect) {
	box := ring.Bounds()
	n := min(box.Dy()/max(step, 1)+1, mostStairs)
	for k := range n {
		y0, y1 := box.Min.Y+box.Dy()*k/n, box.Min.Y+box.Dy()*(k+1)/n
		lo0, hi0 := chord(ring, y0)
		lo1, hi1 := chord(ring, y1)
		around := layout.Box(min(lo0, lo1), y0, max(hi0, hi1), y1)
		for _, p := range ring {
			if y0 <= p.Y && p.Y <= y1 {
				around = around.Union(layout.Rect{Min: p, Max: p})
			}
		}
		outer = append(outer, around)
		if lo, hi := max(lo0, lo1)+1, min(hi0, hi1)-1; lo < hi && y0 < y1 {
			inner = append(inner, layout.Box(lo, y0, hi, y1))
		}
	}
	return outer, inner
}

// chord returns the extent of a convex ring at a height, rounded outwards.
func chord(ring layout.Polygon, y int64) (lo, hi int64) {
	lo, hi = math.MaxInt64, math.MinInt64
	for i := range ring {
		e := ring.Edge(i)
		switch {
		case e.A.Y == y:
			lo, hi = min(lo, e.A.X), max(hi, e.A.X)
		case min(e.A.Y, e.B.Y) < y && y < max(e.A.Y, e.B.Y):
			x := float64(e.B.X-e.A.X) * float64(y-e.A.Y) / float64(e.B.Y-e.A.Y)
			lo, hi = min(lo, e.A.X+int64(math.Floor(x))), max(hi, e.A.X+int64(math.Ceil(x)))
		}
	}
	return lo, hi
}
