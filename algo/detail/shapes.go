package detail

import (
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// kind says what a shape of the index is.
type kind uint8

const (
	// Obstacles, pins and fixed wiring block other nets.
	obstacle kind = iota
	pinMetal
	fixedWiring
	// Old wiring is the input's, and fresh wiring the router's. They cost other nets.
	oldWiring
	freshWiring
	// A reservation keeps the way to a pin open until its net is routed.
	reservation
	// History is the cost of a place that was fought over, or that the checker
	// refused. With a net, only that net pays.
	history
)

// shape is a box on one layer.
type shape struct {
	box layout.Rect
	// reach is how far from the box the shape can bear on a narrow wire.
	reach int64
	// spacing is the shape's own: an obstacle's, or that of a non-default rule.
	spacing int64
	// size is the width that the spacing rules see, or the cost of history.
	size int64
	net  layout.NetID
	kind kind
	// replaces means that spacing replaces the layer's rules, and wish that it only costs.
	replaces, wish bool
	passesPower    bool
}

// newShape returns a shape of metal with its reach.
func (l *layer) newShape(s shape) shape {
	if s.size == 0 {
		s.size = rects.Width(s.box)
	}
	s.reach = max(s.spacing, l.reachOf(s.size))
	return s
}

// fixedShapes returns a source of the shapes on l that no net may move.
func (r *Router) fixedShapes(l *layer) func(layout.Rect) []shape {
	farthest := max(l.reachOf(layout.MaxCoordinate/2), r.farthestSpacing)
	var found []chip.Shape
	var shapes []shape
	return func(window layout.Rect) []shape {
		found, shapes = r.chip.Shapes(found[:0], l.id, window.Grow(farthest)), shapes[:0]
		for i := range found {
			f := &found[i]
			s := shape{net: layout.NetID(max(f.Owner, 0)), kind: pinMetal, spacing: f.Spacing(), size: f.RuleWidth()}
			switch {
			case f.Is(chip.Blocking):
				s.kind, s.replaces, s.passesPower = obstacle, f.Is(chip.OwnSpacing), f.Is(chip.PassesPower)
				if s.size == 0 && !r.design.Technology.TrueObstructionWidth {
					s.size = l.MinWidth
				}
			case f.Is(chip.Routed):
				s.kind = fixedWiring
			}
			for _, s.box = range cover(f, l.pitch) {
				shapes = append(shapes, l.newShape(s))
			}
		}
		for _, box := range r.offDie {
			if box.Touches(window.Grow(farthest)) {
				shapes = append(shapes, l.newShape(shape{box: box, kind: obstacle, replaces: true}))
			}
		}
		return shapes
	}
}
