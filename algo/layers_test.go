package algo_test

import (
	"context"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/algo"
	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/internal/gen"
	"github.com/keepout-eda/keepout/internal/gridtest"
	"github.com/keepout-eda/keepout/layout"
)

func allowedLayers(c gridtest.LayerCase) (names []string) {
	for id, l := range c.Layers.All() {
		if c.Allowed[id] {
			names = append(names, l.Name)
		}
	}
	return names
}

// wrongWay returns the length of a net's new wires that run across their layer's direction.
func wrongWay(d *layout.Design, route *check.Route) (length int64) {
	for i, w := range route.Wires {
		name := route.Layer
		if route.WireLayers != nil {
			name = route.WireLayers[i]
		}
		box := layout.Box(int64(w[0]), int64(w[1]), int64(w[2]), int64(w[3]))
		length += map[layout.Direction]int64{layout.Horizontal: box.Dy(), layout.Vertical: box.Dx()}[d.Layers.At(d.LayerNamed(name)).Direction]
	}
	return length
}

// The oracle ranks trees by cost, then by vias, then by wire across its layer's direction.
func TestSmallNetsAcrossLayersEqualDreyfusWagner(t *testing.T) {
	const size = 9
	var cutOff, withVias, kept int
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 7))
		c := gridtest.RandomLayerCase(random, size, 5, 12)
		o := algo.Options{Layers: allowedLayers(c), KeepWires: seed%3 == 0, Jobs: 1}
		c.JoinsAtEnds = !o.KeepWires && seed%2 == 0
		if x, y := random.Int64N(size), random.Int64N(size); o.KeepWires {
			c.Wires.Add(layout.Wire{Net: 1, Layer: 1, Segment: layout.Segment{A: layout.Pt(x, y), B: layout.Pt(size, y)}})
		}
		want, ok := c.BestScore()
		report := routeAndCheck(t, c.Design, o)
		net := report.Nets[0]
		if !ok {
			cutOff++
			require.NotEmpty(t, net.Failure, "seed %d", seed)
			continue
		}
		require.Empty(t, net.Failure, "seed %d", seed)
		require.Equal(t, want, gridtest.Score(int64(*net.Cost), int64(net.Vias), wrongWay(c.Design, net.Route)), "seed %d", seed)
		require.True(t, net.Optimal, "seed %d", seed)
		require.InDelta(t, *net.Cost, net.LowerBound, 0, "seed %d", seed)
		// The input's own pins and wires may be at fault, but the route adds no error.
		before, err := check.Run(t.Context(), c.Design, check.Options{})
		require.NoError(t, err)
		known := map[string]bool{}
		for _, v := range before.Violations {
			known[v.ID] = v.Rule != "open"
		}
		for _, v := range report.Violations {
			require.True(t, known[v.ID] || v.Severity != check.Error, "seed %d: %s", seed, v.Message)
		}
		withVias, kept = withVias+min(net.Vias, 1), kept+c.Wires.Len()
	}
	require.Greater(t, cutOff, 20)
	require.Greater(t, withVias, 150)
	require.Greater(t, kept, 80)
}

func TestLargeOpenNetStopsAndIsTheSameForAnyJobs(t *testing.T) {
	d, err := gen.OpenNet(gen.OpenNetOptions{Shapes: 2500})
	require.NoError(t, err)
	one := routeAndCheck(t, d, algo.Options{Effort: algo.Fast, Jobs: 1})
	require.Empty(t, one.Violations)
	require.Less(t, one.Nets[0].LowerBound, *one.Cost)
	require.Equal(t, one, routeAndCheck(t, d, algo.Options{Effort: algo.Fast, Jobs: 3}))

	first := routeAndCheck(t, d, algo.Options{Effort: algo.Exact, TimeLimit: time.Nanosecond})
	require.Empty(t, first.Violations)
	require.Greater(t, *first.Cost, *one.Cost)
	require.Contains(t, first.Nets[0].Note, "time limit")

	ctx, cancel := context.WithCancel(t.Context())
	_, err = algo.Route(ctx, d, algo.Options{Effort: algo.Exact, Progress: func(algo.Progress) { cancel() }})
	require.ErrorIs(t, err, context.Canceled)
}
