package job

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render"
)

// prepare reads and checks all that concerns the whole job, so that a wrong
// flag fails before any long work.
func (j *Job) prepare(ctx context.Context) (_ *run, err error) {
	r := j.newRun()
	if err := j.validate(ctx); err != nil {
		return nil, err
	}
	args := j.Args
	if extras := j.Reading.extras(); len(args) == 0 && len(extras) > 0 {
		args = []string{extras[0].path}
	}
	if len(args) == 0 {
		return nil, errors.New("no input: name a file or a folder, or - for standard input")
	}
	if r.inputs, r.Result.Skipped, err = findInputs(args, j.Writing.folder()); err != nil {
		return nil, err
	}
	r.setAsideHelpers()
	if err := r.findSolutions(); err != nil {
		return nil, err
	}
	if r.review, r.Warnings, err = readReview(ctx, j.Review); err != nil {
		return nil, err
	}
	j.progress(Progress{Stage: "reading"})
	if r.loader, err = j.newLoader(ctx, j.Reading); err != nil {
		return nil, err
	}
	r.plan, err = r.newPlan(ctx)
	return r, err
}

func (j *Job) validate(ctx context.Context) error {
	if j.Reading.Columns != nil && j.Reading.Wires == nil && j.Reading.Solvers == nil {
		return errors.New("--columns names the columns of a --wires table, and there is none")
	}
	if slices.Contains(j.Args, "") || slices.Contains(j.flagFiles(), "") {
		return errors.New("the name of an input file is empty")
	}
	if slices.Contains(j.Args, stdinArg) && slices.Contains(j.flagFiles(), stdinArg) {
		return errStdinTwice
	}
	if i := slices.IndexFunc(j.Args, isLEFName); i >= 0 && len(j.Reading.LEFs) > 0 {
		// The shell made several names of "--lef *.lef", and the check would run with only the first.
		return fmt.Errorf("%s is a LEF library, not a design: --lef takes one name, so repeat it for each file or give it their folder", j.Args[i])
	}
	if err := j.Routing.Validate(); err != nil {
		return err
	}
	// Drawing and checking nothing tries their options.
	if o := j.Writing.Picture; o.Font != "" || o.Size != (render.Size{}) || o.Window != nil {
		if err := render.Write(ctx, io.Discard, render.SVG, &check.Result{}, nil, o); err != nil {
			return err
		}
	}
	_, err := check.Run(ctx, &layout.Design{}, check.Options{Rules: j.Checking.Rules, Skip: j.Checking.Skip})
	return err
}

func isLEFName(path string) bool {
	return hasExtension(path, ".lef", ".tlef") && !isFolder(path)
}

// flagFiles lists the files that flags name.
func (j *Job) flagFiles() []string {
	files := slices.Concat(j.Reading.LEFs, j.Review.Waivers, j.Review.Markers, j.Review.BestKnown, j.Review.Baselines)
	for _, e := range j.Reading.extras() {
		files = append(files, e.path)
	}
	return files
}

// setAsideHelpers skips the files of a folder that serve this job in another way.
func (r *run) setAsideHelpers() {
	roles := map[string]string{}
	for _, in := range r.inputs {
		if lef := companionOf(in.path); lef != "" {
			roles[absolute(lef)] = "the library of " + in.shown
		}
	}
	for _, file := range r.flagFiles() {
		roles[absolute(file)] = "given with a flag"
	}
	for _, s := range r.Reading.Solvers {
		// A folder of solutions may be within the suite's, unless it is or holds the suite.
		if !slices.ContainsFunc(r.Args, func(arg string) bool { return within(s.Folder, arg) }) {
			// A folder that cannot be listed is refused when its solutions are.
			_ = walk(s.Folder, "", func(file, _ string) { roles[absolute(file)] = "among the solutions of " + s.Name })
		}
	}
	r.inputs = slices.DeleteFunc(r.inputs, func(in input) bool {
		role, used := roles[absolute(in.path)]
		if used = used && in.inFolder; used {
			r.Result.Skipped = append(r.Result.Skipped, check.Skipped{File: in.shown, Reason: role})
		}
		return used
	})
}
