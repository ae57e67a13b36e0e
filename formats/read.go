package formats

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/keepout-eda/keepout/formats/internal/bench"
	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/formats/internal/csv"
	"github.com/keepout-eda/keepout/formats/internal/lefdef"
	"github.com/keepout-eda/keepout/formats/internal/steinlib"
	"github.com/keepout-eda/keepout/formats/internal/syntax"
	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/internal/table"
	"github.com/keepout-eda/keepout/layout"
)

// Content says what the rows of a table are, where the table does not.
type Content string

// The contents. With the zero Content, rows of two numbers are pins and rows of
// four are obstacles.
const (
	Pins      Content = "pins"
	Obstacles Content = "obstacles"
	Wires     Content = "wires"
)

// ReadOptions adjust reading. The zero value reads any file that needs no LEF.
type ReadOptions struct {
	// Library holds the technology and cells of a DEF. Without it, what the DEF
	// does not define is listed in the design's Missing.
	Library *Library
	// Grow is a decimal in the design's units. Each side of each rectangular
	// obstacle moves outwards by it, before the corners are sorted.
	Grow string
	// Content says what the rows of a table with no kind column are.
	Content Content
	// Columns names the columns of a table with no header.
	Columns []string
	// Jobs is the most goroutines that parse a DEF at once, or 0 for one on each
	// core. It never changes the result.
	Jobs int
}

// ReadFile is [Read] for the file at path.
func ReadFile(ctx context.Context, path string, o ReadOptions) ([]*layout.Design, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // nothing was written
	return Read(ctx, file, path, o)
}

// Read returns the designs in r: one, or several for an STP file of several
// instances. The name is for messages, and its extension tells the format where
// the content does not. A fault of the content is a [*ParseError]. Time and
// memory are linear in the size of the content.
func Read(ctx context.Context, r io.Reader, name string, o ReadOptions) ([]*layout.Design, error) {
	designs, err := read(ctx, r, name, o)
	return designs, published(err)
}

func read(ctx context.Context, r io.Reader, name string, o ReadOptions) ([]*layout.Design, error) {
	f, err := open(ctx, r, name, o)
	if err != nil {
		return nil, err
	}
	const isSolution = "it is a solution; give it with formats.Merge, after its instance"
	if f.format.row().solution {
		return nil, f.notDesign(0, isSolution)
	}
	designs, err := f.format.row().parse(ctx, f)
	if err != nil || f.format == DEF {
		return designs, err
	}
	for _, d := range designs {
		if g := d.Graph; g != nil && g.Nodes == 0 && g.Solution != nil {
			return nil, f.notDesign(0, isSolution)
		}
		if err := build.Complete(d, 1); err != nil {
			return nil, err
		}
	}
	return designs, nil
}

// file is an input that is unpacked, decoded and of a known format.
type file struct {
	build.Input
	options ReadOptions
	format  Format
	data    []byte
	// namedLikeDesign is true if the extension promises a design.
	namedLikeDesign bool
}

func open(ctx context.Context, r io.Reader, name string, o ReadOptions) (f *file, err error) {
	f = &file{options: o, namedLikeDesign: extension(name).row().damagedIfEmpty}
	if f.Grow, err = o.validate(); err != nil {
		return nil, err
	}
	if f.data, f.Source, err = load(ctx, r, name); errors.Is(err, table.ErrBinary) {
		f.Source.File = name
		return nil, f.unreadable(table.ErrBinary)
	} else if err != nil {
		return nil, err
	}
	ext := extension(name)
	if table.IsWorkbook(f.data) {
		f.format = workbook
		return f, nil
	}
	if f.data, err = table.Decode(f.data); err != nil {
		return nil, f.unreadable(err)
	}
	// A net that is already joined has an empty answer.
	if len(bytes.TrimSpace(f.data)) == 0 && ext != ANS {
		return nil, f.unreadable(errors.New("the file is empty"))
	}
	if f.format = detect(f.data, ext); f.format == TXT && (o.Content == Pins || len(o.Columns) > 0) && !f.isBenchmark(ctx) {
		f.format = CSV
	}
	return f, nil
}

