package exact

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/algo/internal/ascent"
	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/internal/gridtest"
)

const seeds = 600

func (s sample) solver(t *testing.T, memory int64) *solver {
	return &solver{workCounter: &workCounter{ctx: t.Context()}, g: s.g, terminals: s.terminals, memory: memory}
}

// instances visits the samples as instances, with nothing but the degree tests done.
func instances(t *testing.T, visit func(m *workCounter, in *instance, best int64, seed uint64)) {
	for seed := range uint64(seeds) {
		sample := newSample(seed)
		s := sample.solver(t, maxMemory)
		if s.weight = sample.g.Weight(sample.upper); s.weight == sample.optimum {
			continue
		}
		if in := s.whole(); len(in.terminals) > 1 {
			best := optimum(in.g, in.terminals)
			require.Equal(t, sample.optimum, best/s.unit*s.divisor, "seed %d", seed)
			visit(s.workCounter, in, best, seed)
		}
	}
}

func requireKeeps(t *testing.T, in *instance, c change, best int64, seed uint64) (removed int) {
	t.Helper()
	next := in.apply(c)
	require.NotNil(t, next, "seed %d", seed)
	require.Equal(t, best, next.paid+optimum(next.g, next.terminals), "seed %d", seed)
	return len(in.g.Edges) - len(next.g.Edges)
}

func TestExchangesKeepTheOptimum(t *testing.T) {
	var drops, nearest, links int
	instances(t, func(m *workCounter, in *instance, best int64, seed uint64) {
		c, fits := in.exchanges(m, best)
		require.True(t, fits, "seed %d", seed)
		requireKeeps(t, in, change{drop: c.drop}, best, seed)
		requireKeeps(t, in, c, best, seed)
		for _, dropped := range c.drop {
			if dropped {
				drops++
			}
		}
		links, nearest = links+len(c.require), nearest+len(c.contract)-len(c.require)
	})
	require.Greater(t, min(drops, nearest, links), 200)
}

// duals returns one dual of each kind: from dual ascent, from the relaxation,
// and from random potentials.
func duals(m *workCounter, in *instance, best int64, seed uint64) []*dual {
	random := rand.New(rand.NewPCG(seed, 1))
	root := random.Int32N(int32(len(in.terminals)))
	wanted := make([][]nodePotential, len(in.terminals))
	for i := range wanted {
		for v := range int32(in.g.Nodes()) {
			if v != in.terminals[root] && int32(i) != root && (v == in.terminals[i] || random.IntN(8) == 0) {
				wanted[i] = append(wanted[i], nodePotential{v, random.Int64N(best)})
			}
		}
	}
	d := in.ascend(m, root)
	return []*dual{d, d.relax(m, 2, maxMemory).iterate(m, 100), in.newDual(m, root, in.fit(m, wanted))}
}

func TestDualsAreFeasibleAndKeepTheOptimum(t *testing.T) {
	var raised, removed int
	instances(t, func(m *workCounter, in *instance, best int64, seed uint64) {
		all := duals(m, in, best, seed)
		plain := ascent.Run(t.Context(), in.g, in.terminals, in.terminals[all[0].root], 0)
		require.Equal(t, plain.Bound, all[0].bound, "seed %d", seed)
		if all[1].bound > plain.Bound {
			raised++
		}
		c := in.noChange()
		for _, d := range all {
			require.LessOrEqual(t, d.bound, best, "seed %d", seed)
			require.Empty(t, d.heights.Of(int(in.terminals[d.root])), "seed %d", seed)
			for _, cost := range d.reduced {
				require.True(t, cost >= 0, "seed %d", seed)
			}
			d.dropCostly(m, c.drop, best)
		}
		removed += requireKeeps(t, in, c, best, seed)
	})
	require.Greater(t, raised, 40)
	require.Greater(t, removed, 2000)
}

func TestProgramFindsTheOptimumAndNothingBelow(t *testing.T) {
	var narrowed, finished int
	instances(t, func(m *workCounter, in *instance, best int64, seed uint64) {
		all := duals(m, in, best, seed)
		if len(in.terminals) > 12 {
			all = all[1:2]
		}
		for _, d := range all {
			if narrow := d.search(m, best+best/8, allowance{0, 1 << 18, maxMemory}); narrow.bound < best {
				narrowed++
			} else {
				require.Equal(t, best, narrow.bound, "seed %d", seed)
			}
			v := d.search(m, best, allowance{1 << 30, 1 << 18, maxMemory})
			if v.halted {
				require.Equal(t, d.bound, v.bound, "seed %d", seed)
				continue
			}
			require.Equal(t, best, v.bound, "seed %d", seed)
			require.Equal(t, best, in.g.Weight(v.tree), "seed %d", seed)
			if d.bound < best {
				require.Equal(t, verdict{bound: best}, d.search(m, best-1, allowance{1 << 30, 1 << 30, maxMemory}), "seed %d", seed)
			}
			finished++
		}
	})
	require.Greater(t, narrowed, 100)
	require.Greater(t, finished, seeds)
}

