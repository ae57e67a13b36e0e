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
	visit    func(*tileLayer)
	progress func(done, total int)
}

// eachTile runs a pass and returns the markers that it left, in no fixed order.
func (c *checker) eachTile(ctx context.Context, p pass) ([]marker, error) {
	tiles := make([]*tile, c.options.Jobs)
	var counting sync.Mutex
	var done, total int
	for _, t := range c.tilings {
		total += t.len()
	}
	for _, t := range c.tilings {
		err := parallel.Each(ctx, len(tiles), t.len(), func(worker, number int) error {
			if tiles[worker] == nil {
				tiles[worker] = newTile(ctx, c, p.selection)
			}
			s := tiles[worker]
			s.gather(t, number)
			for _, layer := range t.layers {
				p.visit(&s.layers[layer])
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
	for _, s := range tiles {
		if s != nil {
			markers = append(markers, s.markers)
		}
	}
	return slices.Concat(markers...), nil
}
