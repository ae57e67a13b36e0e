package octilinear

import (
	"slices"
	"sync"

	"github.com/keepout-eda/keepout/algo/internal/terrain"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Scene is what a [Router] routes in. Its coordinates, and those of the pins,
// must be multiples of 4.
type Scene struct {
	Obstacles []layout.Obstacle
	// Boundary may be nil.
	Boundary layout.Polygon
	Seams    layout.Seams
	Metric   layout.Metric
}

// Router routes nets in one scene, each as if it were alone. Goroutines may share it.
type Router struct {
	metric
	// hard holds the hard obstacles, and solid all of them.
	hard, solid *terrain.Terrain
	// box surrounds the obstacles and the boundary.
	box layout.Rect

	corners     []corner
	cornerIndex *geom.Index
	soft        []layout.Obstacle
	softIndex   *geom.Index
	// slanted is true if a side runs in a direction that wires cannot follow.
	// The stairs lead along such sides.
	slanted    bool
	stairs     []layout.Segment
	stairIndex *geom.Index
	// apart reports whether the obstacles and the boundary are rectangles, and no two obstacles merge.
	apart func() bool
	// borders and junctions are found when they are first needed.
	borders   func() borders
	junctions func() []layout.Point
}

// corner is a vertex that a short wire may have to turn at.
type corner struct {
	at layout.Point
	// sides holds the two neighbouring vertices.
	sides [2]layout.Point
	// limit is 0 on a hard obstacle.
	limit int64
}

// New prepares a scene of n vertices in O(n log n) time. The limit of a soft
// obstacle must be positive.
func New(s Scene) *Router {
	r := &Router{metric: metric{s.Metric == layout.Octilinear}}
	var hard []layout.Obstacle
	var boxes, softBoxes []layout.Rect
	for _, o := range s.Obstacles {
		if boxes = append(boxes, o.Bounds()); o.Soft {
			r.soft, softBoxes = append(r.soft, o), append(softBoxes, o.Bounds())
		} else {
			hard = append(hard, o)
		}
	}
	r.hard, r.softIndex = terrain.New(hard, s.Boundary, s.Seams), geom.NewIndex(softBoxes)
	if r.solid = r.hard; r.soft != nil {
		r.solid = terrain.New(s.Obstacles, s.Boundary, s.Seams)
	}
	r.box = geom.BoundsOf(append(boxes, s.Boundary.Bounds()))
	r.apart, r.borders, r.junctions = sync.OnceValue(s.apart), sync.OnceValue(s.borders), sync.OnceValue(r.findJunctions)

	for _, o := range s.Obstacles {
		if !o.Soft {
			o.Limit = 0
		}
		r.addRing(geom.Corners(o.Outline()), o.Limit)
	}
	outside := geom.Corners(s.Boundary)
	slices.Reverse(outside)
	r.addRing(outside, 0)
	places := make([]layout.Point, len(r.corners))
	for i, c := range r.corners {
		places[i] = c.at
	}
	r.cornerIndex, r.stairIndex = geom.IndexPoints(places), indexSegments(r.stairs)
	return r
}

// addRing takes the corners and stairs of a ring that has its obstacle on the left.
func (r *Router) addRing(ring layout.Polygon, limit int64) {
	among := r.hard
	if limit > 0 {
		among = r.solid
	}
	for i, at := range ring {
		before, after := ring[(i+len(ring)-1)%len(ring)], ring.Edge(i).B
		// A piece inside a soft obstacle ends where it touches a reflex corner.
		if (limit > 0 || geom.Turn(before, at, after) > 0) && among.Free(at, r.steps()) {
			r.corners = append(r.corners, corner{at, [2]layout.Point{before, after}, limit})
		}
		if !r.allows(ring.Edge(i)) {
			r.slanted = true
			r.addStairs(among, at, after, 0)
		}
	}
}

func (s Scene) apart() bool {
	isRectangle := func(p layout.Polygon) bool { return len(geom.Corners(p)) <= 4 && geom.Rectilinear(p) }
	boxes := make([]layout.Rect, len(s.Obstacles))
	for i, o := range s.Obstacles {
		if boxes[i] = o.Bounds(); !isRectangle(o.Polygon) {
			return false
		}
	}
	index := geom.NewIndex(boxes)
	for i, box := range boxes {
		for j := range index.Touching(box) {
			both := box.Intersect(boxes[j])
			if int(j) != i && (both.Dx() > 0 && both.Dy() > 0 || s.Seams != layout.SeamsOpen && both.Min != both.Max) {
				return false
			}
		}
	}
	return isRectangle(s.Boundary)
}

// Free reports whether a wire can leave a point.
func (r *Router) Free(p layout.Point) bool { return r.hard.Free(p, r.steps()) }

// inSoft reports whether a free point is inside soft obstacles.
func (r *Router) inSoft(p layout.Point) bool { return r.soft != nil && !r.solid.Free(p, r.steps()) }

// Respects reports whether wires that keep out of the hard obstacles also keep
// the limits of the soft ones.
func (r *Router) Respects(wires []layout.Segment) bool {
	if r.soft == nil {
		return true
	}
	pieces, _ := arrange(wires, r.appendCornersOn)
	return r.solid.Overlong(pieces) == nil
}

func (r *Router) appendCornersOn(points []layout.Point, s layout.Segment) []layout.Point {
	for i := range r.cornerIndex.Touching(s.Bounds()) {
		if at := r.corners[i].at; geom.OnSegment(s, at) {
			points = append(points, at)
		}
	}
	return points
}

// softRisk is what a link risks in soft obstacles.
type softRisk int8

const (
	// safe links keep out of soft obstacles, or are known to keep the limits together.
	safe softRisk = iota
	// risky links keep the limits on their own.
	risky
	illegal
)

// judge returns the soft risk of the link from p to q.
func (r *Router) judge(p, q layout.Point) softRisk {
	switch {
	case r.clear(r.solid, p, q):
		return safe
	case r.soft != nil && r.clear(r.hard, p, q) && r.solid.Overlong(r.appendLink(nil, p, q)) == nil:
		return risky
	}
	return illegal
}

// link returns the better of the two links between p and q.
func (r *Router) link(p, q layout.Point) (layout.Segment, softRisk) {
	forth := layout.Segment{A: p, B: q}
	first := r.judge(p, q)
	if first != safe && !r.allows(forth) {
		if second := r.judge(q, p); second < first {
			return layout.Segment{A: q, B: p}, second
		}
	}
	return forth, first
}
