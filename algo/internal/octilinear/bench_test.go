package octilinear

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/internal/gen"
	"github.com/keepout-eda/keepout/internal/shared"
	"github.com/keepout-eda/keepout/layout"
)

// randomScene has n vertices: a fifth are pins, and the others corners of rectangles.
func randomScene(b *testing.B, n int) (Scene, []layout.Point) {
	b.Helper()
	d, err := gen.Nets(gen.NetOptions{Seed: 1, Pins: n / 5, Obstacles: n / 5, Size: 1_000_000})
	require.NoError(b, err)
	require.NoError(b, d.Refine(4))
	s := Scene{Boundary: d.Boundary, Metric: layout.Octilinear}
	for _, o := range d.Obstacles.All() {
		s.Obstacles = append(s.Obstacles, o)
	}
	var pins []layout.Point
	for _, p := range d.Pins.All() {
		pins = append(pins, p.At)
	}
	return s, pins
}

// BenchmarkMehlhornGrowth reports the size of the sparse graph, the processor
// time from the obstacles to the drawn tree, and how that grows with ten times the input.
func BenchmarkMehlhornGrowth(b *testing.B) {
	var before float64
	for _, n := range []int{1000, 10_000, 100_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			scene, pins := randomScene(b, n)
			repeats := max(30_000/n, 1)
			runtime.GC()
			start := shared.CPUTime()
			for range b.N * repeats {
				_, err := New(scene).Mehlhorn(pins, Options{})
				require.NoError(b, err)
			}
			seconds := (shared.CPUTime() - start).Seconds() / float64(b.N*repeats)
			s, err := New(scene).newNet(pins).span(b.Context(), detail{})
			require.NoError(b, err)
			b.ReportMetric(float64(len(s.points)), "nodes")
			b.ReportMetric(float64(len(s.planeGraph.edges)), "edges")
			b.ReportMetric(seconds, "cpu-s")
			if before > 0 {
				b.ReportMetric(seconds/before, "growth")
			}
			before = seconds
		})
	}
}
