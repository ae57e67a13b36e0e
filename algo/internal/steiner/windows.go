package steiner

import (
	"context"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/exact"
	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/stack"
	"github.com/keepout-eda/keepout/layout"
)

// windowPlan is what an effort buys for a large net across layers.
type windowPlan struct {
	// For each step of a spanning tree, about so many pairs of shapes get a
	// window, if they are at most detour times as far apart as the step is long.
	pairs  int
	detour float64
	// In each further round, the tree gets Hanan grids around it: of up to grid
	// nodes on a layer, and about nodes in all.
	rounds, grid, nodes int
	// A graph of up to exactEdges is solved exactly, if exactWork for each edge will do.
	exactEdges, exactWork int64
}

var windowPlans = map[plane.Effort]windowPlan{
	plane.Fast:   {pairs: 12, detour: 1.15},
	plane.Normal: {32, 2, 2, 400, 200_000, 500_000, 1500},
	plane.Best:   {96, 2, 6, 900, 1_000_000, 3_000_000, 10_000},
	plane.Exact:  {96, 2, 6, 900, 1_000_000, 3_000_000, 10_000},
}

// A net of more than manyPieces gets windows for shortDetour at most. At fast
// effort it gets just the spanning tree of the second graph.
const manyPieces, shortDetour = 5000, 1.35

// searchWindows finds a spanning tree in windows between near shapes, and
// improves it in a graph of more such windows, and then of windows around itself.
func searchWindows(ctx, improve context.Context, n *stack.Net, o plane.Search) (*stackTree, error) {
	neighbours, err := n.Neighbours(ctx)
	if err != nil {
		return nil, err
	}
	lines := n.Lines()
	lines.AddSpanning(neighbours)
	connected, cutOff, err := lines.Connect(ctx, neighbours)
	if err != nil {
		return nil, err
	} else if cutOff > 0 {
		return nil, &plane.UnreachableError{Pin: cutOff}
	}
	g := weigh(connected)
	first, err := firstTree(g.g, g.terminals)
	if err != nil {
		return nil, err
	}
	t, p := &stackTree{first.tree(), g}, windowPlans[o.Effort]
	if len(n.Pins) > manyPieces {
		p.detour = min(p.detour, shortDetour)
	}
	t.LowerBound = boundWithoutObstacles(improve, neighbours, o)
	for round := 0; round <= p.rounds && t.open(improve); round++ {
		before, rival := t.Weight, stack.Wiring(nil)
		lines = n.Lines()
		lines.AddUseful(improve, neighbours, t.spanningSteps(), p.detour, p.pairs)
		if round == 0 {
			rival = planarTree(improve, n, o)
		} else {
			// The size changes, so that the grids do not end in the same places.
			lines.AddAround(t.places.Parts(t.Edges), p.grid*(1+round%3), p.nodes)
		}
		if t.improve(improve, lines, rival, o); round > 0 && t.Weight == before || int64(len(t.g.Edges)) > 2*p.exactEdges {
			break
		}
	}
	return t, nil
}

// boundWithoutObstacles returns the best of the bounds that need no graph of the layers.
func boundWithoutObstacles(ctx context.Context, nb *stack.Neighbours, o plane.Search) int64 {
	if o.Effort == plane.Fast && len(nb.Pins) > manyPieces {
		return nb.Bound()
	}
	length := nb.LengthBound(ctx)
	if above := (net{geom.NewSpace(nil, nil, layout.SeamsOpen), nb.FromAbove()}); len(above.pins) > 1 && ctx.Err() == nil {
		if first, err := above.outline(); err == nil {
			length = max(length, first.bound, above.withoutObstacles(ctx, first, o.Jobs).bound)
		}
	}
	return max(nb.Bound(), nb.ViaBound(ctx), length+nb.Rise())
}

// spanningSteps returns a minimum spanning tree of the pieces under the graph's
// distances, shortest step first, as far as it takes to join the pins.
func (g stackGraph) spanningSteps() (steps []stack.Pair) {
	for _, b := range g.g.Span(firstNodes(g.places.Pieces)).Paths {
		oneVia := b.Length == g.places.ViaCost && g.places.Vias(g.places.Step(b.Edge)) == 1
		steps = append(steps, stack.Pair{Distance: b.Length, From: b.From, To: b.To, OneVia: oneVia})
	}
	joining := g.places.JoiningPins(steps)
	return steps[:slices.Index(steps, joining[len(joining)-1])+1]
}

