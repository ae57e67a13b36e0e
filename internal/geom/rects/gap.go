package rects

import (
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Apart returns how far a and b are from each other in x and in y. A negative
// value is the length of their overlap on that axis.
func Apart(a, b layout.Rect) (dx, dy int64) {
	return max(a.Min.X, b.Min.X) - min(a.Max.X, b.Max.X), max(a.Min.Y, b.Min.Y) - min(a.Max.Y, b.Max.Y)
}

// Gap is the space between two rectangles that do not overlap: a channel
// between two sides, or a box between two corners. Stretches of a channel can
// be closed; a box between corners is closed as a whole.
type Gap struct {
	Box layout.Rect
	// Sides are the parts of the two rectangles within one tick of the gap.
	Sides [2]layout.Rect

	alongX, alongY bool
	closed         []Span
	shut           bool
}

// Reset makes g the open gap between a and b.
func (g *Gap) Reset(a, b layout.Rect) {
	dx, dy := Apart(a, b)
	*g = Gap{Box: geom.Between(a, b), alongX: dx < 0, alongY: dy < 0, closed: g.closed[:0]}
	rim := g.across(1)
	g.Sides = [2]layout.Rect{a.Intersect(rim), b.Intersect(rim)}
}

// across returns the gap, grown by n towards its sides.
func (g *Gap) across(n int64) layout.Rect {
	return g.cut(g.Box.Grow(n), g.span(g.Box))
}

func (g *Gap) span(r layout.Rect) Span {
	if g.alongX {
		return Span{r.Min.X, r.Max.X}
	}
	return Span{r.Min.Y, r.Max.Y}
}

// cut returns r with s as its extent along the channel.
func (g *Gap) cut(r layout.Rect, s Span) layout.Rect {
	if g.alongX {
		r.Min.X, r.Max.X = s.Lo, s.Hi
	} else if g.alongY {
		r.Min.Y, r.Max.Y = s.Lo, s.Hi
	}
	return r
}

// Corner reports whether g lies between two corners.
func (g *Gap) Corner() bool { return !g.alongX && !g.alongY }

// Meets reports whether r lies in the gap. Between corners, that includes
// carrying on one of their sides, after which it is no corner.
func (g *Gap) Meets(r layout.Rect) bool {
	if !g.Corner() {
		return geom.Overlap(g.Box, r)
	}
	rim := g.Box.Grow(1)
	if !geom.Overlap(rim, r) {
		return false
	}
	part := rim.Intersect(r)
	return part != g.Sides[0] && part != g.Sides[1]
}

// Close closes the stretch that lies alongside both a and b.
func (g *Gap) Close(a, b layout.Rect) {
	s, t, all := g.span(a), g.span(b), g.span(g.Box)
	s = Span{max(s.Lo, t.Lo), min(s.Hi, t.Hi)}
	if g.Corner() || s.Lo <= all.Lo && all.Hi <= s.Hi {
		g.shut = true
	} else if s.Lo < s.Hi {
		g.closed = append(g.closed, s)
	}
}

// Shut reports whether one call of Close has closed all of g.
func (g *Gap) Shut() bool { return g.shut }

// Open returns the stretches that are not closed.
func (g *Gap) Open() []layout.Rect {
	if g.shut {
		return nil
	}
	if g.Corner() {
		return []layout.Rect{g.Box}
	}
	var open []layout.Rect
	for _, s := range g.span(g.Box).Without(g.closed) {
		open = append(open, g.cut(g.Box, s))
	}
	return open
}

// Alongside returns the part of a stretch of g that r borders or lies in.
func (g *Gap) Alongside(stretch, r layout.Rect) (layout.Rect, bool) {
	if !stretch.Touches(r) {
		return stretch, false
	}
	s := g.span(stretch.Intersect(r))
	return g.cut(stretch, s), g.Corner() || s.Lo < s.Hi
}
