package octilinear

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Options steer one net's route.
type Options struct {
	plane.Search
	// Epsilon is how much the factor among soft rectangles may exceed 2. If it is
	// 0, the effort says how large a graph may be built for that guarantee.
	Epsilon float64
	// Start, if not nil, is a legal tree that the result of Steiner is no longer than.
	Start []layout.Segment
	// Grid is for the lengths in notes.
	Grid layout.Grid
}

// NotFoundError says that no route was found among soft obstacles or slanted
// sides. It is no proof that none exists.
type NotFoundError struct {
	// Pin is one that could not be joined to the first, or 0 if each has a path.
	Pin int
}

func (e *NotFoundError) Error() string {
	if e.Pin == 0 {
		return "each pin has a path, but no tree was found that keeps the soft limits"
	}
	return fmt.Sprintf("no route was found from the first pin to pin %d", e.Pin+1)
}

// mostChords is the budget of the paper's graph where it is asked for.
const mostChords = 4_000_000

func (o Options) detail(budget int) detail {
	const defaultCuts = 4
	if o.Epsilon == 0 {
		return fullDetail(defaultCuts, budget)
	}
	return fullDetail(int(min(math.Ceil(2/o.Epsilon), mostChords)), mostChords)
}

// Steiner joins two or more distinct free pins by a short legal tree. Among
// hard obstacles whose sides wires can follow, two pins get a shortest path,
// and any net a tree no longer than Mehlhorn's. When ctx ends, it returns the
// best tree so far.
//
// If there is no tree, the error is a [*plane.UnreachableError] or a [*NotFoundError].
func (r *Router) Steiner(ctx context.Context, pins []layout.Point, o Options) (plane.Route, error) {
	m := &improver{net: r.newNet(pins), plan: planFor(o.Effort), search: o.Search}
	// The first tree is always finished, unless there is one already.
	first := ctx
	if o.Start == nil {
		first = context.WithoutCancel(ctx)
	}
	s, err := m.span(first, o.detail(m.chords))
	if err == nil {
		m.offer(s.legalise(s.edges))
		clear(m.banned)
	}
	if o.Start != nil {
		m.offer(m.draw(o.Start))
	}
	if m.best == nil {
		if s, m.best, err = m.fallback(err); err != nil {
			return plane.Route{}, err
		}
	}
	if s != nil && len(pins) == 2 && s.stretch == 1 {
		return s.finish(m.best, "sparse-graph", o), nil
	}
	if len(pins) == 2 && r.soft != nil && o.Effort != plane.Fast {
		m.shortenPath(ctx)
	}
	for _, m.plan = range stages(o.Effort) {
		if s != nil && len(pins) > 2 {
			m.reshape(ctx, s)
		}
		m.polish(ctx)
	}
	if s == nil {
		s = &spanning{planeGraph: m.newPlaneGraph()}
	}
	route := s.finish(m.best, "star-insertion", o)
	route.Stopped = ctx.Err() != nil
	return route, nil
}

// Direct returns the best tree of the empty plane for two or three pins, if it is legal.
func (r *Router) Direct(pins []layout.Point) (plane.Route, bool) {
	if len(pins) > 3 {
		return plane.Route{}, false
	}
	tips := [3]layout.Point{pins[0], pins[1], pins[len(pins)-1]}
	stars, best := r.appendStars(nil, tips)
	if len(pins) == 2 {
		stars, tips[2] = nil, tips[0]
		best = r.starAt(tips[0], tips)
	}
	for _, s := range append(stars, best) {
		if s.length != best.length {
			continue
		}
		if wires, ok := r.starLinks(s.centre, tips); ok && r.Respects(wires) {
			return plane.Route{Segments: maximal(wires), Algorithm: "direct", LowerBound: best.length.Float(), Optimal: true}, true
		}
	}
	return plane.Route{}, false
}

// Mehlhorn joins the pins by the paths of a minimum spanning tree of their
// distances, with shared wire drawn once. Among hard obstacles whose sides wires
// can follow, that is at most twice as long as the best tree, and takes
// O(n log n) ray queries and O(n log² n) further time for n pins and corners.
// Errors are as for Steiner.
func (r *Router) Mehlhorn(pins []layout.Point, o Options) (plane.Route, error) {
	s, t, err := r.newNet(pins).firstTree(o)
	if err != nil {
		return plane.Route{}, err
	}
	return s.finish(t, "mehlhorn", o), nil
}

