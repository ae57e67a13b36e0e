package job

import (
	"bytes"
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
)

const (
	board = "kind,name,net,x1,y1,x2,y2\nobstacle,ram,,20,20,40,60\npin,a,clk,5,30,,\npin,b,clk,95,30,,\n"
	// throughRAM is a wire for the board that breaks one rule.
	throughRAM = "wire,,clk,5,30,95,30\n"
)

// inFolderWith makes a new current folder with these files.
func inFolderWith(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for path, content := range files {
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
		require.NoError(t, os.WriteFile(path, []byte(content), 0o666))
	}
}

// filesHere returns the content of each file below the current folder.
func filesHere(t *testing.T) map[string]string {
	t.Helper()
	all := map[string]string{}
	require.NoError(t, fs.WalkDir(os.DirFS("."), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			var content []byte
			content, err = os.ReadFile(path)
			all[path] = string(content)
		}
		return err
	}))
	return all
}

func jobOn(c Command, arg string, outputs ...string) *Job {
	return &Job{Command: c, Args: []string{arg}, Writing: Writing{Outputs: outputs, Stdout: &bytes.Buffer{}}}
}

func mustRun(t *testing.T, j *Job) *Outcome {
	t.Helper()
	outcome, err := j.Run(t.Context())
	require.NoError(t, err)
	require.NoError(t, outcome.Failure)
	return outcome
}

func TestOneBadFileDoesNotStopASuite(t *testing.T) {
	inFolderWith(t, map[string]string{
		"suite/a.csv": board, "suite/sub/a.csv": board, "suite/bad.csv": board + "pin,c,clk,x,1\n", "suite/README": "Some words.\n", "suite/.hidden.csv": board,
	})
	var first map[string]string
	for _, jobs := range []int{1, 4} {
		j := jobOn(Route, "suite", "out")
		j.Writing.To, j.Jobs = "csv", jobs
		outcome := mustRun(t, j)
		var got []string
		for _, r := range outcome.Result.Designs {
			got = append(got, r.File+" "+string(r.Verdict))
		}
		require.Equal(t, []string{"a.csv clean", "bad.csv ", "sub/a.csv clean"}, got)
		require.Contains(t, outcome.Result.Designs[1].Error, "bad.csv:5:")
		require.Len(t, outcome.Result.Skipped, 2)
		require.Equal(t, 2, outcome.InFolder)
		if first == nil {
			first = filesHere(t)
		}
		require.Equal(t, first, filesHere(t))
	}
	require.Contains(t, first["out/sub/a.csv"], "wire")
	require.Regexp(t, `\nbad.csv,,,,failed,`, first["out/manifest.csv"])
}

func TestARowOfTheViolationTableWaives(t *testing.T) {
	for _, name := range []string{"plain", "bell\a", "=1+1", "'=1+1", "a\u202eb", "a,\"b\"", " blank"} {
		file := name + ".csv"
		inFolderWith(t, map[string]string{file: board + throughRAM})
		j := jobOn(Check, file)
		j.Writing.ViolationTable = "table.csv"
		require.Equal(t, check.Violations, mustRun(t, j).Result.Designs[0].Verdict)
		reviewed := strings.Replace(filesHere(t)["table.csv"], ",open,,", ",waived,agreed,", 1)
		require.NoError(t, os.WriteFile("table.csv", []byte(reviewed), 0o666))

		j = jobOn(Check, file)
		j.Review.Waivers = []string{"table.csv"}
		require.Equal(t, "agreed", mustRun(t, j).Result.Designs[0].Violations[0].Waived, "%q", name)
	}
}

func TestASavedResultIsABaselineAndCanBeReportedAgain(t *testing.T) {
	inFolderWith(t, map[string]string{"old.csv": board + throughRAM, "new.csv": board + throughRAM + "obstacle,rom,,60,20,80,60\n"})
	mustRun(t, jobOn(Check, "old.csv", "old.json.gz"))
	j := jobOn(Check, "new.csv", "new.json")
	j.Review.Baselines = []string{"old.json.gz"}
	compared := mustRun(t, j).Result.Designs[0]
	require.Equal(t, []int{1, 1}, []int{compared.Baseline.New, compared.Baseline.Unchanged})
	require.Equal(t, compared.Violations, mustRun(t, jobOn(Report, "new.json")).Result.Designs[0].Violations)
}

func TestMessagesNameFlags(t *testing.T) {
	inFolderWith(t, map[string]string{"wires.csv": "0,0,0,5\n0,7,5,5\n", "two.csv": board + "pin,c,rst,0,0\npin,d,rst,9,0\n"})
	require.Contains(t, mustRun(t, jobOn(Check, "wires.csv")).Result.Designs[0].Error, "with --wires and --columns x1,x2,y1,y2")
	require.Contains(t, strings.Join(mustRun(t, jobOn(Convert, "two.csv", "one.txt")).Result.Designs[0].Losses, "\n"), "; --net chooses it")
}

func TestACancelledJobWritesNothing(t *testing.T) {
	before := map[string]string{"board.csv": board, "routed.csv": "earlier"}
	for _, stage := range []string{"reading", "routing", "checking", "writing"} {
		inFolderWith(t, before)
		ctx, cancel := context.WithCancel(t.Context())
		j := jobOn(Route, "board.csv", "routed.csv", "routed.json")
		j.Progress = func(p Progress) {
			if p.Stage == stage {
				cancel()
			}
		}
		_, err := j.Run(ctx)
		cancel()
		require.ErrorIs(t, err, context.Canceled, stage)
		require.Equal(t, before, filesHere(t), stage)
	}
}
