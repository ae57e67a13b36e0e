// Package csv reads and writes designs as tables with a row for each object.
//
// The header says where each column is, and the kind of a row chooses its reader.
// Start at read.go and kinds.go, or at write.go.
package csv

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/internal/table"
	"github.com/keepout-eda/keepout/layout"
)

// Options say what a table does not.
type Options struct {
	// Format is the format of the design: "csv" or "xlsx".
	Format string
	// Content is "pins", "obstacles", "wires" or empty.
	Content string
	// Columns names the columns of a table with no header.
	Columns []string
	// IfNoTable, if set, is the fault of a text in which no table starts. It is
	// for a file that need not have been meant as one.
	IfNoTable string
}

// ForeignError says that a table holds no design.
type ForeignError struct {
	Line int
	Why  string
}

func (e *ForeignError) Error() string { return e.Why }

// Read reads the tables of one file as one design. It leaves pins and obstacles
// with no name, and wires with no net, to [build.Complete].
func Read(ctx context.Context, tables []*table.Table, in build.Input, o Options) (*layout.Design, error) {
	if len(o.Columns) > 0 {
		if h := parseHeader(o.Columns, 0); h.clash != nil || !h.usable() {
			return nil, fmt.Errorf("the columns %q describe no object: want names such as x1,y1,x2,y2, each once",
				strings.Join(o.Columns, ","))
		}
	}
	return build.Design(in, o.Format, func(b *build.Builder) error {
		r := &reader{
			Builder: b, options: o, host: in.Host, names: newNames(), warned: map[string]bool{},
			stack: map[layout.LayerID]int{}, widthless: map[layout.LayerID]int{}, hostWidths: widthsOf(in.Host),
		}
		if in.Host != nil {
			r.statedUnit = lengthUnits[table.Key(in.Host.Unit)]
		}
		var foreign []error
		for _, t := range tables {
			err := r.readTable(ctx, t)
			if _, ok := errors.AsType[*ForeignError](err); ok {
				foreign = append(foreign, err)
				r.Warnf(0, "sheet %q is not read: %v", t.Sheet, err)
			} else if err != nil {
				return err
			}
		}
		if len(foreign) == len(tables) {
			return foreign[0]
		}
		return r.finish()
	})
}

// reader reads rows into a design. Its methods that read cells keep the first
// fault in err and then return harmless values.
type reader struct {
	*build.Builder
	options Options
	host    *layout.Design
	names   names
	rings   rings
	// statements are read once every layer has its kind.
	statements []statementRow
	// stack holds the place of each layer that has a row, from 0.
	stack      map[layout.LayerID]int
	hostWidths map[string]decimal.Number
	warned     map[string]bool
	// statedUnit is the unit of length that the host or any row so far has stated.
	statedUnit string
	// widthless has the line of a wire on each layer that became a centre line for want of a width.
	widthless map[layout.LayerID]int

	table  *table.Table
	header *header
	// bare says that the table has no header of its own.
	bare    bool
	unknown []int
	guess   guess

	row  table.Row
	kind kind
	// taken marks the columns of the row that were read, and flags holds its
	// flags that were not.
	taken [columnCount]bool
	flags []string
	err   error
}

func (r *reader) readTable(ctx context.Context, t *table.Table) error {
	r.table, r.header, t.NamesFirst = t, nil, false
	var titles []table.Row
	rows := 0
	for row, err := range t.Rows() {
		if fault, ok := errors.AsType[*table.Error](err); ok && r.header == nil {
			return &ForeignError{fault.Line, cmp.Or(r.options.IfNoTable, fault.Err.Error())}
		} else if ok {
			return r.Errorf(fault.Line, "%w", fault.Err)
		}
		if rows++; rows%1024 == 0 && r.Halt(ctx) != nil {
			return r.Halt(ctx)
		}
		r.row = row
		if r.header != nil {
			r.nextRow()
		} else if titles, err = r.firstRows(titles); err != nil {
			return err
		}
		if r.err != nil {
			return r.err
		}
	}
	if r.header == nil {
		return r.noHeader(titles)
	}
	if line, cut := t.CutShort(); cut {
		return r.Errorf(line, "the last row is shorter than the one above and has no line end: the file may be cut short; if not, end the line")
	}
	if t.Assumed != "" {
		r.Warnf(0, "%s", t.Assumed)
	}
	r.endGuess()
	return r.err
}

