// Package job runs one command over a suite of designs: it finds and reads the
// inputs, routes and checks them in parallel, and writes each output whole.
//
// Start at [Job.Run], then follow a design through load.go, process.go and
// write.go.
package job

import (
	"context"
	"io"

	"github.com/keepout-eda/keepout/algo"
	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render"
)

// Command is what to do with each design.
type Command string

// The commands.
const (
	Check    Command = "check"
	Route    Command = "route"
	Skeleton Command = "skeleton"
	Convert  Command = "convert"
	Render   Command = "render"
	Info     Command = "info"
	Fix      Command = "fix"
	// Diff compares two revisions of a design, which are its arguments.
	Diff Command = "diff"
	// Report merges saved results, which are its arguments.
	Report Command = "report"
	// Gen writes a design that was made in memory; see [Job.RunOn].
	Gen Command = "gen"
)

// Selects reports whether a job's Nets and Layers choose what c works on. For
// the other commands they choose what pictures show.
func (c Command) Selects() bool { return c == Route || c == Convert }

// Job is one run of a command.
type Job struct {
	Command Command
	// Args are files, folders, or "-" for Stdin.
	Args  []string
	Stdin io.Reader
	// Version and Options are recorded in the result.
	Version string
	Options map[string][]string

	Reading   Reading
	Checking  Checking
	Routing   Routing
	Fixing    Fixing
	Skeletons algo.SkeletonOptions
	// Nets and Layers choose what to cut from a chip, to route, or to draw.
	Nets, Layers []string
	Review       Review
	Writing      Writing

	Jobs int
	// Timing gives each report its seconds.
	Timing bool
	// Progress, if not nil, is called from many goroutines.
	Progress func(Progress)
}

// Reading says what goes into each design. Distances are decimals in its units.
type Reading struct {
	LEFs                         []string
	With, Pins, Obstacles, Wires []string
	Columns                      []string
	Grow, SoftLimit              string
	Seams                        layout.Seams
	Metric                       layout.Metric
	// Solvers each have a folder of solutions, which are checked one by one.
	Solvers []Solver
}

// Checking chooses the rules. Width and Spacing are decimals, or empty.
type Checking struct {
	Rules, Skip    []string
	Width, Spacing string
}

// Routing is the router's options, with those that are distances as decimals.
type Routing struct {
	algo.Options
	BendCost, MaxLength, ViaCost string
}

// Review names the files that add to a result.
type Review struct{ Waivers, Markers, BestKnown, Baselines []string }

// Writing says what to write.
type Writing struct {
	// Outputs are files whose extension gives the format. With To it is one
	// folder, or nothing for Stdout.
	Outputs []string
	To      string
	Stdout  io.Writer
	// ViolationTable and SummaryTable are CSV files.
	ViolationTable, SummaryTable string
	// Strict makes a loss an error, and Verify reads each design back.
	Strict, Verify bool
	Formats        formats.WriteOptions
	Picture        render.Options
}

// Progress says how far a job is.
type Progress struct {
	// Stage is a few words, such as "checking".
	Stage string
	// Total is 0 where it is not known.
	Done, Total int
	// Length is that of the best tree so far, or 0.
	Length float64
}

// Outcome is what a job gave.
type Outcome struct {
	Result *check.Result
	// Warnings concern no one design.
	Warnings []string
	// Written lists the outputs, leaving out those in a folder.
	Written []string
	// InFolder counts the designs that got a file in the output Folder.
	Folder   string
	InFolder int
	// Verified is set if those files are designs, and were read back.
	Verified bool
	// Failure says which outputs could not be written, or is nil.
	Failure error
}

// Run does the job. A design that cannot be read, routed or written is a report
// with an Error, and does not stop the others.
func (j *Job) Run(ctx context.Context) (*Outcome, error) {
	r, err := j.prepare(ctx)
	if err != nil {
		return nil, err
	}
	if err := r.processAll(ctx); err != nil {
		return nil, err
	}
	if err := r.finish(ctx); err != nil {
		return nil, err
	}
	return &r.Outcome, nil
}

func (j *Job) progress(p Progress) {
	if j.Progress != nil {
		j.Progress(p)
	}
}
