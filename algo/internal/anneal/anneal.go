// Package anneal improves a Steiner tree by simulated annealing on its nodes.
// The state is a set of nodes with their minimum spanning tree. A move inserts
// a node, eliminates one, or does both. That suits dense graphs whose key paths
// are a few edges long, where no window is local.
//
// Start at [Run]. tree.go keeps the spanning tree minimal under the moves.
package anneal

import (
	"context"
	"math/rand/v2"

	"github.com/keepout-eda/keepout/algo/internal/graph"
)

// MaxWeight is the heaviest tree that [Run] takes.
const MaxWeight = 1 << 50

// The temperature falls in equal stages to cold, from between warm and hot.
// These are shares of the mean weight of the first tree's edges.
const (
	stages          = 100
	cold, warm, hot = 0.01, 0.11, 0.2
)

// moveWork is the work of drawing a move.
const moveWork = 12

// Run anneals a trimmed tree of distinct terminals, for an amount of work in
// arcs scanned or until the context ends. It returns the lightest trimmed tree
// that it met after the first stage, which may be heavier than the start.
func Run(ctx context.Context, g *graph.Graph, terminals, start []int32, work int64, random *rand.Rand) []int32 {
	a := annealer{newTree(g, terminals, terminals[random.IntN(len(terminals))], start), random}
	best, least := start, int64(graph.Infinity)
	mean := float64(a.weight) / float64(len(start))
	span := warm - cold + float64((hot-warm)*random.Float64())
	for stage := range int64(stages) {
		temperature := mean * (cold + float64(span*float64(stages-1-stage)/stages))
		a.findHeaviest()
		for moves := 0; a.work < work/stages*(stage+1); moves++ {
			if moves%64 == 0 && ctx.Err() != nil {
				return g.Trim(best, terminals)
			}
			a.move(int64(temperature * random.ExpFloat64()))
			if a.weight < least && stage > 0 {
				best, least = a.edges(), a.weight
			}
		}
	}
	return g.Trim(best, terminals)
}

type annealer struct {
	*tree
	random *rand.Rand
}

// move tries one random move, and takes it if it adds no more than a slack.
func (a annealer) move(slack int64) {
	a.work += moveWork
	kind := a.random.Uint32N(8)
	if kind == 0 || len(a.steiner) == 0 {
		if u := a.random.Int32N(int32(a.g.Nodes())); a.absent(u) {
			a.insert(u, slack)
		}
		return
	}
	v := a.steiner[a.random.IntN(len(a.steiner))]
	// An orphan has no neighbour in the tree but v, so a substitute must be its neighbour.
	orphans, neighbour := 0, a.near[v][a.random.IntN(len(a.near[v]))].To
	for _, arc := range a.near[v] {
		if len(a.near[arc.To]) == 1 {
			orphans, neighbour = orphans+1, arc.To
		}
	}
	a.work += int64(len(a.near[v]))
	if kind == 1 {
		if orphans == 0 {
			a.eliminate(v, slack)
		}
		return
	}
	arcs := a.g.Arcs(neighbour)
	u := arcs[a.random.IntN(len(arcs))].To
	if !a.absent(u) {
		return
	}
	for _, arc := range a.near[u] {
		if others := a.near[arc.To]; len(others) == 1 && others[0].To == v {
			orphans--
		}
	}
	if a.work += int64(len(a.near[u])); orphans <= 0 {
		a.swap(u, v, slack)
	}
}
