package xlsx

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io/fs"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/keepout-eda/keepout/check"
)

func workbookOf(t *testing.T, violations, rowsPerSheet int) *bytes.Reader {
	t.Helper()
	r := &check.Report{File: "a.def", Verdict: check.Violations}
	for i := range violations {
		r.Violations = append(r.Violations, check.Violation{ID: "v" + strconv.Itoa(i), Rule: "open", Severity: check.Error})
	}
	var file bytes.Buffer
	require.NoError(t, write(t.Context(), &file, &check.Result{Designs: []*check.Report{r}}, rowsPerSheet))
	return bytes.NewReader(file.Bytes())
}

func TestLongTableGoesOnOverSheets(t *testing.T) {
	file, err := excelize.OpenReader(workbookOf(t, 7, 3))
	require.NoError(t, err)
	var ids []string
	for _, sheet := range []string{"Violations", "Violations 2", "Violations 3"} {
		rows, err := file.GetRows(sheet)
		require.NoError(t, err)
		require.Equal(t, "id", rows[0][2])
		for _, row := range rows[1:] {
			ids = append(ids, row[2])
		}
	}
	assert.Equal(t, []string{"v0", "v1", "v2", "v3", "v4", "v5", "v6"}, ids)
	summary, err := file.GetRows(summarySheet)
	require.NoError(t, err)
	assert.Contains(t, fmt.Sprint(summary), `Violations has 7 rows, more than a sheet holds, and goes on up to the sheet "Violations 3"`)
}

// A stream drops, with no error, what is added to its sheet in the wrong order.
func TestSheetsKeepTheirFittings(t *testing.T) {
	file := workbookOf(t, 4, 100)
	parts, err := zip.NewReader(file, file.Size())
	require.NoError(t, err)
	for part, wanted := range map[string][]string{
		"xl/worksheets/sheet2.xml": {`state="frozen"`, `<cols><col min="1" `, `<autoFilter ref="$A$1:$AA$5"`, `sqref="F2:F5"`, "open,waived,fixed", "<conditionalFormatting"},
		"xl/charts/chart1.xml":     {"Summary!$B$6:$B$6"},
	} {
		text, err := fs.ReadFile(parts, part)
		require.NoError(t, err)
		for _, want := range wanted {
			assert.Contains(t, string(text), want)
		}
	}
}
