package fix_test

import (
	"math/rand/v2"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// damage is a way to spoil a routed design. It may by chance leave it legal.
type damage struct {
	name  string
	apply func(d *layout.Design, random *rand.Rand)
}

var (
	planted = []damage{{"open", cutWire}, {"short", plantShort}, {"blockage", plantBlockage}}
	damages = append([]damage{{"via dropped", dropVia}, {"via moved", moveVia}, {"wire moved", moveWire}, {"patches dropped", dropPatches},
		{"cells swapped", swapCells}}, planted...)
)

// someWire returns a regular wire above the lowest layer, at least eight widths long.
func someWire(d *layout.Design, random *rand.Rand) (layout.WireID, layout.Wire) {
	lowest := layout.LayerID(1)
	for d.Layers.At(lowest).Kind != layout.RoutingLayer {
		lowest++
	}
	for {
		id := layout.WireID(1 + random.IntN(d.Wires.Len()))
		if w := d.Wires.At(id); !w.Special && w.Layer > lowest && w.A.Manhattan(w.B) >= 8*w.Width {
			return id, w
		}
	}
}

// middle returns the point halfway along a wire, moved along it by some widths.
func middle(d *layout.Design, w layout.Wire, widths int64) layout.Point {
	step := max(d.Technology.ManufacturingGrid, d.Grid.Ticks()/d.FileGrid.Ticks())
	along := (w.A.Manhattan(w.B)/2 + widths*w.Width) / step * step
	return geom.Nearest(w.Bounds(), w.Bounds().Min.Add(layout.Pt(along, along)))
}

func cutWire(d *layout.Design, random *rand.Rand) {
	id, w := someWire(d, random)
	first, second := w, w
	first.A, first.B = w.Bounds().Min, middle(d, w, -2)
	second.A, second.B = middle(d, w, 2), w.Bounds().Max
	d.Wires.Set(id, first)
	d.Wires.Add(second)
}

// plantShort adds a stub from a wire to the nearest one of another net.
func plantShort(d *layout.Design, random *rand.Rand) {
	_, w := someWire(d, random)
	from, to := middle(d, w, 0), layout.Point{}
	for _, other := range d.Wires.All() {
		at := geom.Nearest(other.Bounds(), from)
		if other.Layer == w.Layer && other.Net != w.Net && !other.Special && (at.X == from.X || at.Y == from.Y) &&
			(to == layout.Point{} || from.Manhattan(at) < from.Manhattan(to)) {
			to = at
		}
	}
	if w.A, w.B, w.ExtendA, w.ExtendB = from, to, w.Width/2, w.Width/2; to != (layout.Point{}) {
		d.Wires.Add(w)
	}
}

func plantBlockage(d *layout.Design, random *rand.Rand) {
	_, w := someWire(d, random)
	d.Obstacles.Add(layout.Obstacle{Shape: layout.Shape{Layer: w.Layer, Rect: geom.PointBox(middle(d, w, 0)).Grow(w.Width)}})
}

func dropVia(d *layout.Design, random *rand.Rand) {
	old, dropped := d.Vias, layout.ViaID(1+random.IntN(d.Vias.Len()))
	d.Vias.Clear()
	for id, v := range old.All() {
		if id != dropped {
			d.Vias.Add(v)
		}
	}
}

func dropPatches(d *layout.Design, _ *rand.Rand) { d.Patches.Clear() }

// nudge returns a small step, which may leave the manufacturing grid.
func nudge(d *layout.Design, random *rand.Rand) layout.Point {
	step := d.Technology.ManufacturingGrid / int64(1+random.IntN(2))
	return layout.Pt(step*(random.Int64N(13)-6), step*(random.Int64N(13)-6))
}

func moveVia(d *layout.Design, random *rand.Rand) {
	id := layout.ViaID(1 + random.IntN(d.Vias.Len()))
	v := d.Vias.At(id)
	v.At = v.At.Add(nudge(d, random))
	d.Vias.Set(id, v)
}

func moveWire(d *layout.Design, random *rand.Rand) {
	id, w := someWire(d, random)
	by := nudge(d, random)
	w.A, w.B = w.A.Add(by), w.B.Add(by)
	d.Wires.Set(id, w)
}

// swapCells exchanges the places of two connected cells of one size.
func swapCells(d *layout.Design, random *rand.Rand) {
	some := func() (layout.InstanceID, layout.Instance) {
		id := d.Connections.At(layout.ConnectionID(1 + random.IntN(d.Connections.Len()))).Instance
		return id, d.Instances.At(id)
	}
	for {
		i, a := some()
		k, b := some()
		if i != k && d.Macros.At(a.Macro).Size == d.Macros.At(b.Macro).Size {
			a.At, a.Orient, b.At, b.Orient = b.At, b.Orient, a.At, a.Orient
			d.Instances.Set(i, a)
			d.Instances.Set(k, b)
			return
		}
	}
}
