package poster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render/internal/figure"
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/review"
)

// Bare is a figure for a paper, laid out on its page.
type Bare struct {
	figure figure.Bare
	fonts  *paint.Fonts
	page   paint.Box
	// width and height are in pixels.
	width, height int
}

const (
	// bareWidth is about that of a paper's text, in points. A picture of fewer
	// pixels has one for each point, so that its words stay legible.
	bareWidth  = 400
	bareMargin = 3
)

// Bare lays out the only design of p as a bare figure.
func (p Poster) Bare() (Bare, error) {
	if len(p.Designs) != 1 {
		return Bare{}, fmt.Errorf("a bare figure shows one design, and there are %d", len(p.Designs))
	}
	if p.Designs[0] == nil {
		return Bare{}, errors.New(p.Subject(0).Absence())
	}
	p.Designs = []*layout.Design{figure.WithOwnNames(p.Designs[0])}
	b := Bare{figure: figure.Bare{Overview: figure.Overview{Subject: p.Subject(0), Vectors: vectors}}, fonts: p.Fonts}
	b.width = cmp.Or(p.Width, defaultWidth)
	width := float64(min(max(b.width, bareWidth/4), bareWidth))
	scale := float64(b.width) / width
	if b.height = p.Height; b.height == 0 {
		used := b.figure.HeightIn(p.Fonts, paint.Rect(0, 0, width-2*bareMargin, 1.3*width))
		b.height = int(math.Ceil((used + 2*bareMargin) * scale))
	} else {
		scale = min(scale, float64(b.height)/(bareWidth/4))
	}
	b.page = paint.Rect(0, 0, float64(b.width)/scale, float64(b.height)/scale)
	return b, nil
}

func (b Bare) draw(s paint.Surface) {
	b.figure.Draw(paint.Pen{Surface: s, Fonts: b.fonts}, b.page.Grow(-bareMargin))
}

// WritePNG writes the figure as PNG.
func (b Bare) WritePNG(ctx context.Context, w io.Writer) error {
	raster := paint.NewRaster(b.page, b.width, b.height)
	b.draw(raster)
	return write(ctx, w, raster.PNG())
}

// WriteSVG writes the figure as SVG.
func (b Bare) WriteSVG(ctx context.Context, w io.Writer) error {
	svg := paint.NewSVG(b.page, b.width, b.height)
	b.draw(svg)
	return write(ctx, w, svg.File(review.Name(b.figure.Report), b.fonts))
}

// WritePDF writes the figure as one page of its own size.
func (b Bare) WritePDF(ctx context.Context, w io.Writer) error {
	pdf := paint.NewPDF(b.page.W(), b.page.H(), review.Name(b.figure.Report))
	pdf.AddPage()
	if b.draw(pdf); ctx.Err() != nil {
		return ctx.Err()
	}
	return pdf.Write(w)
}
