package job

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestNoOutputReplacesAnInputOrAnotherOutput(t *testing.T) {
	inFolderWith(t, map[string]string{"board.csv": board, "edited.csv": board, "away.csv": board + "\n", "old.json": "{}", "sub/deep/x": ""})
	for _, name := range []string{"board", "edited", "away"} {
		mustRun(t, jobOn(Route, name+".csv", name+".json"))
	}
	require.NoError(t, os.WriteFile("edited.csv", []byte(board+throughRAM), 0o666))
	require.NoError(t, os.Rename("away.csv", "sub/moved.csv"))
	for link, target := range map[string]string{"link.csv": "board.csv", "here": ".", "down": "sub/deep", "dangling.json": "future.json"} {
		if err := os.Symlink(target, link); err != nil {
			t.Skip(err)
		}
	}
	require.NoError(t, os.Link("board.csv", "hard.csv"))
	require.NoError(t, os.Link("old.json", "hard.json"))
	open := func(path string, flag int) *os.File {
		file, err := os.OpenFile(path, flag, 0)
		require.NoError(t, err)
		t.Cleanup(func() { require.NoError(t, file.Close()) })
		return file
	}
	with := func(j *Job, change func(*Job)) *Job {
		change(j)
		return j
	}
	summary := func(path string) func(*Job) { return func(j *Job) { j.Writing.SummaryTable = path } }
	redirected := func(path string) func(*Job) {
		return func(j *Job) { j.Writing.SummaryTable, j.Writing.Stdout = "-", open(path, os.O_WRONLY|os.O_APPEND) }
	}
	stdin := open("board.csv", os.O_RDONLY)
	before := filesHere(t)

	for want, jobs := range map[string][]*Job{
		"it is an input": {
			jobOn(Route, "board.csv", "board.csv"),
			jobOn(Route, "board.csv", "link.csv"),
			jobOn(Route, "link.csv", "hard.csv"),
			jobOn(Route, "board.csv", "new/a.def", "new/../board.csv"),
			jobOn(Route, "board.csv", "down/../../board.csv"),
			with(jobOn(Route, "-", "board.csv"), func(j *Job) { j.Stdin = stdin }),
			with(jobOn(Route, "edited.csv", "board.csv"), func(j *Job) { j.Stdin, j.Reading.With = stdin, []string{"-"} }),
			with(jobOn(Check, "board.csv"), redirected("board.csv")),
			with(jobOn(Report, "board.json", "r.png"), summary("board.csv")),
			with(jobOn(Report, "edited.json"), summary("edited.csv")),
			with(jobOn(Report, "away.json"), summary("sub/moved.csv")),
		},
		"another output": {
			jobOn(Route, "board.csv", "a.json", "here/a.json"),
			jobOn(Route, "board.csv", "new/a.json", "here/new/../new/A.json"),
			jobOn(Route, "board.csv", "future.json", "dangling.json"),
			jobOn(Route, "board.csv", "old.json", "hard.json"),
			jobOn(Route, "board.csv", "a.json", "a.json/b.png"),
			with(jobOn(Check, "board.csv", "old.json"), redirected("old.json")),
			with(jobOn(Check, "board.csv"), func(j *Job) { j.Writing.SummaryTable, j.Writing.ViolationTable = "-", "/dev/stdout" }),
		},
		"cannot write": {
			jobOn(Route, "board.csv", "board.csv/a.png"),
			jobOn(Route, "board.csv", "missing/../board.csv/a.png"),
			with(jobOn(Route, "board.csv"), summary("sub")),
		},
	} {
		for i, j := range jobs {
			j.Progress = func(p Progress) { require.NotEqual(t, "routing", p.Stage, "%s %d is refused too late", want, i) }
			_, err := j.Run(t.Context())
			require.ErrorContains(t, err, want, "job %d", i)
			require.Equal(t, before, filesHere(t), "%s %d", want, i)
		}
	}

	mustRun(t, jobOn(Route, "board.csv", "missing/../x.png"))
	require.FileExists(t, "x.png")
}

func TestADEFAndItsLEFAppearTogether(t *testing.T) {
	for _, outputs := range [][]string{{"out/a.def"}, {"out/a.lef", "out/a.def"}} {
		inFolderWith(t, map[string]string{"board.csv": board})
		j := jobOn(Route, "board.csv", outputs...)
		j.Checking.Width, j.Layers = "1", []string{"m1"}
		require.Equal(t, []string{"out/a.def", "out/a.lef"}, mustRun(t, j).Written)
		before := filesHere(t)

		// A folder that appears during the work makes either file fail.
		for _, spoilt := range []string{"out/a.def", "out/a.lef"} {
			j.Checking.Width, j.Progress = "3", func(p Progress) {
				if p.Stage == "writing" {
					require.NoError(t, os.Remove(spoilt))
					require.NoError(t, os.Mkdir(spoilt, 0o777))
				}
			}
			outcome, err := j.Run(t.Context())
			require.NoError(t, err)
			require.ErrorContains(t, outcome.Failure, spoilt)
			require.Empty(t, outcome.Written)
			require.NoError(t, os.Remove(spoilt))
			require.NoError(t, os.WriteFile(spoilt, []byte(before[spoilt]), 0o666))
			require.Equal(t, before, filesHere(t))
		}
	}
}
