package algo

import (
	"context"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/extremal"
	"github.com/keepout-eda/keepout/algo/internal/grid"
	"github.com/keepout-eda/keepout/algo/internal/path"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/algo/internal/steiner"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// rectilinear chooses among the methods for rectilinear wires and hard,
// rectilinear obstacles.
type rectilinear struct {
	*routing
	space *geom.Space
	paths *path.Router
	// direct lets a two-pin net try the wires of at most one corner first.
	direct bool
}

func (r *routing) newRectilinear(obstacles []layout.Shape, boundary layout.Polygon, seams layout.Seams) *rectilinear {
	space := geom.NewSpace(obstacles, boundary, seams)
	return &rectilinear{routing: r, space: space, paths: path.NewRouter(space), direct: true}
}

func (m *rectilinear) free(p layout.Point) bool { return m.space.Free(p) }

func (m *rectilinear) route(ctx context.Context, points []layout.Point, s plane.Search) (plane.Route, error) {
	options := m.path(m.design.Grid)
	switch {
	case m.Algorithm == KExtremal:
		return m.forceExtremal(ctx, points, s)
	case m.Algorithm == Mehlhorn:
		return steiner.RectilinearMehlhorn(m.improve, m.space, points, s)
	case len(points) == 2:
		return m.connect(ctx, points[0], points[1], options)
	}
	options = path.Options{Algorithm: options.Algorithm, KeepExplored: options.KeepExplored, Grid: options.Grid}
	switch {
	case m.Tree == ShortestPathTree:
		return m.paths.ShortestPathTree(ctx, points, options)
	case m.Tree == SpanningTree || m.Algorithm.searchesPaths():
		return m.paths.SpanningTree(ctx, points, options)
	}
	if extremal.Pays(points) {
		if ideal, err := extremal.Solve(ctx, points); err == nil {
			route, err := m.nearestTo(ideal, points, s)
			if err == nil && route.Algorithm == ideal.Algorithm {
				route.Segments = steiner.Redraw(m.improve, m.space, points, route.Segments, s)
			}
			return route, err
		}
	}
	return steiner.Rectilinear(m.improve, m.space, points, s)
}

// connect searches for a path, unless a wire with at most one corner will do.
func (m *rectilinear) connect(ctx context.Context, from, to layout.Point, o path.Options) (plane.Route, error) {
	if m.direct && from != to && m.Algorithm == "" && !m.shapesPaths() && !m.KeepExplored {
		if corner, ok := grid.Corner(m.space, from, to); ok {
			segments := path.Segments(slices.Compact([]layout.Point{from, corner, to}))
			return plane.Route{Segments: segments, Algorithm: "direct", LowerBound: float64(from.Manhattan(to)), Optimal: true}, nil
		}
	}
	return m.paths.Find(ctx, from, to, o)
}
