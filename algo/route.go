// Package algo routes nets around obstacles, solves Steiner problems on
// graphs, and simplifies obstacles to skeletons. It does not verify its own
// results: pass them to package check.
//
// [Route] chooses a method for each net, and the methods are in the packages below.
// Start at route.go, then method.go.
package algo

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/derive"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/internal/parallel"
	"github.com/keepout-eda/keepout/layout"
)

// Route returns a copy of d in which each net has new wires, and whose Routing
// says how they were found and how near to the best they are. A net that has no
// route is no error: it gets no wires, and Routing gives the cause.
//
// Wires may use every routing layer, and end anywhere on a pin. Where the options
// hold a net to fewer layers, its Scope says so.
//
// A graph gets a Solution. A chip with cells is first cut down to a planar
// instance, so its result is an estimate of wire length and no detailed routing.
// The copy may be on a finer grid than d.
func Route(ctx context.Context, d *layout.Design, o Options) (*layout.Design, error) {
	if err := errors.Join(o.Validate(), geom.Validate(d)); err != nil {
		return nil, err
	}
	if err := derive.RefuseEuclidean(d); err != nil {
		return nil, err
	}
	o.Jobs, o.Nets = parallel.Jobs(o.Jobs), netlist.AsWritten(d, o.Nets)
	improve, stop := o.improvement(ctx)
	defer stop()

	r := &routing{Options: o, improve: improve}
	if err := r.start(d); err != nil {
		return nil, err
	}
	r.noteIdleEpsilon()
	var err error
	if d.Graph != nil {
		err = r.routeGraph()
	} else {
		err = r.routePlane(ctx)
	}
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	return r.design, nil
}

// routing is one call of Route.
type routing struct {
	Options
	// design is the copy that gets the result.
	design *layout.Design
	// cut says that design was cut from a chip, so its pins only stand for metal.
	cut bool
	// pitch divides each coordinate of the pins, obstacles and boundary. Wires that
	// are not plainly rectilinear need it cut into fineness parts; else that is 0.
	pitch, fineness int64
	// improve ends when trees should no longer be improved.
	improve context.Context
	layering
}

func (o Options) improvement(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	select {
	case <-o.Stop:
		cancel()
	default:
		go func() {
			select {
			case <-o.Stop:
				cancel()
			case <-ctx.Done():
			}
		}()
	}
	if o.TimeLimit == 0 {
		return ctx, cancel
	}
	limited, release := context.WithTimeout(ctx, o.TimeLimit)
	return limited, func() { release(); cancel() }
}

// start makes the design to route.
func (r *routing) start(d *layout.Design) error {
	if d.Instances.Len() == 0 {
		r.design = d.Clone()
		r.design.Routing = &layout.Routing{}
		return nil
	}
	switch {
	case r.KeepWires:
		return errors.New("a chip with cells gets only an estimate on one plane, which keeps no wires: fix joins its open nets")
	case len(r.Layers) > 1:
		return errors.New("a chip with cells gets only an estimate on one plane: name one layer, or let fix route it")
	case len(r.Layers) == 1:
		r.Layer, r.Layers = r.Layers[0], nil
	}
	cut, losses, err := derive.Cut(d, derive.CutOptions{Nets: r.Nets, Layer: r.Layer})
	if err != nil {
		return err
	}
	r.design, r.cut, r.Nets, r.Layer = cut, true, nil, ""
	r.design.Routing = &layout.Routing{Losses: losses}
	r.note("this is a wire-length estimate on one plane, with cell pins as points: keepout is no detailed router")
	return nil
}

func (r *routing) noteIdleEpsilon() {
	if r.Epsilon == 0 || r.Algorithm == RobinsZelikovsky {
		return
	}
	for _, o := range r.design.Obstacles.All() {
		if enterable(o) && r.design.Graph == nil {
			return
		}
	}
	r.note("epsilon was not used: it counts only for robins-zelikovsky, and among soft obstacles")
}

func (r *routing) note(format string, args ...any) {
	r.design.Routing.Notes = append(r.design.Routing.Notes, fmt.Sprintf(format, args...))
}

// record adds what a method found out about a net, with lengths on a grid.
func (r *routing) record(net layout.NetID, route plane.Route, failure string, grid layout.Grid) {
	if route.Stopped && !route.Optimal {
		why := "stopped early"
		if errors.Is(r.improve.Err(), context.DeadlineExceeded) {
			why = "stopped at the time limit"
		}
		if route.Note != "" {
			why = route.Note + "; " + why
		}
		route.Note = why + ": this is the best tree so far, not proven optimal"
	}
	r.design.Routing.Nets = append(r.design.Routing.Nets, layout.NetRouting{
		Net: net, Algorithm: route.Algorithm, LowerBound: route.LowerBound / float64(grid.Ticks()), Optimal: route.Optimal,
		Factor: route.Factor, Searched: route.Searched, Explored: route.Explored, Note: route.Note, Failure: failure,
	})
}

// reportLength returns a callback for the only net's best length so far.
func (r *routing) reportLength(grid layout.Grid) func(float64) {
	if r.Progress == nil {
		return nil
	}
	return func(ticks float64) { r.Progress(Progress{Total: 1, Length: ticks / float64(grid.Ticks())}) }
}
