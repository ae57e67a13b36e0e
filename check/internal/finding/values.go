package finding

import (
	"math"

	"github.com/keepout-eda/keepout/layout"
)

// Gate is a pin whose gate an antenna endangers.
type Gate struct {
	Pin, Layer string
	BBox       [4]float64
}

// InUnits returns a box as x1, y1, x2, y2.
func InUnits(g layout.Grid, r layout.Rect) [4]float64 {
	return [4]float64{g.Float(r.Min.X), g.Float(r.Min.Y), g.Float(r.Max.X), g.Float(r.Max.Y)}
}

// Stated returns a statement with its source, as a finding holds it.
func Stated(d *layout.Design, s layout.Statement) string {
	if s.Text == "" {
		return ""
	}
	return s.Text + " (" + d.Where(s.Pos) + ")"
}

// Apart rounds two ratios to two decimals, or to as many as tell them apart.
func Apart(measured, required float64) (m, r float64) {
	for scale := 100.0; scale < 1e15; scale *= 10 {
		if m, r = math.Round(measured*scale)/scale, math.Round(required*scale)/scale; m != r {
			break
		}
	}
	return m, r
}
