package metal

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// protrusionRule flags thin metal that leaves wide metal and ends too soon.
var protrusionRule = rule{
	name:    finding.Shape,
	applies: func(r *layerRules) bool { return r.Protrusions != nil },
	reach: func(r *layerRules) (reach int64) {
		for _, p := range r.Protrusions {
			reach = max(reach, p.Length+2*p.Width+p.WideWidth+2)
		}
		return reach
	},
	run:      (*tileLayer).checkProtrusions,
	wholeNet: true,
	message: func(w wording) string {
		return fmt.Sprintf("thin metal of %s leaves wide metal for %s, where the least length is %s", w.subject, w.has, w.needs)
	},
}

// border is a stretch of the outline of thin metal.
type border struct {
	layout.Segment
	// shared says that metal which is not thin lies beyond it, and wide that this is wide.
	shared, wide bool
	lineEnd      bool
}

func (l *tileLayer) checkProtrusions() {
	for p := range l.routedPolygons {
		for _, rule := range l.rules.Protrusions {
			if p.widthAtMost() < max(rule.Width, rule.WideWidth) || l.isStrip(p) {
				continue
			}
			thick := slices.DeleteFunc(slices.Clone(l.maximalOf(p)), func(box layout.Rect) bool { return rects.Width(box) < rule.Width })
			index := geom.NewIndex(thick)
			thickAt := func(box layout.Rect) (found []layout.Rect) {
				for i := range index.Touching(box) {
					if geom.Overlap(thick[i], box) {
						found = append(found, thick[i])
					}
				}
				return found
			}
			var thin []layout.Rect
			for _, box := range l.rectangles(p) {
				thin = append(thin, rects.Subtract(box, thickAt(box))...)
			}
			for _, ring := range l.merger.Outline(thin) {
				l.judgeProtrusion(p, bordersOf(ring, rule, thickAt), rule)
			}
		}
	}
}

// bordersOf cuts the edges of a ring of thin metal where other metal begins or ends beside them.
func bordersOf(ring layout.Polygon, rule layout.Protrusion, thickAt func(layout.Rect) []layout.Rect) (all []border) {
	for i := range ring {
		edge := ring.Edge(i)
		beside, stops := thickAt(strip(edge, -1)), []layout.Point{edge.A, edge.B}
		for _, box := range beside {
			part := box.Intersect(edge.Bounds())
			stops = append(stops, part.Min, part.Max)
		}
		slices.SortFunc(stops, func(p, q layout.Point) int { return cmp.Compare(edge.A.Manhattan(p), edge.A.Manhattan(q)) })
		stops = slices.Compact(stops)
		lineEnd := len(beside) == 0 && edgeLength(edge) < rule.Width && bend(edgeOf(ring, i-1), edge) > 0 && bend(edge, edgeOf(ring, i+1)) > 0
		for j := 1; j < len(stops); j++ {
			b := border{Segment: layout.Segment{A: stops[j-1], B: stops[j]}, lineEnd: lineEnd}
			for _, box := range beside {
				if geom.Overlap(box, strip(b.Segment, -1)) {
					b.shared, b.wide = true, b.wide || rects.Width(box) >= rule.WideWidth
				}
			}
			all = append(all, b)
		}
	}
	// An edge that begins or ends at other metal has no convex corner there.
	for i := range all {
		all[i].lineEnd = all[i].lineEnd && !all[(i+1)%len(all)].shared && !all[(i+len(all)-1)%len(all)].shared
	}
	return all
}

// judgeProtrusion walks both ways from wide metal, up to a line end or to metal that is not thin.
func (l *tileLayer) judgeProtrusion(p *polygon, ring []border, rule layout.Protrusion) {
	for i, start := range ring {
		for _, step := range [...]int{1, len(ring) - 1} {
			box, length, routed := start.Bounds(), int64(0), false
			for j := (i + step) % len(ring); start.wide && length < rule.Length && !ring[j].shared && !ring[j].lineEnd; j = (j + step) % len(ring) {
				box, length = box.Union(ring[j].Bounds()), length+edgeLength(ring[j].Segment)
				routed = routed || length < rule.Length && !l.isAllPin(p, strip(ring[j].Segment, 1))
			}
			if routed && length < rule.Length {
				l.markOutline(marker{box: box, measured: float64(length), required: rule.Length}, p, rule.Statement)
			}
		}
	}
}
