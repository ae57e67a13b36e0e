package web

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/render/internal/review"
	"github.com/keepout-eda/keepout/render/internal/theme"
)

// table writes t. first, if not nil, writes the first cell of each row.
func (p page) table(t review.Table, first func(row int, text string)) {
	rows := slices.Collect(t.Rows)
	align := make([]string, len(t.Header))
	p.tag(`<div class="table"><table><thead><tr>`)
	for i, name := range t.Header {
		if slices.ContainsFunc(rows, func(row []review.Cell) bool { return row[i].Numeric }) {
			align[i] = "number"
		}
		p.tag(`<th class="%s"><button class="plain" title="Sort">%s</button></th>`, align[i], name)
	}
	p.tag("</tr></thead><tbody>\n")
	for n, row := range rows {
		p.tag("<tr>")
		for i, cell := range row {
			switch {
			case first != nil && i == 0:
				p.tag("<td>")
				first(n, cell.Text)
				p.tag("</td>")
			case t.Header[i] == "verdict":
				p.tag(`<td class="status %s">%s</td>`, cell.Text, cell.Text)
			default:
				p.tag(`<td class="%s">%s</td>`, align[i], cell.Text)
			}
		}
		p.tag("</tr>\n")
	}
	p.tag("</tbody></table></div>\n")
}

// listings folds some tables and maps under a title, if there are any. A click on a net or cell shows it.
func (p page) listings(title string, r *check.Report, listings []review.Listing, maps []review.HeatMap) {
	rows := make([][][]review.Cell, len(listings))
	for i, l := range listings {
		rows[i] = slices.Collect(l.Of(r).Rows)
	}
	if len(slices.Concat(rows...))+len(maps) == 0 {
		return
	}
	p.tag(`<details class="listings"><summary>%s</summary>`, title)
	for i, l := range listings {
		if len(rows[i]) == 0 {
			continue
		}
		var first func(int, string)
		if l.Noun == "net" || l.Noun == "cell" {
			first = func(_ int, name string) { p.tag(`<button class="plain link" data-find="%s">%s</button>`, l.Noun, name) }
		}
		p.tag("<h2>%s</h2>", l.Title)
		p.table(review.Table{Header: l.Of(r).Header, Rows: slices.Values(rows[i][:min(len(rows[i]), listedRows)])}, first)
		if len(rows[i]) > listedRows {
			p.tag("<p>%s</p>", fmt.Sprintf("These are the first %d of %d. The XLSX and JSON reports have all.", listedRows, len(rows[i])))
		}
	}
	for _, m := range maps {
		p.heatMap(m)
	}
	p.tag("</details>\n")
}

// heatMap writes a map as an image, which the viewer can also lay over the design.
func (p page) heatMap(m review.HeatMap) {
	x0, x1, y0, y1 := m.X[0], m.X[len(m.X)-1], m.Y[0], m.Y[len(m.Y)-1]
	perTile := 8
	if m.Least+m.Most > 0 {
		perTile = 32 // so that a frame of one pixel is thin
	}
	width, height := min(perTile*(len(m.X)-1), 1024), min(perTile*(len(m.Y)-1), 1024)
	pixel := func(x, y float64) image.Point {
		return image.Pt(int(math.Round((x-x0)/(x1-x0)*float64(width))), int(math.Round((y1-y)/(y1-y0)*float64(height))))
	}
	picture := image.NewNRGBA(image.Rect(0, 0, width, height))
	tiles, peak := m.Tiles()
	var note string
	for _, t := range tiles {
		box := image.Rectangle{pixel(t.Box[0], t.Box[3]), pixel(t.Box[2], t.Box[1])}
		if t.Broken {
			draw.Draw(picture, box, image.NewUniform(theme.Fault), image.Point{}, draw.Src)
			box, note = box.Inset(1), "; a red frame breaks the rule"
		}
		draw.Draw(picture, box, image.NewUniform(theme.Heat(t.Heat)), image.Point{}, draw.Src)
	}
	var file bytes.Buffer
	_ = png.Encode(&file, picture) // it fails only on an empty image, and a map has a tile
	p.tag(`<figure><h2>%s</h2><img alt="%s" data-box="%s" style="aspect-ratio: %s" src="data:image/png;base64,%s">`,
		m.Title, m.Title, fmt.Sprintf("%g,%g,%g,%g", x0, y0, x1, y1), fmt.Sprintf("%.4f", (x1-x0)/(y1-y0)), base64.StdEncoding.EncodeToString(file.Bytes()))
	p.tag(`<figcaption>0 <i class="swatch heat"></i> %s<br>%s</figcaption></figure>`+"\n", m.Amount(peak.Value), m.Summary()+note)
}
