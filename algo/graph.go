package algo

import (
	"errors"
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/algo/internal/losscontract"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/algo/internal/steiner"
	"github.com/keepout-eda/keepout/layout"
)

// routeGraph gives the design's graph a solution.
func (r *routing) routeGraph() error {
	g := r.design.Graph
	switch {
	case r.shapesPaths() || r.together() || r.Layer != "" || r.Layers != nil || r.ViaCost != nil || r.KeepWires:
		return errors.New("a graph has no bends, layers, vias or metal: only the tree, the effort and the algorithm apply")
	case r.Algorithm.rectilinearOnly():
		return fmt.Errorf("%s needs pins in the plane, and this is a graph", r.Algorithm)
	}
	if r.design.Metric == layout.Octilinear {
		r.note("the metric oct was not used: a graph is solved on its own edges and weights")
	}
	problem, err := graph.FromLayout(g)
	if err != nil {
		return err
	}
	g.Solution = nil
	edges, route, err := r.solveGraph(problem)
	if cutOff := (*plane.UnreachableError)(nil); errors.As(err, &cutOff) {
		r.record(layout.NoNet, plane.Route{}, fmt.Sprintf("no path joins terminal %d to terminal %d", g.Terminals[cutOff.Pin], g.Terminals[0]), g.Grid)
		return nil
	} else if err != nil {
		return err
	}
	g.Solution = &layout.Solution{Links: problem.Links(edges)}
	r.record(layout.NoNet, route, "", g.Grid)
	return nil
}

func (r *routing) solveGraph(p *graph.Problem) ([]int32, plane.Route, error) {
	search := r.search()
	search.Progress = r.reportLength(r.design.Graph.Grid)
	solve := steiner.Solve
	switch {
	case r.Tree == ShortestPathTree:
		return shortestPaths(p)
	case r.Algorithm == RobinsZelikovsky:
		return r.contractLosses(p)
	case r.Tree == SpanningTree || r.Algorithm == Mehlhorn || r.Algorithm == Dijkstra:
		// Mehlhorn's tree is the spanning tree of the terminals, by Dijkstra's search.
		solve = steiner.Mehlhorn
	case r.persists():
		solve = steiner.Persist
	}
	tree, err := solve(r.improve, p.Graph, p.Terminals, search)
	route := routeOf(tree)
	if r.Algorithm == Mehlhorn {
		route.Factor = 2
	}
	return tree.Edges, route, err
}

func routeOf(tree steiner.Tree) plane.Route {
	return plane.Route{Algorithm: tree.Algorithm, LowerBound: float64(tree.LowerBound), Optimal: tree.Optimal, Stopped: tree.Stopped}
}

func (r *routing) contractLosses(p *graph.Problem) ([]int32, plane.Route, error) {
	distinct := len(slices.Compact(slices.Sorted(slices.Values(p.Terminals))))
	tree, err := losscontract.Solve(r.improve, p.Graph, p.Terminals, losscontract.For(r.Epsilon, distinct))
	route := routeOf(tree.Tree)
	route.Factor, route.Note = tree.Factor, fmt.Sprintf("full components of up to %d terminals were searched", tree.Size)
	return tree.Edges, route, err
}

// shortestPaths joins each terminal to the first by a shortest path.
func shortestPaths(p *graph.Problem) ([]int32, plane.Route, error) {
	nearest := p.Graph.Regions(p.Terminals[:min(len(p.Terminals), 1)])
	var farthest int64
	for i, node := range p.Terminals {
		if nearest[node].Source == graph.None {
			return nil, plane.Route{}, &plane.UnreachableError{Pin: i}
		}
		farthest = max(farthest, nearest[node].Distance)
	}
	edges := p.Graph.Ways(nearest, p.Terminals)
	slices.Sort(edges)
	return edges, plane.Route{Algorithm: string(Dijkstra), LowerBound: float64(farthest), Optimal: p.Graph.Weight(edges) == farthest}, nil
}
