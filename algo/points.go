package algo

import (
	"context"
	"errors"

	"github.com/keepout-eda/keepout/layout"
)

// PointTree is a rectilinear tree that joins points.
type PointTree struct {
	Segments []layout.Segment
	Length   int64
	// LowerBound is a length that no tree is shorter than.
	LowerBound float64
	// Optimal is true only with a proof.
	Optimal bool
}

// Connect returns a rectilinear tree that joins points in the empty plane, by
// default a short Steiner tree. For obstacles, diagonals or metal, use [Route].
func Connect(ctx context.Context, points []layout.Point, o Options) (PointTree, error) {
	if o.metal() {
		return PointTree{}, errors.New("a tree of points has no metal: leave out Options.Width and Options.Spacing")
	}
	d := &layout.Design{}
	net := d.Nets.Add(layout.Net{Name: "points"})
	for _, p := range points {
		d.Pins.Add(layout.Pin{Net: net, At: p})
	}
	routed, err := Route(ctx, d, o)
	if err != nil {
		return PointTree{}, err
	}
	outcome := routed.Routing.Nets[0]
	if outcome.Failure != "" {
		return PointTree{}, errors.New(outcome.Failure)
	}
	tree := PointTree{LowerBound: outcome.LowerBound, Optimal: outcome.Optimal}
	// Some methods work on a finer grid. Rounding keeps their wires joined.
	whole := func(p layout.Point) layout.Point { return layout.Pt(p.X/routed.Grid.Ticks(), p.Y/routed.Grid.Ticks()) }
	for _, w := range routed.Wires.All() {
		if s := (layout.Segment{A: whole(w.A), B: whole(w.B)}); s.A != s.B {
			tree.Segments, tree.Length = append(tree.Segments, s), tree.Length+s.A.Manhattan(s.B)
		}
	}
	return tree, nil
}