func TestProgramWithMoreTerminalsThanAWordHasBits(t *testing.T) {
	const nodes = 150
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 0))
		var edges []graph.Edge
		for v := int32(2); v < nodes; v++ {
			edges = append(edges, graph.Edge{U: v - 2, V: v, Weight: 1 + random.Int64N(99)}, graph.Edge{U: v - 1, V: v, Weight: 1 + random.Int64N(99)})
		}
		in, m := &instance{g: graph.New(nodes, edges)}, &workCounter{ctx: t.Context()}
		for _, v := range random.Perm(nodes)[7:] {
			in.terminals = append(in.terminals, int32(v))
		}
		best := optimum(in.g, in.terminals)
		v := in.ascend(m, 0).search(m, best+5, allowance{1 << 30, 1 << 30, maxMemory})
		require.Equal(t, best, v.bound, "seed %d", seed)
		sample{g: in.g, terminals: in.terminals, optimum: best}.check(t, Result{Edges: v.tree, Weight: best, LowerBound: best, Proven: true}, seed)
	}
}

// With little memory the program is of no use, and with none nor is the relaxation.
func TestSolveIsOptimalInAnyMemory(t *testing.T) {
	var gained int
	for seed := range uint64(seeds) {
		s := newSample(seed)
		for _, memory := range []int64{maxMemory, 1 << 15, 0} {
			r := s.solver(t, memory).run(s.upper)
			s.check(t, r, seed)
			require.True(t, r.Proven, "seed %d, memory %d", seed, memory)
		}
		if s.g.Weight(s.g.Trim(s.upper, s.terminals)) > s.optimum {
			gained++
		}
	}
	require.Greater(t, gained, seeds/2)
}

func TestStoppingLeavesATrueBound(t *testing.T) {
	var between int
	for seed := uint64(0); seed < seeds; seed += 10 {
		s := newSample(seed)
		whole := Solve(t.Context(), s.g, s.terminals, s.upper, 0)
		for part := range int64(12) {
			work := 1 + whole.Work*part/12
			r := Solve(t.Context(), s.g, s.terminals, s.upper, work)
			s.check(t, r, seed)
			require.Equal(t, r, Solve(t.Context(), s.g, s.terminals, s.upper, work), "seed %d", seed)
			s.check(t, Solve(gridtest.EndsAfter(t.Context(), int(part*part)), s.g, s.terminals, s.upper, 0), seed)
			if r.LowerBound > 0 && !r.Proven {
				between++
			}
		}
	}
	require.Greater(t, between, 50)
}

func TestSolveWithoutTwoTerminals(t *testing.T) {
	g := graph.New(2, []graph.Edge{{U: 0, V: 1, Weight: 3}})
	for _, terminals := range [][]int32{nil, {1}, {1, 1}} {
		r := Solve(t.Context(), g, terminals, []int32{0}, 0)
		require.Empty(t, r.Edges)
		require.True(t, r.Proven)
	}
}

// In a hypercube with a terminal at every other corner, the relaxation leaves a gap.
func TestBranchingClosesTheGapOfAHypercube(t *testing.T) {
	for seed := range uint64(2) {
		random := rand.New(rand.NewPCG(seed, 0))
		var s sample
		var edges []graph.Edge
		for v := range int32(32) {
			if bits.OnesCount32(uint32(v))%2 == 0 {
				continue
			}
			s.terminals = append(s.terminals, v)
			for axis := range 5 {
				s.upper = append(s.upper, int32(len(edges)))
				edges = append(edges, graph.Edge{U: v, V: v ^ 1<<axis, Weight: 100 + random.Int64N(10)})
			}
		}
		s.g = graph.New(32, edges)
		s.optimum = optimum(s.g, s.terminals)
		r := s.solver(t, 1<<16).run(s.upper)
		s.check(t, r, seed)
		require.True(t, r.Proven, "seed %d", seed)
	}
}

func TestSettlingBlocksKeepsTheOptimum(t *testing.T) {
	var settled int
	instances(t, func(m *workCounter, in *instance, best int64, seed uint64) {
		// Dropping edges makes cut nodes, and cycles that lead to no terminal.
		c, random := in.noChange(), rand.New(rand.NewPCG(seed, 2))
		for i := range c.drop {
			c.drop[i] = random.IntN(4) == 0
		}
		if thinned := in.apply(c); thinned != nil {
			in, best = thinned, thinned.paid+optimum(thinned.g, thinned.terminals)
		} else {
			best += in.paid
		}
		s := &solver{workCounter: m, memory: maxMemory}
		if rest := s.settleBlocks(in); rest != nil {
			settled++
			require.Equal(t, best, rest.paid+optimum(rest.g, rest.terminals), "seed %d", seed)
		}
	})
	require.Greater(t, settled, 50)
}
