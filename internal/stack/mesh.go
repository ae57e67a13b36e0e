package stack

import (
	"math"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

const (
	// A window gets its whole Hanan grid if that has at most smallGrid nodes on a level.
	smallGrid = 200
	// meshLines is the number of rows, and of columns, that cross a larger one.
	meshLines = 6
)

// addWindow draws lines that join whatever a wire within a window can join. They
// follow the sides of the boxes in extra, and with metal those of the net's shapes.
func (l *Lines) addWindow(w Window, metal bool, extra ...layout.Rect) {
	h, _ := l.net.survey(w, metal, math.MaxInt)
	if h.crossings() > smallGrid {
		for a, all := range h {
			h[a] = nil
			for i := range meshLines + 1 {
				h[a] = append(h[a], all[i*(len(all)-1)/meshLines])
			}
		}
		for level := w.Low; level <= w.High; level++ {
			l.addMesh(w, level, metal)
		}
	}
	for _, box := range extra {
		if box.Touches(w.Rect) {
			h.add(w, box)
		}
	}
	h.crossings()
	l.addGrid(w, h)
}

// addMesh draws on a level the outlines of its own obstacles and of those that a
// via to the next wires has to pass. Where such outlines meet lies a corner of
// every area that has room for a via. From each outline a ray runs left to the
// next one, which joins all that lie in one free area; a second ray shortens paths.
// The size is linear in the outlines and their crossings.
func (l *Lines) addMesh(w Window, level int32, metal bool) {
	n := l.net
	low, _ := n.wireLevel(level, -1)
	high, _ := n.wireLevel(level, 1)
	var boxes []layout.Rect
	for other := max(low, w.Low); other <= min(high, w.High); other++ {
		space := n.Levels[other].Space
		if other == level || space != n.Levels[level].Space {
			blocks, index := space.Blocks()
			for i := range index.Touching(w.Rect) {
				boxes = append(boxes, blocks[i].Intersect(w.Rect))
			}
		}
		if metal {
			n.touching(other, w.Rect, func(s *shape) bool {
				boxes = append(boxes, s.Intersect(w.Rect))
				return true
			})
		}
	}
	index := geom.NewIndex(boxes)
	for _, box := range boxes {
		for i := range 4 {
			l.add(level, box.Polygon().Edge(i).Bounds())
		}
		for _, a := range axes {
			l.add(level, a.ray(box.Min, w.Rect, boxes, index))
		}
	}
}

// ray returns the line from p towards lower coordinates, up to the next side of a box.
func (a axis) ray(p layout.Point, within layout.Rect, boxes []layout.Rect, index *geom.Index) layout.Rect {
	line := a.stretch(geom.PointBox(p))
	line.Low = a.stretch(within).Low
	way := a.box(line)
	index.Search(&way, func(i int32) bool {
		b := a.stretch(boxes[i])
		for _, side := range [...]int64{b.Low, b.High} {
			if line.Low < side && side < line.High {
				line.Low, way.Min = side, a.point(line.At, side)
			}
		}
		return true
	})
	return way
}

// AddAround draws Hanan grids around the connected parts of a tree, the dearest
// first, until about so many nodes are spent. A part whose grid would have more
// than most nodes on a level gets several smaller ones.
func (l *Lines) AddAround(parts []Wiring, most, nodes int) {
	for _, part := range parts {
		if nodes -= l.addAround(part, most); nodes < 0 {
			return
		}
	}
}

func (l *Lines) addAround(part Wiring, most int) (nodes int) {
	n, all := l.net, part[0]
	for _, s := range part {
		all = Window{all.Union(s.Rect), min(all.Low, s.Low), max(all.High, s.High)}
	}
	margin := (max(all.Dx(), all.Dy())+n.rise(all.Low, all.High))/3 + 1
	w := n.window(all.Grow(margin), max(all.Low-1, 0), min(all.High+1, int32(len(n.Levels)-1)))
	h, complete := n.survey(w, true, most/4)
	for _, s := range part {
		h.add(w, s.Rect)
	}
	if size := h.crossings(); complete && size <= most {
		l.addGrid(w, h)
		return size * int(w.High-w.Low+1)
	}
	a := rows
	if all.Dy() > all.Dx() {
		a = columns
	}
	lower, upper := a.view(all.Rect), a.view(all.Rect)
	if lower.Dx() < 2 || lower.Dx() < n.rise(all.Low, all.High) {
		return 0
	}
	lower.Max.X -= lower.Dx() / 2
	upper.Min.X = lower.Max.X
	for _, half := range [...]layout.Rect{a.view(lower), a.view(upper)} {
		inside := slices.DeleteFunc(slices.Clone(part), func(s Window) bool { return !s.Touches(half) })
		for i, s := range inside {
			inside[i].Rect = s.Intersect(half)
		}
		if len(inside) > 0 {
			nodes += l.addAround(inside, most)
		}
	}
	return nodes
}
