package check_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/layout"
)

// directByKruskal is the Direct of a detour, by another method than the checker's.
func directByKruskal(pins []layout.Point) (total int64) {
	if len(pins) <= 3 {
		total = math.MaxInt64
		for _, p := range pins {
			for _, q := range pins {
				var star int64
				for _, pin := range pins {
					star += pin.Manhattan(layout.Pt(p.X, q.Y))
				}
				total = min(total, star)
			}
		}
		return total
	}
	tree := make([]int, len(pins))
	for i := range tree {
		tree[i] = i
	}
	for reach := range int64(100) {
		for i, p := range pins {
			for k, q := range pins {
				if from, to := tree[i], tree[k]; from != to && p.Manhattan(q) == reach {
					total += reach
					for n := range tree {
						if tree[n] == from {
							tree[n] = to
						}
					}
				}
			}
		}
	}
	return total
}

func TestTheWorstNetsAreThoseOfASort(t *testing.T) {
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 21))
		var s sketch
		for i := range 40 {
			s.randomWalk(r, fmt.Sprint("n", i), 12, 2+r.IntN(16))
		}
		report, err := check.Describe(t.Context(), &s.Design, check.Options{})
		require.NoError(t, err)
		var lengths, excesses []float64
		for _, n := range report.Nets {
			var pins []layout.Point
			for _, pin := range s.Pins.All() {
				if pin.Net == s.net(n.Name) {
					pins = append(pins, pin.At)
				}
			}
			if lengths = append(lengths, n.Length); len(pins) > 1 {
				excesses = append(excesses, n.Length-float64(directByKruskal(pins)))
			}
		}
		descending := func(a, b float64) int { return cmp.Compare(b, a) }
		slices.SortFunc(lengths, descending)
		slices.SortFunc(excesses, descending)
		require.Len(t, report.LongestNets, 10)
		require.Len(t, report.Detours, 10)
		for i := range 10 {
			require.Equal(t, lengths[i], report.LongestNets[i].Length, "seed %d", seed)
			require.Equal(t, excesses[i], report.Detours[i].Excess(), "seed %d", seed)
		}
		require.Len(t, report.Layers, 1)
		require.InDelta(t, report.Length, report.Layers[0].Length, 1e-9)
	}
}

func TestCongestionIsTheShareOfTracksTaken(t *testing.T) {
	for seed := range uint64(20) {
		r := rand.New(rand.NewPCG(seed, 22))
		s := sketch{layout.Design{Format: "def", Boundary: layout.Box(0, 0, 400, 300).Polygon()}}
		layer := s.Layers.Add(layout.Layer{Name: "m1", Width: 2, Spacings: []layout.Spacing{{Min: 3}}})
		for i := range 60 {
			a, b := layout.Pt(r.Int64N(400), r.Int64N(300)), layout.Pt(r.Int64N(400), r.Int64N(300))
			if i%3 == 0 {
				b.Y = a.Y
			}
			s.Wires.Add(layout.Wire{Net: s.net(fmt.Sprint(i)), Layer: layer, Width: 2, Special: i%10 == 9, Segment: layout.Segment{A: a, B: b}})
		}
		report, err := check.Describe(t.Context(), &s.Design, check.Options{})
		require.NoError(t, err)
		c := report.Congestion
		require.Equal(t, "%", c.Unit)
		width, height := 400/float64(len(c.Tiles[0])), 300/float64(len(c.Tiles))
		want := map[[2]int]float64{}
		for _, w := range s.Wires.All() {
			const samples = 2000
			dx, dy := float64(w.B.X-w.A.X), float64(w.B.Y-w.A.Y)
			for i := 0.5; i < samples && !w.Special; i++ {
				tile := [2]int{int((float64(w.A.X) + dx*i/samples) / width), int((float64(w.A.Y) + dy*i/samples) / height)}
				want[tile] += 100 * 5 * math.Hypot(dx, dy) / samples / (width * height)
			}
		}
		for y, row := range c.Tiles {
			for x, got := range row {
				assert.InDelta(t, want[[2]int{x, y}], got, 0.2, "seed %d", seed)
			}
		}
	}
}

func TestABlockIsTheCauseOfItsOverlaps(t *testing.T) {
	d := &layout.Design{}
	inv := d.Macros.Add(layout.Macro{Name: "inv", Class: "CORE", Size: layout.Pt(4, 4)})
	d.Instances.Add(layout.Instance{Name: "m", Macro: d.Macros.Add(layout.Macro{Name: "ram", Class: "BLOCK", Size: layout.Pt(20, 20)})})
	for name, x := range map[string]int64{"a": 0, "z": 10, "u1": 30, "u2": 32} {
		d.Instances.Add(layout.Instance{Name: name, Macro: inv, At: layout.Pt(x, 0)})
	}
	report, err := check.Run(t.Context(), d, check.Options{Rules: []string{"overlap"}})
	require.NoError(t, err)
	var macros []string
	for _, v := range report.Violations {
		macros = append(macros, v.Macro)
	}
	assert.ElementsMatch(t, []string{"ram", "ram", ""}, macros)
}

func TestAViolationNamesTheViaOrMacroAtFault(t *testing.T) {
	d := revisedChip()
	other := d.Nets.Add(layout.Net{Name: "other"})
	// One wire crosses the via's pad, one the pin u2/A, and one only the wire between them.
	for _, x := range []int64{20, 43, 32} {
		d.Wires.Add(layout.Wire{Net: other, Layer: 1, Width: 2, Segment: layout.Segment{A: layout.Pt(x, 3), B: layout.Pt(x, 30)}})
	}
	report, err := check.Run(t.Context(), d, check.Options{Rules: []string{"short"}})
	require.NoError(t, err)
	var sourceObjects [][2]string
	for _, v := range report.Violations {
		sourceObjects = append(sourceObjects, [2]string{v.Via, v.Macro})
	}
	require.Equal(t, [][2]string{{"", "inv"}, {"v", ""}, {"", ""}, {"", "inv"}}, sourceObjects, "the first is n over the supply pin of u1")
	report.Violations = report.Violations[1:]

	report.Violations[1].Statement = "SPACING 0.2 (my (old) tech.lef:8)"
	stale, err := report.Waive([]check.Waiver{
		{Reason: "via", Via: "v"}, {Reason: "statement", Statement: "SPACING 0.2"}, {Reason: "macro", Macro: "in?"},
		{Reason: "by line", Statement: "*tech.lef:8)"}, {Reason: "stale", Statement: "SPACING 0.25"},
	})
	require.NoError(t, err)
	assert.Equal(t, []string{"via", "statement", "macro"}, []string{report.Violations[0].Waived, report.Violations[1].Waived, report.Violations[2].Waived})
	assert.Equal(t, []check.StaleWaiver{{Match: "statement SPACING 0.25", Reason: "stale"}}, stale)
}
