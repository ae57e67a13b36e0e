package exact

import (
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/algo/internal/repair"
)

var roundingMoves = repair.Moves{Pieces: 5, Far: 2, Reach: 1.1, Centre: 2}

// round offers a tree that follows the flows of the relaxation: Mehlhorn's
// tree with each edge cheaper by its usage, and then repaired.
func (s *solver) round(in *instance, usage []int64) {
	edges := slices.Clone(in.g.Edges)
	for i, e := range edges {
		edges[i].Weight = e.Weight - e.Weight>>8*(usage[i]*255/oneFlow)
	}
	tree := graph.New(in.g.Nodes(), edges).Span(in.terminals).Edges
	tree, work := repair.New(in.g, in.terminals).Descend(s.ctx, in.g.Trim(tree, in.terminals), roundingMoves, s.random)
	s.spend(2*int(work) + 4*searchWork*len(edges))
	if len(in.terminals) > manyTerminals {
		tree = s.repairInSupport(in, usage, tree)
	}
	s.offer(in, tree)
}

// With more than manyTerminals, small windows nearly always leave a fault somewhere.
const manyTerminals = 300

var supportMoves = repair.Moves{Pieces: 11, Far: 4, Reach: 2, Centre: 3, Work: 50e6}

// repairInSupport repairs a tree among the edges that carry flow. They are few, so large windows are cheap.
func (s *solver) repairInSupport(in *instance, usage []int64, tree []int32) []int32 {
	used := slices.DeleteFunc(in.g.AllEdges(), func(e int32) bool { return usage[e] < oneFlow/16 })
	support := in.g.Chains(append(used, tree...), in.terminals)
	chains, work := repair.New(support.Graph, support.Terminals).Descend(s.ctx, support.Contract(tree), supportMoves, s.random)
	s.spend(2 * int(work))
	return support.Expand(chains)
}
