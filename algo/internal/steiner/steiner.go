package steiner

import (
	"context"
	"errors"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/container"
)

// Tree is a Steiner tree, and what is known about it.
type Tree struct {
	// Edges are indices into the graph's edges. They make no cycle, and every
	// leaf is a terminal.
	Edges  []int32
	Weight int64
	// LowerBound is a weight that no tree in this graph is lighter than.
	LowerBound int64
	// Optimal is true if Weight equals LowerBound.
	Optimal bool
	// Stopped is true if the context ended the search early.
	Stopped   bool
	Algorithm string
}

// problem is a graph with distinct terminals.
type problem struct {
	g         *graph.Graph
	terminals []int32
}

// Solve returns a light tree in g that joins the terminals, which may repeat.
// It is never heavier than Mehlhorn's, and as a rule it is proven optimal for
// few terminals or at exact effort. The same input and seed give the same tree
// for any number of jobs.
//
// If no tree exists, the error is a [*plane.UnreachableError].
func Solve(ctx context.Context, g *graph.Graph, terminals []int32, o plane.Search) (Tree, error) {
	first, err := firstTree(g, terminals)
	if err != nil {
		return Tree{}, err
	}
	return newSearch(first, o).run(ctx), nil
}

// Improve is Solve's search from a start: edges that join the terminals, perhaps with
// repeats, cycles and stubs. The result is never heavier than they are. It
// spends no work on a bound or a proof, at any effort, so it suits graphs that
// need not hold the best tree.
func Improve(ctx context.Context, g *graph.Graph, terminals, start []int32, o plane.Search) (Tree, error) {
	first, err := firstTree(g, terminals)
	if err != nil {
		return Tree{}, err
	}
	if !first.joinedBy(start) {
		return Tree{}, errors.New("the tree to improve does not join the terminals")
	}
	s := newSearch(first, o)
	s.offer(g.Trim(start, terminals))
	return s.take(ctx, s.heuristic()...), nil
}

func (p problem) joinedBy(edges []int32) bool {
	parts := container.NewSets(p.g.Nodes())
	for _, e := range edges {
		parts.Union(p.g.Edges[e].U, p.g.Edges[e].V)
	}
	return !slices.ContainsFunc(p.terminals, func(t int32) bool { return parts.Find(t) != parts.Find(p.terminals[0]) })
}
