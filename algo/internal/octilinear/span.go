package octilinear

import (
	"context"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// net is the work on one net.
type net struct {
	*Router
	pins      []layout.Point
	terminals []int32
	pinBox    layout.Rect
	pinIndex  *geom.Index
	scale     scale
	// fromFirst asks for shortest paths from the first pin.
	fromFirst bool
	// banned holds links that broke a soft limit together with others.
	banned map[layout.Segment]bool
}

func (r *Router) newNet(pins []layout.Point) *net {
	n := &net{
		Router: r, pins: pins, pinBox: layout.Polygon(pins).Bounds(), pinIndex: geom.IndexPoints(pins),
		fromFirst: len(pins) == 2, banned: map[layout.Segment]bool{},
	}
	n.scale = newScale(float64(n.pinBox.Dx() + n.pinBox.Dy()))
	for i := range pins {
		n.terminals = append(n.terminals, int32(i))
	}
	return n
}

// scope is the part of the plane that paths of up to reach ticks between pins can use.
type scope struct {
	reach int64
	box   layout.Rect
	holds func(layout.Point) bool
}

func (n *net) scopeFor(reach int64) scope {
	if len(n.pins) == 2 {
		return n.ellipse(n.pins[0], n.pins[1], reach)
	}
	box := n.pinBox.Grow(reach/2 + 1)
	return scope{reach, box, box.Contains}
}

// ellipse is the scope of the paths between two points.
func (m metric) ellipse(from, to layout.Point, reach int64) scope {
	return scope{reach, layout.Segment{A: from, B: to}.Bounds().Grow(reach/2 + 1), func(p layout.Point) bool {
		return m.length(from, p).Add(m.length(p, to)).Cmp(geom.Length{Straight: reach}) <= 0
	}}
}

// spanning is a graph that holds a net's shortest paths, and their spanning tree.
type spanning struct {
	*planeGraph
	scope scope
	// edges join the pins. weight adds up their paths, and longest is the longest path.
	edges           []int32
	weight, longest float64
	// stretch is a factor by which the graph's paths are at most longer than
	// the shortest, or 0 if none is known.
	stretch float64
	// overBudget is true if the graph of the paper's section 3 was too large.
	overBudget bool
}

// span finds the minimum spanning tree of the pins, or their shortest paths
// from the first. It looks only as far as the longest of these paths. It gives
// up when ctx ends.
func (n *net) span(ctx context.Context, full detail) (*spanning, error) {
	everything := n.everything()
	reach := 1.02 * n.distance(n.pinBox.Min, n.pinBox.Max)
	if !n.fromFirst {
		reach *= min(1, 2.5/math.Sqrt(float64(len(n.pins))))
	}
	for growth := 1.25; ctx.Err() == nil; growth = min(growth*growth, 4) {
		s := n.buildGraph(n.scopeFor(int64(min(reach+1, float64(everything)))), full)
		if ctx.Err() != nil {
			break
		}
		switch cutOff := s.connect(); {
		case cutOff == 0 && (s.longest < float64(s.scope.reach) || reach >= float64(everything)):
			return s, nil
		case cutOff == 0:
			reach = s.longest * (1 + 1e-9)
		case reach < float64(everything):
			reach *= growth
		case n.slanted || n.soft != nil:
			return nil, &NotFoundError{Pin: cutOff}
		default:
			return nil, &plane.UnreachableError{Pin: cutOff}
		}
	}
	return nil, ctx.Err()
}

// everything is a reach whose scope holds all pins and obstacles.
func (n *net) everything() int64 {
	whole := n.box.Union(n.pinBox)
	return 2 * (whole.Dx() + whole.Dy())
}

// buildGraph builds the graph for a scope, in full detail if the budget allows.
func (n *net) buildGraph(within scope, full detail) *spanning {
	var corners []corner
	for i := range n.cornerIndex.Touching(within.box) {
		if within.holds(n.corners[i].at) {
			corners = append(corners, n.corners[i])
		}
	}
	if full.dense {
		for _, p := range n.junctions() {
			corners = append(corners, corner{at: p})
		}
	}
	n.scale = newScale(float64(within.box.Dx() + within.box.Dy()))
	s := &spanning{scope: within, stretch: 1}
	s.planeGraph = n.sites(within, corners)
	if touches(n.softIndex, within.box) {
		if s.stretch = 0; !s.addSoft(within, corners, full) {
			s.planeGraph, s.overBudget = n.sites(within, corners), true
			s.addSoft(within, corners, leanDetail(len(corners), full.budget))
		} else if n.separate() {
			s.stretch = 1 + 1/float64(full.cuts)
		}
	}
	if n.slanted {
		s.stretch = 0
	}
	s.addCutLines(within.reach)
	return s
}

// separate reports whether the paper's bounds among soft obstacles apply: all are
// rectangles, which are apart and hold no pin.
func (n *net) separate() bool { return n.apart() && !slices.ContainsFunc(n.pins, n.inSoft) }

func (n *net) sites(within scope, corners []corner) *planeGraph {
	w := n.newPlaneGraph()
	for _, c := range corners {
		w.node(c.at)
	}
	w.addStairs(within)
	return w
}

func touches(index *geom.Index, box layout.Rect) bool {
	for range index.Touching(box) {
		return true
	}
	return false
}

// connect finds the paths, or returns a pin that the graph does not join to the first.
func (s *spanning) connect() (cutOff int) {
	g := s.graph()
	if s.fromFirst {
		var longest geom.Length
		s.edges, longest = s.shortestPaths(g)
		s.weight, s.longest = longest.Float(), longest.Float()
	} else {
		var bridges []graph.Bridge
		s.edges, bridges = s.spanningPaths(g)
		for _, b := range bridges {
			s.weight, s.longest = s.weight+s.scale.ticks(b.Length), s.scale.ticks(b.Length)*(1+1e-9)
		}
	}
	if s.edges != nil {
		return 0
	}
	parts := g.Components()
	return max(slices.IndexFunc(s.terminals, func(v int32) bool { return parts.Find(v) != parts.Find(0) }), 1)
}

// spanningPaths is Mehlhorn's algorithm. It returns the edges of a minimum
// spanning tree of the pins in g and its paths, shortest first, or nil if a pin is cut off.
func (w *planeGraph) spanningPaths(g *graph.Graph) (edges []int32, paths []graph.Bridge) {
	if s := g.Span(w.terminals); len(s.Paths) == len(w.pins)-1 {
		return s.Edges, s.Paths
	}
	return nil, nil
}
