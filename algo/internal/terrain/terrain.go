// Package terrain answers where octilinear wires may run among polygons of any
// slope, and how long they stay in soft ones. The answers are exact where a wire
// meets each side at a whole step, and otherwise err towards the legal side.
//
// It clips rays against the areas that an R-tree finds. Start at [Terrain].
package terrain

import (
	"math"
	"slices"
	"sync"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Terrain is obstacles, which may overlap, inside a boundary. Only
// [Terrain.Overlong] and [Terrain.Limit] tell soft obstacles from hard ones:
// for the other methods all of them block. Goroutines may share it.
type Terrain struct {
	areas []area
	index *rayIndex
	// boundary may be nil.
	boundary *area
	closed   bool
	// stride is a distance over which a ray meets few obstacles.
	stride int64
}

// New prepares a terrain in O(n log n) time. The boundary may be nil.
func New(obstacles []layout.Obstacle, boundary layout.Polygon, seams layout.Seams) *Terrain {
	t := &Terrain{closed: seams != layout.SeamsOpen, stride: Far}
	var boxes []layout.Rect
	for _, o := range obstacles {
		if ring := geom.Corners(o.Outline()); len(ring) > 2 {
			a := newArea(ring)
			a.soft, a.limit = o.Soft, o.Limit
			t.areas, boxes = append(t.areas, a), append(boxes, o.Bounds())
		}
	}
	t.index = newRayIndex(len(t.areas), func(i int) layout.Polygon { return t.areas[i].ring })
	if boxes != nil {
		all := geom.BoundsOf(boxes)
		t.stride = int64(float64(all.Dx()+all.Dy())/math.Sqrt(float64(len(boxes)))) + 1
	}
	if boundary != nil {
		t.boundary = new(newArea(geom.Corners(boundary)))
		t.boundary.outside = true
	}
	return t
}

// probe is the scratch space of one query.
type probe struct {
	near, sides []int32
	crossings   [2][]int64
	cover       cover
	spans       []Span
}

var probes = sync.Pool{New: func() any { return &probe{} }}

func borrow() *probe { return probes.Get().(*probe) }

// blocked returns the blocked stretches of r in order. They last until p is used again.
func (t *Terrain) blocked(p *probe, r Ray) []Span {
	p.near, p.spans = t.index.appendNear(p.near[:0], r, Span{0, r.Steps}), p.spans[:0]
	settle := func() {
		p.spans = p.cover.appendInside(p.spans)
		p.cover.reset()
	}
	p.cover.reset()
	for _, i := range p.near {
		p.clip(&p.cover, &t.areas[i], r)
		if !t.closed {
			settle()
		}
	}
	settle()
	if t.boundary != nil {
		p.clip(&p.cover, t.boundary, r)
		settle()
	}
	return unite(p.spans, 1)
}

// Reach returns how many steps of r a wire can take.
func (t *Terrain) Reach(r Ray) int64 {
	p := borrow()
	defer probes.Put(p)
	for done, stride := int64(0), t.stride; done < r.Steps; done, stride = done+stride, 2*stride {
		if spans := t.blocked(p, Ray{r.At(done), r.Step, min(stride, r.Steps-done)}); len(spans) > 0 {
			return done + spans[0].From
		}
	}
	return r.Steps
}

// Escape returns after how many steps r, which starts blocked, first comes to a
// place that is not. It returns false if r ends before that.
func (t *Terrain) Escape(r Ray) (int64, bool) {
	p := borrow()
	defer probes.Put(p)
	for stride := t.stride; ; stride *= 2 {
		steps := min(stride, r.Steps+1)
		spans := t.blocked(p, Ray{r.From, r.Step, steps})
		switch {
		case len(spans) == 0 || spans[0].From > 0:
			return 0, true
		case spans[0].To < steps:
			return spans[0].To, true
		case steps > r.Steps:
			return 0, false
		}
	}
}

// Clear reports whether a wire may run along an octilinear segment.
func (t *Terrain) Clear(s layout.Segment) bool {
	r := Along(s)
	return t.Reach(r) == r.Steps
}

// Open returns the longest stretches of r that a wire may run along.
func (t *Terrain) Open(r Ray) []Span {
	p := borrow()
	defer probes.Put(p)
	var open []Span
	var from int64
	for _, s := range append(t.blocked(p, r), Span{r.Steps, r.Steps}) {
		if from < s.From {
			open = append(open, Span{from, s.From})
		}
		from = s.To
	}
	return open
}

// Free reports whether a wire can leave a point by one of the steps.
func (t *Terrain) Free(at layout.Point, steps []layout.Point) bool {
	return slices.ContainsFunc(steps, func(step layout.Point) bool { return t.Reach(Ray{at, step, 1}) > 0 })
}

// Compass holds the eight steps. The first four are horizontal and vertical.
var Compass = [8]layout.Point{{X: 1}, {Y: 1}, {X: -1}, {Y: -1}, {X: 1, Y: 1}, {X: -1, Y: 1}, {X: -1, Y: -1}, {X: 1, Y: -1}}
