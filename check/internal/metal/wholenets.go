package metal

import (
	"context"
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom/rects"
)

// judgeWholeNets replaces the markers of the rules that need a whole net. A tile
// can only suspect such a fault, since a polygon may go on anywhere. So the
// suspected nets are checked once more, alone, in one tile that has no end.
func (c *checker) judgeWholeNets(ctx context.Context, markers []marker) ([]marker, error) {
	suspected, everywhere := map[chip.Owner]bool{}, rects.Everywhere
	one := &tiling{xs: []int64{everywhere.Min.X, everywhere.Max.X}, ys: []int64{everywhere.Min.Y, everywhere.Max.Y}}
	markers = slices.DeleteFunc(markers, func(m marker) bool {
		if !table[m.rule].wholeNet || m.owners[0] != m.owners[1] {
			return false
		}
		if suspected[m.owners[0]] = true; !slices.Contains(one.layers, m.layer) {
			one.layers = append(one.layers, m.layer)
		}
		return true
	})
	if len(suspected) == 0 {
		return markers, nil
	}
	one.read = c.readFor(one.layers)
	if err := c.assign(ctx, one); err != nil {
		return nil, err
	}
	t := newTile(ctx, c, selection{wants: func(s *chip.Shape) bool { return suspected[s.Owner] }, allCells: true})
	t.wholeNets = true
	t.gather(one, 0)
	for _, id := range one.layers {
		t.layer(id).runRules()
	}
	ownFaults := slices.DeleteFunc(t.markers, func(m marker) bool { return m.owners[0] != m.owners[1] })
	return append(markers, ownFaults...), ctx.Err()
}
