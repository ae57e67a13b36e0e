package chip

import (
	"iter"

	"github.com/keepout-eda/keepout/layout"
)

// Placement is a via or a cell: the shapes of a master, in a place.
type Placement struct {
	master *master
	at     layout.Point
	// pattern has the owner, node and traits of a via's shapes, or the node of a
	// cell's obstructions.
	pattern  Shape
	firstPin Node
	nets     []layout.NetID
}

// Placed returns the placement of a via's or a cell's node. A cell that is not
// placed has no shapes.
func (c *Chip) Placed(n Node) Placement {
	if n < c.FirstCell {
		v := c.Via(n)
		return Placement{master: c.vias[v.Def][v.Orient&7], at: v.At, pattern: routedPattern(n, v.Net, v.Special)}
	}
	id := c.Cell(n)
	cell := c.Instances.At(id)
	if cell.Unplaced {
		return Placement{master: &master{}}
	}
	return Placement{c.macros[cell.Macro][cell.Orient&7], cell.At, Shape{Node: n}, c.PinNode(id, 0), c.NetsOf(id)}
}

// Top returns the design's own shapes: its patches, ports and hard obstacles.
func (c *Chip) Top() Placement { return Placement{master: c.top} }

// boundsAt returns a box around the shapes, and whether there are any.
func (m *master) boundsAt(at layout.Point) (layout.Rect, bool) {
	return moved(m.bounds, at), m.layers != nil
}

// Layers yields each layer that has shapes, with a box around them.
func (p *Placement) Layers() iter.Seq2[layout.LayerID, layout.Rect] {
	return func(yield func(layout.LayerID, layout.Rect) bool) {
		for i := range p.master.layers {
			if l := &p.master.layers[i]; !yield(l.layer, moved(l.bounds, p.at)) {
				return
			}
		}
	}
}

// Append appends the shapes on a layer whose boxes touch window and, if there
// is a test, pass it.
func (p *Placement) Append(shapes []Shape, layer layout.LayerID, window layout.Rect, test func(box layout.Rect) bool) []Shape {
	for i := range p.master.layers {
		if l := &p.master.layers[i]; l.layer == layer {
			return p.appendFrom(shapes, l, moved(window, layout.Point{}.Sub(p.at)), test)
		}
	}
	return shapes
}

// appendFrom is Append for a window in the master's coordinates.
func (p *Placement) appendFrom(shapes []Shape, l *masterLayer, window layout.Rect, test func(box layout.Rect) bool) []Shape {
	take := func(s *Shape) {
		if test == nil || test(moved(s.Box, p.at)) {
			shapes = append(shapes, *s)
			p.place(&shapes[len(shapes)-1])
		}
	}
	if l.index != nil {
		l.index.Search(&window, func(i int32) bool {
			take(&l.shapes[i])
			return true
		})
		return shapes
	}
	for i := range l.shapes {
		if s := &l.shapes[i]; s.Box.Touches(window) {
			take(s)
		}
	}
	return shapes
}

// place turns a shape of the master into one of the placement.
func (p *Placement) place(s *Shape) {
	s.move(p.at)
	switch {
	case p.pattern.Is(Routed):
		s.Owner, s.Node, s.Traits = p.pattern.Owner, p.pattern.Node, s.Traits|p.pattern.Traits
	case s.Is(Obstruction):
		s.Owner, s.Node = unconnected(p.pattern.Node), p.pattern.Node
	case p.nets != nil:
		s.Owner, s.Node = pinOwner(p.nets[s.Node], p.firstPin+s.Node), p.firstPin+s.Node
	}
}
