package exact

import (
	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/internal/container"
)

// neighbour is a terminal, by its index, and the length of a path to it.
type neighbour struct {
	distance int64
	terminal int32
}

// neighbours lists the terminals nearest to each node, nearest first.
type neighbours struct {
	width int
	count []uint8
	lists []neighbour
}

func (n *neighbours) of(v int32) []neighbour { return n.lists[int(v)*n.width:][:n.count[v]] }

func (n *neighbours) wants(v, terminal int32) bool {
	for _, known := range n.of(v) {
		if known.terminal == terminal {
			return false
		}
	}
	return int(n.count[v]) < n.width
}

// nearest finds up to width terminals for each node. If the counter stops, some are missing.
func (in *instance) nearest(m *workCounter, width int) *neighbours {
	n := &neighbours{width, make([]uint8, in.g.Nodes()), make([]neighbour, width*in.g.Nodes())}
	type visit struct{ node, terminal int32 }
	var queue container.Heap[int64, visit]
	for i, t := range in.terminals {
		queue.Push(0, visit{t, int32(i)})
	}
	for queue.Len() > 0 {
		distance, at := queue.Pop()
		if !n.wants(at.node, at.terminal) {
			continue
		}
		n.count[at.node]++
		n.of(at.node)[n.count[at.node]-1] = neighbour{distance, at.terminal}
		for _, a := range in.g.Arcs(at.node) {
			if d := distance + a.Weight; d < graph.Infinity && n.wants(a.To, at.terminal) {
				queue.Push(d, visit{a.To, at.terminal})
			}
		}
		if !m.spend(searchWork * len(in.g.Arcs(at.node))) {
			break
		}
	}
	return n
}

// exchanges applies the tests that swap one edge of a tree for a path. Each is
// strict, so it holds for every best tree, and all can be applied at once. The
// result is false if no tree is as light as the ceiling.
func (in *instance) exchanges(m *workCounter, ceiling int64) (change, bool) {
	regions := in.g.Regions(in.terminals)
	bridges := in.g.Bridges(regions)
	m.spend(4 * searchWork * len(in.g.Edges))
	if !mayFit(len(in.terminals), bridges, ceiling) {
		return change{}, false
	}
	c := in.noChange()
	in.dropLongEdges(&c, regions, graph.NewBottlenecks(len(in.terminals), bridges), ceiling)
	in.contractNearestNodes(&c, regions)
	in.contractShortLinks(&c, bridges)
	return c, true
}

// mayFit reports whether the terminals' spanning tree is within twice the
// ceiling. If so, no dual bound can overflow.
func mayFit(terminals int, bridges []graph.Bridge, ceiling int64) bool {
	parts, left := container.NewSets(terminals), 2*ceiling
	for _, b := range bridges {
		if b.Length <= min(ceiling, left) && parts.Union(b.From, b.To) {
			left -= b.Length
			terminals--
		}
	}
	return terminals == 1
}

// dropLongEdges drops an edge if a walk joins its ends whose every stretch
// between terminals is shorter.
func (in *instance) dropLongEdges(c *change, regions graph.Regions, bottlenecks graph.Bottlenecks, ceiling int64) {
	for i, e := range in.g.Edges {
		u, v := regions[e.U], regions[e.V]
		c.drop[i] = e.Weight > ceiling ||
			e.Weight > max(u.Distance, v.Distance) && e.Weight > bottlenecks.Between(u.Source, v.Source)
	}
}

// contractNearestNodes contracts a terminal's lightest edge if each of its
// others is longer than a path by that edge to another terminal.
func (in *instance) contractNearestNodes(c *change, regions graph.Regions) {
	for i, t := range in.terminals {
		first, second := graph.Arc{Weight: graph.Infinity}, int64(graph.Infinity)
		for _, a := range in.g.Arcs(t) {
			if second = min(second, max(a.Weight, first.Weight)); a.Weight < first.Weight {
				first = a
			}
		}
		onward := regions[first.To]
		if len(in.g.Arcs(t)) == 1 && first.Weight < second || onward.Source != int32(i) && first.Weight+onward.Distance < second {
			c.contract = append(c.contract, first.Edge)
		}
	}
}

// contractShortLinks contracts the edge of the shortest bridge from a
// terminal's region if each other edge out of it is longer than that bridge.
func (in *instance) contractShortLinks(c *change, bridges []graph.Bridge) {
	links := make([]struct {
		shortest *graph.Bridge
		rivalled bool
	}, len(in.terminals))
	for i, b := range bridges {
		for _, t := range [...]int32{b.From, b.To} {
			if link := &links[t]; link.shortest == nil {
				link.shortest = &bridges[i]
			} else if in.g.Edges[b.Edge].Weight <= link.shortest.Length {
				link.rivalled = true
			}
		}
	}
	for _, link := range links {
		if e := link.shortest.Edge; !link.rivalled {
			c.contract, c.require = append(c.contract, e), append(c.require, in.g.Edges[e].U)
		}
	}
}
