package metal

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/convex"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// checkAreas marks the routed polygons that are too small. A tile sees the
// whole of one that touches its core and is no longer than areaSpan.
func (l *sheet) checkAreas() {
	r := l.rules
	if r.MinArea == 0 && len(r.MinSizes) == 0 {
		return
	}
	for i := range l.polygons {
		t := &l.polygons[i]
		if t.first < 0 || t.traits&chip.Routed == 0 || rects.Length(t.bounds) > r.areaSpan || !t.bounds.Touches(l.core) {
			continue
		}
		l.nearby = l.members(l.nearby[:0], t)
		if area, small := r.tooSmall(l.nearby); small {
			a := slices.MinFunc(l.nearby, func(a, b *chip.Shape) int { return cmp.Compare(a.Node, b.Node) })
			m := marker{fault: smallArea, box: t.bounds, measured: area, required: r.MinArea}
			if r.MinArea == 0 {
				m.fault = smallSize
			}
			l.mark(m, a, a)
		}
	}
}

// tooSmall reports whether a polygon breaks the rule and, if that asks for an
// area, returns the polygon's.
func (r *layerRules) tooSmall(polygon []*chip.Shape) (area float64, small bool) {
	least := geom.Mul(r.MinArea, 1)
	suffices := func(a *chip.Shape) bool {
		return a.Plain() && (r.MinArea > 0 && geom.Mul(a.Box.Dx(), a.Box.Dy()).Cmp(least) >= 0 || r.isMinSize(a.Box))
	}
	if slices.ContainsFunc(polygon, suffices) {
		return 0, false
	}
	var boxes, wiring []layout.Rect
	for _, a := range polygon {
		if a.Plain() {
			boxes = append(boxes, a.Box)
		}
		if a.Plain() && a.Is(chip.Routed) {
			wiring = append(wiring, a.Box)
		}
	}
	showsPin := func(a *chip.Shape) bool { return a.IsPin() && len(rects.Subtract(a.Box.Grow(1), wiring)) > 0 }
	if slices.ContainsFunc(polygon, showsPin) || len(r.MinSizes) > 0 && slices.ContainsFunc(new(rects.Merger).Maximal(boxes), r.isMinSize) {
		return 0, false
	}
	if r.MinArea == 0 {
		return 0, !slices.ContainsFunc(polygon, r.slantedHoldsMinSize)
	}
	if len(boxes) < len(polygon) {
		area = outline(polygon).Area()
		return area, area < float64(r.MinArea)-1e-3
	}
	exact := rects.Area(boxes)
	if exact.Cmp(least) >= 0 {
		return 0, false
	}
	return float64(exact.Big().Int64()), true
}

func (r *layerRules) isMinSize(box layout.Rect) bool {
	return slices.ContainsFunc(r.MinSizes, func(size layout.Point) bool {
		return rects.Width(box) >= min(size.X, size.Y) && rects.Length(box) >= max(size.X, size.Y)
	})
}

// slantedHoldsMinSize takes a slanted shape for a rectangle of its width, as
// long as its box.
func (r *layerRules) slantedHoldsMinSize(a *chip.Shape) bool {
	return a.Slanted() && r.isMinSize(layout.Box(0, 0, convex.Width(a.Ring()), rects.Length(a.Box)))
}

func outline(shapes []*chip.Shape) *convex.Outline {
	rings := make([]layout.Polygon, len(shapes))
	for i, a := range shapes {
		rings[i] = a.Ring()
	}
	// Where the outline's sides are split must not depend on the order of a tile's shapes.
	slices.SortFunc(rings, func(a, b layout.Polygon) int { return slices.CompareFunc(a, b, geom.ComparePoints) })
	return convex.Merge(rings)
}
