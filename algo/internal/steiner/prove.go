package steiner

import (
	"context"

	"github.com/keepout-eda/keepout/algo/internal/exact"
	"github.com/keepout-eda/keepout/algo/internal/plane"
)

// proofWork is what each effort spends on a proof, in the units of
// [exact.Solve]. Exact effort has no limit.
var proofWork = map[plane.Effort]int64{plane.Normal: 30e6, plane.Best: 1500e6}

// proofWorkPerEdge is about the least work that gains anything.
const proofWorkPerEdge = 3000

// prove tries to close the gap between the best tree and the bound, from both sides.
func (s *search) prove(ctx context.Context) {
	work := proofWork[s.options.Effort]
	if s.options.Effort != plane.Exact && work < proofWorkPerEdge*int64(len(s.g.Edges)) {
		return
	}
	s.proveWith(ctx, work)
}

func (s *search) proveWith(ctx context.Context, work int64) {
	result := exact.Solve(ctx, s.g, s.terminals, s.best, work)
	if result.Proven || result.Weight < s.weight {
		s.algorithm = "dijkstra-steiner"
	}
	s.offer(result.Edges)
	s.bound = max(s.bound, result.LowerBound)
}
