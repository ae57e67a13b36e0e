package rects

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/layout"
)

func randomBoxes(r *rand.Rand, n int, side, size int64) []layout.Rect {
	boxes := make([]layout.Rect, n)
	for i := range boxes {
		x, y := r.Int64N(side), r.Int64N(side)
		boxes[i] = layout.Box(x, y, x+1+r.Int64N(size), y+1+r.Int64N(size))
	}
	return boxes
}

func TestFinderAgreesWithAllPairs(t *testing.T) {
	var f Finder
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 0))
		side := []int64{40, 3000, 1 << 40}[seed%3]
		boxes, gap := randomBoxes(r, []int{5, 40, 400, 1300}[seed%4], side, side/40), r.Int64N(side/20)
		focus := Everywhere
		switch seed % 5 {
		case 0:
			// One far box puts all the others in one strip.
			boxes[0] = layout.Box(1<<59, 1<<59, 1<<59, 1<<59)
		case 1:
			focus = layout.Box(side/3, side/3, side/2, side/2)
		case 2:
			for i := range len(boxes) / 4 {
				boxes[i].Max.Y += side
			}
		}
		f.Fill(boxes, gap, focus)
		var got, want []int
		f.Pairs(t.Context(), func(i, j int32) { got = append(got, int(min(i, j))*len(boxes)+int(max(i, j))) })
		for i, a := range boxes {
			for j := i + 1; j < len(boxes); j++ {
				if a.Grow(gap).Touches(boxes[j]) {
					want = append(want, i*len(boxes)+j)
				}
			}
		}
		slices.Sort(got)
		require.Equal(t, want, got, "seed %d", seed)

		for _, window := range randomBoxes(r, 20, side, side/4) {
			var want []int32
			for i, b := range boxes {
				if b.Touches(window) {
					want = append(want, int32(i))
				}
			}
			require.ElementsMatch(t, want, f.Touching(nil, window), "seed %d", seed)
		}
	}
}

// covered counts the unit squares of r that lie in one of the boxes.
func covered(r layout.Rect, boxes []layout.Rect) (n int64) {
	for x := r.Min.X; x < r.Max.X; x++ {
		for y := r.Min.Y; y < r.Max.Y; y++ {
			if slices.ContainsFunc(boxes, func(b layout.Rect) bool { return b.Contains(layout.Pt(x, y)) && b.Contains(layout.Pt(x+1, y+1)) }) {
				n++
			}
		}
	}
	return n
}

func TestRegionsAgreeWithUnitSquares(t *testing.T) {
	var m Merger
	frame := layout.Box(0, 0, 10, 10)
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 1))
		boxes := randomBoxes(r, 2+r.IntN(7), 6, 5)
		area, rest := covered(frame, boxes), Subtract(frame, boxes)
		require.Equal(t, area, Area(boxes).Big().Int64(), "seed %d", seed)
		require.Equal(t, 100-area, covered(frame, rest), "seed %d", seed)
		require.Equal(t, int64(100), covered(frame, slices.Concat(rest, boxes)), "seed %d", seed)

		var full []layout.Rect
		for i := range int64(11 * 11 * 11 * 11) {
			c := layout.Rect{Min: layout.Pt(i%11, i/11%11), Max: layout.Pt(i/121%11, i/1331)}
			if c.Dx() > 0 && c.Dy() > 0 && covered(c, boxes) == c.Dx()*c.Dy() {
				full = append(full, c)
			}
		}
		want := slices.DeleteFunc(slices.Clone(full), func(c layout.Rect) bool {
			return slices.ContainsFunc(full, func(d layout.Rect) bool { return d != c && d.Union(c) == d })
		})
		require.ElementsMatch(t, want, m.Maximal(boxes), "seed %d", seed)
	}
}

func TestOutlineRunsAroundEveryCell(t *testing.T) {
	const side = 9
	var m Merger
	holes := 0
	for seed := range uint64(1500) {
		r := rand.New(rand.NewPCG(seed, 0))
		var boxes []layout.Rect
		filled := map[layout.Point]bool{}
		for range 1 + r.IntN(25) {
			x, y, w, h := r.Int64N(side-2), r.Int64N(side-2), 1+r.Int64N(2), 1+r.Int64N(2)
			boxes = append(boxes, layout.Box(x, y, x+w, y+h))
			for i := range w * h {
				filled[layout.Pt(x+i%w, y+i/w)] = true
			}
		}
		want := map[layout.Segment]bool{}
		for p := range filled {
			cell := layout.Rect{Min: p, Max: p.Add(layout.Pt(1, 1))}.Polygon()
			for i, out := range []layout.Point{{Y: -1}, {X: 1}, {Y: 1}, {X: -1}} {
				if !filled[p.Add(out)] {
					want[cell.Edge(i)] = true
				}
			}
		}
		got, clockwise := map[layout.Segment]bool{}, 0
		for _, ring := range m.Outline(boxes) {
			var area int64
			for i := range ring {
				e := ring.Edge(i)
				require.NotEqual(t, e.A.X == e.B.X, e.B.X == ring[(i+2)%len(ring)].X, "seed %d: no corner at %v", seed, e.B)
				area += e.A.X*e.B.Y - e.B.X*e.A.Y
				step := layout.Pt(int64(cmp.Compare(e.B.X, e.A.X)), int64(cmp.Compare(e.B.Y, e.A.Y)))
				for p := e.A; p != e.B; p = p.Add(step) {
					got[layout.Segment{A: p, B: p.Add(step)}] = true
				}
			}
			if area < 0 {
				clockwise++
			}
		}
		require.Equal(t, want, got, "seed %d", seed)
		var flood func(p layout.Point) bool
		flood = func(p layout.Point) bool {
			if filled[p] || !layout.Box(-1, -1, side, side).Contains(p) {
				return false
			}
			filled[p] = true
			for _, step := range []layout.Point{{Y: -1}, {X: 1}, {Y: 1}, {X: -1}} {
				flood(p.Add(step))
			}
			return true
		}
		flood(layout.Pt(-1, -1))
		for i := range int64(side * side) {
			if flood(layout.Pt(i%side, i/side)) {
				clockwise, holes = clockwise-1, holes+1
			}
		}
		require.Zero(t, clockwise, "seed %d", seed)
	}
	require.Greater(t, holes, 100)
}
