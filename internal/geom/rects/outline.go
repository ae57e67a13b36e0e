package rects

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Outline returns the boundary of the union of boxes, as rings of corners with
// the union on their left: outlines run counter-clockwise, and holes clockwise.
// The first ring is an outline. Boxes that touch at a corner are joined there,
// so they can close a hole. It takes the time of [Merger.Maximal], and also
// reorders boxes, which must have areas.
func (m *Merger) Outline(boxes []layout.Rect) (rings []layout.Polygon) {
	if len(boxes) == 1 {
		return []layout.Polygon{boxes[0].Polygon()}
	}
	// Each horizontal edge runs from an even corner to the next one.
	var corners []layout.Point
	var below []Span
	m.sweep(boxes, func(above []Span, y int64) {
		for _, s := range above {
			for _, e := range s.Without(below) {
				corners = append(corners, layout.Pt(e.Lo, y), layout.Pt(e.Hi, y))
			}
		}
		for _, s := range below {
			for _, e := range s.Without(above) {
				corners = append(corners, layout.Pt(e.Hi, y), layout.Pt(e.Lo, y))
			}
		}
		below = append(below[:0], above...)
	})
	// Vertical edges pair the corners off along each column.
	order, across := make([]int, len(corners)), make([]int, len(corners))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(geom.ComparePoints(corners[i], corners[j]), i-j) })
	for k, i := range order {
		across[i] = order[k^1]
	}
	for first := 0; first < len(corners); first += 2 {
		var ring layout.Polygon
		for i := first; across[i] >= 0; i = across[i+1] {
			ring, across[i] = append(ring, corners[i], corners[i+1]), -1
		}
		if ring != nil {
			rings = append(rings, ring)
		}
	}
	return rings
}
