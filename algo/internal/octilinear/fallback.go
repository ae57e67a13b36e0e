package octilinear

import (
	"errors"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/layout"
)

// A fallback may try fallbackChords pairs of ports, and measure fallbackWires wires.
const (
	fallbackChords = 200_000
	fallbackWires  = 2_000_000
)

// fallback is the last resort among soft obstacles, after failure or, if that is
// nil, after a repair that cut off a pin. It builds a denser graph, and grows a
// tree in it that is legal at every step.
func (n *net) fallback(failure error) (*spanning, *tree, error) {
	if failure == nil {
		failure = &NotFoundError{}
	}
	if notFound := (*NotFoundError)(nil); n.soft == nil || !errors.As(failure, &notFound) {
		return nil, nil, failure
	}
	clear(n.banned)
	d := fullDetail(1, fallbackChords)
	d.dense = true
	s := n.buildGraph(n.scopeFor(n.everything()), d)
	s.stretch = 0
	if edges := s.newGrower().grow(); edges != nil {
		if t := s.legalise(edges); t != nil {
			return s, t, nil
		}
	}
	return nil, nil, failure
}

// grower joins one pin after another to a tree, by paths that keep the soft
// limits together with it.
type grower struct {
	*planeGraph
	g            *graph.Graph
	startsInSoft []bool
	// span is the longest limit, and budget the number of wires that may still be measured.
	span   int64
	budget int

	// roots are the tree's nodes, and entering its wires in soft obstacles.
	roots    []trail
	entering []layout.Segment
	trails   []trail
}

// trail is a path from the tree: an edge that continues the trail before it.
type trail struct {
	node, edge, before int32
	// inside is the part of its weight since it was last outside soft obstacles.
	weight, inside int64
}

func (w *planeGraph) newGrower() *grower {
	r := &grower{planeGraph: w, g: w.graph(), startsInSoft: make([]bool, len(w.points)), budget: fallbackWires}
	for p, v := range w.numbers {
		r.startsInSoft[v] = w.inSoft(p)
	}
	for _, o := range w.soft {
		r.span = max(r.span, min(o.Limit, w.everything()))
	}
	r.roots = []trail{{edge: graph.None}}
	return r
}

// grow returns the tree's edges, or nil if a pin cannot be joined.
func (r *grower) grow() []int32 {
	var edges []int32
	joined := make([]bool, len(r.pins))
	joined[0] = true
	for range len(r.pins) - 1 {
		t, found := r.nearestPin(joined)
		if !found {
			return nil
		}
		for joined[t.node] = true; t.edge != graph.None; t = r.trails[t.before] {
			root := trail{node: t.node, edge: graph.None}
			if r.fromFirst {
				root.weight = t.weight
			}
			if edges, r.roots = append(edges, t.edge), append(r.roots, root); r.enters(t.edge) {
				r.entering = r.appendLink(r.entering, r.ends(t.edge).A, r.ends(t.edge).B)
			}
		}
	}
	return edges
}

func (r *grower) enters(e int32) bool {
	return r.standings[e] == risky || r.startsInSoft[r.edges[e].U] || r.startsInSoft[r.edges[e].V]
}

// nearestPin is Dijkstra's search from the tree. It comes back to a node inside
// an obstacle on each longer way that has used less of the limit.
func (r *grower) nearestPin(joined []bool) (trail, bool) {
	var queue container.Heap[int64, trail]
	for _, t := range r.roots {
		queue.Push(t.weight, t)
	}
	r.trails = r.trails[:0]
	least := slices.Repeat([]int64{math.MaxInt64}, len(r.points))
	for queue.Len() > 0 && r.budget > 0 {
		_, t := queue.Pop()
		if t.inside >= least[t.node] || t.edge != graph.None && r.enters(t.edge) && !r.keepsLimits(t) {
			continue
		}
		if int(t.node) < len(joined) && !joined[t.node] {
			return t, true
		}
		least[t.node], r.trails = t.inside, append(r.trails, t)
		for _, a := range r.g.Arcs(t.node) {
			next := trail{node: a.To, edge: a.Edge, before: int32(len(r.trails) - 1), weight: min(t.weight+a.Weight, graph.Infinity)}
			if r.startsInSoft[a.To] {
				next.inside = min(t.inside+a.Weight, graph.Infinity)
			}
			if next.inside < least[a.To] {
				queue.Push(next.weight, next)
			}
		}
	}
	return trail{}, false
}

// keepsLimits measures the last piece of a trail together with the tree near it.
func (r *grower) keepsLimits(t trail) bool {
	var wires []layout.Segment
	near := r.ends(t.edge).Bounds().Grow(r.span)
	for more := true; more; more = t.edge != graph.None && r.startsInSoft[t.node] {
		wires, t = r.appendLink(wires, r.ends(t.edge).A, r.ends(t.edge).B), r.trails[t.before]
	}
	for _, s := range r.entering {
		if near.Touches(s.Bounds()) {
			wires = append(wires, s)
		}
	}
	r.budget -= len(wires)
	return r.Respects(wires)
}
