// Package sheet reads the files that go with a design, such as waivers: tables whose
// columns are found by name, and whole files that may be gzipped.
package sheet

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/keepout-eda/keepout/internal/table"
)

// maxSize is the most bytes of a side file, unpacked.
const maxSize = 2 << 30

// ReadFile is [ReadAll] for the file at path.
func ReadFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // nothing was written
	return ReadAll(file, path)
}

// ReadAll returns the content of r, unpacked if it is gzipped. Errors call it path.
func ReadAll(r io.Reader, path string) ([]byte, error) {
	data, err := io.ReadAll(r)
	if err != nil || !bytes.HasPrefix(data, []byte{0x1f, 0x8b}) {
		return data, err
	}
	// Counting first refuses an outsize file in little memory.
	var size int64
	var unpacked []byte
	z, err := gzip.NewReader(bytes.NewReader(data))
	if err == nil {
		size, err = io.Copy(io.Discard, io.LimitReader(z, maxSize+1))
	}
	if size > maxSize {
		err = errors.New("it unpacks to more than 2 GiB")
	}
	if err == nil {
		unpacked, err = make([]byte, size), z.Reset(bytes.NewReader(data))
	}
	if err == nil {
		_, err = io.ReadFull(z, unpacked)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return unpacked, nil
}

// Sheet is a table under a header row.
type Sheet struct {
	// Unknown lists the headings that name no column.
	Unknown []string
	Rows    []Row

	// path is the file, with the name of any sheet but the first.
	path    string
	table   *table.Table
	columns map[string]int
}

// Layout says what to look for.
type Layout struct {
	// Sheet is the name of the sheet to take from a workbook, if it has one.
	// The table goes on in any sheets of that name and a number, such as "Violations 2".
	Sheet string
	// Columns maps each heading, as table.Key writes it, to its column's name.
	Columns map[string]string
	// Header reports whether a row with these columns is the header. Rows above
	// it are titles. Want describes such a row, for the error if there is none.
	Header func(*Sheet) bool
	Want   string
}

// Read is [Parse] for the file at path.
func Read(ctx context.Context, path string, l Layout) (*Sheet, error) {
	data, err := ReadFile(path)
	if err != nil {
		return nil, err
	}
	return Parse(ctx, data, path, l)
}

// Parse reads the table in the content of a CSV, TSV or XLSX file.
func Parse(ctx context.Context, data []byte, path string, l Layout) (*Sheet, error) {
	tables, err := table.Open(ctx, data)
	if err != nil {
		return nil, locate(path, err)
	}
	parts := slices.DeleteFunc(slices.Clone(tables), func(t *table.Table) bool {
		return l.Sheet == "" || !strings.EqualFold(strings.TrimRight(t.Sheet, " 0123456789"), l.Sheet)
	})
	if len(parts) == 0 {
		parts = tables[:1]
	}
	s, err := readTable(path, parts[0], l)
	if err != nil {
		return nil, err
	}
	for _, part := range parts[1:] {
		more, err := readTable(path+"["+part.Sheet+"]", part, l)
		if err != nil {
			return nil, err
		}
		s.Rows = append(s.Rows, more.Rows...)
	}
	return s, nil
}

func readTable(path string, t *table.Table, l Layout) (*Sheet, error) {
	s := &Sheet{path: path, table: t}
	found := false
	for row, err := range s.table.Rows() {
		switch {
		case err != nil:
			return nil, locate(path, err)
		case found:
			s.Rows = append(s.Rows, Row{s, row.Line, slices.Clone(row.Cells)})
		default:
			err := s.takeHeader(row, l.Columns)
			if found = l.Header(s); found && err != nil {
				return nil, err
			}
		}
	}
	if !found {
		return nil, fmt.Errorf("%s:1: found no header row, want %s", path, l.Want)
	}
	return s, nil
}

func (s *Sheet) takeHeader(row table.Row, names map[string]string) (err error) {
	s.columns, s.Unknown = map[string]int{}, nil
	for i, heading := range row.Cells {
		name, known := names[table.Key(heading)]
		switch {
		case known && s.Has(name):
			err = fmt.Errorf("%s:%d: columns %q and %q both give the %s", s.path, row.Line, row.Cells[s.columns[name]], heading, name)
		case known:
			s.columns[name] = i
		case heading != "":
			s.Unknown = append(s.Unknown, heading)
		}
	}
	return err
}

func locate(path string, err error) error {
	if inLine := (*table.Error)(nil); errors.As(err, &inLine) {
		return fmt.Errorf("%s:%d: %w", path, inLine.Line, inLine.Err)
	}
	return fmt.Errorf("%s: %w", path, err)
}

// Has reports whether the sheet has a column.
func (s *Sheet) Has(column string) bool {
	_, ok := s.columns[column]
	return ok
}

// Assumed says how numbers such as "6.700" were read so far, if the table left that in doubt.
func (s *Sheet) Assumed() string { return s.table.Assumed }

// Row is a row below the header.
type Row struct {
	sheet *Sheet
	line  int
	cells []string
}

// Text returns the cell in a column, or "" if there is none.
func (r Row) Text(column string) string {
	if i, ok := r.sheet.columns[column]; ok && i < len(r.cells) {
		return r.cells[i]
	}
	return ""
}

// Number returns the cell in a column as a number, and as a plain decimal.
func (r Row) Number(column string) (value float64, plain string, err error) {
	if plain, err = r.sheet.table.Number(r.Text(column)); err != nil {
		return 0, "", r.Errorf("%s: %v", column, err)
	}
	if value, err = strconv.ParseFloat(plain, 64); err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, "", r.Errorf("found %.40q as the %s, want a number", r.Text(column), column)
	}
	return value, plain, nil
}

// Source returns the row's file and line.
func (r Row) Source() string { return r.sheet.path + ":" + strconv.Itoa(r.line) }

// Errorf returns an error that names the row's file and line.
func (r Row) Errorf(format string, args ...any) error {
	return errors.New(r.Source() + ": " + fmt.Sprintf(format, args...))
}
