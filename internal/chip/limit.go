package chip

import (
	"fmt"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

const (
	// ViaShapesAtOnce is the limit for work that holds all the shapes, as a picture does.
	ViaShapesAtOnce = 3 * geom.CopiesInMemory
	// viaShapesByTile is the limit for work that holds those of one window.
	viaShapesByTile = 16 * geom.CopiesInMemory
	// shapesPerLine is what each line of input with a via adds to a limit.
	shapesPerLine = 4096
	// Thousands of vias are in memory at once, so only a via of up to smallVia shapes is sure to fit.
	smallVia = 4096
)

// LimitVias guards work that places every shape of every via. It refuses arrays
// of arrays, by which a few lines call for gigabytes or for many minutes.
func LimitVias(d *layout.Design, limit int64) error {
	var all, inLarge, lines, most int64
	var last, worst layout.Pos
	for _, via := range d.Vias.All() {
		if via.Pos != last || last == (layout.Pos{}) {
			lines, last = lines+1, via.Pos
		}
		shapes := int64(len(d.ViaDefs.At(via.Def).Shapes))
		if all += shapes; shapes > smallVia {
			inLarge += shapes
		}
		if shapes > most {
			most, worst = shapes, via.Pos
		}
	}
	if earned := lines * shapesPerLine; all > limit+earned || inLarge > geom.CopiesInMemory+earned {
		return fmt.Errorf("the vias have %d shapes in all, too many to check or draw for an input of this size: the via at %s has %d",
			all, d.Where(worst), most)
	}
	return nil
}