func (o ReadOptions) validate() (grow decimal.Number, err error) {
	if !slices.Contains([]Content{"", Pins, Obstacles, Wires}, o.Content) {
		return grow, fmt.Errorf("unknown content %q: want pins, obstacles or wires", o.Content)
	}
	if o.Grow == "" {
		return grow, nil
	}
	if grow, err = decimal.Parse(o.Grow); err != nil {
		return grow, fmt.Errorf("grow: %w", err)
	}
	if grow.Sign() < 0 {
		return grow, fmt.Errorf("grow: found %s, want a distance of 0 or more", o.Grow)
	}
	return grow, nil
}

// isBenchmark reports whether the counts in the first line match the rest, so
// that the line is no pin.
func (f *file) isBenchmark(ctx context.Context) bool {
	_, err := bench.ReadText(ctx, f.data, f.Input)
	return err == nil
}

func (f *file) notDesign(line int, why string) error {
	return syntax.Errorf(f.Source.File, line, "%w: %s", ErrNotDesign, why)
}

// unreadable returns the error for a file with no text in it. That is a damaged
// design if it is named like one, and no design otherwise.
func (f *file) unreadable(cause error) error {
	if f.namedLikeDesign {
		return syntax.Errorf(f.Source.File, 0, "%w", cause)
	}
	return f.notDesign(0, cause.Error())
}

func parseSections(ctx context.Context, f *file) ([]*layout.Design, error) {
	for lines := f.Lines(f.data); lines.NextWords(); {
		if steinlib.Opens(&lines) {
			return steinlib.Read(ctx, f.data, f.Input, string(f.format))
		}
	}
	// Other kinds of graph have the same extensions.
	return nil, syntax.Errorf(f.Source.File, 0, "%s: it has no SECTION, as a SteinLib or PACE graph would", noKnownFormat)
}

func parseLinks(ctx context.Context, f *file) (*layout.Design, error) {
	return bench.ReadLinks(ctx, f.data, f.Input, numbersFromZero(f.Host))
}

func parseTables(ctx context.Context, f *file) (*layout.Design, error) {
	tables, err := table.Open(ctx, f.data)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, f.unreadable(err)
	}
	o := csv.Options{Format: string(f.format), Content: string(f.options.Content), Columns: f.options.Columns}
	if !f.meantAsTable() {
		lines := f.Lines(f.data)
		lines.NextWords()
		o.IfNoTable = fmt.Sprintf("%s: it starts with %.60q", noKnownFormat, lines.Text)
	}
	d, err := csv.Read(ctx, tables, f.Input, o)
	if foreign, ok := errors.AsType[*csv.ForeignError](err); ok {
		return nil, f.notDesign(foreign.Line, foreign.Why)
	}
	return d, err
}

// meantAsTable reports whether anything but the lack of another format says that f is a table.
func (f *file) meantAsTable() bool {
	return f.format == workbook || isTable(extension(f.Source.File)) || f.options.Content != "" || len(f.options.Columns) > 0
}

func parseDEF(ctx context.Context, f *file) (*layout.Design, error) {
	var library *lefdef.Library
	if f.options.Library != nil {
		library = &f.options.Library.lef
	}
	d, err := lefdef.Read(ctx, f.data, f.Source, library, f.options.Jobs)
	if err != nil || f.Grow.Sign() == 0 {
		return d, err
	}
	by, err := decimal.Ticks(d, f.options.Grow)
	if err != nil {
		return nil, fmt.Errorf("grow: %w", err)
	}
	for id, o := range d.Obstacles.All() {
		if o.Polygon != nil {
			d.Warnings = append(d.Warnings, layout.Remark{Pos: o.Pos, Text: "the polygon is not grown: ReadOptions.Grow applies to rectangles"})
			continue
		}
		o.Rect = o.Rect.Grow(by)
		d.Obstacles.Set(id, o)
	}
	return d, nil
}
