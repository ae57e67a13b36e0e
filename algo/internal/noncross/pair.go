package noncross

import (
	"context"
	"slices"
	"sort"

	"github.com/keepout-eda/keepout/algo/internal/path"
	"github.com/keepout-eda/keepout/layout"
)

// pair is the ends and bends of two paths that do not cross.
type pair [2][]layout.Point

func (p pair) size() path.Size { return path.SizeOf(p[0]).Plus(path.SizeOf(p[1])) }

// pairSolver finds the best pair in a simple polygon.
//
// In each of Das's five configurations one path, the leader, is a shortest one.
// The other, the follower, is a shortest one too or turns round an end of the
// leader. The best follower for a given leader is one search. Leaders are chosen
// by branch and bound, a segment at a time from both ends: the best follower for
// those two pieces is a lower bound, and the one for the straightest way of
// joining them is a candidate.
type pairSolver struct {
	nets [2][]layout.Point
	// smallest are the best paths for each net alone.
	smallest pair
	// leaders run on coarse, and followers on fine, which has second lanes.
	coarse, fine *path.Graph
	// mustTurn is true if all shortest paths of the two nets cross.
	mustTurn bool
	found    []pair
}

// The work for one objective is at most this many nodes, and this many more for
// each pair of corners.
const (
	pairBudget          = 2_000_000
	pairBudgetPerCorner = 200
)

func newPairSolver(ctx context.Context, r *path.Router, nets [2][]layout.Point) (*pairSolver, error) {
	ends := slices.Concat(nets[0], nets[1])
	s := &pairSolver{nets: nets, coarse: r.NewGraph(ends), fine: r.NewGraph(withLanes(slices.Concat(ends, r.Space().Corners())))}
	for i, net := range nets {
		walk, err := s.coarse.Walk(ctx, path.WalkQuery{From: net[0], To: net[1], Below: path.Worst}, path.Options{})
		if err != nil {
			return nil, err
		}
		s.smallest[i] = walk.Points()
	}
	// If no shortest path of either net touches an end of the other, sliding
	// them cannot change whether they cross, so one leader decides for all.
	for i, g := range []*guard{
		newGuard(nets[0][0], nets[0][1]).requireVia(s.coarse, nets[1]),
		newGuard(nets[1][0], nets[1][1]).requireVia(s.coarse, nets[0]),
		newGuard(nets[0][0], nets[0][1], newWiring(path.Segments(s.smallest[1]))),
	} {
		below := path.Score{First: path.SizeOf(s.smallest[i%2]).Length + 1}
		if walk, err := s.coarse.Walk(ctx, path.WalkQuery{From: g.from, To: g.to, Guard: g, Below: below}, path.Options{}); walk != nil || err != nil {
			return s, err
		}
	}
	s.mustTurn = true
	return s, nil
}

// partialPath stands for the shortest paths of one net that have two given end pieces.
type partialPath struct {
	leader int
	// Each piece runs from an end of the net to a bend, or is just that end.
	pieces [2][]layout.Point
	// whole is the path with the fewest bends, from the start of pieces[0].
	whole []layout.Point
	// No follower is better than follower, and no pair better than bound.
	follower path.Size
	bound    path.Score
}

// solve adds pairs to s.found, and reports whether it has proven that the best
// one for the objective is among them.
func (s *pairSolver) solve(ctx context.Context, o path.Options, budget int64) (bool, error) {
	s.coarse.Budget, s.fine.Budget = path.AtMost(s.coarse.Searched+budget), path.AtMost(s.fine.Searched+budget)
	var open []partialPath
	push := func(d partialPath) {
		d.bound = o.Score(path.SizeOf(d.whole).Plus(d.follower))
		open = slices.Insert(open, sort.Search(len(open), func(i int) bool { return d.bound.Beats(open[i].bound) }), d)
	}
	for i, net := range s.nets {
		root := partialPath{leader: i, pieces: [2][]layout.Point{net[:1], net[1:]}, whole: s.smallest[i], follower: path.SizeOf(s.smallest[1-i])}
		// The first path found is quick to find, and bounds all that follows.
		if err := s.complete(ctx, o, root, true); err != nil {
			return false, err
		}
		push(root)
	}
	for len(open) > 0 && !s.spent() {
		d := open[0]
		if _, score := s.best(o); !d.bound.Beats(score) {
			break
		}
		children, err := s.expand(ctx, o, d)
		if err != nil {
			return false, err
		}
		open = open[1:]
		for _, child := range children {
			push(child)
		}
	}
	return !s.spent(), nil
}

