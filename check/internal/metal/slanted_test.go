package metal

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// separation returns the distance between two convex rings, which is negative
// if they overlap. It is the widest gap between their shadows on any line
// through two vertices or at right angles to one.
func separation(a, b layout.Polygon) float64 {
	best := math.Inf(-1)
	all := append(append(layout.Polygon{}, a...), b...)
	for _, p := range all {
		for _, q := range all {
			for _, u := range []layout.Point{p.Sub(q), {X: q.Y - p.Y, Y: p.X - q.X}} {
				high, low := int64(math.MinInt64), int64(math.MaxInt64)
				for _, v := range a {
					high = max(high, v.X*u.X+v.Y*u.Y)
				}
				for _, v := range b {
					low = min(low, v.X*u.X+v.Y*u.Y)
				}
				if p != q {
					best = max(best, float64(low-high)/math.Sqrt(float64(u.X*u.X+u.Y*u.Y)))
				}
			}
		}
	}
	return best
}

func TestSlantedShapesAgreeWithBruteForce(t *testing.T) {
	counts := map[string]int{}
	for seed := range uint64(2000) {
		r := rand.New(rand.NewPCG(seed, 3))
		s := newSketch()
		s.spacing(layout.Spacing{Min: 5})
		x, y, k := r.Int64N(20), r.Int64N(20), 1+r.Int64N(20)
		step := layout.Transform{Orient: layout.Orient(r.IntN(8))}.Point(layout.Pt(k, k*r.Int64N(2)))
		wire := geom.WireMetal(s.Design, s.Wires.At(s.wire("a", m1, 2+2*r.Int64N(4), x, y, x+step.X, y+step.Y)))
		x, y = r.Int64N(20), r.Int64N(20)
		triangle := ringOf(m1, x, y, x+4+r.Int64N(9), y+r.Int64N(3), x+r.Int64N(3), y+4+r.Int64N(9))

		var want []string
		gap := separation(wire.Outline(), triangle.Polygon)
		if gap < 5 {
			want = []string{"spacing m1 a b"}
		}
		if seed%2 == 0 {
			if s.patch("b", triangle); gap <= 0 {
				want = []string{"short m1 a b"}
			}
		} else if s.block(triangle); gap < 0 {
			want = []string{"obstacle m1 a b"}
		}
		found := s.findings(t)
		require.Equal(t, want, summary(s.Design, found), "seed %d", seed)
		for i, f := range found {
			require.InDelta(t, max(gap, 0), f.Measured, 1e-9, "seed %d", seed)
			counts[want[i]]++
		}
	}
	require.Len(t, counts, 3)
	for kind, n := range counts {
		assert.Greater(t, n, 100, kind)
	}
}

// Octilinear wire of the least width is legal at every bend, as long as it does
// not run back into itself.
func TestBendsAreNoNecks(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 4))
		s := newSketch()
		s.Width = 2 + 2*r.Int64N(60)
		at := layout.Pt(r.Int64N(1<<49), -r.Int64N(1<<49))
		turn := layout.Transform{Orient: layout.Orient(r.IntN(8))}
		for range 6 {
			k := 1 + r.Int64N(4*s.Width)
			to := at.Add(turn.Point([]layout.Point{{X: k}, {X: k, Y: k}, {Y: k}}[r.IntN(3)]))
			id := s.wire("a", m1, s.Width, at.X, at.Y, to.X, to.Y)
			w := s.Wires.At(id)
			w.ExtendA, w.ExtendB = s.Width/2, s.Width/2
			s.Wires.Set(id, w)
			at = to
		}
		require.Empty(t, s.findings(t), "seed %d", seed)
		s.Width += s.Width/2 + 2
		require.NotEmpty(t, s.findings(t), "seed %d", seed)
	}
}

// One tile of many slanted shapes is searched by envelope, and small tiles by box.
func TestManySlantedShapesAgreeWithBruteForce(t *testing.T) {
	for seed := range uint64(4) {
		r := rand.New(rand.NewPCG(seed, 5))
		s := newSketch()
		s.spacing(layout.Spacing{Min: 5})
		var rings []layout.Polygon
		var want []string
		for i := range 4 * chip.ManyShapes {
			x, y, k := r.Int64N(500), r.Int64N(500), 1+r.Int64N(30)
			step := layout.Transform{Orient: layout.Orient(r.IntN(8))}.Point(layout.Pt(k, k*r.Int64N(2)))
			ring := geom.WireMetal(s.Design, s.Wires.At(s.wire(fmt.Sprintf("n%03d", i), m1, 4, x, y, x+step.X, y+step.Y))).Outline()
			for j, other := range rings {
				if !ring.Bounds().Grow(5).Touches(other.Bounds()) {
					continue
				}
				if gap := separation(ring, other); gap <= 0 {
					want = append(want, fmt.Sprintf("short m1 n%03d n%03d", j, i))
				} else if gap < 5 {
					want = append(want, fmt.Sprintf("spacing m1 n%03d n%03d", j, i))
				}
			}
			rings = append(rings, ring)
		}
		require.Greater(t, len(want), 30)
		require.ElementsMatch(t, want, summary(s.Design, s.findings(t)), "seed %d", seed)
	}
}

