package convex

import (
	"math/big"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Common returns the smallest box on the grid around what all the pieces
// share, and whether that has an area. All but the first must have areas, and
// the first may run either way round.
func Common(first layout.Polygon, others ...layout.Polygon) (box layout.Rect, hasArea bool) {
	ring, hasArea := common(first, others)
	return boundsOf(ring), hasArea
}

// CommonOutside returns boxes on the grid around the area that all the pieces
// share and that no hole covers.
func CommonOutside(holes []layout.Polygon, first layout.Polygon, others ...layout.Polygon) []layout.Rect {
	ring, hasArea := common(first, others)
	if !hasArea {
		return nil
	}
	parts := [][]geom.RationalPoint{ring}
	for _, hole := range holes {
		var rest [][]geom.RationalPoint
		for _, part := range parts {
			rest = append(rest, without(part, hole)...)
		}
		parts = rest
	}
	var boxes []layout.Rect
	for _, part := range parts {
		boxes = append(boxes, boundsOf(part))
	}
	return boxes
}

func common(first layout.Polygon, others []layout.Polygon) (ring []geom.RationalPoint, hasArea bool) {
	for _, v := range first {
		ring = append(ring, geom.Exact(v))
	}
	hasArea = len(first) > 2
	for _, piece := range others {
		for i := range piece {
			var inside bool
			ring, inside = clip(ring, piece.Edge(i))
			hasArea = hasArea && inside
		}
	}
	return ring, hasArea
}

// without cuts what is left of a ring outside a hole into convex parts.
func without(ring []geom.RationalPoint, hole layout.Polygon) (parts [][]geom.RationalPoint) {
	rest := ring
	for i := range hole {
		e := hole.Edge(i)
		if part, hasArea := clip(rest, layout.Segment{A: e.B, B: e.A}); hasArea {
			parts = append(parts, part)
		}
		var overlaps bool
		if rest, overlaps = clip(rest, e); !overlaps {
			return [][]geom.RationalPoint{ring}
		}
	}
	return parts
}

func boundsOf(ring []geom.RationalPoint) (box layout.Rect) {
	for i, v := range ring {
		if i == 0 {
			box = v.Bounds()
		}
		box = box.Union(v.Bounds())
	}
	return box
}

// clip keeps what is not right of e, and reports whether any is left of it.
func clip(ring []geom.RationalPoint, e layout.Segment) (kept []geom.RationalPoint, inside bool) {
	along := e.B.Sub(e.A)
	sides := make([]*big.Rat, len(ring))
	for i, v := range ring {
		x, y := new(big.Rat).Sub(v.X.Rat(), big.NewRat(e.A.X, 1)), new(big.Rat).Sub(v.Y.Rat(), big.NewRat(e.A.Y, 1))
		sides[i] = y.Sub(y.Mul(y, big.NewRat(along.X, 1)), x.Mul(x, big.NewRat(along.Y, 1)))
		inside = inside || sides[i].Sign() > 0
	}
	for i, v := range ring {
		j := (i + 1) % len(ring)
		if sides[i].Sign() >= 0 {
			kept = append(kept, v)
		}
		if sides[i].Sign()*sides[j].Sign() < 0 {
			t := new(big.Rat).Sub(sides[i], sides[j])
			t.Quo(sides[i], t)
			kept = append(kept, geom.RationalPoint{X: blend(v.X, ring[j].X, t), Y: blend(v.Y, ring[j].Y, t)})
		}
	}
	return kept, inside
}

func blend(a, b geom.Rational, t *big.Rat) geom.Rational {
	from, r := a.Rat(), b.Rat()
	return geom.FromRat(r.Add(from, r.Mul(r.Sub(r, from), t)))
}
