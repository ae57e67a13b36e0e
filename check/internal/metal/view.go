package metal

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/convex"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// turn is a quarter turn of the layer, and its inverse. The rules on edges and
// corners are written for one that faces right, and tried in all four turns.
type turn struct{ to, back layout.Transform }

var turns = [...]turn{
	{layout.Transform{Orient: layout.N}, layout.Transform{Orient: layout.N}},
	{layout.Transform{Orient: layout.S}, layout.Transform{Orient: layout.S}},
	{layout.Transform{Orient: layout.W}, layout.Transform{Orient: layout.E}},
	{layout.Transform{Orient: layout.E}, layout.Transform{Orient: layout.W}},
}

// sides is a set of a rectangle's sides. Side i is the one that turns[i] makes face right.
type sides uint8

const (
	rightSide sides = 1 << iota
	leftSide
	bottomSide
	topSide
)

// sidesUnder returns the sides of a that b, which touches it, covers and reaches past.
func sidesUnder(a, b *layout.Rect) (under sides) {
	if b.Min.Y <= a.Min.Y && a.Max.Y <= b.Max.Y {
		if b.Max.X > a.Max.X {
			under |= rightSide
		}
		if b.Min.X < a.Min.X {
			under |= leftSide
		}
	}
	if b.Min.X <= a.Min.X && a.Max.X <= b.Max.X {
		if b.Max.Y > a.Max.Y {
			under |= topSide
		}
		if b.Min.Y < a.Min.Y {
			under |= bottomSide
		}
	}
	return under
}

// mayEnd returns the sides of a drawn shape that may be part of a line end shorter than width.
func (l *tileLayer) mayEnd(shape int32, width int64) (short sides) {
	a := &l.drawn.shapes[shape]
	if a.Box.Dy() < width {
		short |= leftSide | rightSide
	}
	if a.Box.Dx() < width {
		short |= bottomSide | topSide
	}
	if short == 0 || !a.Plain() || a.Is(redundant|chip.OwnSpacing) {
		return 0
	}
	return short &^ l.hidden[shape]
}

// front returns the x of a box's right side after the turn.
func (t *turn) front(box *layout.Rect) int64 {
	switch t.to.Orient {
	case layout.N:
		return box.Max.X
	case layout.S:
		return -box.Min.X
	case layout.W:
		return -box.Min.Y
	}
	return box.Max.Y
}

// across reports whether what runs in x after the turn leaves a layer's direction.
func (t turn) across(d layout.Direction) bool {
	upright := t.to.Orient == layout.W || t.to.Orient == layout.E
	return d == layout.Horizontal && upright || d == layout.Vertical && !upright
}

// view holds turned copies of the shapes around a place. It tells the edges and
// corners of merged metal without merging it.
type view []chip.Shape

// viewOf returns the shapes with an area that touch a turned window: their
// copies, and the shapes themselves in the same order.
func (l *tileLayer) viewOf(window layout.Rect, by turn) (view, []*chip.Shape) {
	drawn := slices.DeleteFunc(l.drawn.around(nil, by.back.Rect(window)), func(t *chip.Shape) bool { return t.Is(chip.Bare) })
	v := make(view, len(drawn))
	for i, t := range drawn {
		v[i] = *t
	}
	return v.turn(by.to), drawn
}

func (v view) turned(by layout.Transform) view { return slices.Clone(v).turn(by) }

func (v view) turn(by layout.Transform) view {
	for i := range v {
		t := &v[i]
		if t.Box = by.Rect(t.Box); t.Slanted() {
			t.SetRing(by.Shape(layout.Shape{Polygon: t.Ring()}).Polygon)
		}
	}
	return v
}

// merges reports whether two shapes would be one polygon if they touched.
func merges(a, b *chip.Shape) bool { return a.Owner == b.Owner || b.Is(a.Traits&chip.Blocking) }

// column returns the spans of y over which a shape that merges with a covers
// the strip from x to x+1. Shapes with one of the traits are left out.
func (v view) column(a *chip.Shape, x int64, without chip.Traits) []rects.Span {
	var spans []rects.Span
	for i := range v {
		t := &v[i]
		if !merges(a, t) || t.Is(without) || x < t.Box.Min.X || t.Box.Max.X <= x {
			continue
		}
		part := layout.Box(x, t.Box.Min.Y, x+1, t.Box.Max.Y)
		if t.Slanted() {
			part, _ = convex.Common(t.Ring(), part.Polygon())
		}
		spans = append(spans, heights(part))
	}
	return spans
}

