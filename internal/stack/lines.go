package stack

import (
	"context"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Window is a box on the levels from Low to High.
type Window struct {
	layout.Rect
	Low, High int32
}

// Lines collects the rows and columns that a [Graph] is made of. They may
// overlap, and run through obstacles: only their free parts are used.
type Lines struct {
	net *Net
	// drawn holds the lines by level and axis.
	drawn [][2][]geom.Stretch
	// exits are on every level, whatever blocks them.
	exits [2][]geom.Stretch
}

// Lines returns an empty set of lines.
func (n *Net) Lines() *Lines { return &Lines{net: n, drawn: make([][2][]geom.Stretch, len(n.Levels))} }

// add draws a flat box on a level. A point is both a row and a column.
func (l *Lines) add(level int32, line layout.Rect) {
	for _, a := range axes {
		if a.view(line).Dy() == 0 {
			l.drawn[level][a] = append(l.drawn[level][a], a.stretch(line))
		}
	}
}

// AddWiring draws a tree, so that the graph holds it.
func (l *Lines) AddWiring(w Wiring) {
	for _, s := range w {
		for level := s.Low; level <= s.High; level++ {
			l.add(level, geom.PointBox(s.Min))
			l.add(level, geom.PointBox(s.Max))
			l.add(level, s.Rect)
		}
	}
}

// hanan holds the coordinates of a window's rows and columns.
type hanan [2][]int64

// add takes the sides of a box, as far as they are in the window.
func (h *hanan) add(w Window, box layout.Rect) {
	box = box.Intersect(w.Rect)
	h[rows], h[columns] = append(h[rows], box.Min.Y, box.Max.Y), append(h[columns], box.Min.X, box.Max.X)
}

// crossings sorts the coordinates, and counts the nodes on one level.
func (h *hanan) crossings() int {
	for a := range h {
		slices.Sort(h[a])
		h[a] = slices.Compact(h[a])
	}
	return len(h[rows]) * len(h[columns])
}

// survey returns the sides of a window and of its obstacles, and with metal those
// of the net's shapes too. It gives up after most of them on one level.
func (n *Net) survey(w Window, metal bool, most int) (h hanan, complete bool) {
	h.add(w, w.Rect)
	for level := w.Low; level <= w.High; level++ {
		left := most
		blocks, index := n.Levels[level].Space.Blocks()
		index.Search(&w.Rect, func(i int32) bool {
			h.add(w, blocks[i])
			left--
			return left >= 0
		})
		if metal {
			n.touching(level, w.Rect, func(s *shape) bool {
				h.add(w, s.Rect)
				left--
				return left >= 0
			})
		}
		if left < 0 {
			return h, false
		}
	}
	return h, true
}

// addGrid draws lines across the whole of a window.
func (l *Lines) addGrid(w Window, h hanan) {
	for level := w.Low; level <= w.High; level++ {
		for _, a := range axes {
			span := a.stretch(w.Rect)
			for _, span.At = range h[a] {
				l.drawn[level][a] = append(l.drawn[level][a], span)
			}
		}
	}
}

// Whole returns the Hanan grid of the net within a margin around its metal, with
// the lines of a tree, or nil if that has more than about limit nodes or ctx ends.
//
// The sides of that window are free even where they are blocked. Any tree can be
// pressed onto them at no cost. So no legal tree is cheaper than the best one in
// this graph, which is optimal if it is [Net.Legal].
func (n *Net) Whole(ctx context.Context, margin int64, tree Wiring, limit int) *Graph {
	box := n.Bounds().Grow(margin)
	for _, s := range tree {
		box = box.Union(s.Rect)
	}
	w := n.window(box, 0, int32(len(n.Levels)-1))
	h, complete := n.survey(w, true, limit/16)
	for _, s := range tree {
		h.add(w, s.Rect)
	}
	if !complete || h.crossings() > limit/len(n.Levels) {
		return nil
	}
	l := n.Lines()
	l.addGrid(w, h)
	for _, exit := range n.exits(w.Rect) {
		for _, a := range axes {
			if a.view(exit).Dy() == 0 {
				l.exits[a] = append(l.exits[a], a.stretch(exit))
			}
		}
	}
	g, _ := l.Arrange(ctx)
	return g
}

// window returns the part of a box that is within the boundary's frame, or else
// the nearest. It widens the range of levels until one of them takes wires.
func (n *Net) window(box layout.Rect, low, high int32) Window {
	if frame, framed := n.Levels[0].Space.Frame(); framed {
		box = layout.Rect{Min: geom.Nearest(frame, box.Min), Max: geom.Nearest(frame, box.Max)}
	}
	if !slices.ContainsFunc(n.Levels[low:high+1], func(l Level) bool { return l.Wires }) {
		if below, found := n.wireLevel(low, -1); found {
			low = below
		}
		if above, found := n.wireLevel(high, 1); found {
			high = above
		}
	}
	return Window{box, low, high}
}

// exits returns the sides by which a wire might leave a box: those not on the frame.
func (n *Net) exits(box layout.Rect) (exits []layout.Rect) {
	frame, framed := n.Levels[0].Space.Frame()
	for i, onFrame := range [...]bool{box.Min.Y == frame.Min.Y, box.Max.X == frame.Max.X, box.Max.Y == frame.Max.Y, box.Min.X == frame.Min.X} {
		if !framed || !onFrame {
			exits = append(exits, box.Polygon().Edge(i).Bounds())
		}
	}
	return exits
}

// Legal reports whether wiring keeps clear of the obstacles.
func (n *Net) Legal(w Wiring) bool {
	for _, s := range w {
		for level := s.Low; level <= s.High; level++ {
			if s.Min == s.Max && !n.Free(int(level), s.Min) || s.Min != s.Max && !n.Levels[level].Space.Clear(layout.Segment{A: s.Min, B: s.Max}) {
				return false
			}
		}
	}
	return true
}
