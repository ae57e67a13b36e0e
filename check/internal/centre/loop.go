package centre

import (
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/layout"
)

// Loop is a cycle in a net.
type Loop struct {
	Box   layout.Rect
	Layer layout.LayerID
	Pos   layout.Pos
}

// longestTrace bounds the work for one loop's box, which then shows a part of it.
const longestTrace = 2000

// Loops returns one loop for each independent cycle.
func (n *Net) Loops() []Loop {
	var closing []contact
	n.sets.Reset(n.items())
	for _, c := range n.contacts {
		if !n.sets.Union(c.a, c.b) {
			closing = append(closing, c)
		}
	}
	if closing == nil {
		return nil
	}
	up := n.forest()
	loops := make([]Loop, len(closing))
	for i, c := range closing {
		loop := Loop{Box: c.at.Bounds()}
		if int(c.a) < len(n.Runs) {
			loop.Layer, loop.Pos = n.Runs[c.a].Layer, n.Runs[c.a].Pos(Span{from: c.at})
		} else {
			loop.Pos = n.PointItems[int(c.a)-len(n.Runs)].Pos
		}
		for a, b, steps := c.a, c.b, 0; a != b && steps < longestTrace; steps++ {
			if up[a].depth < up[b].depth {
				a, b = b, a
			}
			loop.Box, a = loop.Box.Union(up[a].at.Bounds()), up[a].parent
		}
		loops[i] = loop
	}
	return loops
}

// link leads from an item towards the root of its tree.
type link struct {
	parent, depth int32
	at            Spot
}

// forest roots the contacts that close no loop.
func (n *Net) forest() []link {
	around := container.Group(n.items(), func(emit func(int, contact)) {
		n.sets.Reset(n.items())
		for _, c := range n.contacts {
			if n.sets.Union(c.a, c.b) {
				emit(int(c.a), c)
				emit(int(c.b), c)
			}
		}
	})
	up := make([]link, n.items())
	for root := range up {
		if up[root].depth > 0 {
			continue
		}
		up[root].depth = 1
		for queue := []int32{int32(root)}; len(queue) > 0; queue = queue[1:] {
			here := queue[0]
			for _, c := range around.Of(int(here)) {
				if next := c.a + c.b - here; up[next].depth == 0 {
					up[next], queue = link{here, up[here].depth + 1, c.at}, append(queue, next)
				}
			}
		}
	}
	return up
}
