package netlist

import (
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/layout"
)

// portMark stands between the name of a pin and the number of one of its ports.
const portMark = ":port"

// Port returns the pin that stands for a further port of a pin with
// LEF58_MUSTJOINALLPORTS. The pin itself is port 1.
func Port(pin layout.MacroPin, number int, shapes []layout.Shape) layout.MacroPin {
	return layout.MacroPin{Name: pin.Name + portMark + strconv.Itoa(number), Use: pin.Use, Shapes: shapes, MustJoin: pin.Name, Pos: pin.Pos}
}

// IsPort reports whether a pin stands for a further port of the one that it must
// join. Such a pin needs its wire, but no netlist names or counts it.
func IsPort(pin *layout.MacroPin) bool {
	return pin.MustJoin != "" && strings.HasPrefix(pin.Name, pin.MustJoin+portMark)
}

// ToPort reports whether a connection is to such a pin.
func ToPort(d *layout.Design, c layout.Connection) bool {
	return IsPort(&d.Macros.At(c.Macro).Pins[c.Pin])
}
