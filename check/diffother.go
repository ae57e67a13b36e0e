package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/layout"
)

// compareSurroundings compares what is neither a net nor a cell.
func (c *Changes) compareSurroundings(before, after *layout.Design) {
	if !slices.Equal(fromLeastCorner(before.Boundary), fromLeastCorner(after.Boundary)) {
		c.Other = append(c.Other, "the boundary differs")
	}
	obstacles := func(d *layout.Design) (all []string) {
		for _, o := range d.Obstacles.All() {
			all = append(all, fmt.Sprint(describeShapes(d, o.Shape), o.Soft, o.Limit, o.HasSpacing, o.Spacing, o.RuleWidth, o.ExceptPower))
		}
		return all
	}
	c.noteCounts("obstacle", obstacles(before), obstacles(after))

	place := func(d *layout.Design, id layout.PinID) string {
		switch pin := d.Pins.At(id); {
		case pin.Unplaced:
			return ""
		case len(pin.Ports) > 0:
			return describeShapes(d, slices.Concat(pin.Ports...)...)
		default:
			return fmt.Sprint(d.Layers.At(pin.Layer).Name, pin.At)
		}
	}
	name := func(d *layout.Design, id layout.PinID) string {
		pin := d.Pins.At(id)
		return pin.Name + "\x00" + d.Nets.At(pin.Net).Name
	}
	places := map[string][2][]string{}
	for side, d := range [2]*layout.Design{before, after} {
		for id, pin := range d.Pins.All() {
			if both := places[name(d, id)]; pin.Name != "" {
				both[side] = append(both[side], place(d, id))
				places[name(d, id)] = both
			}
		}
	}
	for id, pin := range after.Pins.All() {
		both := places[name(after, id)]
		if removed, added := difference(both[0], both[1]); both[0] != nil && len(removed)+len(added) > 0 {
			c.Other = append(c.Other, "the pin "+pin.Name+" has another place or shape")
			delete(places, name(after, id))
		}
	}
}

// noteCounts says how many things of some kind came and went.
func (c *Changes) noteCounts(noun string, before, after []string) {
	removed, added := difference(before, after)
	for i, n := range [2]int{len(added), len(removed)} {
		if text := fmt.Sprint(n, " ", noun); n > 0 {
			c.Other = append(c.Other, text+strings.Repeat("s", min(n-1, 1))+[2]string{" added", " removed"}[i])
		}
	}
}
