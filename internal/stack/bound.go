package stack

import (
	"context"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Bound returns a cost that no tree is cheaper than, whatever the obstacles.
//
// Grow a moat around every piece at one speed. A tree that is directed away from one
// pin enters each other cluster of moats that holds a pin. So the times at which two
// such clusters meet add up to a dual solution of the directed cut formulation.
// Two moats meet halfway. If every piece is a pin, a tour round the tree adds the last time again.
func (nb *Neighbours) Bound() int64 {
	sum, last := nb.meetings(nb.spanning)
	if nb.Pieces == len(nb.Pins) {
		sum += last
	}
	return (sum + 1) / 2
}

// ViaBound is a second bound, which is higher where most of the cost is vias. It is 0 if ctx ends.
//
// A via is two arcs, and each is paid for only by the moat at its head. So moats
// on different layers need not meet before the time is a via's whole cost.
func (nb *Neighbours) ViaBound(ctx context.Context) int64 {
	if nb.ViaCost == 0 || len(nb.Levels) == 1 {
		return 0
	}
	nb.tree.leastRise = 2 * nb.ViaCost
	pairs, err := nb.tree.span(ctx, 1)
	if nb.tree.leastRise = 0; err != nil {
		return 0
	}
	sum, _ := nb.meetings(nb.kruskal(pairs))
	return (sum + 1) / 2
}

// LengthBound returns a length that no tree's wires are shorter than. It is 0 if ctx ends.
//
// Seen from above, each part of a tree between pieces is a planar Steiner tree of its
// ends. By Hwang's theorem, that is at least two thirds of their spanning tree.
func (nb *Neighbours) LengthBound(ctx context.Context) int64 {
	if nb.Pieces != len(nb.Pins) {
		return 0
	}
	nb.tree.flat = true
	pairs, err := nb.tree.span(ctx, 1)
	if nb.tree.flat = false; err != nil {
		return 0
	}
	sum, _ := nb.meetings(nb.kruskal(pairs))
	return sum - sum/3
}

// Rise returns the cost of the vias that any tree needs to reach from its lowest pin to its highest.
func (n *Net) Rise() int64 {
	levels := slices.Repeat([]int32{-1}, n.Pieces)
	for _, s := range n.shapes {
		if levels[s.piece] >= 0 && levels[s.piece] != s.level {
			return 0 // This piece may do the climbing.
		}
		levels[s.piece] = s.level
	}
	return n.rise(slices.Min(levels[:len(n.Pins)]), slices.Max(levels[:len(n.Pins)]))
}

// FromAbove returns the distinct places of the pieces, or nil unless each is a pin at one point.
func (n *Net) FromAbove() []layout.Point {
	points := n.points()
	slices.SortFunc(points, geom.ComparePoints)
	return slices.Compact(points)
}

// meetings returns the sum and the last of the distances at which a spanning tree joins pins.
func (n *Net) meetings(steps []Pair) (sum, last int64) {
	for _, p := range n.JoiningPins(steps) {
		sum, last = sum+p.Distance, p.Distance
	}
	return sum, last
}
