package algo

import (
	"context"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/layout"
)

// coarse is a method that works on a grid that is step times coarser than the design's.
type coarse struct {
	method
	step int64
}

// coarsened returns a scene of hard obstacles on a grid that is step times coarser.
func (s *scene) coarsened(step int64) *scene {
	obstacles := slices.Clone(s.obstacles)
	for i, o := range obstacles {
		box := coarsen(step, o.Rect.Min, o.Rect.Max)
		obstacles[i].Rect, obstacles[i].Polygon = layout.Rect{Min: box[0], Max: box[1]}, coarsen(step, o.Polygon...)
	}
	return &scene{obstacles: obstacles, boundary: coarsen(step, s.boundary...), seams: s.seams, pitch: s.pitch / step}
}

// coarsen divides points by step. It returns nil for none.
func coarsen(step int64, points ...layout.Point) []layout.Point {
	var result []layout.Point
	for _, p := range points {
		result = append(result, layout.Pt(p.X/step, p.Y/step))
	}
	return result
}

func (m coarse) free(p layout.Point) bool { return m.method.free(coarsen(m.step, p)[0]) }

func (m coarse) route(ctx context.Context, points []layout.Point, s plane.Search) (plane.Route, error) {
	route, err := m.method.route(ctx, coarsen(m.step, points...), m.watch(s))
	return m.restoreRoute(route), err
}

// watch returns a search that reports lengths on the design's grid.
func (m coarse) watch(s plane.Search) plane.Search {
	if report := s.Progress; report != nil {
		s.Progress = func(length float64) { report(length * float64(m.step)) }
	}
	return s
}

// restoreRoute returns a route on the design's grid.
func (m coarse) restoreRoute(route plane.Route) plane.Route {
	route.Segments, route.Explored = m.restore(route.Segments), m.restore(route.Explored)
	route.LowerBound *= float64(m.step)
	return route
}

// restore returns segments on the design's grid.
func (m coarse) restore(segments []layout.Segment) []layout.Segment {
	segments, k := slices.Clone(segments), m.step
	for i, s := range segments {
		segments[i] = layout.Segment{A: layout.Pt(k*s.A.X, k*s.A.Y), B: layout.Pt(k*s.B.X, k*s.B.Y)}
	}
	return segments
}
