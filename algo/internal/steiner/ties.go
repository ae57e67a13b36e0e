package steiner

import (
	"context"
	"math/rand/v2"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/algo/internal/repair"
	"github.com/keepout-eda/keepout/internal/stack"
)

// exactTieNodes is the largest graph in which the ties of a tiny net are broken exactly.
const exactTieNodes = 20_000

// tieWeights rank trees by cost, then by vias, then by wire across a layer's
// direction, which is counted in units, and then by bends, which weigh 1.
// Each outweighs what the later ones add up to in a small net, or in one window.
type tieWeights struct{ cost, via, wrongWay, unit int64 }

// tieWeights returns false if the tree is too dear for any.
func (t *stackTree) tieWeights() (tieWeights, bool) {
	const mostInWindow, piecesInWindow = 64, 16
	var vias, wrongWay int64
	for _, step := range t.wiring() {
		vias, wrongWay = vias+t.places.Vias(step), wrongWay+t.places.WrongWay(step)
	}
	reach := t.Weight / max(int64(len(t.terminals))/piecesInWindow, 1)
	if t.places.Undirected() {
		reach = 0
	}
	for unit := int64(1); ; unit *= 2 {
		via := float64(mostInWindow) * float64(reach/unit+1)
		if cost := via * float64(min(vias, mostInWindow)+1); cost*float64(t.Weight+2) < graph.Infinity/2 {
			return tieWeights{int64(cost), int64(via), mostInWindow, unit}, true
		}
		if unit > reach {
			return tieWeights{}, false
		}
	}
}

func (w tieWeights) of(s *stack.Stack, step stack.Window) int64 {
	cost := s.Cost(step)
	if cost >= graph.Infinity/2/w.cost {
		return graph.Infinity
	}
	return cost*w.cost + s.Vias(step)*w.via + (s.WrongWay(step)+w.unit-1)/w.unit*w.wrongWay
}

// breakTies looks for the best tree among those that cost no more.
func (t *stackTree) breakTies(ctx context.Context, o plane.Search) {
	nodes := t.g.Nodes()
	bends := nodes <= smoothNodes && (o.Effort != plane.Fast || nodes <= exactTieNodes)
	w, ok := t.tieWeights()
	if !ok || ctx.Err() != nil || !bends && t.places.ViaCost > 0 && t.places.Undirected() {
		return
	}
	g, origin := t.tieGraph(w, bends)
	var edges []int32
	if ok = false; len(t.terminals) <= tinyNetPins && nodes <= exactTieNodes {
		edges, ok = repair.Optimum(ctx, g, t.terminals, planFor(o.Effort).exactLabels)
	}
	if !ok {
		used := make([]bool, len(t.g.Edges))
		for _, e := range t.Edges {
			used[e] = true
		}
		for e, from := range origin {
			if from == graph.None || used[from] {
				edges = append(edges, int32(e))
			}
		}
		moves := repair.Moves{Pieces: 4, Reach: 0.6, Centre: 2}
		edges, _ = repair.New(g, t.terminals).Descend(ctx, g.Trim(edges, t.terminals), moves, rand.New(rand.NewPCG(o.Seed, 0)))
	}
	var tree []int32
	for _, e := range edges {
		if origin[e] != graph.None {
			tree = append(tree, origin[e])
		}
	}
	if tree = t.g.Trim(tree, t.terminals); t.g.Weight(tree) <= t.Weight {
		t.Edges, t.Weight = tree, t.g.Weight(tree)
	}
}

// tieGraph returns the legal edges with the weights w, and the edge that each
// stands for. With bends, each node off the net's metal has a second copy for
// vertical wires, and the edge between the two stands for none.
func (t *stackTree) tieGraph(w tieWeights, bends bool) (g *graph.Graph, origin []int32) {
	places, nodes := t.places, int32(t.g.Nodes())
	vertical := func(v int32) int32 {
		if bends && int(v) >= places.Pieces {
			return v + nodes
		}
		return v
	}
	var edges []graph.Edge
	add := func(u, v int32, weight int64, from int32) {
		edges, origin = append(edges, graph.Edge{U: u, V: v, Weight: weight}), append(origin, from)
	}
	for i, e := range t.g.Edges {
		step := places.Step(int32(i))
		if places.Blocked(int32(i)) {
			continue
		}
		weight := w.of(places.Stack, step)
		if step.Dy() == 0 {
			add(e.U, e.V, weight, int32(i))
		}
		if step.Dy() > 0 || step.Dx() == 0 && bends {
			add(vertical(e.U), vertical(e.V), weight, int32(i))
		}
	}
	for v := int32(places.Pieces); v < nodes && bends; v++ {
		add(v, vertical(v), 1, graph.None)
	}
	return graph.New(int(max(nodes, vertical(nodes-1)+1)), edges), origin
}
