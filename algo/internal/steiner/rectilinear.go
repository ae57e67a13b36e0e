package steiner

import (
	"context"

	"github.com/keepout-eda/keepout/algo/internal/grid"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/parallel"
	"github.com/keepout-eda/keepout/layout"
)

// Limits on the nodes of an escape graph that is searched as a whole, by the
// number of pins, and on one that is built for a proof.
const (
	anyPinsGrid = 1500
	fewPinsGrid = 6000
	tinyNetGrid = 100_000
	tinyNetPins = 8
	exactGrid   = 4_000_000
)

// Rectilinear joins distinct free pins by a short tree of legal wires, with
// the guarantees of [Solve]. It looks only at the obstacles near the pins.
//
// If no tree exists, the error is a [*plane.UnreachableError].
func Rectilinear(ctx context.Context, space *geom.Space, pins []layout.Point, o plane.Search) (plane.Route, error) {
	if len(pins) < 2 {
		return plane.Route{Algorithm: "dreyfus-wagner", Optimal: true}, nil
	}
	n := net{space, pins}
	if route, ok := n.routeSmall(ctx, o); ok {
		return route, nil
	}
	return n.routeLarge(ctx, o)
}

// routeLarge searches a sparse grid around a first tree, then bounds the result.
func (n net) routeLarge(ctx context.Context, o plane.Search) (plane.Route, error) {
	first, err := n.outline()
	if err != nil {
		return plane.Route{}, err
	}
	var d drawing
	var open openPlane
	// The bound needs no tree, so a second core finds it meanwhile. The search
	// has to start even if the context has ended.
	err = parallel.Each(context.WithoutCancel(ctx), workers(o.Jobs), 2, func(_, task int) (err error) {
		if task == 0 {
			d, err = n.searchSparse(ctx, first, o)
		} else {
			open = n.withoutObstacles(ctx, first, o.Jobs)
		}
		return err
	})
	if err != nil {
		return plane.Route{}, err
	}
	d.LowerBound = max(first.bound, open.bound)
	n.prove(ctx, &d, first, open.lines, o)
	d.smooth(ctx, o)
	d.Stopped = ctx.Err() != nil
	route := d.route()
	if o.Effort == plane.Exact && !route.Optimal && !route.Stopped {
		route.Note = "the net is too large for a proof"
	}
	return route, nil
}

// prove raises a drawing's bound as far as the effort allows, and may shorten it.
// Hwang's lines may be nil.
func (n net) prove(ctx context.Context, d *drawing, first *outline, hwang *grid.Lines, o plane.Search) {
	if d.open(ctx) && (!n.suitsFullTrees(o.Effort) || !n.proveByFullTrees(ctx, d, first, o)) {
		n.certify(ctx, d, hwang, o)
	}
}

// searchSparse improves the outline. The drawing's bound holds only for its grid.
func (n net) searchSparse(ctx context.Context, first *outline, o plane.Search) (drawing, error) {
	g := n.sparseGrid(ctx, first, planFor(o.Effort).gridNodes)
	s, err := searchFrom(g, first.wires, o)
	if err != nil {
		return drawing{}, err
	}
	return drawing{s.take(ctx, s.heuristic()...), g}, nil
}

// layeredPins is the most pins for which bends are part of the exact search.
const layeredPins = 12

// solveGrid finds a tree and a bound that hold for the grid.
func solveGrid(ctx context.Context, g *grid.Grid, p plan, o plane.Search) (drawing, error) {
	if len(g.Terminals) <= min(layeredPins, p.fewTerminals) && ctx.Err() == nil {
		if edges, ok := fewestBends(ctx, g, p.exactLabels); ok {
			length := g.Weight(edges)
			return drawing{Tree{Edges: edges, Weight: length, LowerBound: length, Algorithm: "dreyfus-wagner"}, g}, nil
		}
	}
	tree, err := Solve(ctx, g.Graph, g.Terminals, o)
	d := drawing{tree, g}
	if err == nil {
		d.smooth(ctx, o)
	}
	return d, err
}

// searchFrom starts a search in a grid that holds the wires of a tree.
func searchFrom(g *grid.Grid, wires []layout.Segment, o plane.Search) (*search, error) {
	first, err := firstTree(g.Graph, g.Terminals)
	if err != nil {
		return nil, err
	}
	s := newSearch(first, o)
	s.offer(g.Tree(wires))
	return s, nil
}

// firstMargin is 0 if no obstacle can push a tree out of the pins' box.
func (n net) firstMargin() int64 {
	if n.legal(grid.Around(n.space, n.pins, 0).Exits()) {
		return 0
	}
	return plane.HalfPerimeter(n.pins)/16 + 1
}

// routeSmall solves a net on its whole escape graph, if that is small. It widens
// the window for as long as the tree uses a blocked exit.
func (n net) routeSmall(ctx context.Context, o plane.Search) (plane.Route, bool) {
	p, limit := planFor(o.Effort), anyPinsGrid
	switch {
	case len(n.pins) <= tinyNetPins:
		limit = tinyNetGrid
	case len(n.pins) <= p.fewTerminals:
		limit = fewPinsGrid
	}
	margin := n.firstMargin()
	if margin > 0 {
		o.Progress = nil // Until the tree is found legal, its length means nothing.
	}
	for ; ; margin = 3*margin + 1 {
		g := grid.Around(n.space, n.pins, margin).EscapeGrid(n.pins, nil, limit)
		if g == nil {
			break
		}
		d, err := solveGrid(ctx, g, p, o)
		if err != nil {
			break
		}
		if route := d.route(); n.legal(route.Segments) {
			return route, true
		}
	}
	return plane.Route{}, false
}
