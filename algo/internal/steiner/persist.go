package steiner

import (
	"context"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Persist is [Solve], but goes on with all its jobs until the tree is proven or
// the context ends. Its result therefore depends on the clock.
func Persist(ctx context.Context, g *graph.Graph, terminals []int32, o plane.Search) (Tree, error) {
	first, err := firstTree(g, terminals)
	if err != nil {
		return Tree{}, err
	}
	s := newSearch(first, o)
	s.anneals = planFor(plane.Normal).anneals
	prove := func(ctx context.Context, own *search) {
		// A proof gets a core for good, unless that is the only one, or the bound is far off.
		work := proofWork[plane.Best]
		if o.Jobs > 1 && !own.hard() {
			work = 0
		}
		own.proveWith(ctx, work)
	}
	return s.take(ctx, append(s.improvement(), func(ctx context.Context) { s.persist(ctx, prove) })...), nil
}

// PersistRectilinear goes on from a route of [Rectilinear] with all its jobs, until
// that is proven or the context ends. Neither the tree nor the bound gets worse.
func PersistRectilinear(ctx context.Context, space *geom.Space, pins []layout.Point, route plane.Route, o plane.Search) (plane.Route, error) {
	n := net{space, pins}
	first, err := n.outline()
	if err != nil {
		return route, err
	}
	first.wires = route.Segments
	g := n.sparseGrid(ctx, first, planFor(o.Effort).gridNodes)
	s, err := searchFrom(g, first.wires, o)
	if err != nil {
		return route, err
	}
	// What holds only for the sparse grid must not end the search.
	s.bound, s.algorithm = int64(route.LowerBound), route.Algorithm
	proof := drawing{Tree{Edges: s.best, Weight: s.weight, LowerBound: s.bound, Algorithm: s.algorithm}, g}
	open, proven := context.WithCancel(ctx)
	defer proven()
	s.persist(open, func(ctx context.Context, own *search) {
		if len(pins) > manyTerminals {
			return
		}
		if deadline, ok := ctx.Deadline(); ok && o.Jobs <= 1 {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)*3/4)
			defer cancel()
		}
		n.prove(ctx, &proof, first, nil, plane.Search{Effort: plane.Exact, Seed: o.Seed, Jobs: 1})
		if own.bound = proof.LowerBound; proof.LowerBound == proof.Weight {
			proven()
		}
	})
	d := proof
	if s.weight < d.Weight {
		d = drawing{Tree{Edges: s.best, Weight: s.weight, LowerBound: proof.LowerBound, Algorithm: "window-repair"}, g}
	}
	d.smooth(ctx, o)
	d.Stopped = ctx.Err() != nil
	better := d.route()
	if d.Weight == plane.Length(route.Segments) {
		better.Segments = route.Segments // Their bends are already few.
	}
	return better, nil
}

// persist gives each worker a search of its own. After each round they share
// the best tree. The first worker begins with a proof.
func (s *search) persist(parent context.Context, prove func(ctx context.Context, own *search)) {
	ctx, settled := context.WithCancel(parent)
	defer settled()
	var lock sync.Mutex
	share := func(own *search) {
		lock.Lock()
		defer lock.Unlock()
		if own.weight < s.weight || own.bound == own.weight {
			s.algorithm = own.algorithm
		}
		s.offer(own.best)
		if s.bound = max(s.bound, own.bound); s.bound == s.weight {
			settled()
		}
		own.best, own.weight = s.best, s.weight
	}
	searches := make([]search, workers(s.options.Jobs))
	for i := range searches {
		searches[i] = search{
			problem: s.problem, plan: s.plan, options: plane.Search{Effort: s.options.Effort, Jobs: 1}, regions: s.regions,
			best: s.best, weight: s.weight, bound: s.bound, algorithm: s.algorithm, random: rand.New(rand.NewPCG(s.random.Uint64(), 0)),
		}
	}
	var group sync.WaitGroup
	for i := range searches {
		group.Go(func() {
			if i == 0 {
				prove(ctx, &searches[i])
				share(&searches[i])
			}
			searches[i].repeat(ctx, share)
		})
	}
	group.Wait()
}

// longestAnnealing is the most work of one run, which takes about half a minute.
const longestAnnealing = 8e9

// repeat improves the tree round after round. Each annealing is longer than the
// one before, but short enough to cool down by the deadline.
func (s *search) repeat(ctx context.Context, share func(*search)) {
	work := s.annealingWork()
	for s.open(ctx) {
		start := time.Now()
		switch {
		case s.hard():
			s.annealFor(ctx, 1, work)
		case len(s.terminals) > manyTerminals:
			s.repairClusters(ctx)
		default:
			s.spent, s.work, s.trees = 0, graph.Infinity, generation
			s.descend(ctx)
			s.evolve(ctx)
		}
		share(s)
		growth := 1.5
		if deadline, ok := ctx.Deadline(); ok {
			growth = min(growth, 0.8*float64(time.Until(deadline))/float64(time.Since(start)+1))
		}
		work = int64(min(max(growth*float64(work), 1e6), longestAnnealing))
	}
}
