package steiner

import (
	"context"
	"math/rand/v2"

	"github.com/keepout-eda/keepout/algo/internal/anneal"
)

// hard reports whether the graph is one for annealing: it is denser than a planar one,
// the tree's key paths are short, and the bound is over half a percent away.
func (s *search) hard() bool {
	return len(s.g.Edges) >= 3*s.g.Nodes() && len(s.best) <= 4*len(s.terminals) &&
		s.weight <= anneal.MaxWeight && s.weight-s.bound > s.weight/200
}

// annealingWork is the work of one run.
func (s *search) annealingWork() int64 {
	const perEdgeAndTerminal, most = 300, 400e6
	return min(perEdgeAndTerminal*int64(len(s.g.Edges))*int64(len(s.terminals)), most)
}

func (s *search) anneal(ctx context.Context) {
	if s.anneals == 0 {
		return
	}
	if s.hard() {
		s.annealFor(ctx, s.anneals, s.annealingWork())
	}
	// Windows gain little on a graph that is still hard.
	if s.hard() {
		s.work /= 8
		s.merge.Work, s.polish.Work = s.work/8, s.work/8
	}
}

// annealFor anneals the best tree several times over, and repairs each result.
func (s *search) annealFor(ctx context.Context, runs int, work int64) {
	trees, moves := make([][]int32, runs), s.descent
	moves.Work = work / 16
	s.each(ctx, runs, func(worker, i int, random *rand.Rand) {
		trees[i], _ = s.repairer(worker).Descend(ctx, anneal.Run(ctx, s.g, s.terminals, s.best, work, random), moves, random)
	})
	for _, tree := range trees {
		if tree == nil {
			continue
		}
		if s.g.Weight(tree) < s.weight {
			s.algorithm = "annealing"
		}
		s.offer(tree)
	}
}
