package job

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/cmd/keepout/internal/job/bestknown"
	"github.com/keepout-eda/keepout/cmd/keepout/internal/job/marker"
)

// review holds the files of a [Review], read.
type review struct {
	files     Review
	waivers   []check.Waiver
	markers   []check.Violation
	bestKnown bestknown.Table
	baselines []check.SavedResult
}

func readReview(ctx context.Context, files Review) (_ *review, warnings []string, _ error) {
	r := &review{files: files, bestKnown: bestknown.Table{}}
	for _, file := range files.Waivers {
		waivers, more, err := readWaivers(ctx, file)
		if err != nil {
			return nil, nil, err
		}
		r.waivers, warnings = append(r.waivers, waivers...), append(warnings, more...)
	}
	for _, file := range files.Markers {
		markers, err := marker.Read(file)
		if err != nil {
			return nil, nil, err
		}
		r.markers = append(r.markers, markers...)
	}
	for _, file := range files.BestKnown {
		if err := r.bestKnown.Read(ctx, file); err != nil {
			return nil, nil, err
		}
	}
	if err := r.readBaselines(); err != nil {
		return nil, nil, fmt.Errorf("--baseline: %w", err)
	}
	return r, warnings, nil
}

func readWaivers(ctx context.Context, path string) ([]check.Waiver, []string, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = file.Close() }() // nothing was written
	return check.ReadWaivers(ctx, file, path)
}

// readBaselines reads each saved result that is named, or that lies in a folder that is.
func (r *review) readBaselines() error {
	for _, path := range r.files.Baselines {
		inputs, _, err := findInputs([]string{path}, "")
		if err != nil {
			return err
		}
		inputs = slices.DeleteFunc(inputs, input.isOtherThanSaved)
		if len(inputs) == 0 {
			return fmt.Errorf("found no JSON result in %s", path)
		}
		for _, in := range inputs {
			saved, err := readSaved(in.path, nil)
			if err != nil {
				return err
			}
			r.baselines = append(r.baselines, check.SavedResult{File: in.path, Result: saved})
		}
	}
	return nil
}

// admit fails if there are markers, and the job has found several designs.
func (r *review) admit(designs int) error {
	if r.files.Markers != nil && designs > 1 {
		return errors.New("--markers belong to one design, and there are several")
	}
	return nil
}

func (r *review) apply(result *check.Result, items []*item) error {
	if err := r.admit(len(items)); err != nil {
		return err
	}
	for _, it := range items {
		if r.files.Markers != nil && it.report.Verdict != "" {
			marker.Add(it.report, r.files.Markers, marker.Locate(r.markers, it.design))
		}
		if r.files.BestKnown != nil && it.report.Error == "" {
			r.bestKnown.Apply(it.report)
		}
	}
	nameFlagsIn(result)
	waive := result.ReplaceWaivers
	if r.files.Waivers == nil {
		waive = result.Waive // new markers take the saved waivers of their faults
	}
	if err := waive(r.waivers); err != nil {
		return err
	}
	result.CompareWith(r.baselines...)
	return nil
}
