package algo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/keepout-eda/keepout/algo/internal/octilinear"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/internal/parallel"
	"github.com/keepout-eda/keepout/layout"
)

// routePlane routes the nets of a design with no cells.
func (r *routing) routePlane(ctx context.Context) error {
	d := r.design
	if d.Metric == "" {
		d.Metric = layout.Rectilinear
	}
	r.deep = isDeep(d)
	if why := r.planeOnly(); why != "" && r.KeepWires {
		return fmt.Errorf("wires cannot be kept with %s: only rectilinear Steiner trees of centre lines are added to them", why)
	}
	if err := cmp.Or(r.refine(), r.allowLayers()); err != nil {
		return err
	}
	nets, err := r.chooseNets()
	if err != nil {
		return err
	}
	if !r.KeepWires {
		netlist.RemoveWiring(d, r.among(nets))
	}
	if err := r.startLayering(); err != nil {
		return err
	}
	if r.together() {
		err = r.routeTogether(ctx, nets)
		for _, n := range nets {
			n.scope = r.scopeOf(n.layer)
			r.layOnPlane(n)
		}
	} else {
		err = r.routeEach(ctx, nets)
		r.noteIndependence(nets)
	}
	if err != nil {
		return err
	}
	r.qualify(nets)
	for _, n := range nets {
		r.addWiring(n)
	}
	return nil
}

// manyPins is the size from which a net is worth all the goroutines.
const manyPins = 64

// routeEach routes every net as if it were alone.
func (r *routing) routeEach(whole context.Context, nets []*net) error {
	if err := r.limitCopies(nets); err != nil {
		return err
	}
	// An only net always gets its first Steiner tree, which is quick: with none,
	// there would be no result. A search for paths may take any time.
	ctx := whole
	if len(nets) > 1 || !r.wantsSteiner() || r.shapesPaths() || r.Algorithm.searchesPaths() {
		var cancel context.CancelFunc
		ctx, cancel = r.untilGraceEnds(whole)
		defer cancel()
	}
	var done atomic.Int64
	errs, unproven := make([]error, len(nets)), make([]*unprovenNet, len(nets))
	err := parallel.Each(whole, r.Jobs, len(nets), func(_, i int) error {
		n, search := nets[i], r.search()
		if len(nets) == 1 {
			search.Progress = r.reportLength(r.design.Grid)
		} else if len(n.points) < manyPins {
			search.Jobs = 1
		}
		flat := func(n *net) error {
			m, err := r.scenes[n.layer]().method()
			if err == nil && r.needsWires(n, r.scenes[n.layer](), m.free) {
				route, failure := m.route(ctx, n.points, search)
				err = r.settle(n, route, failure)
				unproven[i] = r.worthMoreTime(n, m)
			}
			r.layOnPlane(n)
			return err
		}
		switch {
		case ctx.Err() != nil && len(n.points) > 1:
			errs[i] = ctx.Err()
		case r.planeOnly() != "":
			n.scope, errs[i] = r.scopeOf(n.layer), flat(n)
		case r.planeSuffices(n):
			n.scope, errs[i] = r.scopeOf(r.allowed...), flat(n)
		default:
			errs[i] = r.routeAcross(ctx, n, search, flat)
			unproven[i] = nil
		}
		if errors.Is(errs[i], context.Canceled) && whole.Err() == nil {
			n.route, n.wires, n.vias, n.scope = plane.Route{}, nil, nil, ""
			n.failure, errs[i] = r.notReached(), nil
		}
		if r.Progress != nil {
			r.Progress(Progress{Done: int(done.Add(1)), Total: len(nets)})
		}
		return errs[i]
	})
	// Nets start in order, so the first error is the same for any number of jobs.
	for _, e := range errs {
		if e != nil && !errors.Is(e, context.Canceled) {
			return e
		}
	}
	if err != nil {
		return err
	}
	return r.useTimeLeft(unproven, len(nets) == 1)
}

// needsWires settles a net that has one place only, or a pin that no wire may reach.
func (r *routing) needsWires(n *net, s *scene, free func(layout.Point) bool) bool {
	if len(n.points) < 2 {
		n.route = plane.Route{Algorithm: "none", Optimal: true}
		return false
	}
	for i, at := range n.points {
		if !free(at) {
			n.failure = r.describePin(n, i) + " " + s.whyBlocked(at)
			return false
		}
	}
	return true
}

// settle stores a method's outcome, and returns an error only if the whole run must end.
func (r *routing) settle(n *net, route plane.Route, err error) error {
	var cutOff *plane.UnreachableError
	var unroutable *plane.UnroutableError
	var notFound *octilinear.NotFoundError
	var pinFault *pinError
	switch {
	case err == nil:
		n.route = route
	case errors.As(err, &cutOff):
		n.failure = fmt.Sprintf("obstacles or the boundary cut off %s from %s", r.describePin(n, cutOff.Pin), r.describePin(n, 0))
	case errors.As(err, &notFound) && notFound.Pin > 0:
		n.failure = fmt.Sprintf("no route was found from %s to %s that keeps the soft limits and clears all slanted sides",
			r.describePin(n, 0), r.describePin(n, notFound.Pin))
	case errors.As(err, &notFound):
		n.failure = notFound.Error()
	case errors.As(err, &unroutable):
		n.failure = unroutable.Reason
	case errors.As(err, &pinFault):
		return fmt.Errorf("net %s: %s %s", r.design.Nets.At(n.id).Name, r.describePin(n, pinFault.point), pinFault.fault)
	default:
		return fmt.Errorf("net %s: %w", r.design.Nets.At(n.id).Name, err)
	}
	return nil
}

// pinError says that a forced algorithm cannot take one of a net's points.
type pinError struct {
	point int
	fault string
}

func (e *pinError) Error() string { return fmt.Sprintf("pin %d %s", e.point+1, e.fault) }

// describePin names the pin at one of a net's points.
func (r *routing) describePin(n *net, point int) string {
	return r.describePinAt(n.first[point], n.points[point])
}

func (r *routing) describePinAt(pin layout.PinID, at layout.Point) string {
	d := r.design
	return fmt.Sprintf("pin %s at (%s, %s)", netlist.Label(d.Pins.At(pin).Name, pin), d.Grid.Format(at.X), d.Grid.Format(at.Y))
}
