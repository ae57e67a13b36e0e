package stack

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

// Conductor is metal that is joined in itself: a pin's port, a wire, a via or a patch.
type Conductor struct {
	Shapes []layout.Shape
	// Pin is the pin that must be reached, or 0 for wiring that a tree is free to use.
	Pin layout.PinID
}

// Conductors lists what d has of a net: its placed pins in order, then its wiring.
// With endsOnly, a wire is just its two ends.
func Conductors(d *layout.Design, members *netlist.Members, net layout.NetID, endsOnly bool) (all []Conductor) {
	point := func(layer layout.LayerID, p layout.Point) layout.Shape {
		return layout.Shape{Layer: layer, Rect: geom.PointBox(p)}
	}
	for _, id := range members.Pins.Of(int(net)) {
		pin := d.Pins.At(id)
		if pin.Unplaced {
			continue
		}
		if len(pin.Ports) == 0 {
			all = append(all, Conductor{[]layout.Shape{point(pin.Layer, pin.At)}, id})
		}
		for _, port := range pin.Ports {
			all = append(all, Conductor{port, id})
		}
	}
	for _, id := range members.Wires.Of(int(net)) {
		if w := d.Wires.At(id); endsOnly {
			all = append(all, Conductor{Shapes: []layout.Shape{point(w.Layer, w.A), point(w.Layer, w.B)}})
		} else {
			all = append(all, Conductor{Shapes: []layout.Shape{geom.WireMetal(d, w)}})
		}
	}
	for _, id := range members.Vias.Of(int(net)) {
		v := d.Vias.At(id)
		def := d.ViaDefs.At(v.Def)
		var c Conductor
		for _, s := range def.Shapes {
			c.Shapes = append(c.Shapes, layout.Transform{Orient: v.Orient, Shift: v.At}.Shape(s))
		}
		for layer := def.Bottom; len(def.Shapes) == 0 && layer <= def.Top; layer++ {
			c.Shapes = append(c.Shapes, point(layer, v.At))
		}
		all = append(all, c)
	}
	for _, id := range members.Patches.Of(int(net)) {
		all = append(all, Conductor{Shapes: []layout.Shape{d.Patches.At(id).Shape}})
	}
	return all
}

// Net is the metal of one net in a [Stack], in pieces that do not touch.
type Net struct {
	*Stack
	// Pieces counts them all. The first ones hold a pin, and Pins names one for each of those.
	Pieces int
	Pins   []layout.PinID
	// Exact is false if the stack's is, or if a slanted shape had to be replaced.
	Exact bool

	// shapes are sorted by level. Those of level l start at first[l], and index[l] finds them.
	shapes []shape
	first  []int
	index  []*geom.Index
}

// shape is a rectangle of metal, which may be flat or a point.
type shape struct {
	layout.Rect
	level, piece int32
}

// fewConductors is the most for which a slanted shape gets a row and a column towards each other one.
const fewConductors = 32

// Net joins conductors that touch into pieces. Those with pins must come first.
// One with no metal on a routing layer is left out.
func (s *Stack) Net(conductors []Conductor) *Net {
	n := &Net{Stack: s, Exact: s.Exact}
	var corners []layout.Point
	for i := 0; i < len(conductors) && len(conductors) <= fewConductors; i++ {
		for _, metal := range conductors[i].Shapes {
			corners = append(corners, metal.Bounds().Min, metal.Bounds().Max)
		}
	}
	byLevel := make([][]shape, len(s.Levels))
	drawn := make([]bool, len(conductors))
	for i, c := range conductors {
		for _, metal := range c.Shapes {
			boxes := n.rectangles(metal, corners)
			for l, level := range s.Levels {
				if level.routing && (metal.Layer == level.Layer || metal.Layer == layout.NoLayer || level.Layer == layout.NoLayer) {
					for _, box := range boxes {
						byLevel[l], drawn[i] = append(byLevel[l], shape{box, int32(l), int32(i)}), true
					}
				}
			}
		}
	}
	joined := container.NewSets(len(conductors))
	for _, shapes := range byLevel {
		boxes := make([]layout.Rect, len(shapes))
		for i, s := range shapes {
			boxes[i] = s.Rect
		}
		index := geom.NewIndex(boxes)
		for _, s := range shapes {
			for other := range index.Touching(s.Rect) {
				joined.Union(s.piece, shapes[other].piece)
			}
		}
		n.first, n.index, n.shapes = append(n.first, len(n.shapes)), append(n.index, index), append(n.shapes, shapes...)
	}
	numbers := slices.Repeat([]int32{-1}, len(conductors))
	for i, c := range conductors {
		if root := joined.Find(int32(i)); drawn[i] && numbers[root] < 0 {
			numbers[root] = int32(n.Pieces)
			if n.Pieces++; c.Pin != 0 {
				n.Pins = append(n.Pins, c.Pin)
			}
		}
	}
	for i, s := range n.shapes {
		n.shapes[i].piece = numbers[joined.Find(s.piece)]
	}
	return n
}

func (n *Net) rectangles(metal layout.Shape, towards []layout.Point) []layout.Rect {
	switch {
	case metal.Polygon == nil:
		return []layout.Rect{metal.Rect}
	case geom.Rectilinear(metal.Polygon):
		return geom.Rectangles(metal.Polygon)
	}
	if n.Exact = false; n.relaxed {
		var cover []layout.Rect
		for _, s := range appendCover(nil, metal.Polygon) {
			cover = append(cover, s.Rect)
		}
		return cover
	}
	return inscribed(metal.Polygon, towards)
}

// touching calls visit for each shape of a level that touches a box.
func (n *Net) touching(level int32, box layout.Rect, visit func(*shape) bool) {
	n.index[level].Search(&box, func(i int32) bool { return visit(&n.shapes[n.first[level]+int(i)]) })
}

// Bounds returns the box around all the net's metal.
func (n *Net) Bounds() layout.Rect {
	box := n.shapes[0].Rect
	for _, s := range n.shapes {
		box = box.Union(s.Rect)
	}
	return box
}

// points returns the place of each piece, or nil unless each is a pin at one point.
func (n *Net) points() []layout.Point {
	if n.Pieces != len(n.Pins) {
		return nil
	}
	points, seen := make([]layout.Point, n.Pieces), make([]bool, n.Pieces)
	for _, s := range n.shapes {
		if s.Min != s.Max || seen[s.piece] && points[s.piece] != s.Min {
			return nil
		}
		points[s.piece], seen[s.piece] = s.Min, true
	}
	return points
}

// Points returns the place of each piece, and a level that takes wires and holds
// them all. It returns nil unless every piece is a pin at one point, on such a level.
func (n *Net) Points() (points []layout.Point, level int) {
	counts, seen := make([]int, len(n.Levels)), slices.Repeat([]int32{-1}, n.Pieces)
	for _, s := range n.shapes {
		if seen[s.piece] != s.level {
			seen[s.piece] = s.level
			counts[s.level]++
		}
	}
	level = -1
	for l, count := range counts {
		if count == n.Pieces && n.Levels[l].Wires && (level < 0 || n.Levels[level].Own && !n.Levels[l].Own) {
			level = l
		}
	}
	if level < 0 {
		return nil, 0
	}
	return n.points(), level
}
