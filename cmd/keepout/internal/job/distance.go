package job

import (
	"fmt"

	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/layout"
)

// distance is a flag's value in units, and where its ticks go.
type distance struct {
	flag, text string
	ticks      *int64
}

// toTicks converts the distances that are given, refining d's grid to hold them all.
func toTicks(d *layout.Design, all ...distance) error {
	// A later one may refine the grid again, so only the second round counts.
	for range 2 {
		for _, v := range all {
			if v.text == "" {
				continue
			}
			var err error
			if *v.ticks, err = decimal.Ticks(d, v.text); err != nil {
				return fmt.Errorf("%s: %w", v.flag, err)
			}
		}
	}
	return nil
}
