package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/cmd/keepout/internal/job"
	"github.com/keepout-eda/keepout/internal/escape"
	"github.com/keepout-eda/keepout/render"
)

// runJob runs the job that the flags describe, prints its outcome and sets the exit status.
func (a *app) runJob(ctx context.Context, f *flagSet, judges bool, run func(context.Context) (*job.Outcome, error)) error {
	j := &f.job
	j.Stdin, j.Writing.Stdout, j.Version, j.Options = a.stdin, a.stdout, version(), f.options()
	switch {
	case j.Jobs < 0:
		return errors.New("--jobs must not be negative")
	case f.json && j.Writing.UsesStdout():
		return errors.New("--json and another output would both write to standard output: give that one a file")
	case j.Jobs > 0 && j.Jobs < runtime.GOMAXPROCS(0):
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(j.Jobs))
	}
	bar := newProgressBar(a.stderr, f.quiet)
	j.Progress = bar.callback()
	ctx, stop, release := a.handleInterrupts(ctx, j.Command == job.Route || j.Command == job.Fix, bar)
	defer release()
	j.Routing.Stop = stop

	outcome, err := run(ctx)
	bar.close()
	if err != nil {
		return err
	}
	a.status = status(outcome.Result, judges)
	return errors.Join(a.print(ctx, f, outcome), outcome.Failure)
}

func status(result *check.Result, judges bool) int {
	status := exitDone
	for _, r := range result.Designs {
		if r.Error != "" {
			return exitFailed
		}
		if judges && r.Verdict != "" && r.Verdict != check.Clean {
			status = exitNotClean
		}
	}
	return status
}

// mostWarnings is the number of a design's warnings that are printed.
const mostWarnings = 10

func (a *app) print(ctx context.Context, f *flagSet, outcome *job.Outcome) error {
	result, piped := outcome.Result, f.job.Writing.UsesStdout()
	warnings := outcome.Warnings
	for _, r := range result.Designs {
		warnings = append(warnings, r.Warnings[:min(len(r.Warnings), mostWarnings)]...)
		if more := len(r.Warnings) - mostWarnings; more > 0 {
			warnings = append(warnings, fmt.Sprintf("%s: %d more warnings; --json lists them all", r.File, more))
		}
		for _, loss := range r.Losses {
			if piped {
				warnings = append(warnings, r.File+": lost: "+loss)
			}
		}
	}
	for _, w := range warnings {
		if !f.quiet {
			a.say("warning: " + w)
		}
	}
	for _, r := range result.Designs {
		if r.Error != "" {
			a.say(r.Error)
		}
	}

	out := bufio.NewWriter(a.stdout)
	var err error
	switch onlyAnError := len(result.Designs) == 1 && result.Designs[0].Error != ""; {
	case f.json:
		err = render.Write(ctx, out, render.JSON, result, nil, render.Options{})
	case !f.quiet && !piped && !onlyAnError:
		err = render.Write(ctx, out, render.Text, result, nil, render.Options{})
		if outcome.InFolder > 0 {
			fmt.Fprintln(out, folderLine(outcome))
		}
		for _, path := range outcome.Written {
			fmt.Fprintln(out, "wrote", escape.Text(path))
		}
	}
	return errors.Join(err, out.Flush())
}

// folderLine says what went into the output folder.
func folderLine(outcome *job.Outcome) string {
	line := fmt.Sprintf("wrote %d of %d designs to %s", outcome.InFolder, len(outcome.Result.Designs), escape.Text(outcome.Folder))
	if outcome.Verified {
		line += ", each read back and verified"
	}
	return line
}

// say prints a message on standard error.
func (a *app) say(message string) {
	for line := range strings.SplitSeq(strings.TrimSpace(job.WithFlagNames(message)), "\n") {
		fmt.Fprintln(a.stderr, "keepout:", escape.Text(strings.ReplaceAll(line, "\t", "  ")))
	}
}
