// Package poster writes a result as one picture, in PNG or SVG: a design with
// its verdict and violations, or a sheet of thumbnails for a suite.
package poster

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/keepout-eda/keepout/render/internal/figure"
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/review"
	"github.com/keepout-eda/keepout/render/internal/theme"
)

// Poster is a picture to be made.
type Poster struct {
	figure.Run
	Fonts *paint.Fonts
	// Width and Height are in pixels, or 0 for the default.
	Width, Height int
}

const (
	defaultWidth = 1600
	// A picture is laid out on a page of at least this size, in points.
	pageWidth, pageHeight = 720, 420
	margin                = 16
	// vectors is the most shapes that an SVG holds as such.
	vectors = 200_000
	// listed is the most violations that are spelt out under the picture.
	listed  = 8
	listRow = 12
)

// WritePNG writes the picture as PNG.
func (p Poster) WritePNG(ctx context.Context, w io.Writer) error {
	draw, page, width, height := p.plan()
	raster := paint.NewRaster(page, width, height)
	if bottom := draw(ctx, paint.Pen{Surface: raster, Fonts: p.Fonts}, page.Grow(-margin)); p.Height == 0 {
		raster.Crop(bottom + margin)
	}
	return write(ctx, w, raster.PNG())
}

// WriteSVG writes the picture as SVG.
func (p Poster) WriteSVG(ctx context.Context, w io.Writer) error {
	draw, page, width, height := p.plan()
	svg := paint.NewSVG(page, width, height)
	if bottom := draw(ctx, paint.Pen{Surface: svg, Fonts: p.Fonts}, page.Grow(-margin)); p.Height == 0 {
		svg.Crop(bottom + margin)
	}
	return write(ctx, w, svg.File(p.heading().Title, p.Fonts))
}

// write writes a file, unless drawing it was cut short.
func write(ctx context.Context, w io.Writer, file []byte) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	_, err := w.Write(file)
	return err
}

func (p Poster) heading() figure.Heading {
	if len(p.Result.Designs) == 1 {
		return figure.DesignHeading(p.Result.Designs[0]).WithStale(len(p.Result.StaleWaivers))
	}
	return figure.SuiteHeading(p.Result).WithStale(len(p.Result.StaleWaivers))
}

// drawing draws in room, and returns the y under what it drew.
type drawing func(ctx context.Context, pen paint.Pen, room paint.Box) float64

// plan returns what to draw, the page to draw it on, and the size in pixels.
func (p Poster) plan() (draw drawing, page paint.Box, width, height int) {
	const inner = pageWidth - 2*margin
	blank := paint.Pen{Surface: paint.Nowhere{}, Fonts: p.Fonts}
	natural := p.heading().Draw(blank, paint.Rect(0, 0, inner, 0)) + 2*margin
	if len(p.Result.Designs) == 1 {
		s := single{p.heading(), figure.Overview{Subject: p.Subject(0), Vectors: vectors}}
		s.Numbered = s.numbered()
		draw = s.draw
		natural += s.summary(blank, paint.Rect(0, 0, inner, 0)) + min(s.Height(inner), 1.15*inner) + s.listHeight()
	} else {
		draw = p.sheet
		natural += p.sheetCaveats(blank, paint.Rect(0, 0, inner, 0)) + sheetHeight(len(p.Designs), inner)
	}
	width = cmp.Or(p.Width, defaultWidth)
	height = cmp.Or(p.Height, int(math.Ceil(natural*float64(width)/pageWidth)))
	scale := float64(width) / pageWidth
	if p.Height != 0 {
		scale = min(scale, float64(height)/max(pageHeight, 0.7*natural))
	}
	return draw, paint.Rect(0, 0, float64(width)/scale, float64(height)/scale), width, height
}

// single is the picture of one design.
type single struct {
	heading figure.Heading
	figure.Overview
}

var (
	plain = paint.Style{Size: 8.5, Color: theme.Ink}
	quiet = paint.Style{Size: 8, Color: theme.Quiet}
)

func (s single) draw(_ context.Context, pen paint.Pen, room paint.Box) float64 {
	room.Y0 = s.heading.Draw(pen, room)
	room.Y0 = s.summary(pen, room)
	picture := room
	picture.Y1 -= s.listHeight()
	room.Y0 = s.Draw(pen, picture) + 4
	s.list(pen, room)
	return room.Y0 + s.listHeight()
}

