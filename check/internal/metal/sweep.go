package metal

import (
	"context"
	"slices"
	"sync"

	"github.com/keepout-eda/keepout/internal/parallel"
)

// pass is one visit to each layer of each tile.
type pass struct {
	selection
	visit    func(*sheet)
	progress func(done, total int)
}

// eachTile runs a pass and returns the markers that it left, in no fixed order.
func (c *checker) eachTile(ctx context.Context, p pass) ([]marker, error) {
	sheets := make([]*sheet, c.options.Jobs)
	var counting sync.Mutex
	var done, total int
	for _, t := range c.tilings {
		total += t.len()
	}
	for _, t := range c.tilings {
		err := parallel.Each(ctx, len(sheets), t.len(), func(worker, number int) error {
			if sheets[worker] == nil {
				sheets[worker] = &sheet{ctx: ctx, tile: tile{checker: c, selection: p.selection, layers: make([]tileLayer, len(c.rules))}}
			}
			s := sheets[worker]
			s.gather(t, number)
			for _, layer := range t.layers {
				s.turnTo(layer)
				p.visit(s)
				if err := ctx.Err(); err != nil {
					return err
				}
			}
			if p.progress != nil {
				counting.Lock()
				defer counting.Unlock()
				done++
				p.progress(done, total)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	var markers [][]marker
	for _, s := range sheets {
		if s != nil {
			markers = append(markers, s.markers)
		}
	}
	return slices.Concat(markers...), nil
}
