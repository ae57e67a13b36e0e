package geom

import (
	"math"
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

// WireMetal returns the metal of a wire of d. A horizontal or vertical wire
// gives a rectangle, which is flat for a centre line. A styled wire is its style
// swept along it. Any other is swept by an octagon as wide as the wire, whose
// corners are rounded outwards to the manufacturing grid, or else to whole ticks;
// as a centre line it gives a polygon of its two ends. If the wire has no style, d may be nil.
func WireMetal(d *layout.Design, w layout.Wire) layout.Shape {
	shape := layout.Shape{Layer: w.Layer}
	half := w.Width / 2
	along := w.B.Sub(w.A)
	switch {
	case w.Style != 0:
		shape.Polygon = sweep(d.Styles.At(w.Style), w.Segment)
	case along.Y == 0 && along.X >= 0:
		shape.Rect = layout.Box(w.A.X-w.ExtendA, w.A.Y-half, w.B.X+w.ExtendB, w.A.Y+half)
	case along.Y == 0:
		shape.Rect = layout.Box(w.B.X-w.ExtendB, w.A.Y-half, w.A.X+w.ExtendA, w.A.Y+half)
	case along.X == 0 && along.Y > 0:
		shape.Rect = layout.Box(w.A.X-half, w.A.Y-w.ExtendA, w.A.X+half, w.B.Y+w.ExtendB)
	case along.X == 0:
		shape.Rect = layout.Box(w.A.X-half, w.B.Y-w.ExtendB, w.A.X+half, w.A.Y+w.ExtendA)
	case half == 0:
		shape.Polygon = layout.Polygon{w.A, w.B}
	case d == nil:
		shape.Polygon = sweep(octagon(half, 1), w.Segment)
	default:
		shape.Polygon = sweep(octagon(half, max(d.Technology.ManufacturingGrid, 1)), w.Segment)
	}
	return shape
}

// octagon returns the smallest octagon that holds a circle, among those whose
// slanted sides meet the axes at a multiple of grid.
func octagon(radius, grid int64) layout.Polygon {
	r, c := radius, int64(float64(radius)*(math.Sqrt2-1))-1
	for (Length{Straight: r + c}).Cmp(Length{Diagonal: r}) < 0 {
		c++
	}
	c = min(r, (r+c+grid-1)/grid*grid-r)
	return layout.Polygon{
		{X: r, Y: c}, {X: c, Y: r}, {X: -c, Y: r}, {X: -r, Y: c},
		{X: -r, Y: -c}, {X: -c, Y: -r}, {X: c, Y: -r}, {X: r, Y: -c},
	}
}

// sweep returns the area that a convex pen covers as it moves along s.
func sweep(pen layout.Polygon, s layout.Segment) layout.Polygon {
	points := make([]layout.Point, 0, 2*len(pen))
	for _, v := range pen {
		points = append(points, v.Add(s.A), v.Add(s.B))
	}
	return ConvexHull(points)
}

// ConvexHull returns the corners of the hull of points, counter-clockwise.
// It reorders points.
func ConvexHull(points []layout.Point) layout.Polygon {
	slices.SortFunc(points, ComparePoints)
	if points = slices.Compact(points); len(points) < 3 {
		return slices.Clone(points)
	}
	var hull layout.Polygon
	for range 2 {
		base := len(hull)
		for _, p := range points {
			for len(hull) >= base+2 && Turn(hull[len(hull)-2], hull[len(hull)-1], p) <= 0 {
				hull = hull[:len(hull)-1]
			}
			hull = append(hull, p)
		}
		hull = hull[:len(hull)-1]
		slices.Reverse(points)
	}
	return hull
}
