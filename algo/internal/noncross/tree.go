package noncross

import (
	"cmp"
	"context"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/path"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// The searches for one tree may visit this many nodes, and this many more for each pin.
const (
	treeBudget       = 3 * detourBudget
	treeBudgetPerPin = 10_000
)

// fewPins is the size up to which one search for each pin costs less than waiting.
const fewPins = 100

// loosePin is a pin that is not yet on a tree, and the tree's nearest point.
type loosePin struct {
	at, nearest layout.Point
	// least is the length that a branch to the pin is known to need.
	least int64
}

// notice takes a new wire of the tree into account.
func (p *loosePin) notice(wire layout.Segment) {
	q := geom.Nearest(wire.Bounds(), p.at)
	if p.at.Manhattan(q) < p.at.Manhattan(p.nearest) {
		p.nearest = q
	}
	p.least = min(p.least, p.at.Manhattan(q))
}

// detourTree tries up to three roots: a tree's first branches can shut out its later ones.
func (b *routing) detourTree(ctx context.Context, net int) (tree *wiring, err error) {
	pins := b.Nets[net]
	budget := min(b.work+treeBudget+treeBudgetPerPin*int64(len(pins)), b.limit)
	for i := 0; i < 3 && tree == nil && err == nil && b.work < b.limit; i++ {
		tree, err = b.growTree(ctx, net, pins[i*len(pins)/3], budget)
	}
	return tree, err
}

// growTree grows a tree from one of its pins, in the manner of Prim, until b's
// work passes the budget. In a large net, a pin that has no short branch, because
// another net lies between, waits for the tree to come round. So most searches
// stay small.
func (b *routing) growTree(ctx context.Context, net int, root layout.Point, budget int64) (*wiring, error) {
	tree, span := newWiring([]layout.Segment{{A: root, B: root}}), plane.HalfPerimeter(b.Nets[net])
	var left []loosePin
	for _, p := range b.Nets[net] {
		if p != root {
			left = append(left, loosePin{p, root, p.Manhattan(root)})
		}
	}
	for len(left) > 0 {
		next := &left[slices.Index(left, slices.MinFunc(left, func(p, q loosePin) int { return cmp.Compare(p.least, q.least) }))]
		reach := 2*next.least + 2
		if reach > 16*span || len(b.Nets[net]) <= fewPins {
			reach = anyLength
		}
		points, err := b.branch(ctx, net, tree, *next, reach)
		if err != nil || b.work > budget || points == nil && reach == anyLength {
			return nil, err
		}
		if points == nil {
			next.least = reach + 1
			continue
		}
		tree = newWiring(plane.Merge(tree.with(points).segments))
		for _, s := range path.Segments(points) {
			for i := range left {
				left[i].notice(s)
			}
		}
		left = slices.DeleteFunc(left, func(p loosePin) bool { return p.least == 0 })
	}
	return tree, nil
}

// branch returns a way from a pin to the tree, or nil.
func (b *routing) branch(ctx context.Context, net int, tree *wiring, pin loosePin, reach int64) ([]layout.Point, error) {
	g := newGuard(pin.at, pin.nearest)
	g.goal = &path.Goal{
		Boxes: tree.near(pin.at, reach),
		Holds: func(p layout.Point) bool { return tree.within(p, 0) },
		// Only the whole tree shows whether a branch comes from the right side.
		Accepts: func(walk path.Walk) bool {
			return len(g.others) == 0 || !slices.ContainsFunc(g.others, tree.with(walk.Points()).crosses)
		},
	}
	return b.detour(ctx, net, g, tree, reach, path.Options{})
}
