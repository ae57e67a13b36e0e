package extremal

import (
	"iter"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/layout"
)

// extent is a closed range of coordinates.
type extent struct{ lo, hi int64 }

// nowhere is the empty extent.
var nowhere = extent{math.MaxInt64, math.MinInt64}

func (e extent) with(v int64) extent { return extent{min(e.lo, v), max(e.hi, v)} }

func (e extent) meet(f extent) extent { return extent{max(e.lo, f.lo), min(e.hi, f.hi)} }

func (e extent) clamp(v int64) int64 { return min(max(v, e.lo), e.hi) }

// surrounds reports whether v is strictly inside e.
func (e extent) surrounds(v int64) bool { return e.lo < v && v < e.hi }

// column is the pins that share an X, with the heights of the hull just to
// their left and just to their right.
type column struct {
	pins        []layout.Point
	left, right extent
	// inner holds the heights that have a pin above and below them on both sides.
	inner extent
}

// tailHeights returns for each i up to len(pins) the heights of pins[i:].
func tailHeights(pins []layout.Point) []extent {
	tails := make([]extent, len(pins)+1)
	tails[len(pins)] = nowhere
	for i, p := range slices.Backward(pins) {
		tails[i] = tails[i+1].with(p.Y)
	}
	return tails
}

// columns yields the columns of sorted pins from left to right.
func columns(pins []layout.Point) iter.Seq[column] {
	return func(yield func(column) bool) {
		tails, before := tailHeights(pins), nowhere
		for i, j := 0, 0; i < len(pins); i = j {
			for j < len(pins) && pins[j].X == pins[i].X {
				j++
			}
			upTo := before.with(pins[i].Y).with(pins[j-1].Y)
			if !yield(column{pins[i:j], before.meet(tails[i]), upTo.meet(tails[j]), before.meet(tails[j])}) {
				return
			}
			before = upTo
		}
	}
}

// innerPins returns those of the sorted pins that are off the hull's boundary.
func innerPins(pins []layout.Point) []layout.Point {
	var inner []layout.Point
	for c := range columns(pins) {
		for _, p := range c.pins {
			if c.inner.surrounds(p.Y) {
				inner = append(inner, p)
			}
		}
	}
	return inner
}

// ring is the boundary of a solid hull: its pins and corners in
// counter-clockwise order. The first point is a pin, and is repeated at the end.
type ring struct {
	points []layout.Point
	isPin  []bool
}

// newRing returns the boundary of one of the [solidPieces].
func newRing(pins []layout.Point) *ring {
	floor := &ring{make([]layout.Point, 0, len(pins)+16), make([]bool, 0, len(pins)+16)}
	upperChain := &ring{make([]layout.Point, 0, len(pins)), make([]bool, 0, len(pins))}
	for c := range columns(pins) {
		switch c.pins[0].X {
		case pins[0].X:
			floor.add(c.pins[0], true)
			upperChain.step(c.pins, c.right.lo, c.right.hi)
		case pins[len(pins)-1].X:
			floor.step(c.pins, c.left.lo, c.left.hi)
		default:
			low := 0
			for low < len(c.pins) && c.pins[low].Y <= max(c.left.lo, c.right.lo) {
				low++
			}
			floor.step(c.pins[:low], c.left.lo, c.right.lo)
			upperChain.step(c.pins[low:], c.left.hi, c.right.hi)
		}
	}
	for i, p := range slices.Backward(upperChain.points) {
		floor.add(p, upperChain.isPin[i])
	}
	return floor
}

func (r *ring) add(p layout.Point, isPin bool) {
	r.points, r.isPin = append(r.points, p), append(r.isPin, isPin)
}

// step continues the boundary from one height to another, through the given
// pins of one column. Without a pin the height never changes.
func (r *ring) step(pins []layout.Point, from, to int64) {
	if len(pins) == 0 {
		return
	}
	x, start := pins[0].X, len(r.points)
	if lo := min(from, to); lo < pins[0].Y {
		r.add(layout.Pt(x, lo), false)
	}
	for _, p := range pins {
		r.add(p, true)
	}
	if hi := max(from, to); hi > pins[len(pins)-1].Y {
		r.add(layout.Pt(x, hi), false)
	}
	if from > to {
		slices.Reverse(r.points[start:])
		slices.Reverse(r.isPin[start:])
	}
}

// longestEdge returns a length that no edge of a shortest tree exceeds, where an
// edge runs between pins or branch points. It is the second largest distance
// between neighbouring pins: without the edge the tree falls in two, and at
// least two pairs of neighbours could join the halves.
func (r *ring) longestEdge() int64 {
	var largest, second int64
	last := r.points[0]
	for i, p := range r.points {
		if r.isPin[i] {
			gap := last.Manhattan(p)
			largest, second, last = max(largest, gap), max(second, min(largest, gap)), p
		}
	}
	return second
}

// blueLines returns the sorted coordinates of the lines that a backbone may be
// on: the lines through the corners, and between two such lines those through
// the first and the last pin on either side of the hull.
func (r *ring) blueLines() (xs, ys []int64) {
	var corners [2][]int64
	for i := 1; i < len(r.points); i++ {
		across := plane.AxisOf(r.points[i-1], r.points[i]).Across()
		at := across.Of(r.points[i])
		if list := corners[across]; len(list) == 0 || list[len(list)-1] != at {
			corners[across] = append(list, at)
		}
	}
	var blue [2][]int64
	for a := range corners {
		slices.Sort(corners[a])
		blue[a] = slices.Clone(corners[a])
	}
	for i := 1; i+1 < len(r.points); i++ {
		a := plane.AxisOf(r.points[i-1], r.points[i])
		before, after := a.Of(r.points[i-1]), a.Of(r.points[i+1])
		if next, _ := slices.BinarySearch(corners[a], min(before, after)); corners[a][next] <= max(before, after) {
			blue[a] = append(blue[a], a.Of(r.points[i]))
		}
	}
	slices.Sort(blue[plane.Horizontal])
	slices.Sort(blue[plane.Vertical])
	return slices.Compact(blue[plane.Horizontal]), slices.Compact(blue[plane.Vertical])
}
