// Package render writes a result as a picture, a report or a table.
//
// Every format says the same things in the same words. Names from the input
// stay text in all of them, and the same input gives the same bytes.
//
// Start at [Write]. Below it, package review words the result, scene lists the
// shapes, figure draws them, and each format has a package.
package render

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render/internal/csvtable"
	"github.com/keepout-eda/keepout/render/internal/figure"
	"github.com/keepout-eda/keepout/render/internal/junit"
	"github.com/keepout-eda/keepout/render/internal/latex"
	"github.com/keepout-eda/keepout/render/internal/lyrdb"
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/pdf"
	"github.com/keepout-eda/keepout/render/internal/poster"
	"github.com/keepout-eda/keepout/render/internal/review"
	"github.com/keepout-eda/keepout/render/internal/terminal"
	"github.com/keepout-eda/keepout/render/internal/web"
	"github.com/keepout-eda/keepout/render/internal/xlsx"
)

// Format is a kind of output. Where a format has a file extension of its own,
// that is its value.
type Format string

// The formats.
const (
	// PDF is the review report: verdict, overview, tables and close-ups.
	PDF Format = "pdf"
	// PNG is a picture of the design with its violations marked.
	PNG Format = "png"
	// SVG is the same picture as PNG, in vectors.
	SVG Format = "svg"
	// HTML is one offline page with a layout viewer.
	HTML Format = "html"
	// XLSX is a workbook that can be reviewed and read back as waivers.
	XLSX Format = "xlsx"
	// JSON is the saved result.
	JSON Format = "json"
	// LYRDB is a KLayout marker database.
	LYRDB Format = "lyrdb"
	// JUnit is JUnit XML, for CI servers.
	JUnit Format = "xml"
	// LaTeX is the table of a suite, as a tabular to include in a paper.
	LaTeX Format = "tex"
	// Text is the summary for a terminal.
	Text Format = "text"
	// ViolationTable is CSV with a row for each violation.
	ViolationTable Format = "violations"
	// SummaryTable is CSV with a row for each design.
	SummaryTable Format = "summary"
)

// Draws reports whether f holds pictures. Only such a format uses the designs
// and options given to [Write].
func (f Format) Draws() bool { return f == PDF || f == PNG || f == SVG || f == HTML }

// Write writes result to w. designs[i] is the design that result.Designs[i]
// is about; where it is nil or absent, that design has no picture.
//
// A net or layer in o that none of the designs has is an error.
func Write(ctx context.Context, w io.Writer, f Format, result *check.Result, designs []*layout.Design, o Options) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if result == nil || slices.Contains(result.Designs, nil) {
		return errors.New("the result, or a report in it, is nil")
	}
	if n := max(len(designs), len(o.Before)); n > len(result.Designs) {
		return fmt.Errorf("found %d designs for %d reports", n, len(result.Designs))
	}
	if f.Draws() {
		return draw(ctx, w, f, result, designs, o)
	}
	switch f {
	case JSON:
		return writeJSON(w, *result)
	case Text:
		return terminal.Write(w, result)
	case ViolationTable:
		return csvtable.Write(w, review.Violations(result))
	case SummaryTable:
		return csvtable.Write(w, review.Designs(result))
	case LaTeX:
		return latex.Write(w, result)
	case XLSX:
		return xlsx.Write(ctx, w, result)
	case JUnit:
		return junit.Write(w, result)
	case LYRDB:
		return lyrdb.Write(w, result)
	}
	return fmt.Errorf("unknown report format %q, want one of the Format constants, such as %q", f, PDF)
}

// draw writes a format that holds pictures.
func draw(ctx context.Context, w io.Writer, f Format, result *check.Result, designs []*layout.Design, o Options) error {
	for _, d := range slices.Concat(designs, o.Before) {
		if d != nil {
			o.Nets = netlist.AsWritten(d, o.Nets)
		}
	}
	if err := o.validate(slices.Concat(designs, o.Before)); err != nil {
		return err
	}
	run := figure.Run{
		Result: result, Designs: make([]*layout.Design, len(result.Designs)), Before: make([]*layout.Design, len(result.Designs)),
		Selection: figure.Selection{Window: o.Window, Nets: o.Nets, Layers: o.Layers},
	}
	copy(run.Designs, designs)
	for i, before := range o.Before {
		var err error
		if before != nil && run.Designs[i] != nil {
			run.Before[i], run.Designs[i], err = decimal.OnOneGrid(before, run.Designs[i])
		}
		if err != nil {
			return err
		}
	}
	if f == HTML {
		return web.Write(ctx, w, run)
	}
	fonts, err := paint.LoadFonts(o.Font)
	if err != nil {
		return err
	}
	picture := poster.Poster{Run: run, Fonts: fonts, Width: o.Size.Width, Height: o.Size.Height}
	if o.Bare && len(result.Designs) > 0 {
		return drawBare(ctx, w, f, picture)
	}
	if f == PDF {
		closeUps := max(cmp.Or(o.CloseUps, defaultCloseUps), 0)
		return pdf.Report{Run: run, Fonts: fonts, CloseUps: closeUps}.Write(ctx, w)
	}
	if f == SVG {
		return picture.WriteSVG(ctx, w)
	}
	return picture.WritePNG(ctx, w)
}

func drawBare(ctx context.Context, w io.Writer, f Format, picture poster.Poster) error {
	bare, err := picture.Bare()
	switch {
	case err != nil:
		return err
	case f == PDF:
		return bare.WritePDF(ctx, w)
	case f == SVG:
		return bare.WriteSVG(ctx, w)
	}
	return bare.WritePNG(ctx, w)
}
