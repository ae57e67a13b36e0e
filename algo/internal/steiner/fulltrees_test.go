package steiner_test

import (
	"context"
	"math/rand/v2"
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/algo/internal/grid"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/algo/internal/steiner"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Small boards are full of ties, touching obstacles and pins on their sides.
func TestFullTreesProveTheLatticesOptimum(t *testing.T) {
	var gained int
	for seed := range uint64(1200) {
		random := rand.New(rand.NewPCG(seed, 5))
		side := 6 + random.Int64N(12)
		b := randomBoard(random, side, random.IntN(int(side)), 3+random.IntN(10))
		nodes, edges, terminals := b.lattice()
		if len(terminals) < 2 {
			continue
		}
		want, err := steiner.Solve(t.Context(), graph.New(nodes, edges), terminals, plane.Search{Effort: plane.Exact})
		if err != nil {
			continue
		}
		scale := []int64{1, 7, 1 << 46}[seed%3]
		space, pins := b.scaled(scale)
		route, err := steiner.ProveByFullTrees(t.Context(), space, pins, []int64{0, 5000}[seed%2], seed%4 < 2, 1)
		require.NoError(t, err, "seed %d", seed)
		b.requireDrawn(t, route.Segments, scale, seed)
		require.Equal(t, want.Weight*scale, lengthOf(route), "seed %d", seed)
		require.True(t, route.Optimal, "seed %d", seed)
		if plain, _ := steiner.RectilinearMehlhorn(t.Context(), space, pins, plane.Search{}); lengthOf(plain) > lengthOf(route) {
			gained++
		}
	}
	require.Greater(t, gained, 500)
}

// scattered makes pins among small rectangles, with few ties. A flat box makes long legs.
func scattered(random *rand.Rand, size layout.Point, obstacles, pins int) (*geom.Space, []layout.Point) {
	draw := func() layout.Point { return layout.Pt(random.Int64N(size.X), random.Int64N(size.Y)) }
	shapes := make([]layout.Shape, obstacles)
	for i := range shapes {
		p := draw()
		shapes[i].Rect = layout.Rect{Min: p, Max: p.Add(layout.Pt(1+random.Int64N(size.Y/3), 1+random.Int64N(size.Y/3)))}
	}
	space, seen := geom.NewSpace(shapes, nil, layout.SeamsClosed), map[layout.Point]bool{}
	var points []layout.Point
	for len(points) < pins {
		if p := draw(); space.Free(p) && !seen[p] {
			seen[p], points = true, append(points, p)
		}
	}
	return space, points
}

func TestFullTreesProveTheEscapeGraphsOptimum(t *testing.T) {
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 6))
		size := []layout.Point{{X: 999, Y: 999}, {X: 900, Y: 200}, {X: 100, Y: 30}}[seed%3]
		space, pins := scattered(random, size, random.IntN(14), 5+random.IntN(8))
		g := grid.Around(space, pins, 2000).EscapeGrid(pins, nil, 1e6)
		want, err := steiner.Solve(t.Context(), g.Graph, g.Terminals, plane.Search{Effort: plane.Exact})
		if err != nil {
			continue
		}
		route, err := steiner.ProveByFullTrees(t.Context(), space, pins, []int64{0, 5000}[seed%2], seed%4 < 2, 1)
		require.NoError(t, err, "seed %d", seed)
		require.Equal(t, want.Weight, lengthOf(route), "seed %d", seed)
		require.True(t, route.Optimal, "seed %d", seed)
	}
}

func TestProofIsTheSameForAnyJobs(t *testing.T) {
	space, pins := scattered(rand.New(rand.NewPCG(1, 0)), layout.Pt(3000, 600), 30, 60)
	var routes [2]plane.Route
	for i, jobs := range []int{1, 3} {
		var err error
		routes[i], err = steiner.Rectilinear(t.Context(), space, pins, plane.Search{Effort: plane.Exact, Jobs: jobs})
		require.NoError(t, err)
	}
	require.True(t, routes[0].Optimal)
	require.Equal(t, routes[0], routes[1])

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	route, err := steiner.ProveByFullTrees(ended, space, pins, 5000, true, 2)
	require.NoError(t, err)
	require.False(t, route.Optimal)
}

// BenchmarkFullTrees proves the large nets on one core.
func BenchmarkFullTrees(b *testing.B) {
	files := regexp.MustCompile(`^(RC0[6-9]|RC1[01]|restored/rt|rect-(05|10)00)`)
	nets := loadSet(b, "oarsmt", "best-known.tsv", func(row []string) bool { return files.MatchString(row[0]) && row[3] == "open" })
	for _, in := range append(nets, loadSet(b, "exact", "optima.tsv", func(row []string) bool { return files.MatchString(row[0]) })...) {
		b.Run(in.name, func(b *testing.B) { proveAll(b, []instance{in}, layout.SeamsOpen) })
	}
}

func TestPersistingOnANetEndsWithItsOptimumOrItsTime(t *testing.T) {
	for seed := range uint64(12) {
		space, pins := scattered(rand.New(rand.NewPCG(seed, 7)), layout.Pt(900, 300), 12, 20)
		want, err := steiner.Rectilinear(t.Context(), space, pins, plane.Search{Effort: plane.Exact})
		require.NoError(t, err)
		start, err := steiner.RectilinearMehlhorn(t.Context(), space, pins, plane.Search{})
		require.NoError(t, err)
		o := plane.Search{Effort: plane.Best, Jobs: 1 + int(seed%2)}
		route, err := steiner.PersistRectilinear(t.Context(), space, pins, start, o)
		require.NoError(t, err)
		require.True(t, route.Optimal, "seed %d", seed)
		require.Equal(t, lengthOf(want), lengthOf(route), "seed %d", seed)

		ended, cancel := context.WithCancel(t.Context())
		cancel()
		route, err = steiner.PersistRectilinear(ended, space, pins, start, o)
		require.NoError(t, err)
		require.True(t, route.Stopped, "seed %d", seed)
		require.LessOrEqual(t, lengthOf(route), lengthOf(start), "seed %d", seed)
		require.InDelta(t, start.LowerBound, route.LowerBound, 0, "seed %d", seed)
	}
}
