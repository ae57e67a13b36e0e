package noncross_test

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/algo/internal/noncross"
	"github.com/keepout-eda/keepout/algo/internal/path"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/internal/gridtest"
	"github.com/keepout-eda/keepout/layout"
)

// pathsBetweenPins returns the path between each two pins of a tree.
func pathsBetweenPins(tree gridtest.Graph, pins []layout.Point) (paths [][]layout.Point) {
	for i, to := range pins {
		left := tree.Flood(to)
		for _, p := range pins[:i] {
			points := []layout.Point{p}
			for p != to {
				p = tree[p][slices.IndexFunc(tree[p], func(q layout.Point) bool { return left[q] < left[p] })]
				points = append(points, p)
			}
			paths = append(paths, points)
		}
	}
	return paths
}

func TestManyNetsNeverCross(t *testing.T) {
	var routable, failed, paths, trees int
	for seed := range uint64(240) {
		rng := rand.New(rand.NewPCG(seed, 1))
		scene := gridtest.Random(rng, 12, 6)
		grid := scene.Graph()
		var nets [][]layout.Point
		for range 2 + rng.IntN(6) {
			if pins := scene.Pins(rng, grid, 2+rng.IntN(2)*rng.IntN(5)); len(pins) > 1 {
				nets = append(nets, pins)
			}
		}
		problem := problemOf(scene, nets...)
		if seed%3 == 0 {
			problem.Improve = gridtest.EndsAfter(t.Context(), rng.IntN(40))
		}
		outcomes, _, err := noncross.Route(t.Context(), problem, path.Options{})
		require.NoError(t, err, "seed %d", seed)
		var others [][]layout.Point
		for i, outcome := range outcomes {
			pins, route, distance := nets[i], outcome.Route, grid.Flood(nets[i][0])
			if slices.ContainsFunc(pins[1:], func(p layout.Point) bool { return distance[p] == 0 }) {
				require.IsType(t, &plane.UnreachableError{}, outcome.Err, "seed %d", seed)
				continue
			}
			if routable++; outcome.Err != nil {
				require.IsType(t, &plane.UnroutableError{}, outcome.Err, "seed %d", seed)
				failed++
				continue
			}
			tree, err := scene.Tree(route.Segments, pins)
			require.NoError(t, err, "seed %d", seed)
			own := pathsBetweenPins(tree, pins)
			for _, a := range own {
				require.False(t, slices.ContainsFunc(others, func(b []layout.Point) bool { return cross(a, b) }), "seed %d", seed)
			}
			others = append(others, own...)
			if route.Algorithm != "rip-up-and-reroute" {
				continue
			}
			if len(pins) > 2 {
				trees++
				continue
			}
			paths++
			require.Equal(t, plane.Length(route.Segments) == distance[pins[1]], route.Optimal, "seed %d", seed)
		}
		requireClean(t, nets, outcomes, seed)
	}
	require.Greater(t, paths, 100)
	require.Greater(t, trees, 30)
	require.Less(t, failed, routable/100)
}

// requireClean asks the checker, whose rule for trees is stricter than that for
// the paths in them.
func requireClean(t *testing.T, nets [][]layout.Point, outcomes []plane.Outcome, seed uint64) {
	d := &layout.Design{}
	for i, outcome := range outcomes {
		net := d.Nets.Add(layout.Net{Name: fmt.Sprint(i)})
		for _, p := range nets[i] {
			d.Pins.Add(layout.Pin{Net: net, At: p})
		}
		for _, s := range outcome.Route.Segments {
			d.Wires.Add(layout.Wire{Net: net, Segment: s})
		}
	}
	report, err := check.Run(t.Context(), d, check.Options{Rules: []string{"crossing"}, Jobs: 1})
	require.NoError(t, err)
	require.Empty(t, report.Violations, "seed %d", seed)
}

func TestNamesTheNetThatCannotBeRouted(t *testing.T) {
	// Four abutting blocks leave a cross of corridors with no width, where no
	// path can come back from a turn round another's end.
	scene := gridtest.Scene{Seams: layout.SeamsOpen, Boundary: layout.Box(0, 0, 10, 10).Polygon()}
	for _, corner := range layout.Box(-1, -1, 11, 11).Polygon() {
		scene.Obstacles = append(scene.Obstacles, layout.Shape{Rect: layout.Box(5, 5, corner.X, corner.Y)})
	}
	problem := problemOf(scene, []layout.Point{layout.Pt(1, 5), layout.Pt(9, 5)}, []layout.Point{layout.Pt(5, 1), layout.Pt(5, 9)})
	outcomes, _, err := noncross.Route(t.Context(), problem, path.Options{})
	require.NoError(t, err)
	require.NotEqual(t, outcomes[0].Err == nil, outcomes[1].Err == nil)
	require.EqualError(t, cmp.Or(outcomes[0].Err, outcomes[1].Err), "found no route that avoids crossing the other nets")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	outcomes, _, err = noncross.Route(ctx, problem, path.Options{})
	require.NoError(t, err)
	require.Equal(t, []plane.Outcome{{Err: plane.ErrNotReached}, {Err: plane.ErrNotReached}}, outcomes)
}

