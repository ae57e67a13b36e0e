package noncross

import (
	"context"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/path"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

const (
	// detourBudget is the most nodes that the search for one path may visit.
	detourBudget = 2_000_000
	// A walk that meets itself is unfolded at most unfoldTries times, with
	// laneBudget nodes each. After smallSearch nodes, only close beside it.
	unfoldTries = 8
	laneBudget  = 100_000
	smallSearch = 5000
	// anyLength is the reach of a detour that may go anywhere.
	anyLength = 0
	// Among more wires than this, a detour of limited reach follows the wires,
	// so that its work grows with their length and not with the area.
	manyWires = 40
)

func (b *routing) detourPath(ctx context.Context, net int) (*wiring, error) {
	pins := b.Nets[net]
	points, err := b.detour(ctx, net, newGuard(pins[0], pins[1]), newWiring(nil), anyLength, b.options)
	if points == nil {
		return nil, err
	}
	return newWiring(path.Segments(points)), err
}

// knownWires is what a detour knows of the wires. It learns of them only when a walk
// has come near, which keeps the graph small.
type knownWires struct {
	*routing
	guard  *guard
	own    *wiring
	known  map[int32]bool
	guides []layout.Point
	// reach is the greatest length of the walk, or anyLength.
	reach int64
}

// lines returns the points that the graph needs lines through: the guides within
// reach, and points on the wires that pass there.
func (s *knownWires) lines() []layout.Point {
	if s.reach == anyLength {
		return s.guides
	}
	window := s.window()
	var points []layout.Point
	for _, p := range s.guides {
		if window.Contains(p) {
			points = append(points, p)
		}
	}
	for _, w := range [...]*wiring{s.own, s.guard.all} {
		for id := range w.index.Touching(window) {
			part := w.segments[id].Bounds().Intersect(window)
			points = append(points, part.Min, part.Max)
		}
	}
	return points
}

// crowded reports whether the reach is limited and holds many wires of other nets.
func (s *knownWires) crowded() bool {
	wires := 0
	for range s.guard.all.index.Touching(s.window()) {
		wires++
	}
	return s.reach != anyLength && wires > manyWires
}

func (s *knownWires) window() layout.Rect {
	return geom.PointBox(s.guard.from).Grow(s.reach)
}

// learnOwn adds the net's own wires in a box, and reports whether any was new.
func (s *knownWires) learnOwn(box layout.Rect) bool {
	before := len(s.known)
	for id := range s.own.index.Touching(box) {
		if wire := s.own.segments[id]; !s.known[id] {
			s.known[id], s.guides = true, append(s.guides, withLanes([]layout.Point{wire.A, wire.B})...)
		}
	}
	return len(s.known) > before
}

// learnNets adds other nets, and reports whether any was new.
func (s *knownWires) learnNets(nets []int) bool {
	var news []*wiring
	for _, other := range nets {
		if w := s.placed[other]; !slices.Contains(s.guard.others, w) {
			news, s.guides = append(news, w), append(append(s.guides, w.ends()...), withLanes(s.Nets[other])...)
		}
	}
	if len(news) > 0 {
		s.guard.avoid(news...)
		s.guard.staysBeside = s.crowded()
	}
	return len(news) > 0
}

// learnFrom adds what a walk has run into. It reports whether any of that was
// new, and whether the walk makes the net cross another.
func (s *knownWires) learnFrom(points []layout.Point) (news, crosses bool) {
	crossed := s.crossedBy(s.own.with(points))
	own, nets := s.learnOwn(layout.Polygon(points).Bounds()), s.learnNets(crossed)
	return own || nets, len(crossed) > 0
}

// detour returns a path no longer than reach that crosses no placed net, or nil. If
// the net has wires of its own already, the path ends on them, and the whole
// crosses none.
func (b *routing) detour(ctx context.Context, net int, g *guard, own *wiring, reach int64, o path.Options) ([]layout.Point, error) {
	s := knownWires{routing: b, guard: g, own: own, reach: reach, known: map[int32]bool{}, guides: withLanes([]layout.Point{g.from, g.to})}
	s.learnOwn(layout.Segment{A: g.from, B: g.to}.Bounds())
	graph := b.Router.NewGraph(s.lines())
	graph.Budget = path.AtMost(min(detourBudget, b.limit-b.work))
	defer func() { b.work, b.searched[net] = b.work+graph.Searched, b.searched[net]+graph.Searched }()
	search := simpleSearch{graph: graph, guard: g, options: o, below: path.Worst, anyPath: true}
	if reach != anyLength {
		search.below = path.Score{First: reach + 1}
	}
	for try, widened := 0, false; ; try++ {
		walk, err := search.walk(ctx)
		if walk == nil && err == nil && !widened {
			// The only way may be a lane beside some wire.
			s.learnOwn(own.bounds)
			s.guides, widened = append(s.guides, withLanes(g.all.ends())...), true
			graph.SetPoints(s.lines())
			continue
		}
		if walk == nil || err != nil {
			return nil, err
		}
		points := walk.Points()
		news, crosses := s.learnFrom(points)
		if !news {
			if points, err = search.unfold(ctx, walk, s.lines()); points == nil || err != nil {
				return nil, err
			}
			news, crosses = s.learnFrom(points)
		}
		switch {
		case !news && crosses:
			return nil, nil
		case !news:
			return points, nil
		case try >= 2:
			s.learnNets(b.placedNear(layout.Polygon(points).Bounds()))
		}
		graph.SetPoints(s.lines())
	}
}

// unfold turns a walk into a path that never meets itself, or returns nil. It
// first tries second lanes close beside the walk, where searching is cheap. If
// that fails, it keeps the walk's first visits and looks for another way back.
func (s simpleSearch) unfold(ctx context.Context, walk path.Walk, guides []layout.Point) ([]layout.Point, error) {
	budget := s.graph.Budget
	defer clear(s.guard.bans)
	for try := 0; walk != nil; try++ {
		atBends, others := repeatsOf(walk)
		points := walk.Points()
		if atBends == nil && others == nil {
			return points, nil
		}
		if try == unfoldTries {
			break
		}
		s.graph.SetPoints(slices.Concat(guides, withLanes(withLanes(points))))
		if s.graph.Searched > smallSearch {
			s.guard.beside = newWiring(path.Segments(points))
		}
		s.graph.Budget.Max = min(budget.Max, s.graph.Searched+laneBudget)
		points, err := s.run(ctx)
		if s.guard.beside, s.graph.Budget = nil, budget; points != nil || err != nil {
			return points, err
		}
		for _, step := range slices.Concat(atBends, others) {
			s.guard.bans[step.At] = []ban{{step, true}}
		}
		if walk, err = s.walk(ctx); err != nil {
			return nil, err
		}
	}
	return nil, nil
}
