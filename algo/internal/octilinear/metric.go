package octilinear

import (
	"math"

	"github.com/keepout-eda/keepout/algo/internal/terrain"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// metric says which directions wires may take.
type metric struct{ diagonals bool }

func (m metric) steps() []layout.Point {
	if m.diagonals {
		return terrain.Compass[:]
	}
	return terrain.Compass[:4]
}

var lineSteps = [...]layout.Point{{X: 1}, {Y: 1}, {X: 1, Y: 1}, {X: 1, Y: -1}}

// lines returns one of each two opposite steps.
func (m metric) lines() []layout.Point { return lineSteps[:len(m.steps())/2] }

func (m metric) allows(s layout.Segment) bool {
	return geom.Axial(s) || m.diagonals && geom.Diagonal(s)
}

func (m metric) length(p, q layout.Point) geom.Length {
	if m.diagonals {
		return geom.OctilinearDistance(p, q)
	}
	return geom.Length{Straight: p.Manhattan(q)}
}

func (m metric) distance(p, q layout.Point) float64 { return m.length(p, q).Float() }

// bend returns the corner of the link from p to q. A link is a shortest way in
// the empty plane that runs diagonally first or, with no diagonals, horizontally
// first. The link from q to p is the only other shortest way with one corner.
func (m metric) bend(p, q layout.Point) layout.Point {
	if !m.diagonals {
		return layout.Pt(q.X, p.Y)
	}
	return terrain.Along(layout.Segment{A: p, B: q}).At(geom.OctilinearDistance(p, q).Diagonal)
}

// appendLink appends the wires of the link from p to q.
func (m metric) appendLink(wires []layout.Segment, p, q layout.Point) []layout.Segment {
	corner := m.bend(p, q)
	for _, s := range [...]layout.Segment{{A: p, B: corner}, {A: corner, B: q}} {
		if s.A != s.B {
			wires = append(wires, s)
		}
	}
	return wires
}

// clear reports whether nothing in t blocks the link from p to q.
func (m metric) clear(t *terrain.Terrain, p, q layout.Point) bool {
	corner := m.bend(p, q)
	return t.Clear(layout.Segment{A: p, B: corner}) && t.Clear(layout.Segment{A: corner, B: q})
}

// steinerRatio bounds the ratio of a Steiner tree to a minimum spanning tree in
// the empty plane from below. With no diagonals it is Hwang's (1976). With them
// it is the Euclidean bound of Chung and Graham (1985), times the least ratio of
// a Euclidean distance to an octilinear one.
func (m metric) steinerRatio() float64 {
	if m.diagonals {
		return 0.824 * math.Cos(math.Pi/8)
	}
	return 2.0 / 3
}

// even reports whether links may start at p. Links between points with even
// coordinates cross each other only on the grid.
func even(p layout.Point) bool { return (p.X|p.Y)&1 == 0 }

// Length returns the exact length of octilinear wires.
func Length(wires []layout.Segment) geom.Length {
	var sum geom.Length
	for _, s := range wires {
		sum = sum.Add(geom.OctilinearDistance(s.A, s.B))
	}
	return sum
}

func indexSegments(segments []layout.Segment) *geom.Index {
	boxes := make([]layout.Rect, len(segments))
	for i, s := range segments {
		boxes[i] = s.Bounds()
	}
	return geom.NewIndex(boxes)
}
