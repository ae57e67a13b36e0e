package main

import (
	"github.com/spf13/cobra"

	"github.com/keepout-eda/keepout/cmd/keepout/internal/job"
)

// command describes a command that runs a job.
type command struct {
	name                 job.Command
	group                *cobra.Group
	args                 string
	short, long, example string
	// flags are the groups of flags that it takes, beside the common ones.
	flags []func(*flagSet)
	// judges makes a verdict that is not clean exit with status 1.
	judges bool
}

const designArgs = `
A DESIGN is a DEF, CSV, XLSX or benchmark file (SteinLib, PACE, ICCAD 2017, ISPD,
TSPLIB, SALT or plain text), gzipped or not; a folder; or - for standard input.`

var commands = []command{
	{
		name: job.Check, group: chipGroup, args: "DESIGN...", judges: true,
		short: "Check a routed chip, or any routed nets",
		long: `Check routed nets against obstacles, each other and the LEF's rules, or a
solution against its graph. The verdict is clean, violations or incomplete, and
the rules that were not checked are named beside it.
` + designArgs,
		example: `  keepout check chip.def.gz --lef lef/ -o review.pdf
  keepout check chip.def.gz --lef lef/ --waivers waivers.csv -o review.xlsx
  keepout check b01.stp --with b01.sol
  keepout check suite/ --solutions mine=out1/ --solutions theirs=out2/ --best-known optima.tsv --summary table.csv`,
		flags: []func(*flagSet){readingFlags, ruleFlags, solutionFlags, reviewFlags, pictureFlags, designOutputFlags},
	},
	{
		name: job.Fix, group: chipGroup, args: "DESIGN...", judges: true,
		short: "Repair a chip's wiring, then verify the result",
		long: `Reroute as little of a chip as it takes to repair its errors, with real wires
and the technology's vias. Nets with no wire are routed. No error is new or
worse, and each that is left comes with the reason. The DEF that is written
differs only in the nets that changed. Ctrl-C keeps the best legal state so far.

A DESIGN is a DEF file, gzipped or not; a folder of them; or - for standard input.
In the name of a net, * is any text and ? one character.`,
		example: `  keepout fix chip.def --lef lef/ -o fixed.def -o changes.pdf
  keepout fix chip.def --lef lef/ --keep 'clk*' --layers met1,met2,met3 -o fixed.def
  keepout fix placed.def --lef lef/ --time-limit 5m -o routed.def`,
		flags: []func(*flagSet){readingFlags, fixFlags, ruleFlags, reviewFlags, pictureFlags, designOutputFlags},
	},
	{
		name: job.Route, group: routeGroup, args: "DESIGN...", judges: true,
		short: "Route each net, then verify the result",
		long: `Give each net new wires around the obstacles, or find a Steiner tree in a graph,
and check the result. On a chip with cells this estimates wire length; fix
draws real wires. Ctrl-C keeps the best trees so far.
` + designArgs,
		example: `  keepout route board.csv -o routed.csv -o routed.png
  keepout route suite/ --effort best --best-known optima.tsv --summary gaps.csv
  keepout route board.csv --metric oct --soft-limit 25
  keepout route board.csv --width 2 --spacing 1 -o routed.def`,
		flags: []func(*flagSet){readingFlags, routingFlags, ruleFlags, reviewFlags, pictureFlags, designOutputFlags},
	},
	{
		name: job.Skeleton, group: routeGroup, args: "DESIGN...",
		short: "Simplify obstacles to a few segments",
		long: `Replace each obstacle by a few segments that block the same direct connections.
For a rectilinearly convex obstacle they are the fewest. Overlapping obstacles
are merged first, and the holes of a grid graph count as obstacles.
` + designArgs,
		example: `  keepout skeleton obstacles.csv -o skeletons.png
  keepout skeleton obstacles.csv --connected --json`,
		flags: []func(*flagSet){readingFlags, skeletonFlags, pictureFlags, designOutputFlags},
	},
	{
		name: job.Convert, group: fileGroup, args: "DESIGN...",
		short: "Write designs in another format",
		long: `Write each design in another format, and list what that format cannot carry.
With --to and a folder, the folder keeps the inputs' structure and gets a manifest.
` + designArgs,
		example: `  keepout convert RC01.stp -o RC01.csv
  keepout convert suite/ --to stp -o out/ --verify
  keepout convert chip.def --lef lef/ --net clk --layer met3 -o clk.csv`,
		flags: []func(*flagSet){readingFlags, designOutputFlags, pictureFlags},
	},
	{
		name: job.Render, group: fileGroup, args: "DESIGN...",
		short: "Draw designs, with their violations marked",
		long: `Draw each design as PNG, SVG, PDF or HTML, with its violations marked. The exit
status does not depend on the verdict.
` + designArgs,
		example: `  keepout render board.csv -o board.png
  keepout render chip.def --lef lef/ --window 10,10,30,25 --layer metal2 -o detail.svg`,
		flags: []func(*flagSet){readingFlags, pictureFlags, ruleFlags, reviewFlags, designOutputFlags},
	},
	{
		name: job.Info, group: fileGroup, args: "DESIGN...",
		short: "Say what was read: counts and length",
		long: "Read each design, and print its counts and its wire length. For one design it adds\n" +
			"wire and vias by layer, the longest nets, the worst detours and a congestion map.\n" + designArgs,
		example: `  keepout info chip.def --lef lef/
  keepout info suite/ --summary counts.csv`,
		flags: []func(*flagSet){readingFlags, pictureFlags, designOutputFlags},
	},
	{
		name: job.Diff, group: chipGroup, args: "OLD NEW",
		short: "Say what changed between two revisions",
		long: `List and draw the nets and cells that changed between two revisions of a design,
with the change in wire, vias and violations. Both are read and checked with the
same flags. The exit status depends neither on the changes nor on the verdict.`,
		example: `  keepout diff old.def new.def --lef lef/ -o changes.pdf -o changes.html
  keepout diff board.csv routed.csv --json`,
		flags: []func(*flagSet){readingFlags, ruleFlags, waiverFlag, pictureFlags},
	},
	{
		name: job.Report, group: chipGroup, args: "RESULT.json...", judges: true,
		short: "Merge saved results into any report format",
		long: `Merge results that were saved as JSON, and write them in any report format.
Pictures are drawn from the inputs, if their checksums still match.`,
		example: `  keepout report results/ -o suite.pdf --summary suite.csv
  keepout report result.json --waivers review.xlsx -o signed-off.pdf`,
		flags: []func(*flagSet){reviewFlags, pictureFlags},
	},
}

func (a *app) jobCommand(c command) *cobra.Command {
	cmd := &cobra.Command{Use: string(c.name) + " " + c.args, Short: c.short, Long: c.long, Example: c.example, GroupID: c.group.ID}
	f := newFlagSet(cmd, c.name)
	for _, add := range c.flags {
		add(f)
	}
	commonFlags(f)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		f.job.Args = args
		return a.runJob(cmd.Context(), f, c.judges, f.job.Run)
	}
	return cmd
}
