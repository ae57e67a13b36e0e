package paint

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestASlantedLineCostsAndInksItsOwnArea(t *testing.T) {
	for _, width := range []float64{0.5, 1, 4} {
		for _, l := range []Line{Ln(20, 20, 180, 180), Ln(180, 30, 20, 41), Ln(90, 20, 99, 180), Ln(-1e6, -1e6+0.3, 1e6, 1e6+0.3)} {
			r := NewRaster(Box{X1: 200, Y1: 200}, 200, 200)
			tried := r.strokeSlanted([]Line{l, l}, width, Color{A: 255})
			var ink float64
			for i := 0; i < len(r.image.Pix); i += 4 {
				ink += 1 - float64(r.image.Pix[i])/255
			}
			length := min(l.A.Distance(l.B), 200*math.Sqrt2)
			require.InEpsilon(t, length*width, ink, 0.2, "%v of width %v", l, width)
			require.Less(t, float64(tried), 2*length*(width+4))
			require.Equal(t, make([]int32, len(r.deltas)), r.deltas)
		}
	}
}
