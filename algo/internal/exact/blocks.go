package exact

import (
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/graph"
)

// block is a biconnected component. A best tree is made of a best tree in each
// block, which joins its terminals and the cut nodes that lead to others.
type block struct {
	edges, terminals []int32
}

// blocks finds the blocks by the search of Hopcroft and Tarjan.
func (in *instance) blocks() (blocks []block) {
	order, count, needed := make([]int32, in.g.Nodes()), int32(0), in.g.Mark(in.terminals)
	var edges, nodes []int32
	var visit func(v, entry int32) int32
	visit = func(v, entry int32) (low int32) {
		count++
		order[v], low, nodes = count, count, append(nodes, v)
		for _, a := range in.g.Arcs(v) {
			if a.Edge == entry || order[a.To] > order[v] {
				continue
			}
			firstEdge, firstNode := len(edges), len(nodes)
			if edges = append(edges, a.Edge); order[a.To] != 0 {
				low = min(low, order[a.To])
				continue
			}
			below := visit(a.To, a.Edge)
			if low = min(low, below); below >= order[v] {
				ends := slices.DeleteFunc(slices.Clone(nodes[firstNode:]), func(u int32) bool { return !needed[u] })
				needed[v] = needed[v] || len(ends) > 0
				blocks = append(blocks, block{slices.Clone(edges[firstEdge:]), append(ends, v)})
				edges, nodes = edges[:firstEdge], nodes[:firstNode]
			}
		}
		return low
	}
	visit(in.terminals[0], graph.None)
	return blocks
}

// settleBlocks solves each block but the largest on its own, and contracts its
// tree. Their gaps then no longer add up. It returns nil if it settled none.
func (s *solver) settleBlocks(in *instance) *instance {
	blocks, c := in.blocks(), in.noChange()
	slices.SortStableFunc(blocks, func(a, b block) int { return len(a.edges) - len(b.edges) })
	for _, b := range blocks[:max(len(blocks)-1, 0)] {
		tree, ok := s.solveBlock(in, b)
		if !ok {
			break
		}
		for _, e := range b.edges {
			c.drop[e] = true
		}
		if len(tree) > 0 {
			c.contract, c.require = append(c.contract, tree...), append(c.require, b.terminals[0])
		}
	}
	if !slices.Contains(c.drop, true) {
		return nil
	}
	return s.apply(in, c)
}

// solveBlock returns a best tree of a block, or false if it is not proven.
func (s *solver) solveBlock(in *instance, b block) (tree []int32, ok bool) {
	if len(b.terminals) < 2 {
		return nil, true
	}
	numbers := map[int32]int32{}
	number := func(v int32) int32 {
		if _, known := numbers[v]; !known {
			numbers[v] = int32(len(numbers))
		}
		return numbers[v]
	}
	edges, terminals := make([]graph.Edge, len(b.edges)), make([]int32, len(b.terminals))
	for i, e := range b.edges {
		edges[i] = graph.Edge{U: number(in.g.Edges[e].U), V: number(in.g.Edges[e].V), Weight: in.g.Edges[e].Weight}
	}
	for i, t := range b.terminals {
		terminals[i] = number(t)
	}
	g := graph.New(len(numbers), edges)
	upper := g.Trim(g.AllEdges(), terminals)
	if g.Weight(upper) >= graph.Infinity {
		return nil, false
	}
	inner := &solver{workCounter: s.workCounter, g: g, terminals: terminals, memory: s.memory, held: s.held}
	result := inner.run(upper)
	for _, e := range result.Edges {
		tree = append(tree, b.edges[e])
	}
	return tree, result.Proven
}
