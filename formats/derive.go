package formats

import (
	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/internal/derive"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Ticks turns decimals in the units of d into its ticks. Where one is off the
// grid, it refines d, so ticks from before the call no longer hold. Digits that
// no grid holds are rounded. [layout.Grid.Parse] never changes a design.
func Ticks(d *layout.Design, decimals ...string) ([]int64, error) {
	ticks := make([]int64, len(decimals))
	// A later one may refine the grid again, so only the second round counts.
	for range 2 {
		for i, text := range decimals {
			var err error
			if ticks[i], err = decimal.Ticks(d, text); err != nil {
				return nil, err
			}
		}
	}
	return ticks, nil
}

// CutOptions say what [Cut] takes from a chip.
type CutOptions struct {
	// Nets names the nets. With none, all signal nets are taken.
	Nets []string
	// Layer names the layer whose blockages are obstacles. With none, only
	// those are that block every routing layer.
	Layer string
}

// Cut returns a planar instance, for the formats that hold no chip: the pins of
// d as points, its die as the boundary, and its blockages and blocks as
// obstacles. The losses name what was left out or moved.
func Cut(d *layout.Design, o CutOptions) (cut *layout.Design, losses []string, err error) {
	if err := geom.Validate(d); err != nil {
		return nil, nil, err
	}
	return derive.Cut(d, derive.CutOptions{Nets: o.Nets, Layer: o.Layer})
}
