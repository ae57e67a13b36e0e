// Package clearance routes real metal on one layer: wires of a given width that
// keep a given spacing.
//
// A wire's metal is a square swept along its centre line. So the centre line is
// routed as a path of no width among obstacles that are grown by half the width
// and the spacing. Growing them with square corners is safe under every measure
// of distance.
//
// Short nets go first, and one that fails is tried again ahead of the nets in its
// way. If some still fail, all are routed afresh up to three times, leaving 1, 7
// and 63 lanes beside each wire where there is room (ripup.go). Patches fill the
// notches and necks in a net's own metal (mend.go). Start in this file.
package clearance

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/path"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Pin is a point or, if it has Metal, a connected shape that must be reached.
type Pin struct {
	At    layout.Point
	Metal []layout.Rect
}

func (p Pin) shapes() []layout.Rect {
	if len(p.Metal) > 0 {
		return p.Metal
	}
	return []layout.Rect{geom.PointBox(p.At)}
}

// Problem is a set of nets that share a layer. Distances are in ticks.
type Problem struct {
	// Obstacles are all hard. One with a larger spacing of its own gets that.
	Obstacles []layout.Obstacle
	// Boundary may be nil. Metal may reach it, with no spacing.
	Boundary layout.Polygon
	// Width is even. One of Width and Spacing may be 0.
	Width, Spacing int64
	// Nets holds the pins of each net, also of those that need no wire.
	Nets [][]Pin
	// Foreign is metal of other nets, which stays as it is.
	Foreign []layout.Rect
	// Tree joins three or more distinct free points.
	Tree func(ctx context.Context, r *path.Router, points []layout.Point) (plane.Route, error)
	// Improve, if not nil, ends when the best routing so far is wanted. Each net
	// still gets its first try, for as long as the context of [Route] lasts.
	Improve context.Context
}

// Outcome is the result for one net. Its metal is each segment, grown by half
// the width on every side, and the patches. A segment may be a point.
type Outcome struct {
	plane.Outcome
	// Patches fill notches and necks in the net's own metal.
	Patches []layout.Rect
	// standIn marks a tree that was made during a trial of the rip-up.
	standIn bool
}

// Route routes the nets one after another, short ones first, and rips up those
// in the way of a net that fails. The objective and bounds of o apply to two-pin
// nets. A net that gets no metal has a [*plane.UnroutableError], or
// [plane.ErrNotReached] if ctx ended before its turn.
//
// A wire ends on its pin's point if there is room, and else as near as its metal
// still reaches the pin. LowerBound and Optimal hold for routes between those ends.
func Route(ctx context.Context, p Problem, o path.Options) ([]Outcome, error) {
	o, err := o.Resolve()
	switch {
	case err != nil:
		return nil, err
	case p.Width < 0 || p.Spacing < 0 || p.Width%2 != 0 || p.Width+p.Spacing == 0 || max(p.Width, p.Spacing) > layout.MaxCoordinate:
		return nil, fmt.Errorf("cannot route metal of width %s with spacing %s", o.Grid.Format(p.Width), o.Grid.Format(p.Spacing))
	case !geom.Rectilinear(p.Boundary) || slices.ContainsFunc(p.Obstacles, func(s layout.Obstacle) bool { return !geom.Rectilinear(s.Polygon) }):
		return nil, errors.New("routing with a width or spacing needs obstacles and a boundary with horizontal and vertical sides")
	}
	p.Improve = cmp.Or(p.Improve, ctx)
	b := newOccupancy(p, o)
	var order []int
	for i, n := range b.nets {
		if ctx.Err() != nil {
			n.Err = plane.ErrNotReached
		} else if b.findAccesses(i) {
			order = append(order, i)
		} else if n.Err == nil {
			n.Route = plane.Route{Algorithm: "none", Optimal: true}
		}
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Compare(plane.HalfPerimeter(b.nets[i].ends()), plane.HalfPerimeter(b.nets[j].ends()))
	})
	if err := b.routeAll(ctx, order); err != nil {
		return nil, err
	}
	outcomes := make([]Outcome, len(b.nets))
	for i, n := range b.nets {
		outcomes[i] = n.Outcome
	}
	return outcomes, nil
}
