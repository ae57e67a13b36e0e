package clearance

import (
	"context"
	"errors"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/plane"
)

const (
	rounds = 3
	// mostRipped is how many nets may make way for one.
	mostRipped = 16
)

// routeAll routes the nets as tightly as they go. Wires that hug obstacles and
// each other form walls, so while some net fails for that, it starts afresh
// with wider extra gaps, and keeps the attempt in which the fewest fail.
func (b *occupancy) routeAll(ctx context.Context, order []int) error {
	var best []Outcome
	fewest, stopped := len(order)+1, false
	for i, lanes := range [...]int64{0, 1, 7, 63} {
		b.extraGap = lanes * (b.Width + b.netGap)
		placing := b.Improve
		if i == 0 {
			placing = ctx
		}
		placed, err := b.place(placing, order, false)
		if err != nil && i == 0 && ctx.Err() != nil {
			for _, net := range order[placed:] {
				b.nets[net].Err = plane.ErrNotReached
			}
			best, stopped = b.outcomes(order), true
			break
		}
		if b.trying = true; err == nil {
			err = b.ripUp(b.Improve, order)
			if failed := b.failures(order); failed < fewest {
				best, fewest = b.outcomes(order), failed
			}
		}
		if err != nil && (best == nil || b.Improve.Err() == nil) {
			return err
		}
		if stopped = err != nil; stopped || fewest == 0 {
			break
		}
	}
	for i, net := range order {
		if stopped && best[i].Err != nil && !errors.Is(best[i].Err, plane.ErrNotReached) && !b.nets[net].failsAlone() {
			best[i].Err = &plane.UnroutableError{Reason: best[i].Err.Error() + ", before the search was stopped"}
		}
		b.set(net, best[i])
	}
	b.trying = false
	for _, step := range []func(context.Context, int) error{b.shorten, b.judge} {
		for _, net := range order {
			if err := step(b.Improve, net); err != nil && b.Improve.Err() == nil {
				return err
			}
		}
	}
	return nil
}

// shorten gives a net that has a stand-in its Steiner tree among the other nets' wires.
func (b *occupancy) shorten(ctx context.Context, net int) error {
	n := b.nets[net]
	if n.Err != nil || !n.standIn {
		return nil
	}
	better, err := b.routeAt(ctx, net, everything, 0)
	if err == nil && better.Err == nil && plane.Length(better.Route.Segments) <= plane.Length(n.Route.Segments) {
		b.set(net, better)
	}
	return err
}

func (b *occupancy) outcomes(nets []int) []Outcome {
	all := make([]Outcome, len(nets))
	for i, net := range nets {
		all[i] = b.nets[net].Outcome
	}
	return all
}

// ripUp tries to rescue the nets that failed. The layer is legal even after an error.
func (b *occupancy) ripUp(ctx context.Context, order []int) error {
	// Once each net has had a turn on the same board, another would end as that one did.
	for turn, idle := 0, 0; turn < rounds*len(order) && idle < len(order); turn, idle = turn+1, idle+1 {
		net := order[turn%len(order)]
		if b.nets[net].Err == nil {
			continue
		}
		rescued, err := b.rescue(ctx, net)
		if err != nil {
			return err
		}
		if rescued {
			idle = 0
		}
	}
	return nil
}

// failures counts the nets that fail, and are not known to fail alone.
func (b *occupancy) failures(nets []int) (failed int) {
	for _, net := range nets {
		if n := b.nets[net]; n.Err != nil && !n.failsAlone() {
			failed++
		}
	}
	return failed
}

// place rips up nets and routes them in order. It returns the index of the net
// at which it ended: by an error or, if it must have all, by that net's failure.
func (b *occupancy) place(ctx context.Context, nets []int, mustHaveAll bool) (end int, err error) {
	for _, net := range nets {
		b.set(net, Outcome{})
	}
	for i, net := range nets {
		outcome, err := b.route(ctx, net, everything)
		if err != nil {
			return i, err
		}
		if b.set(net, outcome); outcome.Err != nil && mustHaveAll {
			return i, nil
		}
	}
	return len(nets), nil
}

// rescue routes a failed net ahead of the nets that are in its way, and keeps
// the result if they all find another way.
func (b *occupancy) rescue(ctx context.Context, net int) (bool, error) {
	n := b.nets[net]
	if n.alone == nil {
		alone, err := b.routeAt(ctx, net, noWires, 0)
		if err != nil {
			return false, err
		}
		n.alone = &alone
	}
	if n.alone.Err != nil {
		b.set(net, *n.alone)
		return false, nil
	}
	n.Err = &plane.UnroutableError{Reason: "found no route that keeps clear of the other nets' wires" + b.withBounds(net)}
	nets := append([]int{net}, b.inTheWayOf(net, b.metalOf(*n.alone))...)
	if len(nets) > mostRipped {
		return false, nil
	}
	before := b.outcomes(nets)
	rescued, err := b.placeInAnyOrder(ctx, nets)
	if !rescued {
		for i, other := range nets {
			b.set(other, before[i])
		}
	}
	return rescued, err
}

// placeInAnyOrder reports whether one of a few orders lets all the nets through.
// A net that fails in its turn goes first in the next one.
func (b *occupancy) placeInAnyOrder(ctx context.Context, order []int) (bool, error) {
	for range max(min(len(order)-1, rounds), 1) {
		first, err := b.place(ctx, order, true)
		if first == len(order) || err != nil {
			return err == nil, err
		}
		if first == 0 {
			break // the next order would be the same
		}
		order = slices.Concat(order[first:first+1], order[:first], order[first+1:])
	}
	return false, nil
}
