package stack

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Connect arranges the lines, and adds ever wider windows until they join the pins.
// If no wires can, it returns a piece that is cut off from the first, and else 0.
func (l *Lines) Connect(nb *Neighbours) (g *Graph, cutOff int) {
	n, top := l.net, int32(len(l.net.Levels)-1)
	// searched holds a complete window around all the metal of a group, for one of its pieces.
	searched := map[int32]layout.Rect{}
	for round := int64(0); ; round++ {
		g = l.Arrange()
		group, extent := g.groups()
		apart := slices.IndexFunc(group[:len(n.Pins)], func(other int32) bool { return other != 0 })
		if apart < 0 {
			return g, 0
		}
		for piece := range int32(len(n.Pins)) {
			if box, ok := searched[piece]; ok && n.encloses(box, extent[group[piece]]) {
				return g, cmp.Or(int(group[piece]), apart)
			}
		}
		nb.tree.eachGroup(func(piece int32) int32 { return group[piece] }, func(first int32, found []Pair) {
			if int(first) >= len(n.Pins) {
				return
			}
			margin := min((found[0].Distance/4+1)<<min(2*round, 8), layout.MaxCoordinate)
			if round < 2 {
				for _, p := range found {
					a, b := n.shapes[p.a].Rect, n.shapes[p.b].Rect
					l.addWindow(n.window(geom.Between(a, b).Grow(margin), 0, top), false, geom.Between(a, b), a, b)
				}
				return
			}
			box := extent[first]
			searched[first] = n.window(box.Grow(min(margin+max(box.Dx(), box.Dy())/2, layout.MaxCoordinate)), 0, top).Rect
			l.addWindow(Window{searched[first], 0, top}, true)
		})
		if all := n.everything(); round >= 2 && slices.ContainsFunc(group[:len(n.Pins)], func(first int32) bool {
			box, ok := searched[first]
			return ok && box.Union(all) == box
		}) {
			g = l.Arrange()
			group, _ = g.groups()
			return g, max(slices.IndexFunc(group[:len(n.Pins)], func(other int32) bool { return other != 0 }), 0)
		}
	}
}

// groups gives each piece the first piece that it is joined to, and each such
// first piece the box around all the metal and lines that are joined to it.
func (g *Graph) groups() (group []int32, extent []layout.Rect) {
	parts, first := g.Components(), map[int32]int32{}
	group, extent = make([]int32, g.Pieces), make([]layout.Rect, g.Pieces)
	for piece := range int32(g.Pieces) {
		if _, known := first[parts.Find(piece)]; !known {
			first[parts.Find(piece)] = piece
		}
		group[piece] = first[parts.Find(piece)]
	}
	for _, s := range g.shapes {
		extent[group[s.piece]] = s.Rect
	}
	for _, s := range g.shapes {
		extent[group[s.piece]] = extent[group[s.piece]].Union(s.Rect)
	}
	for i := 0; i < len(g.Places) && len(first) > 1; i++ {
		if piece, joined := first[parts.Find(g.Places[i].Node)]; joined {
			extent[piece] = extent[piece].Union(geom.PointBox(g.Places[i].Point))
		}
	}
	return group, extent
}

// encloses reports whether what lies in a box reaches no exit of a window.
func (n *Net) encloses(window, box layout.Rect) bool {
	box = n.window(box, 0, int32(len(n.Levels)-1)).Rect
	return window.Union(box) == window && !slices.ContainsFunc(n.exits(window), box.Touches)
}

// everything returns a window that no wire gains by leaving.
func (n *Net) everything() layout.Rect {
	box := n.Bounds()
	for _, level := range n.Levels {
		if blocks, _ := level.Space.Blocks(); len(blocks) > 0 {
			box = box.Union(geom.BoundsOf(blocks))
		}
	}
	return n.window(box, 0, int32(len(n.Levels)-1)).Rect
}
