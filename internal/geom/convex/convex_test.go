package convex

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/layout"
)

// star returns a simple polygon with a vertex in each of most of 16 directions.
func star(r *rand.Rand, at layout.Point) layout.Polygon {
	var steps []layout.Point
	for x := int64(-2); x <= 2; x++ {
		for y := int64(-2); y <= 2; y++ {
			if (x%2 != 0 || y%2 != 0) && (x == 0 || y == 0 || r.IntN(3) > 0) {
				steps = append(steps, layout.Pt(x, y))
			}
		}
	}
	angle := func(p layout.Point) float64 { return math.Atan2(float64(p.Y), float64(p.X)) }
	slices.SortFunc(steps, func(p, q layout.Point) int { return cmp.Compare(angle(p), angle(q)) })
	var ring layout.Polygon
	for _, step := range steps {
		k := 1 + r.Int64N(4)
		ring = append(ring, at.Add(layout.Pt(k*step.X, k*step.Y)))
	}
	return ring
}

func area(p layout.Polygon) (sum float64) {
	for i := range p {
		e := p.Edge(i)
		sum += float64(e.A.X*e.B.Y-e.A.Y*e.B.X) / 2
	}
	return sum
}

// holds casts a ray from a point that is on no side.
func holds(p layout.Polygon, x, y float64) (inside bool) {
	for i := range p {
		e := p.Edge(i)
		ax, ay, bx, by := float64(e.A.X), float64(e.A.Y), float64(e.B.X), float64(e.B.Y)
		if (ay > y) != (by > y) && x < ax+(y-ay)/(by-ay)*(bx-ax) {
			inside = !inside
		}
	}
	return inside
}

func TestPiecesFillThePolygon(t *testing.T) {
	keyhole := layout.Polygon{{X: 0, Y: -8}, {X: 8}, {Y: 8}, {X: -8}, {Y: -8}, {Y: -3}, {X: -3}, {Y: 3}, {X: 3}, {Y: -3}}
	for seed := range uint64(500) {
		r := rand.New(rand.NewPCG(seed, 0))
		ring := star(r, layout.Point{})
		if seed == 0 {
			ring = keyhole
		}
		want := area(ring)
		if seed%2 == 1 {
			slices.Reverse(ring)
		}
		pieces := Pieces(ring)
		var sum float64
		for _, p := range pieces {
			sum += area(p)
		}
		require.Equal(t, want, sum, "seed %d", seed)
		require.InDelta(t, want, Merge(pieces).Area(), 1e-9, "seed %d", seed)
		for range 100 {
			x, y := 16*r.Float64()-8, 16*r.Float64()-8
			require.Equal(t, holds(ring, x, y), slices.ContainsFunc(pieces, func(p layout.Polygon) bool { return holds(p, x, y) }), "seed %d", seed)
		}
	}
}

func TestMergedAreaAgreesWithSampling(t *testing.T) {
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 1))
		a, b := star(r, layout.Point{}), star(r, layout.Pt(r.Int64N(5), r.Int64N(5)))
		const step = 0.0503
		var want float64
		for x := -8.01; x < 12; x += step {
			for y := -8.02; y < 12; y += step {
				if holds(a, x, y) || holds(b, x, y) {
					want += step * step
				}
			}
		}
		require.InEpsilon(t, want, Merge(slices.Concat(Pieces(a), Pieces(b), Pieces(a))).Area(), 0.01, "seed %d", seed)
	}
}

func TestDistanceIsExactAtLargeCoordinates(t *testing.T) {
	const k = 1 << 45
	triangle := layout.Polygon{{}, {X: 8 * k}, {Y: 6 * k}}
	point := layout.Polygon{{X: 4*k + 6, Y: 3*k + 8}}
	assert.Empty(t, Approaches(triangle, point, 10))
	assert.Len(t, Approaches(triangle, point, 11), 1)
	assert.True(t, Touch(triangle, layout.Polygon{{X: 4 * k, Y: 3 * k}}))
	assert.False(t, Overlap(triangle, layout.Polygon{{X: 4 * k, Y: 3 * k}}))
	assert.False(t, Touch(triangle, layout.Polygon{{X: 4*k + 1, Y: 3 * k}}))
	assert.True(t, Overlap(triangle, layout.Polygon{{X: 4*k - 1, Y: 3 * k}}))
}
