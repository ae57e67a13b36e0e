package salt

import (
	"cmp"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/layout"
)

// noParent is the parent of a tree's root.
const noParent = -1

// exit is a direction in which a wire leaves a point.
type exit struct {
	from   layout.Point
	dx, dy int
}

func exitOf(from, to layout.Point) exit {
	return exit{from, cmp.Compare(to.X, from.X), cmp.Compare(to.Y, from.Y)}
}

// addTree adds wires from each node to its parent. The file does not say which
// way a slanted edge bends, so the straight edges come first, and then each
// other takes the L that shares fewer exits with the wires before it.
func (r *reader) addTree(net layout.NetID, nodes []node) error {
	var straight, slanted []node
	for _, n := range nodes {
		switch {
		case n.parent >= len(nodes):
			return r.Errorf(n.line, "found the parent %d, and the tree's last node is %d: the file may be cut short", n.parent, len(nodes)-1)
		case n.parent == noParent:
		case n.at.X == nodes[n.parent].at.X || n.at.Y == nodes[n.parent].at.Y:
			straight = append(straight, n)
		default:
			slanted = append(slanted, n)
		}
	}
	taken := map[exit]int{}
	add := func(a, b layout.Point, line int) {
		if a != b {
			taken[exitOf(a, b)]++
			taken[exitOf(b, a)]++
			r.Wires.Add(layout.Wire{Net: net, Segment: layout.Segment{A: a, B: b}, Pos: build.At(line)})
		}
	}
	for _, n := range straight {
		add(n.at, nodes[n.parent].at, n.line)
	}
	for _, n := range slanted {
		a, b := n.at, nodes[n.parent].at
		shared := func(corner layout.Point) int { return taken[exitOf(a, corner)] + taken[exitOf(b, corner)] }
		corner := layout.Pt(b.X, a.Y)
		if other := layout.Pt(a.X, b.Y); shared(other) < shared(corner) {
			corner = other
		}
		add(a, corner, n.line)
		add(corner, b, n.line)
	}
	return nil
}
