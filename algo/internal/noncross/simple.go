package noncross

import (
	"context"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/path"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// withLanes adds the points one tick away diagonally. A path that goes round the
// end of a wire and comes back needs a second lane beside the first.
func withLanes(points []layout.Point) []layout.Point {
	all := slices.Clone(points)
	for _, p := range points {
		all = append(all, geom.PointBox(p).Grow(1).Polygon()...)
	}
	return all
}

// simpleSearch finds a path that obeys a guard and never meets itself. Where the
// best walk comes to a point twice, a path either comes as the walk first did or
// does not: that splits the search in two.
type simpleSearch struct {
	graph   *path.Graph
	guard   *guard
	options path.Options
	// below is the score to beat, and falls with each path found.
	below path.Score
	// anyPath stops at the first path found. Otherwise it is the best one,
	// unless the graph's budget is spent.
	anyPath bool
	best    []layout.Point
}

// run returns the ends and bends of the path, or nil.
func (s simpleSearch) run(ctx context.Context) ([]layout.Point, error) {
	walk, err := s.walk(ctx)
	if err == nil {
		err = s.untangle(ctx, walk)
	}
	return s.best, err
}

func (s *simpleSearch) walk(ctx context.Context) (path.Walk, error) {
	return s.graph.Walk(ctx, path.WalkQuery{From: s.guard.from, To: s.guard.to, Goal: s.guard.goal, Guard: s.guard, Below: s.below}, s.options)
}

func (s *simpleSearch) score(walk path.Walk) path.Score {
	if walk == nil {
		return path.Worst
	}
	return s.options.Score(path.SizeOf(walk.Points()))
}

// half is one of the two parts of a split: a ban, and the best walk under it.
type half struct {
	ban   ban
	walk  path.Walk
	score path.Score
}

func (s *simpleSearch) untangle(ctx context.Context, walk path.Walk) error {
	score := s.score(walk)
	if walk == nil || !score.Beats(s.below) || s.anyPath && s.best != nil {
		return nil
	}
	repeats, others := repeatsOf(walk)
	if repeats == nil && others != nil {
		repeats = others[:1]
	}
	if repeats == nil {
		s.best, s.below = walk.Points(), score
		return nil
	}
	// A split that makes both halves worse closes the search soonest.
	var halves [2]half
	for i, step := range repeats {
		split, err := s.split(ctx, step)
		if err != nil {
			return err
		}
		costly := score.Beats(split[0].score)
		if i == 0 || costly {
			halves = split
		}
		if costly || s.anyPath {
			break
		}
	}
	for _, h := range halves {
		if err := s.under(h.ban, func() error { return s.untangle(ctx, h.walk) }); err != nil {
			return err
		}
	}
	return nil
}

// split returns the two halves for a step, the better one first.
func (s *simpleSearch) split(ctx context.Context, step path.Step) (halves [2]half, err error) {
	for i := range halves {
		h := &halves[i]
		h.ban = ban{step, i == 0}
		if err := s.under(h.ban, func() error { h.walk, err = s.walk(ctx); return err }); err != nil {
			return halves, err
		}
		h.score = s.score(h.walk)
	}
	if halves[1].score.Beats(halves[0].score) {
		slices.Reverse(halves[:])
	}
	return halves, nil
}

func (s *simpleSearch) under(b ban, do func() error) error {
	before := s.guard.bans[b.step.At]
	s.guard.bans[b.step.At] = append(before, b)
	defer func() { s.guard.bans[b.step.At] = before }()
	return do()
}

// repeatsOf returns the first visits to the points that a walk comes to twice:
// to those where it bends, and to the others.
func repeatsOf(walk path.Walk) (atBends, others []path.Step) {
	first := make(map[layout.Point]int, len(walk))
	for i, step := range walk {
		j, seen := first[step.At]
		switch {
		case !seen:
			first[step.At] = i
		case walk[j+1].Heading != walk[j].Heading || walk[i+1].Heading != step.Heading:
			atBends = append(atBends, walk[j])
		default:
			others = append(others, walk[j])
		}
	}
	return atBends, others
}
