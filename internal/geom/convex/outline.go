package convex

import (
	"math"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Outline is the boundary of the union of some pieces.
type Outline struct {
	origin layout.Point
	pieces []layout.Polygon
	byBox  *geom.Index
	edges  []edge
	boxes  []layout.Rect
	byEdge *geom.Index
}

// Merge returns the outline of pieces, which must have areas. Where sides cross,
// it is right to a small fraction of a tick.
func Merge(pieces []layout.Polygon) *Outline {
	boxes := make([]layout.Rect, len(pieces))
	for i, p := range pieces {
		boxes[i] = p.Bounds()
	}
	o := &Outline{origin: geom.BoundsOf(boxes).Min, pieces: pieces, byBox: geom.NewIndex(boxes)}
	for i, p := range pieces {
		for k := range p {
			o.addExposed(int32(i), p.Edge(k))
		}
	}
	o.byEdge = geom.NewIndex(o.boxes)
	return o
}

func (o *Outline) edge(s layout.Segment) edge {
	return edge{relative(s.A, o.origin), relative(s.B, o.origin)}
}

func (o *Outline) box(e edge) layout.Rect { return e.a.cell(o.origin).Union(e.b.cell(o.origin)) }

// addExposed adds the parts of a piece's side that no other piece hides. Of two
// sides that coincide, the earlier piece's stays.
func (o *Outline) addExposed(piece int32, side layout.Segment) {
	hidden := [][2]float64{{1, 1}}
	for other := range o.byBox.Touching(side.Bounds()) {
		if other == piece {
			continue
		}
		if from, to := within(side, o.pieces[other], other < piece); from < to {
			hidden = append(hidden, [2]float64{from, to})
		}
	}
	slices.SortFunc(hidden, func(a, b [2]float64) int { return slices.Compare(a[:], b[:]) })
	e, from := o.edge(side), 0.0
	for _, h := range hidden {
		if (h[0]-from)*e.along().length() > slack {
			part := edge{e.at(from), e.at(h[0])}
			o.edges, o.boxes = append(o.edges, part), append(o.boxes, o.box(part))
		}
		from = max(from, h[1])
	}
}

// within returns the part of side, from 0 to 1, that has p on its right, or
// that runs along a side of p if shared is set.
func within(side layout.Segment, p layout.Polygon, shared bool) (from, to float64) {
	to = 1
	for i := range p {
		e := p.Edge(i)
		a, b := geom.Turn(e.A, e.B, side.A), geom.Turn(e.A, e.B, side.B)
		switch {
		case a == 0 && b == 0:
			if !shared && geom.Dot(e.B.Sub(e.A), side.B.Sub(side.A)).Sign() > 0 {
				return 0, 0
			}
		case a <= 0 && b <= 0:
			return 0, 0
		case a < 0 || b < 0:
			along := relative(e.B, e.A)
			t := along.cross(relative(side.A, e.A)) / along.cross(relative(side.A, side.B))
			if a < 0 {
				from = max(from, t)
			} else {
				to = min(to, t)
			}
		}
	}
	return from, to
}

// Area returns the area inside the outline.
func (o *Outline) Area() float64 {
	var twice float64
	for _, e := range o.edges {
		twice += e.a.cross(e.b)
	}
	return twice / 2
}

// Constriction is a place where the outline comes near itself: a neck if the metal
// is between the two points, and a notch if it is not.
type Constriction struct {
	Approach
	Neck bool
	// Box takes in all of two sides that run next to each other.
	Box layout.Rect
}

// Constrictions lists the necks narrower than width and the notches narrower than
// spacing that have a side in window. The two sides must face each other
// within 18 degrees, so a corner is no constriction, however sharp.
func (o *Outline) Constrictions(window layout.Rect, width, spacing int64) []Constriction {
	var found []Constriction
	for i := range o.byEdge.Touching(window) {
		e := o.edges[i].inside(relative(window.Min, o.origin), relative(window.Max, o.origin))
		for j := range o.byEdge.Touching(o.box(e).Grow(max(width, spacing))) {
			if f := o.edges[j]; e.along().dot(f.along()) < 0 {
				found = o.appendConstrictions(found, e, f, float64(width)-slack, float64(spacing)-slack)
			}
		}
	}
	return found
}

// appendConstrictions tries the ends and the middle of the part of e that f faces.
func (o *Outline) appendConstrictions(found []Constriction, e, f edge, width, spacing float64) []Constriction {
	from, to := e.place(f.a), e.place(f.b)
	for _, t := range [...]float64{from, to, (from + to) / 2} {
		p := e.at(t)
		q := f.nearest(p)
		distance := q.minus(p).length()
		if distance >= max(width, spacing) || !o.clear(p, q) {
			continue
		}
		constriction := Constriction{Neck: o.holds(edge{p, q}.at(0.5))}
		if constriction.Neck && distance >= width || !constriction.Neck && distance >= spacing {
			continue
		}
		constriction.Distance, constriction.On = distance, [2]layout.Rect{p.cell(o.origin), q.cell(o.origin)}
		constriction.Box = constriction.On[0].Union(constriction.On[1])
		if math.Abs(e.height(f.a)-e.height(f.b)) < slack {
			a, b := e.at(from), e.at(to)
			constriction.Box = o.box(edge{a, b}).Union(o.box(edge{f.nearest(a), f.nearest(b)}))
		}
		found = append(found, constriction)
	}
	return found
}

// holds reports whether v is in some piece.
func (o *Outline) holds(v vector) bool {
	for i := range o.byBox.Touching(v.cell(o.origin)) {
		inside := true
		for k := range o.pieces[i] {
			inside = inside && o.edge(o.pieces[i].Edge(k)).height(v) > -slack
		}
		if inside {
			return true
		}
	}
	return false
}

// clear reports whether a thin rod with round ends fits between p and q.
func (o *Outline) clear(p, q vector) bool {
	const squareOn = 0.95 // the cosine of 18 degrees
	line := edge{p, q}
	length := line.along().length()
	if length < slack {
		return false
	}
	radius := min(length/4, 0.25)
	rod := edge{line.at(radius / length), line.at(1 - radius/length)}
	for i := range o.byEdge.Touching(o.box(line).Grow(1)) {
		if rod.distance(o.edges[i]) < squareOn*radius {
			return false
		}
	}
	return true
}
