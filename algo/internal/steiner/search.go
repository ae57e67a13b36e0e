package steiner

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/ascent"
	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/algo/internal/repair"
	"github.com/keepout-eda/keepout/internal/parallel"
)

// search holds the best tree and the best bound so far for one problem.
type search struct {
	problem
	plan
	options plane.Search
	regions graph.Regions

	best          []int32
	weight, bound int64
	algorithm     string
	spent         int64

	random    *rand.Rand
	repairers [generation]*repair.Repairer
}

func newSearch(first *spanning, o plane.Search) *search {
	s := &search{
		problem: first.problem, plan: planFor(o.Effort), options: o, regions: first.Regions,
		weight: graph.Infinity, bound: first.bound(), algorithm: "window-repair",
		random: rand.New(rand.NewPCG(o.Seed, 0)),
	}
	s.offer(first.Edges)
	return s
}

// offer keeps a trimmed tree if it is at least as light as the best.
func (s *search) offer(edges []int32) {
	weight := s.g.Weight(edges)
	if weight < s.weight && s.options.Progress != nil {
		s.options.Progress(float64(weight))
	}
	if weight <= s.weight {
		s.best, s.weight = edges, weight
	}
}

// open reports whether there is reason and time to go on.
func (s *search) open(ctx context.Context) bool { return s.bound < s.weight && ctx.Err() == nil }

// For more than quickJoin terminals, the exact join can take seconds where many
// trees tie. So it waits until a tree and a bound have failed to meet.
const quickJoin = 12

func (s *search) run(ctx context.Context) Tree {
	return s.take(ctx, append(s.improvement(), s.prove)...)
}

// improvement returns the steps that come before a proof.
func (s *search) improvement() []func(context.Context) {
	switch {
	case len(s.terminals) > manyTerminals:
		return []func(context.Context){s.repairClusters, s.ascend, s.anneal}
	case len(s.terminals) > quickJoin:
		return []func(context.Context){s.descend, s.ascend, s.joinFew, s.anneal, s.evolve}
	}
	return []func(context.Context){s.joinFew, s.descend, s.ascend, s.anneal, s.evolve}
}

// heuristic returns the steps that improve the tree, for a graph whose bounds are of no use.
func (s *search) heuristic() []func(context.Context) {
	if len(s.terminals) > manyTerminals {
		return []func(context.Context){s.repairClusters}
	}
	return []func(context.Context){s.joinFew, s.descend, s.evolve}
}

// take runs the steps, until the tree is proven or the context ends.
func (s *search) take(ctx context.Context, steps ...func(context.Context)) Tree {
	for _, step := range steps {
		if s.open(ctx) {
			step(ctx)
		}
	}
	optimal := s.bound == s.weight
	return Tree{
		Edges: s.best, Weight: s.weight, LowerBound: s.bound,
		Optimal: optimal, Stopped: !optimal && ctx.Err() != nil, Algorithm: s.algorithm,
	}
}

// joinFew solves a problem of few terminals exactly.
func (s *search) joinFew(ctx context.Context) {
	if len(s.terminals) > s.fewTerminals {
		return
	}
	if edges, ok := repair.Optimum(ctx, s.g, s.terminals, s.exactLabels); ok {
		s.offer(edges)
		s.bound, s.algorithm = s.weight, "dreyfus-wagner"
	}
}

// descend makes the first good tree.
func (s *search) descend(ctx context.Context) {
	grown, growing := s.grow(s.perturb(s.regions, 0, s.random), s.random)
	s.offer(grown)
	edges, repairing := s.repairer(0).Descend(ctx, s.best, s.descent, s.random)
	s.offer(edges)
	s.spent += growing + repairing
}

// ascend takes the best bound that dual ascent gives from a few roots.
func (s *search) ascend(ctx context.Context) {
	bounds := make([]int64, min(s.roots, len(s.terminals), 1+int(s.work/ascent.AmpleWork(s.g))))
	s.each(ctx, len(bounds), func(_, i int, _ *rand.Rand) {
		root := s.terminals[i*len(s.terminals)/len(bounds)]
		bounds[i] = ascent.Run(ctx, s.g, s.terminals, root, ascent.AmpleWork(s.g)).Bound
	})
	s.bound = max(s.bound, slices.Max(bounds))
}

// workers returns how many of the jobs to use. Each needs storage for the whole graph.
func workers(jobs int) int { return min(max(jobs, 1), generation) }

func (s *search) repairer(worker int) *repair.Repairer {
	if s.repairers[worker] == nil {
		s.repairers[worker] = repair.New(s.g, s.terminals)
	}
	return s.repairers[worker]
}

// each runs n tasks on up to generation workers. Each task has random numbers
// of its own, so the number of workers changes nothing. If the context ends,
// some tasks are left out.
func (s *search) each(ctx context.Context, n int, task func(worker, i int, random *rand.Rand)) {
	seed := s.random.Uint64()
	// The only error is the context's, which the caller sees for itself.
	_ = parallel.Each(ctx, workers(s.options.Jobs), n, func(worker, i int) error {
		task(worker, i, rand.New(rand.NewPCG(seed, uint64(i))))
		return nil
	})
}
