package poster

import (
	"context"
	"fmt"
	"math"

	"github.com/keepout-eda/keepout/render/internal/figure"
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/review"
	"github.com/keepout-eda/keepout/render/internal/theme"
)

const (
	// thumbnails is the most designs on a sheet.
	thumbnails = 36
	// captionHeight is the room over a thumbnail, and noteHeight that under the sheet.
	captionHeight, noteHeight = 24, 12
)

// grid returns the numbers of columns and rows for some designs.
func grid(designs int) (columns, rows int) {
	designs = min(designs, thumbnails)
	columns = max(int(math.Ceil(math.Sqrt(float64(designs)))), 1)
	return columns, (designs + columns - 1) / columns
}

func sheetHeight(designs int, width float64) float64 {
	columns, rows := grid(designs)
	return float64(rows)*(width/float64(columns)+captionHeight) + noteHeight
}

// sheetCaveats writes the caveats of the suite, and returns the y under them.
func (p Poster) sheetCaveats(pen paint.Pen, room paint.Box) float64 {
	return caveats(pen, room, review.SuiteCaveats(p.Result)) + 4
}

// sheet draws a thumbnail of each design.
func (p Poster) sheet(ctx context.Context, pen paint.Pen, room paint.Box) float64 {
	room.Y0 = p.heading().Draw(pen, room)
	room.Y0 = p.sheetCaveats(pen, room)
	columns, rows := grid(len(p.Designs))
	w, h := room.W()/float64(columns), (room.H()-noteHeight)/float64(max(rows, 1))
	bottom := room.Y0
	names := review.DistinctNames(p.Result.Designs)
	for i, r := range p.Result.Designs[:min(len(p.Designs), thumbnails)] {
		if ctx.Err() != nil {
			break
		}
		cell := paint.Rect(room.X0+float64(i%columns)*w, room.Y0+float64(i/columns)*h, w-8, h-8)
		name := paint.Style{Size: 8, Bold: true, Color: theme.Ink}
		pen.Text(paint.Pt(cell.X0, cell.Y0+9), pen.Fit(names[i], name, cell.W()), name)
		status := paint.Style{Size: 7.5, Color: theme.Status(review.Status(r))}
		text := review.Verdict(r)
		if r.Length > 0 {
			text = review.Join(", ", text, "length "+review.Measure(r.Length, r.Unit))
		}
		pen.Text(paint.Pt(cell.X0, cell.Y0+19), pen.Fit(text, status, cell.W()), status)
		cell.Y0 += captionHeight
		if subject := p.Subject(i); subject.Scene != nil {
			bottom = max(bottom, figure.Overview{Subject: subject, Vectors: vectors / thumbnails}.Thumbnail(pen, cell))
		} else {
			bottom = max(bottom, pen.Lines(paint.Pt(cell.X0, cell.Y0), pen.Wrap(subject.Absence(), quiet, cell.W(), 3), quiet))
		}
	}
	if len(p.Designs) > thumbnails {
		note := fmt.Sprintf("The first %d of %d designs. The PDF and HTML reports show all.", thumbnails, len(p.Designs))
		bottom = pen.Lines(paint.Pt(room.X0, bottom+4), []string{note}, quiet)
	}
	return bottom
}
