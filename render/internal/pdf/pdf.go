// Package pdf writes the review report.
//
// Blocks flow down the pages, with a chapter for each design. Start at pdf.go, then
// chapter.go.
package pdf

import (
	"context"
	"io"
	"slices"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/render/internal/figure"
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/review"
	"github.com/keepout-eda/keepout/render/internal/theme"
)

// Report is a report to be made.
type Report struct {
	figure.Run
	Fonts *paint.Fonts
	// CloseUps is the most close-ups in the whole report.
	CloseUps int
}

// listedLines is the most lines of one fact, and listedRows the most rows of
// a design's table.
const (
	listedLines = 60
	listedRows  = 300
)

// Write writes the report.
func (r Report) Write(ctx context.Context, w io.Writer) error {
	title, pages := review.SuiteOutcome(r.Result), r.suite
	if !review.IsSuite(r.Result) {
		title, pages = review.Title(r.Result.Designs[0]), r.single
	}
	d := newDocument("Review of "+title, r.Fonts)
	if err := pages(ctx, d); err != nil {
		return err
	}
	d.finish(review.Join(" ", "keepout", r.Result.Version))
	return d.Write(w)
}

// single writes the report on one design.
func (r Report) single(ctx context.Context, d *document) error {
	subject := r.Subject(0)
	err := chapter{document: d, Subject: subject, rows: max(listedRows, r.CloseUps), closeUps: r.CloseUps, stale: len(r.Result.StaleWaivers)}.write(ctx)
	d.facts(review.RunFacts(r.Result), listedLines)
	return err
}

// suite writes the summary, and then a chapter for each design.
func (r Report) suite(ctx context.Context, d *document) error {
	anchors := map[*check.Report]paint.Anchor{}
	faulty := 0
	for _, report := range r.Result.Designs {
		if anchors[report] = d.NewAnchor(); pictured(report) > 0 {
			faulty++
		}
	}
	r.summary(d, anchors)
	d.Resolution = 2
	closeUps := r.CloseUps
	for i, report := range r.Result.Designs {
		c := chapter{document: d, Subject: r.Subject(i), anchor: anchors[report], rows: listedRows / 5}
		if pictured(report) > 0 {
			c.closeUps = min((closeUps+faulty-1)/faulty, pictured(report), c.rows)
			closeUps, faulty = closeUps-c.closeUps, faulty-1
		}
		if err := c.write(ctx); err != nil {
			return err
		}
	}
	return nil
}

// pictured counts the violations and changes that could have a close-up.
func pictured(r *check.Report) int {
	n := len(r.Violations)
	if r.Changes != nil {
		n += len(r.Changes.Nets) + len(r.Changes.Cells) + r.Changes.Before.Errors + r.Changes.Before.Warnings
	}
	return n
}

func (r Report) summary(d *document, anchors map[*check.Report]paint.Anchor) {
	d.subject = review.SuiteOutcome(r.Result)
	d.newPage()
	d.Bookmark("Summary", 0, top)
	d.y = figure.SuiteHeading(r.Result).WithStale(len(r.Result.StaleWaivers)).Draw(d.pen, d.room())
	table, facts := review.Overview(r.Result)
	d.facts(facts, listedLines)
	chart := figure.GapChart{Comparison: review.Compare(r.Result)}
	if _, _, ok := chart.Span(); ok {
		const height = 230
		d.need(height + 8)
		chart.Draw(d.pen, paint.Rect(left, d.y+8, textWidth, height))
		d.y += height + 8
	}
	d.y += 4
	if len(review.Solvers(r.Result)) > 0 {
		solverTables(d, table)
	} else {
		rows := plainRows(table)
		for i, report := range r.Result.Designs {
			rows[i].link = anchors[report]
			rows[i].accent, rows[i].accented = theme.Status(review.Status(report)), slices.Index(table.Header, "verdict")
		}
		d.table(table.Header, rows)
	}
	d.facts(slices.Concat(review.SuiteCaveats(r.Result), review.RunFacts(r.Result)), listedLines)
}

// solverTables splits the comparison into tables of as many solvers as fit a page's width.
func solverTables(d *document, table review.Table) {
	const shared, perTable = 2, 3 * 3
	all := plainRows(table)
	for from := shared; from < len(table.Header); from += perTable {
		to := min(from+perTable, len(table.Header))
		rows := make([]row, len(all))
		for i, r := range all {
			rows[i].cells = slices.Concat(r.cells[:shared], r.cells[from:to])
		}
		d.table(slices.Concat(table.Header[:shared], table.Header[from:to]), rows)
	}
}
