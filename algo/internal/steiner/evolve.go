package steiner

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/algo/internal/repair"
)

// generation is the most trees that are made at once, and so the most workers.
const generation = 8

// noise lists the strengths with which weights are perturbed, in turn. Repair
// undoes most of it, so it has to be strong for the trees to differ.
var noise = [...]float32{2, 4, 0.5, 1}

// evolve makes further trees from perturbed weights, and merges them with the
// best, until the work is spent or enough of them are as light as it is.
func (s *search) evolve(ctx context.Context) {
	perTree := s.spent
	var weights []int64
	for len(weights) < s.trees && s.spent+perTree < s.work && s.open(ctx) {
		count := min(int((s.work-s.spent)/perTree+1)&^1, max(len(weights), generation/2), generation)
		trees := s.makeTrees(ctx, count)
		if ctx.Err() != nil {
			return
		}
		s.recombine(ctx, trees)
		agreeing := 0
		for _, tree := range trees {
			weights = append(weights, s.g.Weight(tree))
		}
		for _, weight := range weights {
			if weight == s.weight {
				agreeing++
			}
		}
		if agreeing >= s.agreement {
			break
		}
	}
	if len(weights) > 0 && s.polish.Pieces > 0 && s.open(ctx) {
		edges, _ := s.repairer(0).Descend(ctx, s.best, s.polish, s.random)
		s.offer(edges)
	}
}

// makeTrees makes repaired trees. If the context ends, some are missing.
func (s *search) makeTrees(ctx context.Context, count int) [][]int32 {
	trees, work := make([][]int32, count), make([]int64, count)
	s.each(ctx, count, func(worker, i int, random *rand.Rand) {
		grown, growing := s.grow(s.perturb(s.regions, noise[i%len(noise)], random), random)
		if s.g.Weight(grown) == graph.Infinity {
			grown = s.best
		}
		trees[i], work[i] = s.repairer(worker).Descend(ctx, grown, s.descent, random)
		work[i] += growing
	})
	for _, w := range work {
		s.spent += w
	}
	return trees
}

// recombine searches the union of the best tree and others. With its chains
// contracted that is a small graph, in which large windows are cheap.
func (s *search) recombine(ctx context.Context, trees [][]int32) {
	lightest := slices.MinFunc(trees, func(a, b []int32) int { return cmp.Compare(s.g.Weight(a), s.g.Weight(b)) })
	union := s.g.Chains(append(slices.Concat(trees...), s.best...), s.terminals)
	merged, work := [...][]int32{union.Contract(lightest), union.Contract(s.best)}, [2]int64{}
	s.each(ctx, len(merged), func(_, i int, random *rand.Rand) {
		merged[i], work[i] = repair.New(union.Graph, union.Terminals).Descend(ctx, merged[i], s.merge, random)
	})
	for i, chains := range merged {
		s.offer(union.Expand(chains))
		s.spent += work[i]
	}
}
