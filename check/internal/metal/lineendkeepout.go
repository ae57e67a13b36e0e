package metal

import (
	"context"
	"fmt"
	"math/bits"
	"slices"
	"sync"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/container"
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
	message: func(w wording) string {
		return fmt.Sprintf("%s is %s from %s in the keep-out zone of a line end, which reaches %s", w.subject, w.has, w.party, w.needs)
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
			if m.box = by.back.Rect(geom.Between(end, place)); a.Owner == b.Owner {
				m.unlessJoined = &[2]layout.Rect{a.Box, b.Box}
			}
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

// withoutJoined drops the markers that hold only between two polygons, if theirs
// are one. No tile can tell, since they may join anywhere.
func (c *checker) withoutJoined(ctx context.Context, markers []marker) ([]marker, error) {
	type metal struct {
		owner chip.Owner
		layer layout.LayerID
	}
	boxes, doubted := map[metal][]layout.Rect{}, map[chip.Owner]bool{}
	for i := range markers {
		if m := &markers[i]; m.unlessJoined != nil {
			boxes[metal{m.owners[0], m.layer}], doubted[m.owners[0]] = nil, true
		}
	}
	if len(boxes) == 0 {
		return markers, nil
	}
	var adding sync.Mutex
	wants := func(s *chip.Shape) bool { return s.Plain() && doubted[s.Owner] }
	_, err := c.eachTile(ctx, pass{selection: selection{wants: wants, allCells: true}, visit: func(l *tileLayer) {
		adding.Lock()
		defer adding.Unlock()
		for i := range l.shapes {
			s := &l.shapes[i]
			if known, ok := boxes[metal{s.Owner, l.rules.id}]; ok && s.Box.Touches(l.core) {
				boxes[metal{s.Owner, l.rules.id}] = append(known, s.Box)
			}
		}
	}})
	polygons := map[metal]map[layout.Rect]int32{}
	for key, own := range boxes {
		polygons[key] = numberPolygons(ctx, own)
	}
	return slices.DeleteFunc(markers, func(m marker) bool {
		numbers := polygons[metal{m.owners[0], m.layer}]
		return m.unlessJoined != nil && numbers[m.unlessJoined[0]] == numbers[m.unlessJoined[1]]
	}), err
}

// numberPolygons gives the boxes of each polygon one number.
func numberPolygons(ctx context.Context, boxes []layout.Rect) map[layout.Rect]int32 {
	var finder rects.Finder
	var sets container.Sets
	sets.Reset(len(boxes))
	finder.Fill(boxes, 0, rects.Everywhere)
	finder.Pairs(ctx, func(i, j int32) { sets.Union(i, j) })
	numbers := make(map[layout.Rect]int32, len(boxes))
	for i, box := range boxes {
		numbers[box] = sets.Find(int32(i))
	}
	return numbers
}
