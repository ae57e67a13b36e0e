// Package rects does exact geometry on sets of axis-parallel rectangles: close
// pairs, differences, maximal rectangles and the gaps between them.
//
// It works by plane sweeps. Start at [Finder] and [Merger].
package rects

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Everywhere holds every coordinate of a design, with room to grow.
var Everywhere = layout.Rect{}.Grow(1 << 60)

// Holds reports whether all of inner lies in outer.
func Holds(outer, inner layout.Rect) bool {
	return outer.Contains(inner.Min) && outer.Contains(inner.Max)
}

// Width returns the short side of r.
func Width(r layout.Rect) int64 { return min(r.Dx(), r.Dy()) }

// Length returns the long side of r.
func Length(r layout.Rect) int64 { return max(r.Dx(), r.Dy()) }

// Subtract returns the part of r outside all holes, as rectangles with
// disjoint interiors.
func Subtract(r layout.Rect, holes []layout.Rect) []layout.Rect {
	parts := append(make([]layout.Rect, 0, 8), r)
	for _, hole := range holes {
		for i := len(parts) - 1; i >= 0; i-- {
			if p := parts[i]; geom.Overlap(p, hole) {
				h := hole.Intersect(p)
				rest := [...]layout.Rect{
					{Min: p.Min, Max: layout.Pt(p.Max.X, h.Min.Y)},
					{Min: layout.Pt(p.Min.X, h.Max.Y), Max: p.Max},
					{Min: layout.Pt(p.Min.X, h.Min.Y), Max: layout.Pt(h.Min.X, h.Max.Y)},
					{Min: layout.Pt(h.Max.X, h.Min.Y), Max: layout.Pt(p.Max.X, h.Max.Y)},
				}
				parts = slices.Replace(parts, i, i+1, slices.DeleteFunc(rest[:], func(r layout.Rect) bool { return Width(r) == 0 })...)
			}
		}
	}
	return parts
}

// Area returns the area of the union of a few boxes.
func Area(boxes []layout.Rect) geom.Wide {
	var sum geom.Wide
	for i, b := range boxes {
		for _, p := range Subtract(b, boxes[:i]) {
			sum = sum.Add(geom.Mul(p.Dx(), p.Dy()))
		}
	}
	return sum
}

// Span is an interval on one axis.
type Span struct{ Lo, Hi int64 }

// join sorts spans and joins those that touch, in place.
func join(spans []Span) []Span {
	slices.SortFunc(spans, func(a, b Span) int { return cmp.Compare(a.Lo, b.Lo) })
	joined := spans[:0]
	for _, s := range spans {
		if n := len(joined); n > 0 && s.Lo <= joined[n-1].Hi {
			joined[n-1].Hi = max(joined[n-1].Hi, s.Hi)
		} else {
			joined = append(joined, s)
		}
	}
	return joined
}

// Without returns the parts of s outside all holes, in order. It reorders holes.
func (s Span) Without(holes []Span) []Span {
	var parts []Span
	for _, h := range join(holes) {
		if end := min(h.Lo, s.Hi); end > s.Lo {
			parts = append(parts, Span{s.Lo, end})
		}
		s.Lo = max(s.Lo, h.Hi)
	}
	if s.Lo < s.Hi {
		parts = append(parts, s)
	}
	return parts
}
