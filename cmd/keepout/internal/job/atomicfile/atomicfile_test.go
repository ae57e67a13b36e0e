package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAFailedWriteLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "out.txt")
	write := func(text string, result error) error {
		return Write(path, func(w io.Writer) error {
			_, err := w.Write(append([]byte(text), make([]byte, 1<<17)...))
			return errors.Join(err, result)
		})
	}
	require.NoError(t, write("old", nil))
	require.ErrorIs(t, write("new", io.ErrShortWrite), io.ErrShortWrite)

	content, err := os.ReadFile(path)
	require.NoError(t, err)
	require.Equal(t, "old", string(content[:3]))
	entries, err := os.ReadDir(filepath.Dir(path))
	require.NoError(t, err)
	require.Len(t, entries, 1)
}
