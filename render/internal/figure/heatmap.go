package figure

import (
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/review"
	"github.com/keepout-eda/keepout/render/internal/theme"
)

// DrawHeatMap draws m at the top of room, with its axes and key, and returns the y under it.
func DrawHeatMap(pen paint.Pen, room paint.Box, m review.HeatMap, unit string) float64 {
	window := paint.Box{X0: m.X[0], Y0: m.Y[0], X1: m.X[len(m.X)-1], Y1: m.Y[len(m.Y)-1]}
	inner := room
	inner.X0, inner.Y1 = inner.X0+axisWidth(pen, window, 1), inner.Y1-axisHeight-2*legendRow
	v := fitted(window, inner)
	v.frame = paint.Rect(inner.X0, inner.Y0, v.frame.W(), v.frame.H())
	tiles, peak := m.Tiles()
	var broken []paint.Line
	for _, t := range tiles {
		box := v.box(paint.Box{X0: t.Box[0], Y0: t.Box[1], X1: t.Box[2], Y1: t.Box[3]})
		// The overlap keeps a viewer from showing seams between the tiles.
		pen.Fill(box.Grow(0.15).Area(), theme.Heat(t.Heat))
		if t.Broken {
			broken = append(broken, box.Grow(-min(box.W(), box.H(), 6)/6).Ring().Sides()...)
		}
	}
	pen.Stroke(broken, 0.8, theme.Fault)
	pen.Frame(v.frame, 0.5, theme.Grey)
	v.axes(pen, 1)
	entries := []entry{v.scaleBar(1, unit), {"0 to " + m.Amount(peak.Value), 60, func(pen paint.Pen, b paint.Box) {
		const steps = 20
		for i := range steps {
			pen.Fill(paint.Rect(b.X0+b.W()*float64(i)/steps, b.Y0, b.W()/steps+0.15, b.H()).Area(), theme.Heat(float64(i)/(steps-1)))
		}
		pen.Frame(b, 0.3, theme.Grey)
	}}}
	if broken != nil {
		entries = append(entries, entry{"breaks the rule", 7, func(pen paint.Pen, b paint.Box) { pen.Frame(b, 0.8, theme.Fault) }})
	}
	return drawLegend(pen, paint.Box{X0: inner.X0, Y0: v.frame.Y1 + axisHeight, X1: room.X1, Y1: room.Y1}, entries)
}
