package plane_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/layout"
)

func TestNetIndexFindsEveryNetThatEnteredAWindow(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	around := func(p layout.Point, reach int64) layout.Rect {
		return layout.Box(p.X-rng.Int64N(reach), p.Y-rng.Int64N(reach), p.X+rng.Int64N(reach), p.Y+rng.Int64N(reach))
	}
	boxes := make([]layout.Rect, 300)
	for net := range boxes {
		boxes[net] = around(layout.Pt(rng.Int64N(300), rng.Int64N(300)), 10)
	}
	netIndex := plane.NewNetIndex(boxes)
	for net, box := range boxes {
		if net%10 == 0 {
			boxes[net] = around(box.Min, 80)
		}
		netIndex.Enter(net, boxes[net])
	}
	for range 200 {
		window := around(layout.Pt(rng.Int64N(300), rng.Int64N(300)), 10)
		near := netIndex.Near(window)
		require.IsIncreasing(t, near)
		require.Less(t, len(near), len(boxes)/4)
		for net, box := range boxes {
			require.True(t, !box.Touches(window) || slices.Contains(near, net), "net %d, window %v", net, window)
		}
	}
}

func TestMergeJoinsWhatTouchesOnOneLine(t *testing.T) {
	wire := func(x1, y1, x2, y2 int64) layout.Segment {
		return layout.Segment{A: layout.Pt(x1, y1), B: layout.Pt(x2, y2)}
	}
	merged := plane.Merge([]layout.Segment{wire(2, 5, 2, 0), wire(7, 0, 9, 0), wire(6, 0, 3, 0), wire(0, 0, 3, 0), wire(4, 4, 4, 4), wire(2, 1, 2, 2)})
	require.Equal(t, []layout.Segment{wire(0, 0, 6, 0), wire(7, 0, 9, 0), wire(2, 0, 2, 5)}, merged)
	require.EqualValues(t, 13, plane.Length(merged))
}
