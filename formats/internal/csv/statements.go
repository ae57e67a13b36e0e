package csv

import (
	"errors"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/scan"
	"github.com/keepout-eda/keepout/formats/internal/statement"
	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/layout"
)

// statementRow is a rule row that holds LEF. Its meaning depends on the kind of
// its layer, which a later row may give.
type statementRow struct {
	layer layout.LayerID
	text  string
	line  int
}

// source returns the LEF text that s scans, in the table's units and on its current row.
func (r *reader) source(s *scan.Scanner) statement.Source {
	number := func(ticks func(decimal.Number) int64) func() int64 {
		return func() int64 {
			n, err := decimal.Parse(s.Word())
			s.Check(err)
			return ticks(n)
		}
	}
	next := func() *values { return &values{r, []string{string(s.Word())}} }
	return statement.Source{
		Scanner: s, Length: number(r.Ruler.Ticks), Width: number(r.Ruler.Ticks), Place: r.pos,
		Bound: func() int64 { return next().bound() }, Area: func() int64 { return next().area() },
		Layer: func() (layout.LayerID, layout.LayerKind) {
			// As in a LEF, the case of the name counts.
			name := string(scan.Unquote(s.Word()))
			if id := r.names.layers[name]; r.Layers.At(id).Name == name {
				return id, r.Layers.At(id).Kind
			}
			return layout.NoLayer, r.Layers.At(layout.NoLayer).Kind
		},
	}
}

func (r *reader) readStatements() {
	s, readers := &scan.Scanner{}, map[layout.LayerID]*statement.Coder{}
	for _, row := range r.statements {
		if readers[row.layer] == nil {
			readers[row.layer] = statement.NewReader(r.source(s))
		}
		layer := r.Layers.At(row.layer)
		for *s, r.row.Line = scan.New("", []byte(row.text+"\n;")), row.line; s.Peek() != 0; {
			if !s.Accept(';') {
				readers[row.layer].ReadLayer(string(s.Keyword()), &layer)
			}
		}
		if r.Layers.Set(row.layer, layer); s.Err != nil {
			r.failf("column value: %w", errors.Unwrap(s.Err))
		}
	}
}
