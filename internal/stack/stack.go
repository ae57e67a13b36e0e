// Package stack turns a net on several layers into a graph, for a Steiner
// solver or a file. Terminals are shapes, obstacles block their own layer, and
// a via needs every layer that it passes.
//
// The graph is made of windows, each with its own Hanan grid. One window around
// the whole net holds a cheapest tree. A large net gets a small window between
// each two shapes that are near, and each piece of its metal becomes one node.
// Start with [Stack] and [Net], then read lines.go and graph.go.
// The windows are chosen in sparse.go, and bound.go proves a bound without a graph.
package stack

import (
	"context"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/parallel"
	"github.com/keepout-eda/keepout/layout"
)

// Stack is the room that a design leaves for wires and vias. Goroutines may share it.
type Stack struct {
	// Levels are the routing layers, bottom first, and the other layers between
	// them that have obstacles. A design with no routing layer has one level.
	Levels  []Level
	ViaCost int64
	// Exact is false if a soft obstacle or a slanted side had to be replaced.
	Exact bool

	jobs      int
	relaxed   bool
	openSeams bool
	boundary  layout.Polygon
}

// Level is one layer of a [Stack].
type Level struct {
	Layer     layout.LayerID
	Direction layout.Direction
	// Wires is true if new wires may use the layer. Vias may pass any.
	Wires bool
	// Own is true if an obstacle is on this layer alone.
	Own   bool
	Space *geom.Space

	routing bool
	// height counts the vias from the lowest level to this one.
	height int64
	// polygons are the obstacles that Space has cut into several blocks.
	polygons []layout.Polygon
}

// Options say how to read a design.
type Options struct {
	// Layers are those that new wires may use, or nil for all routing layers.
	Layers  []layout.LayerID
	ViaCost int64
	// Power leaves out the obstacles that power and ground may pass.
	Power bool
	// By default soft obstacles are hard and slanted sides become stairs, so that
	// every tree is legal. Relaxed leaves those obstacles out and covers slanted
	// metal with stairs, so that every lower bound holds.
	Relaxed bool
	// Jobs is the number of goroutines for a large net. It never changes a result.
	Jobs int
}

// New prepares the obstacles and the boundary of d.
func New(d *layout.Design, o Options) *Stack {
	s := &Stack{ViaCost: o.ViaCost, Exact: true, jobs: o.Jobs, relaxed: o.Relaxed, openSeams: d.Seams == layout.SeamsOpen, boundary: d.Boundary}
	blocks := make([][]layout.Shape, d.Layers.Len()+1)
	for _, obstacle := range d.Obstacles.All() {
		if !obstacle.ExceptPower || !o.Power {
			blocks[obstacle.Layer] = s.appendObstacle(blocks[obstacle.Layer], obstacle)
		}
	}
	if !geom.Rectilinear(d.Boundary) {
		frame := d.Boundary.Bounds()
		if s.Exact, s.boundary = false, frame.Polygon(); !o.Relaxed {
			blocks[layout.NoLayer] = appendCover(blocks[layout.NoLayer], frame.Grow(1).Polygon(), d.Boundary)
		}
	}
	var height int64 = -1
	for id, l := range d.Layers.All() {
		routing := l.Kind == layout.RoutingLayer
		if routing {
			height++
		}
		if routing || height >= 0 && blocks[id] != nil {
			s.Levels = append(s.Levels, Level{
				Layer: id, Direction: l.Direction, Wires: routing && (o.Layers == nil || slices.Contains(o.Layers, id)),
				Own: blocks[id] != nil, routing: routing, height: height,
			})
		}
	}
	for len(s.Levels) > 0 && !s.Levels[len(s.Levels)-1].routing {
		s.Levels = s.Levels[:len(s.Levels)-1]
	}
	if len(s.Levels) == 0 {
		s.Levels, blocks[layout.NoLayer] = []Level{{Wires: true, routing: true}}, slices.Concat(blocks...)
	}
	s.makeSpaces(blocks, d.Seams)
	return s
}

func (s *Stack) appendObstacle(blocks []layout.Shape, o layout.Obstacle) []layout.Shape {
	soft, slanted := o.Soft && o.Limit > 0, !geom.Rectilinear(o.Polygon)
	switch s.Exact = s.Exact && !soft && !slanted; {
	case s.relaxed && (soft || slanted):
		return blocks
	case slanted:
		return appendCover(blocks, o.Polygon)
	}
	return append(blocks, o.Shape)
}

