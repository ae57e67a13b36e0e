package grid

import (
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// steps are the four directions, counter-clockwise.
var steps = [...]layout.Point{{X: 1}, {Y: 1}, {X: -1}, {Y: -1}}

// ray starts at a point and runs in the direction of a unit step.
type ray struct{ from, step layout.Point }

func (r ray) at(distance int64) layout.Point {
	return layout.Pt(r.from.X+distance*r.step.X, r.from.Y+distance*r.step.Y)
}

// offset returns how far p lies ahead of the ray's start, and to its left.
func (r ray) offset(p layout.Point) (along, aside int64) {
	d := p.Sub(r.from)
	return d.X*r.step.X + d.Y*r.step.Y, d.Y*r.step.X - d.X*r.step.Y
}

// span returns the box along a length of the ray, between two offsets to its left.
func (r ray) span(length, aside1, aside2 int64) layout.Rect {
	end := r.at(length)
	return layout.Box(r.from.X-aside1*r.step.Y, r.from.Y+aside1*r.step.X, end.X-aside2*r.step.Y, end.Y+aside2*r.step.X)
}

// Rays returns a sparse part of the escape graph: the wires that run from each
// source for its length in all four directions. A ray that meets an obstacle
// goes round it with the length that it has left: on both sides at first, and
// later on the nearer one. So only the obstacles in the way add lines.
func (w Window) Rays(sources []layout.Point, lengths []int64) *Lines {
	c := rayBuilder{Window: w, cast: map[ray]bool{}}
	for i, p := range sources {
		for _, step := range steps {
			c.shoot(forkingRay{ray{p, step}, forks}, lengths[i])
		}
	}
	// Longest first, so that each ray from a corner is needed only once.
	for c.waiting.Len() > 0 {
		if key, s := c.waiting.Pop(); !c.cast[s.ray] {
			c.cast[s.ray] = true
			c.shoot(s, -key)
		}
	}
	return &c.lines
}

// A ray goes round its first forks obstacles on both sides, and any further ones
// until freeForkingRays rays have been cast from corners.
const (
	forks           = 4
	freeForkingRays = 20_000
)

// forkingRay is a ray, with the number of times that it may still fork.
type forkingRay struct {
	ray
	forks int
}

type rayBuilder struct {
	Window
	lines   Lines
	cast    map[ray]bool
	waiting container.Heap[int64, forkingRay]
}

// draw adds the legal part of a ray, and returns its end and whether an obstacle is there.
func (c *rayBuilder) draw(r ray, length int64) (end layout.Point, blocked bool) {
	goal := geom.Nearest(c.Box, r.at(length))
	if end = c.Space.Reach(r.from, goal); end != r.from {
		c.lines.Add(layout.Segment{A: r.from, B: end})
	}
	return end, end != goal
}

func (c *rayBuilder) shoot(r forkingRay, length int64) {
	hit, blocked := c.draw(r.ray, length)
	if !blocked {
		return
	}
	length -= r.from.Manhattan(hit)
	blocks, index := c.Space.Blocks()
	ahead := hit.Add(r.step)
	for i := range index.Touching(geom.PointBox(hit)) {
		if b := blocks[i]; b.Contains(ahead) {
			low, high := layout.Pt(hit.X, b.Min.Y), layout.Pt(hit.X, b.Max.Y)
			if r.step.X == 0 {
				low, high = layout.Pt(b.Min.X, hit.Y), layout.Pt(b.Max.X, hit.Y)
			}
			if hit.Manhattan(high) < hit.Manhattan(low) {
				low, high = high, low
			}
			onward := forkingRay{ray{hit, r.step}, r.forks - 1}
			if len(c.cast) < freeForkingRays {
				onward.forks = max(onward.forks, 0)
			}
			if !c.followSide(onward, low, length) || onward.forks >= 0 {
				c.followSide(onward, high, length)
			}
		}
	}
}

// followSide leads a blocked ray along the obstacle's side to a corner, and on from
// there. It reports whether it got that far.
func (c *rayBuilder) followSide(blocked forkingRay, corner layout.Point, length int64) bool {
	aside := blocked.from.Manhattan(corner)
	if aside == 0 || aside > 2*length {
		return false
	}
	way := corner.Sub(blocked.from)
	step := layout.Pt(way.X/aside, way.Y/aside)
	end, stopped := c.draw(ray{blocked.from, step}, aside)
	if end == corner {
		c.waiting.Push(aside/2-length, forkingRay{ray{corner, blocked.step}, blocked.forks})
	}
	switch {
	case blocked.forks < 0:
	case end == corner:
		c.waiting.Push(-min(length-aside/2, aside), forkingRay{ray{corner, step}, blocked.forks})
	case stopped && length > aside:
		c.waiting.Push(aside-length, forkingRay{ray{blocked.from, step}, blocked.forks})
	}
	return end == corner
}
