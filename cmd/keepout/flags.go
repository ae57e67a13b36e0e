package main

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/keepout-eda/keepout/algo"
	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/cmd/keepout/internal/job"
	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/layout"
)

// flagSet is a command's flags, and the job that they fill in.
type flagSet struct {
	*pflag.FlagSet
	cmd         *cobra.Command
	job         job.Job
	json, quiet bool
	// recorded names the flags that bear on the result.
	recorded []string
}

func newFlagSet(cmd *cobra.Command, name job.Command) *flagSet {
	cmd.Flags().SortFlags = false
	return &flagSet{FlagSet: cmd.Flags(), cmd: cmd, job: job.Job{Command: name}}
}

func (f *flagSet) record(names ...string) { f.recorded = append(f.recorded, names...) }

// options returns the values of the recorded flags that were given.
func (f *flagSet) options() map[string][]string {
	options := map[string][]string{}
	for _, name := range f.recorded {
		flag := f.Lookup(name)
		if list, isList := flag.Value.(interface{ GetSlice() []string }); flag.Changed && isList {
			options[name] = list.GetSlice()
		} else if flag.Changed {
			options[name] = []string{flag.Value.String()}
		}
	}
	return options
}

func (f *flagSet) complete(name string, choices ...string) {
	// This fails only for a flag that does not exist.
	cobra.CheckErr(f.cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
}

// completeList completes the last word of a list with commas.
func (f *flagSet) completeList(name string, choices []string) {
	cobra.CheckErr(f.cmd.RegisterFlagCompletionFunc(name, func(_ *cobra.Command, _ []string, typed string) (lists []string, _ cobra.ShellCompDirective) {
		for _, word := range choices {
			lists = append(lists, typed[:strings.LastIndexByte(typed, ',')+1]+word)
		}
		return lists, cobra.ShellCompDirectiveNoFileComp
	}))
}

// choiceFlag adds a recorded flag that takes one of a few words.
func choiceFlag[T ~string](f *flagSet, target *T, name, usage string, choices ...T) {
	value := &choice[T]{target, choices}
	f.Var(value, name, usage)
	f.complete(name, value.words()...)
	f.record(name)
}

// distanceFlag adds a recorded flag that takes a decimal in the design's units.
func (f *flagSet) distanceFlag(target *string, name, usage string) {
	f.Var(distanceValue(target), name, usage)
	f.record(name)
}

func lefFlag(f *flagSet) {
	f.StringArrayVar(&f.job.Reading.LEFs, "lef", nil, "technology or cell library `FILE`, or a folder of them; repeatable")
	f.under(inputTitle)
}

func readingFlags(f *flagSet) {
	r := &f.job.Reading
	lefFlag(f)
	f.StringArrayVar(&r.With, "with", nil, "merge pins, obstacles, wires or a solution from `FILE`; repeatable")
	f.StringArrayVar(&r.Pins, "pins", nil, "merge a table of pins from `FILE`")
	f.StringArrayVar(&r.Obstacles, "obstacles", nil, "merge a table of obstacles from `FILE`")
	f.StringArrayVar(&r.Wires, "wires", nil, "merge a table of wires from `FILE`")
	f.StringSliceVar(&r.Columns, "columns", nil, "column `NAMES` of a --wires table with no header, such as x1,x2,y1,y2")
	f.Var(decimalValue(&r.Grow), "grow", "grow each rectangular obstacle by `N` on every side")
	f.record("lef", "with", "pins", "obstacles", "wires", "columns", "grow")
	choiceFlag(f, &r.Seams, "seams", "whether wires may run between abutting obstacles (default: the file's; else open for benchmarks, closed for the rest)",
		layout.SeamsClosed, layout.SeamsOpen)
	choiceFlag(f, &r.Metric, "metric", "wire directions (default: the file's; else rect to route, both to check)", layout.Rectilinear, layout.Octilinear)
	f.distanceFlag(&r.SoftLimit, "soft-limit", "make every obstacle soft: a piece of a net inside may be `L` long")
	f.under(inputTitle)
}

func ruleFlags(f *flagSet) {
	c := &f.job.Checking
	var names []string
	for _, r := range check.Rules() {
		names = append(names, r.Name)
	}
	f.StringSliceVar(&c.Rules, "rules", nil, "apply only these `RULES`: "+strings.Join(names, ", "))
	f.StringSliceVar(&c.Skip, "skip", nil, "leave out these `RULES`")
	f.completeList("rules", names)
	f.completeList("skip", names)
	f.record("rules", "skip")
	f.under(ruleTitle)
	title, width, spacing := ruleTitle, "least width `W` of metal on every layer", "least gap `S` between nets, and to obstacles"
	if f.job.Command == job.Route {
		title, width, spacing = routingTitle, "route real metal of width `W`", "keep the gap `S` to obstacles and other nets"
	}
	f.distanceFlag(&c.Width, "width", width)
	f.distanceFlag(&c.Spacing, "spacing", spacing)
	f.under(title)
}

// layerFlags are for the commands that add wires across layers.
func layerFlags(f *flagSet) {
	r := &f.job.Routing
	f.StringSliceVar(&r.Layers, "layers", nil, "let new wires use only these `LAYERS` (default all routing layers)")
	f.record("layers")
	f.distanceFlag(&r.ViaCost, "via-cost", "length `C` that a via costs (default: the file's, if it states one)")
}

func routingFlags(f *flagSet) {
	r := &f.job.Routing
	layerFlags(f)
	f.BoolVar(&r.KeepWires, "keep-wires", false, "leave each net's wires, and add only what joins its pieces")
	f.record("keep-wires")
	choiceFlag(f, &r.Tree, "tree", "Steiner tree (default), spanning tree of the pins, or shortest paths from the first pin",
		algo.SteinerTree, algo.SpanningTree, algo.ShortestPathTree)
	choiceFlag(f, &r.Effort, "effort", "work for a Steiner tree (default normal)", algo.Fast, algo.Normal, algo.Best, algo.Exact)
	f.Var(durationValue(&r.TimeLimit), "time-limit", "keep the best trees found in this `TIME` for each design, such as 30s")
	choiceFlag(f, &r.Algorithm, "algorithm", "force the method `NAME`: sparse-pathfinder, pathfinder, fmd, dijkstra, k-extremal, mehlhorn or robins-zelikovsky",
		algo.SparsePathfinder, algo.Pathfinder, algo.FMD, algo.Dijkstra, algo.KExtremal, algo.Mehlhorn, algo.RobinsZelikovsky)
	f.Float64Var(&r.Epsilon, "epsilon", 0, "accuracy `E` of the graph for robins-zelikovsky and soft obstacles")
	f.BoolVar(&r.Noncrossing, "noncrossing", false, "let nets touch and overlap, but not cross")
	f.under(routingTitle)
	choiceFlag(f, &r.Objective, "objective", "`GOAL` for two-pin nets: length (default), bends, length-bends, bends-length, smallest or cost",
		algo.Length, algo.Bends, algo.LengthThenBends, algo.BendsThenLength, algo.Smallest, algo.Cost)
	f.distanceFlag(&r.BendCost, "bend-cost", "length `C` that a bend costs")
	f.Var(countValue(func(n int) { r.MaxBends = &n }), "max-bends", "allow at most `B` bends in a two-pin net")
	f.distanceFlag(&r.MaxLength, "max-length", "allow at most the length `L` for a two-pin net")
	f.BoolVar(&r.KeepExplored, "show-search", false, "draw the part of the graph that a path search visited")
	f.record("time-limit", "epsilon", "max-bends", "noncrossing")
	f.under(pathTitle)
}

func fixFlags(f *flagSet) {
	x := &f.job.Fixing
	f.StringSliceVar(&x.Nets, "net", nil, "let only the nets that fit `NAME` change; repeatable")
	f.StringSliceVar(&x.Keep, "keep", nil, "leave the nets that fit `NAME` as they are; repeatable")
	f.StringSliceVar(&x.Reroute, "reroute", nil, "take out the wiring of the nets that fit `NAME` first; repeatable")
	layerFlags(f)
	f.Lookup("via-cost").Usage = "length `C` that a via costs (default five track pitches)"
	f.Var(durationValue(&f.job.Routing.TimeLimit), "time-limit", "stop routing each design after `TIME`, such as 30s, and keep the best legal state")
	f.record("net", "keep", "reroute", "time-limit")
	f.under(repairTitle)
}

func skeletonFlags(f *flagSet) {
	f.BoolVar(&f.job.Skeletons.Connected, "connected", false, "find the minimum connected skeleton")
	f.BoolVar(&f.job.Skeletons.StandardCells, "standard-cells", false, "take the obstructions of standard cells too, not only those of blocks")
	f.record("connected", "standard-cells")
	f.under(skeletonTitle)
}

func solutionFlags(f *flagSet) {
	f.Var(solversValue(&f.job.Reading.Solvers), "solutions", "compare a solver's folder of solutions, as `NAME=DIR`, paired by file stem; repeatable")
	f.record("solutions")
	f.under(inputTitle)
}

func waiverFlag(f *flagSet) {
	f.StringArrayVar(&f.job.Review.Waivers, "waivers", nil, "accept the violations listed in `FILE`: a table, or a reviewed workbook")
	f.record("waivers")
	f.under(reviewTitle)
}

func reviewFlags(f *flagSet) {
	r := &f.job.Review
	waiverFlag(f)
	f.StringArrayVar(&r.Markers, "markers", nil, "add the findings in `FILE`: a report of OpenROAD or Magic, or a lyrdb")
	f.StringArrayVar(&r.BestKnown, "best-known", nil, "compare lengths with the table in `FILE`")
	f.StringArrayVar(&r.Baselines, "baseline", nil, "fail only on violations that the saved result `FILE` does not have")
	f.record("markers", "best-known", "baseline")
	f.under(reviewTitle)
}

func pictureFlags(f *flagSet) {
	title, net, layer := pictureTitle, "draw the net `NAME` in full colour and the others faintly", "draw only the layer `NAME`"
	switch f.job.Command {
	case job.Route:
		title, net, layer = routingTitle, "route only the net `NAME`", "route on the layer `NAME`"
	case job.Convert:
		title, net, layer = designTitle, "cut the net `NAME` out of a chip, as a planar instance", "cut out the obstacles of the layer `NAME`"
	}
	if f.job.Command != job.Fix {
		f.StringSliceVar(&f.job.Nets, "net", nil, net+"; repeatable")
	}
	f.StringSliceVar(&f.job.Layers, "layer", nil, layer)
	if f.job.Command.Selects() {
		f.record("net", "layer")
	}
	f.under(title)
	p := &f.job.Writing.Picture
	f.Var(windowValue(&p.Window), "window", "draw only the part `X1,Y1,X2,Y2`")
	f.Var(sizeValue(&p.Size), "size", "size of a PNG or SVG in pixels, as `W[xH]` (default 1600)")
	f.BoolVar(&p.Bare, "bare", false, "make a PDF, PNG or SVG a figure for a paper: the drawing and its key alone")
	f.StringVar(&p.Font, "font", "", "`FONT` name or file for pictures and PDF")
	f.Var(countValue(func(n int) { p.CloseUps = cmp.Or(n, -1) }), "close-ups", "at most `N` close-ups in a PDF (default 300)")
	f.under(pictureTitle)
}

func designOutputFlags(f *flagSet) {
	w := &f.job.Writing
	f.BoolVar(&w.Strict, "strict", false, "fail if a design output cannot carry everything")
	f.BoolVar(&w.Verify, "verify", false, "read each design output back and compare")
	choiceFlag(f, &w.Formats.Form, "as", "write a design as a graph, or as pins and obstacles (a geometric STP; a grid graph's holes)", formats.AsGraph, formats.AsPlanar)
	f.under(designTitle)
}

func commonFlags(f *flagSet) {
	w := &f.job.Writing
	names := job.FormatNames(f.job.Command)
	f.StringArrayVarP(&w.Outputs, "output", "o", nil, "write `FILE`, by its extension: "+strings.Join(names, " ")+"; repeatable")
	f.StringVar(&w.To, "to", "", "write `FORMAT`: a file for each design with -o DIR, else to standard output")
	f.complete("to", names...)
	f.BoolVar(&f.json, "json", false, "print the result as JSON, in place of the summary")
	f.StringVar(&w.ViolationTable, "violations", "", "write a CSV row for each violation to `FILE`")
	f.StringVar(&w.SummaryTable, "summary", "", "write a CSV row for each design to `FILE`")
	f.BoolVar(&f.job.Timing, "timing", false, "add each design's seconds to the result and the tables")
	f.under(outputTitle)
	f.IntVarP(&f.job.Jobs, "jobs", "j", 0, "use `N` cores (default all)")
	f.Uint64Var(&f.job.Routing.Seed, "seed", 0, "seed `N` of randomised search")
	f.record("seed")
	f.BoolVarP(&f.quiet, "quiet", "q", false, "print no summary, progress or warnings")
	f.under(generalTitle)
}
