package skeleton

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// convex is a rectilinearly convex obstacle, seen in its four mirror images.
// The first is the obstacle itself, and the second is the first turned by half.
type convex [4]*view

// view is one mirror image of an obstacle. Every construction is written for
// segments that rise to the right, and gets the other directions from a view.
type view struct {
	mirror mirror
	bounds layout.Rect
	// The extreme edges, each from its lower or left end.
	left, bottom, right, top layout.Segment
	// walls are the upper left and lower right staircases, each continued
	// along the bounds so that it runs from bounds.Min to bounds.Max. The
	// corridor between them holds the obstacle.
	walls [2][]layout.Point
	// notches are the reflex vertices of the upper right staircase, from the
	// lowest. The open quadrant above and right of each is outside.
	notches []layout.Point
	// back is this view turned by half.
	back *view
}

// isConvex reports whether a simple counter-clockwise ring of corners is
// rectilinear and rectilinearly convex: no edge has two reflex ends.
func isConvex(ring layout.Polygon) bool {
	for i := range ring {
		if turnAt(ring, i) < 0 && turnAt(ring, i+1) < 0 {
			return false
		}
	}
	return geom.Rectilinear(ring)
}

// turnAt is positive at a convex vertex of a counter-clockwise ring.
func turnAt(ring layout.Polygon, i int) int {
	n := len(ring)
	return geom.Turn(ring[(i+n-1)%n], ring[i%n], ring[(i+1)%n])
}

func newConvex(ring layout.Polygon) convex {
	var c convex
	for i, m := range [...]mirror{{1, 1}, halfTurn, {-1, 1}, {1, -1}} {
		c[i] = newView(ring, m)
	}
	for i, v := range c {
		v.back = c[i^1]
	}
	return c
}

func newView(original layout.Polygon, m mirror) *view {
	ring := make(layout.Polygon, len(original))
	for i, p := range original {
		ring[i] = layout.Pt(p.X*m.x, p.Y*m.y)
	}
	if m.x != m.y {
		slices.Reverse(ring)
	}
	bounds := ring.Bounds()
	first := 0
	for ring[first].Y != bounds.Min.Y || ring.Edge(first).B.Y != bounds.Min.Y {
		first++
	}
	ring = slices.Concat(ring[first:], ring[:first+1])
	right := slices.IndexFunc(ring, func(p layout.Point) bool { return p.X == bounds.Max.X })
	top := slices.IndexFunc(ring, func(p layout.Point) bool { return p.Y == bounds.Max.Y })
	left := top + slices.IndexFunc(ring[top:], func(p layout.Point) bool { return p.X == bounds.Min.X })

	v := &view{
		mirror: m, bounds: bounds,
		bottom: ring.Edge(0), right: ring.Edge(right),
		top:  layout.Segment{A: ring[top+1], B: ring[top]},
		left: layout.Segment{A: ring[left+1], B: ring[left]},
	}
	start, end := []layout.Point{bounds.Min}, []layout.Point{bounds.Max}
	v.walls[lower] = slices.Concat(start, ring[1:right+1], end)
	v.walls[upper] = slices.Concat(end, ring[top+1:left+1], start)
	slices.Reverse(v.walls[upper])
	for i := right + 2; i < top; i += 2 {
		v.notches = append(v.notches, ring[i])
	}
	return v
}

// hasCorner reports whether the left and bottom extreme edges meet.
func (v *view) hasCorner() bool { return v.left.A == v.bottom.A }

// class goes by the number and places of the extreme corners (section 2.1).
func (c convex) class() string {
	corners := 0
	for _, v := range c {
		if v.hasCorner() {
			corners++
		}
	}
	if corners == 2 && c[0].hasCorner() == c[1].hasCorner() {
		return "staircase"
	}
	return [...]string{"general", "partial-staircase", "T", "L", "rectangle"}[corners]
}

// rightAbove reports whether the right extreme edge is wholly above the left one.
func (v *view) rightAbove() bool { return v.left.B.Y < v.right.A.Y }

// topBeyond reports whether the top extreme edge is wholly right of the bottom one.
func (v *view) topBeyond() bool { return v.bottom.B.X < v.top.A.X }

// fromLeft returns a longest horizontal segment from the left extreme edge.
func (v *view) fromLeft() segment { return v.across(v.left.A.Y, v.left.B.Y) }

// fromBottom returns a longest vertical segment from the bottom extreme edge.
func (v *view) fromBottom() segment { return v.upward(v.bottom.A.X, v.bottom.B.X) }

// across returns the longest segment that starts on the left extreme edge,
// midway between two heights, and runs to the right.
func (v *view) across(low, high int64) segment {
	p := layout.Pt(v.bounds.Min.X, low+(high-low)/2)
	return v.ray(line{at(p), at(p.Add(layout.Pt(1, 0)))})
}

// upward is across for the bottom extreme edge.
func (v *view) upward(low, high int64) segment {
	p := layout.Pt(low+(high-low)/2, v.bounds.Min.Y)
	return v.ray(line{at(p), at(p.Add(layout.Pt(0, 1)))})
}

func (v *view) ray(l line) segment { return v.chord(l, v.exit(l, l.a)) }

// chord returns the longest segment of the obstacle on the rising line l that
// leads to tip, where l leaves the corridor. Unlike its arguments, the result
// is in the coordinates of the obstacle itself.
func (v *view) chord(l line, tip point) segment {
	reverse := halfTurn.line(line{l.b, l.a})
	tail := v.back.clip(reverse, v.back.exit(reverse, halfTurn.point(tip)))
	return segment{v.back.mirror.point(tail), v.mirror.point(v.clip(l, tip)), v.mirror.line(l)}
}

// clip moves tip back along the rising line l until it is in no notch.
func (v *view) clip(l line, tip point) point {
	inside := v.notchesBelow(tip)
	if len(inside) == 0 {
		return tip
	}
	// The line passes between two neighbouring notches, and enters one of them first.
	next := search(inside, func(q layout.Point) bool { return l.side(at(q)) > 0 })
	if next == len(inside) {
		return l.atX(inside[next-1].X)
	}
	tip = l.atY(inside[next].Y)
	if next > 0 && tip.X.Ceil() > inside[next-1].X {
		return l.atX(inside[next-1].X)
	}
	return tip
}

// notchesBelow returns the notches that are strictly below and left of p.
func (v *view) notchesBelow(p point) []layout.Point {
	limit := p.Ceil()
	below := v.notches[:search(v.notches, func(q layout.Point) bool { return q.Y >= limit.Y })]
	return below[search(below, func(q layout.Point) bool { return q.X < limit.X }):]
}

// search returns the index of the first item that passes a test which all
// later items pass too, or the number of items.
func search[T any](items []T, passes func(T) bool) int {
	low, high := 0, len(items)
	for low < high {
		if mid := (low + high) / 2; passes(items[mid]) {
			high = mid
		} else {
			low = mid + 1
		}
	}
	return low
}
