package metal

import (
	"compress/gzip"
	"io"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/internal/gen"
	"github.com/keepout-eda/keepout/internal/shared"
	"github.com/keepout-eda/keepout/layout"
)

// truth returns the rows of the public designs' table of known answers.
func truth(tb testing.TB) map[string]map[string]string {
	text, err := os.ReadFile(shared.Data(tb, "def", "truth.tsv"))
	require.NoError(tb, err)
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	rows := map[string]map[string]string{}
	for _, line := range lines[1:] {
		row, cells := map[string]string{}, strings.Split(line, "\t")
		for i, column := range strings.Split(lines[0], "\t") {
			row[column] = cells[i]
		}
		rows[row["design"]] = row
	}
	return rows
}

// files returns the DEF file and the LEF folder of a public design.
func files(tb testing.TB, name string) (def, lef string) {
	return shared.Data(tb, "def", name, "design.def.gz"), shared.Data(tb, "def", "lef", truth(tb)[name]["lef"])
}

func load(tb testing.TB, name string) *layout.Design {
	def, lef := files(tb, name)
	return loadFiles(tb, def, lef)
}

func loadFiles(tb testing.TB, def, lef string) *layout.Design {
	library, err := formats.ReadLibrary(tb.Context(), lef)
	require.NoError(tb, err)
	designs, err := formats.ReadFile(tb.Context(), def, formats.ReadOptions{Library: library})
	require.NoError(tb, err)
	return designs[0]
}

func run(tb testing.TB, d *layout.Design, o Options) []finding.Finding {
	found, err := Check(tb.Context(), d, o)
	require.NoError(tb, err)
	return asked(found, o)
}

func countRules(found []finding.Finding) map[finding.Rule]int {
	counts := map[finding.Rule]int{}
	for _, f := range found {
		counts[f.Rule]++
	}
	return counts
}

func TestCleanDesignsAreClean(t *testing.T) {
	for name, row := range truth(t) {
		if row["status"] == "clean" {
			t.Run(name, func(t *testing.T) {
				d := load(t, name)
				assert.Empty(t, summary(d, run(t, d, Options{})))
			})
		}
	}
}

// TestOtherDesigns holds the findings that docs/chip-rules.md explains.
func TestOtherDesigns(t *testing.T) {
	type counts = map[finding.Rule]int
	for name, want := range map[string]counts{
		"aes_asap7_placed":      {finding.Open: 21539},
		"bist_wrapper_sky130":   {finding.Spacing: 6},
		"fir_osu050":            {finding.Open: 2, finding.OffGrid: 6, finding.CutSpacing: 979},
		"gcd_nangate45_dirty":   {finding.Short: 18, finding.Spacing: 7, finding.CutSpacing: 1},
		"gcd_nangate45_placed":  {finding.Open: 394},
		"gcd_sky130hs":          {},
		"gpio_control_sky130hd": {finding.Obstacle: 50, finding.Open: 3, finding.Short: 25, finding.Spacing: 6},
		"multiplier_asap7":      {finding.Spacing: 28},
		"ndr_sky130hd":          {},
	} {
		assert.Equal(t, want, countRules(run(t, load(t, name), Options{})), name)
	}
}

func TestTiledDesignHasEachFaultOnceInEachCopy(t *testing.T) {
	want := map[finding.Rule]int{finding.Short: 6 * 18, finding.Spacing: 6 * 7, finding.CutSpacing: 6}
	d := gen.Tile(load(t, "gcd_nangate45_dirty"), 3, 2)
	found := run(t, d, Options{Jobs: 1})
	assert.Equal(t, want, countRules(found))
	again, err := checkInTiles(t.Context(), d, Options{Jobs: 3}, 150)
	require.NoError(t, err)
	assert.Equal(t, found, again)
}

// reported is an entry of OpenROAD's report.
var reported = regexp.MustCompile(`violation type: (.*)\s+srcs: (.*)\s+bbox = \((.*), (.*)\) - \((.*), (.*)\) on Layer (\S+)`)

func TestFlagsWhatOpenROADReports(t *testing.T) {
	const name = "gcd_nangate45_dirty"
	file, err := os.Open(shared.Data(t, "def", name, "openroad_drc.rpt.gz"))
	require.NoError(t, err)
	defer func() { require.NoError(t, file.Close()) }()
	unzipped, err := gzip.NewReader(file)
	require.NoError(t, err)
	report, err := io.ReadAll(unzipped)
	require.NoError(t, err)

	d := load(t, name)
	found := run(t, d, Options{})
	matched := make([]bool, len(found))
	rules := map[string]finding.Rule{"Short": finding.Short, "Metal Spacing": finding.Spacing, "Cut Spacing": finding.CutSpacing}
	entries := reported.FindAllStringSubmatch(string(report), -1)
	require.Len(t, entries, 34)
	for _, e := range entries {
		var at [4]int64
		for i := range at {
			microns, err := strconv.ParseFloat(e[3+i], 64)
			require.NoError(t, err)
			at[i] = int64(microns*float64(d.Grid) + 0.5)
		}
		w := witness{
			rule: rules[e[1]], layer: d.LayerNamed(e[7]), box: layout.Box(at[0], at[1], at[2], at[3]),
			names: names(strings.Fields(strings.ReplaceAll(e[2], "net:", ""))...),
		}
		assert.True(t, slices.ContainsFunc(found, func(f finding.Finding) bool { return w.backs(d, f) }), "missed %s", e[0])
		for i, f := range found {
			matched[i] = matched[i] || w.backs(d, f)
		}
	}
	for i, f := range found {
		assert.True(t, matched[i], "not in the report: %+v", f)
	}
}
