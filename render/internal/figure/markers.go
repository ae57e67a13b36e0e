package figure

import (
	"slices"
	"strconv"

	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/review"
	"github.com/keepout-eda/keepout/render/internal/theme"
)

// marker is a violation on the page.
type marker struct {
	// index is the violation's place in its report.
	index    int
	standing review.Standing
	box      paint.Box
}

// Up to few markers show their whole extent. From crowd on each is only a dot.
const few, crowd = 30, 400

// symbol has a shape for each standing, so that colour is not needed to tell them.
func symbol(s review.Standing, at paint.Point, radius float64) paint.Ring {
	switch s {
	case review.Warned:
		return paint.Regular(at, 1.25*radius, 3)
	case review.Foreign:
		return paint.Regular(at, 1.35*radius, 4)
	case review.Unchanged:
		return paint.Regular(at, 1.15*radius, 5)
	case review.Waived:
		return paint.Around(at, 1.7*radius, 1.7*radius).Ring()
	}
	return paint.Disc(at, radius)
}

// haloed strokes lines over a white edge, so that they show on any background.
func haloed(s paint.Surface, lines []paint.Line, width float64, c paint.Color) {
	s.Stroke(lines, width+1.4, paint.Fade(theme.White, 0.85))
	s.Stroke(lines, width, c)
}

// midline returns the line along the middle of a box.
func midline(b paint.Box) paint.Line {
	core := b.Grow(-min(b.W(), b.H()) / 2)
	return paint.Ln(core.X0, core.Y0, core.X1, core.Y1)
}

const markerRadius = 4.5

// target returns the box that the marker covers.
func (m marker) target() paint.Box { return m.box.Grow(1.5).AtLeast(2 * markerRadius) }

// outlined reports whether m, one of some number, shows its extent and not a symbol.
func (m marker) outlined(among int) bool {
	return max(m.box.W(), m.box.H()) > 3*markerRadius && among <= few
}

// drawMarkers draws the most urgent on top, and returns the legend's entries.
func drawMarkers(pen paint.Pen, frame paint.Box, markers []marker) (entries []entry) {
	for standing := review.Waived; standing >= review.Failing; standing-- {
		var lines []paint.Line
		var dots paint.Area
		// A crowd gets one dot for each place, which bounds the file's size.
		dotted := map[[2]int]bool{}
		for _, m := range markers {
			at := m.box.Center()
			switch place := [2]int{int(at.X / 3), int(at.Y / 3)}; {
			case m.standing != standing:
			case m.outlined(len(markers)) && min(m.box.W(), m.box.H()) < 3:
				haloed(pen, []paint.Line{midline(m.box)}, 3, theme.Standing(standing))
				lines = append(lines, symbol(standing, at, markerRadius).Sides()...)
			case m.outlined(len(markers)):
				lines = append(lines, paint.ClipLines(m.box.Grow(1.5).Ring().Sides(), frame.Grow(2))...)
			case len(markers) < crowd:
				lines = append(lines, symbol(standing, at, markerRadius).Sides()...)
			case !dotted[place]:
				dotted[place] = true
				dots.Boxes = append(dots.Boxes, paint.Around(at, 2, 2))
			}
		}
		haloed(pen, lines, 1.3, theme.Standing(standing))
		pen.Fill(dots, paint.Fade(theme.Standing(standing), min(0.3+2000/float64(len(dots.Boxes)+1), 0.9)))
		if len(lines)+len(dots.Boxes) > 0 {
			entries = slices.Insert(entries, 0, markerEntry(standing, len(markers) >= crowd))
		}
	}
	return entries
}

func markerEntry(s review.Standing, dot bool) entry {
	label := s.String()
	switch s {
	case review.Foreign:
		label = "another tool's marker"
	case review.Unchanged:
		label = "unchanged error"
	}
	return entry{label, 8, func(pen paint.Pen, b paint.Box) {
		if dot {
			pen.Fill(paint.Around(b.Center(), 3, 3).Area(), theme.Standing(s))
		} else {
			pen.Stroke(symbol(s, b.Center(), 3.3).Sides(), 1.2, theme.Standing(s))
		}
	}}
}

// mostNumbers is how many markers of a picture get their number.
const mostNumbers = 120

// numberMarkers places the numbers of the wanted markers, as far as there is room.
func numberMarkers(l *labeller, markers []marker, wanted func(index int) bool, note func(index int) string) []tag {
	return tagMarkers(l, markers, wanted, func(i int) string { return review.Join(": ", strconv.Itoa(i+1), note(i)) })
}

// tagMarkers is numberMarkers for any text.
func tagMarkers(l *labeller, markers []marker, wanted func(index int) bool, text func(index int) string) (tags []tag) {
	target := func(m marker) paint.Box {
		if m.outlined(len(markers)) {
			return m.target()
		}
		return paint.Around(m.box.Center(), 2*markerRadius, 2*markerRadius)
	}
	for _, m := range markers {
		if b := target(m); len(markers) < crowd && min(b.W(), b.H()) < 4*markerRadius {
			l.reserve(b)
		}
	}
	tried, most := 0, mostNumbers
	if len(markers) >= crowd {
		most = few
	}
	for _, m := range markers {
		if !wanted(m.index) {
			continue
		}
		if tried++; tried > most {
			break
		}
		if t, ok := l.place(tag{target: target(m), text: text(m.index), color: theme.Standing(m.standing), size: 7}, 3, 55); ok {
			tags = append(tags, t)
		}
	}
	return tags
}
