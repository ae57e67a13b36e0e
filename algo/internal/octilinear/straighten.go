package octilinear

import (
	"github.com/keepout-eda/keepout/algo/internal/terrain"
	"github.com/keepout-eda/keepout/layout"
)

// straighten returns a legal tree that is no longer than t, and has fewer bends
// where a link can replace a staircase.
func (n *net) straighten(t *tree) *tree {
	o := n.outline(t, func(layout.Point) bool { return false })
	for _, worst := range [...]softRisk{risky, safe} {
		var wires []layout.Segment
		for chain := range o.Edges {
			wires = n.appendStraight(wires, o.bends(int32(chain)), worst)
		}
		if u := n.draw(wires); !t.shorter(u) && (n.soft == nil || n.solid.Overlong(u.wires) == nil) {
			return u
		}
	}
	return t
}

// bends returns the ends of a chain and the points between where it turns.
func (o outline) bends(chain int32) []layout.Point {
	v := o.Origin[o.Edges[chain].U]
	points := []layout.Point{o.planeGraph.points[v]}
	var heading layout.Point
	for _, e := range o.Steps(chain) {
		v = o.planeGraph.edges[e].Other(v)
		step := terrain.Along(layout.Segment{A: points[len(points)-1], B: o.planeGraph.points[v]}).Step
		if step == heading {
			points = points[:len(points)-1]
		}
		points, heading = append(points, o.planeGraph.points[v]), step
	}
	return points
}

// appendStraight appends the wires of a path, after taking the shortcuts whose soft risk is at most worst.
func (n *net) appendStraight(wires []layout.Segment, path []layout.Point, worst softRisk) []layout.Segment {
	kept := make([]layout.Point, 0, len(path))
	for _, p := range path {
		const lookBack = 6
		for i := max(len(kept)-lookBack, 0); i+2 < len(kept) && even(p); i++ {
			if !even(kept[i]) {
				continue
			}
			if link, s := n.link(kept[i], p); s <= worst {
				kept = append(kept[:i+1], n.bend(link.A, link.B))
				break
			}
		}
		kept = append(kept, p)
	}
	for i := 1; i < len(kept); i++ {
		wires = n.appendLink(wires, kept[i-1], kept[i])
	}
	return wires
}
