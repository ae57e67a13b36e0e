package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// holding returns a file that is larger than the buffer, and then fails with result.
func holding(path, text string, result error) File {
	return File{path, func(w io.Writer) error {
		_, err := w.Write(append([]byte(text), make([]byte, 1<<17)...))
		return errors.Join(err, result)
	}}
}

// contents returns the first three bytes of each file in the current folder.
func contents(t *testing.T) map[string]string {
	t.Helper()
	all := map[string]string{}
	require.NoError(t, fs.WalkDir(os.DirFS("."), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			var content []byte
			content, err = os.ReadFile(path)
			all[path] = string(content[:3])
		}
		return err
	}))
	return all
}

func TestFilesAppearTogetherOrNotAtAll(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, Write(holding("new/a.def", "old", nil), holding("new/a.lef", "old", nil)))
	old := map[string]string{"new/a.def": "old", "new/a.lef": "old"}
	require.Equal(t, old, contents(t))

	require.ErrorIs(t, Write(holding("new/a.def", "new", io.ErrShortWrite), holding("new/a.lef", "new", nil)), io.ErrShortWrite)
	require.EqualError(t, Write(holding("new/a.def", "new", nil), holding("new/a.lef", "new", io.ErrShortWrite)), "cannot write new/a.lef: short write")
	require.Equal(t, old, contents(t))

	// A folder that appears in its place makes the last rename fail.
	blocked := File{"late", func(io.Writer) error { return os.MkdirAll("late/folder", 0o777) }}
	require.ErrorContains(t, Write(holding("new/a.def", "new", nil), holding("more", "new", nil), blocked), "cannot write late")
	require.Equal(t, old, contents(t))

	require.NoError(t, Write(holding("new/a.def", "new", nil), holding("new/a.lef", "new", nil)))
	require.Equal(t, map[string]string{"new/a.def": "new", "new/a.lef": "new"}, contents(t))
}

func TestAReplacedFileKeepsItsMode(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("files have no modes here")
	}
	t.Chdir(t.TempDir())
	require.NoError(t, Write(holding("a", "old", nil)))
	for _, mode := range []fs.FileMode{0o666, 0o600, 0o775, 0o444} {
		require.NoError(t, os.Chmod("a", mode))
		require.NoError(t, Write(holding("a", "new", nil)))
		info, err := os.Stat("a")
		require.NoError(t, err)
		require.Equal(t, mode, info.Mode())
	}
}

func TestAPathLeadsWhereItWillOnceItsFoldersAreMade(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.MkdirAll("deep/er", 0o777))
	for link, target := range map[string]string{"down": "deep/er", "dangling": "down/../made", "loop": "loop"} {
		if err := os.Symlink(target, link); err != nil {
			t.Skip(err)
		}
	}
	here, err := Resolve(".")
	require.NoError(t, err)
	want := map[string]string{}
	for path, leadsTo := range map[string]string{"missing/../a": "a", "down/../b": "deep/b", "gone/../down/./c": "deep/er/c", "dangling": "deep/made"} {
		target, err := Resolve(path)
		require.NoError(t, err)
		require.Equal(t, filepath.Join(here, leadsTo), target)
		require.NoError(t, Probe(path))
		require.NoError(t, Write(holding(path, "new", nil)))
		require.FileExists(t, path)
		want[leadsTo] = "new"
	}
	for _, path := range []string{"loop", "a/under", "deep", "nowhere/../deep", "folder/", strings.Repeat("long", 100)} {
		require.ErrorContains(t, Probe(path), "cannot write "+path)
	}
	require.Equal(t, want, contents(t))
}
