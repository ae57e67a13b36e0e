package clearance

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/path"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// method joins a net's ends by centre lines.
type method func(ctx context.Context, r *path.Router, ends []layout.Point) (plane.Route, error)

func findWith(o path.Options) method {
	return func(ctx context.Context, r *path.Router, ends []layout.Point) (plane.Route, error) {
		return r.Find(ctx, ends[0], ends[1], o)
	}
}

// methods returns the ways to route a net, the best first. The others are for
// when its metal has a flaw that no patch fits, or its accesses add bends.
func (b *occupancy) methods(net int) []method {
	n, o := b.nets[net], b.options
	if len(n.ends()) > 2 {
		spanning := func(ctx context.Context, r *path.Router, ends []layout.Point) (plane.Route, error) {
			return r.SpanningTree(ctx, ends, path.Options{Grid: o.Grid})
		}
		if b.trying {
			return []method{spanning, b.Tree}
		}
		return []method{b.Tree, spanning}
	}
	if len(n.accesses) > 2 {
		return []method{findWith(path.Options{})}
	}
	for _, a := range n.accesses {
		o.MaxLength.Max = max(o.MaxLength.Max-a.A.Manhattan(a.B), 0)
	}
	methods := []method{findWith(o)}
	for i := 0; i < 2 && o.MaxBends.Max > 0; i++ {
		o.MaxBends.Max--
		methods = append(methods, findWith(o))
	}
	return methods
}

func (b *occupancy) withBounds(net int) string {
	if o := b.options; len(b.Nets[net]) == 2 && (o.MaxBends.Set || o.MaxLength.Set) {
		return " with " + o.Bounds()
	}
	return ""
}

// route returns the metal for a net, or why there is none. It changes nothing.
func (b *occupancy) route(ctx context.Context, net int, s scope) (Outcome, error) {
	outcome, err := b.routeAt(ctx, net, s, b.extraGap)
	if outcome.Err == nil || err != nil || b.extraGap == 0 {
		return outcome, err
	}
	// A net that fails with no extra gap need not try those in between.
	tight, err := b.routeAt(ctx, net, s, 0)
	pitch := b.Width + b.netGap
	for extraGap := (b.extraGap - pitch) / 2; extraGap >= pitch && tight.Err == nil && err == nil; extraGap = (extraGap - pitch) / 2 {
		if outcome, err = b.routeAt(ctx, net, s, extraGap); outcome.Err == nil {
			return outcome, err
		}
	}
	return tight, err
}

// routeAt keeps an extra gap from each block, or as much of it as the net's ends do.
func (b *occupancy) routeAt(ctx context.Context, net int, s scope, extraGap int64) (Outcome, error) {
	n, reason := b.nets[net], ""
	ends := n.ends()
	grow := func(k block) []layout.Rect {
		r, extra := k.Grow(k.gap+b.half), extraGap
		for i := 0; i < len(ends) && extra > 0; i++ {
			to := geom.Nearest(r, ends[i]).Sub(ends[i])
			extra = min(extra, max(geom.Abs(to.X), geom.Abs(to.Y)))
		}
		return []layout.Rect{r.Grow(extra)}
	}
	for _, m := range b.methods(net) {
		route, err := b.search(ctx, net, s, m, grow)
		if cutOff := (*plane.UnreachableError)(nil); errors.As(err, &cutOff) {
			reason = fmt.Sprintf("found no way of %s from %s to %s", b.rules(), b.where(ends[0]), b.where(ends[cutOff.Pin]))
			break
		}
		if err != nil && !plane.IsFinding(err) {
			return Outcome{}, err
		}
		outcome := Outcome{Outcome: plane.Outcome{Route: route}, standIn: b.trying && len(ends) > 2}
		outcome.Route.Segments = n.withAccesses(route.Segments)
		if err != nil || len(n.accesses) == 2 && !b.options.Allows(path.SizeOfWires(outcome.Route.Segments)) {
			reason = fmt.Sprintf("found no way of %s%s", b.rules(), b.withBounds(net))
			continue
		}
		var unmended *layout.Rect
		if outcome.Patches, unmended = b.mend(net, s, b.metalOf(outcome)); unmended == nil {
			return outcome, nil
		}
		reason = fmt.Sprintf("its own metal would have a notch or neck at %s, with no room to fill it", b.where(unmended.Min))
	}
	return Outcome{Outcome: plane.Outcome{Err: &plane.UnroutableError{Reason: reason}}}, nil
}

// withAccesses adds the accesses to a route between their ends.
func (n *net) withAccesses(wires []layout.Segment) []layout.Segment {
	all := slices.Clone(wires)
	for _, a := range n.accesses {
		if a.A != a.B {
			all = append(all, a.Segment)
		}
	}
	switch len(all) {
	case 0:
		return []layout.Segment{n.accesses[0].Segment}
	case len(wires):
		return wires
	}
	return plane.Merge(all)
}

// search routes among the blocks in a window, each grown into what the centre
// line must avoid. A route that stays in the window is as good as one among all
// blocks. Otherwise the window grows.
func (b *occupancy) search(ctx context.Context, net int, s scope, m method, grow func(block) []layout.Rect) (plane.Route, error) {
	ends := b.nets[net].ends()
	if len(ends) == 1 {
		return plane.Route{Algorithm: "none", Optimal: true}, nil
	}
	window := layout.Polygon(ends).Bounds()
	for {
		// A tree method takes the end of its context as a call to hurry, not to stop.
		if err := ctx.Err(); err != nil {
			return plane.Route{}, err
		}
		window = window.Grow(min(max(window.Dx(), window.Dy())/2+4*(b.Width+b.netGap), 4*layout.MaxCoordinate))
		var shapes []layout.Shape
		for k := range b.blocksNear(net, window.Grow(b.half+b.extraGap), s) {
			for _, r := range grow(k) {
				shapes = append(shapes, layout.Shape{Rect: r})
			}
		}
		// Where two grown blocks abut, the metal just fits between them.
		space := geom.NewSpace(shapes, b.Boundary, layout.SeamsOpen)
		if i := slices.IndexFunc(ends, func(p layout.Point) bool { return !space.Free(p) }); i >= 0 {
			return plane.Route{}, &plane.UnreachableError{Pin: max(i, 1)}
		}
		route, err := m(ctx, path.NewRouter(space), ends)
		needed := window
		for _, wire := range route.Segments {
			needed = needed.Union(wire.Bounds())
		}
		if needed == window || err != nil {
			return route, err
		}
		window = needed
	}
}
