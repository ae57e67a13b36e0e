package metal

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/layout"
)

// TestCopiesChangeNoFinding heaps copies on one of the patches of a design, so
// that its tile is checked as a crowd.
func TestCopiesChangeNoFinding(t *testing.T) {
	for seed := range uint64(25) {
		r := dice{rand.New(rand.NewPCG(seed, 3)), 150}
		s := randomSketch(r, 80)
		addOddShapes(r, s, 20)
		s.Independent = false
		want := run(t, s.Design, s.Options)
		for range 600 {
			s.Patches.Add(s.Patches.At(1))
		}
		require.Equal(t, want, run(t, s.Design, s.Options), "seed %d", seed)
	}
}

// stackedCells lie on one site, under a rail and a wire.
func stackedCells(n int) *sketch {
	s := ruled()
	macro := s.Macros.Add(layout.Macro{
		Pins:         []layout.MacroPin{macroPin("A", rect(m1, 0, 0, 20, 20)), macroPin("VDD", rect(m1, 0, 100, 50, 120))},
		Obstructions: []layout.Obstacle{{Shape: rect(m1, 0, 60, 50, 80)}},
	})
	for i := range n {
		s.Instances.Add(layout.Instance{Name: fmt.Sprint("u", i), Macro: macro})
	}
	s.metal("VDD", -100, 100, 100, 120)
	s.wire("a", m1, 10, -100, 30, 100, 30)
	return s
}

func viasOnOneSpot(n int) *sketch {
	s := ruled()
	s.via("a", v1, 0, 0)
	for range n {
		s.Vias.Add(s.Vias.At(1))
	}
	return s
}

// roundPolygon is no longer convex once its vertices are on the grid.
func roundPolygon(n int) *sketch {
	s, ring := ruled(), layout.Shape{Layer: m1}
	for i := range n {
		y, x := math.Sincos(2 * math.Pi * float64(i) / float64(n))
		ring.Polygon = append(ring.Polygon, layout.Pt(int64(x*float64(10*n)), int64(y*float64(10*n))))
	}
	s.patch("a", ring)
	return s
}

func TestHeapsGetTheirAnswer(t *testing.T) {
	check := func(s *sketch) map[finding.Rule]int { return countRules(run(t, s.Design, s.Options)) }
	assert.Equal(t, map[finding.Rule]int{finding.Spacing: 3000}, check(stackedCells(3000)))
	assert.Empty(t, check(viasOnOneSpot(10_000)))
	s := roundPolygon(2000)
	assert.Empty(t, check(s))
	s.patch("a", rect(m1, 20_005, -50, 20_030, 50))
	assert.Positive(t, check(s)[finding.Spacing])
}

func TestASpacingInTheWrongUnitIsRefused(t *testing.T) {
	s := separateNets(3000)
	s.Spacing = 10_000
	_, err := Check(t.Context(), s.Design, s.Options)
	require.ErrorContains(t, err, "within the spacing of 10000")
}

func TestAHugeSpacingIsRefusedBeforeAnyTile(t *testing.T) {
	s := separateNets(5000)
	cut := func(spacing int64) error {
		s.Spacing, s.Jobs = spacing, 1
		c, err := newChecker(t.Context(), s.Design, s.Options)
		require.NoError(t, err)
		_, err = c.cutIntoTiles(t.Context(), objectsPerTile)
		return err
	}
	require.NoError(t, cut(200))
	require.ErrorContains(t, cut(1_000_000), "within the spacing of 1000000")
}

func TestALargeViaArrayIsSharedAmongTiles(t *testing.T) {
	s, def := newSketch(), layout.ViaDef{Bottom: m1, Top: m2}
	s.rule(v1, func(l *layout.Layer) { l.CutSpacings = []layout.CutSpacing{{Min: 10}} })
	square(40_000, func(_ string, x, y int64) { def.Shapes = append(def.Shapes, rect(v1, x, y, x+50, y+50)) })
	s.Vias.Add(layout.Via{Net: s.net("a"), Def: s.ViaDefs.Add(def)})
	tiles := 0
	s.Progress = func(_, total int) { tiles = total }
	assert.Empty(t, run(t, s.Design, s.Options))
	assert.Greater(t, tiles, 3)
}
