package cells

import (
	"maps"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

// Floating returns a finding for each input pin of a cell that is on no net, and
// one for each net that has such pins and nothing that may drive them: no supply,
// no cell's pin but inputs, and no pin of the design but outputs.
func Floating(c *chip.Chip) (found []finding.Finding) {
	driven := c.Supplies()
	for _, pin := range c.Pins.All() {
		driven[pin.Net] = driven[pin.Net] || pin.Direction != layout.Output
	}
	pinsOf := make([][]layout.MacroPin, c.Macros.Len()+1)
	for id, m := range c.Macros.All() {
		pinsOf[id] = m.Pins
	}
	for id, cell := range c.Instances.All() {
		for i, net := range c.NetsOf(id) {
			pin := &pinsOf[cell.Macro][i]
			driven[net] = driven[net] || pin.Direction != layout.Input && !netlist.IsPort(pin) || pin.Use != layout.Signal
		}
	}
	inputs := map[layout.NetID][]chip.Node{}
	for id, cell := range c.Instances.All() {
		for i, net := range c.NetsOf(id) {
			if pin := &pinsOf[cell.Macro][i]; (net == layout.NoNet || !driven[net]) && pin.Direction == layout.Input && pin.Use == layout.Signal {
				inputs[net] = append(inputs[net], c.PinNode(id, int32(i)))
			}
		}
	}
	for _, n := range inputs[layout.NoNet] {
		f := atPin(c, n)
		f.Rule, f.Obstacle, f.Message = finding.Floating, c.PinName(n), "input pin "+c.PinName(n)+" is on no net"
		found = append(found, f)
	}
	delete(inputs, layout.NoNet)
	for _, net := range slices.Sorted(maps.Keys(inputs)) {
		f := atPin(c, inputs[net][0])
		f.Rule, f.Nets, f.Pos = finding.Floating, []layout.NetID{net}, c.Nets.At(net).Pos
		f.Message = "nothing drives " + c.Title(chip.Owner(net)) + ", so " + finding.List("input pin", inputs[net], c.PinName) + " floating"
		found = append(found, f)
	}
	return found
}

// atPin returns a finding at the shapes of a cell's pin, on the first layer that has any.
func atPin(c *chip.Chip, n chip.Node) finding.Finding {
	id, index := c.CellPin(n)
	cell := c.Instances.At(id)
	macro, f := c.Macros.At(cell.Macro), finding.Finding{Pos: cell.Pos}
	if cell.Unplaced {
		return f
	}
	f.Box = chip.Outline(c.Design, cell)
	for _, s := range macro.Pins[index].Shapes {
		switch box := cell.Transform(macro.Size).Rect(s.Bounds()); {
		case f.Layer == layout.NoLayer && c.Under(s.Layer) != nil:
			f.Layer, f.Box = s.Layer, box
		case f.Layer == s.Layer:
			f.Box = f.Box.Union(box)
		}
	}
	return f
}
