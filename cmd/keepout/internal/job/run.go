package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/internal/parallel"
	"github.com/keepout-eda/keepout/layout"
)

// run is the state of a job.
type run struct {
	*Job
	Outcome
	inputs  []input
	loader  *loader
	solvers []*solver
	review  *review
	plan    *plan
	// items has the designs of each input.
	items [][]*item
	// earlier is the report on the old revision of a diff.
	earlier *check.Report
}

// item is one design on its way through a job.
type item struct {
	input input
	// number counts from 1 in a file of several designs, and is 0 otherwise.
	number int
	report *check.Report
	// design is nil once no output needs it.
	design *layout.Design
	// before is the earlier revision that the report's Changes start from, or nil.
	before *layout.Design
	// repaired is set by fix.
	repaired *repaired
	// written lists the design's files in the output folder.
	written []written
}

func (j *Job) newRun() *run {
	result := &check.Result{Schema: check.Schema, Version: j.Version, Command: string(j.Command), Options: j.Options}
	return &run{Job: j, review: &review{}, Outcome: Outcome{Result: result}}
}

func (r *run) processAll(ctx context.Context) error {
	if r.Command == Report {
		return r.loadSaved(ctx)
	}
	if r.Command == Diff {
		return r.diff(ctx)
	}
	r.items = make([][]*item, len(r.inputs))
	skips := make([]error, len(r.inputs))
	var done, found atomic.Int64
	err := parallel.Each(ctx, r.Jobs, len(r.inputs), func(_, i int) error {
		in := r.inputs[i]
		designs, err := r.loader.load(ctx, in.path)
		switch {
		case in.inFolder && errors.Is(err, formats.ErrNotDesign):
			skips[i] = err
		case err != nil:
			r.items[i] = []*item{{input: in, report: failed(in, nil, err)}}
		default:
			n := int(found.Add(int64(len(designs) * max(len(r.solvers), 1))))
			if err := cmp.Or(r.plan.admit(n), r.review.admit(n)); err != nil {
				return err
			}
			r.items[i] = r.processFile(ctx, in, designs)
		}
		if len(r.inputs) > 1 {
			r.progress(Progress{Stage: "files", Done: int(done.Add(1)), Total: len(r.inputs)})
		}
		return ctx.Err()
	})
	for i, skip := range skips {
		if skip != nil {
			r.Result.Skipped = append(r.Result.Skipped, check.Skipped{File: r.inputs[i].shown, Reason: cause(skip).Error()})
		}
	}
	return err
}

// cause returns an error without its file and line.
func cause(err error) error {
	if parse := (*formats.ParseError)(nil); errors.As(err, &parse) {
		return parse.Err
	}
	return err
}

// failed returns the report for a design, which may be nil, that got no result.
func failed(in input, d *layout.Design, err error) *check.Report {
	r := &check.Report{
		File: in.shown, Error: err.Error(),
		Inputs: []check.Input{}, Checked: []string{}, NotChecked: []string{}, Violations: []check.Violation{}, Nets: []check.Net{},
	}
	if d != nil {
		r.Name, r.Format = d.Name, d.Format
		if parse := (*formats.ParseError)(nil); !errors.As(err, &parse) {
			r.Error = in.path + ": " + r.Error
		}
		for _, s := range d.Sources.All() {
			r.Inputs = append(r.Inputs, check.Input{File: s.File, SHA256: s.SHA256})
		}
	}
	return r
}

// nothingFound says why the first few files of the folders are no designs.
func (r *run) nothingFound() error {
	const mostShown = 5
	skipped := r.Result.Skipped
	errs := []error{fmt.Errorf("found no design in %s (skipped files: %d)", strings.Join(r.Args, ", "), len(skipped))}
	for _, s := range skipped[:min(len(skipped), mostShown)] {
		errs = append(errs, fmt.Errorf("%s: %s", s.File, s.Reason))
	}
	return errors.Join(errs...)
}

// finish gathers the reports, reviews them and writes the outputs.
func (r *run) finish(ctx context.Context) error {
	items := slices.Concat(r.items...)
	if len(items) == 0 {
		return r.nothingFound()
	}
	for _, it := range items {
		r.Result.Designs = append(r.Result.Designs, it.report)
	}
	if err := r.review.apply(r.Result, items); err != nil {
		return err
	}
	for _, it := range items {
		if err := r.compareWithInput(it); err != nil {
			return err
		}
	}
	if r.earlier != nil {
		items[0].report.CompareWith(r.earlier)
	}
	r.Warnings = slices.Concat(r.Warnings, r.idleFlags(), r.idleRules())
	r.progress(Progress{Stage: "writing"})
	return r.writeAll(ctx, items)
}
