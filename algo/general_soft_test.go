package algo_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/algo"
	"github.com/keepout-eda/keepout/internal/shared"
	"github.com/keepout-eda/keepout/layout"
)

// softPath makes two pins among obstacles that are mostly soft, and often overlap.
func softPath(seed uint64) field {
	r := seeded(seed)
	f := randomField(r, 1+r.IntN(rectilinearShapes), 2)
	for len(f.obstacles) < 6 {
		f.obstacles = append(f.obstacles, layout.Obstacle{Shape: randomShape(r, rectangles)})
	}
	f.metric = []layout.Metric{layout.Octilinear, layout.Rectilinear}[seed%2]
	for i := range f.obstacles {
		f.obstacles[i].Limit = 1 + r.Int64N(6)
		if f.obstacles[i].Soft = r.IntN(6) > 0; !f.obstacles[i].Soft {
			f.obstacles[i].Limit = 0
		}
	}
	for tries := 0; tries == 0 || tries < 50 && f.hardened().sees(vecOf(f.pins[0]), vecOf(f.pins[1])); tries++ {
		f.placePins(r, 2)
	}
	return f
}

// softLength routes a field. For half the seeds it is enlarged, and its limits
// are raised by a hair, so that no coarse lattice holds it.
func softLength(tb testing.TB, f field, seed uint64, effort algo.Effort) float64 {
	tb.Helper()
	scale := []int64{1, 997}[seed/2%2]
	times := func(ring layout.Polygon) (scaled layout.Polygon) {
		for _, p := range ring {
			scaled = append(scaled, layout.Pt(p.X*scale, p.Y*scale))
		}
		return scaled
	}
	f.pins, f.boundary, f.obstacles = times(f.pins), times(f.boundary), slices.Clone(f.obstacles)
	for i, o := range f.obstacles {
		if o.Polygon == nil {
			o.Rect = times(o.Rect.Polygon()).Bounds()
		}
		if o.Polygon = times(o.Polygon); o.Soft {
			o.Limit = o.Limit*scale + scale/997
		}
		f.obstacles[i] = o
	}
	report := routeAndCheck(tb, f.design(), algo.Options{Effort: effort, Jobs: 1})
	require.Empty(tb, report.Violations, "seed %d\n%s", seed, f)
	require.Empty(tb, report.Nets[0].Failure, "seed %d\n%s", seed, f)
	return report.Nets[0].Length / float64(scale)
}

// BenchmarkSoftPaths reports how much longer than the lattice's the paths are, in percent.
func BenchmarkSoftPaths(b *testing.B) {
	for name, effort := range map[string]algo.Effort{"fast": algo.Fast, "normal": algo.Normal} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				var worst, over, paths float64
				var spent time.Duration
				for seed := range uint64(600) {
					f := softPath(seed)
					if want := f.latticePath(); !math.IsInf(want, 1) {
						start := shared.CPUTime()
						excess := 100 * (softLength(b, f, seed, effort)/want - 1)
						spent, worst, paths = spent+shared.CPUTime()-start, max(worst, excess), paths+1
						if excess > 1 {
							over++
							b.Log("seed", seed, excess)
						}
					}
				}
				b.ReportMetric(paths, "paths")
				b.ReportMetric(over, "over-1%")
				b.ReportMetric(worst, "worst-excess")
				b.ReportMetric(1000*spent.Seconds()/paths, "ms/path")
			}
		})
	}
}

func TestSoftPathsAreWithinOnePercentOfTheLattice(t *testing.T) {
	detours := 0
	for seed := range uint64(80) {
		f := softPath(seed)
		want := f.latticePath()
		if math.IsInf(want, 1) {
			continue
		}
		require.LessOrEqual(t, softLength(t, f, seed, algo.Normal), 1.01*want, "seed %d\n%s", seed, f)
		if want > 1.01*f.norm(vecOf(f.pins[0].Sub(f.pins[1]))) {
			detours++
		}
	}
	require.Greater(t, detours, 15)
}
