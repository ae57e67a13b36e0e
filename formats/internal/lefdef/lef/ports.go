package lef

import (
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

// splitPorts returns a pin with LEF58_MUSTJOINALLPORTS as one pin for each port.
// The model joins all shapes of a pin inside the cell, and these are not to count
// as joined. The first keeps the name, and the others must join it.
func splitPorts(pin layout.MacroPin, ports [][]layout.Shape) []layout.MacroPin {
	pins := []layout.MacroPin{pin}
	for i, shapes := range ports {
		if i == 0 {
			pins[0].Shapes = shapes
		} else {
			pins = append(pins, netlist.Port(pin, i+1, shapes))
		}
	}
	return pins
}
