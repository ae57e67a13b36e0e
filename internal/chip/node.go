package chip

import (
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

// Node numbers an object whose shapes are all joined. The numbers run through
// the wires, vias, patches, ports, cell pins, obstacles and cells in turn; a
// cell's number stands for its obstructions.
type Node int32

// Wire returns the wire of a node.
func (c *Chip) Wire(n Node) layout.Wire { return c.Wires.At(layout.WireID(n + 1)) }

// Via returns the via of a node.
func (c *Chip) Via(n Node) layout.Via { return c.Vias.At(layout.ViaID(n - c.FirstVia + 1)) }

// Patch returns the patch of a node.
func (c *Chip) Patch(n Node) layout.Patch { return c.Patches.At(layout.PatchID(n - c.FirstPatch + 1)) }

// PortPin returns the pin that a port belongs to.
func (c *Chip) PortPin(n Node) layout.Pin { return c.Pins.At(c.ports[n-c.FirstPort]) }

// PortOf returns the index of a port among those of its pin.
func (c *Chip) PortOf(n Node) int {
	first, _ := slices.BinarySearch(c.ports, c.ports[n-c.FirstPort])
	return int(n-c.FirstPort) - first
}

// CellPin returns the cell of a pin's node, and the pin's index in the macro.
func (c *Chip) CellPin(n Node) (layout.InstanceID, int) {
	i := int32(n - c.FirstCellPin)
	after, _ := slices.BinarySearch(c.first, i+1)
	return layout.InstanceID(after - 1), int(i - c.first[after-1])
}

// PinNode returns the node of a cell's pin.
func (c *Chip) PinNode(id layout.InstanceID, pin int32) Node {
	return c.FirstCellPin + Node(c.first[id]+pin)
}

// Cell returns the cell of a node from FirstCell on.
func (c *Chip) Cell(n Node) layout.InstanceID { return layout.InstanceID(n - c.FirstCell + 1) }

// Terminals returns the indices of a cell's pins that a wire or via could reach.
func (c *Chip) Terminals(cell layout.Instance) []int32 {
	return c.macros[cell.Macro][cell.Orient&7].terminals
}

func (c *Chip) numberNodes() {
	c.FirstVia = Node(c.Wires.Len())
	c.FirstPatch = c.FirstVia + Node(c.Vias.Len())
	c.FirstPort = c.FirstPatch + Node(c.Patches.Len())
	c.FirstCellPin = c.FirstPort + Node(len(c.ports))
	c.FirstObstacle = c.FirstCellPin + Node(len(c.nets))
	c.FirstCell = c.FirstObstacle + Node(c.Obstacles.Len())
}

// IsVia reports whether n is a via.
func (c *Chip) IsVia(n Node) bool { return c.FirstVia <= n && n < c.FirstPatch }

// RoutedObject returns what a wire, via or patch is called, its net and its source.
func (c *Chip) RoutedObject(n Node) (string, layout.NetID, layout.Pos) {
	switch {
	case n < c.FirstVia:
		w := c.Wire(n)
		return "wire", w.Net, w.Pos
	case n < c.FirstPatch:
		v := c.Via(n)
		return "via", v.Net, v.Pos
	}
	p := c.Patch(n)
	return "patch", p.Net, p.Pos
}

// CellNode returns the node of a cell.
func (c *Chip) CellNode(id layout.InstanceID) Node { return c.FirstCell + Node(id-1) }
