// Package noncross routes nets on one layer so that they may touch and overlap,
// but never cross.
//
// The method for two nets in a simple polygon follows Das, "The Smallest Pair of
// Noncrossing Paths in a Rectilinear Polygon".
//
// In each of Das's five configurations one path is a shortest one, and the other is
// too or turns round an end of the first. Given the first, the best second path is
// a search that remembers on which side of the first it runs (guard.go). The
// dissertation leaves open how its canonical paths interact, so the first path is
// chosen by branch and bound over at most O(n²) nodes (pair.go).
//
// With more nets, trees go first, then paths from short to long. A net keeps the
// route that it would have alone if that crosses nothing. Otherwise a path takes
// the best detour, and a tree is grown anew pin by pin. Each net that failed or
// made a detour is then routed ahead of those in its way, for up to four rounds
// (ripup.go). One attempt may visit 2 million nodes for a path, and for a tree 6
// million and 10,000 for each pin. After a stop, all detours share 200,000 more.
//
// Start in this file.
package noncross

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/path"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/layout"
)

// Problem is a set of nets that share a layer.
type Problem struct {
	Router *path.Router
	// Nets holds the pins of each net: two or more, distinct and free.
	Nets [][]layout.Point
	// NoObstacles says that the space is a simple polygon, or the whole plane.
	NoObstacles bool
	// Tree routes a net of three or more pins, as if it were alone.
	Tree func(ctx context.Context, pins []layout.Point) (plane.Route, error)
	// Improve, if not nil, ends when the best routing so far is wanted. The nets
	// that are not placed by then share a last, small amount of work.
	Improve context.Context
}

// Route routes all nets without a crossing, and each two-pin net as a path that
// never meets itself. The objective and bounds of o apply to two-pin nets.
//
// Two two-pin nets without obstacles get the pair that is best in total. All else
// is routed net by net, with rip-up and reroute. The notes hold for the whole
// problem. A net's LowerBound is its own, whatever the others do. The nets that
// have no place when ctx ends get [plane.ErrNotReached].
func Route(ctx context.Context, p Problem, o path.Options) (outcomes []plane.Outcome, notes []string, err error) {
	if o, err = o.Resolve(); err != nil {
		return nil, nil, err
	}
	p.Improve = cmp.Or(p.Improve, ctx)
	alone := make([]plane.Outcome, len(p.Nets))
	for i, pins := range p.Nets {
		if ctx.Err() != nil {
			alone[i].Err = ctx.Err()
		} else if len(pins) == 2 {
			alone[i].Route, alone[i].Err = p.Router.Find(ctx, pins[0], pins[1], o)
		} else {
			alone[i].Route, alone[i].Err = p.Tree(ctx, pins)
		}
		if err := alone[i].Err; err != nil && errors.Is(err, ctx.Err()) {
			alone[i].Err = plane.ErrNotReached
		} else if err != nil && !plane.IsFinding(err) {
			return nil, nil, err
		}
	}
	if p.NoObstacles && len(p.Nets) == 2 && len(p.Nets[0]) == 2 && len(p.Nets[1]) == 2 && alone[0].Err == nil && alone[1].Err == nil {
		if outcomes, notes, err = routePair(p, o, alone); outcomes != nil || err != nil && p.Improve.Err() == nil {
			return outcomes, notes, err
		}
	}
	outcomes, err = routeInTurn(ctx, p, o, alone)
	return outcomes, nil, err
}

// routePair returns no outcomes if it finds no pair, or the best breaks a bound.
func routePair(p Problem, o path.Options, alone []plane.Outcome) ([]plane.Outcome, []string, error) {
	solver, err := newPairSolver(p.Improve, p.Router, [2][]layout.Point(p.Nets))
	if err != nil {
		return nil, nil, err
	}
	corners := int64(len(p.Router.Space().Corners()))
	goal := path.Options{Objective: o.Objective, BendCost: o.BendCost}
	lengthFirst, bendsFirst := path.Options{Objective: path.LengthBends}, path.Options{Objective: path.BendsLength}
	proven := map[path.Objective]bool{}
	for _, each := range []path.Options{lengthFirst, bendsFirst, goal} {
		if len(proven) < 2 || each.Objective == path.Cost {
			proven[each.Objective], err = solver.solve(p.Improve, each, pairBudget+pairBudgetPerCorner*corners*corners)
			if err != nil && p.Improve.Err() == nil {
				return nil, nil, err
			}
		}
	}
	best, score := solver.best(goal)
	if score == path.Worst || !o.Allows(path.SizeOf(best[0])) || !o.Allows(path.SizeOf(best[1])) {
		return nil, nil, nil
	}
	shortest, _ := solver.best(lengthFirst)
	straightest, _ := solver.best(bendsFirst)
	decided, smallest := proven[path.LengthBends] && proven[path.BendsLength], shortest.size() == straightest.size()
	optimal := map[path.Objective]bool{
		path.Length: proven[path.LengthBends], path.Bends: proven[path.BendsLength], path.Smallest: decided && smallest,
	}[o.Objective] || proven[o.Objective]

	note := "the search reached its limit of work before it could tell whether a smallest pair exists"
	if decided && smallest {
		note = "the pair is smallest: no pair is shorter in total, and none has fewer bends"
	} else if decided {
		note = o.NoSmallest("pair", shortest.size(), straightest.size())
	} else if p.Improve.Err() != nil {
		note = "the search was stopped before it could tell whether a smallest pair exists"
	}
	outcomes := slices.Clone(alone)
	for i := range outcomes {
		r := &outcomes[i].Route
		if best[i][0] != p.Nets[i][0] {
			best[i] = slices.Clone(best[i])
			slices.Reverse(best[i])
		}
		r.Segments, r.Algorithm, r.Optimal, r.Note = path.Segments(best[i]), "noncrossing-pair", optimal, ""
		r.Searched += (solver.coarse.Searched + solver.fine.Searched) / 2
		if optimal && float64(path.SizeOf(best[i]).Length) > r.LowerBound {
			r.Note = "optimal as one of a pair; alone it would be shorter"
		}
	}
	return outcomes, []string{note}, nil
}
