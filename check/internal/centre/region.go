package centre

import (
	"iter"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Region is a polygon, prepared for clipping lines. Goroutines may share it.
type Region struct {
	// ring runs counter-clockwise. It is empty if the polygon has no area.
	ring layout.Polygon
	box  layout.Rect
	// edges indexes the sides of a large ring.
	edges *geom.EnvelopeIndex
}

// NewRegion prepares a simple polygon.
func NewRegion(p layout.Polygon) *Region {
	r := &Region{ring: geom.Corners(p), box: p.Bounds()}
	const fewEnoughToScan = 32
	if len(r.ring) > fewEnoughToScan {
		r.edges = geom.NewEnvelopeIndex(len(r.ring), func(i int) geom.Envelope { return geom.EnvelopeOf(r.ring[i], r.ring.Edge(i).B) })
	}
	return r
}

// sidesIn yields at least the sides that touch a window.
func (r *Region) sidesIn(window geom.Envelope) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		if r.edges != nil {
			r.edges.Near(window)(yield)
			return
		}
		for i := range r.ring {
			if !yield(int32(i)) {
				return
			}
		}
	}
}

// sidesNear yields at least the sides that the whole line through s meets.
func (r *Region) sidesNear(s layout.Segment) iter.Seq[int32] {
	// Each coordinate that is constant along s narrows the region's envelope.
	narrowed := func(all, own layout.Rect) layout.Rect {
		if own.Dx() == 0 {
			all.Min.X, all.Max.X = own.Min.X, own.Max.X
		} else if own.Dy() == 0 {
			all.Min.Y, all.Max.Y = own.Min.Y, own.Max.Y
		}
		return all
	}
	all, own := geom.RectEnvelope(r.box), geom.EnvelopeOf(s.A, s.B)
	line := geom.Envelope{Box: narrowed(all.Box, own.Box), Diamond: narrowed(all.Diamond, own.Diamond)}
	return r.sidesIn(line)
}

// Cover is the stretches of a segment that have a region just to their left,
// and those that have it just to their right. Where both hold, the segment is
// inside; where one holds, it runs along the edge.
type Cover struct{ left, right []Span }

// Clip returns how r covers a segment that has a length and starts at its lesser end.
func (r *Region) Clip(s layout.Segment) Cover {
	// A line moved a little to one side meets no vertex, so it is inside
	// between every other pair of the sides that it crosses.
	var left, right []Spot
	for i := range r.sidesNear(s) {
		e := r.ring.Edge(int(i))
		a, b := geom.Turn(s.A, s.B, e.A), geom.Turn(s.A, s.B, e.B)
		if a == b {
			continue
		}
		at := meet(s, e)
		if max(a, b) > 0 {
			left = append(left, at)
		}
		if min(a, b) < 0 {
			right = append(right, at)
		}
	}
	return Cover{pairUp(left, spanOf(s)), pairUp(right, spanOf(s))}
}

func pairUp(crossings []Spot, within Span) []Span {
	slices.SortFunc(crossings, Spot.Compare)
	var spans []Span
	for i := 0; i+1 < len(crossings); i += 2 {
		if s := within.intersect(Span{crossings[i], crossings[i+1]}); s.hasLength() {
			spans = append(spans, s)
		}
	}
	return spans
}

// Empty reports whether the segment meets the region in points at most.
func (c Cover) Empty() bool { return c.left == nil && c.right == nil }

// Inside returns the stretches in the region's interior.
func (c Cover) Inside() []Span { return unite(overlap(c.left, c.right)) }

// Outside returns the stretches of s, the segment that was clipped, that are
// neither in the region nor on its edge.
func (c Cover) Outside(s layout.Segment) []Span { return subtract([]Span{spanOf(s)}, c.touched()) }

func (c Cover) touched() []Span { return unite(slices.Concat(c.left, c.right)) }

// Seam is a stretch between two regions, each named by its index.
type Seam struct {
	Span
	Left, Right int
}

// Seams returns the stretches that are inside the union of several regions,
// and inside none of them alone.
func Seams(covers []Cover) []Seam {
	if len(covers) < 2 {
		return nil
	}
	var left, right, inside []Span
	for _, c := range covers {
		left, right, inside = append(left, c.left...), append(right, c.right...), append(inside, c.Inside()...)
	}
	var seams []Seam
	for _, s := range subtract(overlap(unite(left), unite(right)), unite(inside)) {
		seams = append(seams, Seam{Span: s})
	}
	// Backwards, so that the first region beside a seam's start is the one named.
	for i, c := range slices.Backward(covers) {
		eachStartingIn(seams, c.left, func(s *Seam) { s.Left = i })
		eachStartingIn(seams, c.right, func(s *Seam) { s.Right = i })
	}
	return seams
}

// eachStartingIn visits the sorted seams that begin in one of the spans, before its end.
func eachStartingIn(seams []Seam, spans []Span, visit func(*Seam)) {
	for _, t := range spans {
		i, _ := slices.BinarySearchFunc(seams, t.from, func(s Seam, at Spot) int { return s.from.Compare(at) })
		for ; i < len(seams) && seams[i].from.Compare(t.to) < 0; i++ {
			visit(&seams[i])
		}
	}
}

// sector is the angle from one direction counter-clockwise to another.
type sector struct{ from, to layout.Point }

// goesOnPast reports whether s holds the directions just after v.
func (s sector) goesOnPast(v layout.Point) bool {
	started, unfinished := compareAngles(s.from, v) <= 0, compareAngles(v, s.to) < 0
	if compareAngles(s.from, s.to) < 0 {
		return started && unfinished
	}
	return started || unfinished
}

// around returns where p lies and, if on the edge, the angle that r fills there.
func (r *Region) around(p layout.Point) (geom.Location, sector) {
	at := geom.Outside
	if !r.box.Contains(p) {
		return at, sector{}
	}
	for i := range r.sidesIn(geom.EnvelopeOf(p)) {
		switch e := r.ring.Edge(int(i)); {
		case p == e.B:
			return geom.OnEdge, sector{r.ring.Edge((int(i) + 1) % len(r.ring)).B.Sub(p), e.A.Sub(p)}
		case p != e.A && geom.OnSegment(e, p):
			return geom.OnEdge, sector{e.B.Sub(p), e.A.Sub(p)}
		}
	}
	for i := range r.sidesIn(geom.EnvelopeOf(p, layout.Pt(r.box.Max.X, p.Y))) {
		if geom.RayCrosses(p, r.ring.Edge(int(i))) {
			at = geom.Inside - at
		}
	}
	return at, sector{}
}

// Locate returns where p lies relative to r.
func (r *Region) Locate(p layout.Point) geom.Location {
	at, _ := r.around(p)
	return at
}

// InUnion reports whether p is in the interior of the union of regions.
func InUnion(regions []*Region, p layout.Point) bool {
	var sectors []sector
	for _, r := range regions {
		switch at, s := r.around(p); at {
		case geom.Inside:
			return true
		case geom.OnEdge:
			sectors = append(sectors, s)
		}
	}
	// The sectors fill the circle if another goes on where each one ends.
	for _, s := range sectors {
		if !slices.ContainsFunc(sectors, func(t sector) bool { return t.goesOnPast(s.to) }) {
			return false
		}
	}
	return len(sectors) > 0
}

// SurelyHolds is a quick test that r holds all of box. It may miss that it does.
func (r *Region) SurelyHolds(box layout.Rect) bool {
	return len(r.ring) == 4 && r.box.Contains(box.Min) && r.box.Contains(box.Max) && geom.Rectilinear(r.ring)
}
