// Package repair improves a Steiner tree window by window. It takes out a small
// subtree, and joins the pieces that remain in the best way there is nearby.
//
// That join is the recurrence of Dreyfus and Wagner. Start at [Repairer], then
// window.go and join.go.
package repair

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/internal/container"
)

// MaxPieces is the most pieces that can be joined at once.
const MaxPieces = 17

// Limits on one window, which matter in graphs where everything is near.
const (
	regionPerEdge = 24
	minRegion     = 300
	windowLabels  = 1 << 20
)

// Moves says which windows to try.
type Moves struct {
	// Pieces is the number of pieces that a window leaves, at least 2, and Far
	// is how many more it may cut off elsewhere. Their sum is at most MaxPieces.
	Pieces, Far int
	// Reach is how far new edges may lie from the removed ones, as a multiple
	// of the longest removed path.
	Reach float64
	// Centre is how many key nodes count as tried after a window without gain.
	Centre int
	// Work, if not 0, is the work after which no further window is tried.
	Work int64
}

// Repairer holds the working storage for one graph. It is for one goroutine at
// a time. Its results do not depend on earlier calls.
type Repairer struct {
	tree
	window
	joiner joiner
	random *rand.Rand

	// visited is a node's place in the region, from 1. local is its number for the joiner.
	visited, local []int32
	order, added   []int32
	climbs         [2][]link
	frontier       container.Heap[int64, int32]
	untried        []bool
}

// New prepares to repair trees that join distinct terminals.
func New(g *graph.Graph, terminals []int32) *Repairer {
	return &Repairer{
		tree:    newTree(g, terminals),
		visited: make([]int32, g.Nodes()),
		local:   slices.Repeat([]int32{graph.None}, g.Nodes()),
		untried: make([]bool, g.Nodes()),
	}
}

// Descend tries a window at the key nodes of a trimmed tree, and again wherever
// one gained, until none is left or the context ends. It returns a trimmed tree
// that is no heavier, and the work done, in arcs scanned.
func (r *Repairer) Descend(ctx context.Context, edges []int32, moves Moves, random *rand.Rand) (tree []int32, work int64) {
	if len(edges) == 0 {
		return nil, 0
	}
	r.random, r.joiner.work = random, int64(len(r.g.Edges))
	seeds := slices.DeleteFunc(r.load(edges), func(v int32) bool { return !r.isKey(v) })
	random.Shuffle(len(seeds), func(a, b int) { seeds[a], seeds[b] = seeds[b], seeds[a] })
	clear(r.untried)
	for _, v := range seeds {
		r.untried[v] = true
	}
	for i := 0; i < len(seeds) && ctx.Err() == nil && (moves.Work == 0 || r.joiner.work < moves.Work); i++ {
		seed := seeds[i]
		due := r.untried[seed] && r.isKey(seed)
		if r.untried[seed] = false; !due {
			continue
		}
		if !r.repair(ctx, seed, moves) {
			for _, v := range r.ends[:min(moves.Centre, len(r.ends))] {
				r.untried[v] = false
			}
			continue
		}
		for _, e := range r.added {
			for _, v := range [...]int32{r.g.Edges[e].U, r.g.Edges[e].V} {
				if r.isKey(v) && !r.untried[v] {
					r.untried[v], seeds = true, append(seeds, v)
				}
			}
		}
	}
	return r.edges(), r.joiner.work
}

// repair tries one window, and reports whether the tree became lighter. It
// also takes a change that weighs the same, which may open the way to a gain.
func (r *Repairer) repair(ctx context.Context, seed int32, moves Moves) bool {
	r.open(seed, moves.Pieces)
	r.survey(moves.Reach)
	r.cutFar(seed, moves.Far)
	var ok bool
	r.added, ok = r.joiner.join(ctx, r.added[:0], r.contract(), windowLabels)
	weight := r.g.Weight(r.added)
	if !ok || weight > r.weight {
		r.use(r.removed, true)
		return false
	}
	r.replace(r.removed, r.added)
	return weight < r.weight
}
