package extremal

import (
	"math/rand/v2"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// scattered returns n random points of a small box. They may repeat.
func scattered(rng *rand.Rand, n int) []layout.Point {
	w, h := 1+rng.Int64N(3<<rng.IntN(5)), 1+rng.Int64N(3<<rng.IntN(5))
	shear := rng.Int64N(3) - 1 // a slanted box makes cut points
	pins := make([]layout.Point, n)
	for i := range pins {
		x := rng.Int64N(w)
		pins[i] = layout.Pt(x-5, rng.Int64N(h)+shear*x)
	}
	return pins
}

// outline returns the points with integer coordinates around a random
// orthoconvex polygon, in order. It has up to slabs different columns.
func outline(rng *rand.Rand, slabs int, width, height int64) []layout.Point {
	for {
		n := 1 + rng.IntN(slabs)
		upperChain, floor := peak(rng, n, height), peak(rng, n, height)
		lift := rng.Int64N(height + 1)
		ok := true
		for i := range floor {
			floor[i] = lift - floor[i]
			ok = ok && floor[i] < upperChain[i] && (i == 0 || max(floor[i-1], floor[i]) < min(upperChain[i-1], upperChain[i]))
		}
		if !ok {
			continue
		}
		var lower, upper []layout.Point
		for i, x := 0, int64(0); i < n; i++ {
			next := x + 1 + rng.Int64N(1+width>>rng.IntN(4))
			lower = append(lower, layout.Pt(x, floor[i]), layout.Pt(next, floor[i]))
			upper = append(upper, layout.Pt(x, upperChain[i]), layout.Pt(next, upperChain[i]))
			x = next
		}
		slices.Reverse(upper)
		return unitSteps(append(lower, upper...))
	}
}

// peak returns n heights that rise and then fall.
func peak(rng *rand.Rand, n int, height int64) []int64 {
	heights := make([]int64, n)
	for i := range heights {
		heights[i] = 1 + rng.Int64N(height)
	}
	top := rng.IntN(n + 1)
	slices.Sort(heights[:top])
	slices.Sort(heights[top:])
	slices.Reverse(heights[top:])
	return heights
}

func unitSteps(corners layout.Polygon) []layout.Point {
	var points []layout.Point
	for i := range corners {
		for edge := corners.Edge(i); edge.A != edge.B; {
			points = append(points, edge.A)
			way := edge.B.Sub(edge.A)
			edge.A = edge.A.Add(layout.Pt(min(max(way.X, -1), 1), min(max(way.Y, -1), 1)))
		}
	}
	return points
}

// around returns up to n pins in order around a random polygon, which may be
// thin. They are spread at random, evenly, nearly evenly or in clusters.
func around(rng *rand.Rand, n, slabs int) []layout.Point {
	path := outline(rng, slabs, 2<<rng.IntN(9), 2<<rng.IntN(8))
	spread, jitter := rng.IntN(4), 1+len(path)/n/2
	places := make([]int, n)
	for i := range places {
		switch {
		case spread == 0:
			places[i] = i * len(path) / n
		case spread == 1:
			places[i] = (i*len(path)/n + rng.IntN(jitter)) % len(path)
		case spread == 2 && i > 0 && rng.IntN(3) > 0:
			places[i] = (places[i-1] + 1 + rng.IntN(jitter)) % len(path)
		default:
			places[i] = rng.IntN(len(path))
		}
	}
	slices.Sort(places)
	return reorient(rng, pick(path, slices.Compact(places)))
}

func pick(path []layout.Point, places []int) []layout.Point {
	pins := make([]layout.Point, len(places))
	for i, place := range places {
		pins[i] = path[place]
	}
	return pins
}

// channel returns about n pins in order around a long channel. Those on its long
// sides come in runs that take turns, and its ends are narrowed or stepped.
// Backbones with many teeth and ladders with many rungs are shortest here.
func channel(rng *rand.Rand, n int) []layout.Point {
	width := 4 + rng.Int64N(30)
	pitch := 1 + width*(1+rng.Int64N(8))/3
	var sides [2][]layout.Point
	x, side := int64(0), 0
	for range n - 4 {
		if rng.IntN(5) == 0 {
			x += 1 + rng.Int64N(3)
		} else {
			x += 1 + pitch/2 + rng.Int64N(pitch)
			side = (side + min(1, rng.IntN(12))) % 2
		}
		sides[side] = append(sides[side], layout.Pt(x, int64(side)*width))
	}
	end := func(x, outwards int64) []layout.Point {
		ys := []int64{rng.Int64N(width + 1), rng.Int64N(width + 1)}
		slices.Sort(ys)
		var pins []layout.Point
		for _, y := range ys[:1+rng.IntN(2)] {
			pins = append(pins, layout.Pt(x+outwards*(1+rng.Int64N(2*pitch)), y))
		}
		return slices.CompactFunc(pins, func(p, q layout.Point) bool { return p.Y == q.Y })
	}
	left := end(0, -1)
	slices.Reverse(left)
	slices.Reverse(sides[1])
	return reorient(rng, slices.Concat(sides[0], end(x, 1), sides[1], left))
}

// arms returns pins in order around a cross with narrow arms of random lengths.
// They take turns on the sides of each arm, and a few are on its tip. Backbones
// that cross or turn a corner are shortest here.
func arms(rng *rand.Rand, perArm int) []layout.Point {
	var pins []layout.Point
	size := 6 + rng.Int64N(20)
	for range 4 {
		halves := [2]int64{-1 - rng.Int64N(size), 1 + rng.Int64N(size)}
		pitch := 1 + (halves[1]-halves[0])*(1+rng.Int64N(4))/2
		var sides [2][]layout.Point
		x, side := size, rng.IntN(2)
		for range rng.IntN(perArm + 1) {
			x += 1 + rng.Int64N(2)
			if rng.IntN(5) > 0 {
				x, side = x+pitch/2+rng.Int64N(pitch), 1-side
			}
			sides[side] = append(sides[side], layout.Pt(x, halves[side]))
		}
		slices.Reverse(sides[1])
		tip := make([]layout.Point, 1+rng.IntN(4))
		x += 1 + rng.Int64N(2*pitch)
		for i := range tip {
			tip[i] = layout.Pt(x, halves[0]+rng.Int64N(halves[1]-halves[0]+1))
		}
		slices.SortFunc(tip, geom.ComparePoints)
		if rng.IntN(2) == 0 {
			tip[rng.IntN(len(tip))].X += rng.Int64N(pitch)
		}
		pins = slices.Concat(pins, sides[0], tip, sides[1])
		for i, p := range pins {
			pins[i] = layout.Pt(p.Y, -p.X)
		}
	}
	return reorient(rng, pins)
}

// runs returns pins in order around a small polygon with many sides. They come
// in close runs, which leave it to a few long wires to join them.
func runs(rng *rand.Rand) []layout.Point {
	path := outline(rng, 7, 4+rng.Int64N(12), 4+rng.Int64N(16))
	pitch, gap := 2+rng.IntN(4), 4+rng.IntN(20)
	var places []int
	for i := 0; i < len(path) || len(places) < 2; i += 1 + rng.IntN(pitch) {
		places = append(places, i%len(path))
		if rng.IntN(5) == 0 {
			i += gap/2 + rng.IntN(gap)
		}
	}
	return reorient(rng, pick(path, places))
}

// zigzag returns pins in order around two rooms that a short passage links. The
// shortest tree often crosses the passage on a line through no corner.
func zigzag(rng *rand.Rand) []layout.Point {
	half := func(x int64) []layout.Point {
		pins := []layout.Point{{X: x + 2 + rng.Int64N(6), Y: 12}}
		for at := pins[0].X - 1 - rng.Int64N(3); at > -9 && rng.IntN(4) > 0; at -= 1 + rng.Int64N(3) {
			pins = append(pins, layout.Pt(at, 12))
		}
		y := rng.Int64N(8)
		room := []layout.Point{{X: -10, Y: 52}, {X: -30, Y: 52}, {X: -52, Y: 52}, {X: -52, Y: 28}, {X: -52, Y: y}, {X: -36, Y: y}}
		return append(append(pins, room...), layout.Pt(-14-rng.Int64N(10), y))
	}
	upper, lower := half(rng.Int64N(6)), half(rng.Int64N(6))
	for i, p := range lower {
		lower[i] = layout.Pt(-p.X, -p.Y)
	}
	return reorient(rng, append(upper, lower...))
}

// reorient maps pins by one of the eight symmetries of the square.
func reorient(rng *rand.Rand, pins []layout.Point) []layout.Point {
	sx, sy, swap := 2*rng.Int64N(2)-1, 2*rng.Int64N(2)-1, rng.IntN(2) == 0
	for i, p := range pins {
		if swap {
			p.X, p.Y = p.Y, p.X
		}
		pins[i] = layout.Pt(sx*p.X, sy*p.Y)
	}
	return pins
}
