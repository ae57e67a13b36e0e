// Package chip says which shapes lie in a window of a layer, and whose they are.
// It judges nothing.
//
// Cells and vias stay placements of a master, which holds the shapes of a macro
// or via in one orientation, cut into rectangles and convex pieces. They are
// flattened only where a caller asks. Start with [New] and [Chip.Shapes].
// [NewPinNets] and [Obstacles] serve those who need no shapes cut up.
package chip

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"sync"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/parallel"
	"github.com/keepout-eda/keepout/layout"
)

// Chip is a design made ready for questions about its shapes. It does not see
// later changes to the design. Goroutines may share it.
type Chip struct {
	*layout.Design
	Stack
	*PinNets

	// These are the first node of each kind of object. Wires begin at 0.
	FirstVia, FirstPatch, FirstPort, FirstCellPin, FirstObstacle, FirstCell Node
	// ports holds the pin of each port. A point pin has one.
	ports []layout.PinID

	// Masters are by ID and orientation, and nil where the design has none.
	macros, vias [][8]*master
	top          *master
	inCells      []bool
	// index holds the bounds of the wires, vias and cells, in turn.
	index func() *geom.Index
}

// New prepares a valid design on at most jobs goroutines, in linear time.
// It refuses one whose shapes, once placed, would exhaust memory.
func New(ctx context.Context, d *layout.Design, jobs int) (*Chip, error) {
	if err := cmp.Or(geom.LimitCopies(d, geom.CopiesInMemory), LimitVias(d, viaShapesByTile)); err != nil {
		return nil, err
	}
	c := &Chip{Design: d, Stack: NewStack(d)}
	for id, pin := range d.Pins.All() {
		for range max(len(pin.Ports), 1) {
			c.ports = append(c.ports, id)
		}
	}
	c.index = sync.OnceValue(c.newIndex)
	return c, parallel.Do(ctx, jobs, func() {
		c.PinNets = NewPinNets(d)
		c.numberNodes()
		c.buildTop()
	}, c.buildMacros, c.buildVias)
}

func (c *Chip) buildMacros() {
	c.macros, c.inCells = make([][8]*master, c.Macros.Len()+1), make([]bool, c.Layers.Len()+1)
	for _, cell := range c.Instances.All() {
		if m := &c.macros[cell.Macro][cell.Orient&7]; *m == nil {
			*m = macroMaster(&c.Stack, c.Macros.At(cell.Macro), cell.Orient)
			for _, l := range (*m).layers {
				c.inCells[l.layer] = true
			}
		}
	}
}

// InCells reports whether some cell has shapes on a layer.
func (c *Chip) InCells(layer layout.LayerID) bool { return c.inCells[layer] }

func (c *Chip) buildVias() {
	c.vias = make([][8]*master, c.ViaDefs.Len()+1)
	for _, via := range c.Vias.All() {
		if m := &c.vias[via.Def][via.Orient&7]; *m == nil {
			*m = viaMaster(&c.Stack, c.ViaDefs.At(via.Def), via.Orient)
		}
	}
}

// Masters yields, layer by layer, the shapes of each macro and via in use, not
// in place, and the design's own. Only the wires are left out.
func (c *Chip) Masters() iter.Seq2[layout.LayerID, []Shape] {
	return func(yield func(layout.LayerID, []Shape) bool) {
		for _, turned := range slices.Concat(c.macros, c.vias, [][8]*master{{c.top}}) {
			for _, m := range turned {
				for i := 0; m != nil && i < len(m.layers); i++ {
					if !yield(m.layers[i].layer, m.layers[i].shapes) {
						return
					}
				}
			}
		}
	}
}

// Bounds returns a box around the shapes of a wire, via or cell, and whether it has any.
func (c *Chip) Bounds(n Node) (layout.Rect, bool) {
	if n < c.FirstVia {
		return geom.WireMetal(c.Design, c.Wire(n)).Bounds(), true
	}
	if n < c.FirstCell {
		v := c.Via(n)
		return c.vias[v.Def][v.Orient&7].boundsAt(v.At)
	}
	cell := c.Instances.At(c.Cell(n))
	if cell.Unplaced {
		return layout.Rect{}, false
	}
	return c.macros[cell.Macro][cell.Orient&7].boundsAt(cell.At)
}

// Shapes appends the shapes on a layer whose boxes touch window, each in full,
// in an order that depends only on the design. The first call indexes the wires,
// vias and cells, in O(n log n) time.
func (c *Chip) Shapes(shapes []Shape, layer layout.LayerID, window layout.Rect) []Shape {
	top := c.Top()
	shapes = top.Append(shapes, layer, window, nil)
	for i := range c.index().Touching(window) {
		if n := c.indexed(i); n >= c.FirstVia {
			p := c.Placed(n)
			shapes = p.Append(shapes, layer, window, nil)
		} else if w := c.Wire(n); slices.Contains(c.Under(w.Layer), layer) {
			shapes = c.AppendWire(shapes, n, window)
		}
	}
	return shapes
}

// indexed returns the node of an entry of the index.
func (c *Chip) indexed(i int32) Node {
	if n := Node(i); n >= c.FirstPatch {
		return n - c.FirstPatch + c.FirstCell
	}
	return Node(i)
}

func (c *Chip) newIndex() *geom.Index {
	boxes := make([]layout.Rect, int(c.FirstPatch)+c.Instances.Len())
	for i := range boxes {
		boxes[i], _ = c.Bounds(c.indexed(int32(i)))
	}
	return geom.NewIndex(boxes)
}

// Supplies tells, by ID, the nets that are for power or ground: by their use, or
// because they are special and have a cell's supply pin.
func (c *Chip) Supplies() []bool {
	supplies, unsure := make([]bool, c.Nets.Len()+1), make([]bool, c.Nets.Len()+1)
	for id, net := range c.Nets.All() {
		supplies[id], unsure[id] = net.Use != layout.Signal, net.Use == layout.Signal && net.Listing != layout.Regular
	}
	for id := range layout.InstanceID(c.Instances.Len()) {
		for i, net := range c.NetsOf(id + 1) {
			if unsure[net] && !supplies[net] {
				supplies[net] = c.Macros.At(c.Instances.At(id + 1).Macro).Pins[i].Use != layout.Signal
			}
		}
	}
	return supplies
}
