package gen_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/internal/gen"
	"github.com/keepout-eda/keepout/layout"
)

func TestTileGivesEachCopyItsOwnNets(t *testing.T) {
	d := &layout.Design{Boundary: layout.Box(0, 0, 103, 50).Polygon(), Technology: layout.Technology{ManufacturingGrid: 5}}
	power, signal := d.Nets.Add(layout.Net{Name: "VDD"}), d.Nets.Add(layout.Net{Name: "a"})
	macro := d.Macros.Add(layout.Macro{Size: layout.Pt(5, 5), Pins: []layout.MacroPin{{Name: "VDD"}}})
	d.Instances.Add(layout.Instance{Name: "u1", Macro: macro})
	tied := d.Instances.Add(layout.Instance{Name: "u2", Macro: macro})
	d.Connections.Add(layout.Connection{Net: power, Macro: macro})
	d.Connections.Add(layout.Connection{Net: signal, Macro: macro, Instance: tied})
	d.Wires.Add(layout.Wire{Net: signal, Segment: layout.Segment{B: layout.Pt(100, 0)}})
	d.Patches.Add(layout.Patch{Shape: layout.Shape{Rect: layout.Box(0, 0, 5, 5)}})

	tiled := gen.Tile(d, 3, 2)
	require.NoError(t, tiled.Validate())
	assert.Equal(t, 2, d.Nets.Len(), "the original stays")
	assert.Equal(t, 12, tiled.Nets.Len())
	last := tiled.Wires.At(6)
	assert.Equal(t, "t5_a", tiled.Nets.At(last.Net).Name)
	assert.Equal(t, layout.Segment{A: layout.Pt(220, 55), B: layout.Pt(320, 55)}, last.Segment)
	assert.Equal(t, layout.Box(0, 0, 323, 105), tiled.Boundary.Bounds())
	assert.Equal(t, layout.NoNet, tiled.Patches.At(6).Net)

	nets := map[string]string{}
	for _, c := range tiled.Connections.All() {
		nets[tiled.Instances.At(c.Instance).Name] += tiled.Nets.At(c.Net).Name
	}
	assert.Len(t, nets, 12)
	assert.Equal(t, "t4_VDD", nets["t4_u1"])
	assert.Equal(t, "t4_a", nets["t4_u2"])
}

func TestTileGivesEachRowAndColumnItsTracks(t *testing.T) {
	d := &layout.Design{Boundary: layout.Box(0, 0, 100, 200).Polygon()}
	d.Tracks.Add(layout.Tracks{Direction: layout.Vertical, Start: 5, Step: 10, Count: 10})
	d.Tracks.Add(layout.Tracks{Direction: layout.Horizontal, Start: 7, Step: 10, Count: 20})
	d.Pins.Add(layout.Pin{At: layout.Pt(5, 7)})
	tiled := gen.Tile(d, 3, 2)
	require.Equal(t, 3+2, tiled.Tracks.Len())
	for _, pin := range tiled.Pins.All() {
		on := 0
		for _, tracks := range tiled.Tracks.All() {
			if tracks.Direction == layout.Vertical && tracks.Start == pin.At.X || tracks.Direction == layout.Horizontal && tracks.Start == pin.At.Y {
				on++
			}
		}
		assert.Equal(t, 2, on, pin.At)
	}
}