// planarTree returns the tree on one layer for points that are all on it, or nil.
func planarTree(ctx context.Context, n *stack.Net, o plane.Search) (w stack.Wiring) {
	points, level := n.Points()
	if points == nil {
		return nil
	}
	space := n.Levels[level].Space
	for _, p := range points {
		if !space.Free(p) {
			return nil
		}
	}
	o.Progress = nil
	if o.Effort == plane.Exact {
		o.Effort = plane.Best
	}
	// If the plane has no tree, there are no segments.
	route, _ := Rectilinear(ctx, space, points, o)
	for _, s := range route.Segments {
		w = append(w, stack.Window{Rect: s.Bounds(), Low: int32(level), High: int32(level)})
	}
	return w
}

// improve searches the graph of some lines and the tree's own. It starts from
// the tree, or from another one if that is cheaper.
func (t *stackTree) improve(ctx context.Context, lines *stack.Lines, other stack.Wiring, o plane.Search) {
	own := t.wiring()
	lines.AddWiring(own)
	lines.AddWiring(other)
	places, err := lines.Arrange(ctx)
	if err != nil && other != nil {
		// There is only time to choose between the two trees.
		lines = t.places.Lines()
		lines.AddWiring(slices.Concat(own, other))
		places, err = lines.Arrange(context.WithoutCancel(ctx))
	}
	if err != nil {
		return
	}
	t.stackGraph = weigh(places)
	t.Edges = t.along(own)
	if other != nil {
		if rival := t.along(other); t.g.Weight(rival) < t.g.Weight(t.Edges) {
			t.Edges = rival
		}
	}
	t.Weight = t.g.Weight(t.Edges)
	if o.Effort == plane.Fast && len(t.terminals) > manyPieces && ctx.Err() == nil {
		if spanned := t.span().tree(); spanned.Weight < t.Weight {
			t.Edges, t.Weight = spanned.Edges, spanned.Weight
		}
		return
	}
	small, start, expand := t.simplified(ctx, t.Edges)
	if ctx.Err() != nil {
		return
	}
	s := newSearch(small.span(), o)
	s.offer(small.g.Trim(start, small.terminals))
	// Where pieces are large, most choices are forced, and the exact method is the quickest.
	solve := func(ctx context.Context) {
		if p, edges := windowPlans[o.Effort], int64(len(s.g.Edges)); edges <= p.exactEdges {
			result := exact.Solve(ctx, s.g, s.terminals, s.best, p.exactWork*edges+1)
			s.offer(result.Edges)
			if s.bound = max(s.bound, result.LowerBound); s.open(ctx) && len(s.terminals) <= manyTerminals {
				s.work /= int64(p.rounds + 1)
				s.evolve(ctx)
			}
		}
	}
	found := s.take(ctx, s.descend, solve)
	t.Edges, t.Weight, t.Algorithm = expand(found.Edges), found.Weight, "window-repair"
}

// simplified drops dead ends and all but the lightest of parallel edges, and
// contracts chains. It keeps a tree, and returns the way back for any other.
func (p problem) simplified(ctx context.Context, tree []int32) (small problem, smallTree []int32, expand func([]int32) []int32) {
	var steps []*graph.Chains
	for len(steps) < 3 && ctx.Err() == nil {
		kept, lightest := make([]bool, len(p.g.Edges)), make([]graph.Arc, p.g.Nodes())
		for v := range int32(p.g.Nodes()) {
			for _, a := range p.g.Arcs(v) {
				// To holds the node that the arc comes from, counted from 1.
				if best := &lightest[a.To]; best.To != v+1 || a.Weight < best.Weight {
					*best = graph.Arc{To: v + 1, Edge: a.Edge, Weight: a.Weight}
				}
			}
			for _, a := range p.g.Arcs(v) {
				kept[lightest[a.To].Edge] = true
			}
		}
		for _, e := range tree {
			kept[e] = true
		}
		var edges []int32
		for e, keep := range kept {
			if keep {
				edges = append(edges, int32(e))
			}
		}
		chains := p.g.Chains(p.g.Prune(edges, p.terminals), p.terminals)
		p, tree, steps = problem{chains.Graph, chains.Terminals}, chains.Contract(tree), append(steps, chains)
	}
	return p, tree, func(edges []int32) []int32 {
		for _, chains := range slices.Backward(steps) {
			edges = chains.Expand(edges)
		}
		return edges
	}
}
