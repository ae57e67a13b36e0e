package job

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/cmd/keepout/internal/job/marker"
	"github.com/keepout-eda/keepout/fix"
	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/layout"
)

// Fixing holds the patterns of [fix.Options].
type Fixing struct{ Nets, Keep, Reroute []string }

// repaired is what an item of fix keeps of its input.
type repaired struct {
	// text is the file as stored.
	text   []byte
	report *check.Report
	// known waives the errors that a --baseline has.
	known []check.Waiver
}

// fix repairs a design, and returns the result and its report.
func (r *run) fix(ctx context.Context, it *item, d *layout.Design) (_ *layout.Design, _ *check.Report, err error) {
	it.repaired = &repaired{text: r.loader.takeText(it.input.path)}
	if d.Graph != nil || d.Layers.Len() == 0 {
		return nil, nil, errors.New("fix repairs a chip, given with its LEF files; for a graph or a planar design use route")
	}
	o := fix.Options{
		Check: check.Options{Rules: r.Checking.Rules, Skip: r.Checking.Skip, Jobs: r.innerJobs()},
		Nets:  r.Fixing.Nets, Keep: r.Fixing.Keep, Reroute: r.Fixing.Reroute,
		Layers: r.Routing.Layers, TimeLimit: r.Routing.TimeLimit, Stop: r.Routing.Stop,
		Progress: func(p fix.Progress) {
			stage := fmt.Sprintf("errors left: %d", p.Errors)
			if p.Waiting > 0 {
				stage += fmt.Sprintf(", nets to route: %d", p.Waiting)
			}
			r.detail(Progress{Stage: stage})
		},
	}
	if r.Routing.ViaCost != "" {
		o.ViaCost = new(int64)
	}
	err = toTicks(d, distance{"--width", r.Checking.Width, &o.Check.Width}, distance{"--spacing", r.Checking.Spacing, &o.Check.Spacing},
		distance{"--via-cost", r.Routing.ViaCost, o.ViaCost})
	if err != nil {
		return nil, nil, err
	}
	r.detail(Progress{Stage: "checking"})
	if it.repaired.known, err = r.knownErrors(ctx, it, d, o.Check); err != nil {
		return nil, nil, err
	}
	o.Waivers = slices.Concat(r.review.waivers, it.repaired.known)
	result, err := fix.Run(ctx, d, o)
	if err != nil {
		return nil, nil, err
	}
	it.before, it.repaired.report = d, result.Before
	result.Before.File, result.Report.Changes.Before.File = it.input.shown, it.input.shown
	if report := result.Report; len(report.Changes.Nets) > 0 {
		// The report bears the input's name, and must not pass for a verdict on that file.
		report.Notes = append(report.Notes, "this is the design after its repair; the input file is as it was")
		if r.plan.designOutputs() == 0 {
			report.Notes = append(report.Notes, "the repaired design was not saved; add -o fixed.def")
		}
	}
	return result.Design, result.Report, nil
}

// knownErrors returns a waiver for each error of d that the baselines excuse.
func (r *run) knownErrors(ctx context.Context, it *item, d *layout.Design, o check.Options) (known []check.Waiver, _ error) {
	if r.review.baselines == nil {
		return nil, nil
	}
	report, err := check.Run(ctx, d, o)
	if err != nil {
		return nil, err
	}
	report.File = it.input.shown
	(&check.Result{Options: r.Options, Designs: []*check.Report{report}}).CompareWith(r.review.baselines...)
	for _, v := range report.Violations {
		if v.Severity == check.Error && v.Baseline == check.ChangeUnchanged {
			known = append(known, check.Waiver{ID: v.ID, Reason: "in the baseline " + report.Baseline.File})
		}
	}
	return known, nil
}

// compareWithInput gives the report of a repair its baseline, after the review.
// Markers are another tool's findings in the input, so they go with the faults that were repaired.
func (r *run) compareWithInput(it *item) error {
	if it.repaired == nil || it.repaired.report == nil {
		return nil
	}
	was, now := it.repaired.report, it.report
	if r.Review.Markers != nil {
		marker.Add(was, r.Review.Markers, r.review.markers)
		now.Violations = slices.DeleteFunc(now.Violations, func(v check.Violation) bool {
			return v.Origin != "" && v.Matches == "" && slices.ContainsFunc(was.Violations, func(old check.Violation) bool {
				return old.Origin == v.Origin && old.ID == v.ID && old.Matches != ""
			})
		})
	}
	_, err := now.Waive(it.repaired.known)
	now.CompareWith(was)
	return err
}

// revise writes a repaired DEF as its own text with the changed wiring. It
// reports false, with a warning, if the design has to be written anew.
func (it *item) revise(ctx context.Context, text *bytes.Buffer, f formats.Format) (losses []string, done bool) {
	if it.repaired == nil || f != formats.DEF || it.before.Format != string(f) {
		return nil, false
	}
	losses, err := formats.ReviseDEF(ctx, text, bytes.NewReader(it.repaired.text), it.before, it.design)
	if err != nil {
		it.report.Warnings = append(it.report.Warnings, fmt.Sprintf("%s: the whole DEF is written anew, since %v", it.input.path, err))
	}
	return losses, err == nil
}

func (l *loader) putText(path string, text []byte) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.texts[path] = text
}

func (l *loader) takeText(path string) []byte {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	defer delete(l.texts, path)
	return l.texts[path]
}
