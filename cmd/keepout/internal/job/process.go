package job

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/keepout-eda/keepout/algo"
	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/internal/derive"
	"github.com/keepout-eda/keepout/internal/parallel"
	"github.com/keepout-eda/keepout/layout"
)

// processFile takes the designs of one file through the command.
func (r *run) processFile(ctx context.Context, in input, designs []*layout.Design) []*item {
	var items []*item
	for i, d := range designs {
		number := 0
		if len(designs) > 1 {
			number = i + 1
		}
		for _, s := range r.solvers {
			it := &item{input: in, number: number}
			r.processSolution(ctx, it, d, s)
			items = append(items, it)
		}
		if r.solvers == nil {
			it := &item{input: in, number: number}
			r.process(ctx, it, d)
			items = append(items, it)
		}
	}
	return items
}

// process fills in an item's report, and writes its design to the output folder.
func (r *run) process(ctx context.Context, it *item, d *layout.Design) {
	start := time.Now()
	changed, losses, err := r.transform(ctx, d)
	if r.Command == Fix {
		changed, it.report, err = r.fix(ctx, it, d)
	} else if err == nil {
		it.report, err = r.assess(ctx, changed)
	}
	if err != nil {
		it.report = failed(it.input, d, err)
		return
	}
	it.design, it.report.File, it.report.Instance, it.report.Losses = changed, it.input.shown, it.number, losses
	r.noteTime(it.report, start)
	if r.plan.each.design != "" {
		r.writeDesignToFolder(ctx, it)
	}
	if !r.plan.keepsDesigns() && r.Review.Markers == nil {
		it.design, it.before = nil, nil
	}
}

// noteTime gives a report the time since start, if it is wanted. Rounding up to a millisecond keeps it above 0.
func (j *Job) noteTime(report *check.Report, start time.Time) {
	if j.Timing {
		report.Seconds = float64(time.Since(start).Milliseconds()+1) / 1000
	}
}

// innerJobs is the number of goroutines for one design. In a suite it leaves
// each a spare, so that the last large design does not run on one core.
func (r *run) innerJobs() int {
	jobs := parallel.Jobs(r.Jobs)
	return min(jobs, 2*jobs/min(jobs, len(r.inputs)))
}

// detail passes on the progress within a design, if it is the only one.
func (r *run) detail(p Progress) {
	if len(r.inputs) == 1 {
		r.progress(p)
	}
}

// transform returns the design that the command makes of d, and what that loses.
func (r *run) transform(ctx context.Context, d *layout.Design) (_ *layout.Design, losses []string, err error) {
	switch r.Command {
	case Route:
		d, err = r.route(ctx, d)
	case Skeleton:
		r.detail(Progress{Stage: "simplifying"})
		o := r.Skeletons
		o.Jobs = r.innerJobs()
		d, err = algo.Skeleton(ctx, d, o)
	case Convert:
		if r.Nets != nil || r.Layers != nil {
			return r.cut(d)
		}
	}
	return d, nil, err
}

func (j *Job) layer() (string, error) {
	if len(j.Layers) > 1 {
		return "", errors.New("--layer takes one layer here")
	}
	return append(j.Layers, "")[0], nil
}

func (j *Job) cut(d *layout.Design) (*layout.Design, []string, error) {
	layer, err := j.layer()
	if err != nil {
		return nil, nil, err
	}
	return derive.Cut(d, derive.CutOptions{Nets: j.Nets, Layer: layer})
}

func (r *run) route(ctx context.Context, d *layout.Design) (_ *layout.Design, err error) {
	o := r.Routing.Options
	o.Jobs, o.Nets = r.innerJobs(), r.Nets
	if o.Layer, err = r.layer(); err != nil {
		return nil, err
	}
	if r.Routing.MaxLength != "" {
		o.MaxLength = new(int64)
	}
	if r.Routing.ViaCost != "" {
		o.ViaCost = new(int64)
	}
	err = toTicks(d, distance{"--width", r.Checking.Width, &o.Width}, distance{"--spacing", r.Checking.Spacing, &o.Spacing},
		distance{"--via-cost", r.Routing.ViaCost, o.ViaCost},
		distance{"--bend-cost", r.Routing.BendCost, &o.BendCost}, distance{"--max-length", r.Routing.MaxLength, o.MaxLength})
	if err != nil {
		return nil, err
	}
	r.detail(Progress{Stage: "routing"})
	o.Progress = func(p algo.Progress) { r.detail(Progress{"routing", p.Done, p.Total, p.Length}) }
	return algo.Route(ctx, d, o)
}

// assess returns the report on a design, with a verdict if the command gives one.
func (r *run) assess(ctx context.Context, d *layout.Design) (*check.Report, error) {
	unsolvedGraph := d.Graph != nil && (d.Graph.Solution == nil || d.Graph.Variant != "")
	if r.Command != Check && r.Command != Route && (r.Command != Render && r.Command != Diff || unsolvedGraph) {
		return check.Describe(ctx, d, check.Options{Jobs: r.innerJobs()})
	}
	o := check.Options{Rules: r.Checking.Rules, Skip: r.Checking.Skip, Jobs: r.innerJobs()}
	if err := toTicks(d, distance{"--width", r.Checking.Width, &o.Width}, distance{"--spacing", r.Checking.Spacing, &o.Spacing}); err != nil {
		return nil, err
	}
	r.detail(Progress{Stage: "checking"})
	o.Progress = func(done, total int) { r.detail(Progress{Stage: "checking", Done: done, Total: total}) }
	report, err := check.Run(ctx, d, o)
	if err != nil {
		return nil, fmt.Errorf("cannot check: %w", err)
	}
	return report, nil
}
