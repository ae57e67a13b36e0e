// Package convex does geometry on convex pieces, for metal and obstacles that
// have slanted sides. A piece is a counter-clockwise ring; with one or two
// vertices it is a point or a line.
//
// Polygons are cut into pieces by ear clipping. Start at convex.go.
package convex

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Pieces cuts a simple polygon into convex pieces: itself if it is convex, and
// triangles otherwise. It takes time proportional to the number of vertices
// times the number of reflex ones near an ear.
func Pieces(p layout.Polygon) []layout.Polygon {
	ring := geom.Corners(p)
	n := len(ring)
	if n < 3 {
		return []layout.Polygon{geom.ConvexHull(slices.Clone(p))}
	}
	before, after := make([]int, n), make([]int, n)
	var reflex []layout.Rect
	for i, v := range ring {
		before[i], after[i] = (i+n-1)%n, (i+1)%n
		if geom.Turn(ring[before[i]], v, ring[after[i]]) < 0 {
			reflex = append(reflex, geom.PointBox(v))
		}
	}
	if reflex == nil {
		return []layout.Polygon{ring}
	}
	index := geom.NewIndex(reflex)
	gone := map[layout.Point]bool{}
	empty := func(ear layout.Polygon) bool {
		for id := range index.Touching(ear.Bounds()) {
			if v := reflex[id].Min; !slices.Contains(ear, v) && geom.Locate(ear, v) != geom.Outside && !gone[v] {
				return false
			}
		}
		return true
	}
	var pieces []layout.Polygon
	for i, tried := 0, 0; n > 2; i = after[i] {
		ear := layout.Polygon{ring[before[i]], ring[i], ring[after[i]]}
		turn := geom.Turn(ear[0], ear[1], ear[2])
		// Only a ring that crosses itself has no ear. It loses any vertex.
		if tried++; tried <= n && (turn < 0 || turn > 0 && !empty(ear)) {
			continue
		}
		if turn > 0 {
			pieces = append(pieces, ear)
		}
		gone[ring[i]] = true
		after[before[i]], before[after[i]] = after[i], before[i]
		// Skipping a vertex keeps the triangles small.
		i, n, tried = after[i], n-1, 0
	}
	return pieces
}

// Touch reports whether a and b share a point.
func Touch(a, b layout.Polygon) bool {
	return a.Bounds().Touches(b.Bounds()) && !separates(a, b, 0) && !separates(b, a, 0)
}

// Overlap reports whether one piece enters the interior of the other.
// At least one must have an area.
func Overlap(a, b layout.Polygon) bool { return !separates(a, b, 1) && !separates(b, a, 1) }

// separates reports whether some side of a has a turn below limit to all of b.
func separates(a, b layout.Polygon, limit int) bool {
	for i := range a {
		e := a.Edge(i)
		if e.A != e.B && !slices.ContainsFunc(b, func(v layout.Point) bool { return geom.Turn(e.A, e.B, v) >= limit }) {
			return true
		}
	}
	return false
}
