package review

import (
	"fmt"
	"math"

	"github.com/keepout-eda/keepout/check"
)

// HeatMap is a value for each tile of a design.
type HeatMap struct {
	// Title is short, and Meaning says what a value is.
	Title, Meaning string
	// Unit follows a value directly, as "%" does.
	Unit string
	// X and Y are the edges of the tiles, ascending, in the design's units.
	X, Y []float64
	// Values has the rows from the bottom up. A negative value is none.
	Values [][]float64
	// A value under Least, or over a Most that is not 0, breaks a rule.
	Least, Most float64
}

// HeatMaps returns the maps of r. It leaves out one whose rows differ in length.
func HeatMaps(r *check.Report) (maps []HeatMap) {
	add := func(m HeatMap) {
		whole := len(m.Values) > 0 && len(m.Values) == len(m.Y)-1
		for _, row := range m.Values {
			whole = whole && len(row) > 0 && len(row) == len(m.X)-1
		}
		if whole && m.X[0] < m.X[len(m.X)-1] && m.Y[0] < m.Y[len(m.Y)-1] {
			maps = append(maps, m)
		}
	}
	if c := r.Congestion; c != nil && len(c.Tiles) > 0 {
		m := HeatMap{Title: "Congestion", Meaning: "share of the tracks that signal wires take", Unit: c.Unit, Values: c.Tiles}
		if c.Unit != "%" {
			m.Meaning, m.Unit = "wires across a tile", ""
		}
		m.X, m.Y = evenEdges(c.BBox[0], c.BBox[2], len(c.Tiles[0])), evenEdges(c.BBox[1], c.BBox[3], len(c.Tiles))
		add(m)
	}
	for _, d := range r.Density {
		if len(d.X) > 0 && len(d.Y) > 0 {
			meaning := "share of metal in windows of " + Number(d.Window[0]) + " by " + Measure(d.Window[1], r.Unit)
			add(HeatMap{DensityTitle(d.Layer), meaning, "%", windowEdges(d.X, d.Window[0]), windowEdges(d.Y, d.Window[1]), d.Percent, d.Minimum, d.Maximum})
		}
	}
	return maps
}

// DensityTitle is the title of a layer's density map.
func DensityTitle(layer string) string { return "Density of " + layer }

// windowEdges gives each of some windows, which may overlap, the stretch that is nearest to its middle.
func windowEdges(starts []float64, size float64) []float64 {
	edges := []float64{starts[0]}
	for i := 1; i < len(starts); i++ {
		edges = append(edges, (starts[i-1]+starts[i]+size)/2)
	}
	return append(edges, starts[len(starts)-1]+size)
}

func evenEdges(from, to float64, tiles int) []float64 {
	edges := make([]float64, tiles+1)
	for i := range edges {
		edges[i] = from + (to-from)*float64(i)/float64(tiles)
	}
	return edges
}

// Tile is one value of a [HeatMap].
type Tile struct {
	Column, Row int
	// Box is x1, y1, x2, y2.
	Box   [4]float64
	Value float64
	// Heat is the value's share of the map's highest, and Broken whether it breaks a rule.
	Heat   float64
	Broken bool
}

// Tiles returns the tiles that have a value, and the first with the highest one.
func (m HeatMap) Tiles() (tiles []Tile, peak Tile) {
	for row, values := range m.Values {
		for column, v := range values {
			if v < 0 {
				continue
			}
			t := Tile{Column: column, Row: row, Box: [4]float64{m.X[column], m.Y[row], m.X[column+1], m.Y[row+1]}, Value: v}
			t.Broken = v < m.Least || m.Most > 0 && v > m.Most
			if tiles = append(tiles, t); len(tiles) == 1 || v > peak.Value {
				peak = t
			}
		}
	}
	for i := range tiles {
		tiles[i].Heat = tiles[i].Value / max(peak.Value, math.SmallestNonzeroFloat64)
	}
	return tiles, peak
}

// Amount writes a value of the map.
func (m HeatMap) Amount(v float64) string { return Number(math.Round(10*v)/10) + m.Unit }

// Summary says what the map shows, where it is highest and, if it has a minimum, where it is lowest.
func (m HeatMap) Summary() string {
	tiles, peak := m.Tiles()
	sum, lowest := 0.0, peak
	for _, t := range tiles {
		if sum += t.Value; t.Value < lowest.Value {
			lowest = t
		}
	}
	// A hundredth of a tile is near enough.
	scale := math.Pow10(2 - int(math.Ceil(math.Log10(m.X[len(m.X)-1]-m.X[0])-math.Log10(float64(len(m.X))))))
	placed := func(t Tile) string {
		middle := func(axis int) string { return Number(math.Round((t.Box[axis]+t.Box[axis+2])/2*scale) / scale) }
		return fmt.Sprintf("%s near (%s, %s)", m.Amount(t.Value), middle(0), middle(1))
	}
	text := fmt.Sprintf("%s: mean %s, highest %s", m.Meaning, m.Amount(sum/float64(max(len(tiles), 1))), placed(peak))
	if m.Least > 0 {
		text += ", lowest " + placed(lowest) + "; needs at least " + m.Amount(m.Least)
	}
	if m.Most > 0 {
		text += "; allows at most " + m.Amount(m.Most)
	}
	return text
}
