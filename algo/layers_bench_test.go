package algo_test

import (
	"math/rand/v2"
	"os"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/algo"
	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/internal/contest"
	"github.com/keepout-eda/keepout/internal/gen"
	"github.com/keepout-eda/keepout/internal/gridtest"
	"github.com/keepout-eda/keepout/internal/shared"
	"github.com/keepout-eda/keepout/layout"
)

// contestCases has the costs of the best published solver, and of the contest's winner.
var contestCases = []struct {
	name              string
	published, winner float64
}{{"case1", 3547, 3627}, {"case2", 64618, 65409}}

func readCase(tb testing.TB, name string) *layout.Design {
	tb.Helper()
	file, err := os.Open(shared.Data(tb, "iccad17", name+".gz"))
	require.NoError(tb, err)
	defer func() { require.NoError(tb, file.Close()) }()
	designs, err := formats.Read(tb.Context(), file, name, formats.ReadOptions{})
	require.NoError(tb, err)
	return designs[0]
}

// turned returns a case in one of the eight orientations, with its objects shuffled.
func turned(d *layout.Design, orient layout.Orient) *layout.Design {
	random, turn := rand.New(rand.NewPCG(uint64(orient), 0)), layout.Transform{Orient: orient}
	box := func(r layout.Rect) layout.Rect { return turn.Shape(layout.Shape{Rect: r}).Rect }
	t := &layout.Design{Grid: d.Grid}
	contest.Pose(t, d.Layers.Len(), box(d.Boundary.Bounds().Grow(d.Grown)), d.ViaCost, d.Grown)
	for _, i := range random.Perm(d.Pins.Len()) {
		pin := d.Pins.At(layout.PinID(i + 1))
		if at := box(pin.Ports[0][0].Rect); contest.IsVia(pin) {
			t.Pins.Add(contest.Via(pin.Layer, at.Min))
		} else {
			t.Pins.Add(contest.Shape(pin.Layer, at))
		}
	}
	for _, i := range random.Perm(d.Obstacles.Len()) {
		t.Obstacles.Add(layout.Obstacle{Shape: turn.Shape(d.Obstacles.At(layout.ObstacleID(i + 1)).Shape)})
	}
	return t
}

// timedRoute returns the only net of a clean route, and the processor and wall seconds for it.
func timedRoute(tb testing.TB, d *layout.Design, effort algo.Effort) (net check.Net, cpu, wall float64) {
	tb.Helper()
	before, start := shared.CPUTime(), time.Now()
	routed, err := algo.Route(tb.Context(), d, algo.Options{Effort: effort})
	cpu, wall = (shared.CPUTime() - before).Seconds(), time.Since(start).Seconds()
	require.NoError(tb, err)
	report, err := check.Run(tb.Context(), routed, check.Options{})
	require.NoError(tb, err)
	require.Empty(tb, report.Violations)
	require.LessOrEqual(tb, report.Nets[0].LowerBound, *report.Cost)
	return report.Nets[0], cpu, wall
}

func TestContestCasesBeatThePublishedCosts(t *testing.T) {
	for _, c := range contestCases {
		net, _, _ := timedRoute(t, turned(readCase(t, c.name), 1), algo.Fast)
		require.Less(t, *net.Cost, c.published, c.name)
	}
}

// BenchmarkContest routes each public case in all eight orientations, shuffled, and reports the worst.
func BenchmarkContest(b *testing.B) {
	for _, c := range contestCases {
		for _, effort := range []algo.Effort{algo.Fast, algo.Normal, algo.Best} {
			b.Run(c.name+"/"+string(effort), func(b *testing.B) {
				d := readCase(b, c.name)
				var cost, bound, cpu, wall float64
				for b.Loop() {
					for orient := range layout.Orient(8) {
						net, used, waited := timedRoute(b, turned(d, orient), effort)
						cost, bound, cpu, wall = max(cost, *net.Cost), net.LowerBound, max(cpu, used), max(wall, waited)
					}
				}
				require.Less(b, cost, c.published)
				b.ReportMetric(cost, "cost")
				b.ReportMetric(bound, "bound")
				b.ReportMetric(100*(1-cost/c.published), "%below-published")
				b.ReportMetric(100*(1-cost/c.winner), "%below-winner")
				b.ReportMetric(cpu, "cpu-s")
				b.ReportMetric(wall, "wall-s")
			})
		}
	}
}

// BenchmarkOpenNetScale routes a generated case of the contest's largest size, and
// one of a tenth the size. The memory is all that the process has taken so far.
func BenchmarkOpenNetScale(b *testing.B) {
	for _, effort := range []algo.Effort{algo.Fast, algo.Normal} {
		b.Run(string(effort), func(b *testing.B) {
			for b.Loop() {
				var seconds [2]float64
				for i, shapes := range [...]int{10_000, 100_000} {
					d, err := gen.OpenNet(gen.OpenNetOptions{Shapes: shapes, Layers: 8})
					require.NoError(b, err)
					net, cpu, wall := timedRoute(b, d, effort)
					seconds[i] = cpu
					b.ReportMetric(*net.Cost, "cost")
					b.ReportMetric(100*(*net.Cost/net.LowerBound-1), "%above-bound")
					b.ReportMetric(wall, "wall-s")
				}
				var memory runtime.MemStats
				runtime.ReadMemStats(&memory)
				b.ReportMetric(float64(memory.Sys)/1e6, "MB")
				b.ReportMetric(seconds[1], "cpu-s")
				b.ReportMetric(seconds[1]/seconds[0], "time-ratio")
			}
		})
	}
}

// BenchmarkFewTerminals routes nets of up to five shapes on a die of two million
// units square, among up to 30 obstacles. Every one that has a route must be proven.
func BenchmarkFewTerminals(b *testing.B) {
	for b.Loop() {
		var proven, slowest float64
		for seed := range uint64(200) {
			random := rand.New(rand.NewPCG(seed, 0))
			d := gridtest.RandomLayerCase(random, 20, 5, 30).Design
			stretch(b, d, random, 100_000)
			before := shared.CPUTime()
			routed, err := algo.Route(b.Context(), d, algo.Options{})
			require.NoError(b, err)
			if net := routed.Routing.Nets[0]; net.Failure == "" {
				require.True(b, net.Optimal, "seed %d", seed)
				proven, slowest = proven+1, max(slowest, (shared.CPUTime()-before).Seconds())
			}
		}
		b.ReportMetric(proven, "proven")
		b.ReportMetric(slowest, "slowest-cpu-s")
	}
}

// stretch enlarges a design, and moves each obstacle so that no two share a line.
func stretch(tb testing.TB, d *layout.Design, random *rand.Rand, factor int64) {
	require.NoError(tb, d.Refine(factor))
	for id, o := range d.Obstacles.All() {
		o.Shape = layout.Transform{Shift: layout.Pt(random.Int64N(factor), random.Int64N(factor))}.Shape(o.Shape)
		d.Obstacles.Set(id, o)
	}
}
