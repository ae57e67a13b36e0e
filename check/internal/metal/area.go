package metal

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/convex"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// minAreaRule flags a polygon with too little area, unless it holds a MINSIZE rectangle.
var minAreaRule = rule{
	name:      finding.MinArea,
	doc:       "a piece of metal with too small an area",
	applies:   func(r *layerRules) bool { return !r.cut() && r.MinArea > 0 },
	span:      areaSpan,
	run:       (*tileLayer).checkAreas,
	dimension: inSquareTicks,
	message: func(w wording) string {
		return fmt.Sprintf("a piece of %s has an area of %s, where the least is %s%s", w.subject, w.has, w.needs, portNote(w))
	},
}

// minSizeRule takes its place on a layer with MINSIZE and no AREA.
var minSizeRule = rule{
	name:    finding.MinArea,
	applies: func(r *layerRules) bool { return !r.cut() && r.MinArea == 0 && r.MinSizes != nil },
	span:    areaSpan,
	run:     (*tileLayer).checkAreas,
	message: func(w wording) string {
		return fmt.Sprintf("a piece of %s holds no rectangle of the layer's minimum size%s", w.subject, portNote(w))
	},
}

func portNote(w wording) string {
	if w.warning {
		return ", unless the design above adds metal at its pin"
	}
	return ""
}

// areaSpan returns the longest side of a polygon that is judged. A longer one of
// too little area is less than half as wide as it must be.
func areaSpan(r *layerRules) int64 {
	if r.MinArea == 0 {
		return 2 * layout.MaxCoordinate
	}
	return min(r.MinArea/max(r.MinWidth/2, 1), layout.MaxCoordinate)
}

func (l *tileLayer) checkAreas() {
	span, by := areaSpan(l.rules), l.rules.MinAreaStatement
	if l.rules.MinArea == 0 {
		by = l.rules.MinSizeStatement
	}
	for i := range l.mergedPolygons() {
		p := &l.polygons[i]
		if p.traits&chip.Routed == 0 || rects.Length(p.bounds) > span || !p.bounds.Touches(l.core) {
			continue
		}
		l.nearby = l.members(l.nearby[:0], p)
		if area, small := l.rules.tooSmall(l.nearby); small && !l.goesOnInCell(l.nearby) {
			// The design above this one may add metal to a port.
			atPort := showsPin(l.nearby, 0)
			a := slices.MinFunc(l.nearby, func(a, b *chip.Shape) int { return cmp.Compare(a.Node, b.Node) })
			l.mark(marker{box: p.bounds, measured: area, required: l.rules.MinArea, statement: finding.Stated(l.Design, by), warning: atPort, added: atPort}, a, a)
		}
	}
}

// goesOnInCell reports whether a polygon may have more metal than the design shows.
func (l *tileLayer) goesOnInCell(polygon []*chip.Shape) bool {
	return showsPin(polygon, l.FirstCellPin) || polygon[0].Owner == l.trimFill && slices.ContainsFunc(l.contacts, func(pair [2]*chip.Shape) bool {
		return l.isTrimFillOn(pair[0], pair[1]) && slices.Contains(polygon, pair[0])
	})
}

// showsPin reports whether the wiring leaves bare an edge of a pin, from a node on.
func showsPin(polygon []*chip.Shape, from chip.Node) bool {
	var wiring []layout.Rect
	for _, a := range polygon {
		if a.Plain() && a.Is(chip.Routed) {
			wiring = append(wiring, a.Box)
		}
	}
	return slices.ContainsFunc(polygon, func(a *chip.Shape) bool {
		return a.IsPin() && a.Node >= from && len(rects.Subtract(a.Box.Grow(1), wiring)) > 0
	})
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
	var boxes []layout.Rect
	for _, a := range polygon {
		if a.Plain() {
			boxes = append(boxes, a.Box)
		}
	}
	if len(r.MinSizes) > 0 && slices.ContainsFunc(new(rects.Merger).Maximal(boxes), r.isMinSize) {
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
