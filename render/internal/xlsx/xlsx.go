// Package xlsx writes a result as a workbook. A reviewer fills in the status
// and comment columns of its Violations sheet, which then serves as waivers.
//
// It streams the tables of package review through excelize. Start at xlsx.go.
package xlsx

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"sort"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/internal/escape"
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/review"
	"github.com/keepout-eda/keepout/render/internal/theme"
)

// workbook keeps the first error, so that the code that fills it reads straight.
type workbook struct {
	file *excelize.File
	err  error
	// rowsPerSheet is the most rows under a header.
	rowsPerSheet int
	// overflows says which tables go on over several sheets.
	overflows []string
}

// Write writes result as a workbook.
func Write(ctx context.Context, w io.Writer, result *check.Result) error {
	return write(ctx, w, result, excelize.TotalRows-1)
}

func write(ctx context.Context, w io.Writer, result *check.Result, rowsPerSheet int) error {
	b := &workbook{file: excelize.NewFile(), rowsPerSheet: rowsPerSheet}
	b.check(b.file.SetSheetName("Sheet1", summarySheet))
	b.check(b.file.SetDocProps(&excelize.DocProperties{Creator: "keepout", Title: "keepout review"}))
	b.table(ctx, "Violations", review.Violations(result))
	b.listings(ctx, result, []review.Listing{review.CauseListing()})
	if review.HasFixed(result) {
		b.table(ctx, "Fixed", review.SuiteFixed(result))
	}
	b.listings(ctx, result, review.ChangeListings())
	b.table(ctx, "Nets", review.Nets(result))
	b.table(ctx, "Suite", review.Designs(result))
	if len(review.Solvers(result)) > 0 {
		b.table(ctx, "Solvers", review.Compare(result).Table())
	}
	if slices.ContainsFunc(result.Designs, func(r *check.Report) bool { return len(r.Obstacles) > 0 }) {
		b.table(ctx, "Skeletons", review.SuiteSkeletons(result))
	}
	b.listings(ctx, result, review.FigureListings())
	b.heatMaps(result)
	b.summary(result)
	if b.err == nil {
		b.check(b.save(w))
	}
	return errors.Join(b.err, b.file.Close())
}

// listings gives each listing that has rows a sheet.
func (b *workbook) listings(ctx context.Context, result *check.Result, listings []review.Listing) {
	for _, l := range listings {
		if t, ok := l.ForAll(result); ok {
			b.table(ctx, l.Title, t)
		}
	}
}

func (b *workbook) check(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *workbook) style(s excelize.Style) int {
	if s.Font != nil {
		s.Font.Family, s.Font.Size = "Calibri", max(s.Font.Size, 11)
	}
	id, err := b.file.NewStyle(&s)
	b.check(err)
	return id
}

func solid(c paint.Color) excelize.Fill {
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{paint.Hex(c)}}
}

// banner is the style of bold white text on a colour.
func banner(c paint.Color) excelize.Style {
	return excelize.Style{Fill: solid(c), Font: &excelize.Font{Bold: true, Color: paint.Hex(theme.White)}}
}

// cell returns the name of a cell, whose column and row count from 1.
func (b *workbook) cell(column, row int) string {
	name, err := excelize.CoordinatesToCellName(column, row)
	b.check(err)
	return name
}

// text makes s fit a cell, and says so if that shortens it.
func text(s string) string {
	// Excel counts UTF-16 units, of which a character has at most two.
	const most = excelize.TotalCellChars/2 - 50
	if s = escape.Text(s); len(s) > most {
		return strings.ToValidUTF8(s[:most], "") + "... (cut; the JSON result has all)"
	}
	return s
}

// save writes the workbook with its parts in a fixed order, which excelize does not keep.
func (b *workbook) save(w io.Writer) error {
	types := b.file.ContentTypes.Defaults
	sort.Slice(types, func(i, j int) bool { return types[i].Extension < types[j].Extension })
	var packed bytes.Buffer
	if err := b.file.Write(&packed); err != nil {
		return err
	}
	in, err := zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
	if err != nil {
		return err
	}
	slices.SortFunc(in.File, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	out := zip.NewWriter(w)
	for _, part := range in.File {
		if err := out.Copy(part); err != nil {
			return err
		}
	}
	return out.Close()
}
