package terrain

import (
	"math/bits"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Far is more steps than there are between any two points of a design.
const Far = 1 << 56

// area is the inside of a ring or, for the boundary, its outside.
type area struct {
	ring    layout.Polygon
	outside bool
	soft    bool
	limit   int64
	// sides indexes the sides of a large ring.
	sides *rayIndex
	// core holds the points inside an upright rectangle, and is nil for any other ring.
	core *layout.Rect
}

func newArea(ring layout.Polygon) area {
	const fewEnoughToScan = 32
	a := area{ring: ring}
	if len(ring) > fewEnoughToScan {
		a.sides = newRayIndex(len(ring), func(i int) layout.Polygon { return layout.Polygon{ring[i], ring.Edge(i).B} })
	}
	if box := ring.Bounds(); len(ring) == 4 && geom.Rectilinear(ring) && min(box.Dx(), box.Dy()) > 1 {
		a.core = new(box.Grow(-1))
	}
	return a
}

// cover is the stretches of a ray that have an area just to their left, and
// those that have it just to their right. Where both hold, the ray is inside.
type cover [2][]Span

// clip appends how a covers r, rounded outwards to whole steps. A line that is
// moved a little to one side meets no vertex, so it is inside between every
// other pair of the sides that it crosses.
func (p *probe) clip(c *cover, a *area, r Ray) {
	p.crossings[0], p.crossings[1] = p.crossings[0][:0], p.crossings[1][:0]
	if a.sides == nil {
		for i := range a.ring {
			p.cross(a.ring.Edge(i), r)
		}
	} else {
		p.sides = a.sides.appendNear(p.sides[:0], r, Span{-Far, Far})
		for _, i := range p.sides {
			p.cross(a.ring.Edge(int(i)), r)
		}
	}
	for hand, halves := range p.crossings {
		if a.outside {
			halves = append(halves, -2*Far, 2*Far)
			p.crossings[hand] = halves
		}
		slices.Sort(halves)
		for i := 0; i+1 < len(halves); i += 2 {
			if s := (Span{max(halves[i]>>1, 0), min((halves[i+1]+1)>>1, r.Steps)}); s.From < s.To {
				c[hand] = append(c[hand], s)
			}
		}
	}
}

// cross records where a side meets the line of r, in half steps. An odd number
// stands for any place strictly between two whole steps.
func (p *probe) cross(side layout.Segment, r Ray) {
	a, b := side.A.Sub(r.From), side.B.Sub(r.From)
	offA, offB := r.Step.X*a.Y-r.Step.Y*a.X, r.Step.X*b.Y-r.Step.Y*b.X
	if offA == offB || min(offA, offB) > 0 || max(offA, offB) < 0 {
		return
	}
	from, to := a.X*r.Step.X, b.X*r.Step.X
	if r.Step.X == 0 {
		from, to = a.Y*r.Step.Y, b.Y*r.Step.Y
	}
	if from > to {
		from, to, offA, offB = to, from, offB, offA
	}
	halves := 2 * from
	if from != to {
		high, low := bits.Mul64(uint64(to-from), uint64(geom.Abs(offA)))
		whole, rest := bits.Div64(high, low, uint64(geom.Abs(offA-offB)))
		halves += 2*int64(whole) + int64(min(rest, 1))
	}
	if max(offA, offB) > 0 {
		p.crossings[0] = append(p.crossings[0], halves)
	}
	if min(offA, offB) < 0 {
		p.crossings[1] = append(p.crossings[1], halves)
	}
}

func (c *cover) reset() { c[0], c[1] = c[0][:0], c[1][:0] }

// appendInside appends the stretches in the interior of the union of what c holds.
func (c *cover) appendInside(spans []Span) []Span {
	return appendShared(spans, unite(c[0], 0), unite(c[1], 0))
}
