package metal

import (
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/convex"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// collide judges a routed shape that touches another owner's. It reports false
// if they may touch as far as the rules short and obstacle go.
func (l *sheet) collide(a, b *chip.Shape) bool {
	switch {
	case b.Is(chip.Blocking):
		return l.enter(a, b)
	case a.Is(chip.Bare) && b.Is(chip.Bare):
		return false
	}
	l.mark(marker{fault: short, box: overlapOf(a, b)}, a, b)
	return true
}

// overlapOf returns a box around what two shapes that touch have in common.
// One of them must have an area.
func overlapOf(a, b *chip.Shape) layout.Rect {
	if !a.Slanted() && !b.Slanted() {
		return a.Box.Intersect(b.Box)
	}
	if b.Is(chip.Bare) {
		a, b = b, a
	}
	box, _ := convex.Common(a.Ring(), b.Ring())
	return box
}

// enter judges a routed shape that touches an obstacle, and reports whether it
// reaches the interior.
func (l *sheet) enter(a, o *chip.Shape) bool {
	if !enters(a, o) {
		return false
	}
	switch {
	case l.passes(a, o):
	case a.Is(chip.Special) || a.Is(chip.Bare) && !l.isDrawnVia(a.Node):
		l.mark(marker{fault: tolerated, box: overlapOf(a, o)}, a, o)
	case a.Is(chip.Bare):
		l.mark(marker{fault: blocked, box: a.Box}, a, o)
	default:
		for _, part := range overlapOutside(a, o, l.pinZones(a.Owner, o, a.Box.Intersect(o.Box), 0)) {
			l.mark(marker{fault: blocked, box: part}, a, o)
		}
	}
	return true
}

// overlapOutside returns boxes around the area that a and b share outside the zones.
func overlapOutside(a, b *chip.Shape, zones []chip.Shape) []layout.Rect {
	var upright []layout.Rect
	var slanted []layout.Polygon
	for i := range zones {
		if zone := &zones[i]; zone.Slanted() {
			slanted = append(slanted, zone.Ring())
		} else {
			upright = append(upright, zone.Box)
		}
	}
	parts := rects.Subtract(a.Box.Intersect(b.Box), upright)
	if !a.Slanted() && !b.Slanted() && slanted == nil {
		return parts
	}
	var boxes []layout.Rect
	for _, part := range parts {
		boxes = append(boxes, convex.CommonOutside(slanted, a.Ring(), b.Ring(), part.Polygon())...)
	}
	return boxes
}

func enters(a, o *chip.Shape) bool {
	if !a.Slanted() && !o.Slanted() {
		return geom.Overlap(a.Box, o.Box)
	}
	return convex.Overlap(a.Ring(), o.Ring())
}

// passes reports whether an obstacle is none to a routed shape.
func (l *sheet) passes(a, o *chip.Shape) bool {
	plainBlockage := o.Is(chip.Blocking) && !o.Is(chip.Obstruction|chip.OwnSpacing) && o.RuleWidth() == 0
	return o.Is(chip.PassesPower) && l.isPower(a.Owner) || plainBlockage && a.Is(chip.Special)
}

// pinZones returns where, around a place, a net may disregard an obstacle:
// within a margin of those of its pins that the obstacle touches. A cell's own
// obstruction also leaves a way to the pin.
func (l *sheet) pinZones(net chip.Owner, o *chip.Shape, place layout.Rect, margin int64) []chip.Shape {
	access := max(margin, l.rules.MinWidth+l.rules.least)
	var zones []chip.Shape
	for _, p := range l.drawn.around(nil, place.Grow(access)) {
		if p.Owner != net || !p.IsPin() || !p.Touches(o) {
			continue
		}
		reach := margin
		if o.Is(chip.Obstruction) && p.Node >= l.FirstCellPin {
			if cell, _ := l.CellPin(p.Node); l.Cell(o.Node) == cell {
				reach = access
			}
		}
		if zone := p.Grown(reach); zone.Touches(&chip.Shape{Box: place}) {
			zones = append(zones, zone)
		}
	}
	return zones
}
