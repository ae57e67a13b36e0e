package clearance

import (
	"context"

	"github.com/keepout-eda/keepout/algo/internal/path"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/layout"
)

// judge replaces what the search claimed among the other wires and square
// corners by what holds whatever the other nets do. That comes from a search
// among blocks whose corners are cut out, which allows all legal routes. After an
// error, the route claims only the size of the box around its ends.
func (b *occupancy) judge(ctx context.Context, net int) error {
	n := b.nets[net]
	if n.Err != nil {
		return nil
	}
	r, ends := &n.Route, n.ends()
	size := path.SizeOfWires(r.Segments)
	r.LowerBound, r.Factor = float64(plane.HalfPerimeter(ends)), 0
	isTree, m := len(n.accesses) > 2, findWith(b.options)
	if r.Optimal = isTree && float64(size.Length) == r.LowerBound; r.Optimal || ctx.Err() != nil {
		return ctx.Err()
	}
	if isTree {
		m = b.methods(net)[0]
	}
	best, err := b.search(ctx, net, fixedOnly, m, func(k block) []layout.Rect {
		near, far := k.Grow(b.half), k.Grow(b.half+k.gap)
		return []layout.Rect{layout.Box(far.Min.X, near.Min.Y, far.Max.X, near.Max.Y), layout.Box(near.Min.X, far.Min.Y, near.Max.X, far.Max.Y)}
	})
	if err != nil {
		return err
	}
	r.LowerBound = max(r.LowerBound, best.LowerBound)
	if isTree {
		r.Optimal = float64(size.Length) == r.LowerBound
	} else {
		r.Optimal = best.Optimal && b.options.AsGood(size, path.SizeOfWires(best.Segments))
	}
	return nil
}
