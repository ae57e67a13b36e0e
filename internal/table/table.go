// Package table reads rows of cells from CSV, TSV and XLSX files, as people and
// spreadsheets save them.
//
// It tries each separator on the first rows. Start at [Table].
package table

import (
	"context"
	"fmt"
	"iter"
	"strings"
	"unicode"
)

// maxColumns is the width of a spreadsheet.
const maxColumns = 16384

// Row is a row that has some cell that is not empty.
type Row struct {
	// Line is the line of the text or the row of the sheet, counted from 1.
	Line int
	// Cells have no blanks around them, and the last is not empty.
	Cells []string
}

// Cell returns cell i, or "" if the row has none.
func (r Row) Cell(i int) string {
	if i < 0 || i >= len(r.Cells) {
		return ""
	}
	return r.Cells[i]
}

// Error is a fault in a line of a table.
type Error struct {
	Line int
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Table is a text table or a sheet of a workbook. It serves one goroutine.
type Table struct {
	// Sheet is the name of the sheet, and empty for text.
	Sheet string
	// NamesFirst says that the first column holds names, so that a row which
	// starts with one such as "#12" is no comment. It may change between rows.
	NamesFirst bool
	// Assumed says how [Table.Number] read the first number such as "1.234" in a
	// table of semicolons that has no surer one. It is empty if there was none.
	Assumed string

	text      string
	separator byte
	// stored holds the rows of a sheet.
	stored   []Row
	notation *notation
}

// Open returns the sheets of a workbook, or the one table of a text in any
// encoding that [Decode] takes. It may change data.
func Open(ctx context.Context, data []byte) ([]*Table, error) {
	if IsWorkbook(data) {
		return openWorkbook(ctx, data)
	}
	text, err := Decode(data)
	if err != nil {
		return nil, err
	}
	t := &Table{text: string(text)}
	t.separator = findSeparator(t.text)
	return []*Table{t}, nil
}

// Rows yields the rows, without empty ones and those that start with #. The
// slice of cells is valid until the next row. An error is an [*Error], and ends
// the rows.
func (t *Table) Rows() iter.Seq2[Row, error] {
	if t.Sheet == "" {
		return t.textRows()
	}
	return func(yield func(Row, error) bool) {
		for _, row := range t.stored {
			if !isComment(row.Cells[0], t) && !yield(row, nil) {
				return
			}
		}
	}
}

// CutShort reports whether the last line of a text has no line end, and fewer
// cells than the line above, which is padded with empty ones. A program that
// pads its rows wrote more of that line. It also returns that line's number.
func (t *Table) CutShort() (line int, cut bool) {
	end := strings.LastIndexByte(t.text, '\n')
	if end < 0 || t.separator == blanks {
		return 0, false
	}
	above := strings.TrimRight(t.text[strings.LastIndexByte(t.text[:end], '\n')+1:end], "\r")
	last := splitter{table: t, text: t.text[end+1:], separator: t.separator}
	full := splitter{table: t, text: above, separator: t.separator}
	row, err := last.row()
	if _, errAbove := full.row(); err != nil || errAbove != nil || len(row.Cells) == 0 || !strings.HasSuffix(above, string(t.separator)) {
		return 0, false
	}
	cells := len(last.cells)
	if t.text[len(t.text)-1] == t.separator {
		cells++
	}
	return strings.Count(t.text, "\n") + 1, cells <= len(full.cells)
}

// Remark returns the cells of the last # comment above the first row. Some
// tools write their header so.
func (t *Table) Remark() (remark Row) {
	number := 0
	for line := range strings.Lines(t.text) {
		number++
		text, isComment := strings.CutPrefix(strings.TrimSpace(line), "#")
		if !isComment && text != "" {
			break
		}
		for row, err := range (&Table{text: text, separator: t.separator}).textRows() {
			if err == nil {
				remark = Row{number, row.Cells}
			}
		}
	}
	return remark
}

// Key returns a column's name in the form to compare it in: lower-case letters
// and digits only, without a unit in brackets. "Lower_Bound (um)" gives "lowerbound".
func Key(name string) string {
	if at := strings.IndexAny(name, "(["); at > 0 {
		name = name[:at]
	}
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, name)
}

// trimmed returns cells without the empty ones at the end.
func trimmed(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
