package xlsx

import (
	"context"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/review"
	"github.com/keepout-eda/keepout/render/internal/theme"
)

// table writes t on a sheet, and on further ones if it is too long for one.
func (b *workbook) table(ctx context.Context, name string, t review.Table) {
	rows, widths := measure(t)
	if sheets := (rows + b.rowsPerSheet - 1) / b.rowsPerSheet; sheets > 1 {
		b.overflows = append(b.overflows, fmt.Sprintf("%s has %d rows, more than a sheet holds, and goes on up to the sheet \"%s %d\"", name, rows, name, sheets))
	}
	sheet := b.open(name, t.Header, widths, rows)
	// The format "text" keeps Excel from running a name when its cell is edited.
	asText, written := b.style(excelize.Style{NumFmt: 49}), 0
	for row := range t.Rows {
		if b.check(ctx.Err()); b.err != nil {
			return
		}
		if written > 0 && written%b.rowsPerSheet == 0 {
			b.check(sheet.Flush())
			if sheet = b.open(fmt.Sprintf("%s %d", name, written/b.rowsPerSheet+1), t.Header, widths, rows-written); b.err != nil {
				return
			}
		}
		b.row(sheet, written%b.rowsPerSheet+2, row, asText)
		written++
	}
	if b.err == nil {
		b.check(sheet.Flush())
	}
}

// measure returns the number of rows of t and a width for each column.
func measure(t review.Table) (rows int, widths []int) {
	const filterButton, widest = 4, 60
	for _, name := range t.Header {
		widths = append(widths, min(utf8.RuneCountInString(name)+filterButton, widest))
	}
	if comment := slices.Index(t.Header, "comment"); comment >= 0 {
		widths[comment] = 28
	}
	for row := range t.Rows {
		rows++
		for i, cell := range row {
			widths[i] = max(widths[i], min(utf8.RuneCountInString(cell.Text)+2, widest))
		}
	}
	return rows, widths
}

// open starts a sheet with a frozen header and a filter over some rows.
func (b *workbook) open(name string, header []string, widths []int, rows int) *excelize.StreamWriter {
	last := min(rows, b.rowsPerSheet) + 1
	_, err := b.file.NewSheet(name)
	b.check(err)
	// What is set on a sheet after its stream is opened gets lost.
	b.check(b.file.AutoFilter(name, "A1:"+b.cell(len(header), last), nil))
	if status := slices.Index(header, "status") + 1; status > 0 {
		b.statusColumn(name, b.cell(status, 2)+":"+b.cell(status, max(last, 2)))
	}
	sheet, err := b.file.NewStreamWriter(name)
	if b.check(err); b.err != nil {
		return nil
	}
	cells := make([]review.Cell, len(header))
	// The stream lists the latest width first, and a sheet should have them from left to right.
	for i, width := range slices.Backward(widths) {
		b.check(sheet.SetColWidth(i+1, i+1, float64(width)))
		cells[i] = review.Text(header[i])
	}
	b.check(sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	b.row(sheet, 1, cells, b.style(banner(theme.Ink)))
	return sheet
}

// statusColumn gives a range the drop-down of statuses, and a colour for each.
func (b *workbook) statusColumn(sheet, cells string) {
	statuses := []string{"open", "waived", "fixed"}
	list := excelize.NewDataValidation(true)
	list.SetSqref(cells)
	list.SetError(excelize.DataValidationErrorStyleStop, "Status", "Choose open, waived or fixed.")
	list.SetInput("Status", "To waive a violation, choose waived and give the reason as the comment.")
	b.check(list.SetDropList(statuses))
	b.check(b.file.AddDataValidation(sheet, list))
	var formats []excelize.ConditionalFormatOptions
	for i, c := range []paint.Color{theme.Fault, theme.Quiet, theme.Status("clean")} {
		style, err := b.file.NewConditionalStyle(&excelize.Style{Fill: solid(paint.Mix(c, theme.White, 0.8))})
		b.check(err)
		formats = append(formats, excelize.ConditionalFormatOptions{Type: "cell", Criteria: "==", Value: `"` + statuses[i] + `"`, Format: &style})
	}
	b.check(b.file.SetConditionalFormat(sheet, cells, formats))
}

// row writes numbers as numbers, and text in a style.
func (b *workbook) row(sheet *excelize.StreamWriter, number int, cells []review.Cell, textStyle int) {
	values := make([]any, len(cells)) // excelize takes no narrower type
	for i, cell := range cells {
		if cell.Numeric {
			values[i] = cell.Value
		} else if cell.Text != "" {
			values[i] = excelize.Cell{StyleID: textStyle, Value: text(cell.Text)}
		}
	}
	b.check(sheet.SetRow(b.cell(1, number), values))
}
