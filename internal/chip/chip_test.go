package chip

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/layout"
)

// drawn is a rectangle of a design, with the name of its owner.
type drawn struct {
	layout.Shape
	owner string
}

// randomChip returns a design, and its rectangles as it placed them.
func randomChip(r *rand.Rand) (d *layout.Design, all []drawn) {
	d = &layout.Design{}
	d.Layers.Add(layout.Layer{Name: "m1"})
	d.Layers.Add(layout.Layer{Name: "m2"})
	d.Nets.Add(layout.Net{Name: "a"})
	d.Nets.Add(layout.Net{Name: "b"})
	point := func(n int64) layout.Point { return layout.Pt(r.Int64N(n), r.Int64N(n)) }
	shape := func(n int64) layout.Shape {
		at := point(n)
		return layout.Shape{Layer: layout.LayerID(1 + r.IntN(2)), Rect: layout.Rect{Min: at, Max: at.Add(point(5)).Add(layout.Pt(1, 1))}}
	}
	pin, obstruction, pad := shape(5), shape(5), shape(3)
	size := layout.Pt(10, 12)
	d.Macros.Add(layout.Macro{Size: size, Pins: []layout.MacroPin{{Name: "A", Shapes: []layout.Shape{pin}}}, Obstructions: []layout.Obstacle{{Shape: obstruction}}})
	d.ViaDefs.Add(layout.ViaDef{Shapes: []layout.Shape{pad}})
	d.Connections.Add(layout.Connection{Net: 1, Macro: 1})
	for range 20 {
		cell := layout.Instance{Name: "u", Macro: 1, At: point(60), Orient: layout.Orient(r.IntN(8)), Unplaced: r.IntN(8) == 0}
		id, net := d.Instances.Add(cell), "net a"
		if r.IntN(2) == 0 {
			net = "net b"
			d.Connections.Add(layout.Connection{Net: 2, Instance: id, Macro: 1})
		}
		if place := cell.Transform(size); !cell.Unplaced {
			all = append(all, drawn{place.Shape(pin), net}, drawn{place.Shape(obstruction), "obstruction u/OBS"})
		}
		via, patch, blockage, from := layout.Via{At: point(60), Def: 1, Net: 1, Orient: cell.Orient}, shape(60), shape(60), point(60)
		d.Vias.Add(via)
		d.Patches.Add(layout.Patch{Shape: patch})
		d.Obstacles.Add(layout.Obstacle{Name: "o", Shape: blockage})
		d.Wires.Add(layout.Wire{Segment: layout.Segment{A: from, B: from.Add(layout.Pt(9, 0))}, Width: 2, Net: 2, Layer: 1})
		all = append(all, drawn{layout.Transform{Orient: via.Orient, Shift: via.At}.Shape(pad), "net a"}, drawn{patch, "fill"},
			drawn{blockage, "obstacle o"}, drawn{layout.Shape{Layer: 1, Rect: layout.Box(from.X, from.Y-1, from.X+9, from.Y+1)}, "net b"})
	}
	return d, all
}

func TestShapesAreThoseInTheWindow(t *testing.T) {
	total := 0
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 0))
		d, all := randomChip(r)
		c, err := New(t.Context(), d, 2)
		require.NoError(t, err)
		layer, window := layout.LayerID(1+r.IntN(2)), layout.Box(r.Int64N(70), r.Int64N(70), r.Int64N(70), r.Int64N(70))
		var want, got []drawn
		for _, s := range all {
			if s.Layer == layer && s.Rect.Touches(window) {
				want = append(want, s)
			}
		}
		for _, s := range c.Shapes(nil, layer, window) {
			got = append(got, drawn{layout.Shape{Layer: layer, Rect: s.Box}, c.Title(s.Owner)})
		}
		require.ElementsMatch(t, want, got, "seed %d", seed)
		total += len(got)
	}
	assert.Greater(t, total, 1000)
}

func TestNamedConnectionOverridesWildcard(t *testing.T) {
	d := &layout.Design{}
	d.Macros.Add(layout.Macro{Pins: make([]layout.MacroPin, 2)})
	d.Instances.Add(layout.Instance{Macro: 1})
	d.Instances.Add(layout.Instance{Macro: 1})
	named := layout.Connection{Net: 2, Instance: 2, Macro: 1, Pin: 1}
	d.Connections.Add(layout.Connection{Net: 1, Macro: 1, Pin: 1})
	d.Connections.Add(named)
	assert.Equal(t, []layout.Connection{named, {Net: 1, Instance: 1, Macro: 1, Pin: 1}}, Connections(d))
	assert.Equal(t, []layout.NetID{0, 2}, NewPinNets(d).NetsOf(2))
}
