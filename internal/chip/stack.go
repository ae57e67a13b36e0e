package chip

import (
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

// Stack knows the order and the kinds of a design's layers.
type Stack struct {
	// Metals lists the layers that NoLayer stands for. In a design with no
	// routing layer, that is NoLayer itself.
	Metals []layout.LayerID
	// steps leaves the layers of capacitors out of Metals.
	steps, ids []layout.LayerID
	kinds      []layout.LayerKind
}

// NewStack takes the layers of a design.
func NewStack(d *layout.Design) (s Stack) {
	for id := range layout.LayerID(d.Layers.Len() + 1) {
		s.ids, s.kinds = append(s.ids, id), append(s.kinds, d.Layers.At(id).Kind)
		if id != layout.NoLayer && s.kinds[id] == layout.RoutingLayer {
			s.Metals = append(s.Metals, id)
		}
	}
	if s.Metals == nil {
		s.Metals = s.ids[:1]
	}
	s.steps = slices.DeleteFunc(slices.Clone(s.Metals), func(id layout.LayerID) bool { return d.Layers.At(id).MIMCap })
	return s
}

func (s *Stack) isCut(id layout.LayerID) bool { return s.kinds[id] == layout.CutLayer }

// Under returns the layers that get a shape drawn on id.
func (s *Stack) Under(id layout.LayerID) []layout.LayerID {
	switch {
	case id == layout.NoLayer:
		return s.Metals
	case s.kinds[id] == layout.OtherLayer:
		return nil
	}
	return s.ids[id : id+1]
}

// Conducts reports whether a pin has a shape that a wire or via could reach.
func (s *Stack) Conducts(pin []layout.Shape) bool {
	return slices.ContainsFunc(pin, func(area layout.Shape) bool { return s.Under(area.Layer) != nil })
}

// Beside returns the routing layers next below and above a cut layer. A layer of
// capacitors is none.
func (s *Stack) Beside(cut layout.LayerID) []layout.LayerID {
	i, _ := slices.BinarySearch(s.steps, cut)
	return s.steps[max(i-1, 0):min(i+1, len(s.steps))]
}
