package metal

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/layout"
)

// connectSupplyPins puts each unlisted supply pin on a supply net that touches it.
func (c *checker) connectSupplyPins(ctx context.Context) error {
	if !slices.Contains(c.takesSupplyPins, true) || !c.hasUnlistedSupplyPin() {
		return nil
	}
	all := make(claims, c.FirstObstacle-c.FirstCellPin)
	wants := func(s *chip.Shape) bool {
		return s.Owner > 0 && s.Is(chip.Routed) && c.takesSupplyPins[s.Owner] || s.Owner < 0 && s.Is(chip.Supply)
	}
	_, err := c.eachTile(ctx, pass{selection: selection{wants: wants}, visit: func(s *tileLayer) {
		s.drawn.fill(s.shapes, 0, s.window)
		s.drawn.pairs(ctx, 0, func(i, j int32) {
			pin, wiring := &s.drawn.shapes[i], &s.drawn.shapes[j]
			if pin.Is(chip.Routed) {
				pin, wiring = wiring, pin
			}
			if !pin.Is(chip.Routed) && wiring.Is(chip.Routed) && pin.Touches(wiring) {
				c.claim(all, pin.Node, wiring)
			}
		})
	}})
	for id := range c.Instances.All() {
		nets, first := c.NetsOf(id), c.PinNode(id, 0)-c.FirstCellPin
		for i := range nets {
			if best := all[int(first)+i].Load(); best != 0 {
				nets[i] = layout.NetID(^uint32(best))
			}
		}
	}
	return err
}

// hasUnlistedSupplyPin reports whether some supply pin with metal is on no net.
func (c *checker) hasUnlistedSupplyPin() bool {
	for id, cell := range c.Instances.All() {
		for _, i := range c.Terminals(cell) {
			if c.NetsOf(id)[i] == layout.NoNet && c.Macros.At(cell.Macro).Pins[i].Use != layout.Signal {
				return true
			}
		}
	}
	return false
}

// claims holds the best claim on each cell pin, from FirstCellPin on: how
// well the net fits the pin in the upper half, and the complement of its ID.
type claims []atomic.Uint64

// claim records that wiring of a net touches an unlisted supply pin. The net of
// the pin's name wins, then one of its use, then the first special net.
// A net that cannot be meant for the pin has no claim, so it is a short.
func (c *checker) claim(all claims, pin chip.Node, wiring *chip.Shape) {
	o, best := wiring.Owner, &all[pin-c.FirstCellPin]
	if chip.Owner(^uint32(best.Load())) == o {
		return
	}
	cell, index := c.CellPin(pin)
	net, pins := c.Nets.At(layout.NetID(o)), c.Macros.At(c.Instances.At(cell).Macro).Pins
	p := pins[index]
	var fit uint64
	switch {
	case net.Name == p.Name:
		fit = 2
	case net.Use == p.Use:
		fit = 1
	case net.Use != layout.Signal, !wiring.Is(chip.Special), namesOtherSupply(net, pins, p.Use):
		return
	}
	bid := fit<<32 | uint64(^uint32(o))
	for old := best.Load(); old < bid && !best.CompareAndSwap(old, bid); {
		old = best.Load()
	}
}

// namesOtherSupply reports whether a net has the name of a supply pin of another use.
func namesOtherSupply(net layout.Net, pins []layout.MacroPin, use layout.Use) bool {
	return slices.ContainsFunc(pins, func(p layout.MacroPin) bool {
		return p.Name == net.Name && p.Use != layout.Signal && p.Use != use
	})
}
