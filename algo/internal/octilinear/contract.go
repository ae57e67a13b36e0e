package octilinear

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/keepout-eda/keepout/algo/internal/losscontract"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/algo/internal/steiner"
	"github.com/keepout-eda/keepout/layout"
)

// RobinsZelikovsky joins the pins by the loss-contracting algorithm, on the graph
// of the paper's section 4. Unless ctx ends, the factor is at most 1.55 + Epsilon.
//
// The graph proves that where no soft limit or slanted side is in the way.
// Elsewhere it is cut down, and the first tree and a lower bound must prove it.
// If the graph is too large, or they do not, it fails before building the graph,
// and names an epsilon that fits. Other errors are as for Steiner.
func (r *Router) RobinsZelikovsky(ctx context.Context, pins []layout.Point, o Options) (plane.Route, error) {
	c := &contraction{improver: &improver{net: r.newNet(pins), search: o.Search}, epsilon: o.Epsilon}
	if err := c.start(0); err != nil {
		return plane.Route{}, err
	}
	if err := c.solve(ctx); err != nil {
		return plane.Route{}, err
	}
	route := c.first.finish(c.best, losscontract.Name, Options{})
	length := Length(route.Segments).Float()
	route.LowerBound, route.Stopped = min(max(route.LowerBound, c.bound), length), ctx.Err() != nil
	switch measured := c.proven(length); {
	case c.factor > 0 && (route.Factor == 0 || c.factor < route.Factor):
		route.Factor = c.factor
	case c.cutDown && !route.Optimal && (route.Factor == 0 || measured < route.Factor):
		route.Factor, route.Note = measured, provenByBound
	}
	return route, nil
}

// contraction is one run of RobinsZelikovsky.
type contraction struct {
	*improver
	// epsilon is 0 if none is asked for.
	epsilon float64
	first   *spanning
	// bound is a length that no tree is shorter than.
	bound float64
	// factor is what the graph that was solved proves, or 0. cutDown says that it proves nothing.
	factor  float64
	cutDown bool
}

// start finds a tree in the graph of section 3 for an epsilon, or in the default one for 0.
func (c *contraction) start(epsilon float64) error {
	s, t, err := c.firstTree(Options{Epsilon: epsilon})
	if err == nil {
		c.offer(t)
		c.first, c.bound = s, max(c.bound, c.floor().Float(), s.bound())
	}
	return err
}

// proven returns the factor that the bound proves for a tree of some length.
func (c *contraction) proven(length float64) float64 {
	return max(losscontract.Limit, math.Ceil(1000*length/c.bound)/1000)
}

// meetsEpsilon reports whether the best tree so far is proven to meet epsilon.
func (c *contraction) meetsEpsilon() bool {
	return c.epsilon == 0 || losscontract.Meets(c.proven(c.best.length.Float()), c.epsilon)
}

// provenEpsilon returns the least number of hundredths for epsilon that is proven.
func (c *contraction) provenEpsilon() float64 {
	return max(math.Ceil(100*(c.proven(c.best.length.Float())-losscontract.Limit)-1e-9), 1) / 100
}

// solve improves the first tree in the graph that suits the obstacles near it.
func (c *contraction) solve(ctx context.Context) error {
	if c.slanted || len(c.pins) == 2 {
		return c.solveCutDown(ctx, nil)
	}
	hard := c.newFineGrid(c.hard, c.best, c.bound)
	if c.first.stretch == 1 && !touches(c.softIndex, hard.reach) {
		if err := c.solveAmongHard(ctx, hard); err != nil || c.factor > 0 {
			return err
		}
		return c.solveIn(ctx, c.first.planeGraph, losscontract.For(0, len(c.pins)))
	}
	ignorable := c.limitsSeemIdle(ctx, hard)
	soft := c.newFineGrid(c.solid, c.best, c.bound)
	// A refusal must name an epsilon that fits whichever way the run then goes.
	soft.least = c.provenEpsilon()
	if hard.least = soft.finest(1); ignorable {
		if err := c.solveAmongHard(ctx, hard); err != nil || c.factor > 0 {
			return err
		}
	}
	return c.solveCutDown(ctx, soft)
}