func heights(r layout.Rect) rects.Span { return rects.Span{Lo: r.Min.Y, Hi: r.Max.Y} }

// edgeAt returns the upright edge at x over a span.
func edgeAt(x int64, s rects.Span) layout.Rect { return layout.Box(x, s.Lo, x, s.Hi) }

// uncovered returns the parts of box outside the rectangles that merge with a
// and have none of the traits.
func (v view) uncovered(a *chip.Shape, box layout.Rect, without chip.Traits) []layout.Rect {
	var boxes []layout.Rect
	for i := range v {
		if t := &v[i]; merges(a, t) && !t.Is(without) && t.Plain() {
			boxes = append(boxes, t.Box)
		}
	}
	return rects.Subtract(box, boxes)
}

// quadrants is a set of the four unit squares around a point.
type quadrants uint8

const (
	lowerLeft quadrants = 1 << iota
	lowerRight
	upperLeft
	upperRight
)

// quadrantsAt returns where around p there is a shape that merges with a and has none of the traits.
func (v view) quadrantsAt(a *chip.Shape, p layout.Point, without chip.Traits) (filled quadrants) {
	for i := range v {
		t := &v[i]
		if !t.Box.Contains(p) || !merges(a, t) || t.Is(without) {
			continue
		}
		for k := range int64(4) {
			x, y := p.X-1+k%2, p.Y-1+k/2
			if unit := (chip.Shape{Box: layout.Box(x, y, x+1, y+1)}); enters(t, &unit) {
				filled |= 1 << k
			}
		}
	}
	return filled
}

// lineEnd returns the edge of merged metal that holds a right side of a, if it
// is shorter than width and has a convex corner at each end.
func (v view) lineEnd(a *chip.Shape, side layout.Rect, width int64) (layout.Rect, bool) {
	end := side
	end.Min.Y, end.Max.Y = side.Min.Y-width, side.Max.Y+width
	for _, empty := range heights(end).Without(v.column(a, side.Max.X-1, 0)) {
		if empty.Hi <= side.Min.Y {
			end.Min.Y = empty.Hi
		} else {
			end.Max.Y = min(end.Max.Y, empty.Lo)
		}
	}
	exposed := heights(end).Without(v.column(a, side.Max.X, 0))
	return end, end.Dy() < width && len(exposed) == 1 && exposed[0] == heights(end)
}

// lineEndAfter is lineEnd for a side that faces right after one more transform.
func (v view) lineEndAfter(by layout.Orient, a *chip.Shape, side layout.Rect, width int64) (layout.Rect, bool) {
	// Each of these mirrors is its own inverse.
	mirror := layout.Transform{Orient: by}
	end, ok := v.turned(mirror).lineEnd(a, mirror.Rect(side), width)
	return mirror.Rect(end), ok
}

// faces returns the exposed parts of b's left side that are inside box.
func (v view) faces(b *chip.Shape, box layout.Rect) []layout.Rect {
	side := b.Box
	if side.Max.X = side.Min.X; !b.Plain() || !geom.Overlap(side, box) {
		return nil
	}
	var parts []layout.Rect
	for _, span := range heights(side.Intersect(box)).Without(v.column(b, side.Min.X-1, 0)) {
		parts = append(parts, edgeAt(side.Min.X, span))
	}
	return parts
}

// routedAlong reports whether some of an edge is no pin's or obstacle's. The
// metal is to its right if side is 1, and to its left if side is -1.
func (v view) routedAlong(a *chip.Shape, edge layout.Rect, side int64) bool {
	return len(heights(edge).Without(v.column(a, edge.Min.X+min(side, 0), chip.Routed))) > 0
}

// markBetween records a fault at an edge or corner of two drawn shapes, unless
// one is an obstacle that the other may disregard there.
func (l *tileLayer) markBetween(m marker, a, b *chip.Shape) {
	if a.Is(chip.Blocking) {
		a, b = b, a
	}
	if b.Is(chip.Blocking) && (b.Is(chip.OwnSpacing) || l.passes(a, b) || len(l.pinZones(a.Owner, b, m.box, m.required)) > 0) {
		return
	}
	l.markNear(m, a.Owner, b.Owner)
}
