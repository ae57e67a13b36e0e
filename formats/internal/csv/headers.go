package csv

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/internal/table"
)

// maxTitleRows is the number of rows that may stand above the first header.
const maxTitleRows = 20

// firstRows looks at a row above which there are only titles, and returns the titles.
func (r *reader) firstRows(titles []table.Row) ([]table.Row, error) {
	h := parseHeader(r.row.Cells, r.row.Line)
	switch {
	case h.usable() && isReport(h):
		return nil, &ForeignError{h.line, "it is a table of violations"}
	case h.usable():
		r.useHeader(h, false)
	case !r.startBare(titles):
		if len(titles) == maxTitleRows {
			return nil, r.noHeader(titles)
		}
		return append(titles, table.Row{Line: r.row.Line, Cells: slices.Clone(r.row.Cells)}), nil
	}
	for _, title := range titles {
		text := strings.Join(title.Cells, ",")
		switch numbers := countNumbers(title.Cells); {
		case h.usable() && numbers >= 2 && (numbers == len(title.Cells) || kindNamed(title.Cells[0]) != ""):
			return nil, r.Errorf(title.Line, "the row is above the header of line %d: move it below", r.row.Line)
		case r.bare && numbers > 0 && len(title.Cells) > 1 && r.options.IfNoTable != "":
			return nil, r.Errorf(title.Line, "%s; as a table, it needs numbers here as in line %d", r.options.IfNoTable, r.row.Line)
		case r.bare && numbers > 0 && len(title.Cells) > 1:
			return nil, r.Errorf(title.Line, "found %.60q, want numbers as in line %d", text, r.row.Line)
		}
		r.Warnf(title.Line, "%s%.60q is taken as a title", r.sheet(), text)
	}
	return nil, nil
}

// IsHeader reports whether a line of text names the columns of a design's table.
func IsHeader(line string) bool {
	names := strings.FieldsFunc(line, func(c rune) bool { return strings.ContainsRune(",;| \t\"", c) })
	return parseHeader(names, 0).usable()
}

// isReport reports whether h heads a table that a check wrote.
func isReport(h *header) bool {
	return slices.Contains(h.names, "rule") && slices.Contains(h.names, "severity")
}

func countNumbers(cells []string) (n int) {
	for _, cell := range cells {
		if table.IsNumber(cell) {
			n++
		}
	}
	return n
}

// noHeader returns the error for a table of nothing but titles. It is a damaged
// design if it starts with numbers or has rows of objects, and else none at all.
func (r *reader) noHeader(titles []table.Row) error {
	if len(titles) == 0 {
		return &ForeignError{0, "the table has no rows"}
	}
	widest := slices.MaxFunc(titles, func(a, b table.Row) int { return len(a.Cells) - len(b.Cells) })
	why := fmt.Sprintf("found %.60q, want a header with columns such as x,y or x1,y1,x2,y2 or wkt", strings.Join(widest.Cells, ","))
	if r.options.IfNoTable != "" {
		widest.Line, why = 0, r.options.IfNoTable
	}
	isObject := func(t table.Row) bool { return kindNamed(t.Cells[0]) != "" && countNumbers(t.Cells) >= 2 }
	if first := titles[0].Cells; r.table.Sheet == "" && (len(first) > 1 && !slices.ContainsFunc(first, isWord) || slices.ContainsFunc(titles, isObject)) {
		return r.Errorf(widest.Line, "%s", why)
	}
	return &ForeignError{widest.Line, why}
}

// isWord reports whether a cell is no number, and no failed one such as NaN.
func isWord(cell string) bool {
	_, err := strconv.ParseFloat(cell, 64)
	return err != nil && !table.IsNumber(cell)
}

// startBare reads the current row if it starts a table with no header. Its
// columns come from the options, a comment above it, or their number.
func (r *reader) startBare(titles []table.Row) bool {
	cells := r.row.Cells
	numbers := countNumbers(cells)
	if numbers < 2 {
		return false
	}
	remark := r.table.Remark()
	h := parseHeader(remark.Cells, remark.Line)
	switch {
	case len(r.options.Columns) > 0:
		h = parseHeader(r.options.Columns, 0)
	case h.usable() && len(h.names) >= len(cells):
	case slices.ContainsFunc(titles, func(t table.Row) bool { return len(t.Cells) >= len(cells) && countNumbers(t.Cells) == 0 }):
		return false // that is a header, of columns that are not known
	case numbers == len(cells) && (numbers == 2 || numbers == 4):
		h = parseHeader([]string{"x1", "y1", "x2", "y2"}[:numbers], 0)
	case numbers == len(cells)-1 && numbers%2 == 0 && kindNamed(cells[0]) != "":
		h = parseHeader([]string{"kind", "x1", "y1", "x2", "y2"}, 0)
	default:
		return false
	}
	r.useHeader(h, h.line == 0 && len(r.options.Columns) == 0)
	r.dataRow()
	return true
}

func (r *reader) useHeader(h *header, bare bool) {
	r.endGuess()
	r.header, r.bare, r.unknown = h, bare, h.unknown()
	r.table.NamesFirst = h.at[colName] == 1 || h.at[colNet] == 1
	if h.clash != nil {
		r.failf("%w", h.clash)
	}
	r.noteHeaderUnits(h)
}

// startsKind reports whether a lone first cell is the start of a kind, as it is
// where a file was cut.
func (r *reader) startsKind(cell string) bool {
	return r.header.at[colKind] == 1 && slices.ContainsFunc([]kind{r.kind, obstacleKind, pinKind, wireKind}, func(k kind) bool {
		return strings.HasPrefix(string(k), cell)
	})
}

// nextRow reads a row below a header. It may be the header of another table,
// or a line of text.
func (r *reader) nextRow() {
	cells := r.row.Cells
	if kindNamed(r.peek(colKind)) != "" || strings.Contains(r.peek(colWKT), "(") || slices.ContainsFunc(cells, table.IsNumber) {
		r.dataRow()
	} else if h := parseHeader(cells, r.row.Line); h.usable() {
		r.useHeader(h, false)
	} else if h, ok := r.header.withUnits(r.row); ok {
		r.useHeader(h, false)
	} else if len(cells) == 1 && r.header.at[colWKT] != 1 && strings.Count(cells[0], ",")+strings.Count(cells[0], ";") < 2 && !r.startsKind(cells[0]) {
		r.Warnf(r.row.Line, "%s%.60q is taken as a title", r.sheet(), cells[0])
	} else {
		r.dataRow()
	}
}
