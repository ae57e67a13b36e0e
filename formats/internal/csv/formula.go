package csv

import (
	"strings"

	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/internal/escape"
)

// flagQuoted marks a row in which a cell's first apostrophe is no part of its
// text. In any other row it is.
const flagQuoted = "quoted"

// quoteFormulas puts an apostrophe before each cell that a spreadsheet would
// run, such as the name =1+1, and flags the row if there is one.
func (r *row) quoteFormulas() {
	runs := func(c int) bool {
		coordinate := colX1 <= column(c) && column(c) <= colY2
		return r[c] != "" && !coordinate && escape.IsFormula(r[c]) && !decimal.Valid(r[c])
	}
	quoted := false
	for c := range r {
		quoted = quoted || runs(c)
	}
	if !quoted {
		return
	}
	for c, cell := range r {
		if runs(c) || strings.HasPrefix(cell, "'") {
			r[c] = "'" + cell
		}
	}
	r.flag(flagQuoted, true)
}

// unquote undoes quoteFormulas for the current row.
func (r *reader) unquote() {
	if !r.flag(flagQuoted) {
		return
	}
	cells := make([]string, len(r.row.Cells))
	for i, cell := range r.row.Cells {
		cells[i] = strings.TrimPrefix(cell, "'")
	}
	r.row.Cells = cells
}
