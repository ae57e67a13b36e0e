package job

import (
	"context"
	"io"
	"maps"
	"os"
	"slices"

	"github.com/keepout-eda/keepout/check"
)

// loadSaved reads the results that the report command merges.
func (r *run) loadSaved(ctx context.Context) error {
	var results []*check.Result
	for _, in := range r.inputs {
		if in.isOtherThanSaved() {
			r.Result.Skipped = append(r.Result.Skipped, check.Skipped{File: in.shown, Reason: "not a JSON result"})
			continue
		}
		saved, err := readSaved(in.path, r.Stdin)
		if err != nil {
			r.items = append(r.items, []*item{{input: in, report: failed(in, nil, err)}})
			continue
		}
		var items []*item
		for i, report := range saved.Designs {
			it := &item{input: in, report: report}
			if len(saved.Designs) > 1 {
				it.number = i + 1
			}
			if report.Command == "" {
				report.Command, report.Options = saved.Command, saved.Options
			}
			if r.Review.Waivers != nil {
				delete(report.Options, "waivers")
			}
			items = append(items, it)
			r.plan.protectSaved(in.path, report)
		}
		r.items, results = append(r.items, items), append(results, saved)
		r.Result.Skipped = append(r.Result.Skipped, saved.Skipped...)
		r.Result.StaleWaivers = append(r.Result.StaleWaivers, saved.StaleWaivers...)
	}
	for _, o := range r.plan.outputs {
		if _, _, err := r.plan.locate(o.path); err != nil {
			return err
		}
	}
	if r.plan.draws() {
		if err := r.reloadAll(ctx); err != nil {
			return err
		}
	}
	r.hoistCommand(results)
	return nil
}

// isOtherThanSaved reports whether in is a file of a folder that is not named as a result is.
func (in input) isOtherThanSaved() bool {
	return in.inFolder && !hasExtension(in.path, ".json")
}

// hoistCommand moves the command and options to the result, if all designs agree on them.
func (r *run) hoistCommand(results []*check.Result) {
	items := slices.Concat(r.items...)
	if len(results) == 0 || slices.ContainsFunc(items, func(it *item) bool {
		same := it.report.Command == results[0].Command && maps.EqualFunc(it.report.Options, results[0].Options, slices.Equal)
		return !same && it.report.Command != ""
	}) {
		return
	}
	options := map[string][]string{}
	maps.Copy(options, results[0].Options)
	for flag, values := range r.Options {
		// Markers add to the saved ones. The other flags replace theirs.
		if flag == "markers" {
			earlier := slices.DeleteFunc(slices.Clone(options[flag]), func(file string) bool { return slices.Contains(values, file) })
			values = append(earlier, values...)
		}
		options[flag] = values
	}
	r.Result.Command, r.Result.Options = results[0].Command, options
	for _, it := range items {
		it.report.Command, it.report.Options = "", nil
	}
}

func readSaved(path string, stdin io.Reader) (*check.Result, error) {
	if path == stdinArg && stdin != nil {
		return check.ReadResult(stdin, path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // nothing was written
	return check.ReadResult(file, path)
}
