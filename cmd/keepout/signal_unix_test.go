//go:build unix

package main

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/internal/shared"
)

// process returns a run of keepout, which TestMain has put on the path, in a new folder.
func process(t *testing.T, args ...string) *exec.Cmd {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "keepout", args...)
	cmd.Dir = t.TempDir()
	return cmd
}

func namesIn(t *testing.T, folder string) (names []string) {
	t.Helper()
	entries, err := os.ReadDir(folder)
	require.NoError(t, err)
	for _, e := range entries {
		names = append(names, e.Name())
	}
	return names
}

func TestAClosedPipeLosesNoFile(t *testing.T) {
	reader, writer, err := os.Pipe()
	require.NoError(t, err)
	require.NoError(t, reader.Close())
	cmd := process(t, "check", filepath.Join(shared.Root(), "testdata/sample/board.csv"), "--violations", "-", "-o", "a.svg", "-o", "a.json")
	cmd.Stdout, cmd.Stderr = writer, writer
	require.EqualError(t, cmd.Run(), "exit status 1")
	require.NoError(t, writer.Close())
	require.Equal(t, []string{"a.json", "a.svg"}, namesIn(t, cmd.Dir))
}

func TestEachSignalEndsARunInOrder(t *testing.T) {
	for _, s := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		t.Run(s.String(), func(t *testing.T) {
			if t.Parallel(); s == syscall.SIGHUP && signal.Ignored(s) {
				t.Skip("the tests run under nohup")
			}
			cmd := process(t, "check", "-", "-o", "a.json")
			stdin, err := cmd.StdinPipe()
			require.NoError(t, err)
			require.NoError(t, cmd.Start())
			// More than a pipe holds, so keepout is reading when this returns.
			_, err = io.WriteString(stdin, strings.Repeat("1,2\n", 1<<19))
			require.NoError(t, err)
			require.NoError(t, cmd.Process.Signal(s))
			require.EqualError(t, cmd.Wait(), "exit status 2")
			require.Empty(t, namesIn(t, cmd.Dir))
		})
	}
}

func TestADoubledSignalKeepsTheBestState(t *testing.T) {
	sample := filepath.Join(shared.Root(), "testdata/sample/chip")
	text, err := os.ReadFile(sample + ".def")
	require.NoError(t, err)
	cmd := process(t, "fix", "-", "--lef", sample+".lef", "-o", "fixed.def")
	stdin, err := cmd.StdinPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	_, err = io.WriteString(stdin, string(text)+strings.Repeat(" ", 1<<21))
	require.NoError(t, err)
	// Two of one kind might arrive as one.
	require.NoError(t, errors.Join(cmd.Process.Signal(syscall.SIGINT), cmd.Process.Signal(syscall.SIGTERM), stdin.Close()))
	_ = cmd.Wait() // the status depends on how far the repair got
	require.Equal(t, []string{"fixed.def"}, namesIn(t, cmd.Dir))
}
