package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/keepout-eda/keepout/cmd/keepout/internal/job"
	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/internal/gen"
	"github.com/keepout-eda/keepout/layout"
)

// generator makes a design, once its flags are parsed.
type generator func(ctx context.Context, seed uint64, args []string) (*layout.Design, error)

func (a *app) genCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "gen KIND",
		Short: "Write seeded random instances",
		Long:  "Write a random instance, as CSV on standard output or to the files of -o.\nThe same flags give the same instance.",
		Example: `  keepout gen obstacles --count 20 --vertices 40 --seed 7 -o obstacles.csv
  keepout gen extremal --pins 200 --shape L -o pins.csv
  keepout gen nets --nets 100 --pins 4 --obstacles 50 -o nets.csv`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return errors.New("gen needs a kind: obstacles, extremal, nets, open or tiles")
		},
	}
	cmd.AddCommand(
		a.genKind("obstacles", 0, "Rectilinearly convex obstacles, for skeleton", obstacleFlags),
		a.genKind("extremal", 0, "One net with every pin on its rectilinear hull", extremalFlags),
		a.genKind("nets", 0, "Nets with random pins among rectangles", netFlags),
		a.genKind("open", 0, "One net in scattered shapes on layers, as in the ICCAD 2017 contest", openFlags),
		a.genKind("tiles DESIGN", 1, "Copies of a design side by side, to try a large one", tileFlags),
	)
	return cmd
}

func (a *app) genKind(use string, args int, short string, flags func(*flagSet) generator) *cobra.Command {
	cmd := &cobra.Command{Use: use, Short: short, Args: cobra.ExactArgs(args)}
	f := newFlagSet(cmd, job.Gen)
	makeDesign := flags(f)
	f.under(instanceTitle)
	f.VisitAll(func(flag *pflag.Flag) { f.record(flag.Name) })
	commonFlags(f)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if w := &f.job.Writing; w.Outputs == nil && w.To == "" && !f.json {
			w.To = string(formats.CSV)
		}
		return a.runJob(cmd.Context(), f, false, func(ctx context.Context) (*job.Outcome, error) {
			d, err := makeDesign(ctx, f.job.Routing.Seed, args)
			if err != nil {
				return nil, err
			}
			return f.job.RunOn(ctx, d)
		})
	}
	return cmd
}

func obstacleFlags(f *flagSet) generator {
	var o gen.ObstacleOptions
	f.Var(positiveValue(&o.Count), "count", "`N` obstacles (default 1)")
	f.Var(positiveValue(&o.Vertices), "vertices", "an even number `N` of corners for each (default 20)")
	choiceFlag(f, &o.Class, "class", "`CLASS`: rectangle, L, T, staircase, partial-staircase or general (default any)",
		"rectangle", "L", "T", "staircase", "partial-staircase", "general")
	f.Var(positiveValue(&o.Width), "width", "width `W` of each obstacle (default 100 for each corner)")
	f.Var(positiveValue(&o.Height), "height", "height `H` of each obstacle (default 100 for each corner)")
	return func(_ context.Context, seed uint64, _ []string) (*layout.Design, error) {
		o.Seed = seed
		return gen.Obstacles(o)
	}
}

func extremalFlags(f *flagSet) generator {
	var o gen.ExtremalOptions
	f.Var(positiveValue(&o.Pins), "pins", "`N` pins (default 100)")
	choiceFlag(f, &o.Shape, "shape", "the hull, of 4 (default), 6, 12 or 28 sides", gen.HullBox, gen.HullL, gen.HullCross, gen.HullStairs)
	f.Var(positiveValue(&o.Sides), "sides", "an even number `K` of sides, in place of --shape")
	f.Var(positiveValue(&o.Size), "size", "width `W` of the hull (default 10000, or 100 for each pin)")
	f.Var(positiveValue(&o.Height), "height", "height `H` of the hull (default its width)")
	f.BoolVar(&o.Even, "even", false, "space the pins evenly")
	return func(_ context.Context, seed uint64, _ []string) (*layout.Design, error) {
		o.Seed = seed
		return gen.Extremal(o)
	}
}

func netFlags(f *flagSet) generator {
	var o gen.NetOptions
	f.Var(positiveValue(&o.Nets), "nets", "`N` nets (default 1)")
	f.Var(positiveValue(&o.Pins), "pins", "`N` pins in each net (default 10)")
	f.IntVar(&o.Obstacles, "obstacles", 0, "`N` rectangles")
	f.Var(positiveValue(&o.Size), "size", "side `W` of the die (default 10000, or more for many objects)")
	f.Var(positiveValue(&o.Span), "span", "side `W` of the square that a net lies in (default the die's)")
	return func(_ context.Context, seed uint64, _ []string) (*layout.Design, error) {
		o.Seed = seed
		return gen.Nets(o)
	}
}

func openFlags(f *flagSet) generator {
	var o gen.OpenNetOptions
	f.Var(positiveValue(&o.Shapes), "shapes", "`N` rectangles of the net (default 1000)")
	f.Var(positiveValue(&o.Obstacles), "obstacles", "`N` obstacles (default four for every five shapes)")
	f.Var(positiveValue(&o.Layers), "layers", "`N` layers (default 4)")
	return func(_ context.Context, seed uint64, _ []string) (*layout.Design, error) {
		o.Seed = seed
		return gen.OpenNet(o)
	}
}

func tileFlags(f *flagSet) generator {
	lefFlag(f)
	across, up := f.Int("across", 2, "`N` copies along x"), f.Int("up", 2, "`N` copies along y")
	return func(ctx context.Context, _ uint64, args []string) (*layout.Design, error) {
		designs, err := f.job.Load(ctx, args[0])
		if err != nil {
			return nil, err
		}
		const mostCopies = 100_000
		if *across < 1 || *up < 1 || *across > mostCopies / *up || len(designs) != 1 || designs[0].Graph != nil {
			return nil, fmt.Errorf("want one chip or planar design, and from 1 to %d copies", mostCopies)
		}
		return gen.Tile(designs[0], *across, *up), nil
	}
}
