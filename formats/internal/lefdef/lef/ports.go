package lef

import (
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/layout"
)

// portMark stands between the name of a pin and the number of one of its ports.
const portMark = ":port"

// splitPorts returns a pin with LEF58_MUSTJOINALLPORTS as one pin for each port.
// The model joins all shapes of a pin inside the cell, and these are not to count
// as joined. The first keeps the name, and the others must join it.
func splitPorts(pin layout.MacroPin, ports [][]layout.Shape) []layout.MacroPin {
	pins := []layout.MacroPin{pin}
	for i, shapes := range ports {
		if i == 0 {
			pins[0].Shapes = shapes
			continue
		}
		name := pin.Name + portMark + strconv.Itoa(i+1)
		pins = append(pins, layout.MacroPin{Name: name, Use: pin.Use, Shapes: shapes, MustJoin: pin.Name, Pos: pin.Pos})
	}
	return pins
}

// IsPort reports whether a pin stands for a further port of another, so that no DEF names it.
func IsPort(pin layout.MacroPin) bool {
	return pin.MustJoin != "" && strings.HasPrefix(pin.Name, pin.MustJoin+portMark)
}
