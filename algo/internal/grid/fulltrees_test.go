package grid

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/algo/internal/skeleton"
	"github.com/keepout-eda/keepout/internal/gen"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/shared"
	"github.com/keepout-eda/keepout/layout"
)

// amongPolygons is a net among four convex obstacles, which all count.
type amongPolygons struct {
	*Relaxation
	pins        []layout.Point
	bottlenecks graph.Bottlenecks
}

func newAmongPolygons(tb testing.TB, o gen.ObstacleOptions, pins int) amongPolygons {
	tb.Helper()
	o.Count = 4
	d, err := gen.Obstacles(o)
	require.NoError(tb, err)
	var shapes []layout.Shape
	for _, obstacle := range d.Obstacles.All() {
		shapes = append(shapes, obstacle.Shape)
	}
	space, box := geom.NewSpace(shapes, nil, layout.SeamsClosed), d.Bounds()
	n, random := amongPolygons{Relaxation: Relax(space)}, rand.New(rand.NewPCG(o.Seed, 1))
	for len(n.pins) < pins {
		if p := layout.Pt(random.Int64N(box.Max.X), random.Int64N(box.Max.Y)); space.Free(p) && !slices.Contains(n.pins, p) {
			n.pins = append(n.pins, p)
		}
	}
	n.AddWithin(tb.Context(), box)
	g := n.Window(n.pins).Spanner(n.pins)
	n.bottlenecks = graph.NewBottlenecks(pins, g.Span(g.Terminals).Bridges)
	return n
}

func (n amongPolygons) withoutSkeletons() amongPolygons {
	n.Relaxation = &Relaxation{whole: n.whole, shapes: n.shapes, boxes: n.boxes, skeletons: make([]*skeleton.Blocker, len(n.boxes))}
	return n
}

func TestSkeletonsChangeNoFullTree(t *testing.T) {
	for seed := range uint64(8) {
		n := newAmongPolygons(t, gen.ObstacleOptions{Seed: seed, Vertices: 24, Width: 30, Height: 30, Class: "general"}, 30)
		require.NotNil(t, n.skeletons[0], "seed %d", seed)
		with := n.FullTrees(t.Context(), n.pins, n.bottlenecks, 5000, 2)
		without := n.withoutSkeletons().FullTrees(t.Context(), n.pins, n.bottlenecks, 5000, 1)
		require.Equal(t, without.Edges, with.Edges, "seed %d", seed)
	}
}

// BenchmarkScreening reports how much faster skeletons make the generation of
// full trees, the time to build them included.
func BenchmarkScreening(b *testing.B) {
	for _, class := range []string{"staircase", "general"} {
		for _, vertices := range []int{20, 60, 200} {
			b.Run(fmt.Sprintf("%s/%d", class, vertices), func(b *testing.B) {
				n := newAmongPolygons(b, gen.ObstacleOptions{Vertices: vertices, Class: class}, 200)
				cost := func(n amongPolygons) time.Duration {
					start := shared.CPUTime()
					if n.skeletons[0] != nil {
						Relax(n.whole).AddWithin(b.Context(), geom.BoundsOf(n.boxes))
					}
					require.NotNil(b, n.FullTrees(b.Context(), n.pins, n.bottlenecks, 5000, 1))
					return shared.CPUTime() - start
				}
				for b.Loop() {
					with, without := time.Hour, time.Hour
					for range 2 {
						with, without = min(with, cost(n)), min(without, cost(n.withoutSkeletons()))
					}
					b.ReportMetric(with.Seconds(), "cpu-s")
					b.ReportMetric(float64(without)/float64(with), "x-skeletons")
				}
			})
		}
	}
}
