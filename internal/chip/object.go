package chip

import (
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// EachShape visits the shapes of one wire, via, patch, port or cell pin.
func (c *Chip) EachShape(n Node, visit func(layout.LayerID, Shape)) {
	var buffer [8]Shape
	if n < c.FirstVia {
		for _, s := range c.AppendWire(buffer[:0], n, rects.Everywhere) {
			for _, layer := range c.Under(c.Wire(n).Layer) {
				visit(layer, s)
			}
		}
		return
	}
	p, window := c.Top(), rects.Everywhere
	switch {
	case n < c.FirstPatch:
		p = c.Placed(n)
	case n < c.FirstPort:
		window = c.Patch(n).Bounds()
	case n < c.FirstCellPin:
		window = boundsOf(PortsOf(c.PortPin(n))[c.PortOf(n)])
	default:
		id, index := c.CellPin(n)
		cell := c.Instances.At(id)
		macro := c.Macros.At(cell.Macro)
		p, window = c.Placed(c.FirstCell+Node(id-1)), cell.Transform(macro.Size).Rect(boundsOf(macro.Pins[index].Shapes))
	}
	for layer := range p.Layers() {
		for _, s := range p.Append(buffer[:0], layer, window, nil) {
			if s.Node == n {
				visit(layer, s)
			}
		}
	}
}

func boundsOf(areas []layout.Shape) (box layout.Rect) {
	for i, area := range areas {
		if i == 0 {
			box = area.Bounds()
		}
		box = box.Union(area.Bounds())
	}
	return box
}
