package path

import (
	"context"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Mark is what a Guard remembers about the way so far.
type Mark int32

// A Guard restricts a walk beyond what the obstacles do.
type Guard interface {
	// Pass reports whether a walk that came to p with one heading and mark may
	// leave with another heading, and gives its mark from there on.
	Pass(p layout.Point, in, out Heading, mark Mark) (Mark, bool)
}

// Step is a node of a walk, with the heading and mark that the walk arrives with.
type Step struct {
	At      layout.Point
	Heading Heading
	Mark    Mark
}

// Walk is a way along the connection graph. It never turns back on the spot,
// but under a Guard it may come to a point twice.
type Walk []Step

// Points returns the ends and bends of w.
func (w Walk) Points() []layout.Point {
	points := []layout.Point{w[0].At}
	var segments []layout.Segment
	for i := 1; i < len(w); i++ {
		segments = appendEdge(segments, w[i-1].At, w[i].At)
	}
	for _, s := range segments {
		points = append(points, s.B)
	}
	return points
}

// Segments returns the segments between neighbouring points.
func Segments(points []layout.Point) []layout.Segment {
	var segments []layout.Segment
	for i := 1; i < len(points); i++ {
		segments = append(segments, layout.Segment{A: points[i-1], B: points[i]})
	}
	return segments
}

// Graph is a connection graph with lines through some further points. It is
// for one goroutine.
type Graph struct {
	router *Router
	lines  connectionGraph
	// Searched counts the nodes that its searches have visited. Once that
	// passes Budget, they find nothing.
	Searched int64
	Budget   Bound
}

// NewGraph returns the connection graph with lines through those of the points
// that are free. Walks begin and end at such points.
func (r *Router) NewGraph(points []layout.Point) *Graph {
	g := &Graph{router: r}
	g.SetPoints(points)
	return g
}

// SetPoints replaces the points that g has lines through.
func (g *Graph) SetPoints(points []layout.Point) {
	g.lines = newConnectionGraph(g.router.space, g.router.stores(), points)
}

// Neighbours returns the nodes next to the node at p.
func (g *Graph) Neighbours(p layout.Point) []layout.Point {
	var points []layout.Point
	for _, v := range g.lines.neighbours(g.lines.vertex(p), nil) {
		points = append(points, v.at)
	}
	return points
}

// Goal is a set of points. A walk ends at the first one that it comes to.
type Goal struct {
	// Boxes cover the points that a walk can get to. The closer they do, the
	// smaller the search.
	Boxes []layout.Rect
	Holds func(layout.Point) bool
	// Accepts has the last word on a walk that has arrived.
	Accepts func(Walk) bool
}

// distance returns the least length of a way from p to the goal.
func (g *Goal) distance(p layout.Point) int64 {
	least := int64(far)
	for _, box := range g.Boxes {
		least = min(least, geom.Nearest(box, p).Manhattan(p))
	}
	return least
}

// WalkQuery asks for a walk.
type WalkQuery struct {
	From, To layout.Point
	// Goal, if not nil, takes the place of To.
	Goal *Goal
	// Guard, if not nil, is asked at every node. The walk starts with mark 0.
	Guard Guard
	// Below is a score that the walk must beat, such as Worst.
	Below Score
}

// Walk returns the walk of the best score within the bounds, or nil if there is none.
func (g *Graph) Walk(ctx context.Context, t WalkQuery, o Options) (Walk, error) {
	o.Algorithm, o.KeepExplored = Pathfinder, false
	s := (&search{graph: g.lines, target: t.To, goal: t.Goal, options: o, guard: t.Guard, below: t.Below}).start(t.From)
	defer func() { g.Searched += s.visited }()
	for !s.ended && g.Budget.Allows(g.Searched+s.visited) {
		if err := s.advance(ctx, 1024); err != nil {
			return nil, err
		}
	}
	return s.steps(), nil
}

// Spent reports whether g has passed its budget.
func (g *Graph) Spent() bool { return !g.Budget.Allows(g.Searched) }
