package grid

import (
	"math"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// screens are the tests that a full tree must pass. Each names an exchange that
// would make a tree shorter, or split it further. A pin is sure to be on the
// tree and a corner is not, so most tests look only for pins, and only for
// those that a wire of at most one corner links to the tree. Goroutines may share it.
type screens struct {
	Window
	// ends starts with the pins.
	ends               []layout.Point
	pins               int32
	pinIndex, endIndex *geom.Index
	anchors            []anchor
	bottlenecks        graph.Bottlenecks
	// longest is the largest bottleneck, and spacing about the distance between neighbouring pins.
	longest, spacing int64
	// link reports whether a wire of at most one corner joins two points.
	link func(p, q layout.Point) bool
}

// anchor is a pin near an end, or None, and the length of a wire to it.
type anchor struct {
	pin      int32
	distance int64
}

func (r *Relaxation) newScreens(pins []layout.Point, bottlenecks graph.Bottlenecks) *screens {
	w := r.Window(pins)
	s := &screens{Window: w, ends: slices.Clone(pins), pins: int32(len(pins)), bottlenecks: bottlenecks, longest: bottlenecks.Longest()}
	s.pinIndex, s.link = geom.IndexPoints(pins), r.linker(w)
	s.spacing = min(int64(float64(w.Box.Dx()+w.Box.Dy())/math.Sqrt(float64(len(pins)))), s.longest) + 1
	for _, p := range w.convexCorners() {
		isPin := false
		for range s.pinIndex.Touching(geom.PointBox(p)) {
			isPin = true
		}
		if !isPin {
			s.ends = append(s.ends, p)
		}
	}
	s.endIndex = geom.IndexPoints(s.ends)
	return s
}

// convexCorners returns the corners that a wire can turn round, sorted and each once.
func (w Window) convexCorners() (corners []layout.Point) {
	blocks, _ := w.Space.Blocks()
	for _, b := range blocks {
		for i, p := range [...]layout.Point{b.Min, {X: b.Max.X, Y: b.Min.Y}, b.Max, {X: b.Min.X, Y: b.Max.Y}} {
			if w.Space.Reach(p, p.Add(steps[i])) != p && w.Space.Reach(p, p.Add(steps[(i+1)%4])) != p {
				corners = append(corners, p)
			}
		}
	}
	slices.SortFunc(corners, geom.ComparePoints)
	return slices.Compact(corners)
}

// reach is the length of an edge, and the end at which it stops, or None.
type reach struct {
	length int64
	stop   int32
}

// edgeLimit returns the longest edge along r. No pin is inside the diamond that has the edge as its diagonal.
func (s *screens) edgeLimit(r ray) reach {
	// Growing the window keeps a search from meeting many pins.
	for tried := s.spacing; ; tried *= 4 {
		goal := s.Space.Reach(r.from, geom.Nearest(s.Box, r.at(min(tried, s.longest))))
		limit, stop := r.from.Manhattan(goal), int32(graph.None)
		line := r.span(limit, 0, 0)
		s.endIndex.Search(&line, func(end int32) bool {
			if along, _ := r.offset(s.ends[end]); along > 0 {
				limit, stop, line = along, end, r.span(along, 0, 0)
			}
			return true
		})
		window := r.span(limit, -limit/2, limit/2)
		s.pinIndex.Search(&window, func(pin int32) bool {
			along, aside := r.offset(s.ends[pin])
			if far := along + geom.Abs(aside); geom.Abs(aside) < along && far < limit && s.link(s.ends[pin], r.at(along)) {
				limit, stop, window = far, graph.None, r.span(far, -far/2, far/2)
			}
			return true
		})
		if limit < tried || stop != graph.None {
			return reach{limit, stop}
		}
	}
}

// firstPinBeside returns how long an edge along r can be, up to a limit, beside
// a branch from r's start to an end. No pin is inside the rectangle of the two.
func (s *screens) firstPinBeside(r ray, end layout.Point, limit int64) int64 {
	_, aside := r.offset(end)
	window := r.span(limit, 0, aside)
	s.pinIndex.Search(&window, func(pin int32) bool {
		p := s.ends[pin]
		along, at := r.offset(p)
		if 0 < along && along < limit && at != 0 && at != aside && s.link(p, r.at(along)) && s.link(p, ray{p, r.step}.at(-along)) {
			limit, window = along, r.span(along, 0, aside)
		}
		return true
	})
	return limit
}

// noEndBetween reports whether the box of two points holds no other end.
func (s *screens) noEndBetween(p, q layout.Point) bool {
	for end := range s.endIndex.Touching(layout.Segment{A: p, B: q}.Bounds()) {
		if s.ends[end] != p && s.ends[end] != q {
			return false
		}
	}
	return true
}

// noPinBetween reports whether no pin is nearer to both points than they are to each other.
func (s *screens) noPinBetween(p, q layout.Point) bool {
	box, length := layout.Segment{A: p, B: q}.Bounds(), p.Manhattan(q)
	for pin := range s.pinIndex.Touching(box.Grow(length / 2)) {
		if z := s.ends[pin]; max(z.Manhattan(p), z.Manhattan(q)) < length && s.link(z, p) && s.link(z, q) {
			return false
		}
	}
	return true
}

// anchorOf finds the nearest pin that is linked to an end.
func (s *screens) anchorOf(end int32) anchor {
	if end < s.pins {
		return anchor{pin: end}
	}
	p, nearest := s.ends[end], anchor{graph.None, min(s.longest, 2*s.spacing)}
	window := geom.PointBox(p).Grow(nearest.distance)
	s.pinIndex.Search(&window, func(pin int32) bool {
		if distance := p.Manhattan(s.ends[pin]); distance < nearest.distance && s.link(p, s.ends[pin]) {
			nearest, window = anchor{pin, distance}, geom.PointBox(p).Grow(distance)
		}
		return true
	})
	return nearest
}

// bottleneck returns a length that no edge between two ends of a best tree exceeds.
func (s *screens) bottleneck(u, v int32) int64 {
	length := s.longest
	if a, b := s.anchors[u], s.anchors[v]; a.pin != graph.None && b.pin != graph.None {
		length = max(a.distance, b.distance, s.bottlenecks.Between(a.pin, b.pin))
	}
	if direct := s.ends[u].Manhattan(s.ends[v]); direct < length && s.link(s.ends[u], s.ends[v]) {
		return direct
	}
	return length
}

// spanning returns the weight of a minimum spanning tree of ends under their bottlenecks. It reorders them.
func (s *screens) spanning(ends []int32) (weight int64) {
	nearest := slices.Repeat([]int64{s.longest}, len(ends))
	for joined := 1; joined < len(ends); joined++ {
		next := joined
		for i := joined; i < len(ends); i++ {
			if nearest[i] = min(nearest[i], s.bottleneck(ends[joined-1], ends[i])); nearest[i] < nearest[next] {
				next = i
			}
		}
		weight += nearest[next]
		ends[joined], ends[next], nearest[next] = ends[next], ends[joined], nearest[joined]
	}
	return weight
}
