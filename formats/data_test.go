package formats_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/internal/shared"
	"github.com/keepout-eda/keepout/layout"
)

func readData(t *testing.T, o formats.ReadOptions, parts ...string) []*layout.Design {
	t.Helper()
	designs, err := formats.ReadFile(t.Context(), shared.Data(t, parts...), o)
	require.NoError(t, err)
	return designs
}

func TestEveryBenchmarkSurvivesItsOwnFormatAndCSV(t *testing.T) {
	var files []string
	for _, pattern := range []string{"steinlib/*/*", "oarsmt/*.*", "oarsmt/re*/*", "oarsmt/shrunk/*", "exact/*"} {
		found, err := filepath.Glob(shared.Data(t, pattern))
		require.NoError(t, err)
		files = append(files, found...)
	}
	require.Greater(t, len(files), 300)
	for _, file := range files {
		designs, err := formats.ReadFile(t.Context(), file, formats.ReadOptions{})
		switch {
		case filepath.Ext(file) == ".tsv":
			assert.ErrorIs(t, err, formats.ErrNotDesign)
		case strings.Contains(file, "damaged"):
			assert.ErrorContains(t, err, "declares 10 terminals and lists 5")
		default:
			require.NoError(t, err)
		}
		// The largest files are of the same kinds as the rest, and take most of the time.
		if info, err := os.Stat(file); err != nil || info.Size() > 15_000 && os.Getenv("KEEPOUT_ALL") == "" {
			continue
		}
		for _, d := range designs {
			_, losses := writeVerified(t, d, formats.Format(d.Format), "")
			assert.Empty(t, losses, file)
			if d.Graph == nil || d.Graph.Variant == "" {
				writeVerified(t, d, formats.CSV, "")
			}
		}
	}
}

func TestPublishedVariants(t *testing.T) {
	for name, want := range map[string]string{
		"coords-3d": "", "group-wrp4-58": "", "lower-case-p01": "", "directed-arcs": "directed",
		"directed-extra-sections": "directed", "two-cost-arcs-1r111": "", "pcspg-K100": "prize-collecting",
		"rpcst-i101M1": "rooted prize-collecting", "mwcs-lymphoma": "maximum-weight connected subgraph",
		"points-3d-cube": "non-planar point set",
	} {
		assert.Equal(t, want, readData(t, formats.ReadOptions{}, "steinlib", "variants", name+".stp.gz")[0].Graph.Variant, name)
	}
	var joined strings.Builder
	for _, d := range readData(t, formats.ReadOptions{}, "steinlib", "variants", "points-estein1.stp.gz") {
		text, _ := write(t, d, formats.STP, "")
		joined.WriteString(text)
	}
	designs, err := formats.Read(t.Context(), strings.NewReader(joined.String()), "-", formats.ReadOptions{})
	require.NoError(t, err)
	require.Len(t, designs, 46)
	assert.Equal(t, "estein1-45", designs[45].Name)
	assert.Equal(t, "0.7", designs[0].Grid.Format(designs[0].Pins.At(1).At.X))
}

func TestGrowRestoresTheShrunkBenchmarks(t *testing.T) {
	grown := readData(t, formats.ReadOptions{Grow: "1"}, "oarsmt", "shrunk", "rt01.n10o500.txt")[0]
	assert.Equal(t, rows(t, readData(t, formats.ReadOptions{}, "oarsmt", "restored", "rt01.n10o500.txt")[0]), rows(t, grown))
}

func TestOtherSolversTrees(t *testing.T) {
	for _, c := range []struct {
		files  string
		length float64
	}{
		{"dialects/guo-pins.csv guo-obstacles.csv guo-tree_results.csv", 4454},
		{"dialects/RC01.eg rc01.edge", 28520},
		{"RC01.stp RC01.eg rc01.edge", 28520},
		{"RC08.stp RC08.01.st", 114600},
	} {
		files := strings.Fields(c.files)
		d := readData(t, formats.ReadOptions{}, "oarsmt", files[0])[0]
		for _, name := range files[1:] {
			var o formats.ReadOptions
			if strings.Contains(name, "tree") {
				o = formats.ReadOptions{Content: formats.Wires, Columns: []string{"x1", "x2", "y1", "y2"}}
			}
			data, err := os.ReadFile(shared.Data(t, "oarsmt", "dialects", name))
			require.NoError(t, errors.Join(err, formats.Merge(t.Context(), d, bytes.NewReader(data), name, o)))
		}
		report := checked(t, d)
		assert.Equal(t, check.Clean, report.Verdict, c.files)
		assert.InDelta(t, c.length, report.Length, 0, c.files)
	}
}

func checked(t *testing.T, d *layout.Design) *check.Report {
	t.Helper()
	report, err := check.Run(t.Context(), d, check.Options{})
	require.NoError(t, err)
	return report
}

func violationIDs(r *check.Report) (ids []string) {
	for _, v := range r.Violations {
		ids = append(ids, v.ID)
	}
	slices.Sort(ids)
	return ids
}

func TestChipsSurviveCSV(t *testing.T) {
	chips := map[string]string{
		"gcd_nangate45": "", "multiplier_asap7": "asap7", "ispd18_sample": "ispd18", "ndr_sky130hd": "sky130hd",
		"complete58": "complete58", "gcd_nangate45_dirty": "nangate45",
	}
	for chip, lef := range chips {
		var o formats.ReadOptions
		if lef != "" {
			var err error
			o.Library, err = formats.ReadLibrary(t.Context(), shared.Data(t, "def", "lef", lef))
			require.NoError(t, err)
		}
		d := readData(t, o, "def", chip, "design.def.gz")[0]
		text, losses := writeVerified(t, d, formats.CSV, "")
		assert.Contains(t, losses, "uninterpreted text: ROW", chip)
		back := readCSV(t, text)
		assert.NotContains(t, warnings(back), "not read", chip)
		want, got := checked(t, d), checked(t, back)
		assert.Equal(t, want.Verdict, got.Verdict, chip)
		assert.Equal(t, want.Counts, got.Counts, chip)
		assert.InDelta(t, want.Length, got.Length, 1e-9, chip)
		assert.Len(t, got.Missing, len(want.Missing), chip)
		assert.Equal(t, want.NotChecked, got.NotChecked, chip)
		assert.Equal(t, violationIDs(want), violationIDs(got), chip)
	}
}
