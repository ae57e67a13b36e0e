package metal

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// enclosedAreaRule flags a hole in merged metal with too small an area.
var enclosedAreaRule = rule{
	name:    finding.EnclosedArea,
	doc:     "a hole in metal with too small an area",
	applies: func(r *layerRules) bool { return r.EnclosedAreas != nil },
	reach: func(r *layerRules) (reach int64) {
		for _, e := range r.EnclosedAreas {
			reach = max(reach, r.longestHole(e)+e.Width+2)
		}
		return reach
	},
	run:       (*tileLayer).checkHoles,
	wholeNet:  true,
	dimension: inSquareTicks,
	message: func(w wording) string {
		return fmt.Sprintf("a hole in %s has an area of %s, where the least is %s", w.subject, w.has, w.needs)
	},
}

// longestHole returns the longest side of a hole that is judged. A longer one
// of too little area is less than half as wide as the spacing within a net.
func (r *layerRules) longestHole(e layout.EnclosedArea) int64 {
	gap := r.least
	for _, s := range r.Spacings {
		if s.SameNet {
			gap = min(gap, s.Min)
		}
	}
	return min(e.Area/max(gap/2, 1), layout.MaxCoordinate)
}

func (l *tileLayer) checkHoles() {
	for p := range l.routedPolygons {
		if !l.mayHaveHole(p) {
			continue
		}
		isNew := l.newEdges(p)
		for _, ring := range l.ringsOf(p) {
			area, box := holeArea(ring), ring.Bounds()
			for _, e := range l.rules.EnclosedAreas {
				if area.Sign() > 0 && area.Cmp(geom.Mul(e.Area, 1)) < 0 && rects.Length(box) <= l.rules.longestHole(e) &&
					someEdge(ring, isNew) && (e.Width == 0 || l.bordersWideMetal(p, ring, e.Width)) {
					l.markOutline(marker{box: box, measured: float64(area.Big().Int64()), required: e.Area}, p, e.Statement)
				}
			}
		}
	}
}

// holeArea returns the area inside a clockwise ring, which is negative for an outline.
func holeArea(ring layout.Polygon) (area geom.Wide) {
	for i := range ring {
		edge := ring.Edge(i)
		area = area.Add(geom.Mul(edge.A.X, edge.A.Y-edge.B.Y))
	}
	return area
}

func someEdge(ring layout.Polygon, test func(layout.Segment) bool) bool {
	for i := range ring {
		if test(ring.Edge(i)) {
			return true
		}
	}
	return false
}

func (l *tileLayer) bordersWideMetal(p *polygon, hole layout.Polygon, width int64) bool {
	var m localMetal
	m.gather(l, l.drawn.shapes[p.first].Owner, hole.Bounds().Grow(width+1))
	return m.widest(&l.merger, func(box layout.Rect) bool {
		return someEdge(hole, func(edge layout.Segment) bool { return geom.Overlap(strip(edge, 1), box) })
	}) > width
}

// mayHaveHole is a quick test that spares nearly every polygon its outline. Take
// a box whose neighbours all touch one of them: without it, the boxes have the
// same holes, since boxes that touch in pairs share a point. Fewer than four have none.
func (l *tileLayer) mayHaveHole(p *polygon) bool {
	boxes, longest := l.all[:0], layout.Rect{}
	for i := p.first; i >= 0; i = l.next[i] {
		if a := &l.drawn.shapes[i]; a.Plain() && !a.Is(redundant) {
			if boxes = append(boxes, a.Box); rects.Length(a.Box) > rects.Length(longest) {
				longest = a.Box
			}
		}
	}
	if l.all = boxes; len(boxes) < 4 {
		return false
	}
	// A rail holds the pins of its cells.
	boxes = append(slices.DeleteFunc(boxes, func(b layout.Rect) bool { return rects.Holds(longest, b) }), longest)
	var touches [64]uint64
	if len(boxes) > len(touches) {
		return true
	}
	for i, a := range boxes {
		for j, b := range boxes[:i+1] {
			if a.Touches(b) {
				touches[i], touches[j] = touches[i]|1<<j, touches[j]|1<<i
			}
		}
	}
	left := ^uint64(0) >> (64 - len(boxes))
	for before := uint64(0); left != before; {
		before = left
		for i := range boxes {
			for others := touches[i] & left &^ (1 << i); others != 0 && left&(1<<i) != 0; others &= others - 1 {
				if touches[i]&left&^touches[bits.TrailingZeros64(others)] == 0 {
					left &^= 1 << i
				}
			}
		}
	}
	return bits.OnesCount64(left) >= 4
}
