package skeleton

import (
	"errors"
	"slices"

	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// The ways to fail verify.
var (
	errOutside      = errors.New("a segment leaves the obstacle")
	errShort        = errors.New("no segment touches one of the extreme edges")
	errDisconnected = errors.New("the segments are not connected")
	errApart        = errors.New("the segments are not weakly connected")
)

// verify applies Theorem 3.1: segments inside the obstacle are a skeleton if
// they touch its four extreme edges and are weakly connected. With connected,
// they must also form one piece. It is exact, and close to linear in time when
// each segment is near few others.
func (c convex) verify(segments []segment, connected bool) error {
	if len(segments) == 0 {
		return errShort
	}
	all := segments[0].box()
	for _, s := range segments {
		if !c.holds(s) {
			return errOutside
		}
		all = all.union(s.box())
	}
	// Only its extreme edges lie on the obstacle's bounds.
	if !all.high.Dominates(at(c[0].bounds.Max)) || !at(c[0].bounds.Min).Dominates(all.low) {
		return errShort
	}
	piece, boxes := pieces(segments)
	switch {
	case len(boxes) == 1:
		return nil
	case connected:
		return errDisconnected
	case !weaklyConnected(segments, piece, boxes):
		return errApart
	}
	return nil
}

// holds reports whether s lies in the closed obstacle: within its bounds, and
// in no notch of any view.
func (c convex) holds(s segment) bool {
	for _, v := range c {
		t := v.mirror.segment(s)
		high := t.box().high
		if !at(v.bounds.Max).Dominates(high) {
			return false
		}
		near := v.notchesBelow(high)
		if len(near) > 0 && (t.a.Dominates(t.b) || t.b.Dominates(t.a)) {
			return false
		}
		// t falls, so it enters the notches that are below its line.
		above := t.along.side(high)
		if slices.ContainsFunc(near, func(q layout.Point) bool { return t.along.side(at(q)) == -above }) {
			return false
		}
	}
	return true
}

// pieces numbers the connected components of segments, and returns their boxes.
func pieces(segments []segment) (piece []int32, boxes []box) {
	rects := make([]layout.Rect, len(segments))
	for i, s := range segments {
		rects[i] = s.box().rect()
	}
	index, sets := geom.NewIndex(rects), container.NewSets(len(segments))
	for i, s := range segments {
		for j := range index.Touching(rects[i]) {
			if int(j) > i && s.touches(segments[j]) {
				sets.Union(int32(i), j)
			}
		}
	}
	piece, count := labels(sets)
	boxes = make([]box, 0, count)
	for i, s := range segments {
		if int(piece[i]) == len(boxes) {
			boxes = append(boxes, s.box())
		}
		boxes[piece[i]] = boxes[piece[i]].union(s.box())
	}
	return piece, boxes
}

// labels gives each element the number of its set. Sets count from 0, in the
// order of their first elements.
func labels(sets *container.Sets) (label []int32, count int) {
	label = slices.Repeat([]int32{-1}, sets.Len())
	for i := range label {
		root := sets.Find(int32(i))
		if label[root] < 0 {
			label[root] = int32(count)
			count++
		}
		label[i] = label[root]
	}
	return label, count
}

// weaklyConnected reports whether the pieces hang together when two are linked
// wherever each touches the box of the other (Definition 3.1).
func weaklyConnected(segments []segment, piece []int32, boxes []box) bool {
	rects := make([]layout.Rect, len(boxes))
	for i, b := range boxes {
		rects[i] = b.rect()
	}
	index, sets := geom.NewIndex(rects), container.NewSets(len(boxes))
	enters := map[[2]int32]bool{}
	apart := len(boxes)
	for i, s := range segments {
		for other := range index.Touching(s.box().rect()) {
			if other == piece[i] || !s.touchesBox(boxes[other]) {
				continue
			}
			enters[[2]int32{piece[i], other}] = true
			if enters[[2]int32{other, piece[i]}] && sets.Union(piece[i], other) {
				apart--
			}
		}
	}
	return apart == 1
}
