package skeleton

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// polylineBuilder plans the skeleton of a region of any shape.
type polylineBuilder struct {
	ring layout.Polygon
	// edges lists the edges of the ring, then those of the holes, then from
	// firstSlit on the slits.
	edges     []layout.Segment
	firstSlit int
	index     *geom.Index
	// stop marks the vertices of the ring that the skeleton must touch, and
	// keep the edges that it must hold.
	stop, keep []bool
}

// anyShapeSkeleton returns a valid skeleton of any region, with no claim about its size.
//
// It holds every hole's edges and every slit, so only a path from the outline
// to the outline is left to catch. Such a path cuts the region in two. Either
// both parts hold a local extreme of the outline, or one is a corner clipped
// off a monotone stretch. A clip matters only if the other one-corner path can
// be blocked, which takes another part of the outline facing that stretch. So
// a polyline that visits the extremes, and the corners of the stretches that
// are faced, is a skeleton.
func anyShapeSkeleton(r Region, connected bool) []segment {
	t := newPolylineBuilder(r)
	inner := t.edges[len(t.ring):]
	var found []layout.Segment
	if _, selfTouching := geom.SweepSelfTouch(t.ring); selfTouching {
		found = t.edges
	} else {
		t.markFaced()
		if connected {
			found = t.holeLinks(r)
		}
		t.markExtremes()
		found = slices.Concat(t.polyline(), inner, found)
	}
	segments := make([]segment, len(found))
	for i, s := range found {
		segments[i] = between(s.A, s.B)
	}
	return segments
}

func newPolylineBuilder(r Region) *polylineBuilder {
	t := &polylineBuilder{ring: r.Outline, stop: make([]bool, len(r.Outline)), keep: make([]bool, len(r.Outline))}
	for _, ring := range append([]layout.Polygon{r.Outline}, r.Holes...) {
		for i := range ring {
			t.edges = append(t.edges, ring.Edge(i))
		}
	}
	t.firstSlit, t.edges = len(t.edges), append(t.edges, r.Slits...)
	boxes := make([]layout.Rect, len(t.edges))
	for i, e := range t.edges {
		boxes[i] = e.Bounds()
	}
	t.index = geom.NewIndex(boxes)
	return t
}

func (t *polylineBuilder) wrap(i int) int { return (i + len(t.ring)) % len(t.ring) }

// heading returns the direction of an edge of the ring, as seen in a mirror.
func (t *polylineBuilder) heading(edge int, m mirror) layout.Point {
	e := t.edges[t.wrap(edge)]
	return layout.Pt((e.B.X-e.A.X)*m.x, (e.B.Y-e.A.Y)*m.y)
}

func (t *polylineBuilder) keepEdge(i int) {
	t.keep[i], t.stop[i], t.stop[t.wrap(i+1)] = true, true, true
}

// markFaced marks the corners and slanted edges of each monotone stretch that
// another part of the outline faces.
func (t *polylineBuilder) markFaced() {
	for _, m := range [...]mirror{{1, 1}, {1, -1}, {-1, 1}, halfTurn} {
		follows := func(edge int) bool { h := t.heading(edge, m); return h.X >= 0 && h.Y >= 0 }
		for first := range t.ring {
			if !follows(first) || follows(first-1) {
				continue
			}
			end := first + 1
			for follows(end) {
				end++
			}
			if t.faced(first, end, m) {
				t.markStretch(first, end)
			}
		}
	}
}

// faced reports whether any other edge of the ring comes into the open quadrant
// that holds the edges from first up to end, and opens to their outside.
func (t *polylineBuilder) faced(first, end int, m mirror) bool {
	const far = 1 << 60
	a, b := t.ring[first], t.ring[t.wrap(end)]
	// The outside is on the right of the stretch.
	corner := layout.Pt(b.X, a.Y)
	if m.x == m.y {
		corner = layout.Pt(a.X, b.Y)
	}
	for id := range t.index.Touching(layout.Box(corner.X+m.y, corner.Y-m.x, m.y*far, -m.x*far)) {
		if i := int(id); i < len(t.ring) && t.wrap(i-first) >= end-first {
			return true
		}
	}
	return false
}

func (t *polylineBuilder) markStretch(first, end int) {
	for i := first; i < end; i++ {
		if !geom.Axial(t.edges[t.wrap(i)]) {
			t.keepEdge(t.wrap(i))
		} else if i > first && turnAt(t.ring, i) > 0 {
			t.stop[t.wrap(i)] = true
		}
	}
}

