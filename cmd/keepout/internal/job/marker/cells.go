package marker

import (
	"fmt"
	"math"
)

// lyrdbCell is a cell of a marker database, with places where it is used.
type lyrdbCell struct {
	Name       string `xml:"name"`
	Variant    string `xml:"variant"`
	References []struct {
		Parent string `xml:"parent"`
		Trans  string `xml:"trans"`
	} `xml:"references>ref"`
}

// toTop takes a box of a cell to the coordinates of the top cell, by way of
// each cell's first reference. It fails if the references do not lead there.
func (db *lyrdb) toTop(cell string, box [4]float64) (_ [4]float64, ok bool) {
	const deepest = 1000
	for range deepest {
		c := db.cells[cell]
		if cell == db.top || c.Name == db.top {
			return box, true
		}
		if len(c.References) == 0 {
			break
		}
		if box, ok = transform(c.References[0].Trans, box); !ok {
			break
		}
		cell = c.References[0].Parent
	}
	return box, false
}

// transform applies a placement such as "r90 *1 10,20": a rotation, or with
// "m" a mirroring in the axis at that angle, then a scale and a shift.
func transform(trans string, box [4]float64) (placed [4]float64, ok bool) {
	var kind rune
	var degrees, scale, dx, dy float64
	_, err := fmt.Sscanf(trans, "%c%g *%g %g,%g", &kind, &degrees, &scale, &dx, &dy)
	if err != nil || kind != 'r' && kind != 'm' {
		return box, false
	}
	flip := 1.0
	if kind == 'm' {
		flip, degrees = -1, 2*degrees
	}
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	// Rounding to picometres takes the noise of the sines away.
	round := func(v float64) float64 { return math.Round(v*1e6)/1e6 + 0 }
	placed = [4]float64{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)}
	for _, corner := range [][2]int{{0, 1}, {0, 3}, {2, 1}, {2, 3}} {
		x, y := scale*box[corner[0]], scale*flip*box[corner[1]]
		x, y = round(x*cos-y*sin+dx), round(x*sin+y*cos+dy)
		placed = [4]float64{min(placed[0], x), min(placed[1], y), max(placed[2], x), max(placed[3], y)}
	}
	return placed, math.Abs(placed[0])+math.Abs(placed[1])+math.Abs(placed[2])+math.Abs(placed[3]) < math.Inf(1)
}
