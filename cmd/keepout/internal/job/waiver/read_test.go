package waiver

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/keepout-eda/keepout/check"
)

func TestAWorkbookGoesOnOverSheets(t *testing.T) {
	book, path := excelize.NewFile(), filepath.Join(t.TempDir(), "r.xlsx")
	for _, sheet := range [][2]string{{"Violations", "v1"}, {"Nets", "v9"}, {"Violations 2", "v2"}} {
		_, err := book.NewSheet(sheet[0])
		require.NoError(t, err)
		require.NoError(t, book.SetSheetRow(sheet[0], "A1", &[]string{"id", "status", "comment"}))
		require.NoError(t, book.SetSheetRow(sheet[0], "A2", &[]string{sheet[1], "waived", "is\nfine"}))
	}
	require.NoError(t, book.SaveAs(path))

	waivers, _, err := Read(t.Context(), path)
	require.NoError(t, err)
	require.Equal(t, []Waiver{{source: path + ":2", id: "v1", reason: "is fine"}, {source: path + "[Violations 2]:2", id: "v2", reason: "is fine"}}, waivers)
}

func TestARowOfAReportWaivesOneDesign(t *testing.T) {
	row := Waiver{reviewed: true, design: "a.def", name: "top", solver: "s", id: "v1", reason: "fine"}
	for name, c := range map[string]struct {
		designs [][3]string
		want    []string
	}{
		"other solver":   {[][3]string{{"a.def", "top", "s"}, {"a.def", "top", "t"}}, []string{"fine", ""}},
		"other instance": {[][3]string{{"a.def", "sub", "s"}, {"a.def", "top", "s"}}, []string{"", "fine"}},
		"namesake":       {[][3]string{{"b.def", "top", "s"}, {"a.def", "top", "s"}}, []string{"", "fine"}},
		"next revision":  {[][3]string{{"b.def", "top", "s"}}, []string{"fine"}},
		"in doubt":       {[][3]string{{"b.def", "top", "s"}, {"c.def", "top", "s"}}, []string{"", ""}},
	} {
		var result check.Result
		for _, d := range c.designs {
			result.Designs = append(result.Designs, &check.Report{File: d[0], Name: d[1], Solver: d[2], Violations: []check.Violation{{ID: "v1"}}})
		}
		Apply([]Waiver{row}, &result)
		for i, r := range result.Designs {
			require.Equal(t, c.want[i], r.Violations[0].Waived, name)
		}
	}
}
