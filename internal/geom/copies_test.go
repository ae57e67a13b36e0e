package geom

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/layout"
)

func TestTooManyCopiesOnLayersAreRefused(t *testing.T) {
	design := func(layers, obstacles int, on layout.LayerID) *layout.Design {
		d := &layout.Design{}
		for i := range layers {
			d.Layers.Add(layout.Layer{Name: strconv.Itoa(i), Kind: layout.RoutingLayer})
		}
		for range obstacles {
			d.Obstacles.Add(layout.Obstacle{Shape: layout.Shape{Layer: on, Rect: layout.Box(0, 0, 1, 1)}})
		}
		return d
	}
	require.NoError(t, LimitCopies(design(10_000, 25, layout.NoLayer), 250_000))
	require.ErrorContains(t, LimitCopies(design(10_000, 26, layout.NoLayer), 250_000), "260000 copies on the 10000 layers")
	require.NoError(t, LimitCopies(design(10_000, 10_000, 1), 250_000))
	require.NoError(t, LimitCopies(design(32, 20_000, layout.NoLayer), 250_000))
}
