package skeleton

import (
	"math/big"

	"github.com/keepout-eda/keepout/layout"
)

// Region is an obstacle with a connected interior.
type Region struct {
	// Outline is a counter-clockwise ring of corners.
	Outline layout.Polygon
	// Holes are rings of corners. A region with holes or slits is rectilinear.
	Holes []layout.Polygon
	// Slits are open seams: gaps of no width, along which a wire may run.
	Slits []layout.Segment
	// Members lists the shapes that the region was merged from, in order.
	Members []int32
}

// Of returns the skeleton of r, without name or layer. With connected, its
// segments form one piece.
//
// If r is rectilinearly convex, the skeleton has passed the test of Theorem
// 3.1, and no smaller set of segments does. That takes O(n log n) steps for n
// vertices, any number of which may be collinear. Any other region gets a
// skeleton that is valid, and has class "other".
func Of(r Region, connected bool) layout.Skeleton {
	out := layout.Skeleton{Outline: r.Outline, Holes: r.Holes, Class: "other"}
	out.Vertices = len(r.Outline) + 2*len(r.Slits)
	for _, hole := range r.Holes {
		out.Vertices += len(hole)
	}
	var segments []segment
	switch {
	case out.Vertices > len(r.Outline) || !isConvex(r.Outline):
	case len(r.Outline) == 4:
		bounds := r.Outline.Bounds()
		out.Class, out.Minimum, segments = "rectangle", true, []segment{between(bounds.Min, bounds.Max)}
	default:
		c := newConvex(r.Outline)
		out.Class = c.class()
		segments, out.Minimum = c.minimum(connected)
	}
	if !out.Minimum {
		segments = anyShapeSkeleton(r, connected)
	}
	out.Segments = make([][4]*big.Rat, len(segments))
	for i, s := range segments {
		out.Segments[i] = [4]*big.Rat{s.a.X.Rat(), s.a.Y.Rat(), s.b.X.Rat(), s.b.Y.Rat()}
	}
	return out
}
