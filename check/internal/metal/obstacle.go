package metal

import (
	"fmt"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/convex"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// obstacleRule flags routed metal inside an obstacle.
var obstacleRule = rule{
	name:    finding.Obstacle,
	applies: always,
	run:     (*tileLayer).checkObstacles,
	contact: true,
	message: func(w wording) string {
		return fmt.Sprintf("a %s of %s is inside %s", w.object, w.subject, w.otherOwner)
	},
}

// toleratedRule marks wiring in an obstacle that is legal or another check's to
// flag. It has no name, so it is not reported, and neither is the gap around it.
var toleratedRule = rule{applies: always, run: (*tileLayer).markTolerated, contact: true}

func (l *tileLayer) checkObstacles() {
	for _, pair := range l.contacts {
		switch a, o := pair[0], pair[1]; {
		case !o.Is(chip.Blocking) || l.passes(a, o) || l.tolerates(a, o):
		case a.Is(chip.Bare):
			l.mark(marker{box: a.Box, added: a.Is(chip.Landing)}, a, o)
		default:
			for _, part := range overlapOutside(a, o, l.pinZones(a.Owner, o, a.Box.Intersect(o.Box), 0)) {
				l.mark(marker{box: part}, a, o)
			}
		}
	}
}

func (l *tileLayer) markTolerated() {
	for _, pair := range l.contacts {
		if a, o := pair[0], pair[1]; !l.passes(a, o) && l.tolerates(a, o) {
			l.mark(marker{box: overlapOf(a, o)}, a, o)
		}
	}
}

func (l *tileLayer) tolerates(a, o *chip.Shape) bool {
	return o.Is(chip.Blocking) && a.Is(chip.Bare) && !l.isDrawnVia(a.Node) || l.isTrimFillOn(a, o)
}

// isTrimFillOn reports whether a is a patch for double patterning, and b what it is made to lie on.
func (c *checker) isTrimFillOn(a, b *chip.Shape) bool {
	return a.Owner == c.trimFill && b.Owner < 0 && (b.IsPin() || b.Is(chip.Obstruction))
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
func (l *tileLayer) passes(a, o *chip.Shape) bool {
	plainBlockage := o.Is(chip.Blocking) && !o.Is(chip.Obstruction|chip.OwnSpacing) && o.RuleWidth() == 0
	return o.Is(chip.PassesPower) && l.isPower(a.Owner) || plainBlockage && a.Is(chip.Special) && a.Owner > 0 && l.supplies[a.Owner]
}

// pinZones returns where, around a place, a net may disregard an obstacle:
// within a margin of those of its pins that the obstacle touches. A cell's own
// obstruction also leaves a way to the pin.
func (l *tileLayer) pinZones(net chip.Owner, o *chip.Shape, place layout.Rect, margin int64) []chip.Shape {
	access := max(margin, l.rules.MinWidth+l.rules.least)
	var zones []chip.Shape
	for _, p := range l.drawn.ownedAround(nil, place.Grow(access), net, net) {
		if !p.IsPin() || !p.Touches(o) {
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

// wasExempt reports whether release 1.0.0 let a marker's special wiring or fill
// pass: in any obstacle, or near a plain blockage.
func (c *checker) wasExempt(m *marker, r *rule) bool {
	n := m.owners[1].Node()
	if !m.sourceObject.special || n < c.FirstObstacle {
		return false
	}
	if r.contact || n >= c.FirstCell {
		return r.name == finding.Obstacle
	}
	o := c.Obstacles.At(layout.ObstacleID(n - c.FirstObstacle + 1))
	return !o.HasSpacing && o.RuleWidth == 0
}
