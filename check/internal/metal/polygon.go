package metal

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// polygonSet holds the merged polygons of a layer of a tile.
type polygonSet struct {
	// touching groups the drawn shapes that merge.
	touching container.Sets
	// polygons is empty until a rule asks. root gives, for the shape that stands
	// for a group, its polygon, and next links the shapes of one from its first.
	polygons   []polygon
	root, next []int32
}

// polygon is the shapes of one owner, or obstacles, that touch. It is whole
// only if its bounds lie inside the layer's window.
type polygon struct {
	bounds layout.Rect
	// width is at least that of the widest rectangle in the polygon.
	width int64
	first int32
	// traits are those that any of its shapes has.
	traits chip.Traits
	// grown says that routed metal adds something to its pins.
	grown bool
	// These are nil until a rule asks.
	rings   []layout.Polygon
	maximal []layout.Rect
}

// mergedPolygons returns the polygons of the drawn shapes that have an area.
func (l *tileLayer) mergedPolygons() []polygon {
	if len(l.polygons) > 0 {
		return l.polygons
	}
	n := len(l.drawn.shapes)
	l.root, l.next = slices.Grow(l.root[:0], n)[:n], slices.Grow(l.next[:0], n)[:n]
	clear(l.root)
	for i := range int32(n) {
		a := &l.drawn.shapes[i]
		if a.Is(chip.Bare) {
			continue
		}
		at := &l.root[l.touching.Find(i)]
		if *at == 0 {
			l.polygons = append(l.polygons, polygon{bounds: a.Box, first: -1})
			*at = int32(len(l.polygons))
		}
		p := &l.polygons[*at-1]
		p.bounds, p.traits = p.bounds.Union(a.Box), p.traits|a.Traits
		p.first, l.next[i] = i, p.first
		// Strips that cover a square are together at least as wide as it is.
		if !a.Is(redundant) {
			p.width = min(p.width+rects.Width(a.Box), layout.MaxCoordinate)
			p.grown = p.grown || a.Is(chip.Routed)
		}
	}
	return l.polygons
}

// polygonOf returns the polygon of a drawn shape that has an area, by its index.
func (l *tileLayer) polygonOf(shape int32) *polygon {
	return &l.mergedPolygons()[l.root[l.touching.Find(shape)]-1]
}

// members appends the shapes of a polygon.
func (l *tileLayer) members(found []*chip.Shape, p *polygon) []*chip.Shape {
	for i := p.first; i >= 0; i = l.next[i] {
		found = append(found, &l.drawn.shapes[i])
	}
	return found
}

// rectangles returns the boxes of a polygon, without its slanted shapes.
func (l *tileLayer) rectangles(p *polygon) []layout.Rect {
	var boxes []layout.Rect
	for i := p.first; i >= 0; i = l.next[i] {
		if a := &l.drawn.shapes[i]; a.Plain() && !a.Is(redundant) {
			boxes = append(boxes, a.Box)
		}
	}
	return boxes
}

// ringsOf returns the outline and the holes of a polygon's rectangles, as
// [rects.Merger.Outline] does.
func (l *tileLayer) ringsOf(p *polygon) []layout.Polygon {
	if p.rings == nil {
		p.rings = l.merger.Outline(l.rectangles(p))
	}
	return p.rings
}

// maximalOf returns the maximal rectangles in a polygon's rectangles.
func (l *tileLayer) maximalOf(p *polygon) []layout.Rect {
	if p.maximal == nil {
		boxes := l.rectangles(p)
		p.maximal = append(boxes[:0], l.merger.Maximal(boxes)...)
	}
	return p.maximal
}
