package job

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/layout"
)

// reloadAll reads the designs of saved reports again, for their pictures. A
// report whose inputs are gone or changed gets a note in place of a picture.
func (r *run) reloadAll(ctx context.Context) error {
	loaders := map[string]*loader{}
	items := slices.Concat(r.items...)
	for i, it := range items {
		r.progress(Progress{Stage: "reading", Done: i, Total: len(items)})
		if it.report.Error != "" || len(it.report.Inputs) == 0 {
			continue
		}
		const noPicture = "no picture: "
		it.report.Notes = slices.DeleteFunc(it.report.Notes, func(note string) bool { return strings.HasPrefix(note, noPicture) })
		var err error
		if it.design, err = r.reloadAnywhere(ctx, it, loaders); err == nil && Command(it.report.Command) == Diff {
			err = r.reloadBefore(ctx, it, loaders)
		}
		if err != nil {
			note := noPicture + err.Error()
			it.report.Notes = append(it.report.Notes, note)
			r.Warnings = append(r.Warnings, it.report.File+": "+note)
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// finder resolves the paths in a saved result against a folder.
type finder string

// path returns the file at the saved path, or of the same name, in the folder.
// If there is neither, it returns the saved path.
func (beside finder) path(saved string) string {
	for _, name := range []string{saved, filepath.Base(saved)} {
		if moved := filepath.Join(string(beside), name); beside != "" && exists(moved) {
			return moved
		}
	}
	return saved
}

// reloadAnywhere looks for the inputs of a report at their saved paths, and
// then from the folder of its result and each folder above that. The checksums
// keep it from taking another file of the same name.
func (r *run) reloadAnywhere(ctx context.Context, it *item, loaders map[string]*loader) (*layout.Design, error) {
	d, err := r.reload(ctx, it.report, "", loaders)
	if err == nil {
		return d, nil
	}
	for folder, below := filepath.Dir(absolute(it.input.path)), ""; folder != below; folder, below = filepath.Dir(folder), folder {
		find := finder(folder)
		if !slices.ContainsFunc(it.report.Inputs, func(in check.Input) bool { return absolute(find.path(in.File)) != absolute(in.File) }) {
			continue
		}
		d, why := r.reload(ctx, it.report, find, loaders)
		if why == nil {
			return d, nil
		}
		if errors.Is(err, fs.ErrNotExist) {
			err = why
		}
	}
	return nil, err
}

func (beside finder) reading(options map[string][]string) Reading {
	paths := func(flag string) (found []string) {
		for _, saved := range options[flag] {
			found = append(found, beside.path(saved))
		}
		return found
	}
	return Reading{
		LEFs: paths("lef"), With: paths("with"), Pins: paths("pins"), Obstacles: paths("obstacles"), Wires: paths("wires"),
		Columns: options["columns"], Grow: last(options["grow"]), SoftLimit: last(options["soft-limit"]),
		Seams: layout.Seams(last(options["seams"])), Metric: layout.Metric(last(options["metric"])),
	}
}

func last(values []string) string {
	if len(values) == 0 {
		return ""
	}
	return values[len(values)-1]
}

func (r *run) reload(ctx context.Context, report *check.Report, find finder, loaders map[string]*loader) (d *layout.Design, err error) {
	if slices.ContainsFunc(report.Inputs, func(in check.Input) bool { return in.File == stdinArg }) {
		return nil, errors.New("the design came from standard input")
	}
	if Command(report.Command) == Gen {
		return nil, errors.New("the design was generated")
	}
	reading := find.reading(report.Options)
	key := fmt.Sprint(reading)
	if loaders[key] == nil {
		l, err := r.newLoader(ctx, reading)
		if err != nil {
			return nil, err
		}
		loaders[key] = l
	}
	designs, err := loaders[key].load(ctx, find.path(report.Inputs[0].File))
	if err != nil {
		return nil, err
	}
	d = designs[min(max(report.Instance, 1), len(designs))-1]
	// With no file of a solver's, the solution is missing or the design's own.
	if solution := solutionAmong(report.Inputs, d); report.Solver != "" && (solution != "" || report.Length == 0) {
		if solution != "" {
			solution = find.path(solution)
		}
		if d, err = loaders[key].withSolution(ctx, d, solution); err != nil {
			return nil, err
		}
	}
	for i, in := range report.Inputs {
		if i >= d.Sources.Len() || d.Sources.At(layout.SourceID(i+1)).SHA256 != in.SHA256 {
			return nil, fmt.Errorf("%s has changed since the result was saved", in.File)
		}
	}
	return redo(ctx, d, report)
}

// solutionAmong returns the solution among the inputs of a solver's report, or "".
// It follows the instance's files and any escape graph, and precedes its own LEF.
func solutionAmong(inputs []check.Input, instance *layout.Design) string {
	for _, in := range inputs[min(instance.Sources.Len(), len(inputs)):] {
		if !hasExtension(in.File, escapeGraphExtension) {
			return in.File
		}
	}
	return ""
}
