package exact

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/ascent"
	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/internal/container"
)

// height is the value of one terminal's potential at a node.
type height struct {
	terminal int32
	value    int64
}

// dual is a feasible dual solution of the flow relaxation. Each terminal has a
// potential on the nodes, which is 0 at the root and highest at that terminal.
// An arc's reduced cost is its weight less the rises of all potentials along
// it, and is never negative. A tree that leads from the root to some nodes
// therefore weighs at least its reduced costs plus, for each potential, the
// highest value at those nodes.
type dual struct {
	*instance
	// root is an index into the terminals.
	root    int32
	bound   int64
	reduced []int64
	// heights lists the potentials above 0 at each node, by terminal.
	heights container.Groups[height]
	// fromRoot is each node's distance in reduced costs.
	fromRoot []int64
}

// nodePotential is the value of a potential at one node.
type nodePotential struct {
	node  int32
	value int64
}

// ascend makes a dual by dual ascent. Its moats give the potentials.
func (in *instance) ascend(m *workCounter, root int32) *dual {
	moats := make(map[int32][]nodePotential, len(in.terminals))
	a := ascent.Trace(m.ctx, in.g, in.terminals, in.terminals[root], ascent.AmpleWork(in.g), func(t, v int32, rise int64) {
		moats[t] = append(moats[t], nodePotential{v, rise})
	})
	m.spend(int(a.Work) * 4 * searchWork)
	potentials, sum := make([][]nodePotential, len(in.terminals)), make([]int64, in.g.Nodes())
	for i, t := range in.terminals {
		for _, s := range moats[t] {
			sum[s.node] += s.value
		}
		for _, s := range moats[t] {
			if sum[s.node] > 0 {
				potentials[i], sum[s.node] = append(potentials[i], nodePotential{s.node, sum[s.node]}), 0
			}
		}
	}
	return in.newDual(m, root, potentials)
}

// newDual takes feasible potentials, one for each terminal.
func (in *instance) newDual(m *workCounter, root int32, potentials [][]nodePotential) *dual {
	d := &dual{instance: in, root: root, reduced: in.g.ArcWeights()}
	values := make([]int64, in.g.Nodes())
	for i, potential := range potentials {
		load(values, potential)
		d.bound += values[in.terminals[i]]
		in.rises(potential, values, func(arc int32, rise int64) { d.reduced[arc] -= rise })
		unload(values, potential)
		m.spend(searchWork * len(potential))
	}
	d.heights = byNode(in.g.Nodes(), potentials)
	d.fromRoot = d.distances(m, in.terminals[root:root+1], graph.ArcIndex)
	return d
}

func byNode(nodes int, potentials [][]nodePotential) container.Groups[height] {
	return container.Group(nodes, func(emit func(int, height)) {
		for i, potential := range potentials {
			for _, s := range potential {
				emit(int(s.node), height{int32(i), s.value})
			}
		}
	})
}

// distances searches from the sources, with the reduced costs that arc selects.
func (d *dual) distances(m *workCounter, sources []int32, arc func(edge, from, to int32) int32) []int64 {
	distances := slices.Repeat([]int64{graph.Infinity}, d.g.Nodes())
	var queue container.Heap[int64, int32]
	for _, v := range sources {
		distances[v] = 0
		queue.Push(0, v)
	}
	for queue.Len() > 0 {
		distance, v := queue.Pop()
		if distance > distances[v] {
			continue
		}
		for _, a := range d.g.Arcs(v) {
			if next := distance + d.reduced[arc(a.Edge, v, a.To)]; next < distances[a.To] {
				distances[a.To] = next
				queue.Push(next, a.To)
			}
		}
	}
	m.spend(2 * searchWork * len(d.g.Edges))
	return distances
}

// dropCostly marks the edges that no tree within the ceiling has, in either
// direction, unless it has a dead end.
func (d *dual) dropCostly(m *workCounter, drop []bool, ceiling int64) {
	leaves := slices.Delete(slices.Clone(d.terminals), int(d.root), int(d.root)+1)
	toLeaf := d.distances(m, leaves, func(edge, from, to int32) int32 { return graph.ArcIndex(edge, to, from) })
	costly := func(edge, from, to int32) bool {
		return to == d.terminals[d.root] || d.fromRoot[from]+d.reduced[graph.ArcIndex(edge, from, to)]+toLeaf[to] > ceiling-d.bound
	}
	for i, e := range d.g.Edges {
		drop[i] = drop[i] || costly(int32(i), e.U, e.V) && costly(int32(i), e.V, e.U)
	}
}

// terminalPotentials lists, for each potential, its values above 0 at the terminals, highest first.
func (d *dual) terminalPotentials() [][]height {
	terminalPotentials := make([][]height, len(d.terminals))
	for i, t := range d.terminals {
		for _, h := range d.heights.Of(int(t)) {
			terminalPotentials[h.terminal] = append(terminalPotentials[h.terminal], height{int32(i), h.value})
		}
	}
	for _, list := range terminalPotentials {
		slices.SortStableFunc(list, func(a, b height) int { return cmp.Compare(b.value, a.value) })
	}
	return terminalPotentials
}
