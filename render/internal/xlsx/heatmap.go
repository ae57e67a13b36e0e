package xlsx

import (
	"math"

	"github.com/xuri/excelize/v2"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/review"
	"github.com/keepout-eda/keepout/render/internal/theme"
)

const mapSheet = "Maps"

// heatMaps writes each map as a block of coloured numbers, one under the other.
// The first row and column of a block have the middles of the tiles.
func (b *workbook) heatMaps(result *check.Result) {
	top := 1
	for _, r := range result.Designs {
		for _, m := range review.HeatMaps(r) {
			if top == 1 {
				_, err := b.file.NewSheet(mapSheet)
				b.check(err)
				b.check(b.file.SetSheetProps(mapSheet, &excelize.SheetPropsOptions{DefaultColWidth: new(6.0), FitToPage: new(true)}))
			}
			b.heatMap(top, review.Title(r)+": "+m.Title+", "+m.Summary(), m)
			top += len(m.Values) + 3
		}
	}
}

func (b *workbook) heatMap(top int, title string, m review.HeatMap) {
	number := func(column, row int, v float64, style int) {
		cell := b.cell(column, row)
		b.check(b.file.SetCellFloat(mapSheet, cell, v, -1, 64))
		b.check(b.file.SetCellStyle(mapSheet, cell, cell, style))
	}
	bold := b.style(excelize.Style{Font: &excelize.Font{Bold: true}})
	b.check(b.file.SetCellStr(mapSheet, b.cell(1, top), text(title)))
	b.check(b.file.SetCellStyle(mapSheet, b.cell(1, top), b.cell(1, top), bold))
	rowOf := func(row int) int { return top + 1 + len(m.Values) - row }
	for i := range len(m.X) - 1 {
		number(i+2, top+1, (m.X[i]+m.X[i+1])/2, bold)
	}
	for i := range m.Values {
		number(1, rowOf(i), (m.Y[i]+m.Y[i+1])/2, bold)
	}
	styles := map[[2]paint.Color]int{}
	tiles, _ := m.Tiles()
	for _, t := range tiles {
		// Twenty shades keep the styles few.
		colors := [2]paint.Color{theme.Heat(math.Round(20*t.Heat) / 20), theme.Ink}
		if t.Broken {
			colors = [2]paint.Color{theme.Fault, theme.White}
		} else if t.Heat > 0.6 {
			colors[1] = theme.White
		}
		if styles[colors] == 0 {
			styles[colors] = b.style(excelize.Style{Fill: solid(colors[0]), Font: &excelize.Font{Color: paint.Hex(colors[1])}})
		}
		number(t.Column+2, rowOf(t.Row), t.Value, styles[colors])
	}
}
