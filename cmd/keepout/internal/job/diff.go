package job

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/layout"
)

// diff makes one item of the two revisions. Their violations are compared
// later, once the new revision has its waivers.
func (r *run) diff(ctx context.Context) error {
	if len(r.Args) != 2 {
		return fmt.Errorf("diff takes two files, the old revision and the new one, and found %d", len(r.Args))
	}
	if i := slices.IndexFunc(r.Args, isFolder); i >= 0 {
		return fmt.Errorf("diff takes two files, and %s is a folder", r.Args[i])
	}
	start := time.Now()
	var designs [2]*layout.Design
	var reports [2]*check.Report
	for i, in := range r.inputs {
		found, err := r.loader.load(ctx, in.path)
		if err == nil && len(found) != 1 {
			err = fmt.Errorf("%s holds %d designs, and diff compares one with one", in.path, len(found))
		}
		if err == nil {
			designs[i] = found[0]
			reports[i], err = r.assess(ctx, designs[i])
		}
		if err != nil {
			r.items = [][]*item{{{input: in, report: failed(in, designs[i], err)}}}
			return ctx.Err()
		}
		reports[i].File = in.shown
	}
	was, now := reports[0], reports[1]
	if err := now.Diff(was, designs[0], designs[1]); err != nil {
		return fmt.Errorf("cannot compare %s with %s: %w", was.File, now.File, err)
	}
	for _, what := range was.Missing {
		now.Notes = append(now.Notes, "missing in the old revision: "+what)
	}
	r.noteTime(now, start)
	r.Warnings = append(r.Warnings, was.Warnings[:min(len(was.Warnings), 10)]...)
	r.items, r.earlier = [][]*item{{{input: r.inputs[1], report: now, design: designs[1], before: designs[0]}}}, was
	_, err := was.Waive(r.review.waivers)
	return err
}

// reloadBefore reads the old revision of a saved diff again.
func (r *run) reloadBefore(ctx context.Context, it *item, loaders map[string]*loader) (err error) {
	if c := it.report.Changes; c != nil && len(c.Before.Inputs) > 0 {
		was := &check.Report{Options: it.report.Options, Inputs: c.Before.Inputs}
		it.before, err = r.reloadAnywhere(ctx, &item{input: it.input, report: was}, loaders)
	}
	return err
}
