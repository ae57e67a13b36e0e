package cells

import (
	"fmt"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/layout"
)

// OnTwoNets returns a short for each pin that a further net lists. Where two
// wildcards list it, the first cell stands for all.
func OnTwoNets(c *chip.Chip) (found []finding.Finding) {
	add := func(f finding.Finding, pin string, a, b layout.NetID) {
		f.Rule, f.Nets, f.Detail = finding.Short, []layout.NetID{a, b}, pin
		f.Message = fmt.Sprintf("pin %s is listed on %s and on %s", pin, c.Title(chip.Owner(min(a, b))), c.Title(chip.Owner(max(a, b))))
		found = append(found, f)
	}
	wildcards, seen := map[layout.Connection]layout.NetID{}, map[layout.Connection]bool{}
	for _, k := range c.Connections.All() {
		var other layout.NetID
		listing := layout.Connection{Net: k.Net, Instance: k.Instance, Macro: k.Macro, Pin: k.Pin}
		if key := (layout.Connection{Macro: k.Macro, Pin: k.Pin}); k.Instance != 0 {
			other = c.NetsOf(k.Instance)[k.Pin]
		} else if other = wildcards[key]; other == layout.NoNet {
			wildcards[key] = k.Net
		} else if other != k.Net {
			k.Instance = firstCellOn(c, k, other)
		}
		if other != k.Net && k.Instance != 0 && !seen[listing] {
			n := c.PinNode(k.Instance, k.Pin)
			f := atPin(c, n)
			f.Pos, seen[listing] = k.Pos, true
			add(f, c.PinName(n), other, k.Net)
		}
	}
	netOf := map[string]layout.NetID{}
	for _, pin := range c.Pins.All() {
		if !pin.Relisted {
			netOf[pin.Name] = pin.Net
		} else if other := netOf[pin.Name]; other != pin.Net && other != layout.NoNet {
			add(finding.Finding{Box: pin.Bounds(), Pos: pin.Pos}, pin.Name, other, pin.Net)
		}
	}
	return found
}

// firstCellOn returns the first cell that has the pin of a wildcard on a net, or 0.
func firstCellOn(c *chip.Chip, k layout.Connection, net layout.NetID) layout.InstanceID {
	for id, cell := range c.Instances.All() {
		if cell.Macro == k.Macro && c.NetsOf(id)[k.Pin] == net {
			return id
		}
	}
	return 0
}
