package bestknown

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
)

func TestALengthInDoubtGetsANote(t *testing.T) {
	for text, notes := range map[string]int{
		"file;opt\na;6.700\n":        1,
		"file;opt\na;6,700\n":        1,
		"file;opt\na;6.700\nb;1.5\n": 0,
		"file;opt\nb;6.700\na;12\n":  0,
		"file,opt\na,6.700\n":        0,
	} {
		file := filepath.Join(t.TempDir(), "best.csv")
		require.NoError(t, os.WriteFile(file, []byte(text), 0o600))
		table, report := Table{}, &check.Report{File: "a.stp"}
		require.NoError(t, table.Read(t.Context(), file))
		table.Apply(report)
		require.NotNil(t, report.BestKnown, text)
		require.Len(t, report.Notes, notes, text)
	}
}