// totalLabel matches what a spreadsheet calls a row of sums.
var totalLabel = regexp.MustCompile(`(?i)^(grand |sub[- ]?)?totals?\b`)

// totalsLabel returns the label of a row of sums under a kind column, or "".
func (r *reader) totalsLabel() string {
	if !r.header.has(colKind) || kindNamed(r.peek(colKind)) != "" {
		return ""
	}
	label := cmp.Or(r.peek(colKind), r.row.Cells[0])
	if !totalLabel.MatchString(label) || !r.has(colKind) && r.rings.continues(r) {
		return ""
	}
	return label
}

func (r *reader) dataRow() {
	if label := r.totalsLabel(); label != "" {
		r.Warnf(r.row.Line, "%sthe row %.40q has no kind of object, and is not read", r.sheet(), label)
		return
	}
	if found, want := len(r.row.Cells), len(r.header.names); found > want {
		r.failf("the row has %d cells and the table %d columns; a cell with a separator in it needs quotes", found, want)
		return
	}
	for i, cell := range r.row.Cells {
		if table.IsErrorValue(cell) && slices.Contains(r.header.at[:], i+1) {
			r.failf("column %s: found %.40q, a spreadsheet's error value: mend or compute the formula, or empty the cell", r.header.names[i], cell)
			return
		}
	}
	if first := r.row.Cells[0]; strings.EqualFold(first, "total") {
		r.warnOnce("the row %q is read like any other: remove it if it holds sums", first)
	}
	r.taken, r.flags = [columnCount]bool{}, r.flags[:0]
	for flag := range strings.FieldsSeq(strings.ToLower(r.text(colFlags))) {
		r.flags = append(r.flags, flag)
	}
	r.unquote()
	if r.kind = r.rowKind(); r.err != nil {
		return
	}
	kinds[r.kind].read(r)
	r.reportUnread()
}

// reportUnread warns, once for each cause, of cells that gave the design nothing.
func (r *reader) reportUnread() {
	if r.header.at[colW] == r.header.at[colWidth] && (r.taken[colW] || r.taken[colWidth]) {
		r.taken[colW], r.taken[colWidth] = true, true
	}
	for c, taken := range r.taken {
		if !taken && r.peek(column(c)) != "" {
			r.warnOnce("the column %q is not read in %s rows", r.header.title(column(c)), r.kind)
		}
	}
	for _, flag := range r.flags {
		r.warnOnce("the flag %.40q is not read in %s rows", flag, r.kind)
	}
	r.unknown = slices.DeleteFunc(r.unknown, func(i int) bool {
		if r.row.Cell(i) == "" {
			return false
		}
		if name := r.header.names[i]; name != "" {
			r.Warnf(r.header.line, "%sthe column %.40q is not known, and is not read", r.sheet(), name)
		} else {
			r.Warnf(r.header.line, "%scolumn %d has no name, and is not read", r.sheet(), i+1)
		}
		return true
	})
}

func (r *reader) warnOnce(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !r.warned[text] {
		r.warned[text] = true
		r.Warnf(r.row.Line, "%s%s", r.sheet(), text)
	}
}

// sheet returns the start of a message about the current sheet.
func (r *reader) sheet() string {
	if r.table.Sheet == "" {
		return ""
	}
	return fmt.Sprintf("sheet %q: ", r.table.Sheet)
}

func (r *reader) failf(format string, args ...any) { r.failAt(r.row.Line, format, args...) }

func (r *reader) failAt(line int, format string, args ...any) {
	if r.err == nil {
		r.err = r.Errorf(line, "%s%w", r.sheet(), fmt.Errorf(format, args...))
	}
}

func (r *reader) pos() layout.Pos { return build.At(r.row.Line) }

func (r *reader) finish() error {
	if r.kind == "" {
		r.Warnf(0, "the table has a header and no rows")
	}
	r.finishRings()
	r.finishNets()
	r.finishGraph()
	r.finishChip()
	r.finishRules()
	r.finishLayers()
	return r.err
}
