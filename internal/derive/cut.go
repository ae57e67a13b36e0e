package derive

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

// CutOptions say what to take from a chip.
type CutOptions struct {
	// Nets names the nets. With none, all signal nets are taken.
	Nets []string
	// Layer names the layer whose blockages are obstacles. With none, only
	// those are that block every routing layer.
	Layer string
}

// Cut returns a planar instance with the nets of a chip as point pins, its die
// as the boundary, and its blockages and blocks as obstacles. A block is a
// macro of class BLOCK or PAD; standard cells block nothing, as wires pass over them.
//
// A block's pin is brought to its nearest edge, and any other pin's metal is
// reduced to a point on it. If that point is blocked or outside the die, it
// moves to the nearest free one. A design that has only point pins keeps them
// where they are. The losses name what was left out or moved.
func Cut(d *layout.Design, o CutOptions) (cut *layout.Design, losses []string, err error) {
	if d.Graph != nil {
		return nil, nil, errors.New("a graph has no nets or layers to cut out")
	}
	c := &cutter{chip: d, cut: &layout.Design{
		Name: d.Name, Format: d.Format, Unit: d.Unit, Grid: d.Grid, FileGrid: d.FileGrid, Seams: d.Seams, Metric: d.Metric,
		Boundary: d.Boundary, Warnings: slices.Clone(d.Warnings), Missing: slices.Clone(d.Missing),
	}}
	copySources(c.cut, d)
	if err := c.chooseLayer(o.Layer); err != nil {
		return nil, nil, err
	}
	if err := c.chooseNets(netlist.AsWritten(d, o.Nets)); err != nil {
		return nil, nil, err
	}
	c.addObstacles()
	c.addPins()
	if err := c.freePins(); err != nil {
		return nil, nil, err
	}
	c.lose(d.Wires.Len(), "wires")
	c.lose(d.Vias.Len(), "vias")
	c.lose(d.Patches.Len(), "patches and fills")
	if slices.ContainsFunc(c.routing, func(id layout.LayerID) bool { return d.Layers.At(id).Width > 0 }) {
		c.losses = append(c.losses, "the technology and its rules")
	}
	if d.Verbatim.Len() > 0 {
		c.losses = append(c.losses, "uninterpreted text")
	}
	return c.cut, c.losses, nil
}

type cutter struct {
	chip, cut *layout.Design
	routing   []layout.LayerID
	// from is the chosen layer in the chip, and onto the same in the cut.
	from, onto layout.LayerID
	// nets gives the cut's net for each net of the chip, or NoNet.
	nets   []layout.NetID
	blocks []bool
	// movable holds the pins of the cut that stand for metal.
	movable []layout.PinID
	losses  []string
}

func (c *cutter) lose(count int, what string) {
	if count > 0 {
		c.losses = append(c.losses, fmt.Sprintf("%s (%d)", what, count))
	}
}

func (c *cutter) chooseLayer(name string) error {
	var names []string
	for id, layer := range c.chip.Layers.All() {
		if layer.Kind == layout.RoutingLayer {
			c.routing, names = append(c.routing, id), append(names, layer.Name)
		}
	}
	switch i := slices.Index(names, name); {
	case i >= 0:
		c.from = c.routing[i]
	case name != "" && len(names) > 0:
		return fmt.Errorf("there is no routing layer %q; the design has %s", name, strings.Join(names, ", "))
	case len(names) == 1:
		c.from, name = c.routing[0], names[0]
	}
	if name != "" {
		c.onto = c.cut.Layers.Add(layout.Layer{Name: name})
	}
	return nil
}

func (c *cutter) chooseNets(names []string) error {
	found := map[string]bool{}
	for _, name := range names {
		found[name] = false
	}
	c.nets = make([]layout.NetID, c.chip.Nets.Len()+1)
	for id, net := range c.chip.Nets.All() {
		if _, named := found[net.Name]; named {
			found[net.Name] = true
		} else if len(names) > 0 || net.Use != layout.Signal || net.Listing == layout.Special {
			continue
		}
		c.nets[id] = c.cut.Nets.Add(layout.Net{Name: net.Name, Use: net.Use, Pos: net.Pos})
	}
	for _, name := range names {
		if !found[name] {
			return fmt.Errorf("there is no net %q", name)
		}
	}
	c.lose(c.chip.Nets.Len()-c.cut.Nets.Len(), "other nets")
	return nil
}

func (c *cutter) addObstacles() {
	others := 0
	everywhere := c.blockedOnEveryLayer()
	for id, o := range c.chip.Obstacles.All() {
		if o.Layer != layout.NoLayer && o.Layer != c.from && !everywhere[id] {
			others++
			continue
		}
		o.Layer = c.onto
		c.cut.Obstacles.Add(o)
	}
	c.lose(others, "blockages of other layers")
	c.blocks = make([]bool, c.chip.Macros.Len()+1)
	for id, m := range c.chip.Macros.All() {
		c.blocks[id] = m.Class == "BLOCK" || m.Class == "PAD"
	}
	cells := c.chip.Instances.Len()
	for _, cell := range c.chip.Instances.All() {
		if c.blocks[cell.Macro] && !cell.Unplaced {
			c.cut.Obstacles.Add(layout.Obstacle{Name: cell.Name, Shape: layout.Shape{Layer: c.onto, Rect: chip.Outline(c.chip, cell)}, Pos: cell.Pos})
			cells--
		}
	}
	c.lose(cells, "cells that are no blocks")
}

// blockedOnEveryLayer picks, if no layer is chosen, one of each set of equal
// blockages that lie on all the routing layers.
func (c *cutter) blockedOnEveryLayer() map[layout.ObstacleID]bool {
	picked := map[layout.ObstacleID]bool{}
	if c.from != layout.NoLayer {
		return picked
	}
	layers := map[string][]layout.LayerID{}
	for id, o := range c.chip.Obstacles.All() {
		if key := fmt.Sprint(o.Outline()); slices.Contains(c.routing, o.Layer) && !slices.Contains(layers[key], o.Layer) {
			layers[key] = append(layers[key], o.Layer)
			picked[id] = len(layers[key]) == len(c.routing)
		}
	}
	return picked
}

// freePins moves each pin that stands for metal to the nearest free point.
func (c *cutter) freePins() error {
	var hard []layout.Shape
	for _, o := range c.cut.Obstacles.All() {
		if !geom.Rectilinear(o.Polygon) {
			o.Shape = layout.Shape{Rect: o.Bounds()}
		}
		if !o.Soft {
			hard = append(hard, o.Shape)
		}
	}
	boundary := c.cut.Boundary
	if !geom.Rectilinear(boundary) {
		boundary = nil
	}
	space, moved := geom.NewSpace(hard, boundary, c.cut.Seams), 0
	for _, id := range c.movable {
		pin := c.cut.Pins.At(id)
		if space.Free(pin.At) {
			continue
		}
		var ok bool
		if pin.At, ok = nearestFree(space, pin.At); !ok {
			return fmt.Errorf("obstacles leave no free point near pin %s: choose another layer", pin.Name)
		}
		c.cut.Pins.Set(id, pin)
		moved++
	}
	c.lose(len(c.movable), "the metal of pins, which are points now")
	c.lose(moved, "the places of pins that were blocked or outside the die, which moved to the nearest free point")
	return nil
}
