package algo_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/algo"
	"github.com/keepout-eda/keepout/layout"
)

func TestRobinsZelikovskyNamesAnEpsilonThatFits(t *testing.T) {
	for _, pins := range []int{3, 12} {
		f := field{metric: layout.Octilinear}
		f.placePins(seeded(3), pins)
		o := algo.Options{Algorithm: algo.RobinsZelikovsky, Epsilon: 0.001}
		_, err := algo.Route(t.Context(), f.design(), o)
		require.ErrorContains(t, err, "nodes")
		// The finest grid that fits is too slow for a test.
		o.Epsilon = min(0.45, 5*numberAfter(t, "Options.Epsilon", err.Error()))
		net := solve(t, f, o)
		require.True(t, net.Optimal || net.Factor > 1.55 && net.Factor <= 1.551+o.Epsilon, "%+v", net.Route)
	}
}

func TestRobinsZelikovskySolvesGraphs(t *testing.T) {
	// The spanning tree of the three terminals weighs 60, and the star through node 4 weighs 50.
	d := &layout.Design{Graph: &layout.Graph{Nodes: 4, Terminals: []layout.NodeID{1, 2, 3, 1}}}
	for _, e := range [][3]int64{{1, 2, 30}, {2, 3, 30}, {1, 4, 16}, {2, 4, 17}, {3, 4, 17}} {
		d.Graph.Edges.Add(layout.Edge{U: layout.NodeID(e[0]), V: layout.NodeID(e[1]), Weight: e[2]})
	}
	for algorithm, want := range map[algo.Algorithm][2]float64{algo.Mehlhorn: {60, 2}, algo.RobinsZelikovsky: {50, 1.55}} {
		report := routeAndCheck(t, d, algo.Options{Algorithm: algorithm})
		require.Empty(t, report.Violations)
		require.Equal(t, want, [2]float64{report.Nets[0].Length, report.Nets[0].Factor})
	}
}

func TestRobinsZelikovskyKeepsItsFactorAmongSoftObstacles(t *testing.T) {
	// The star of the empty plane has 100 inside the obstacle. One step up, it has 99, and 101 in all.
	f := field{obstacles: []layout.Obstacle{softBox(0, 0, 60, 80, 99)}, pins: []layout.Point{{X: 0, Y: 40}, {X: 60, Y: 40}, {X: 30, Y: 80}}}
	for _, f.metric = range []layout.Metric{layout.Rectilinear, layout.Octilinear} {
		net := solve(t, f, algo.Options{Algorithm: algo.RobinsZelikovsky, Epsilon: 0.45})
		require.True(t, net.Optimal || net.Factor >= 1.55 && net.Factor <= 2, "%+v", net.Route)
		require.LessOrEqual(t, net.Length, 101.0)
		require.LessOrEqual(t, solve(t, f, algo.Options{}).Length, 101.0)
	}
}

// meetOrRefuse requires that a run meets its epsilon, or names one that it then
// meets. It returns the refusal, if there was one.
func meetOrRefuse(t *testing.T, f field, epsilon float64) (refusal string) {
	t.Helper()
	o := algo.Options{Algorithm: algo.RobinsZelikovsky, Epsilon: epsilon}
	if _, err := algo.Route(t.Context(), f.design(), o); err != nil {
		refusal = err.Error()
		o.Epsilon = numberAfter(t, "Options.Epsilon", refusal)
		require.Greater(t, o.Epsilon, epsilon, "%s", f)
	}
	if net := solve(t, f, o); net.Failure == "" && !net.Optimal {
		require.GreaterOrEqual(t, net.Factor, 1.55, "%s", f)
		require.LessOrEqual(t, net.Factor, 1.55+o.Epsilon+1e-9, "%s", f)
		require.LessOrEqual(t, net.Length, net.Factor*net.LowerBound+tolerance, "%s", f)
		require.LessOrEqual(t, net.LowerBound, f.hardened().latticeTree()+tolerance, "%s", f)
	}
	return refusal
}

func TestRobinsZelikovskyMeetsItsEpsilonOrRefuses(t *testing.T) {
	const trials = 24
	refused := 0
	for seed := range uint64(trials) {
		r := seeded(seed)
		f := randomField(r, []int{rectangles, rectilinearShapes, anyShapes}[seed%3], 2+r.IntN(4))
		// The wall makes trees far longer than they are without it, which weakens their bounds.
		f.obstacles = append(f.obstacles, layout.Obstacle{Shape: layout.Shape{Rect: layout.Box(5, -4, 7, 17)}})
		f.boundary = nil
		f.placePins(r, len(f.pins))
		if f.soften(r); seed%4 > 0 {
			f.metric = layout.Rectilinear
		}
		if meetOrRefuse(t, f, 0.02) != "" {
			refused++
		}
	}
	require.Greater(t, refused, 3)
	require.Less(t, refused, trials-3)
}

func TestARefusalAmongSoftObstaclesGivesTheSize(t *testing.T) {
	// Walls that are too thick to cross lie between the pins, so every path is a detour.
	f := field{metric: layout.Rectilinear}
	for i := range int64(8) {
		f.pins = append(f.pins, layout.Pt(3*i, 0))
		f.obstacles = append(f.obstacles, softBox(3*i, -10-i%2, 3*i+2, 10+i%3, 1))
	}
	o := algo.Options{Algorithm: algo.RobinsZelikovsky, Epsilon: 0.02}
	_, err := algo.Route(t.Context(), f.design(), o)
	require.Error(t, err)
	require.Greater(t, numberAfter(t, "about", err.Error()), 1e6)
	require.Regexp(t, `10\^\d\d trees inside soft obstacles`, err.Error())
	o.Epsilon = numberAfter(t, "Options.Epsilon", err.Error())
	require.LessOrEqual(t, solve(t, f, o).Factor, 1.55+o.Epsilon+1e-9)
}
