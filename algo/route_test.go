package algo_test

import (
	"context"
	"fmt"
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

func designOf(s gridtest.Scene, nets ...[]layout.Point) *layout.Design {
	d := &layout.Design{Boundary: s.Boundary, Seams: s.Seams}
	for _, shape := range s.Obstacles {
		d.Obstacles.Add(layout.Obstacle{Shape: shape})
	}
	for i, pins := range nets {
		net := d.Nets.Add(layout.Net{Name: fmt.Sprint("n", i)})
		for _, at := range pins {
			d.Pins.Add(layout.Pin{Net: net, At: at})
		}
	}
	return d
}

func routeAndCheck(t testing.TB, d *layout.Design, o algo.Options) *check.Report {
	t.Helper()
	routed, err := algo.Route(t.Context(), d, o)
	require.NoError(t, err)
	finer := routed.Grid.Ticks() / d.Grid.Ticks()
	report, err := check.Run(t.Context(), routed, check.Options{Width: o.Width * finer, Spacing: o.Spacing * finer})
	require.NoError(t, err)
	for _, n := range report.Nets {
		if n.Route != nil && n.Failure == "" && routed.Routing.ViaCost == 0 {
			require.LessOrEqual(t, n.LowerBound, n.Length*(1+1e-12), "the bound of net %s", n.Name)
		}
	}
	return report
}

func TestEveryRoutePassesCheckOrIsTrulyCutOff(t *testing.T) {
	methods := []algo.Options{
		{}, {Effort: algo.Fast}, {Tree: algo.SpanningTree}, {Tree: algo.ShortestPathTree}, {Algorithm: algo.Mehlhorn},
		{Algorithm: algo.Dijkstra}, {Objective: algo.Bends},
	}
	routed, cutOff := 0, 0
	for seed := range uint64(700) {
		r := rand.New(rand.NewPCG(seed, 0))
		scene := gridtest.Random(r, 10, 8)
		grid := scene.Graph()
		pins := scene.Pins(r, grid, 2+r.IntN(6))
		if len(pins) < 2 {
			continue
		}
		if r.IntN(4) == 0 {
			pins = append(pins, layout.Pt(r.Int64N(11), r.Int64N(11)), pins[0])
		}
		reachable, distance := true, grid.Flood(pins[0])
		for _, p := range pins {
			_, ok := distance[p]
			reachable = reachable && ok
		}
		report := routeAndCheck(t, designOf(scene, pins), methods[seed%7])
		if net := report.Nets[0]; reachable {
			routed++
			require.Empty(t, report.Violations, "seed %d", seed)
			require.LessOrEqual(t, net.LowerBound, net.Length, "seed %d", seed)
		} else {
			cutOff++
			require.Equal(t, check.Violations, report.Verdict, "seed %d", seed)
			require.Regexp(t, "inside obstacle|outside the boundary|walled in|cut off", net.Failure, "seed %d", seed)
		}
	}
	require.Greater(t, routed, 400)
	require.Greater(t, cutOff, 25)
}

func TestNetsRoutedTogetherRespectEachOther(t *testing.T) {
	complete := 0
	for seed := range uint64(200) {
		d, err := gen.Nets(gen.NetOptions{Seed: seed, Nets: 4, Pins: 2 + int(seed%3), Obstacles: 5, Size: 100})
		require.NoError(t, err)
		report := routeAndCheck(t, d, []algo.Options{{Noncrossing: true}, {Width: 1, Spacing: 1}}[seed%2])
		failures := 0
		for _, n := range report.Nets {
			if n.Failure != "" {
				failures++
			}
		}
		require.Len(t, report.Violations, failures, "seed %d", seed)
		require.Contains(t, report.Checked, "short")
		if failures == 0 {
			complete++
		}
	}
	require.Greater(t, complete, 120)
}

func TestMethodsForHardObstaclesAvoidSoftOnesAndProveNothing(t *testing.T) {
	d := &layout.Design{}
	net := d.Nets.Add(layout.Net{Name: "n"})
	d.Pins.Add(layout.Pin{Net: net, At: layout.Pt(0, 5)})
	d.Pins.Add(layout.Pin{Net: net, At: layout.Pt(20, 5)})
	d.Obstacles.Add(layout.Obstacle{Shape: layout.Shape{Rect: layout.Box(8, 0, 12, 10)}, Soft: true, Limit: 6})
	require.InDelta(t, 20, routeAndCheck(t, d, algo.Options{}).Length, 0)

	for _, o := range []algo.Options{{Objective: algo.BendsThenLength}, {Algorithm: algo.FMD}, {MaxBends: new(2)}, {Noncrossing: true}} {
		report := routeAndCheck(t, d, o)
		require.Equal(t, check.Clean, report.Verdict, "%+v", o)
		require.InDelta(t, 30, report.Length, 0, "%+v", o)
		require.False(t, report.Nets[0].Optimal, "%+v", o)
		require.InDelta(t, 20, report.Nets[0].LowerBound, 0, "%+v", o)
		require.Contains(t, report.Notes, "soft obstacles were avoided like hard ones, so a better route through them may exist")
	}
	require.Contains(t, routeAndCheck(t, d, algo.Options{MaxBends: new(0)}).Nets[0].Failure, "with soft obstacles taken as hard")
}

func TestUnplacedPinLeavesNoProof(t *testing.T) {
	d := &layout.Design{}
	net := d.Nets.Add(layout.Net{Name: "n"})
	d.Pins.Add(layout.Pin{Net: net, At: layout.Pt(0, 5)})
	d.Pins.Add(layout.Pin{Net: net, Name: "b", Unplaced: true})
	report := routeAndCheck(t, d, algo.Options{})
	require.Equal(t, check.Incomplete, report.Verdict)
	require.False(t, report.Nets[0].Optimal)
	require.Equal(t, "pins that are not placed were left out", report.Nets[0].Note)
}

func TestJobsDoNotChangeRoutes(t *testing.T) {
	d, err := gen.Nets(gen.NetOptions{Nets: 30, Pins: 9, Obstacles: 60})
	require.NoError(t, err)
	one := routeAndCheck(t, d, algo.Options{Jobs: 1})
	require.Equal(t, one, routeAndCheck(t, d, algo.Options{Jobs: 4}))
	require.Contains(t, one.Notes[0], "may cross")
	require.Zero(t, d.Wires.Len(), "the input stays as it was")
}

func TestStoppingKeepsATreeAndCancellingDoesNot(t *testing.T) {
	d, err := gen.Nets(gen.NetOptions{Pins: 300, Obstacles: 100})
	require.NoError(t, err)
	report := routeAndCheck(t, d, algo.Options{Effort: algo.Exact, TimeLimit: time.Nanosecond})
	require.Empty(t, report.Violations)
	require.False(t, report.Nets[0].Optimal)
	require.Contains(t, report.Nets[0].Note, "time limit")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = algo.Route(ctx, d, algo.Options{})
	require.ErrorIs(t, err, context.Canceled)
}

func TestLayersChooseObstaclesAndVias(t *testing.T) {
	d := &layout.Design{}
	low, high := d.Layers.Add(layout.Layer{Name: "m1"}), d.Layers.Add(layout.Layer{Name: "m2"})
	d.Obstacles.Add(layout.Obstacle{Shape: layout.Shape{Layer: low, Rect: layout.Box(2, -3, 8, 9)}})
	d.Pins.Add(layout.Pin{Layer: low})
	d.Pins.Add(layout.Pin{Layer: low, At: layout.Pt(10, 0)})
	onPins, above := routeAndCheck(t, d, algo.Options{Layer: "m1"}), routeAndCheck(t, d, algo.Options{Layer: d.Layers.At(high).Name})
	require.Equal(t, []float64{16, 10}, []float64{onPins.Length, above.Length})
	require.Equal(t, 2, above.Counts.Vias)
	require.Empty(t, append(onPins.Violations, above.Violations...))

	_, err := algo.Route(t.Context(), d, algo.Options{Layer: "m9"})
	require.EqualError(t, err, `there is no layer "m9"`)
}

func TestGraphTrees(t *testing.T) {
	g := &layout.Graph{Nodes: 5, Terminals: []layout.NodeID{1, 2, 3}}
	for _, e := range [][3]int32{{1, 2, 7}, {2, 3, 5}, {1, 3, 7}, {1, 4, 5}, {2, 4, 3}, {3, 4, 3}} {
		g.Edges.Add(layout.Edge{U: layout.NodeID(e[0]), V: layout.NodeID(e[1]), Weight: int64(e[2])})
	}
	d := &layout.Design{Graph: g}
	for tree, want := range map[algo.Tree]float64{algo.SteinerTree: 11, algo.SpanningTree: 12, algo.ShortestPathTree: 14} {
		report := routeAndCheck(t, d, algo.Options{Tree: tree})
		require.Empty(t, report.Violations)
		require.Equal(t, want, report.Length, tree)
	}
	g.Terminals = append(g.Terminals, 5)
	require.Equal(t, "no path joins terminal 5 to terminal 1", routeAndCheck(t, d, algo.Options{}).Nets[0].Failure)
}

func TestEmptyListOfNetsMeansAll(t *testing.T) {
	d := &layout.Design{}
	net := d.Nets.Add(layout.Net{Name: "a"})
	d.Pins.Add(layout.Pin{Net: net})
	d.Pins.Add(layout.Pin{Net: net, At: layout.Pt(4, 0)})
	routed, err := algo.Route(t.Context(), d, algo.Options{Nets: []string{}})
	require.NoError(t, err)
	require.Equal(t, 1, routed.Wires.Len())
}
