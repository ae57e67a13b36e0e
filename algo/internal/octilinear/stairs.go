package octilinear

import (
	"github.com/keepout-eda/keepout/algo/internal/terrain"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// deepestStairs is how often a side is halved at most.
const deepestStairs = 14

// addStairs adds links that lead from a to b, along a side that has its
// obstacle on the left. It halves the side until a link passes outside it.
func (r *Router) addStairs(among *terrain.Terrain, a, b layout.Point, depth int) {
	stair := layout.Segment{A: a, B: b}
	if geom.Turn(a, b, r.bend(a, b)) > 0 {
		stair = layout.Segment{A: b, B: a}
	}
	if r.clear(among, stair.A, stair.B) {
		r.stairs = append(r.stairs, stair)
		return
	}
	middle := layout.Pt(evenMiddle(a.X, b.X, b.Y > a.Y), evenMiddle(a.Y, b.Y, b.X < a.X))
	free := func(p layout.Point) bool { return among.Free(p, r.steps()) }
	covered := !free(a) && !free(middle) && !free(b) && !r.borders().cut(layout.Segment{A: a, B: b})
	if depth == deepestStairs || middle == a || middle == b || covered {
		return
	}
	r.addStairs(among, a, middle, depth+1)
	r.addStairs(among, middle, b, depth+1)
}

// evenMiddle rounds the middle of two even numbers to an even one.
func evenMiddle(a, b int64, up bool) int64 {
	if up {
		return ((a+b)/2 + 1) &^ 1
	}
	return (a + b) / 2 &^ 1
}

// addStairs adds the stairs in scope, with their ends and corners as sites.
func (w *planeGraph) addStairs(s scope) {
	var stairs []layout.Segment
	for i := range w.stairIndex.Touching(s.box) {
		stair := w.stairs[i]
		stairs = append(stairs, stair)
		w.node(w.bend(stair.A, stair.B))
		w.join(stair.A, stair.B)
	}
	if stairs == nil {
		return
	}
	// A site between a stair and its side may see neither end from a cut line.
	index := geom.IndexPoints(w.points)
	for _, stair := range stairs {
		corner := w.bend(stair.A, stair.B)
		inwards := geom.Turn(stair.A, corner, stair.B)
		for i := range index.Touching(stair.Bounds()) {
			p := w.points[i]
			if geom.Turn(stair.A, corner, p) != -inwards && geom.Turn(corner, stair.B, p) != -inwards && geom.Turn(stair.B, stair.A, p) != -inwards {
				w.join(p, stair.A)
				w.join(p, stair.B)
			}
		}
	}
}
