package render_test

import (
	"encoding/csv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/render"
)

func TestTextOfOneDesign(t *testing.T) {
	report := &check.Report{
		File: "a.def", Name: "top", Unit: "um", Verdict: check.Violations, Length: 100.8,
		NotChecked: []string{"m1: ANTENNA", "m2: ANTENNA", "m3: ANTENNA"}, Missing: []string{"macro ram"},
		Counts:    check.Counts{Nets: 1, Pins: 2},
		BestKnown: &check.BestKnown{Length: 100, Proven: true, GapPercent: new(0.8)},
		Nets:      []check.Net{{Name: "clk", Length: 100.8, Route: &check.Route{Algorithm: "fmd", LowerBound: 100, Searched: 42}}},
		Violations: []check.Violation{
			{ID: "v1", Rule: "short", Severity: check.Error, Layer: "m1", BBox: [4]float64{1, 2, 3, 4.5}, Message: "a touches b", Source: "a.def:9"},
			{ID: "v2", Rule: "short", Severity: check.Error, Message: "c touches d", Waived: "a tie"},
			{ID: "m1", Rule: "short", Severity: check.Error, Message: "Short", Origin: "drc.rpt", Matches: "v1"},
			{ID: "m2", Rule: "short", Severity: check.Error, Message: "Short", Origin: "drc.rpt"},
		},
	}
	result := &check.Result{Designs: []*check.Report{report}, StaleWaivers: []check.StaleWaiver{{Source: "w.csv:2", Match: "id v9", Reason: "old"}}}
	assert.Equal(t, `a.def (top): violations (1 error, 2 markers of another tool, 1 waived, shapes are missing)
  not checked  ANTENNA (m1 ... m3)
  holds        1 net, 2 pins
  length       100.8 um, within 0.8% of optimal
  routed by    fmd, 42 nodes searched
  best known   100 um (the proven optimum), gap 0.80%
  markers      2 from drc.rpt: keepout found 1 of them too
  missing      macro ram

short: 1 error - two nets touch
    1  a touches b
       m1 (1, 2) to (3, 4.5)  a.def:9  id v1

short: 2 markers of another tool - two nets touch
    4  Short
       id m2
       from drc.rpt, not found by keepout
       keepout found 1 marker too, listed as its own

short: 1 waived - two nets touch
    2  c touches d
       (0, 0)  id v2
       waived: a tie

  stale waiver  w.csv:2: id v9 matches no violation (old)
`, run{result: result}.text(t, render.Text))
}

func TestTextStatesItsCut(t *testing.T) {
	text := checked(t, unrouted(500)).text(t, render.Text)
	assert.Equal(t, 60, strings.Count(text, "  id v"))
	assert.Contains(t, text, "and 440 more")
}

func TestTextComparesSolvers(t *testing.T) {
	result := &check.Result{Designs: []*check.Report{
		{File: "a", Solver: "x", Verdict: check.Clean, Length: 100},
		{File: "a", Solver: "y", Verdict: check.Clean, Length: 110},
		{File: "b", Solver: "x", Verdict: check.Clean, Length: 20},
		// A tree that is not valid sets no mark, however short.
		{File: "b", Solver: "y", Verdict: check.Violations, Length: 5},
		{File: "c", Solver: "y", Verdict: check.Clean, Length: 7},
	}}
	assert.Equal(t, `design  best known  x valid  x length  x gap  y valid  y length   y gap
a                   yes           100  0.00%  yes           110  10.00%
b                   yes            20  0.00%  no              5
c                   missing                   yes             7   0.00%

5 solutions: 4 clean, 1 with violations; not checked: nothing that the input asks for
  x         2 of 3 valid; mean gap 0.00%, worst 0.00%, no gap on 2 of 2
  y         2 of 3 valid; mean gap 5.00%, worst 10.00%, no gap on 1 of 2
  gap from  the shortest valid solution
`, run{result: result}.text(t, render.Text))
}

func records(t *testing.T, text string) (all []map[string]string) {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	require.NoError(t, err)
	for _, row := range rows[1:] {
		record := map[string]string{}
		for i, name := range rows[0] {
			record[name] = row[i]
		}
		all = append(all, record)
	}
	return all
}

func TestTables(t *testing.T) {
	r := checked(t, board(t), graph(false)).withUnreadable()
	r.result.Designs[0].Violations[0].BBox[0] = -0.1234567890123
	violations := records(t, r.text(t, render.ViolationTable))
	require.Len(t, violations, len(r.result.Designs[0].Violations)+len(r.result.Designs[1].Violations))
	assert.Subset(t, violations[0], map[string]string{"rule": "obstacle", "nets": "clk", "obstacle": "ram", "x1": "-0.1234567890123", "x2": "40", "source": "testdata/board.csv:8"})
	assert.Subset(t, violations[1], map[string]string{"rule": "soft-length", "measured": "50", "required": "25"})
	assert.Empty(t, violations[len(violations)-1]["x1"], "a graph with no coordinates has no places")

	summary := records(t, r.text(t, render.SummaryTable))
	require.Len(t, summary, 3)
	assert.Subset(t, summary[0], map[string]string{"verdict": "violations", "valid": "no", "errors": "3", "warnings": "1", "sha256": r.result.Designs[0].Inputs[0].SHA256})
	assert.Subset(t, summary[2], map[string]string{"verdict": "failed", "nets": "", "error": "bad.csv:3: found nothing, want a number"})
}
