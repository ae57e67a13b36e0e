package skeleton

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/internal/gen"
	"github.com/keepout-eda/keepout/layout"
)

var effort = flag.Uint64("effort", 1, "multiplies the number of random cases")

// generated returns one obstacle of Algorithm 5. A size of 0 is the default.
func generated(tb testing.TB, seed uint64, class string, vertices int, size int64) layout.Polygon {
	tb.Helper()
	d, err := gen.Obstacles(gen.ObstacleOptions{Seed: seed, Class: class, Vertices: vertices, Width: size, Height: size})
	require.NoError(tb, err)
	return d.Obstacles.At(1).Outline()
}

func smallObstacle(tb testing.TB, seed uint64) layout.Polygon {
	rng := rand.New(rand.NewPCG(seed, 0))
	switch seed % 8 {
	case 0:
		return pinwheel(rng)
	case 1:
		return generated(tb, seed, "", 12, 12)
	case 2, 3:
		return randomConvex(rng, 5+rng.IntN(8))
	}
	return snake(rng, 8+rng.IntN(maxSize-7))
}

// requireTheorem checks the conditions of Theorem 3.1 without the package's verifier.
func requireTheorem(t *testing.T, s layout.Skeleton, connected bool) {
	t.Helper()
	rows, bounds := cellsOf(s.Outline).rows(), s.Outline.Bounds()
	for _, segment := range s.Segments {
		require.True(t, covered(segment, rows), "%v leaves %v", segment, s.Outline)
	}
	require.Equal(t, fmt.Sprint(exactly(bounds.Min, bounds.Max)), fmt.Sprint(extent(s.Segments...)), "%v", s)
	require.True(t, hangsTogether(s.Segments, connected), "%v", s)
}

func TestMinimumAgreesWithBruteForce(t *testing.T) {
	seen := map[string]int{}
	cases := 2000 * *effort
	for seed := range cases {
		ring := smallObstacle(t, seed)
		search := newBrute(ring)
		var sizes []int
		for _, connected := range []bool{false, true} {
			first := Of(Region{Outline: ring}, connected)
			size := len(first.Segments)
			for o := range layout.Orient(8) {
				s := Of(Region{Outline: turned(ring, o)}, connected)
				require.True(t, s.Minimum, "seed %d: %v", seed, s)
				require.Equal(t, first.Class, s.Class, "seed %d: %v", seed, s)
				require.Equal(t, size, len(s.Segments), "seed %d: %v", seed, s)
				if uint64(o) == seed/8%8 {
					requireTheorem(t, s, connected)
				}
			}
			require.False(t, search.exists(size-1, connected), "seed %d, connected %v: %v", seed, connected, first)
			// The brute force lacks the chords that pass only one grid point.
			if !search.exists(size, connected) {
				require.False(t, connected, "seed %d: %v", seed, first)
				seen["off the grid"]++
			}
			sizes = append(sizes, size)
			seen[first.Class]++
			seen[fmt.Sprint(first.Class, min(size, 4))]++
		}
		if sizes[1] > sizes[0] {
			seen["connected needs more"]++
		}
	}
	t.Log(seen)
	require.Less(t, seen["off the grid"], int(cases/100))
	for _, kind := range []string{
		"rectangle1", "L1", "L2", "T2", "staircase1", "staircase4", "partial-staircase2", "partial-staircase4",
		"general2", "general3", "general4", "connected needs more",
	} {
		require.Greater(t, seen[kind], 20, kind)
	}
}

// stretched spreads the grid lines of a ring apart by random gaps.
func stretched(rng *rand.Rand, ring layout.Polygon, gap int64) layout.Polygon {
	bounds := ring.Bounds()
	lines := func(count int64) []int64 {
		places := make([]int64, count+1)
		for i := range count {
			places[i+1] = places[i] + 1 + rng.Int64N(gap)
		}
		return places
	}
	xs, ys := lines(bounds.Dx()), lines(bounds.Dy())
	out := make(layout.Polygon, len(ring))
	for i, p := range ring {
		out[i] = layout.Pt(xs[p.X-bounds.Min.X], ys[p.Y-bounds.Min.Y])
	}
	return out
}

