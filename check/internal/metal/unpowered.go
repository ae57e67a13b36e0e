package metal

import (
	"context"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/layout"
)

// unpoweredRule warns of each supply pin of a placed cell that no supply's
// wiring or port reaches, not even through the pins of other cells.
var unpoweredRule = rule{name: finding.Unpowered, applies: always, whole: (*checker).unpoweredPins}

func (c *checker) unpoweredPins(ctx context.Context) ([]finding.Finding, error) {
	pins := c.unreachedSupplyPins()
	if len(pins) == 0 {
		return nil, nil
	}
	wired := false
	c.eachRouted(func(net chip.Owner, _ chip.Node) { wired = wired || c.supplies[net] })
	if slices.Contains(c.supplies, true) {
		if err := c.joinAbutting(ctx, c.supplies); err != nil {
			return nil, err
		}
		pins = c.unreachedSupplyPins()
	}
	if !wired && len(pins) > 0 {
		_, pos := c.pinSource(pins[0])
		return []finding.Finding{{
			Rule: finding.Unpowered, Box: c.Boundary.Bounds(), Pos: pos,
			Message: "the design has no supply wiring, so " + finding.List("pin", pins, c.PinName) + " unpowered",
		}}, nil
	}
	var found []finding.Finding
	lacking := slices.Contains(c.unknown, true)
	for _, n := range pins {
		net, pos := c.pinSource(n)
		if c.unknown[net] || net == layout.NoNet && lacking {
			continue
		}
		f := finding.Finding{Rule: finding.Unpowered, Obstacle: c.PinName(n), Pos: pos, Message: "no supply reaches pin " + c.PinName(n)}
		if net != layout.NoNet {
			f.Nets = []layout.NetID{net}
		}
		if places := c.appendPlaces(nil, n); len(places) > 0 {
			f.Layer, f.Box = places[0].layer, places[0].box
		}
		found = append(found, f)
	}
	return found, nil
}

// unreachedSupplyPins lists those whose piece has only pins of cells, and none that is an output.
func (c *checker) unreachedSupplyPins() (pins []chip.Node) {
	pinsOf := make([][]layout.MacroPin, c.Macros.Len()+1)
	for id, m := range c.Macros.All() {
		pinsOf[id] = m.Pins
	}
	sources := map[chip.Node]bool{}
	for id, cell := range c.Instances.All() {
		for _, i := range c.Terminals(cell) {
			pin, n := &pinsOf[cell.Macro][i], c.PinNode(id, i)
			switch {
			case cell.Unplaced || pin.Use == layout.Signal || c.connected.root(n) < c.FirstCellPin:
			case pin.Direction == layout.Output:
				sources[c.connected.root(n)] = true
			default:
				pins = append(pins, n)
			}
		}
	}
	return slices.DeleteFunc(pins, func(n chip.Node) bool { return sources[c.connected.root(n)] })
}
