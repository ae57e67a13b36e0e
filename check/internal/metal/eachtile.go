package metal

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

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
	var marked atomic.Int64
	mostMarkers := c.mostMarkers()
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
			had := len(s.markers)
			if s.visitLayers(t.layers, p.visit, false) != nil {
				s.gather(t, number)
				if err := s.visitLayers(t.layers, p.visit, true); err != nil {
					return err
				}
			}
			if marked.Add(int64(len(s.markers)-had)) > mostMarkers {
				return fmt.Errorf("the design breaks its rules in over %d places, which is too many to list: are the width and spacing in the right unit?", mostMarkers)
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
