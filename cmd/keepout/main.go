// Keepout checks and repairs routed chips, routes nets among obstacles, and
// converts and compares benchmark suites. Run "keepout --help" for its commands.
//
// This package only turns flags into a job, and its outcome into an exit status.
// Start at commands.go; package job does the work.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// The exit statuses.
const (
	exitDone     = 0
	exitNotClean = 1
	exitFailed   = 2
)

// release is the version. A build from a checkout adds its commit.
const release = "1.1.0"

func main() {
	a := &app{stdin: os.Stdin, stdout: newLenientPipe(os.Stdout), stderr: os.Stderr}
	os.Exit(a.run(context.Background(), os.Args[1:]))
}

// app is one run of the program.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	status         int
}

func (a *app) run(ctx context.Context, args []string) int {
	root := a.rootCommand()
	root.SetArgs(args)
	switch err := root.ExecuteContext(ctx); {
	case errors.Is(err, context.Canceled):
		a.say("interrupted")
	case err != nil:
		a.say(err.Error())
	default:
		return a.status
	}
	return exitFailed
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "keepout",
		Short: "Check and repair routed chips, and route nets among obstacles",
		Long: `keepout checks a routed chip against the rules in its LEF, writes a report for
its review, and repairs what it finds. It also routes nets around obstacles, on
one layer or many, and converts and compares benchmark suites.

Exit status: 0 done; 1 a verdict is not clean; 2 could not run.`,
		Example: `  keepout check chip.def --lef tech.lef --lef cells.lef -o review.pdf
  keepout fix chip.def --lef lef/ -o fixed.def -o changes.pdf
  keepout route board.csv -o routed.csv -o routed.png
  keepout convert suite/ --to stp -o out/`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.SetFlagErrorFunc(flagError)
	cobra.EnableCommandSorting = false
	groupHelp(root)
	root.AddGroup(chipGroup, routeGroup, fileGroup)
	for _, c := range commands {
		root.AddCommand(a.jobCommand(c))
	}
	gen := a.genCommand()
	gen.GroupID = routeGroup.ID
	root.AddCommand(gen)
	addCompletion(root)
	return root
}

// addCompletion adds cobra's command, which by itself would answer an unknown
// shell with its help text and status 0, where a script is expected.
func addCompletion(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	for _, c := range root.Commands() {
		if c.Name() == "completion" {
			c.Args = cobra.ArbitraryArgs
			c.RunE = func(*cobra.Command, []string) error {
				return errors.New("completion needs a shell: bash, zsh, fish or powershell")
			}
		}
	}
}

// flagError points to the help, or to the missing dash of "-lef", which is how
// many EDA tools spell their flags.
func flagError(c *cobra.Command, err error) error {
	if unknown := (*pflag.NotExistError)(nil); errors.As(err, &unknown) {
		if name, _, _ := strings.Cut(unknown.GetSpecifiedShortnames(), "="); c.Flags().Lookup(name) != nil {
			return fmt.Errorf("found -%s, want --%s with two dashes", name, name)
		}
	}
	return fmt.Errorf("%w (see %s --help)", err, c.CommandPath())
}

func version() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return release
	}
	for _, s := range info.Settings {
		if s.Key == "vcs.revision" && len(s.Value) >= 7 {
			return release + "+" + s.Value[:7]
		}
	}
	return release
}
