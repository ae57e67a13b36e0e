package metal

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/internal/gen"
	"github.com/keepout-eda/keepout/internal/shared"
	"github.com/keepout-eda/keepout/layout"
)

// cost is what one check took. Memory is the live heap before it plus all that
// it allocated, which no peak of the heap can exceed.
type cost struct {
	wall, cpu, memory float64
	findings          int
}

func measure(b *testing.B, d *layout.Design, o Options) cost {
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	start, cpu := time.Now(), shared.CPUTime()
	c := cost{findings: len(run(b, d, o))}
	c.wall, c.cpu = time.Since(start).Seconds(), (shared.CPUTime() - cpu).Seconds()
	runtime.ReadMemStats(&after)
	c.memory = float64(before.HeapAlloc + after.TotalAlloc - before.TotalAlloc)
	return c
}

// BenchmarkTiled checks copies of a real design, and ten times as many. The
// second case has a million nets.
func BenchmarkTiled(b *testing.B) {
	for _, c := range []struct {
		name, design string
		copies       int
	}{{"small", "gcd_nangate45", 20}, {"million", "ledtree_sky130hd", 9}} {
		b.Run(c.name, func(b *testing.B) {
			d := load(b, c.design)
			for b.Loop() {
				tenth := measure(b, gen.Tile(d, c.copies, 1), Options{Jobs: 2})
				tiled := gen.Tile(d, c.copies, 10)
				two, one := measure(b, tiled, Options{Jobs: 2}), measure(b, tiled, Options{Jobs: 1})
				require.Zero(b, two.findings)
				b.ReportMetric(float64(tiled.Nets.Len()), "nets")
				b.ReportMetric(two.wall, "seconds")
				b.ReportMetric(two.memory/1e9, "GB")
				b.ReportMetric(two.cpu/tenth.cpu, "cpu-10x/1x")
				b.ReportMetric(two.memory/tenth.memory, "memory-10x/1x")
				b.ReportMetric(one.wall/two.wall, "speed-2jobs/1job")
			}
		})
	}
}

// BenchmarkNoQuadraticCase checks each hard case at a tenth of its size and in
// full. A linear cost gives a ratio near 10, and a quadratic one 100.
func BenchmarkNoQuadraticCase(b *testing.B) {
	for _, c := range []struct {
		name         string
		draw         func(n int) *sketch
		size, faults int
	}{
		{"die-wide stripe", dieWideStripe, 100_000, 0},
		{"die-wide obstacle", dieWideObstacle, 100_000, 100_000},
		{"pins of one net", oneNet, 100_000, 0},
		{"pins of one open net", oneOpenNet, 100_000, 1},
		{"violations", violations, 100_000, 100_000},
		{"nets", separateNets, 200_000, 0},
		{"independent nets", independentNets, 200_000, 0},
		{"diagonal nets", diagonalNets, 100_000, 0},
		{"long parallel diagonals", parallelDiagonals, 50_000, 0},
		{"stacked cells", stackedCells, 50_000, 50_000},
		{"vias on one spot", viasOnOneSpot, 200_000, 0},
		{"round polygon", roundPolygon, 50_000, 0},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				small, large := c.draw(c.size/10), c.draw(c.size)
				tenth, full := measure(b, small.Design, small.Options), measure(b, large.Design, large.Options)
				require.Equal(b, c.faults, full.findings)
				b.ReportMetric(full.cpu, "cpu-seconds")
				b.ReportMetric(full.cpu/tenth.cpu, "cpu-10x/1x")
			}
		})
	}
}

// ruled returns a sketch with a width, an area, line ends and a wide-metal rule.
func ruled() *sketch {
	s := newSketch()
	s.rule(m1, func(l *layout.Layer) {
		l.Width, l.MinArea, l.LineEnds = 10, 300, []layout.LineEndSpacing{{Min: 12, Width: 11, Within: 2}}
		l.RunLengths = &layout.RunLengthTable{Widths: []int64{0, 40}, Lengths: []int64{0, 30}, Gaps: [][]int64{{10, 10}, {10, 30}}}
	})
	return s
}

// square draws at n places of a square grid with a pitch of 100.
func square(n int, draw func(name string, x, y int64)) (side int64) {
	side = int64(math.Ceil(math.Sqrt(float64(n))))
	for i := range int64(n) {
		draw(fmt.Sprint("n", i), i%side*100, i/side*100)
	}
	return side * 100
}

func dieWideStripe(n int) *sketch {
	s := ruled()
	s.metal("VDD", 0, -100, 100*int64(n), 0)
	for i := range int64(n) {
		s.pin("VDD", rect(m1, 100*i, -20, 100*i+100, 0))
		s.wire(fmt.Sprint("n", i), m1, 10, 100*i, 35, 100*i+60, 35)
	}
	return s
}

func dieWideObstacle(n int) *sketch {
	s := ruled()
	side := square(n, func(name string, x, y int64) { s.wire(name, m1, 10, x, y, x+60, y) })
	s.block(rect(m1, -50, -50, side, side))
	return s
}

func oneOpenNet(n int) *sketch {
	s := ruled()
	square(n, func(_ string, x, y int64) {
		s.pin("a", rect(m1, x-10, y+30, x+10, y+50))
		s.wire("a", m1, 10, x, y, x, y+40)
	})
	return s
}

// oneNet is a comb of combs.
func oneNet(n int) *sketch {
	s := oneOpenNet(n)
	side := square(n, func(string, int64, int64) {})
	s.wire("a", m1, 10, -50, -5, -50, side)
	for y := int64(0); y < side; y += 100 {
		s.wire("a", m1, 10, -50, y, side, y)
	}
	return s
}

func violations(n int) *sketch {
	s := ruled()
	square(n, func(_ string, x, y int64) {
		s.wire("a", m1, 10, x, y, x+60, y)
		s.wire("b", m1, 10, x, y+15, x+60, y+15)
	})
	return s
}

func twoPinNet(s *sketch, name string, x1, y1, x2, y2 int64) {
	s.point(name, layout.NoLayer, x1, y1)
	s.point(name, layout.NoLayer, x2, y2)
	s.wire(name, layout.NoLayer, 10, x1, y1, x2, y2)
}

// planar returns a sketch as a CSV gives it: no layers, and rules from options.
func planar() *sketch {
	s := newSketch()
	s.Layers.Clear()
	s.Width, s.Spacing = 10, 10
	return s
}

func separateNets(n int) *sketch {
	s := planar()
	square(n, func(name string, x, y int64) { twoPinNet(s, name, x, y, x+90, y) })
	return s
}

func diagonalNets(n int) *sketch {
	s := planar()
	square(n, func(name string, x, y int64) { twoPinNet(s, name, x, y, x+80, y+80) })
	return s
}

func parallelDiagonals(n int) *sketch {
	s := planar()
	for i := range int64(n) {
		twoPinNet(s, fmt.Sprint("n", i), 100*i, 0, 100*(i+int64(n)), 100*int64(n))
	}
	return s
}

// independentNets all cross each other, on a die of one size.
func independentNets(n int) *sketch {
	s, r := planar(), rand.New(rand.NewPCG(1, 1))
	s.Independent = true
	for i := range n {
		at, from, to := r.Int64N(1e6), r.Int64N(4e5), 6e5+r.Int64N(4e5)
		if i%2 == 0 {
			twoPinNet(s, fmt.Sprint("n", i), from, at, to, at)
		} else {
			twoPinNet(s, fmt.Sprint("n", i), at, from, at, to)
		}
	}
	return s
}
