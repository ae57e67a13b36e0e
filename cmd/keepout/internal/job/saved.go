package job

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/cmd/keepout/internal/job/sheet"
	"github.com/keepout-eda/keepout/internal/table"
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
		}
		r.items, results = append(r.items, items), append(results, saved)
		r.Result.Skipped = append(r.Result.Skipped, saved.Skipped...)
		r.Result.StaleWaivers = append(r.Result.StaleWaivers, saved.StaleWaivers...)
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
	var data []byte
	var err error
	if path == stdinArg && stdin != nil {
		data, err = io.ReadAll(stdin)
	} else {
		data, err = sheet.ReadFile(path)
	}
	if err != nil {
		return nil, err
	}
	if data, err = table.Decode(data); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	saved, err := decodeResult(data)
	if err != nil {
		var offset int64
		if syntax := (*json.SyntaxError)(nil); errors.As(err, &syntax) {
			offset = syntax.Offset
		} else if mismatch := (*json.UnmarshalTypeError)(nil); errors.As(err, &mismatch) {
			offset = mismatch.Offset
		}
		return nil, fmt.Errorf("%s:%d: %w", path, 1+bytes.Count(data[:offset], []byte("\n")), err)
	}
	return saved, nil
}

func decodeResult(data []byte) (*check.Result, error) {
	var saved check.Result
	err := json.Unmarshal(data, &saved)
	switch {
	case saved.Schema > check.Schema:
		return nil, fmt.Errorf("found schema %d, and this keepout reads up to %d: use a later one", saved.Schema, check.Schema)
	case !bytes.HasPrefix(bytes.TrimSpace(data), []byte("{")):
		return nil, errors.New("not a saved result: want the JSON that -o FILE.json writes")
	case err != nil:
		return nil, fmt.Errorf("not a saved result: %w", err)
	case saved.Schema < 1 || len(saved.Designs) == 0 || slices.Contains(saved.Designs, nil):
		return nil, errors.New(`not a saved result: want "schema" and "designs", as --json writes them`)
	}
	for _, report := range saved.Designs {
		for _, v := range report.Violations {
			if v.ID == "" || v.Severity != check.Error && v.Severity != check.Warning {
				return nil, fmt.Errorf(`not a saved result: a violation of %q has the id %.40q and the severity %.40q, want an id and "error" or "warning"`,
					report.File, v.ID, v.Severity)
			}
		}
		if report.Verdict != "" {
			report.Judge()
		}
	}
	return &saved, nil
}
