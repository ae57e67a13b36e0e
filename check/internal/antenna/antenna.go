// Package antenna checks process antenna ratios, as in Appendix C of the LEF/DEF
// reference. docs/antennas.md states the rule.
//
// Each net is built up layer by layer, as a fab would, in a union-find of its
// wires, vias and pins. On each layer the merged metal of every piece that
// reaches a gate is measured. Most nets are passed by a bound that needs no
// geometry. Start at [Check], then read net.go.
package antenna

import (
	"context"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/parallel"
	"github.com/keepout-eda/keepout/layout"
)

// netsPerTask is the number of nets that a goroutine takes at once.
const netsPerTask = 256

// Check returns a finding for each piece of a net, layer and kind of ratio that
// is over its limit. It takes O(n log n) time for a net of n shapes on each layer.
func Check(ctx context.Context, c *chip.Chip, jobs int) ([]finding.Finding, error) {
	tech, members := newTechnology(c.Design), membersByNet(c)
	checkers := make([]netChecker, parallel.Jobs(jobs))
	found := make([][]finding.Finding, c.Nets.Len()/netsPerTask+1)
	err := parallel.Each(ctx, jobs, len(found), func(worker, task int) error {
		n := &checkers[worker]
		n.Chip, n.technology, n.found = c, tech, nil
		for id := task * netsPerTask; id < min((task+1)*netsPerTask, c.Nets.Len()+1); id++ {
			if n.start(layout.NetID(id), members.Of(id)) && n.mayFail() {
				n.check(ctx)
			}
		}
		found[task] = n.found
		return ctx.Err()
	})
	return slices.Concat(found...), err
}

// technology holds the antenna statements of a design, in the form that all nets share.
type technology struct {
	stack    stack
	layerIDs layerIDs
	// macroPins is by macro, then pin.
	macroPins [][]pinValues
}

func newTechnology(d *layout.Design) *technology {
	t := &technology{newStack(d), newLayerIDs(d), make([][]pinValues, d.Macros.Len()+1)}
	for id, m := range d.Macros.All() {
		for _, pin := range m.Pins {
			t.macroPins[id] = append(t.macroPins[id], t.layerIDs.resolve(pin.Antenna))
		}
	}
	return t
}

// member is a wire, via, patch, port or cell pin of a net.
type member struct {
	node chip.Node
	// cell is set for a cell's pin.
	cell layout.InstanceID
}

// membersByNet lists the members of each signal net, in the order of their nodes.
func membersByNet(c *chip.Chip) container.Groups[member] {
	signal := make([]bool, c.Nets.Len()+1)
	for id, supply := range c.Supplies() {
		signal[id] = id > 0 && !supply
	}
	return container.Group(len(signal), func(emit func(int, member)) {
		for n := range c.FirstPort {
			if _, net, _ := c.RoutedObject(n); signal[net] {
				emit(int(net), member{node: n})
			}
		}
		for n := c.FirstPort; n < c.FirstCellPin; n++ {
			if pin := c.PortPin(n); signal[pin.Net] && !pin.Unplaced {
				emit(int(pin.Net), member{node: n})
			}
		}
		for id := layout.InstanceID(1); int(id) <= c.Instances.Len(); id++ {
			for i, net := range c.NetsOf(id) {
				if signal[net] && !c.Instances.At(id).Unplaced {
					emit(int(net), member{c.PinNode(id, int32(i)), id})
				}
			}
		}
	})
}
