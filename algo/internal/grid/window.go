package grid

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Window is the part of a space within a box. Work in it costs only as much as
// the obstacles that touch the box.
type Window struct {
	Space *geom.Space
	Box   layout.Rect
}

// Around returns the window that reaches margin beyond the pins, but not
// beyond the space's frame.
func Around(space *geom.Space, pins []layout.Point, margin int64) Window {
	box := layout.Polygon(pins).Bounds().Grow(margin)
	if frame, ok := space.Frame(); ok {
		box = box.Intersect(frame)
	}
	return Window{space, box}
}

// Blocks counts the blocks that touch the window, up to limit.
func (w Window) Blocks(limit int) int {
	_, index := w.Space.Blocks()
	count := 0
	for range index.Touching(w.Box) {
		if count++; count >= limit {
			break
		}
	}
	return count
}

// Obstructed reports whether any block touches the window.
func (w Window) Obstructed() bool { return w.Blocks(1) > 0 }

// points returns the pins and the corners of the window and of the blocks as
// cut to it, sorted and each once.
func (w Window) points(pins []layout.Point) []layout.Point {
	points := append(slices.Clone(pins), w.Box.Polygon()...)
	blocks, index := w.Space.Blocks()
	for i := range index.Touching(w.Box) {
		points = append(points, blocks[i].Intersect(w.Box).Polygon()...)
	}
	slices.SortFunc(points, geom.ComparePoints)
	return slices.Compact(points)
}

// row returns the longest legal horizontal wire through p.
func (w Window) row(p layout.Point) layout.Segment {
	return layout.Segment{A: w.Space.Reach(p, layout.Pt(w.Box.Min.X, p.Y)), B: w.Space.Reach(p, layout.Pt(w.Box.Max.X, p.Y))}
}

// column returns the longest legal vertical wire through p.
func (w Window) column(p layout.Point) layout.Segment {
	return layout.Segment{A: w.Space.Reach(p, layout.Pt(p.X, w.Box.Min.Y)), B: w.Space.Reach(p, layout.Pt(p.X, w.Box.Max.Y))}
}

// Exits returns the sides by which a wire might leave: those not on the frame.
func (w Window) Exits() []layout.Segment {
	frame, framed := w.Space.Frame()
	var exits []layout.Segment
	for i, onFrame := range [...]bool{
		w.Box.Min.Y == frame.Min.Y, w.Box.Max.X == frame.Max.X, w.Box.Max.Y == frame.Max.Y, w.Box.Min.X == frame.Min.X,
	} {
		if !framed || !onFrame {
			exits = append(exits, w.Box.Polygon().Edge(i))
		}
	}
	return exits
}

// EscapeGrid arranges the longest legal wires through each pin and corner, and
// any extra ones. It returns nil if that makes more than limit nodes.
//
// It adds the exits, even where they are blocked. Any tree can be pressed into
// the window, onto the exits, without growing. So no legal tree is shorter than
// the best one in this grid, which is optimal if it is legal.
func (w Window) EscapeGrid(pins []layout.Point, extra []layout.Segment, limit int) *Grid {
	if len(pins) > limit || w.Blocks(limit) >= limit {
		return nil
	}
	lines := &Lines{}
	for _, p := range w.points(pins) {
		for _, s := range [...]layout.Segment{w.row(p), w.column(p)} {
			if s.A != s.B {
				lines.Add(s)
			}
		}
	}
	lines.Add(w.Exits()...)
	lines.Add(extra...)
	return lines.Arrange(pins, limit)
}
