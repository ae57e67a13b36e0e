package octilinear

import (
	"math"

	"github.com/keepout-eda/keepout/algo/internal/terrain"
	"github.com/keepout-eda/keepout/layout"
)

// innerStar is the part of a star in soft obstacles, with straight arms.
type innerStar struct {
	centre layout.Point
	exits  [3]layout.Point
	length float64
}

// addSlidStar takes a star that is too long inside a soft obstacle. It moves the
// centre until the inner part just keeps the limit, and leads from the places
// where the arms come out to the tips. That is the tree of the paper's Lemma 4.1.
func (w *planeGraph) addSlidStar(centre layout.Point, tips [3]layout.Point) {
	var arms [3]terrain.Ray
	for i, tip := range tips {
		if arms[i] = terrain.Along(layout.Segment{A: centre, B: w.bend(centre, tip)}); arms[i].Steps == 0 {
			arms[i] = terrain.Along(layout.Segment{A: centre, B: tip})
		}
	}
	limit := w.solid.Limit(layout.Segment{A: centre, B: arms[0].At(1)})
	for i := range arms {
		arms[i].Steps = min(limit, terrain.Far/4)
	}
	start, ok := w.innerStarAt(centre, arms)
	if !ok || start.length <= float64(limit) {
		return
	}
	var best innerStar
	shortest := math.Inf(1)
	for _, step := range w.steps() {
		s, ok := w.slide(start, arms, step, float64(limit))
		length := s.length + w.distance(s.exits[0], tips[0]) + w.distance(s.exits[1], tips[1]) + w.distance(s.exits[2], tips[2])
		if ok && length < shortest {
			best, shortest = s, length
		}
	}
	for i := 0; i < len(tips) && best.length > 0; i++ {
		w.join(best.centre, best.exits[i])
		w.join(best.exits[i], tips[i])
	}
}

// slide moves a star by steps until it keeps a limit. Its length is linear in
// the number of steps for as long as each arm ends on the same side.
func (r *Router) slide(s innerStar, arms [3]terrain.Ray, step layout.Point, limit float64) (innerStar, bool) {
	way := terrain.Ray{From: s.centre, Step: step, Steps: arms[0].Steps}
	room, _ := r.solid.Escape(way)
	trial := room / 2 &^ 1
	moved, ok := r.innerStarAt(way.At(trial), arms)
	if !ok || moved.length >= s.length {
		return innerStar{}, false
	}
	steps := 2 * math.Ceil((s.length-limit)/(s.length-moved.length)*float64(trial)/2)
	if steps >= float64(room) {
		return innerStar{}, false
	}
	moved, ok = r.innerStarAt(way.At(int64(steps)), arms)
	return moved, ok && moved.length <= limit
}

// innerStarAt follows arms from a centre until they leave the obstacles, if they all do.
func (r *Router) innerStarAt(centre layout.Point, arms [3]terrain.Ray) (innerStar, bool) {
	s := innerStar{centre: centre}
	for i, arm := range arms {
		arm.From = centre
		steps, ok := r.solid.Escape(arm)
		if !ok {
			return s, false
		}
		s.exits[i] = arm.At((steps + 1) &^ 1)
		s.length += r.distance(centre, s.exits[i])
	}
	return s, true
}
