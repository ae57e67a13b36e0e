package check_test

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/layout"
)

func TestOnlyACheckOfMetalRefusesCopiesOnEveryLayer(t *testing.T) {
	d := &layout.Design{}
	for i := range int64(3000) {
		d.Layers.Add(layout.Layer{Name: strconv.FormatInt(i, 10), Kind: layout.RoutingLayer})
		d.Obstacles.Add(layout.Obstacle{Shape: layout.Shape{Rect: layout.Box(2*i, 0, 2*i+1, 1)}})
	}
	_, err := check.Run(t.Context(), d, check.Options{})
	require.NoError(t, err)
	_, err = check.Run(t.Context(), d, check.Options{Spacing: 1})
	require.ErrorContains(t, err, "9000000 copies on the 3000 layers")
}

func TestArraysOfViaArraysAreRefusedOnlyIfHuge(t *testing.T) {
	design := func(vias, cuts int) *layout.Design {
		d := &layout.Design{}
		d.Sources.Add(layout.Source{File: "a.def"})
		def := d.ViaDefs.Add(layout.ViaDef{Shapes: make([]layout.Shape, cuts)})
		for range vias {
			d.Vias.Add(layout.Via{Def: def, Pos: layout.Pos{Source: 1, Line: 7}})
		}
		return d
	}
	require.NoError(t, chip.LimitVias(design(5000, 4000), chip.ViaShapesAtOnce))
	require.NoError(t, chip.LimitVias(design(800, 10_000), chip.ViaShapesAtOnce))
	require.ErrorContains(t, chip.LimitVias(design(7000, 4000), chip.ViaShapesAtOnce), "28000000 shapes")
	_, err := chip.New(t.Context(), design(900, 10_000), 1)
	require.ErrorContains(t, err, "the via at a.def:7 has 10000")
}