// markExtremes marks a vertex of each convex local extreme in x or y.
func (t *polylineBuilder) markExtremes() {
	isTab := func(i int) bool {
		before, here, after := t.heading(i-1, mirror{1, 1}), t.edges[t.wrap(i)], t.heading(i+1, mirror{1, 1})
		return turnAt(t.ring, i) > 0 && (here.A.X == here.B.X && opposed(before.X, after.X) ||
			here.A.Y == here.B.Y && opposed(before.Y, after.Y))
	}
	for i := range t.ring {
		before, after := t.heading(i-1, mirror{1, 1}), t.heading(i, mirror{1, 1})
		if turnAt(t.ring, i) > 0 && (opposed(before.X, after.X) || opposed(before.Y, after.Y)) {
			t.stop[i] = true
		}
	}
	for i := range t.ring {
		// The later end may serve the next edge too.
		if isTab(i) && !t.stop[i] {
			t.stop[t.wrap(i+1)] = true
		}
	}
}

func opposed(a, b int64) bool { return cmp.Compare(a, 0)*cmp.Compare(b, 0) < 0 }

// polyline joins each stop to the next, but for the leg that costs most.
func (t *polylineBuilder) polyline() []layout.Segment {
	var found []layout.Segment
	var dropFrom, dropTo int
	for from, stop := range t.stop {
		if !stop {
			continue
		}
		to := from + 1
		for !t.stop[t.wrap(to)] {
			to++
		}
		start := len(found)
		found = t.appendLeg(found, from, to)
		if !t.keep[from] && len(found)-start > dropTo-dropFrom {
			dropFrom, dropTo = start, len(found)
		}
	}
	return slices.Delete(found, dropFrom, dropTo)
}

// appendLeg follows the ring between two vertices, and cuts across the inside
// where it can.
func (t *polylineBuilder) appendLeg(found []layout.Segment, from, to int) []layout.Segment {
	for from < to {
		stride := to - from
		for stride > 1 && !t.sees(t.wrap(from), t.wrap(from+stride)) {
			stride -= max(stride/4, 1)
		}
		found = append(found, layout.Segment{A: t.ring[t.wrap(from)], B: t.ring[t.wrap(from+stride)]})
		from += stride
	}
	return found
}

// nextEdges is how many edges after a vertex sees tries before it asks the index.
const nextEdges = 8

// sees reports whether the segment between two vertices of the ring runs
// through the interior, and touches no edge but theirs.
func (t *polylineBuilder) sees(i, j int) bool {
	s := layout.Segment{A: t.ring[i], B: t.ring[j]}
	leftOfOut := geom.Turn(s.A, t.edges[i].B, s.B) > 0
	leftOfIn := geom.Turn(t.edges[t.wrap(i-1)].A, s.A, s.B) > 0
	if leftOfOut == leftOfIn && !leftOfOut || leftOfOut != leftOfIn && turnAt(t.ring, i) > 0 {
		return false
	}
	blocks := func(e int) bool {
		return e != i && e != j && e != t.wrap(i-1) && e != t.wrap(j-1) && geom.SegmentsTouch(s, t.edges[e])
	}
	// Along a hollow staircase one of the next edges is in the way. The index
	// would come to it only after most of the others.
	for e := i + 1; e <= i+nextEdges; e++ {
		if blocks(t.wrap(e)) {
			return false
		}
	}
	for id := range t.index.Touching(s.Bounds()) {
		if blocks(int(id)) {
			return false
		}
	}
	return true
}

// holeLinks ties each hole and slit to whatever lies next on its left.
func (t *polylineBuilder) holeLinks(r Region) (found []layout.Segment) {
	first := len(t.ring)
	tie := func(from layout.Point, edges int) {
		if to := t.nextOnLeft(from, first, first+edges); to != from {
			found = append(found, layout.Segment{A: to, B: from})
		}
		first += edges
	}
	for _, hole := range r.Holes {
		tie(slices.MinFunc(hole, geom.ComparePoints), len(hole))
	}
	for _, slit := range r.Slits {
		tie(slit.Bounds().Min, 1)
	}
	return found
}

// nextOnLeft returns the nearest point at or left of from on an edge other
// than those from first up to end. If that is an edge of the ring, it is kept.
func (t *polylineBuilder) nextOnLeft(from layout.Point, first, end int) layout.Point {
	way, hit := layout.Box(-1<<60, from.Y, from.X, from.Y), 0
	t.index.Search(&way, func(id int32) bool {
		e := int(id)
		x := min(t.edges[e].Bounds().Max.X, from.X)
		// Two slits that start together must not rely on each other.
		if (e < first || e >= end) && (e < t.firstSlit || x < from.X) {
			way.Min.X, hit = x, e
		}
		return true
	})
	if hit < len(t.ring) {
		t.keepEdge(hit)
	}
	return way.Min
}