// limitsSeemIdle reports whether a quick tree that ignores the soft obstacles
// keeps their limits. With no diagonals, its bound holds for the net too.
func (c *contraction) limitsSeemIdle(ctx context.Context, hard *fineGrid) bool {
	if losscontract.Meets(2, hard.finest(shareFor(c.epsilon))) {
		return false
	}
	w := hard.build(0)
	quick, err := steiner.Solve(ctx, w.graph(), c.terminals, plane.Search{Effort: plane.Fast, Jobs: c.search.Jobs})
	if err != nil {
		return false
	}
	if !c.diagonals {
		c.bound = max(c.bound, rounding*c.scale.ticks(quick.LowerBound))
	}
	return c.solid.Overlong(w.drawEdges(quick.Edges).wires) == nil
}

// solveAmongHard solves the net on a grid that ignores the soft obstacles, if it
// needs one. Its factor holds if its tree keeps their limits, and its bound anyway.
func (c *contraction) solveAmongHard(ctx context.Context, f *fineGrid) error {
	chosen, err := f.settle(c.epsilon)
	if err != nil || chosen == nil {
		return err
	}
	w := f.build(chosen.spacing)
	solved, err := losscontract.Solve(ctx, w.graph(), c.terminals, chosen.Options)
	if tooLarge := (*losscontract.TooLargeError)(nil); errors.As(err, &tooLarge) {
		tooLarge.Fitting = max(tooLarge.Fitting, f.least)
	}
	if err != nil {
		return err
	}
	t := w.drawEdges(solved.Edges)
	legal := c.soft == nil || c.solid.Overlong(t.wires) == nil
	if legal {
		c.offer(t)
	}
	if !solved.Stopped {
		factor := math.Ceil(solved.Factor*chosen.excess*1000-1e-6) / 1000
		if c.bound = max(c.bound, t.length.Float()/factor); legal {
			c.factor = factor
		}
	}
	return nil
}

// solveCutDown solves the net on the graph of section 3, and on a grid among the
// soft obstacles if there is one. The bound must prove epsilon beforehand.
func (c *contraction) solveCutDown(ctx context.Context, f *fineGrid) error {
	c.cutDown = true
	sure := c.provenEpsilon()
	var chosen *gridParameters
	if f != nil {
		var err error
		if chosen, err = f.settle(c.epsilon); err != nil {
			return err
		}
		sure = f.finest(1)
	}
	// What exceeds factor 2 may be spent on the paths through soft obstacles.
	if spare := c.epsilon + losscontract.Limit - 2; !c.meetsEpsilon() && spare >= 0.01 {
		if err := c.start(spare); err != nil {
			return err
		}
	}
	switch {
	case ctx.Err() != nil:
		return nil
	case c.meetsEpsilon():
	case f == nil || !c.separate():
		return fmt.Errorf("a graph guarantees epsilon %g only among rectangles that are apart and hold no pin: Options.Epsilon %g would fit", c.epsilon, sure)
	default:
		return f.tooLarge(c.epsilon, sure)
	}

	o := losscontract.For(0, len(c.pins))
	if chosen != nil {
		o = losscontract.Options{Size: chosen.Size, Budget: chosen.Budget}
		c.first.addRestricted(ctx, f, chosen.spacing)
	} else if f != nil && len(f.sites)*len(f.lines()) <= restrictedLines {
		c.first.addRestricted(ctx, f, 0)
	}
	return c.solveIn(ctx, c.first.planeGraph, o)
}

// solveIn solves the net in a graph, with the stars near the best tree added.
func (c *contraction) solveIn(ctx context.Context, w *planeGraph, o losscontract.Options) error {
	c.addNeighbourhood(w, 0)
	w.addTree(c.best)
	solved, err := losscontract.Solve(ctx, w.graph(), c.terminals, o)
	if err == nil {
		c.offer(w.legalise(solved.Edges))
	}
	return err
}
