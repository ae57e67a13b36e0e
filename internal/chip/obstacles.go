package chip

import (
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

// Obstacle stands for one of a design's own obstacles, by its ID, or for an
// obstruction of a cell, by its index in the macro.
type Obstacle struct {
	Cell  layout.InstanceID
	index int32
}

// Obstacles lists the obstacles of d, and then the obstructions of the placed
// cells that takes accepts. It is asked about every cell, in order.
func Obstacles(d *layout.Design, takes func(layout.Instance) bool) (all []Obstacle) {
	for id := range d.Obstacles.All() {
		all = append(all, Obstacle{index: int32(id)})
	}
	for id, cell := range d.Instances.All() {
		if takes(cell) && !cell.Unplaced {
			for i := range d.Macros.At(cell.Macro).Obstructions {
				all = append(all, Obstacle{id, int32(i)})
			}
		}
	}
	return all
}

// In returns the obstacle as drawn, in its place, with a name. An obstruction
// has the name and source of its cell.
func (o Obstacle) In(d *layout.Design) layout.Obstacle {
	if o.Cell == 0 {
		own := d.Obstacles.At(layout.ObstacleID(o.index))
		own.Name = netlist.Label(own.Name, o.index)
		return own
	}
	cell := d.Instances.At(o.Cell)
	macro := d.Macros.At(cell.Macro)
	placed := macro.Obstructions[o.index]
	placed.Name, placed.Pos, placed.Shape = cell.Name, cell.Pos, cell.Transform(macro.Size).Shape(placed.Shape)
	return placed
}

// Outline returns the box that a cell's SIZE covers.
func Outline(d *layout.Design, cell layout.Instance) layout.Rect {
	size := d.Macros.At(cell.Macro).Size
	return cell.Transform(size).Rect(layout.Rect{Max: size})
}
