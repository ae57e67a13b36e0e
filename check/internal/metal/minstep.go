package metal

import (
	"fmt"
	"iter"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// minStepRule flags a run of short edges in the outline of merged metal.
var minStepRule = rule{
	name:    finding.MinStep,
	doc:     "a run of edges of metal that are too short",
	applies: func(r *layerRules) bool { return r.MinSteps != nil },
	reach: func(r *layerRules) (reach int64) {
		for _, s := range r.MinSteps {
			reach = max(reach, (stepsInSight+1)*s.Length+2)
		}
		return reach
	},
	run:      (*tileLayer).checkSteps,
	wholeNet: true,
	message: func(w wording) string {
		return fmt.Sprintf("metal of %s has an edge of %s, where the least step is %s", w.subject, w.has, w.needs)
	},
}

// stepsInSight is the extent of a run, in least steps, that a tile sees whole.
const stepsInSight = 4

func (l *tileLayer) checkSteps() {
	for p := range l.routedPolygons {
		isNew := l.newEdges(p)
		for _, s := range l.rules.MinSteps {
			if rects.Width(p.bounds) >= s.Length && l.isStrip(p) {
				continue
			}
			for _, ring := range l.ringsOf(p) {
				for from, count := range shortRuns(ring, s.Length) {
					l.judgeSteps(p, ring, from, count, s, isNew)
				}
			}
		}
	}
}

// shortRuns yields the first edge and the count of each maximal run of edges shorter than limit.
func shortRuns(ring layout.Polygon, limit int64) iter.Seq2[int, int] {
	short := func(i int) bool { return edgeLength(edgeOf(ring, i)) < limit }
	return func(yield func(int, int) bool) {
		long := false
		for i := range ring {
			if short(i) {
				continue
			}
			count := 0
			for long = true; short(i + 1 + count); {
				count++
			}
			if count > 0 && !yield(i+1, count) {
				return
			}
		}
		if !long {
			yield(0, len(ring))
		}
	}
}

func (l *tileLayer) judgeSteps(p *polygon, ring layout.Polygon, from, count int, s layout.MinStep, isNew func(layout.Segment) bool) {
	box, shortest, sum := edgeOf(ring, from).Bounds(), s.Length, int64(0)
	for i := from; i < from+count; i++ {
		edge := edgeOf(ring, i)
		box, shortest, sum = box.Union(edge.Bounds()), min(shortest, edgeLength(edge)), sum+edgeLength(edge)
	}
	before, after := edgeOf(ring, from-1), edgeOf(ring, from+count)
	var forbidden bool
	switch {
	case !l.wholeNets && rects.Length(box) > stepsInSight*s.Length:
		forbidden = true
	case sum <= s.LengthSum:
	case s.HasMaxEdges:
		forbidden = count > s.MaxEdges
	case count == len(ring):
	case s.Kind == layout.Step:
		forbidden = stepAlong(before) == stepAlong(after)
	case s.Kind == layout.InsideCorner:
		forbidden = bend(before, after) < 0
	default:
		forbidden = bend(before, after) > 0
	}
	for i := from; forbidden && i < from+count; i++ {
		if isNew(edgeOf(ring, i)) {
			l.markOutline(marker{box: box, measured: float64(shortest), required: s.Length}, p, s.Statement)
			return
		}
	}
}
