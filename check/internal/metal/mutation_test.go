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

// mutate damages one short signal wire or one via of d. It returns the net, a
// box around the damage, and what it did.
func mutate(r *rand.Rand, d *layout.Design) (layout.NetID, layout.Rect, string) {
	grid := max(d.Technology.ManufacturingGrid, 1)
	for {
		id := layout.WireID(1 + r.IntN(d.Wires.Len()))
		w := d.Wires.At(id)
		length := w.A.Manhattan(w.B)
		if w.Special || length < w.Width || length > 40*w.Width {
			continue
		}
		some := func(widths int64) int64 { return (1 + r.Int64N(widths*w.Width/grid)) * grid }
		shift := layout.Transform{Orient: layout.Orient(r.IntN(8))}.Point(layout.Pt(some(3), 0))
		box, what := w.Bounds().Grow(5*w.Width), ""
		switch r.IntN(9) {
		case 0:
			rest, gap := w, some(1)
			step := layout.Pt((w.B.X-w.A.X)/length, (w.B.Y-w.A.Y)/length)
			at := r.Int64N((length-gap)/grid+1) / 2 * grid
			w.B, w.ExtendB = w.A.Add(layout.Pt(step.X*(at+grid), step.Y*(at+grid))), 0
			rest.A, rest.ExtendA = w.B.Add(layout.Pt(step.X*gap, step.Y*gap)), 0
			if length > at+grid+gap {
				d.Wires.Add(rest)
			}
			what = "cut"
		case 1:
			w.A, w.B, what = w.A.Add(shift), w.B.Add(shift), "shift"
		case 2:
			w.A, w.B, what = w.A.Add(layout.Pt(1, 1)), w.B.Add(layout.Pt(1, 1)), "nudge"
		case 3:
			w.Width, what = w.Width+2*some(2), "widen"
		case 4:
			w.Width, what = w.Width-2*grid, "narrow"
		case 5:
			w.Layer, what = w.Layer+layout.LayerID(4*r.IntN(2)-2), "re-layer"
			if w.Layer < 1 || int(w.Layer) > d.Layers.Len() || d.Layers.At(w.Layer).Kind != layout.RoutingLayer {
				continue
			}
		case 6:
			area := layout.Shape{Layer: w.Layer, Rect: layout.Rect{Min: w.A.Add(shift), Max: w.A.Add(shift)}.Grow(some(2))}
			d.Obstacles.Add(layout.Obstacle{Name: "b", Shape: area})
			what = "block"
		default:
			return mutateVia(r, d, shift, 8*w.Width)
		}
		d.Wires.Set(id, w)
		return w.Net, box, what
	}
}

func mutateVia(r *rand.Rand, d *layout.Design, shift layout.Point, reach int64) (layout.NetID, layout.Rect, string) {
	for {
		id := layout.ViaID(1 + r.IntN(d.Vias.Len()))
		via := d.Vias.At(id)
		if via.Special {
			continue
		}
		box := layout.Rect{Min: via.At, Max: via.At}.Grow(reach)
		if r.IntN(2) == 0 {
			via.At = via.At.Add(shift)
			d.Vias.Add(via)
			return via.Net, box, "double via"
		}
		old := d.Vias
		d.Vias.Clear()
		for other, v := range old.All() {
			if other != id {
				d.Vias.Add(v)
			}
		}
		return via.Net, box, "drop via"
	}
}

func TestDamageToRealDesignsAgreesWithBruteForce(t *testing.T) {
	counts := map[finding.Rule]int{}
	for name, seeds := range map[string]uint64{"ispd18_sample": 100, "gcd_nangate45": 25, "classifier_sg13g2": 8, "ndr_sky130hd": 40} {
		clean := load(t, name)
		for seed := range seeds {
			d := clean.Clone()
			net, box, what := mutate(rand.New(rand.NewPCG(seed, 2)), d)
			require.True(t, t.Run(fmt.Sprint(name, " ", seed, " ", what), func(t *testing.T) {
				agree(t, d, run(t, d, Options{}), box, []string{d.Nets.At(net).Name}, counts)
			}))
		}
	}
	for _, rule := range oracleRules {
		assert.Positive(t, counts[rule], "no finding of %s", rule)
	}
}
