package noncross

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/path"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/layout"
)

const (
	rounds = 4
	// mostRipped is how many nets may make way for one that is merely longer
	// than it would be alone. For one that has failed, any number may.
	mostRipped = 6
	// Shortening stops after this many nodes, and the search for failed nets
	// after that many.
	shorteningBudget = 2_000_000
	rescueBudget     = 10_000_000
	// lastBudget is for all the nets that are still to be placed when time is up.
	lastBudget = 200_000
)

// routing holds the nets that are routed so far. No two of them cross.
type routing struct {
	Problem
	options path.Options
	// alone is each net's route with no other net, and placed its route on
	// this one. Either is nil if there is none.
	alone, placed []*wiring
	netIndex      *plane.NetIndex
	searched      []int64
	// work counts the nodes visited. No detour is sought once it passes limit.
	work, limit int64
}

// routeInTurn places trees first, as they are the hardest to fit in, and short
// nets before long ones, as they are the cheapest to go round.
func routeInTurn(ctx context.Context, p Problem, o path.Options, alone []plane.Outcome) ([]plane.Outcome, error) {
	n := len(p.Nets)
	b := &routing{Problem: p, options: o, alone: make([]*wiring, n), placed: make([]*wiring, n), searched: make([]int64, n), limit: math.MaxInt64}
	var order []int
	usualBoxs := make([]layout.Rect, n)
	for net, outcome := range alone {
		usualBoxs[net] = layout.Polygon(p.Nets[net]).Bounds()
		if outcome.Err == nil {
			b.alone[net], order = newWiring(outcome.Route.Segments), append(order, net)
		}
	}
	b.netIndex = plane.NewNetIndex(usualBoxs)
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(min(len(p.Nets[j]), 3), min(len(p.Nets[i]), 3)), cmp.Compare(b.alone[i].size().Length, b.alone[j].size().Length))
	})
	left, err := b.place(p.Improve, order)
	if err == nil {
		err = b.ripUp(p.Improve, order)
	}
	stopped := err != nil && p.Improve.Err() != nil
	if stopped {
		b.limit = b.work + lastBudget
		left, err = b.place(ctx, left)
	}
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	outcomes := slices.Clone(alone)
	for _, net := range order {
		b.report(net, &outcomes[net], stopped)
	}
	for _, net := range left {
		outcomes[net] = plane.Outcome{Err: plane.ErrNotReached}
	}
	return outcomes, nil
}

// ripUp improves the nets in turn. The routing is legal even after an error.
func (b *routing) ripUp(ctx context.Context, order []int) error {
	b.work = 0
	for round, changed := 0, true; round < rounds && changed; round++ {
		changed = false
		for _, net := range order {
			better, err := b.improve(ctx, net)
			if err != nil {
				return err
			}
			changed = changed || better
		}
	}
	return nil
}

// place routes nets in order. With an error, it returns those that it left undone.
func (b *routing) place(ctx context.Context, nets []int) (left []int, err error) {
	for i, net := range nets {
		switch {
		case len(b.crossedBy(b.alone[net])) == 0:
			b.placed[net] = b.alone[net]
		case b.work >= b.limit:
		case len(b.Nets[net]) == 2:
			b.placed[net], err = b.detourPath(ctx, net)
		default:
			b.placed[net], err = b.detourTree(ctx, net)
		}
		if err != nil {
			return nets[i:], err
		}
		if w := b.placed[net]; w != nil {
			b.netIndex.Enter(net, w.bounds)
		}
		if err := ctx.Err(); err != nil {
			return nets[i+1:], err
		}
	}
	return nil, nil
}

func (b *routing) placedNear(box layout.Rect) []int {
	return slices.DeleteFunc(b.netIndex.Near(box), func(net int) bool { return b.placed[net] == nil || !b.placed[net].bounds.Touches(box) })
}

func (b *routing) crossedBy(w *wiring) []int {
	return slices.DeleteFunc(b.placedNear(w.bounds), func(net int) bool { return !w.crosses(b.placed[net]) })
}

// improve routes a net anew, first as the routing is and then ahead of the nets
// that are in its way. It reports whether that made the routing better.
func (b *routing) improve(ctx context.Context, net int) (bool, error) {
	old := b.placed[net]
	if old == b.alone[net] || b.work > shorteningBudget && (old != nil || b.work > rescueBudget) {
		return false, nil
	}
	b.placed[net] = nil
	inTheWay := b.crossedBy(b.alone[net])
	b.placed[net] = old
	better, err := b.reroute(ctx, []int{net})
	if err != nil || len(inTheWay) == 0 || b.placed[net] != nil && len(inTheWay) > mostRipped {
		return better, err
	}
	nets := append([]int{net}, inTheWay...)
	betterStill, err := b.reroute(ctx, nets)
	if err == nil && b.placed[net] == nil && len(inTheWay) > 1 {
		slices.Reverse(nets[1:])
		betterStill, err = b.reroute(ctx, nets)
	}
	return better || betterStill, err
}

// reroute rips up nets and routes them in order. It undoes that unless fewer
// fail, or as many fail and the others are better. Trading a failed first net for
// another failure also stays, as that one may be easier to rescue.
func (b *routing) reroute(ctx context.Context, nets []int) (bool, error) {
	before := make([]*wiring, len(nets))
	for i, net := range nets {
		before[i], b.placed[net] = b.placed[net], nil
	}
	_, err := b.place(ctx, nets)
	var failures int
	var change path.Size
	for i, net := range nets {
		failures, change = tally(b.placed[net], 1, failures, change)
		failures, change = tally(before[i], -1, failures, change)
	}
	traded := before[0] == nil && b.placed[nets[0]] != nil
	if err == nil && (failures < 0 || failures == 0 && (traded || b.options.Score(change).Beats(path.Score{}))) {
		return true, nil
	}
	for i, net := range nets {
		b.placed[net] = before[i]
	}
	return false, err
}

func tally(w *wiring, sign, failures int, total path.Size) (int, path.Size) {
	if w == nil {
		return failures + sign, total
	}
	size := w.size()
	return failures, total.Plus(path.Size{Length: int64(sign) * size.Length, Bends: int64(sign) * size.Bends})
}

// report turns a net's outcome alone into its outcome on the routing.
func (b *routing) report(net int, outcome *plane.Outcome, stopped bool) {
	w, r, isPath := b.placed[net], &outcome.Route, len(b.Nets[net]) == 2
	r.Searched += b.searched[net]
	switch {
	case w == nil:
		reason := "found no route that avoids crossing the other nets"
		if isPath && (b.options.MaxBends.Set || b.options.MaxLength.Set) {
			reason += " with " + b.options.Bounds()
		}
		if stopped {
			reason += ", before the search was stopped"
		}
		*outcome = plane.Outcome{Err: &plane.UnroutableError{Reason: reason}}
	case w != b.alone[net]:
		r.Optimal = r.Optimal && isPath && b.options.AsGood(w.size(), b.alone[net].size())
		r.Segments, r.Algorithm, r.Factor, r.Stopped = w.segments, "rip-up-and-reroute", 0, stopped
		r.Note = "rerouted so that it crosses no other net"
	}
}
