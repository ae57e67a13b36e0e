// Package losscontract is the loss-contracting algorithm of Robins and Zelikovsky,
// "Improved Steiner Tree Approximation in Graphs". It lists the full components of
// up to k terminals by dynamic programming (table.go). Then it takes the one with
// the best ratio of gain to loss and contracts its loss, until none gains. Start at
// [Solve].
package losscontract

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/algo/internal/steiner"
	"github.com/keepout-eda/keepout/internal/container"
)

// Name is the algorithm's name in results.
const Name = "robins-zelikovsky"

// Limit is 1 + ln(3)/2, rounded up: what the factor tends to as components grow.
const Limit = 1.55

// Ratio returns the factor by which the best tree of components of up to size
// terminals can miss the best of all (Borchers and Du).
func Ratio(size, terminals int) float64 {
	if size >= terminals {
		return 1
	}
	levels := bits.Len(uint(size)) - 1
	return 1 + float64(int(1)<<levels)/float64(levels<<levels+size-1<<levels)
}

// Factor returns the approximation factor for components of up to size
// terminals, rounded up to three decimals. For their [Ratio] r it is r(1 + ln(4/r - 1)/2).
func Factor(size, terminals int) float64 {
	r := Ratio(size, terminals)
	return math.Ceil(1000*r*(1+math.Log(4/r-1)/2)) / 1000
}

// Meets reports whether a factor is within epsilon of the limit.
func Meets(factor, epsilon float64) bool { return factor <= Limit+epsilon+1e-12 }

// Options steer [Solve].
type Options struct {
	// Size is the largest number of terminals in a component.
	Size int
	// Budget bounds the steps of work for finding components. If it runs out,
	// Solve settles for smaller ones. With Strict it fails instead, as soon as the
	// small components show that it would run out.
	Budget int64
	Strict bool
}

// Budgets, in steps.
const (
	modestBudget = 15_000_000
	fullBudget   = 40_000_000
)

// For returns the options that bring the factor within epsilon of the limit. If
// epsilon is 0, they bring it as near as a modest budget allows.
func For(epsilon float64, terminals int) Options {
	if epsilon == 0 {
		return Options{Size: terminals, Budget: modestBudget}
	}
	size := 3
	for size < terminals && !Meets(Factor(size, terminals), epsilon) {
		size++
	}
	return Options{Size: size, Budget: fullBudget, Strict: !Meets(2, epsilon)}
}

// TooLargeError says that the components for an epsilon do not fit the budget.
type TooLargeError struct {
	// Size is that of the components that were asked for.
	Size, Terminals, Nodes int
	Budget                 int64
	// Fitting is an epsilon that fits.
	Fitting float64
}

func (e *TooLargeError) Error() string {
	return fmt.Sprintf("this epsilon needs components of up to %d of the %d terminals in a graph of %d nodes, which is on course to take over %d steps: Options.Epsilon %g would fit",
		e.Size, e.Terminals, e.Nodes, e.Budget, e.Fitting)
}

// Tree is a Steiner tree and its guarantee.
type Tree struct {
	steiner.Tree
	// Size is that of the largest components that were searched, and Factor what that guarantees.
	Size   int
	Factor float64
}

// Solve returns a tree in g that joins the terminals, which may repeat.
//
// It starts from the terminals' minimum spanning tree. Again and again it takes
// the full component that gains most for its loss, which is the cost of joining
// its Steiner nodes to terminals, and adds it with the loss contracted. The
// result spans the terminals and the Steiner nodes that were taken.
//
// For t terminals, n nodes and components of size k it takes O(n (2t)^k / k!)
// steps at worst, and far fewer where terminals lie apart. If ctx ends, the
// tree so far is returned with factor 2. The error is a
// [*plane.UnreachableError] or a [*TooLargeError].
func Solve(ctx context.Context, g *graph.Graph, terminals []int32, o Options) (Tree, error) {
	first, err := steiner.Mehlhorn(ctx, g, terminals, plane.Search{})
	if err != nil {
		return Tree{}, err
	}
	terminals = slices.Compact(slices.Sorted(slices.Values(terminals)))
	table, want := newTable(g, terminals, o.Budget), min(o.Size, len(terminals))
	table.hasty = o.Strict
	components, size := table.components(ctx, want)
	if o.Strict && size < want && ctx.Err() == nil {
		return Tree{}, &TooLargeError{
			Size: want, Terminals: len(terminals), Nodes: g.Nodes(), Budget: o.Budget,
			Fitting: math.Round(1000*(Factor(size, len(terminals))-Limit)) / 1000,
		}
	}
	t := Tree{Tree: first, Size: size, Factor: Factor(size, len(terminals))}
	if chosen := contract(ctx, table.spanning, components); chosen != nil {
		wider, err := steiner.Mehlhorn(ctx, g, append(chosen, terminals...), plane.Search{})
		if err != nil {
			return Tree{}, err
		}
		if edges := g.Trim(wider.Edges, terminals); g.Weight(edges) < t.Weight {
			t.Edges, t.Weight = edges, g.Weight(edges)
		}
	}
	t.Algorithm, t.Optimal = Name, t.Weight == t.LowerBound
	if ctx.Err() != nil {
		t.Stopped, t.Factor = true, 2
	}
	return t, nil
}

// contract takes components for as long as one gains, and returns their Steiner
// nodes. Gains only fall, so a component is looked at again only when it comes up.
func contract(ctx context.Context, tree *spanningTree, components []component) []int32 {
	var queue container.Heap[float64, int]
	rank := func(c component) (float64, bool) {
		gain := tree.saving(c.terminals) - c.cost
		return -float64(gain) / float64(c.loss), gain > 0
	}
	for i, c := range components {
		if key, gains := rank(c); gains {
			queue.Push(key, i)
		}
	}
	var chosen []int32
	for queue.Len() > 0 && ctx.Err() == nil {
		old, i := queue.Pop()
		switch key, gains := rank(components[i]); {
		case !gains:
		case key > old:
			queue.Push(key, i)
		default:
			tree.add(components[i].contracted)
			chosen = append(chosen, components[i].junctions...)
		}
	}
	return chosen
}
