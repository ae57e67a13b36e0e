package detail

import (
	"errors"
	"fmt"

	"github.com/keepout-eda/keepout/layout"
)

// Prices are costs for each tick of wire, in eighths.
const (
	plainPrice = 8
	// pinLayerPrice keeps wires off the layer of the cells' pins, which is
	// crowded and often a poor conductor.
	pinLayerPrice = 64
	// A wire beside the tracks or across them blocks more than its own track.
	offTrackFactor, wrongWayFactor = 2, 3
)

// mostTracks bounds the tracks of a layer.
const mostTracks = 1 << 22

// layer is a routing or cut layer: its rules, its tracks and its shapes.
type layer struct {
	layout.Layer
	id  layout.LayerID
	cut bool
	// level is a routing layer's place among the routing layers.
	level    int
	vertical bool
	pitch    int64
	tracks   []int64
	// crossed are the layers whose tracks give the stops along this one's.
	crossed []*layer
	// price is 0 where no wire may go.
	price int64
	// vias lead to the next routing layer, the best first.
	vias []*via

	// space is the gap between any two shapes up to the width narrow, and reach
	// the most that they can need.
	space, narrow, reach int64
	// notch is the least gap within a polygon, and endReach the most that a line end or a corner needs.
	notch, endReach int64
	maxXY           bool
	// clearance is the options' gap between two owners.
	clearance int64
	// otherCuts are the rules between this cut layer and another, stated on either.
	otherCuts []layout.CutSpacing
	shapes    index
}

// forward returns a move along the layer's direction.
func (l *layer) forward() move {
	if l.vertical {
		return north
	}
	return east
}

// newLayers prepares the layers that the router sees, by ID, and lists the routing layers.
func (r *Router) newLayers() error {
	d := r.design
	r.layers = make([]*layer, d.Layers.Len()+1)
	for id, rules := range d.Layers.All() {
		if rules.Kind == layout.OtherLayer {
			continue
		}
		l := &layer{Layer: rules, id: id, cut: rules.Kind == layout.CutLayer, level: len(r.metals), maxXY: d.Technology.MaxXY}
		r.layers[id] = l
		if !l.cut {
			if l.Width <= 0 {
				return fmt.Errorf("layer %s has no wire width, which a technology LEF gives", l.Name)
			}
			if l.MinWidth == 0 {
				l.MinWidth = l.Width
			}
			l.MinWidth, l.clearance = max(l.MinWidth, r.options.Width), r.options.Spacing
			r.metals = append(r.metals, l)
		}
		l.deriveSpacing()
	}
	if len(r.metals) == 0 {
		return errors.New("the design has no routing layer, which a technology LEF gives")
	}
	for _, l := range r.layers {
		for i := 0; l != nil && i < len(l.CutSpacings); i++ {
			if c := l.CutSpacings[i]; r.layers[c.Other] != nil {
				other := r.layers[c.Other]
				l.otherCuts = append(l.otherCuts, c)
				c.Other = l.id
				other.otherCuts = append(other.otherCuts, c)
			}
		}
	}
	if err := r.layTracks(); err != nil {
		return err
	}
	return r.priceLayers()
}
