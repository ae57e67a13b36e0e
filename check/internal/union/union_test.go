package union

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/layout"
)

func TestMeasureEqualsCountingSquares(t *testing.T) {
	var sweep Sweep
	for seed := range uint64(2000) {
		random := rand.New(rand.NewPCG(seed, 0))
		var boxes []layout.Rect
		covered := map[layout.Point]bool{}
		for range random.IntN(12) {
			x, y := random.Int64N(12)-6, random.Int64N(12)-6
			b := layout.Box(x, y, x+1+random.Int64N(6), y+1+random.Int64N(6))
			boxes = append(boxes, b)
			for i := range b.Dx() * b.Dy() {
				covered[layout.Pt(x+i%b.Dx(), y+i/b.Dx())] = true
			}
		}
		want := Size{Area: float64(len(covered))}
		for p := range covered {
			for _, step := range []layout.Point{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}} {
				if !covered[p.Add(step)] {
					want.Perimeter++
				}
			}
		}
		require.Equal(t, want, sweep.Measure(boxes), "seed %d: %v", seed, boxes)
		require.InDelta(t, want.Area, sweep.Area(boxes), 0, "seed %d: %v", seed, boxes)
	}
}

func TestAreaOfCrowdedBoxes(t *testing.T) {
	var boxes []layout.Rect
	for i := range int64(500) {
		boxes = append(boxes, layout.Box(i, 0, i+1000, 10))
	}
	require.InDelta(t, 14990, new(Sweep).Area(boxes), 0)
}
