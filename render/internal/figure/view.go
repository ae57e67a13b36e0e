// Package figure draws the pictures that reports are made of: a design with
// its markers, the close-up of a violation, and charts.
//
// A styler gives each shape of a scene its look, and a plot draws them in batches.
// Start at [Subject], then overview.go and closeup.go.
package figure

import (
	"math"
	"strconv"

	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/review"
	"github.com/keepout-eda/keepout/render/internal/theme"
)

// view shows a window of a scene in a frame on the page.
type view struct {
	frame, window paint.Box
	// scale is the number of points in a tick.
	scale float64
}

// fitted returns the view of exactly window that is largest in room, at its top.
func fitted(window, room paint.Box) view {
	scale := min(room.W()/window.W(), room.H()/window.H())
	w := window.W() * scale
	return view{paint.Rect(room.Center().X-w/2, room.Y0, w, window.H()*scale), window, scale}
}

// filling returns the view that fills frame and shows at least window.
func filling(window, frame paint.Box) view {
	scale := min(frame.W()/window.W(), frame.H()/window.H())
	return view{frame, paint.Around(window.Center(), frame.W()/scale, frame.H()/scale), scale}
}

func (v view) point(p paint.Point) paint.Point {
	return paint.Pt(v.frame.X0+(p.X-v.window.X0)*v.scale, v.frame.Y1-(p.Y-v.window.Y0)*v.scale)
}

func (v view) box(b paint.Box) paint.Box {
	return paint.Span(v.point(paint.Pt(b.X0, b.Y0)), v.point(paint.Pt(b.X1, b.Y1)))
}

func (v view) line(l paint.Line) paint.Line { return paint.Line{A: v.point(l.A), B: v.point(l.B)} }

func (v view) ring(r paint.Ring) paint.Ring {
	out := make(paint.Ring, len(r))
	for i, p := range r {
		out[i] = v.point(p)
	}
	return out
}

// roundStep returns the least of 1, 2, 5, 10, 20, ... times a power of ten
// that is at least n.
func roundStep(n float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(n))))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= n {
			return factor * power
		}
	}
	return 10 * power
}

// graduation is a labelled value on an axis.
type graduation struct {
	value float64
	label string
}

// graduate returns round values from low to high, at least a distance apart.
func graduate(low, high, distance float64) (marks []graduation) {
	step := roundStep(distance)
	decimals := max(-int(math.Floor(math.Log10(step)+1e-9)), 0)
	first := math.Ceil(low/step - 1e-9)
	for i := range int(math.Floor(high/step+1e-9)-first) + 1 {
		value := (first+float64(i))*step + 0 // adding zero drops the sign of -0
		marks = append(marks, graduation{value, strconv.FormatFloat(value, 'f', decimals, 64)})
	}
	return marks
}

var (
	axisText  = paint.Style{Size: 6.5, Color: theme.Quiet}
	smallText = paint.Style{Size: 7.5, Color: theme.Ink}
	quietText = paint.Style{Size: 7.5, Color: theme.Quiet}
)

// axisHeight is the room under a frame for its coordinates.
const axisHeight = 13

// axisWidth returns the room for the coordinates of window beside a frame.
func axisWidth(pen paint.Pen, window paint.Box, ticks float64) (width float64) {
	for _, g := range graduate(window.Y0/ticks, window.Y1/ticks, window.H()/ticks/20) {
		width = max(width, pen.Width(g.label, axisText))
	}
	return width + 5
}

// axes writes coordinates, in units of some ticks, under and left of the frame.
func (v view) axes(pen paint.Pen, ticks float64) {
	var marks []paint.Line
	unit := v.scale * ticks
	digits := math.Log10(max(math.Abs(v.window.X0), math.Abs(v.window.X1), ticks) / ticks)
	for _, g := range graduate(v.window.X0/ticks, v.window.X1/ticks, (40+4*digits)/unit) {
		x := v.point(paint.Pt(g.value*ticks, 0)).X
		marks = append(marks, paint.Ln(x, v.frame.Y1, x, v.frame.Y1+2.5))
		pen.TextAround(paint.Pt(x, v.frame.Y1+7.5), g.label, axisText)
	}
	for _, g := range graduate(v.window.Y0/ticks, v.window.Y1/ticks, 36/unit) {
		y := v.point(paint.Pt(0, g.value*ticks)).Y
		marks = append(marks, paint.Ln(v.frame.X0-2.5, y, v.frame.X0, y))
		pen.TextRight(paint.Pt(v.frame.X0-4, y+2.3), g.label, axisText)
	}
	pen.Stroke(marks, 0.5, theme.Grey)
}

// scaleBar returns the legend's entry for a round length.
func (v view) scaleBar(ticks float64, unit string) entry {
	length := roundStep(22 / (v.scale * ticks))
	width := length * ticks * v.scale
	return entry{review.Measure(length, unit), width, func(pen paint.Pen, b paint.Box) {
		y := b.Center().Y
		pen.Stroke([]paint.Line{paint.Ln(b.X0, y, b.X1, y), paint.Ln(b.X0, y-2, b.X0, y+2), paint.Ln(b.X1, y-2, b.X1, y+2)}, 1, theme.Ink)
	}}
}
