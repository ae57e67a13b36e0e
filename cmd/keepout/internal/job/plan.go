package job

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/cmd/keepout/internal/job/stem"
	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/render"
)

// kind is the format of an output: a design format or a report format.
type kind struct {
	design formats.Format
	report render.Format
}

var (
	designFormats = formats.Writable()
	reportFormats = []render.Format{render.PDF, render.PNG, render.SVG, render.HTML, render.XLSX, render.JSON, render.LYRDB, render.JUnit, render.LaTeX}
)

func (c Command) writesDesigns() bool { return c != Report && c != Diff }

// FormatNames lists the formats that a command's outputs can have.
func FormatNames(c Command) []string {
	var names []string
	for _, f := range reportFormats {
		names = append(names, string(f))
	}
	if c.writesDesigns() {
		for _, f := range designFormats {
			names = append(names, string(f))
		}
	}
	return names
}

func kindNamed(name string) (kind, error) {
	name = strings.ToLower(strings.TrimPrefix(name, "."))
	switch {
	case slices.Contains(designFormats, formats.Format(name)):
		return kind{design: formats.Format(name)}, nil
	case slices.Contains(reportFormats, render.Format(name)):
		return kind{report: render.Format(name)}, nil
	}
	return kind{}, fmt.Errorf("found the format %q, want one of %s", name, strings.Join(FormatNames(Convert), ", "))
}

func (k kind) extension() string { return "." + string(k.design) + string(k.report) }

// output is a file for the whole job. Its path is "-" for standard output.
type output struct {
	path string
	kind
}

// plan says which files a job writes, and keeps them off its inputs and off each other.
type plan struct {
	outputs []output
	// each is the format of the files in folder, one for each design.
	each   kind
	folder string
	// names holds the names of the inputs' outputs in folder.
	names nameSet
	// bare says that pictures are bare figures.
	bare bool

	*guard
}

// folder returns the folder that gets a file for each design, or "".
func (w Writing) folder() string {
	for _, out := range w.Outputs {
		_, err := kindNamed(filepath.Ext(stem.Unzipped(out)))
		if w.To != "" && !isStream(out) && (err != nil || isFolder(out)) {
			return out
		}
	}
	return ""
}

// UsesStdout reports whether an output goes to standard output.
func (w Writing) UsesStdout() bool {
	return w.To != "" && len(w.Outputs) == 0 || slices.ContainsFunc(w.Outputs, isStdout) || isStdout(w.ViolationTable) || isStdout(w.SummaryTable)
}

func (r *run) newPlan(ctx context.Context) (*plan, error) {
	p := &plan{folder: r.Writing.folder(), bare: r.Writing.Picture.Bare, guard: newGuard(r.Stdin, r.Writing.Stdout)}
	if err := p.chooseOutputs(r.Writing); err != nil {
		return nil, err
	}
	if p.outputs == nil && p.folder == "" && (r.Command == Convert || r.Command == Render) {
		return nil, fmt.Errorf("%s needs an output: give -o FILE, or --to FORMAT with -o DIR", r.Command)
	}
	if !r.Command.writesDesigns() && (p.each.design != "" || slices.ContainsFunc(p.outputs, func(o output) bool { return o.design != "" })) {
		return nil, fmt.Errorf("%s writes reports, not designs; for CSV tables use --violations or --summary", r.Command)
	}
	if p.folder != "" && r.solvers != nil {
		return nil, errors.New("--solutions gives one table; write it with -o FILE or --summary, not with --to")
	}
	p.protect(r.Writing.Picture.Font)
	for _, file := range r.flagFiles() {
		p.protect(file, r.loader.companion(file))
	}
	for _, in := range r.inputs {
		if !in.inFolder || r.mayBeDesign(ctx, p, in) {
			p.protect(in.path, r.loader.companion(in.path))
		}
	}
	for _, s := range r.solvers {
		for _, file := range s.files {
			p.protect(file, r.loader.companion(file))
		}
	}
	for _, b := range r.review.baselines {
		p.protect(b.File)
	}
	for _, o := range p.outputs {
		if err := p.claim(o.path); err != nil {
			return nil, err
		}
	}
	// A reader that takes its time must not hold up the files.
	files := slices.DeleteFunc(slices.Clone(p.outputs), func(o output) bool { return isStream(o.path) })
	p.outputs = append(files, slices.DeleteFunc(p.outputs, func(o output) bool { return !isStream(o.path) })...)
	if p.folder != "" {
		p.names = r.nameOutputs(ctx, p.each)
	}
	return p, p.probe()
}

func (p *plan) chooseOutputs(w Writing) (err error) {
	for _, table := range []output{{w.ViolationTable, kind{report: render.ViolationTable}}, {w.SummaryTable, kind{report: render.SummaryTable}}} {
		if k, err := kindNamed(filepath.Ext(stem.Unzipped(table.path))); err == nil && k.report != "" {
			return fmt.Errorf("--violations and --summary write CSV, and %s names another format: for that report, give -o %[1]s", table.path)
		}
		if table.path != "" {
			p.outputs = append(p.outputs, table)
		}
	}
	var to kind
	if w.To != "" {
		if to, err = kindNamed(w.To); err != nil {
			return fmt.Errorf("--to: %w", err)
		}
	}
	if p.folder != "" {
		p.each = to
	}
	if w.To != "" && len(w.Outputs) == 0 {
		p.outputs = append(p.outputs, output{stdinArg, to})
	}
	for _, path := range w.Outputs {
		k, err := kindNamed(filepath.Ext(stem.Unzipped(path)))
		switch {
		case path == p.folder && path != "":
			continue
		case isStream(path) && err != nil && w.To != "":
			k = to
		case p.folder != "" && (err != nil || isFolder(path)):
			return fmt.Errorf("--to writes to one folder, and -o names %s and %s", p.folder, path)
		case path == stdinArg || isFolder(path) || filepath.Ext(path) == "":
			return fmt.Errorf("-o %s: give the format with --to, or name a file by its extension", path)
		case err != nil:
			return fmt.Errorf("-o %s: %w", path, err)
		case w.To != "" && k != to && len(w.Outputs) == 1:
			return fmt.Errorf("-o %s names another format than --to %s", path, w.To)
		}
		p.outputs = append(p.outputs, output{path, k})
	}
	return nil
}

// admit fails if an output holds one design, and the job has found more.
func (p *plan) admit(designs int) error {
	for _, o := range p.outputs {
		if designs > 1 && o.design != "" && o.design != formats.STP {
			return fmt.Errorf("cannot write several designs to %s: use --to %s with -o DIR", o.path, o.design)
		}
		if designs > 1 && p.bare && o.report.Draws() && o.report != render.HTML {
			return fmt.Errorf("a bare figure shows one design, and %s would get several: use --to %s with -o DIR", o.path, o.report)
		}
	}
	return nil
}

// designOutputs counts the formats that each design is written in.
func (p *plan) designOutputs() (n int) {
	for _, o := range append([]output{{kind: p.each}}, p.outputs...) {
		if o.design != "" {
			n++
		}
	}
	return n
}

// keepsDesigns reports whether an output needs the designs when all are done.
func (p *plan) keepsDesigns() bool {
	return p.draws() || slices.ContainsFunc(p.outputs, func(o output) bool { return o.design != "" })
}

func (p *plan) draws() bool {
	return p.each.report.Draws() || slices.ContainsFunc(p.outputs, func(o output) bool { return o.report.Draws() })
}
