package detail

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/layout"
)

// TestIndexFindsEachShapeOnce adds and removes shapes, in tiles that were searched and that were not.
func TestIndexFindsEachShapeOnce(t *testing.T) {
	found := 0
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 0))
		someBox := func() layout.Rect {
			x, y := random.Int64N(500)-50, random.Int64N(500)-50
			return layout.Box(x, y, x+random.Int64N(1+random.Int64N(200)), y+random.Int64N(40))
		}
		x := newIndex(layout.Box(0, 0, 400, 400), 2, func(layout.Rect) []shape { return nil })
		var all []shape
		for range 200 {
			switch k := random.IntN(len(all) + 1); random.IntN(5) {
			case 0, 1:
				all = append(all, shape{box: someBox(), reach: random.Int64N(12)})
				x.add(all[len(all)-1])
			case 2:
				if k < len(all) {
					x.remove(all[k])
					all = slices.Delete(all, k, k+1)
				}
			default:
				box, extra := someBox(), random.Int64N(5)
				var want, got []shape
				for _, s := range all {
					if s.box.Grow(s.reach + extra).Touches(box) {
						want = append(want, s)
					}
				}
				for s := range x.near(box, extra) {
					got = append(got, *s)
				}
				require.ElementsMatch(t, want, got, "seed %d", seed)
				found += len(got)
			}
		}
	}
	require.Greater(t, found, 500)
}
