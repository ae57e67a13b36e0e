package path

import (
	"context"
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/grid"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/layout"
)

// SpanningTree joins distinct free pins by the paths of a minimum spanning tree
// of their distances. Wire that paths share is drawn once and loops are cut, so
// the result is at most as long as that tree, whose weight is in the Note. For k
// pins that is within 2-2/k times the shortest Steiner tree.
//
// One search grows from all pins at once, and stops at half the longest path.
// Any Algorithm but Sparse runs it on the connection graph. Objective and
// bounds do not apply. The error is a [*plane.UnreachableError] if there is no tree.
func (r *Router) SpanningTree(ctx context.Context, pins []layout.Point, o Options) (plane.Route, error) {
	f, err := r.span(ctx, pins, o)
	if err != nil {
		return plane.Route{}, err
	}
	var wires []layout.Segment
	for _, b := range f.chosen {
		walk := f.trace(b.a)
		slices.Reverse(walk)
		points, err := r.straighten(ctx, append(walk, f.trace(b.b)...))
		if err != nil {
			return plane.Route{}, err
		}
		wires = append(wires, Segments(points)...)
	}
	route := f.route("mst", prune(wires, pins), f.lowerBound())
	route.Factor = 2 - 2/float64(max(len(pins), 2))
	route.Note = fmt.Sprintf("the minimum spanning tree weighs %s; wire that its paths share counts once", o.Grid.Format(f.weight))
	return route, nil
}

// ShortestPathTree joins distinct free pins by a tree in which the path from the
// first pin to each other one is a shortest path. It is Dijkstra's search, until
// the farthest pin is reached. Options and errors are as for SpanningTree.
func (r *Router) ShortestPathTree(ctx context.Context, pins []layout.Point, o Options) (plane.Route, error) {
	// Growing from all pins finds one that is walled in without a flood.
	spanning, err := r.span(ctx, pins, o)
	if err != nil {
		return plane.Route{}, err
	}
	f := newForest(spanning.graph, pins, 1, o.KeepExplored)
	for left := len(pins); left > 0; {
		id, err := f.settle(ctx)
		if err != nil {
			return plane.Route{}, err
		}
		if id != none && int(f.pinPaths[id].node) < len(pins) {
			left--
		}
	}
	wires, err := r.drawBranches(ctx, f)
	if err != nil {
		return plane.Route{}, err
	}
	bound := spanning.lowerBound()
	for _, id := range f.best[:len(pins)] {
		bound = max(bound, f.pinPaths[id].distance)
	}
	f.visited += spanning.visited
	route := f.route("spt", prune(wires, pins), bound)
	route.Note = "every pin is reached from the first by a shortest path"
	return route, nil
}

// drawBranches draws the paths to the pins, straightened from fork to fork.
func (r *Router) drawBranches(ctx context.Context, f *forest) ([]layout.Segment, error) {
	ends := slices.Clone(f.best[:len(f.pins)])
	onTree, isEnd := map[int32]bool{}, map[int32]bool{}
	for _, id := range ends {
		onTree[id], isEnd[id] = true, true
	}
	for _, id := range f.best[1:len(f.pins)] {
		for id = f.pinPaths[id].parent; !onTree[id]; id = f.pinPaths[id].parent {
			onTree[id] = true
		}
		if !isEnd[id] {
			ends, isEnd[id] = append(ends, id), true
		}
	}
	var wires []layout.Segment
	for _, id := range ends[1:] {
		walk := Walk{{At: f.at(id)}}
		for done := false; !done; done = isEnd[id] {
			id = f.pinPaths[id].parent
			walk = append(walk, Step{At: f.at(id)})
		}
		points, err := r.straighten(ctx, walk)
		if err != nil {
			return nil, err
		}
		wires = append(wires, Segments(points)...)
	}
	return wires, nil
}

// span grows a forest from all pins until its bridges join them (Kruskal).
func (r *Router) span(ctx context.Context, pins []layout.Point, o Options) (*forest, error) {
	if _, err := o.Resolve(); err != nil {
		return nil, err
	}
	if o.Algorithm == "" {
		o.Algorithm = Sparse
	}
	f := newForest(r.newGraph(o.Algorithm, pins), pins, len(pins), o.KeepExplored)
	for len(f.chosen) < len(pins)-1 {
		// A bridge that is not yet known weighs at least twice the radius.
		if f.bridges.Len() > 0 && (f.front.Len() == 0 || f.bridges.Min() <= 2*f.front.Min()) {
			f.takeBridge()
		} else if _, err := f.settle(ctx); err != nil {
			return nil, err
		}
		if f.stuck != none && len(f.chosen) < len(pins)-1 {
			return nil, f.unreachable()
		}
	}
	return f, nil
}

// prune turns connected wires, which may overlap and cross, into a tree of
// maximal segments whose leaves are pins. Each pin stays as near to the first
// one, along the wires, as it was.
func prune(wires []layout.Segment, pins []layout.Point) []layout.Segment {
	g := grid.FromWires(wires, pins)
	return g.Wires(g.Ways(g.Regions(g.Terminals[:1]), g.Terminals))
}
