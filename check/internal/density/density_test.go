package density_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/layout"
)

func die(w, h int64, limits layout.Density) *layout.Design {
	d := &layout.Design{Boundary: layout.Box(0, 0, w, h).Polygon()}
	d.Layers.Add(layout.Layer{Name: "m1", Density: limits})
	d.Nets.Add(layout.Net{Name: "n"})
	return d
}

func patch(d *layout.Design, net layout.NetID, r layout.Rect) *layout.Design {
	d.Patches.Add(layout.Patch{Net: net, Shape: layout.Shape{Layer: 1, Rect: r}})
	return d
}

func run(t *testing.T, d *layout.Design) (*check.Report, []string) {
	report, err := check.Run(t.Context(), d, check.Options{Rules: []string{"density"}})
	require.NoError(t, err)
	var found []string
	for _, v := range report.Violations {
		found = append(found, fmt.Sprint(v.Severity, " ", v.Measured, " ", v.BBox))
	}
	return report, found
}

func TestLimits(t *testing.T) {
	limits := layout.Density{Min: 20, Max: 60, Window: layout.Pt(100, 100), Step: 100}
	for height, want := range map[int64][]string{20: nil, 60: nil, 19: {"error 19 [0 0 200 100]"}, 61: {"error 61 [0 0 200 100]"}} {
		_, found := run(t, patch(die(200, 100, limits), layout.NoNet, layout.Box(0, 0, 200, height)))
		assert.Equal(t, want, found)
	}

	_, found := run(t, patch(die(300, 100, limits), layout.NoNet, layout.Box(100, 0, 210, 50)))
	assert.Equal(t, []string{"error 0 [0 0 100 100]", "error 5 [200 0 300 100]"}, found, "two places")
	_, found = run(t, patch(die(300, 100, limits), 1, layout.Box(100, 0, 210, 50)))
	assert.Equal(t, []string{"warning 0 [0 0 300 100]"}, found, "before fill")

	report, found := run(t, die(99, 500, limits))
	assert.Empty(t, found)
	assert.Contains(t, report.NotChecked, "m1: density (the die is smaller than the window of 100 by 100)")
	limits.Step = 1
	report, _ = run(t, die(1e9, 1e9, limits))
	assert.Contains(t, report.NotChecked, "m1: density (a step of 1 gives over 262144 windows)")
}

func TestObstructionsLeaveAWindowUndecided(t *testing.T) {
	for height, undecided := range map[int64]bool{10: false, 90: true} {
		d := patch(die(100, 100, layout.Density{Max: 60}), 1, layout.Box(0, 90, 100, 100))
		d.Macros.Add(layout.Macro{Size: layout.Pt(100, 90), Obstructions: []layout.Obstacle{{Shape: layout.Shape{Layer: 1, Rect: layout.Box(0, 0, 100, height)}}}})
		d.Instances.Add(layout.Instance{Name: "ram", Macro: 1})
		report, found := run(t, d)
		assert.Empty(t, found)
		assert.Equal(t, [][]float64{{10}}, report.Density[0].Percent)
		assert.Equal(t, undecided, report.NotChecked[len(report.NotChecked)-1] == "m1: density in 1 of 1 windows (it depends on metal in cells that their LEF does not draw)")
	}
}

// The brute force counts the four triangles into which a unit square's diagonals cut it.
func TestMapEqualsCounting(t *testing.T) {
	for seed := range uint64(150) {
		r := rand.New(rand.NewPCG(seed, 0))
		w, h := 20+r.Int64N(15), 20+r.Int64N(15)
		limits := layout.Density{Max: 50, Window: layout.Pt(3+r.Int64N(15), 3+r.Int64N(15)), Step: 2 + r.Int64N(9)}
		d := die(w, h, limits)
		onDie := func(x, y float64) bool { return seed%3 > 0 || x < 12 || y < 9 }
		if seed%3 == 0 {
			d.Boundary = layout.Polygon{{}, {X: w}, {X: w, Y: 9}, {X: 12, Y: 9}, {X: 12, Y: h}, {Y: h}}
		}
		d.ViaDefs.Add(layout.ViaDef{Shapes: []layout.Shape{{Layer: 1, Rect: layout.Box(0, 0, 1, 2)}}})
		d.Macros.Add(layout.Macro{Size: layout.Pt(3, 3), Pins: []layout.MacroPin{{Name: "A", Shapes: []layout.Shape{{Layer: 1, Rect: layout.Box(0, 0, 3, 1)}}}}})
		var covers []func(x, y float64) bool
		box := func(b layout.Rect) {
			covers = append(covers, func(x, y float64) bool {
				return float64(b.Min.X) < x && x < float64(b.Max.X) && float64(b.Min.Y) < y && y < float64(b.Max.Y)
			})
		}
		for range r.IntN(150) {
			x, y, n := r.Int64N(40)-3, r.Int64N(40)-3, 1+r.Int64N(9)
			switch at := layout.Pt(x, y); r.IntN(4 + int(seed%2)) {
			case 0:
				patch(d, layout.NetID(r.IntN(2)), layout.Box(x, y, x+n, y+2))
				box(layout.Box(x, y, x+n, y+2))
			case 1:
				d.Wires.Add(layout.Wire{Segment: layout.Segment{A: at, B: layout.Pt(x+2*n, y)}, Width: 2, Net: 1, Layer: 1})
				box(layout.Box(x, y-1, x+2*n, y+1))
			case 2:
				d.Vias.Add(layout.Via{At: at, Def: 1, Net: 1})
				box(layout.Box(x, y, x+1, y+2))
			case 3:
				d.Instances.Add(layout.Instance{At: at, Macro: 1})
				box(layout.Box(x, y, x+3, y+1))
			default:
				d.Patches.Add(layout.Patch{Shape: layout.Shape{Layer: 1, Polygon: layout.Polygon{at, {X: x + n, Y: y}, {X: x, Y: y + n}}}})
				covers = append(covers, func(u, v float64) bool { return u > float64(x) && v > float64(y) && u+v < float64(x+y+n) })
			}
		}
		quarters := map[layout.Point]float64{}
		for i := range w * h {
			for _, at := range [][2]float64{{.5, .2}, {.5, .8}, {.2, .5}, {.8, .5}} {
				for _, covered := range covers {
					if covered(float64(i%w)+at[0], float64(i/w)+at[1]) {
						quarters[layout.Pt(i%w, i/w)]++
						break
					}
				}
			}
		}

		report, found := run(t, d)
		m, over := report.Density[0], false
		require.Len(t, m.X, int((w-limits.Window.X+limits.Step-1)/limits.Step+1))
		for row, y := range m.Y {
			require.InDelta(t, min(int64(row)*limits.Step, h-limits.Window.Y), y, 0)
			for column, x := range m.X {
				metal, area, want := 0.0, 0.0, -1.0
				for i := range limits.Window.X * limits.Window.Y {
					if p := layout.Pt(int64(x)+i%limits.Window.X, int64(y)+i/limits.Window.X); onDie(float64(p.X), float64(p.Y)) {
						metal, area = metal+quarters[p]/4, area+1
						want = 100 * metal / area
					}
				}
				require.InDelta(t, want, m.Percent[row][column], 0.0051, "seed %d, window at %v, %v", seed, x, y)
				over = over || want > 50
			}
		}
		require.Equal(t, over, len(found) > 0, "seed %d", seed)
	}
}
