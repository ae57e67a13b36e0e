package metal

import (
	"context"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/parallel"
	"github.com/keepout-eda/keepout/layout"
)

// openRule flags each net whose pins are in several pieces.
var openRule = rule{name: finding.Open, applies: always, whole: (*checker).opens}

func (c *checker) opens(ctx context.Context) ([]finding.Finding, error) {
	open := c.openNets()
	if !slices.Contains(open, true) {
		return nil, nil
	}
	if err := c.joinAbutting(ctx, open); err != nil {
		return nil, err
	}
	open = c.openNets()
	var nets []chip.Owner
	for net, is := range open {
		if is {
			nets = append(nets, chip.Owner(net))
		}
	}
	members := container.Group(len(open), func(emit func(int, chip.Node)) {
		take := func(net chip.Owner, n chip.Node) {
			if open[net] {
				emit(int(net), n)
			}
		}
		c.eachTerminal(take)
		c.eachRouted(take)
	})
	found := make([]finding.Finding, len(nets))
	err := parallel.Each(ctx, c.options.Jobs, len(nets), func(_, i int) error {
		found[i] = c.describeOpen(nets[i], members.Of(int(nets[i])))
		return nil
	})
	return found, err
}

// joinAbutting joins the pins of the chosen nets that touch. The rules saw only
// the pins near routed metal.
func (c *checker) joinAbutting(ctx context.Context, chosen []bool) error {
	supplies := c.someSupply(chosen)
	_, err := c.eachTile(ctx, pass{visit: (*tileLayer).joinPins, selection: selection{allCells: true, wants: func(s *chip.Shape) bool {
		return s.Owner > 0 && !s.Is(chip.Routed) && chosen[s.Owner] || s.Owner < 0 && s.Is(chip.Supply) && supplies
	}}})
	return err
}

// someSupply reports whether one of the chosen nets takes unlisted supply pins.
func (c *checker) someSupply(chosen []bool) bool {
	for net, is := range chosen {
		if is && c.takesSupplyPins[net] {
			return true
		}
	}
	return false
}

// joinPins joins the pins of a net that touch, and the unlisted supply pins
// with any supply pin that they touch.
func (l *tileLayer) joinPins() {
	l.drawn.fill(l.shapes, 0, l.window)
	l.drawn.pairs(l.ctx, 0, func(i, j int32) {
		a, b := &l.drawn.shapes[i], &l.drawn.shapes[j]
		if (a.Owner == b.Owner || min(a.Owner, b.Owner) < 0 && a.Traits&b.Traits&chip.Supply != 0) && a.Touches(b) {
			l.connected.join(a.Node, b.Node)
		}
	})
}

// openNets reports, by net, whether its terminals are surely in several pieces.
func (c *checker) openNets() []bool {
	open := make([]bool, c.Nets.Len()+1)
	first := make([]chip.Node, c.Nets.Len()+1)
	c.eachTerminal(func(net chip.Owner, n chip.Node) {
		if root := c.connected.root(n) + 1; first[net] == 0 {
			first[net] = root
		} else if first[net] != root {
			open[net] = true
		}
	})
	if slices.Contains(open, true) && slices.Contains(c.unknown, true) {
		c.eachRouted(func(net chip.Owner, _ chip.Node) { open[net] = open[net] && !c.unknown[net] })
	}
	return open
}

// eachTerminal visits the ports and cell pins that their nets must reach.
func (c *checker) eachTerminal(visit func(net chip.Owner, n chip.Node)) {
	n := c.FirstPort
	for _, pin := range c.Pins.All() {
		// A logical pin, or a supply pin with no shape, only names the net.
		nominal := pin.Unplaced && len(pin.Ports) == 0 && (pin.Logical || c.power[pin.Net])
		for _, port := range chip.PortsOf(pin) {
			if pin.Net != layout.NoNet && !nominal && c.Conducts(port) {
				visit(chip.Owner(pin.Net), n)
			}
			n++
		}
	}
	for id, cell := range c.Instances.All() {
		nets := c.NetsOf(id)
		for _, i := range c.Terminals(cell) {
			if nets[i] != layout.NoNet {
				visit(chip.Owner(nets[i]), c.PinNode(id, i))
			}
		}
	}
}

// eachRouted visits the wires, vias and patches.
func (c *checker) eachRouted(visit func(net chip.Owner, n chip.Node)) {
	for n := range c.FirstPort {
		_, net, _ := c.RoutedObject(n)
		visit(chip.Owner(net), n)
	}
}
