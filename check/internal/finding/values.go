package finding

import (
	"math"
	"strings"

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

// Keyword returns the keyword of a statement. That of a property is its name,
// without LEF58_ or the like.
func Keyword(s layout.Statement) string {
	word, _, _ := strings.Cut(strings.ToUpper(strings.TrimPrefix(s.Text, "PROPERTY ")), " ")
	if version, name, found := strings.Cut(word, "_"); found && strings.HasPrefix(version, "LEF5") {
		return name
	}
	return word
}

// MayExcuse returns the end of a message, for a statement that was not understood
// and may relax the rule.
func MayExcuse(d *layout.Design, s layout.Statement) string {
	return "; a statement that was not understood may excuse it: " + Stated(d, s)
}

// Apart rounds two ratios to two decimals, or to as many as tell them apart and
// leave the limit three digits.
func Apart(measured, required float64) (m, r float64) {
	for scale := 100.0; scale < 1e15; scale *= 10 {
		if m, r = math.Round(measured*scale)/scale, math.Round(required*scale)/scale; m != r && (required == 0 || required*scale >= 100) {
			break
		}
	}
	return m, r
}
