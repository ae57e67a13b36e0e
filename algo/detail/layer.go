package detail

import (
	"errors"
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom/rects"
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
	// rigid forbids wires across the direction and beside the tracks.
	rigid bool
	// vias lead to the next routing layer, the best first.
	vias []*via

	// space is the gap between any two shapes up to the width narrow, and reach
	// the most that they can need.
	space, narrow, reach int64
	maxXY                bool
	// clearance is the options' gap between two owners.
	clearance int64
	// otherCuts are the rules between this cut layer and another, stated on either.
	otherCuts []layout.CutSpacing
	shapes    index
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

func (l *layer) deriveSpacing() {
	l.narrow = layout.MaxCoordinate
	for _, c := range l.CutSpacings {
		if c.Other == layout.NoLayer {
			l.reach = max(l.reach, c.Min)
		}
	}
	for _, s := range l.Spacings {
		if !s.Ranged && !s.SameNet {
			l.space = max(l.space, s.Min)
		}
	}
	if t := l.RunLengths; t != nil {
		l.space = max(l.space, t.Gaps[0][0])
		for i, row := range t.Gaps {
			if slices.Max(row) > l.space {
				l.narrow = min(l.narrow, t.Widths[i]*int64(min(i, 1)))
			}
		}
	}
	for _, s := range l.Spacings {
		if s.Ranged && !s.SameNet && s.Min > l.space {
			l.narrow = min(l.narrow, s.Low-1)
		}
	}
	l.reach = max(l.reach, l.space, l.clearance)
	for _, e := range l.LineEnds {
		l.reach = max(l.reach, e.Min, e.EndToEnd)
	}
}

// gapFor returns the gap between two shapes of which the wider has this width,
// if they run side by side for a length.
func (l *layer) gapFor(width, run int64) int64 {
	gap := l.space
	if width <= l.narrow {
		return gap
	}
	for _, s := range l.Spacings {
		if s.Ranged && !s.SameNet && s.Low <= width && width <= s.High {
			gap = max(gap, s.Min)
		}
	}
	if t := l.RunLengths; t != nil {
		row, _ := slices.BinarySearch(t.Widths, width)
		column, _ := slices.BinarySearch(t.Lengths, run)
		gap = max(gap, t.Gaps[max(row-1, 0)][max(column-1, 0)])
	}
	return gap
}

// nearer reports whether a gap of dx by dy, as rects.Apart gives it, is less than limit.
func (l *layer) nearer(dx, dy, limit int64) bool {
	if dx >= limit || dy >= limit {
		return false
	}
	return dx <= 0 || dy <= 0 || l.maxXY || float64(dx)*float64(dx)+float64(dy)*float64(dy) < float64(limit)*float64(limit)
}

// endsClash reports whether one of two boxes lies too near ahead of a short
// side of the other. Any short side counts as a line end, which is cautious.
func (l *layer) endsClash(a, b layout.Rect, dx, dy int64) bool {
	ahead, aside, endA, endB := dx, dy, a.Dy(), b.Dy()
	if dy > dx {
		ahead, aside, endA, endB = dy, dx, a.Dx(), b.Dx()
	}
	for _, e := range l.LineEnds {
		gap := e.Min
		if max(endA, endB) < e.Width {
			gap = max(gap, e.EndToEnd)
		}
		if min(endA, endB) < e.Width && ahead < gap && aside < e.Within {
			return true
		}
	}
	return false
}

// cutsClash reports whether two cuts of l are too near. The rules that count
// neighbours are left to the checker.
func (l *layer) cutsClash(a, b layout.Rect, sameNet bool) bool {
	if sameNet && a == b {
		return false
	}
	own := sameNet && slices.ContainsFunc(l.CutSpacings, func(c layout.CutSpacing) bool { return c.SameNet && c.Other == layout.NoLayer })
	for i := range l.CutSpacings {
		if c := &l.CutSpacings[i]; c.Other == layout.NoLayer && c.AdjacentCuts == 0 && c.SameNet == own && l.breaks(c, a, b) {
			return true
		}
	}
	return a.Touches(b)
}

// breaks reports whether two cuts are nearer than a rule allows.
func (l *layer) breaks(c *layout.CutSpacing, a, b layout.Rect) bool {
	apart := a.Min.Add(a.Max).Sub(b.Min.Add(b.Max))
	if c.Stack && apart == (layout.Point{}) {
		return false
	}
	if c.CenterToCenter {
		return l.nearer(max(apart.X, -apart.X), max(apart.Y, -apart.Y), 2*c.Min)
	}
	dx, dy := rects.Apart(a, b)
	return l.nearer(dx, dy, c.Min)
}
