package steiner

import (
	"context"
	"math"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/stack"
)

// Limits on the nodes of a Hanan grid of all layers that is searched as a whole,
// by the number of pieces.
const (
	anyPiecesGrid = 5000
	fewPiecesGrid = 20_000
	tinyNetStack  = 250_000
)

// Across joins the pins of a net by cheap wires and vias, with the guarantees of
// [Solve]. Among equal costs it seeks the fewest vias, then the least wire across
// a layer's direction, then the fewest bends. The route has no segments, and its
// bound is on the cost.
//
// The search ends with improve, but the first tree is given up only if ctx ends.
// If no tree exists, the error is a [*plane.UnreachableError] that names a piece.
func Across(ctx, improve context.Context, n *stack.Net, o plane.Search) (stack.Wiring, plane.Route, error) {
	if len(n.Pins) < 2 {
		return nil, plane.Route{Algorithm: "none", Optimal: true}, nil
	}
	t, err := solveWhole(ctx, improve, n, o)
	if t == nil && err == nil {
		if t, err = searchWindows(ctx, improve, n, o); err == nil {
			t.certify(improve, o)
		}
	}
	if err != nil {
		return nil, plane.Route{}, err
	}
	t.breakTies(improve, o)
	bound := float64(t.LowerBound)
	if int64(bound) > t.LowerBound {
		bound = math.Nextafter(bound, 0)
	}
	route := plane.Route{Algorithm: t.Algorithm, LowerBound: bound, Optimal: t.Weight == t.LowerBound}
	if route.Stopped = !route.Optimal && improve.Err() != nil; o.Effort == plane.Exact && !route.Optimal && !route.Stopped {
		route.Note = "the net is too large for a proof"
	}
	return t.wiring(), route, nil
}

// stackGraph is a graph across layers, weighted by cost.
type stackGraph struct {
	problem
	places *stack.Graph
}

func weigh(g *stack.Graph) stackGraph {
	edges := make([]graph.Edge, len(g.Edges))
	for i := range edges {
		e := &edges[i]
		e.U, e.V = g.Ends(int32(i))
		e.Weight = g.Cost(g.Step(int32(i)))
	}
	return stackGraph{problem{graph.New(g.Nodes, edges), firstNodes(len(g.Pins))}, g}
}

// firstNodes returns the nodes from 0 to n-1, which are those of the first n pieces.
func firstNodes(n int) []int32 {
	nodes := make([]int32, n)
	for i := range nodes {
		nodes[i] = int32(i)
	}
	return nodes
}

// along returns a tree within wiring that the graph was made to hold.
func (g stackGraph) along(w stack.Wiring) []int32 { return g.g.Trim(g.places.Along(w), g.terminals) }

// stackTree is a legal tree, with a bound that holds for the whole stack.
type stackTree struct {
	Tree
	stackGraph
}

func (t *stackTree) wiring() stack.Wiring { return t.places.Wiring(t.Edges) }

func (t *stackTree) open(ctx context.Context) bool {
	return t.LowerBound < t.Weight && ctx.Err() == nil
}

func firstStackMargin(n *stack.Net) int64 { return (n.Bounds().Dx()+n.Bounds().Dy())/16 + 1 }

// solveWhole solves a net on its whole Hanan grid, and returns nil if that is too
// large. It widens the window for as long as the tree uses a blocked exit.
func solveWhole(ctx, improve context.Context, n *stack.Net, o plane.Search) (*stackTree, error) {
	limit := anyPiecesGrid
	switch {
	case len(n.Pins) <= tinyNetPins && o.Effort != plane.Fast:
		limit = tinyNetStack
	case len(n.Pins) <= planFor(o.Effort).fewTerminals:
		limit = fewPiecesGrid
	}
	o.Progress = nil // Until the tree is found legal, its cost means nothing.
	for margin := firstStackMargin(n); ; margin = 3*margin + 1 {
		whole := n.Whole(ctx, margin, nil, limit)
		if whole == nil {
			return nil, nil
		}
		g := weigh(whole)
		tree, err := Solve(improve, g.g, g.terminals, o)
		if err != nil {
			return nil, err
		}
		if t := (&stackTree{tree, g}); n.Legal(t.wiring()) {
			return t, nil
		}
	}
}

// certify raises the bound on the whole Hanan grid, if the effort allows one of
// that size. A proof may turn up a cheaper tree.
func (t *stackTree) certify(ctx context.Context, o plane.Search) {
	n := t.places.Net
	o.Progress = nil
	for margin := firstStackMargin(n); t.open(ctx); margin = 3*margin + 1 {
		whole := n.Whole(ctx, margin, t.wiring(), planFor(o.Effort).boundNodes)
		if whole == nil {
			return
		}
		g := weigh(whole)
		first, err := firstTree(g.g, g.terminals)
		if err != nil {
			return
		}
		s := newSearch(first, o)
		s.offer(g.along(t.wiring()))
		found := s.take(ctx, s.joinFew, s.ascend, s.prove)
		t.LowerBound = max(t.LowerBound, found.LowerBound)
		if found.Weight <= t.Weight && n.Legal(whole.Wiring(found.Edges)) {
			t.stackGraph, t.Edges, t.Weight = g, found.Edges, found.Weight
		}
		if !found.Optimal {
			return
		}
		if found.Weight == t.Weight {
			t.Algorithm = found.Algorithm
		}
	}
}