// SpanningTree is Mehlhorn, with the weight of the spanning tree in the note.
func (r *Router) SpanningTree(pins []layout.Point, o Options) (plane.Route, error) {
	s, t, err := r.newNet(pins).firstTree(o)
	if err != nil {
		return plane.Route{}, err
	}
	route := s.finish(t, "mst", o)
	if s.stretch == 1 {
		route.Note = fmt.Sprintf("the minimum spanning tree weighs %.8g; wire that its paths share counts once", s.weight/float64(o.Grid.Ticks()))
	} else if !route.Optimal {
		route.Note = unprovenPaths
	}
	return route, nil
}

// ShortestPathTree joins each pin to the first by a shortest path. Errors are as for Steiner.
func (r *Router) ShortestPathTree(pins []layout.Point, o Options) (plane.Route, error) {
	n := r.newNet(pins)
	n.fromFirst = true
	s, t, err := n.firstTree(o)
	if err != nil {
		return plane.Route{}, err
	}
	route := s.finish(t, "spt", o)
	if route.Factor = 0; s.stretch != 1 && !route.Optimal {
		route.Note = unprovenPaths
	}
	return route, nil
}

const (
	unprovenPaths = "among soft obstacles or slanted sides the paths are short, but not proven shortest"
	provenByBound = "the lower bound proves the factor"
)

func (n *net) firstTree(o Options) (*spanning, *tree, error) {
	s, err := n.span(context.Background(), o.detail(planFor(plane.Best).chords))
	if err == nil {
		if t := s.legalise(s.edges); t != nil {
			return s, t, nil
		}
	}
	return n.fallback(err)
}

// finish straightens a tree, and adds what the spanning tree proves about it.
func (s *spanning) finish(t *tree, algorithm string, o Options) plane.Route {
	t = s.straighten(t)
	floor := s.floor()
	route := plane.Route{Segments: maximal(t.wires), Algorithm: algorithm, LowerBound: floor.Float()}
	route.Optimal = t.length.Cmp(floor) <= 0 || len(s.pins) == 2 && s.stretch == 1
	if route.Optimal {
		route.LowerBound = t.length.Float()
		return route
	}
	route.LowerBound = min(max(route.LowerBound, s.bound()), t.length.Float())
	switch {
	// A repair may have made the tree longer than the spanning tree, which the proof is about.
	case s.stretch > 0 && t.length.Float() <= s.weight*(1+1e-9):
		route.Factor = 2 * s.stretch
	case o.Epsilon > 0 && t.length.Float() <= (2+o.Epsilon)*route.LowerBound:
		route.Factor, route.Note = 2+o.Epsilon, provenByBound
	case o.Epsilon > 0 && s.overBudget:
		route.Note = fmt.Sprintf("epsilon %g is not guaranteed: its graph would have over %d chords through soft obstacles", o.Epsilon, mostChords)
	case o.Epsilon > 0 && s.stretch > 0:
		route.Note = "epsilon is not guaranteed: the tree had to be made longer to keep the soft limits"
	case o.Epsilon > 0:
		route.Note = "epsilon is guaranteed only among rectangles that are apart and hold no pin"
	}
	return route
}

// floor is an exact length that no tree is shorter than.
func (n *net) floor() geom.Length {
	if !n.diagonals {
		return n.length(n.pinBox.Min, n.pinBox.Max)
	}
	tips := [3]layout.Point{slices.MinFunc(n.pins, geom.ComparePoints), slices.MaxFunc(n.pins, geom.ComparePoints), n.pins[0]}
	_, best := n.appendStars(nil, tips)
	for _, tips[2] = range n.pins {
		if _, s := n.appendStars(nil, tips); s.length.Cmp(best.length) > 0 {
			best = s
		}
	}
	return best.length
}

// bound is a length that no tree is shorter than. A walk round the best tree is
// no shorter than the spanning tree plus its longest path, and no obstacle makes
// a tree shorter than the Steiner ratio allows in the empty plane.
func (s *spanning) bound() float64 {
	var bound float64
	if s.stretch > 0 {
		bound = (s.weight + s.longest) / 2 / s.stretch
	}
	empty := s
	if s.stretch != 1 || s.fromFirst || touches(s.cornerIndex, s.scope.box) {
		var err error
		if empty, err = s.emptyPlane().newNet(s.pins).span(context.Background(), detail{}); err != nil {
			return 0
		}
	}
	return rounding * max(bound, s.steinerRatio()*empty.weight)
}

func (m metric) emptyPlane() *Router {
	if m.diagonals {
		return New(Scene{Metric: layout.Octilinear})
	}
	return New(Scene{Metric: layout.Rectilinear})
}
