package stack

import (
	"cmp"
	"context"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// For directRounds, a group that is still apart tries direct paths to directPairs shapes first.
const directRounds, directPairs = 4, 48

// Connect arranges the lines, and adds paths and ever wider windows until they join the pins.
// If no wires can, it returns a piece that is cut off from the first, and else 0.
func (l *Lines) Connect(ctx context.Context, nb *Neighbours) (g *Graph, cutOff int, err error) {
	n, top := l.net, int32(len(l.net.Levels)-1)
	// searched holds a complete window around all the metal of a group, for one of its pieces.
	searched, everything := map[int32]layout.Rect{}, n.everything()
	tries := make([]int, len(n.Pins))
	for round, complete := 0, false; ; round++ {
		if g, err = l.Arrange(ctx); err != nil {
			return nil, 0, err
		}
		group, extent := g.groups()
		apart := slices.IndexFunc(group[:len(n.Pins)], func(other int32) bool { return other != 0 })
		if apart < 0 || complete {
			return g, max(apart, 0), nil
		}
		for piece := range int32(len(n.Pins)) {
			if box, ok := searched[piece]; ok && n.encloses(box, extent[group[piece]]) {
				return g, cmp.Or(int(group[piece]), apart), nil
			}
		}
		err = nb.tree.eachGroup(ctx, directPairs, func(piece int32) int32 { return group[piece] }, func(first int32, found []Pair) {
			if int(first) >= len(n.Pins) || complete || round < directRounds && slices.ContainsFunc(found, l.addDirect) {
				return
			}
			tries[first]++
			margin := min((found[0].Distance/4+1)<<min(2*tries[first]-2, 8), layout.MaxCoordinate)
			if tries[first] <= 2 && round < 2*directRounds {
				for _, p := range found[:min(len(found), nearPairs)] {
					a, b := n.shapes[p.a].Rect, n.shapes[p.b].Rect
					l.addWindow(n.window(geom.Between(a, b).Grow(margin), 0, top), false, geom.Between(a, b), a, b)
				}
				return
			}
			box := extent[first]
			searched[first] = n.window(box.Grow(min(margin+max(box.Dx(), box.Dy())/2, layout.MaxCoordinate)), 0, top).Rect
			l.addWindow(Window{searched[first], 0, top}, true)
			complete = searched[first].Union(everything) == searched[first]
		})
		if err != nil {
			return nil, 0, err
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