func (s *pairSolver) spent() bool { return s.coarse.Spent() || s.fine.Spent() }

func (s *pairSolver) best(o path.Options) (best pair, score path.Score) {
	score = path.Worst
	for _, p := range s.found {
		if o.Score(p.size()).Beats(score) {
			best, score = p, o.Score(p.size())
		}
	}
	return best, score
}

// follow prepares the search for a follower that would make d the best pair so far.
func (s *pairSolver) follow(o path.Options, d partialPath, pieces ...[]layout.Point) simpleSearch {
	net := s.nets[1-d.leader]
	g := newGuard(net[0], net[1])
	for _, piece := range pieces {
		g.avoid(newWiring(path.Segments(piece)))
	}
	_, score := s.best(o)
	return simpleSearch{graph: s.fine, guard: g, options: o, below: score.Minus(o.Score(path.SizeOf(d.whole)))}
}

// complete tries d's whole path as the leader.
func (s *pairSolver) complete(ctx context.Context, o path.Options, d partialPath, anyPath bool) error {
	search := s.follow(o, d, d.whole)
	search.anyPath = anyPath
	follower, err := search.run(ctx)
	if follower != nil {
		var p pair
		p[d.leader], p[1-d.leader] = d.whole, follower
		s.found = append(s.found, p)
	}
	return err
}

// expand tightens d's bound, and splits d unless that settles it.
func (s *pairSolver) expand(ctx context.Context, o path.Options, d partialPath) ([]partialPath, error) {
	search := s.follow(o, d, d.pieces[:]...)
	if s.mustTurn {
		search.guard.requireVia(s.fine, s.nets[d.leader])
	}
	follower, err := search.run(ctx)
	if follower == nil || err != nil {
		return nil, err
	}
	d.follower = path.SizeOf(follower)
	if err := s.complete(ctx, o, d, false); err != nil {
		return nil, err
	}
	_, score := s.best(o)
	if !o.Score(path.SizeOf(d.whole).Plus(d.follower)).Beats(score) {
		return nil, nil
	}
	return s.lengthen(ctx, d)
}

// turns returns the arms by which a path can go on from the end of a piece.
func turns(piece []layout.Point) arms {
	n := len(piece) - 1
	switch {
	case n == 0:
		return allArms
	case piece[n].Y == piece[n-1].Y:
		return verticalArms
	}
	return horizontalArms
}

// lengthen returns the partial paths that add one segment to d's first piece. They swap
// the pieces, so that the two grow in turn.
func (s *pairSolver) lengthen(ctx context.Context, d partialPath) ([]partialPath, error) {
	var children []partialPath
	start := d.pieces[0][len(d.pieces[0])-1]
	for h := range path.Still {
		for p := start; turns(d.pieces[0]).has(h); {
			next := s.coarse.Neighbours(p)
			i := slices.IndexFunc(next, func(q layout.Point) bool { return path.HeadingOf(p, q) == h })
			if i < 0 {
				break
			}
			p = next[i]
			child := partialPath{leader: d.leader, pieces: [2][]layout.Point{d.pieces[1], append(slices.Clip(d.pieces[0]), p)}, follower: d.follower}
			if err := s.join(ctx, &child); err != nil {
				return nil, err
			}
			if child.whole != nil {
				children = append(children, child)
			}
		}
	}
	return children, nil
}

// join sets d.whole, if the pieces belong to a shortest path.
func (s *pairSolver) join(ctx context.Context, d *partialPath) error {
	head, tail := d.pieces[0], slices.Clone(d.pieces[1])
	g := newGuard(head[len(head)-1], tail[len(tail)-1])
	if g.from == g.to {
		return nil
	}
	g.barred, g.barredBefore = allArms&^turns(head), stepsInto(s.coarse, g.to, allArms&^turns(tail))
	left := path.SizeOf(s.smallest[d.leader]).Length - path.SizeOf(head).Length - path.SizeOf(tail).Length
	walk, err := s.coarse.Walk(ctx, path.WalkQuery{From: g.from, To: g.to, Guard: g, Below: path.Score{First: left + 1}}, path.Options{})
	if walk != nil {
		slices.Reverse(tail)
		d.whole = slices.Concat(head[:len(head)-1], walk.Points(), tail[1:])
	}
	return err
}
