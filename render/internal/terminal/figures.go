package terminal

import (
	"math"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/render/internal/review"
)

// figures prints where the wire went.
func (p printer) figures(r *check.Report) {
	for _, l := range review.FigureListings() {
		t := l.Of(r)
		if rows := slices.Collect(t.Rows); len(rows) > 0 {
			p.line("")
			p.line(l.Title)
			p.table(t.Header, rows, "  ")
		}
	}
	for _, m := range review.HeatMaps(r) {
		p.line("")
		p.line(m.Title + ", " + m.Summary())
		p.heatMap(m)
	}
}

// heatMap prints each tile as a character twice, which makes it about square.
func (p printer) heatMap(m review.HeatMap) {
	const shades = " .:-=+*#%@"
	tiles, peak := m.Tiles()
	rows := make([]strings.Builder, len(m.Values))
	for _, t := range tiles {
		row, shade := &rows[t.Row], shades[int(math.Ceil(t.Heat*float64(len(shades)-1)))]
		row.WriteString(strings.Repeat(" ", 2*t.Column-row.Len()))
		row.Write([]byte{shade, shade})
	}
	width := 2 * len(m.Values[0])
	edge := "  +" + strings.Repeat("-", width) + "+"
	p.line(edge)
	for i := range rows {
		row := rows[len(rows)-1-i].String()
		p.line("  |" + row + strings.Repeat(" ", width-len(row)) + "|")
	}
	p.line(edge)
	p.line("  0 [" + shades + "] " + m.Amount(peak.Value))
}
