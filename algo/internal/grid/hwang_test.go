package grid

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/algo/internal/repair"
	"github.com/keepout-eda/keepout/layout"
)

func optimum(t *testing.T, g *Grid) int64 {
	t.Helper()
	edges, ok := repair.Optimum(t.Context(), g.Graph, g.Terminals, 1<<22)
	require.True(t, ok)
	return g.Weight(edges)
}

// The lines are too few if their best tree is longer than that of Hanan's grid.
func TestHwangLinesHoldAnOptimum(t *testing.T) {
	var sparseNodes, fullNodes int
	for seed := range uint64(2000) {
		random := rand.New(rand.NewPCG(seed, 0))
		// Small boxes make ties, and flat ones make long legs.
		size := []layout.Point{{X: 5, Y: 5}, {X: 12, Y: 12}, {X: 16, Y: 4}, {X: 60, Y: 12}, {X: 999, Y: 999}}[seed%5]
		var pins []layout.Point
		var hanan Lines
		for len(pins) < 3+int(seed%9) {
			p := layout.Pt(random.Int64N(size.X), random.Int64N(size.Y))
			if seed%7 < 2 {
				p.Y = int64(len(pins)%2)*size.Y + p.Y/4
			}
			if !slices.Contains(pins, p) {
				pins = append(pins, p)
				hanan.Add(layout.Segment{A: layout.Pt(0, p.Y), B: layout.Pt(size.X, p.Y)}, layout.Segment{A: layout.Pt(p.X, 0), B: layout.Pt(p.X, 2*size.Y)})
			}
		}
		full := hanan.Arrange(pins, math.MaxInt)
		bottlenecks := graph.NewBottlenecks(len(pins), full.Bridges(full.Regions(full.Terminals)))
		sparse := HwangLines(t.Context(), pins, bottlenecks, 1).Arrange(pins, math.MaxInt)
		require.Equal(t, optimum(t, full), optimum(t, sparse), "seed %d: %v", seed, pins)
		sparseNodes, fullNodes = sparseNodes+sparse.Nodes(), fullNodes+full.Nodes()
	}
	require.Less(t, sparseNodes, fullNodes*19/20)
}
