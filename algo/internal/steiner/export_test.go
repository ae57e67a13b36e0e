package steiner

import (
	"context"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/algo/internal/grid"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// RectilinearAsLarge takes a net the way of the large ones, so that a brute force can check that way.
func RectilinearAsLarge(ctx context.Context, space *geom.Space, pins []layout.Point, o plane.Search) (plane.Route, error) {
	return net{space, pins}.routeLarge(ctx, o)
}

// TileBound bounds a net in tiles of any size.
func TileBound(ctx context.Context, space *geom.Space, pins []layout.Point, most int) (int64, error) {
	first, err := net{space, pins}.outline()
	if err != nil {
		return 0, err
	}
	return tileBound(ctx, grid.HwangLines(ctx, pins, graph.NewBottlenecks(len(pins), first.bridges), 2), pins, most, 2), nil
}

// ProveByFullTrees starts the proof from the spanning tree, so that full trees
// must supply the optimum. With eager, every obstacle counts from the start.
func ProveByFullTrees(ctx context.Context, space *geom.Space, pins []layout.Point, legSteps int64, eager bool, jobs int) (plane.Route, error) {
	n := net{space, pins}
	first, err := n.outline()
	if err != nil {
		return plane.Route{}, err
	}
	g := grid.FromWires(first.wires, pins)
	edges := g.Tree(first.wires)
	p := n.newProver(&drawing{Tree{Edges: edges, Weight: g.Weight(edges)}, g}, first, plane.Search{Effort: plane.Exact, Jobs: jobs})
	if p.legSteps = legSteps; eager {
		blocks, _ := space.Blocks()
		p.relaxed.AddWithin(ctx, geom.BoundsOf(append([]layout.Rect{{}}, blocks...)))
	}
	p.run(ctx)
	return p.best.route(), nil
}
