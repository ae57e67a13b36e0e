package chip

import (
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/convex"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// Owner says whose a shape is: a net's if positive, and else that of an object
// on no net, such as an obstacle. Shapes of one owner merge where they touch.
type Owner int32

// Fill owns all routed metal that is on no net.
const Fill Owner = 0

func unconnected(n Node) Owner { return Owner(-1 - n) }

// Node returns the object of an owner that is no net.
func (o Owner) Node() Node { return Node(-1 - o) }

// Traits say what a shape is. One that is neither routed nor blocking is a pin.
type Traits uint16

// The traits.
const (
	// Routed shapes are of wires, vias and patches.
	Routed Traits = 1 << iota
	// Special wiring comes from SPECIALNETS or FILLS.
	Special
	// Blocking shapes are obstacles, and those of a cell are obstructions too.
	Blocking
	Obstruction
	// PassesPower is EXCEPTPGNET, and OwnSpacing an obstacle's SPACING.
	PassesPower
	OwnSpacing
	// Supply marks a cell's power or ground pin.
	Supply
	// Bare shapes are no metal. They connect and short by touching.
	Bare
	// EveryLayer shapes are copied to each routing layer.
	EveryLayer
	// Landing marks the bare shapes by which a cut joins a metal beside it.
	Landing
	// FirstFree is the first trait that a caller may give a meaning.
	FirstFree
)

// Shape is a rectangle or a convex piece on one layer.
type Shape struct {
	// Box is the shape itself, unless it is slanted.
	Box    layout.Rect
	Owner  Owner
	Node   Node
	Traits Traits
	// details is nil on most shapes.
	details *details
}

// details hold a slanted outline and spacing overrides. Shapes share them, so
// they are never changed.
type details struct {
	// slanted is the ring of a shape that is no rectangle.
	slanted layout.Polygon
	// diamond is the box around that ring in the coordinates x+y and x-y.
	diamond            layout.Rect
	spacing, ruleWidth int64
}

// Is reports whether s has one of the traits.
func (s *Shape) Is(t Traits) bool { return s.Traits&t != 0 }

// IsPin reports whether s is metal of a pin.
func (s *Shape) IsPin() bool { return !s.Is(Routed | Blocking | Bare) }

// Slanted reports whether s is no rectangle.
func (s *Shape) Slanted() bool { return s.details != nil && s.details.slanted != nil }

// Plain reports whether s is a rectangle with an area.
func (s *Shape) Plain() bool { return !s.Is(Bare) && !s.Slanted() }

// HasDetails reports whether s may be slanted or have a spacing or rule width.
func (s *Shape) HasDetails() bool { return s.details != nil }

func (s *Shape) copyDetails() details {
	if s.details == nil {
		return details{}
	}
	return *s.details
}

// Spacing returns an obstacle's own spacing, a hard one from a non-default rule, or 0.
func (s *Shape) Spacing() int64 { return s.copyDetails().spacing }

// RuleWidth returns an obstacle's DESIGNRULEWIDTH, or 0.
func (s *Shape) RuleWidth() int64 { return s.copyDetails().ruleWidth }

// SetSpacing gives s a spacing of its own.
func (s *Shape) SetSpacing(spacing int64) {
	r := s.copyDetails()
	r.spacing = spacing
	s.details = &r
}

// SetRing gives s a slanted outline, or with nil takes it away.
func (s *Shape) SetRing(ring layout.Polygon) {
	r := s.copyDetails()
	r.slanted = ring
	r.diamond = geom.EnvelopeOf(ring...).Diamond
	s.details = &r
}

// Ring returns s as a convex piece.
func (s *Shape) Ring() layout.Polygon {
	switch {
	case s.Slanted():
		return s.details.slanted
	case rects.Width(s.Box) == 0:
		return layout.Polygon{s.Box.Min, s.Box.Max}
	}
	return s.Box.Polygon()
}

// Envelope returns the octagon around s.
func (s *Shape) Envelope() geom.Envelope {
	if s.Slanted() {
		return geom.Envelope{Box: s.Box, Diamond: s.details.diamond}
	}
	return geom.RectEnvelope(s.Box)
}

// ClearOf is a quick test that a slanted shape is more than gap from another.
// It sorts out most of what lies in the box of a long diagonal.
func (s *Shape) ClearOf(t *Shape, gap int64) bool {
	return (s.Slanted() || t.Slanted()) && !s.Envelope().Grow(gap).Touches(t.Envelope())
}

// Touches reports whether s and t share a point.
func (s *Shape) Touches(t *Shape) bool {
	return s.Box.Touches(t.Box) && (!s.Slanted() && !t.Slanted() || convex.Touch(s.Ring(), t.Ring()))
}

// Grown returns the area that is at most n from s in both x and y.
func (s *Shape) Grown(n int64) Shape {
	area := Shape{Box: s.Box.Grow(n)}
	if s.Slanted() {
		area.SetRing(convex.Around(s.Ring(), n))
	}
	return area
}

func (s *Shape) move(by layout.Point) {
	s.Box = moved(s.Box, by)
	if s.Slanted() {
		s.SetRing(layout.Transform{Shift: by}.Shape(layout.Shape{Polygon: s.details.slanted}).Polygon)
	}
}

func moved(r layout.Rect, by layout.Point) layout.Rect {
	return layout.Rect{Min: r.Min.Add(by), Max: r.Max.Add(by)}
}

// appendPieces cuts an area into shapes that are otherwise like the pattern,
// and appends those whose boxes touch window.
func appendPieces(shapes []Shape, area layout.Shape, pattern Shape, window layout.Rect) []Shape {
	if area.Layer == layout.NoLayer {
		pattern.Traits |= EveryLayer
	}
	add := func(box layout.Rect, ring layout.Polygon) {
		s := pattern
		s.Box = box
		if rects.Width(box) == 0 || len(ring) == 2 {
			s.Traits |= Bare
		}
		if ring != nil && rects.Width(box) > 0 {
			s.SetRing(ring)
		}
		if box.Touches(window) && (!s.Is(Bare) || !s.Is(Blocking)) {
			shapes = append(shapes, s)
		}
	}
	switch {
	case len(area.Polygon) == 0:
		add(area.Rect, nil)
	case geom.Rectilinear(area.Polygon) && rects.Width(area.Bounds()) > 0:
		for _, r := range geom.Rectangles(area.Polygon) {
			add(r, nil)
		}
	default:
		for _, ring := range convex.Pieces(area.Polygon) {
			add(ring.Bounds(), ring)
		}
	}
	return shapes
}

// obstaclePattern returns what all the pieces of o have in common.
func obstaclePattern(o layout.Obstacle) Shape {
	s := Shape{Traits: Blocking}
	if o.ExceptPower {
		s.Traits |= PassesPower
	}
	if o.HasSpacing {
		s.Traits |= OwnSpacing
		s.SetSpacing(o.Spacing)
	} else if o.RuleWidth > 0 {
		s.details = &details{ruleWidth: o.RuleWidth}
	}
	return s
}