func TestSlantedShapesExcuseNothingByTheirBoxes(t *testing.T) {
	triangle := ringOf(m1, 0, 0, 400, 0, 0, 400)
	testLimits(t, func(*sketch) {}, []limit{
		{"a pin under a blockage", "obstacle m1 a b", func(s *sketch, past int64) {
			s.pin("a", triangle)
			s.block(rect(m1, 0, 0, 400, 400))
			s.metal("a", 100, 100, 200+past, 200)
		}},
		{"a pin of two pieces under a blockage", "obstacle m1 a b", func(s *sketch, past int64) {
			s.pin("a", ringOf(m1, 0, 0, 400, 0, 400, 400, 200, 200, 0, 400))
			s.block(rect(m1, 0, 0, 400, 400))
			s.metal("a", 100, 100, 300, 200+past)
		}},
		{"the way to a pin through its cell's obstruction", "obstacle m1 a u1/OBS", func(s *sketch, past int64) {
			s.rule(m1, func(l *layout.Layer) { l.Width = 10 })
			s.cell(layout.Macro{
				Pins:         []layout.MacroPin{macroPin("A", triangle)},
				Obstructions: []layout.Obstacle{{Shape: ringOf(m1, 400, 0, 400, 400, 0, 400)}},
			}, "a")
			s.metal("a", 100, 100, 210+past, 210)
		}},
		{"the gap to a blockage that touches a pin", "spacing m1 a b", func(s *sketch, past int64) {
			s.spacing(layout.Spacing{Min: 10})
			s.pin("a", triangle)
			s.block(rect(m1, 400, 0, 500, 400))
			s.metal("a", 300, 300, 390+past, 320)
		}},
		{"a line end beside a diagonal of its net", "spacing m1 a b", func(s *sketch, past int64) {
			s.rule(m1, func(l *layout.Layer) { l.LineEnds = []layout.LineEndSpacing{{Min: 30, Width: 15, Within: 2}} })
			s.metal("a", 0, -5, 500, 5)
			s.wire("a", m1, 10, 400, -50, 700, 250)
			s.metal("b", 530-past, -15, 550, 15)
		}},
		{"a cut beside a slanted one", "cut-spacing v1 a", func(s *sketch, past int64) {
			s.rule(v1, func(l *layout.Layer) { l.CutSpacings = []layout.CutSpacing{{Min: 10}} })
			s.patch("a", ringOf(v1, 0, 0, 400, 0, 0, 300), rect(v1, 206-past, 158, 220, 170))
		}},
	})
}

func TestAGapInMaxXYHasOnePlaceInEitherOrder(t *testing.T) {
	left, right := ringOf(m1, 0, 0, 20, 0, 20, 40), ringOf(m1, 23, 10, 50, 10, 23, 50)
	for _, order := range [][2]layout.Shape{{left, right}, {right, left}} {
		s := newSketch()
		s.Technology.MaxXY = true
		s.spacing(layout.Spacing{Min: 5})
		s.patch("a", order[0])
		s.patch("b", order[1])
		found := s.findings(t)
		require.Len(t, found, 1)
		assert.Equal(t, layout.Box(20, 10, 23, 40), found[0].Box)
	}
}

// crowdedSketch heaps upright and slanted shapes of every kind in five places.
func crowdedSketch(r *rand.Rand) *sketch {
	s := newSketch()
	s.Technology.MaxXY, s.Spacing = r.IntN(2) == 0, 5*r.Int64N(2)
	s.rule(m1, func(l *layout.Layer) {
		l.Width, l.MinArea = 4, 60
		l.Spacings = []layout.Spacing{{Min: 4}, {Min: 8, Ranged: true, Low: 12, High: 1000}}
		l.LineEnds = []layout.LineEndSpacing{{Min: 9, Width: 7, Within: 2}}
	})
	for range 30 {
		x, y, net := 150*r.Int64N(5)+r.Int64N(50), r.Int64N(50), []string{"a", "b", "VDD"}[r.IntN(3)]
		area := rect(m1, x, y, x+2+r.Int64N(20), y+2+r.Int64N(20))
		if r.IntN(3) == 0 {
			area = ringOf(m1, x, y, x+4+r.Int64N(19), y+r.Int64N(3), x+r.Int64N(3), y+4+r.Int64N(19))
		}
		switch r.IntN(5) {
		case 0:
			s.pin(net, area)
		case 1:
			s.block(area)
		case 2:
			s.patch(net, area)
		default:
			k := 1 + r.Int64N(30)
			step := layout.Transform{Orient: layout.Orient(r.IntN(8))}.Point(layout.Pt(k, k*r.Int64N(2)))
			s.wire(net, m1, 2*r.Int64N(4), x, y, x+step.X, y+step.Y)
		}
	}
	return s
}

func TestSlantedFaultsDoNotMoveWithTheTiles(t *testing.T) {
	for seed := range uint64(400) {
		s := crowdedSketch(rand.New(rand.NewPCG(seed, 6)))
		var places [2][]string
		for i, perTile := range []int{objectsPerTile, 1} {
			found, err := checkInTiles(t.Context(), s.Design, s.Options, perTile)
			require.NoError(t, err)
			for _, f := range found {
				places[i] = append(places[i], fmt.Sprint(f.Rule, f.Nets, f.Obstacle, f.Box, f.Measured))
			}
		}
		require.NotEmpty(t, places[0], "seed %d", seed)
		require.Equal(t, places[0], places[1], "seed %d", seed)
	}
}
