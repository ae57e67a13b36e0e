package check

import (
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
)

func TestAWorkbookGoesOnOverSheets(t *testing.T) {
	book, path := excelize.NewFile(), "r.xlsx"
	for _, sheet := range [][2]string{{"Violations", "v1"}, {"Nets", "v9"}, {"Violations 2", "v2"}} {
		_, err := book.NewSheet(sheet[0])
		require.NoError(t, err)
		require.NoError(t, book.SetSheetRow(sheet[0], "A1", &[]string{"id", "status", "comment"}))
		require.NoError(t, book.SetSheetRow(sheet[0], "A2", &[]string{sheet[1], "waived", "is\nfine"}))
	}
	saved, err := book.WriteToBuffer()
	require.NoError(t, err)

	waivers, _, err := ReadWaivers(t.Context(), saved, path)
	require.NoError(t, err)
	require.Equal(t, []Waiver{{Source: path + ":2", ID: "v1", Reason: "is fine"}, {Source: path + "[Violations 2]:2", ID: "v2", Reason: "is fine"}}, waivers)
}

func TestARowOfAReportWaivesOneDesign(t *testing.T) {
	row := Waiver{reviewed: true, Design: "a.def", name: "top", Solver: "s", ID: "v1", Reason: "fine"}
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
		var result Result
		for _, d := range c.designs {
			result.Designs = append(result.Designs, &Report{File: d[0], Name: d[1], Solver: d[2], Violations: []Violation{{ID: "v1"}}})
		}
		require.NoError(t, result.Waive([]Waiver{row}))
		for i, r := range result.Designs {
			require.Equal(t, c.want[i], r.Violations[0].Waived, name)
		}
	}
}
