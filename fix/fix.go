// Package fix repairs the wiring of a chip. It reroutes as little as it can,
// with real wires and the technology's vias, until the checker is satisfied.
//
// It works in rounds: the checker's errors go to the router of package
// algo/detail, and the checker judges what comes back. A change is kept only if
// no error is new or worse. Start reading at [Run].
package fix

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/keepout-eda/keepout/algo/detail"
	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/layout"
)

// Options steer [Run]. The zero value repairs every error, with any net and layer.
type Options struct {
	// Check chooses the errors to repair and report. Harm is judged by every
	// rule that it does not skip, even where it names only some.
	Check check.Options
	// Waivers accept errors, which are then left alone.
	Waivers []check.Waiver
	// Nets, if not empty, are the only nets that may change, and Keep those that
	// may not. Reroute are routed anew, whether they have errors or not. All are
	// patterns, in which * is any text and ? one character.
	Nets, Keep, Reroute []string
	// Layers, if not empty, names the only layers that new wires may use.
	Layers []string
	// ViaCost is the length, in ticks, that a via costs. Nil is five track pitches.
	ViaCost *int64
	// After TimeLimit, if that is not 0, or when Stop is closed, the routing ends
	// and the best legal state so far is checked and returned.
	TimeLimit time.Duration
	Stop      <-chan struct{}
	// Progress, if not nil, is called from one goroutine at a time.
	Progress func(Progress)
}

// Progress says how far a repair is.
type Progress struct {
	// Errors is the number that the latest check left.
	Errors int
	// Waiting counts the nets that are yet to be rerouted before the next check.
	Waiting int
}

// Result is a repaired design and its report.
type Result struct {
	// Design is the input with the new wiring. Only movable wiring of regular nets differs.
	Design *layout.Design
	// Report holds what is left, each error with the reason in Unfixed. Its
	// Baseline and Changes compare it with Before, the report on the input.
	Report, Before *check.Report
}

// Run repairs d, which it does not change. Errors that are left are part of the
// result; the error is for a design or options that cannot be worked on, or for
// the end of ctx. Without a time limit, the same input gives the same result.
func Run(ctx context.Context, d *layout.Design, o Options) (*Result, error) {
	if o.TimeLimit < 0 {
		return nil, errors.New("the time limit must not be negative")
	}
	routing, stop := routingContext(ctx, o)
	defer stop()
	r := &repair{Options: o, input: d, routing: routing, stopRouting: stop, harmed: map[layout.NetID]check.Violation{}}
	first, err := r.judge(ctx, d)
	if err != nil {
		return nil, err
	}
	r.first, r.best = first, first
	if err := r.chooseNets(); err != nil {
		return nil, err
	}
	r.router, err = detail.New(ctx, d, detail.Options{
		Movable: r.movable, Layers: o.Layers, ViaCost: o.ViaCost, Width: o.Check.Width, Spacing: o.Check.Spacing,
		Progress: r.progress,
	})
	if err != nil {
		return nil, err
	}
	if !r.lacksShapes() {
		if err := r.run(ctx); err != nil {
			return nil, err
		}
	}
	return r.result(ctx)
}

// lacksShapes reports whether shapes are missing that a wire could hit. A pin or a
// cell that is not placed has none.
func (r *repair) lacksShapes() bool {
	return slices.ContainsFunc(r.first.report.Missing, func(what string) bool { return !strings.Contains(what, "is not placed") })
}

// routingContext returns a context that ends when routing must.
func routingContext(ctx context.Context, o Options) (context.Context, func()) {
	ctx, cancel := context.WithCancel(ctx)
	var limit <-chan time.Time
	if o.TimeLimit > 0 {
		limit = time.After(o.TimeLimit)
	}
	go func() {
		select {
		case <-o.Stop:
		case <-limit:
		case <-ctx.Done():
		}
		cancel()
	}()
	return ctx, cancel
}
