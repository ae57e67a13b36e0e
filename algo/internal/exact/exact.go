package exact

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/internal/container"
)

// Result is a tree, and what is proven about it.
type Result struct {
	// Edges make no cycle, and every leaf is a terminal.
	Edges  []int32
	Weight int64
	// LowerBound is a weight that no tree is lighter than.
	LowerBound int64
	// Proven is true if Weight equals LowerBound.
	Proven bool
	// Work is the work that was done.
	Work int64
}

// Solve returns a lightest tree in g that joins the terminals, which may
// repeat. The edges of upper must join them, and weigh less than
// [graph.Infinity]. The lighter they are, the sooner it ends.
//
// If the context ends or the work is spent first, it returns the best tree and
// bound so far. Work 0 sets no limit. The time is exponential at worst. The
// result depends only on the arguments, unless the context ends.
func Solve(ctx context.Context, g *graph.Graph, terminals, upper []int32, work int64) Result {
	return Watch(ctx, g, terminals, upper, work, nil)
}

// Watch is [Solve], and shows see each tree that it finds, lighter or not. If
// see ends the context, the result still depends only on the arguments.
func Watch(ctx context.Context, g *graph.Graph, terminals, upper []int32, work int64, see func(tree []int32)) Result {
	s := &solver{workCounter: &workCounter{ctx: ctx, limit: work}, g: g, terminals: terminals, memory: maxMemory, see: see}
	return s.run(upper)
}

// maxMemory is the bytes that the program or the relaxation may hold.
const maxMemory = 1 << 30

// solver looks for a tree that is lighter than the best so far. It may
// therefore discard that best tree, and all that are as heavy.
type solver struct {
	*workCounter
	g         *graph.Graph
	terminals []int32
	// memory is for one step, and held is what the open branches take.
	memory, held int64
	random       *rand.Rand
	// see may be nil.
	see func(tree []int32)

	best   []int32
	weight int64
	// Every weight is a multiple of divisor, which an instance counts as unit.
	// That leaves room for potentials between whole weights.
	divisor, unit int64
}

func (s *solver) run(upper []int32) Result {
	s.best = s.g.Trim(upper, s.terminals)
	s.weight = s.g.Weight(s.best)
	s.random = rand.New(rand.NewPCG(0, 0))
	var bound int64
	if s.weight > 0 && s.spend(0) {
		bound = s.solve(s.whole(), 0)
		bound = min((bound+s.unit-1)/s.unit, s.weight/s.divisor) * s.divisor
	}
	return Result{s.best, s.weight, bound, bound == s.weight, s.spent}
}

// whole returns the problem as an instance whose weights are all above 0.
func (s *solver) whole() *instance {
	for _, e := range s.g.Edges {
		for w := e.Weight; 0 < w && w <= s.weight; {
			s.divisor, w = w, s.divisor%w
		}
	}
	s.unit = 1 << max(48-bits.Len64(uint64(s.weight/s.divisor)), 0)
	number, edges := breadthFirst(s.g, s.terminals[0]), make([]graph.Edge, len(s.g.Edges))
	terminals := slices.Clone(s.terminals)
	for i, t := range terminals {
		terminals[i] = number[t]
	}
	c := change{drop: make([]bool, len(edges))}
	for i, e := range s.g.Edges {
		edges[i] = graph.Edge{U: number[e.U], V: number[e.V], Weight: min(e.Weight, s.weight) / s.divisor * s.unit}
		if c.drop[i] = e.Weight >= s.weight; e.Weight == 0 {
			c.contract = append(c.contract, int32(i))
		}
	}
	steps := container.Group(len(edges), func(emit func(int, int32)) {
		for i := range edges {
			emit(i, int32(i))
		}
	})
	return s.apply(&instance{g: graph.New(s.g.Nodes()+1, edges), terminals: terminals, steps: steps}, c)
}

// breadthFirst numbers from 1 the nodes that start reaches, and gives the rest 0.
// Neighbours then lie close in memory, however the input numbered them.
func breadthFirst(g *graph.Graph, start int32) []int32 {
	number, order := make([]int32, g.Nodes()), []int32{start}
	number[start] = 1
	for i := 0; i < len(order); i++ {
		for _, a := range g.Arcs(order[i]) {
			if number[a.To] == 0 {
				order = append(order, a.To)
				number[a.To] = int32(len(order))
			}
		}
	}
	return number
}

func (s *solver) apply(in *instance, c change) *instance {
	s.spend(6 * searchWork * len(in.g.Edges))
	return in.apply(c)
}

// ceiling is the most that a tree in an instance can weigh and beat the best.
func (s *solver) ceiling(in *instance) int64 { return (s.weight/s.divisor-1)*s.unit - in.paid }

// offer keeps a tree of an instance if it beats the best.
func (s *solver) offer(in *instance, tree []int32) {
	edges := s.g.Trim(in.expand(tree), s.terminals)
	if s.see != nil {
		s.see(edges)
	}
	if weight := s.g.Weight(edges); weight < s.weight {
		s.best, s.weight = edges, weight
	}
}
