package steiner

import (
	"context"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/algo/internal/grid"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/algo/internal/repair"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Redraw takes bends out of a shortest legal tree that another method found
// within the pins' box. It leaves a tree of very many pins as it is.
func Redraw(ctx context.Context, space *geom.Space, pins []layout.Point, wires []layout.Segment, o plane.Search) []layout.Segment {
	n := net{space, pins}
	if o.Progress = nil; len(pins) <= tinyNetPins {
		if route, ok := n.routeSmall(ctx, o); ok && route.Optimal {
			return route.Segments
		}
	}
	g := grid.Around(space, pins, 0).EscapeGrid(pins, wires, fewPinsGrid)
	if g == nil {
		return wires
	}
	d := drawing{Tree{Edges: g.Tree(wires)}, g}
	d.smooth(ctx, o)
	if redrawn := d.route().Segments; n.legal(redrawn) {
		return redrawn
	}
	return wires
}

// fewestBends returns a shortest tree of the grid, or false if that takes more
// than maxLabels. Among those it seeks the fewest bends.
//
// The layers let a crossing make up for a bend. A tree with fewer bends than
// their best therefore has fewer crossings, and lacks an edge at one of these.
// For up to tinyNetPins, each such edge is left out in turn.
func fewestBends(ctx context.Context, g *grid.Grid, maxLabels int) ([]int32, bool) {
	best, ok := layeredOptimum(ctx, g, maxLabels)
	if !ok || len(g.Terminals) > tinyNetPins {
		return best, ok
	}
	bends, atCrossings := g.Turns(best)
	for _, e := range atCrossings {
		if bends == 0 {
			break
		}
		edges := slices.Clone(g.Edges)
		edges[e].Weight = graph.Infinity
		without := &grid.Grid{Graph: graph.New(g.Nodes(), edges), At: g.At, Terminals: g.Terminals}
		if other, found := layeredOptimum(ctx, without, maxLabels); found && g.Weight(other) == g.Weight(best) {
			if fewer, _ := g.Turns(other); fewer < bends {
				best, bends = other, fewer
			}
		}
	}
	return best, true
}

func layeredOptimum(ctx context.Context, g *grid.Grid, maxLabels int) ([]int32, bool) {
	layers := g.Layers()
	edges, ok := repair.Optimum(ctx, layers.Graph, layers.Terminals, maxLabels)
	return layers.Flatten(edges), ok
}
