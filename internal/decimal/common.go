package decimal

import (
	"errors"

	"github.com/keepout-eda/keepout/layout"
)

// OnOneGrid returns two designs on a grid that holds both. One that needs a
// finer grid is copied, so neither changes.
func OnOneGrid(a, b *layout.Design) (_, _ *layout.Design, err error) {
	common := GCD(a.Grid.Ticks(), b.Grid.Ticks())
	refined := func(d *layout.Design, factor int64) *layout.Design {
		if factor > 1 {
			d = d.Clone()
			err = errors.Join(err, d.Refine(factor))
		}
		return d
	}
	a, b = refined(a, b.Grid.Ticks()/common), refined(b, a.Grid.Ticks()/common)
	return a, b, err
}