// makeSpaces takes the obstacles by layer. Levels with none of their own share a space.
func (s *Stack) makeSpaces(blocks [][]layout.Shape, seams layout.Seams) {
	var plain *Level
	for i := range s.Levels {
		l, shapes := &s.Levels[i], blocks[layout.NoLayer]
		switch {
		case l.Own:
			shapes = slices.Concat(shapes, blocks[l.Layer])
		case plain != nil:
			l.Space, l.polygons = plain.Space, plain.polygons
			continue
		default:
			plain = l
		}
		l.Space = geom.NewSpace(shapes, s.boundary, seams)
		for _, shape := range shapes {
			if shape.Polygon != nil {
				l.polygons = append(l.polygons, shape.Polygon)
			}
		}
	}
}

// Free reports whether a via may be at a point of a level.
func (s *Stack) Free(level int, p layout.Point) bool {
	l := &s.Levels[level]
	if l.Space.Free(p) {
		return true
	}
	// With open seams, obstacles may leave a single point that no wire can leave.
	if !s.openSeams || s.boundary != nil && geom.Locate(s.boundary, p) == geom.Outside {
		return false
	}
	blocks, index := l.Space.Blocks()
	for i := range index.Touching(geom.PointBox(p)) {
		if geom.Overlap(geom.PointBox(p), blocks[i]) {
			return false
		}
	}
	return !slices.ContainsFunc(l.polygons, func(ring layout.Polygon) bool { return geom.Locate(ring, p) == geom.Inside })
}

// appendFree appends the parts of a row or column that wires or vias may use.
// Blocked is scratch space.
func (s *Stack) appendFree(free []geom.Stretch, level int, a axis, line geom.Stretch, blocked *[]geom.Stretch) []geom.Stretch {
	space := s.Levels[level].Space
	if frame, framed := space.Frame(); framed {
		if !frame.Touches(a.box(line)) {
			return free
		}
		line = a.stretch(frame.Intersect(a.box(line)))
	}
	blocks, index := space.Blocks()
	*blocked = (*blocked)[:0]
	for i := range index.Touching(a.box(line)) {
		if b := a.view(blocks[i]); b.Dx() > 0 && (b.Dy() == 0 || b.Min.Y < line.At && line.At < b.Max.Y) {
			*blocked = append(*blocked, geom.Stretch{Low: b.Min.X, High: b.Max.X})
		}
	}
	slices.SortFunc(*blocked, compareStretches)
	low := line.Low
	for _, b := range append(*blocked, geom.Stretch{Low: line.High}) {
		high := min(b.Low, line.High)
		if low < high || low == high && s.Free(level, a.point(line.At, low)) {
			free = append(free, geom.Stretch{At: line.At, Low: low, High: high})
		}
		low = max(low, b.High)
	}
	return free
}

// parallelFrom is the number of objects that are worth several goroutines.
const parallelFrom = 2000

// each runs n independent tasks, which handle so many objects in all. It fails only if ctx ends.
func (s *Stack) each(ctx context.Context, objects, n int, task func(i int)) error {
	if objects < parallelFrom {
		for i := range n {
			task(i)
		}
		return ctx.Err()
	}
	return parallel.Each(ctx, s.jobs, n, func(_, i int) error {
		task(i)
		return nil
	})
}

// Undirected reports whether no level that takes wires has a direction.
func (s *Stack) Undirected() bool {
	return !slices.ContainsFunc(s.Levels, func(l Level) bool { return l.Wires && l.Direction != layout.AnyDirection })
}

// rise returns the cost of the vias between two levels.
func (s *Stack) rise(a, b int32) int64 {
	return s.ViaCost * geom.Abs(s.Levels[a].height-s.Levels[b].height)
}

// wireLevel returns the first level past from, in the direction of step, that
// takes wires. It returns the end of the stack and false if there is none.
func (s *Stack) wireLevel(from, step int32) (int32, bool) {
	for l := from + step; l >= 0 && int(l) < len(s.Levels); l += step {
		if from = l; s.Levels[l].Wires {
			return l, true
		}
	}
	return from, false
}