// BenchmarkManyNets routes random two-pin nets among 100 obstacles, with the
// second pin within a given distance of the first in x and y.
func BenchmarkManyNets(b *testing.B) {
	for _, c := range []struct{ nets, span int64 }{{20, 10_000}, {50, 10_000}, {500, 600}} {
		b.Run(fmt.Sprintf("nets=%d/span=%d", c.nets, c.span), func(b *testing.B) {
			rng := rand.New(rand.NewPCG(1, 3))
			scene := gridtest.Scene{Boundary: layout.Box(0, 0, 10_000, 10_000).Polygon()}
			for range 100 {
				x, y := rng.Int64N(10_000), rng.Int64N(10_000)
				scene.Obstacles = append(scene.Obstacles, layout.Shape{Rect: layout.Box(x, y, x+1+rng.Int64N(600), y+1+rng.Int64N(600))})
			}
			problem := problemOf(scene)
			for int64(len(problem.Nets)) < c.nets {
				p := layout.Pt(rng.Int64N(10_000), rng.Int64N(10_000))
				q := p.Add(layout.Pt(rng.Int64N(2*c.span)-c.span, rng.Int64N(2*c.span)-c.span))
				if space := problem.Router.Space(); p != q && space.Free(p) && space.Free(q) {
					problem.Nets = append(problem.Nets, []layout.Point{p, q})
				}
			}
			for b.Loop() {
				outcomes, _, err := noncross.Route(b.Context(), problem, path.Options{})
				require.NoError(b, err)
				var failed, length, alone, nodes float64
				for _, outcome := range outcomes {
					if outcome.Err != nil {
						failed++
					}
					length, alone = length+float64(plane.Length(outcome.Route.Segments)), alone+outcome.Route.LowerBound
					nodes += float64(outcome.Route.Searched)
				}
				b.ReportMetric(failed, "failed")
				b.ReportMetric(length/alone, "x-length-alone")
				b.ReportMetric(nodes, "nodes")
			}
		})
	}
}

func interleaved(pins int) noncross.Problem {
	rng := rand.New(rand.NewPCG(1, 4))
	nets := make([][]layout.Point, 2)
	for i := range 2 * pins {
		nets[i%2] = append(nets[i%2], layout.Pt(rng.Int64N(100_000), rng.Int64N(100_000)))
	}
	return problemOf(gridtest.Scene{}, nets...)
}

func TestInterleavedTreesNeedOnlySmallSearches(t *testing.T) {
	problem := interleaved(110)
	outcomes, _, err := noncross.Route(t.Context(), problem, path.Options{})
	require.NoError(t, err)
	for _, outcome := range outcomes {
		require.NoError(t, outcome.Err)
		require.Less(t, outcome.Route.Searched, int64(2_000_000))
	}
	requireClean(t, problem.Nets, outcomes, 0)
}

func TestStoppingLimitsTheFirstPlacement(t *testing.T) {
	problem := interleaved(300)
	problem.Improve = gridtest.EndsAfter(t.Context(), 0)
	outcomes, _, err := noncross.Route(t.Context(), problem, path.Options{})
	require.NoError(t, err)
	require.NotEqual(t, outcomes[0].Err == nil, outcomes[1].Err == nil)
	require.ErrorContains(t, cmp.Or(outcomes[0].Err, outcomes[1].Err), "before the search was stopped")
}

func TestAStoppedPairIsRoutedButNotProven(t *testing.T) {
	problem := problemOf(gridtest.Scene{}, []layout.Point{layout.Pt(0, 5), layout.Pt(10, 5)}, []layout.Point{layout.Pt(5, 0), layout.Pt(5, 10)})
	var stopped int
	for polls := 0; ; polls++ {
		problem.Improve = gridtest.EndsAfter(t.Context(), polls)
		outcomes, notes, err := noncross.Route(t.Context(), problem, path.Options{})
		require.NoError(t, cmp.Or(err, outcomes[0].Err, outcomes[1].Err))
		requireClean(t, problem.Nets, outcomes, uint64(polls))
		if outcomes[0].Route.Optimal && outcomes[1].Route.Optimal {
			require.EqualValues(t, 30, plane.Length(outcomes[0].Route.Segments)+plane.Length(outcomes[1].Route.Segments))
			break
		}
		if notes != nil {
			require.Contains(t, notes[0], "was stopped")
			stopped++
		}
	}
	require.Positive(t, stopped)
}

// BenchmarkInterleavedTrees routes two nets whose pins are spread over one square.
func BenchmarkInterleavedTrees(b *testing.B) {
	for _, pins := range []int{110, 300} {
		b.Run(fmt.Sprint("pins=", pins), func(b *testing.B) {
			for b.Loop() {
				outcomes, _, err := noncross.Route(b.Context(), interleaved(pins), path.Options{})
				require.NoError(b, cmp.Or(err, outcomes[0].Err, outcomes[1].Err))
				b.ReportMetric(float64(outcomes[0].Route.Searched+outcomes[1].Route.Searched), "nodes")
				length := plane.Length(outcomes[0].Route.Segments) + plane.Length(outcomes[1].Route.Segments)
				b.ReportMetric(float64(length)/100_000, "sides-of-length")
			}
		})
	}
}
