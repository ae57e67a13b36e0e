// Package path finds optimal rectilinear paths among obstacles, and trees made
// of such paths, on graphs that are never built: time and memory follow the
// part that is searched.
//
// The connection graph, PATHFINDER and FMD are from Zheng, Lim and Iyengar,
// "Finding Obstacle-Avoiding Shortest Paths Using Implicit Connection Graphs".
//
// The connection graph has a line through each free corner and each pin, as far as
// it is clear, and a node where two lines meet. It holds an optimal path for every
// objective. The sight graph has only the corners and pins, joined where the
// rectangle between two is empty. It holds a shortest path in O(n) nodes, where the
// other has O(n²). A second search runs from the target at an eighth of the pace,
// so a walled-in pin is found without flooding the die. For a spanning tree, one
// search grows from all pins, and Kruskal's algorithm joins their regions.
//
// It departs from the paper as follows.
//
//   - Obstacles may overlap, so lines go through free corners only, and not along
//     every side.
//   - Lines are worked out strip by strip, when first needed. The next line is
//     found by a scan, so a step costs the lines that it passes, where the paper
//     has O(log n).
//   - The printed PATHFINDER drops the neighbours that make a detour, and its
//     "forward" does not advance. Here nodes with no further detour go on a stack,
//     the one straight ahead on top, and all others in the queue.
//   - The sight graph is an addition.
//
// Start at [Router], then read search.go and graph.go.
package path

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Router routes in one space. Goroutines may share it, and what one search
// works out about the obstacles serves the later ones.
type Router struct {
	space  *geom.Space
	stores func() [2]*lineStore
}

// NewRouter returns a router for space. It does no work until it is used.
func NewRouter(space *geom.Space) *Router {
	return &Router{space, sync.OnceValue(func() [2]*lineStore {
		return [2]*lineStore{newLineStore(space, plane.Horizontal), newLineStore(space, plane.Vertical)}
	})}
}

// Space returns the space that r routes in.
func (r *Router) Space() *geom.Space { return r.space }

func (r *Router) newGraph(a Algorithm, points []layout.Point) graph {
	if a == Sparse {
		return &sightGraph{sight: r.space.NewSight(points)}
	}
	return newConnectionGraph(r.space, r.stores(), points)
}

// Find returns the best path for the objective among those within the bounds.
// Its segments are in order, and its LowerBound is the length of a shortest path.
// Visiting N nodes takes O(N) space, and O(N log N) time besides finding their
// neighbours.
//
// If no path is Smallest, the result is the shortest with the fewest bends, with
// a Note, and is not Optimal. The error is a [*plane.UnreachableError] if there
// is no path, and a [*plane.UnroutableError] if none is within the bounds.
func (r *Router) Find(ctx context.Context, from, to layout.Point, o Options) (plane.Route, error) {
	o, err := o.Resolve()
	if err != nil {
		return plane.Route{}, err
	}
	if !r.space.Free(from) || !r.space.Free(to) {
		return plane.Route{}, &plane.UnreachableError{Pin: 1}
	}
	f := finder{router: r, from: from, to: to, route: plane.Route{Optimal: true}}
	points, err := f.shortest(ctx, o)
	if err != nil {
		return plane.Route{}, err
	}
	shortest := SizeOf(points)
	if !o.MaxLength.Allows(shortest.Length) {
		return plane.Route{}, &plane.UnroutableError{Reason: fmt.Sprintf("no path has %s: the shortest is %s long",
			Options{MaxLength: o.MaxLength, Grid: o.Grid}.Bounds(), o.Grid.Format(shortest.Length))}
	}
	if o.Objective != Length || !o.Allows(shortest) {
		if points, err = f.best(ctx, o); err != nil {
			return plane.Route{}, err
		}
	}
	f.route.Segments, f.route.LowerBound = Segments(points), float64(shortest.Length)
	return f.route, nil
}

// finder runs the searches for one path, and keeps their account in route.
type finder struct {
	router   *Router
	from, to layout.Point
	route    plane.Route
}

func (f *finder) record(s *search) {
	f.route.Algorithm = string(s.options.Algorithm)
	f.route.Searched += s.visited
	f.route.Explored = append(f.route.Explored, s.explored...)
}

// shortest returns a shortest path, whatever the objective and bounds. A slower
// search runs the other way, so a target that is walled in or lies in a pocket
// costs a few times its own surroundings, and not the whole die.
func (f *finder) shortest(ctx context.Context, o Options) ([]layout.Point, error) {
	plain := Options{Algorithm: o.Algorithm, KeepExplored: o.KeepExplored}
	if plain.Algorithm == "" {
		plain.Algorithm = Sparse
	}
	g := f.router.newGraph(plain.Algorithm, []layout.Point{f.from, f.to})
	forth := (&search{graph: g, target: f.to, options: plain, lengthOnly: true, below: Worst}).start(f.from)
	back := (&search{graph: g, target: f.from, options: plain, lengthOnly: true, below: Worst}).start(f.to)
	for !forth.ended && !back.ended {
		err := forth.advance(ctx, 256)
		if err == nil && !forth.ended {
			err = back.advance(ctx, 32)
		}
		if err != nil {
			return nil, err
		}
	}
	f.record(forth)
	f.record(back)
	walk := forth.steps()
	if walk == nil {
		walk = back.steps()
		slices.Reverse(walk)
	}
	if walk == nil {
		return nil, &plane.UnreachableError{Pin: 1}
	}
	return f.router.straighten(ctx, walk)
}

// best returns the best path where bends count.
func (f *finder) best(ctx context.Context, o Options) ([]layout.Point, error) {
	if o.Algorithm == "" || o.Algorithm == Sparse {
		o.Algorithm = Pathfinder
	}
	g := f.router.newGraph(o.Algorithm, []layout.Point{f.from, f.to})
	run := func(o Options) (Walk, error) {
		s := (&search{graph: g, target: f.to, options: o, below: Worst}).start(f.from)
		err := s.finish(ctx)
		f.record(s)
		return s.steps(), err
	}
	walk, err := run(o)
	if err != nil {
		return nil, err
	}
	if walk == nil {
		return nil, &plane.UnroutableError{Reason: "no path has " + o.Bounds()}
	}
	points := walk.Points()
	if o.Objective == Smallest {
		size := SizeOf(points)
		o.Objective, o.MaxBends = BendsLength, AtMost(size.Bends-1)
		if walk, err = run(o); walk != nil {
			f.route.Optimal, f.route.Note = false, o.NoSmallest("path", size, SizeOf(walk.Points()))
		}
	}
	return points, err
}
