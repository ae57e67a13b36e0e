package chip

import (
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

// Title names an owner in a sentence.
func (c *Chip) Title(o Owner) string {
	kind, name := c.Describe(o)
	switch {
	case kind == "":
		return name
	case name == "":
		return "the " + kind
	}
	return kind + " " + name
}

// Describe returns what an owner is and what it is called.
func (c *Chip) Describe(o Owner) (kind, name string) {
	n := o.Node()
	switch {
	case o > 0:
		return "net", c.Nets.At(layout.NetID(o)).Name
	case o == Fill:
		return "", "fill"
	case n < c.FirstObstacle:
		return "unconnected pin", c.PinName(n)
	case n >= c.FirstCell:
		return "obstruction", c.Instances.At(c.Cell(n)).Name + "/OBS"
	}
	id := layout.ObstacleID(n - c.FirstObstacle + 1)
	return "obstacle", netlist.Label(c.Obstacles.At(id).Name, id)
}

// PinName names a port or a cell's pin.
func (c *Chip) PinName(n Node) string {
	if n >= c.FirstCellPin {
		id, index := c.CellPin(n)
		cell := c.Instances.At(id)
		return cell.Name + "/" + c.Macros.At(cell.Macro).Pins[index].Name
	}
	pin := c.PortPin(n)
	if pin.Name == "" {
		return "(" + c.Grid.Format(pin.At.X) + ", " + c.Grid.Format(pin.At.Y) + ")"
	}
	return pin.Name
}
