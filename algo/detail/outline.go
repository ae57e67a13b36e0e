package detail

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// This file has the rules on the outline of a net's metal. The router sees only
// a part of a polygon at a time, so they cost, and never block.

// misshapen reports whether a box spoils the outline of the metal that it
// touches: it leaves no rectangle where one is due, or makes a step too small.
func (r *Router) misshapen(l *layer, box layout.Rect, own []layout.Rect) bool {
	if l.RectOnly == nil && l.MinSteps == nil {
		return false
	}
	polygon := []layout.Rect{box}
	for _, o := range own {
		if rects.Holds(o, box) {
			return false
		}
		if o.Touches(box) && rects.Width(o) > 0 {
			polygon = append(polygon, o)
		}
	}
	return slices.ContainsFunc(r.merger.Outline(polygon), func(ring layout.Polygon) bool {
		return l.RectOnly != nil && len(ring) > 4 ||
			slices.ContainsFunc(l.MinSteps, func(s layout.MinStep) bool { return hasSmallStep(ring, s, box) })
	})
}

// hasSmallStep reports whether a ring has a forbidden run of short edges at a box.
func hasSmallStep(ring layout.Polygon, rule layout.MinStep, box layout.Rect) bool {
	edge := func(i int) layout.Segment { return ring.Edge(i % len(ring)) }
	length := func(i int) int64 { return edge(i).A.Manhattan(edge(i).B) }
	for first := range ring {
		if length(first) < rule.Length {
			continue
		}
		// Quarter turns to the left tell what the long edges around the run would form.
		edges, sum, there, turns := 0, int64(0), false, 0
		for i := first + 1; ; i++ {
			turns += geom.Turn(edge(i-1).A, edge(i).A, edge(i).B)
			if length(i) >= rule.Length {
				break
			}
			edges, sum, there = edges+1, sum+length(i), there || edge(i).Bounds().Touches(box)
		}
		forbidden := edges > rule.MaxEdges
		if !rule.HasMaxEdges {
			wanted := [...]int{layout.OutsideCorner: 1, layout.InsideCorner: -1, layout.Step: 0}[rule.Kind]
			forbidden = turns == wanted && sum > rule.LengthSum
		}
		if there && forbidden {
			return true
		}
	}
	return false
}
