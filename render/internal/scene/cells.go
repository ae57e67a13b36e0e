package scene

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render/internal/paint"
)

// cell emits the outline of a cell.
func (s *Scene) cell(i int, emit func(Shape)) {
	if c := s.Design.Instances.At(layout.InstanceID(i + 1)); !c.Unplaced {
		emit(area(Cell, layout.Shape{Rect: chip.Outline(s.Design, c)}, layout.NoNet, c.Name))
	}
}

// Outline returns the outline of a placed cell.
func (s *Scene) Outline(id layout.InstanceID) paint.Box {
	return box(chip.Outline(s.Design, s.Design.Instances.At(id)))
}

// CellsIn returns the placed cells that touch a window, in the design's order.
func (s *Scene) CellsIn(window paint.Box) (cells []layout.InstanceID) {
	area := rect(window)
	s.spatialIndex().Search(&area, func(n int32) bool {
		if id := layout.InstanceID(n + 1); int(n) < s.Design.Instances.Len() && !s.Design.Instances.At(id).Unplaced {
			cells = append(cells, id)
		}
		return true
	})
	slices.Sort(cells)
	return cells
}

// NetOnPin returns the net on a cell's pin, which is an index into those of its macro.
func (s *Scene) NetOnPin(id layout.InstanceID, pin int) layout.NetID {
	return s.pinNets().NetsOf(id)[pin]
}

// contents emits the pins and obstructions of a cell, if it is large enough.
func (s *Scene) contents(id layout.InstanceID, window paint.Box, openFrom float64, emit func(Shape)) {
	c := s.Design.Instances.At(id)
	macro := s.Design.Macros.At(c.Macro)
	if c.Unplaced || float64(min(macro.Size.X, macro.Size.Y)) < openFrom {
		return
	}
	place := c.Transform(macro.Size)
	if box(place.Rect(layout.Rect{Max: macro.Size})).Touches(window) {
		s.macro(macro, place, func(pin int32) layout.NetID { return s.pinNets().NetsOf(id)[pin] }, emit)
	}
}

// Macro emits the shapes of a macro in its own coordinates. In place of a
// net, the shapes of a pin have its number, from 1.
func (s *Scene) Macro(m layout.Macro, emit func(Shape)) {
	s.macro(m, layout.Transform{}, func(pin int32) layout.NetID { return layout.NetID(pin + 1) }, emit)
}

func (s *Scene) macro(m layout.Macro, place layout.Transform, netOf func(pin int32) layout.NetID, emit func(Shape)) {
	for _, o := range m.Obstructions {
		if s.conducts(o.Layer) {
			emit(area(Obstruction, place.Shape(o.Shape), layout.NoNet, ""))
		}
	}
	for i, pin := range m.Pins {
		s.macroPin(pin, place, netOf(int32(i)), "", emit)
	}
}

func (s *Scene) macroPin(pin layout.MacroPin, place layout.Transform, net layout.NetID, name string, emit func(Shape)) {
	for _, shape := range pin.Shapes {
		if s.conducts(shape.Layer) {
			emit(s.metal(place.Shape(shape), net, pin.Use != layout.Signal, name))
		}
	}
}

// conducts leaves out wells and implants, which would cover a cell and carry no wire.
func (s *Scene) conducts(layer layout.LayerID) bool {
	return s.Design.Layers.At(layer).Kind != layout.OtherLayer
}

// CellPin emits the metal of the pin that a connection names, called "cell/pin".
// A connection to every cell of a macro has none.
func (s *Scene) CellPin(connection layout.Connection, emit func(Shape)) {
	if c := s.Design.Instances.At(connection.Instance); connection.Instance != 0 && !c.Unplaced {
		macro := s.Design.Macros.At(c.Macro)
		pin := macro.Pins[connection.Pin]
		s.macroPin(pin, c.Transform(macro.Size), connection.Net, c.Name+"/"+pin.Name, emit)
	}
}

func (s *Scene) pinNets() *chip.PinNets {
	if s.cells == nil {
		s.cells = chip.NewPinNets(s.Design)
	}
	return s.cells
}
