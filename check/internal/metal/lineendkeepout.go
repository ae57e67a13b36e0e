package metal

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// lineEndKeepoutRule flags another polygon, or a corner of one, in the box around a line end.
var lineEndKeepoutRule = rule{
	name:    finding.Spacing,
	applies: func(r *layerRules) bool { return r.LineEndKeepouts != nil },
	reach: func(r *layerRules) (reach int64) {
		for i := range r.LineEndKeepouts {
			reach = max(reach, 2*keepoutReach(&r.LineEndKeepouts[i]))
		}
		return reach
	},
	run: (*tileLayer).checkLineEndKeepouts,
	// Two polygons of a net may join anywhere.
	wholeNet: true,
	message: func(w wording) string {
		return fmt.Sprintf("%s is %s from %s in the keep-out zone of a line end, which reaches %s", w.subject, w.has, w.otherOwner, w.needs)
	},
}

func keepoutReach(k *layout.LineEndKeepout) int64 { return max(k.Back, k.Side, k.Ahead) + k.Width + 1 }

func keepoutBox(end layout.Rect, k *layout.LineEndKeepout) layout.Rect {
	box := ahead(end, k.Ahead, k.Side)
	box.Min.X -= k.Back
	return box
}

func (l *tileLayer) checkLineEndKeepouts() {
	for i := range l.rules.LineEndKeepouts {
		k := &l.rules.LineEndKeepouts[i]
		l.eachShortSide(k.Width, func(shape int32, side layout.Rect, by turn) {
			if l.mayIntrude(shape, keepoutBox(side, k), k.CornerOnly, by) {
				l.judgeKeepout(shape, side, k, by)
			}
		})
	}
}

// mayIntrude reports whether a polygon other than a shape's own reaches a box.
// To have a corner there, one of its rectangles must begin or end in the box.
func (l *tileLayer) mayIntrude(shape int32, box layout.Rect, cornerOnly bool, by turn) bool {
	if box.Dx() == 0 {
		return false
	}
	own := l.touching.Find(shape)
	return slices.ContainsFunc(l.drawn.touching(geom.RectEnvelope(by.back.Rect(box))), func(i int32) bool {
		t := by.to.Rect(l.drawn.shapes[i].Box)
		return (!cornerOnly || box.Min.X < t.Min.X || t.Max.X < box.Max.X) && l.touching.Find(i) != own
	})
}

func (l *tileLayer) judgeKeepout(shape int32, side layout.Rect, k *layout.LineEndKeepout, by turn) {
	a := &l.drawn.shapes[shape]
	v, _ := l.viewOf(side.Grow(keepoutReach(k)), by)
	end, ok := v.lineEnd(a, side, k.Width)
	if !ok {
		return
	}
	box, routed := keepoutBox(end, k), v.routedAlong(a, end, -1)
	for _, i := range slices.Clone(l.drawn.touching(geom.RectEnvelope(by.back.Rect(box)))) {
		b := &l.drawn.shapes[i]
		part := by.to.Rect(b.Box)
		if !b.Plain() || b.Is(redundant) || !geom.Overlap(part, box) || l.touching.Find(i) == l.touching.Find(shape) {
			continue
		}
		places := []layout.Rect{part.Intersect(box)}
		if k.CornerOnly {
			places = v.cornersOn(b, part, box, !routed)
		} else if !routed {
			places = v.uncovered(b, places[0], chip.Routed)
		}
		for _, place := range places {
			distance, need := intrusion(end, place, k)
			m := l.short(float64(distance), leastGap{need, &k.Statement})
			m.box = by.back.Rect(geom.Between(end, place))
			l.markBetween(m, a, b)
		}
	}
}

// cornersOn returns the corners of merged metal, convex or concave, that lie
// inside box on the left or right side of b, which is turned to part. With
// onlyNew, it leaves out those that were there before routing.
func (v view) cornersOn(b *chip.Shape, part, box layout.Rect, onlyNew bool) (corners []layout.Rect) {
	for i := range v {
		t := &v[i]
		if !merges(b, t) || !t.Plain() || !t.Box.Touches(part) {
			continue
		}
		for _, p := range layout.Box(part.Min.X, t.Box.Min.Y, part.Max.X, t.Box.Max.Y).Polygon() {
			point := layout.Rect{Min: p, Max: p}
			if !geom.Overlap(point, box) || !part.Contains(p) {
				continue
			}
			filled := v.quadrantsAt(b, p, 0)
			isCorner := bits.OnesCount8(uint8(filled))%2 == 1 || filled == lowerLeft|upperRight || filled == lowerRight|upperLeft
			if isCorner && (!onlyNew || filled != v.quadrantsAt(b, p, chip.Routed)) {
				corners = append(corners, point)
			}
		}
	}
	return corners
}

// intrusion returns how far a place is from a line end, and how far the zone
// reaches that way: ahead, or else to the side, or else back.
func intrusion(end, place layout.Rect, k *layout.LineEndKeepout) (distance, need int64) {
	dx, dy := rects.Apart(end, place)
	switch {
	case place.Min.X >= end.Max.X && k.Ahead > 0:
		return dx, k.Ahead
	case dy >= 0 && k.Side > 0:
		return dy, k.Side
	}
	return dx, max(k.Back, k.Ahead)
}