// The chain is built from one end, so a greedy step that falls short shows as
// a difference between orientations.
func TestLargerObstaclesAgreeInAllOrientations(t *testing.T) {
	for seed := range 200 * *effort {
		rng := rand.New(rand.NewPCG(seed, 1))
		ring := stretched(rng, snake(rng, 8+rng.IntN(50)), []int64{1, 3, 20, 1 << 44}[seed/2%4])
		if seed%2 == 0 {
			ring = generated(t, seed, "", 14+2*rng.IntN(30), []int64{80, 1 << 48}[seed/2%2])
		}
		for _, connected := range []bool{false, true} {
			size := len(Of(Region{Outline: ring}, connected).Segments)
			require.LessOrEqual(t, size, len(ring)/2, "Lemma 6.1, seed %d", seed)
			for o := range layout.Orient(8) {
				s := Of(Region{Outline: turned(ring, o)}, connected)
				require.True(t, s.Minimum, "seed %d: %v", seed, s)
				require.Equal(t, size, len(s.Segments), "seed %d: %v", seed, s)
			}
		}
	}
}

// zigzag returns a regular corridor whose legs are longer than it is wide.
func zigzag(legs int, length, width int64) layout.Polygon {
	var rects []layout.Rect
	for i := range int64(legs / 2) {
		x := i * length
		rects = append(rects, layout.Box(x, x, x+length+width, x+width), layout.Box(x+length, x, x+length+width, x+length+width))
	}
	outline, _ := union(rects)
	return outline
}

func TestFractionsStayShortAlongRegularStairs(t *testing.T) {
	rounded := 0
	for length := int64(3); length < 12; length++ {
		for width := int64(1); width < length; width++ {
			ring := zigzag(200, length, width)
			s := Of(Region{Outline: ring}, false)
			require.True(t, s.Minimum)
			require.Len(t, s.Segments, exactChainLength(newConvex(ring)), "%d by %d", length, width)
			longest := 0
			for _, segment := range s.Segments {
				for _, v := range segment {
					longest = max(longest, v.Denom().BitLen())
				}
			}
			require.Less(t, longest, 2*startBits, "%d by %d", length, width)
			if longest > startBits {
				rounded++
			}
		}
	}
	require.Positive(t, rounded)
}

// exactChainLength is the size of a staircase's skeleton with no rounding.
func exactChainLength(c convex) int {
	f := c.end(c[0])
	for !f.corner.Dominates(at(c[0].bounds.Max)) {
		f = c[0].step(f, false, &rounder{bits: 1 << 30})
	}
	return len(f.segments)
}

func TestClasses(t *testing.T) {
	for _, class := range []string{"L", "T", "staircase", "partial-staircase", "general"} {
		for seed := range uint64(50) {
			require.Equal(t, class, Of(Region{Outline: generated(t, seed, class, 12+2*int(seed), 0)}, false).Class)
		}
	}
	// The diagonal grazes every reflex vertex of one side.
	require.Len(t, Of(Region{Outline: zigzag(20, 2, 2)}, false).Segments, 1)
}

func TestVerifierAgreesWithTheorem(t *testing.T) {
	seen := map[error]int{}
	for seed := range 1500 * *effort {
		rng := rand.New(rand.NewPCG(seed, 2))
		ring := smallObstacle(t, seed)
		c := newConvex(ring)
		segments, _ := c.minimum(seed%3 == 0)
		p, q := ring[rng.IntN(len(ring))], ring[rng.IntN(len(ring))]
		if p != q {
			segments[rng.IntN(len(segments))] = between(p, q)
		}
		var exact []exactSegment
		var want error
		for _, s := range segments {
			exact = append(exact, exactSegment{s.a.X.Rat(), s.a.Y.Rat(), s.b.X.Rat(), s.b.Y.Rat()})
		}
		connected := rng.IntN(2) == 0
		switch bounds := ring.Bounds(); {
		case p != q && !covered(exactly(p, q), cellsOf(ring).rows()):
			want = errOutside
		case fmt.Sprint(exactly(bounds.Min, bounds.Max)) != fmt.Sprint(extent(exact...)):
			want = errShort
		case hangsTogether(exact, connected):
		case connected:
			want = errDisconnected
		default:
			want = errApart
		}
		require.Equal(t, want, c.verify(segments, connected), "seed %d", seed)
		seen[want]++
	}
	for _, outcome := range []error{nil, errOutside, errShort, errDisconnected, errApart} {
		require.Greater(t, seen[outcome], 10, "%v", outcome)
	}
}
