package cells

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/layout"
)

// The layers of every design here.
const (
	bottom layout.LayerID = iota + 1
	top
	outlines
)

func newDesign(macros ...layout.Macro) *layout.Design {
	d := &layout.Design{}
	d.Layers.Add(layout.Layer{Name: "m1"})
	d.Layers.Add(layout.Layer{Name: "m2"})
	d.Layers.Add(layout.Layer{Name: "OVERLAP", Kind: layout.OtherLayer, Overlap: true})
	for _, m := range macros {
		d.Macros.Add(m)
	}
	return d
}

func chipOf(t *testing.T, d *layout.Design) *chip.Chip {
	c, err := chip.New(t.Context(), d, 1)
	require.NoError(t, err)
	return c
}

func overlaps(t *testing.T, d *layout.Design) (pairs []string) {
	found, err := Overlaps(t.Context(), chipOf(t, d), 2)
	require.NoError(t, err)
	for _, f := range found {
		pairs = append(pairs, f.Obstacle+" "+f.Detail)
	}
	slices.Sort(pairs)
	return pairs
}

func on(layer layout.LayerID, x1, y1, x2, y2 int64) []layout.Shape {
	return []layout.Shape{{Layer: layer, Rect: layout.Box(x1, y1, x2, y2)}}
}

// TestOverlapsAgreeWithPaintingUnitSquares has enough cells for two bands.
func TestOverlapsAgreeWithPaintingUnitSquares(t *testing.T) {
	shapes := [][]layout.Rect{{layout.Box(0, 0, 3, 5)}, {layout.Box(0, 0, 8, 2), layout.Box(0, 0, 3, 6)}}
	bent := layout.Macro{Class: "BLOCK", Size: layout.Pt(8, 6)}
	for _, box := range shapes[1] {
		bent.Obstructions = append(bent.Obstructions, layout.Obstacle{Shape: layout.Shape{Layer: outlines, Rect: box}})
	}
	d, r := newDesign(layout.Macro{Class: "CORE", Size: layout.Pt(3, 5)}, bent), rand.New(rand.NewPCG(1, 0))
	painted := map[layout.Point][]string{}
	var want []string
	for i := range 5000 {
		kind := r.IntN(2)
		cell := layout.Instance{Name: fmt.Sprintf("u%04d", i), Macro: layout.MacroID(kind + 1), At: layout.Pt(r.Int64N(600), r.Int64N(600)), Orient: layout.Orient(r.IntN(8))}
		d.Instances.Add(cell)
		for _, box := range shapes[kind] {
			box = cell.Transform(d.Macros.At(cell.Macro).Size).Rect(box)
			for k := range box.Dx() * box.Dy() {
				at := box.Min.Add(layout.Pt(k%box.Dx(), k/box.Dx()))
				for _, other := range painted[at] {
					if other != cell.Name {
						want = append(want, other+" "+cell.Name)
					}
				}
				painted[at] = append(painted[at], cell.Name)
			}
		}
	}
	slices.Sort(want)
	require.Greater(t, len(want), 1000)
	assert.Equal(t, slices.Compact(want), overlaps(t, d))
}

func TestWhatMayLieOnAnotherCell(t *testing.T) {
	macro := func(class string, layer layout.LayerID) layout.Macro {
		return layout.Macro{Class: class, Size: layout.Pt(9, 9), Pins: []layout.MacroPin{{Name: "P", Shapes: on(layer, 0, 0, 9, 9)}}}
	}
	core, io, bond, cover := macro("CORE", bottom), macro("PAD", bottom), macro("PAD", top), macro("COVER", top)
	for name, c := range map[string]struct {
		a, b   layout.Macro
		faults int
	}{
		"a cover on a cell": {core, cover, 0}, "a bond pad on its driver": {io, bond, 0},
		"two bond pads": {bond, bond, 1}, "two drivers": {io, io, 1}, "a bond pad on a core cell": {core, bond, 1},
	} {
		d := newDesign(c.a, c.b)
		d.Instances.Add(layout.Instance{Name: "a", Macro: 1})
		d.Instances.Add(layout.Instance{Name: "b", Macro: 2})
		d.Instances.Add(layout.Instance{Name: "unplaced", Macro: 1, Unplaced: true})
		assert.Len(t, overlaps(t, d), c.faults, name)
	}
}

func TestEachCellOfAHeapIsNamed(t *testing.T) {
	d := newDesign(layout.Macro{Class: "CORE", Size: layout.Pt(3, 5)})
	for i := range 2000 {
		d.Instances.Add(layout.Instance{Name: fmt.Sprintf("u%04d", i), Macro: 1})
	}
	pairs, named := overlaps(t, d), map[string]bool{}
	for _, pair := range pairs {
		named[pair[:5]], named[pair[6:]] = true, true
	}
	assert.Len(t, named, 2000)
	assert.LessOrEqual(t, len(pairs), 4*2000)
}

func TestFloating(t *testing.T) {
	gate := layout.Macro{Pins: []layout.MacroPin{{Name: "A", Direction: layout.Input}, {Name: "Y", Direction: layout.Output}}}
	join := func(d *layout.Design, pin int32) {
		d.Connections.Add(layout.Connection{Net: 1, Instance: 1, Macro: 1, Pin: pin})
	}
	const undriven = "nothing drives net n, so input pin u/A is floating"
	for name, c := range map[string]struct {
		draw func(*layout.Design)
		want string
	}{
		"on no net":  {func(*layout.Design) {}, "input pin u/A is on no net"},
		"no driver":  {func(d *layout.Design) { join(d, 0) }, undriven},
		"an output":  {func(d *layout.Design) { join(d, 0); join(d, 1) }, ""},
		"a port in":  {func(d *layout.Design) { join(d, 0); d.Pins.Add(layout.Pin{Net: 1, Direction: layout.Input}) }, ""},
		"a port out": {func(d *layout.Design) { join(d, 0); d.Pins.Add(layout.Pin{Net: 1, Direction: layout.Output}) }, undriven},
		"tied":       {func(d *layout.Design) { join(d, 0); d.Nets.Set(1, layout.Net{Use: layout.Ground}) }, ""},
	} {
		d, got := newDesign(gate), ""
		d.Nets.Add(layout.Net{Name: "n"})
		d.Instances.Add(layout.Instance{Name: "u", Macro: 1})
		c.draw(d)
		for _, f := range Floating(chipOf(t, d)) {
			got += f.Message
		}
		assert.Equal(t, c.want, got, name)
	}
}

func TestStrayPins(t *testing.T) {
	for right, warnings := range map[int64]int{15: 0, 16: 1} {
		d := newDesign(layout.Macro{Class: "CORE", Size: layout.Pt(10, 10), Pins: []layout.MacroPin{{Name: "A", Shapes: on(bottom, 0, 0, right, 2)}}})
		assert.Empty(t, StrayPins(d), "the macro is not used")
		d.Instances.Add(layout.Instance{Macro: 1})
		assert.Len(t, StrayPins(d), warnings)
	}
}
