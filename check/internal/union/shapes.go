package union

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom/convex"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// Shapes returns the size of the union of shapes, which must have areas.
func (s *Sweep) Shapes(shapes []chip.Shape) Size {
	if outline := slantedOutline(shapes); outline != nil {
		return Size{outline.Area(), outline.Perimeter()}
	}
	s.boxes = chip.AppendBoxes(s.boxes[:0], shapes)
	return s.Measure(s.boxes)
}

// AreaWithin returns the area of that union inside a window.
func (s *Sweep) AreaWithin(shapes []chip.Shape, window layout.Rect) float64 {
	if outline := slantedOutline(shapes); outline != nil {
		return outline.AreaWithin(window)
	}
	s.boxes = s.boxes[:0]
	for i := range shapes {
		if box := shapes[i].Box; box.Touches(window) && rects.Width(box.Intersect(window)) > 0 {
			s.boxes = append(s.boxes, box.Intersect(window))
		}
	}
	return s.Area(s.boxes)
}

// slantedOutline merges shapes, unless all are rectangles.
func slantedOutline(shapes []chip.Shape) *convex.Outline {
	if !slices.ContainsFunc(shapes, func(s chip.Shape) bool { return s.Slanted() }) {
		return nil
	}
	rings := make([]layout.Polygon, len(shapes))
	for i := range shapes {
		rings[i] = shapes[i].Ring()
	}
	return convex.Merge(rings)
}
