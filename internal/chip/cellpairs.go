package chip

import (
	"context"

	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/internal/parallel"
	"github.com/keepout-eda/keepout/layout"
)

// CellPairs visits the pairs of placed cells whose boxes touch, the lesser ID
// first, on at most jobs goroutines that each pass their number. A pair may
// come twice. Where cells are heaped on one spot, so that pairs would grow with
// the square of their number, each is paired with a few of the others only.
func (c *Chip) CellPairs(ctx context.Context, jobs int, boxOf func(layout.InstanceID) layout.Rect, visit func(worker int, a, b layout.InstanceID)) error {
	const cellsPerBand = 4000
	all := make([]layout.Rect, c.Instances.Len()+1)
	var placed []layout.InstanceID
	for id, cell := range c.Instances.All() {
		if !cell.Unplaced {
			all[id], placed = boxOf(id), append(placed, id)
			if all[0] = all[0].Union(all[id]); len(placed) == 1 {
				all[0] = all[id]
			}
		}
	}
	bands := len(placed)/cellsPerBand + 1
	height := all[0].Dy()/int64(bands) + 1
	bandOf := func(y int64) int { return int((y - all[0].Min.Y) / height) }
	byBand := container.Group(bands, func(emit func(int, layout.InstanceID)) {
		for _, id := range placed {
			for band, last := bandOf(all[id].Min.Y), bandOf(all[id].Max.Y); band <= last; band++ {
				emit(band, id)
			}
		}
	})
	finders := make([]pairFinder, parallel.Jobs(jobs))
	return parallel.Each(ctx, jobs, bands, func(worker, band int) error {
		f, ids, bottom := &finders[worker], byBand.Of(band), all[0].Min.Y+int64(band)*height
		f.boxes = f.boxes[:0]
		for _, id := range ids {
			f.boxes = append(f.boxes, all[id])
		}
		for _, pair := range f.find(ctx) {
			if a, b := ids[pair[0]], ids[pair[1]]; max(all[a].Min.Y, all[b].Min.Y) >= bottom {
				visit(worker, min(a, b), max(a, b))
			}
		}
		return ctx.Err()
	})
}

type pairFinder struct {
	finder rects.Finder
	boxes  []layout.Rect
	pairs  [][2]int32
}

// find returns the pairs of boxes that touch or, if those are too many, some for each box.
func (f *pairFinder) find(ctx context.Context) [][2]int32 {
	const usual, perBox = 16, 4
	most := usual*len(f.boxes) + 1000
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	f.pairs = f.pairs[:0]
	f.finder.Fill(f.boxes, 0, rects.Everywhere)
	f.finder.Pairs(ctx, func(i, j int32) {
		if len(f.pairs) < most {
			f.pairs = append(f.pairs, [2]int32{i, j})
		} else {
			stop()
		}
	})
	if len(f.pairs) < most {
		return f.pairs
	}
	f.pairs = f.pairs[:0]
	index := geom.NewIndex(f.boxes)
	for i, box := range f.boxes {
		from := len(f.pairs)
		index.Search(&box, func(j int32) bool {
			if int(j) != i {
				f.pairs = append(f.pairs, [2]int32{int32(i), j})
			}
			return len(f.pairs)-from < perBox
		})
	}
	return f.pairs
}
