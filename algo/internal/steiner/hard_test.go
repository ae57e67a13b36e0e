package steiner_test

import (
	"context"
	"math/bits"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/algo/internal/steiner"
	"github.com/keepout-eda/keepout/internal/shared"
)

// hypercube has unit weights, and a terminal at each node of even parity.
func hypercube(dimension int) (g *graph.Graph, terminals []int32) {
	var edges []graph.Edge
	for v := range int32(1 << dimension) {
		if bits.OnesCount32(uint32(v))%2 == 0 {
			terminals = append(terminals, v)
			for bit := range dimension {
				edges = append(edges, graph.Edge{U: v, V: v ^ 1<<bit, Weight: 1})
			}
		}
	}
	return graph.New(1<<dimension, edges), terminals
}

func TestHypercubeGetsItsOptimumWithAnyJobs(t *testing.T) {
	g, terminals := hypercube(8)
	one, err := steiner.Solve(t.Context(), g, terminals, plane.Search{Jobs: 1})
	require.NoError(t, err)
	requireValid(t, g, terminals, one, 0)
	require.EqualValues(t, 148, one.Weight, "SteinLib's optimum of hc8u")
	three, err := steiner.Solve(t.Context(), g, terminals, plane.Search{Jobs: 3})
	require.NoError(t, err)
	require.Equal(t, one, three)
}

func TestPersistEndsOnlyWithAProofOrItsTime(t *testing.T) {
	for _, jobs := range []int{1, 2} {
		o := plane.Search{Effort: plane.Best, Jobs: jobs}
		g, terminals := mesh(1, 30, 40)
		tree, err := steiner.Persist(t.Context(), g, terminals, o)
		require.NoError(t, err)
		requireValid(t, g, terminals, tree, 0)
		require.True(t, tree.Optimal)

		ctx, cancel := context.WithTimeout(t.Context(), time.Second/2)
		g, terminals = hypercube(7)
		tree, err = steiner.Persist(ctx, g, terminals, o)
		require.NoError(t, err)
		requireValid(t, g, terminals, tree, 0)
		require.True(t, tree.Optimal || tree.Stopped && ctx.Err() != nil)
		cancel()
	}
}

// BenchmarkHard measures the gaps on PUC and I640 graphs. "limited" is best effort for 12 s on two cores.
func BenchmarkHard(b *testing.B) {
	set := loadSet(b, "hard", "best-known.tsv", func([]string) bool { return true })
	b.Run("normal", func(b *testing.B) {
		for b.Loop() {
			measure(b, set, func(b *testing.B, in instance) (outcome, float64) { return timed(b, in, plane.Search{}) })
		}
	})
	b.Run("limited", func(b *testing.B) {
		for b.Loop() {
			measure(b, set, func(b *testing.B, in instance) (outcome, float64) {
				ctx, cancel := context.WithTimeout(b.Context(), 12*time.Second)
				defer cancel()
				start := shared.CPUTime()
				tree, err := steiner.Persist(ctx, in.g, in.terminals, plane.Search{Effort: plane.Best, Jobs: 2})
				require.NoError(b, err)
				return outcome{float64(tree.Weight), float64(tree.LowerBound), tree.Optimal}, (shared.CPUTime() - start).Seconds()
			})
		}
	})
}