// summary writes the counts by rule and the design's figures.
func (s single) summary(pen paint.Pen, room paint.Box) float64 {
	y := figure.DrawTallies(pen, room, s.Report)
	var parts []string
	for _, f := range review.Figures(s.Report) {
		if f.Label != "special" {
			parts = append(parts, f.Label+": "+review.List(f.Lines, 2))
		}
	}
	room.Y0 = pen.Lines(paint.Pt(room.X0, y+1), pen.Wrap(review.Join("  |  ", parts...), quiet, room.W(), 3), quiet)
	return caveats(pen, room, review.Caveats(s.Report)) + 7
}

// caveats writes what qualifies a verdict, each on lines of its own so that
// none crowds out another. It returns the y under them.
func caveats(pen paint.Pen, room paint.Box, facts []review.Fact) float64 {
	const linesPerFact = 5
	y := room.Y0
	for _, f := range facts {
		for _, line := range review.Cut(f.Lines, linesPerFact) {
			y = pen.Lines(paint.Pt(room.X0, y+1), pen.Wrap(f.Label+": "+line, plain, room.W(), 2), plain)
		}
	}
	return y
}

// shown returns the violations to list: all of the selection, placed or not,
// the most urgent first.
func (s single) shown() (indices []int) {
	for i, v := range s.Report.Violations {
		if _, ok := s.Shows(i); ok || s.Selection.Window == nil && s.Has(v) {
			indices = append(indices, i)
		}
	}
	slices.SortStableFunc(indices, func(a, b int) int {
		return cmp.Compare(review.StandingOf(s.Report.Violations[a]), review.StandingOf(s.Report.Violations[b]))
	})
	return indices
}

// rows returns the violations of each row of the list: one, or where that
// would not fit, all of a cause.
func (s single) rows() (rows [][]int) {
	shown, index := s.shown(), map[review.CauseKey]int{}
	for _, i := range shown {
		key := review.KeyOf(s.Report.Violations[i])
		if _, ok := index[key]; !ok || len(shown) <= listed+1 {
			index[key], rows = len(rows), append(rows, nil)
		}
		rows[index[key]] = append(rows[index[key]], i)
	}
	slices.SortStableFunc(rows, func(a, b []int) int {
		return cmp.Or(cmp.Compare(review.StandingOf(s.Report.Violations[a[0]]), review.StandingOf(s.Report.Violations[b[0]])), len(b)-len(a))
	})
	return rows
}

// numbered returns the violations that get a number where there are too many
// to number all: those that the list names, and then the most urgent. Otherwise it returns nil.
func (s single) numbered() (indices []int) {
	const crowd, most = 120, 30
	shown, rows := s.shown(), s.rows()
	if len(shown) <= crowd {
		return nil
	}
	for _, members := range rows[:min(len(rows), listed+1)] {
		indices = append(indices, members[0])
	}
	for _, i := range shown {
		if len(indices) < most && !slices.Contains(indices, i) && !review.Repeats(s.Report.Violations[i]) {
			indices = append(indices, i)
		}
	}
	return indices
}

func (s single) listHeight() float64 { return float64(min(len(s.rows()), listed+1)) * listRow }

func (s single) list(pen paint.Pen, room paint.Box) {
	rows := s.rows()
	for row, members := range rows {
		y := room.Y0 + float64(row)*listRow
		if row == listed && len(rows) > listed+1 {
			pen.Text(paint.Pt(room.X0, y+8), fmt.Sprintf("and %d more: the PDF, HTML and XLSX reports list them", len(slices.Concat(rows[row:]...))), quiet)
			return
		}
		i := members[0]
		v := s.Report.Violations[i]
		figure.Badge(pen, paint.Rect(room.X0, y, 24, 10), strconv.Itoa(i+1), 7, theme.Standing(review.StandingOf(v)))
		text := v.Rule + ": " + review.Join("; ", v.Message, review.Remark(v))
		if len(members) > 1 {
			text = review.Cause{CauseKey: review.KeyOf(v), Members: members}.String()
		}
		pen.Text(paint.Pt(room.X0+29, y+8), pen.Fit(text, plain, room.W()-29), plain)
	}
}
