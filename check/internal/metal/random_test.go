package metal

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/layout"
)

// dice draws random shapes in a square so small that they often share an edge.
type dice struct {
	*rand.Rand
	side int64
}

func (r dice) rect(layer layout.LayerID, least int64) layout.Shape {
	x, y, w, h := r.Int64N(r.side), r.Int64N(r.side), least+r.Int64N(5), least+r.Int64N(22)
	if r.IntN(2) == 0 {
		w, h = h, w
	}
	return rect(layer, x, y, x+w, y+h)
}

func (r dice) net() string { return string(rune('a' + r.IntN(3))) }

func randomRules(r dice) *sketch {
	s := newSketch()
	s.Technology.TrueObstructionWidth = r.IntN(2) == 0
	if r.IntN(8) == 0 {
		s.Technology.ManufacturingGrid = 2
	}
	s.rule(m1, func(l *layout.Layer) {
		l.Width, l.MinWidth, l.MinArea, l.Spacings = 4, 4, 40, []layout.Spacing{{Min: 3}}
		switch r.IntN(4) {
		case 0:
			l.RunLengths = &layout.RunLengthTable{Widths: []int64{0, 5, 8}, Lengths: []int64{0, 6}, Gaps: [][]int64{{2, 2}, {3, 5}, {5, 7}}}
		case 1:
			l.Spacings = append(l.Spacings, layout.Spacing{Min: 6, Ranged: true, Low: 7, High: 1000})
		case 2:
			l.LineEnds = []layout.LineEndSpacing{{Min: 6, Width: 6, Within: 2}}
		}
	})
	s.rule(v1, func(l *layout.Layer) {
		l.CutSpacings = []layout.CutSpacing{{Min: 6}, {Min: 14, AdjacentCuts: 2, Within: 16}}
	})
	s.ViaDefs.Add(layout.ViaDef{Bottom: m1, Top: m2, Shapes: []layout.Shape{
		rect(m1, -3, -2, 3, 2), rect(v1, -1, -1, 1, 1), rect(m2, -9, -9, 9, 9),
	}})
	return s
}

// randomSketch draws what the oracle can judge.
func randomSketch(r dice, shapes int) *sketch {
	s := randomRules(r)
	for range shapes {
		switch r.IntN(12) {
		case 0:
			s.block(r.rect(m1, 2))
		case 1:
			s.pin(r.net(), r.rect(m1, 4))
		case 2:
			s.cell(layout.Macro{
				Pins:         []layout.MacroPin{macroPin("A", r.rect(m1, 4), r.rect(m1, 4))},
				Obstructions: []layout.Obstacle{{Shape: r.rect(m1, 2)}},
			}, []string{r.net(), r.net(), ""}[r.IntN(3)])
		case 3, 4:
			s.Vias.Add(layout.Via{Net: s.net(r.net()), Def: 1, At: r.rect(m1, 0).Rect.Min, Orient: layout.Orient(r.IntN(8))})
		default:
			s.patch(r.net(), r.rect(m1, 2+r.Int64N(3)))
		}
	}
	return s
}

func TestAgreesWithBruteForce(t *testing.T) {
	counts := map[finding.Rule]int{}
	for seed := range uint64(800) {
		r := dice{rand.New(rand.NewPCG(seed, 0)), 20 + int64(seed%5)*12}
		s := randomSketch(r, 4+r.IntN(14))
		for id, patch := range s.Patches.All() {
			patch.Special = r.IntN(4) == 0
			s.Patches.Set(id, patch)
		}
		for id, net := range s.Nets.All() {
			net.Use = layout.Use(r.IntN(3))
			s.Nets.Set(id, net)
		}
		require.True(t, t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			agree(t, s.Design, s.findings(t), layout.Rect{}.Grow(1000), []string{"a", "b", "c"}, counts)
		}))
	}
	for _, rule := range oracleRules {
		assert.Greater(t, counts[rule], 100, "findings of %s", rule)
	}
}

// addOddShapes draws what the oracle cannot judge.
func addOddShapes(r dice, s *sketch, shapes int) {
	s.Independent, s.Spacing = r.IntN(6) == 0, r.Int64N(2)*4
	for range shapes {
		box, reach := r.rect(m1, 3).Rect, r.Int64N(25)-12
		x, y := box.Min.X, box.Min.Y
		switch r.IntN(8) {
		case 0:
			s.wire(r.net(), m1, 2*r.Int64N(4), x, y, x+reach, y-reach)
		case 1:
			s.block(ringOf(m1, x, y, x+12, y+1, x+5, y+5, x+2, y+11))
		case 2:
			s.patch(r.net(), ringOf(m1, x, y, x+12, y+1, x+5, y+5, x+2, y+11))
		case 3:
			s.wire(r.net(), layout.NoLayer, 2*r.Int64N(3), x, y, x+reach, y)
		case 4:
			s.patch([]string{"VDD", "VSS", ""}[r.IntN(3)], r.rect(m1, 4))
		case 5:
			s.cell(layout.Macro{Pins: []layout.MacroPin{macroPin("VPWR", r.rect(m1, 4))}})
		case 6:
			s.Obstacles.Add(layout.Obstacle{Name: "own", Shape: r.rect(m1, 2), HasSpacing: true, Spacing: r.Int64N(9)})
		default:
			s.block(r.rect(layout.NoLayer, 2))
		}
	}
}

func TestFindingsDoNotDependOnTilesOrJobs(t *testing.T) {
	for seed := range uint64(16) {
		r := dice{rand.New(rand.NewPCG(seed, 1)), 500}
		s := randomSketch(r, 700)
		if seed%2 == 1 {
			addOddShapes(r, s, 200)
		}
		for range 10 {
			long := r.rect(m1, 2).Rect
			s.metal(r.net(), 0, long.Min.Y, 500, long.Max.Y)
		}
		var tiles int
		want, err := checkInTiles(t.Context(), s.Design, s.Options, 1<<30)
		require.NoError(t, err)
		s.Jobs, s.Progress = 1+int(seed%4), func(_, total int) { tiles = total }
		got, err := checkInTiles(t.Context(), s.Design, s.Options, 20)
		require.NoError(t, err)
		require.Greater(t, tiles, 3)
		require.Greater(t, len(want), 200)
		for i := range min(len(want), len(got)) {
			require.Equal(t, want[i], got[i], "seed %d", seed)
		}
		require.Len(t, got, len(want), "seed %d", seed)
	}
}
