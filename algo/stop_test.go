package algo_test

import (
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/algo"
	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/internal/gen"
	"github.com/keepout-eda/keepout/internal/gridtest"
	"github.com/keepout-eda/keepout/layout"
)

func TestNetsThatTheTimeLimitLeavesAreListed(t *testing.T) {
	d, err := gen.Nets(gen.NetOptions{Nets: 3, Pins: 4, Obstacles: 5, Size: 100})
	require.NoError(t, err)
	outlastGrace := func(p algo.Progress) {
		if p.Done == 1 {
			time.Sleep(2 * time.Second)
		}
	}
	report := routeAndCheck(t, d, algo.Options{Jobs: 1, TimeLimit: time.Nanosecond, Progress: outlastGrace})
	require.Equal(t, check.Violations, report.Verdict)
	for _, n := range report.Nets[1:] {
		require.Equal(t, "not reached within the time limit", n.Failure)
	}
}

func TestTheBoundAllowsForMetalThatEndsShortOfAPin(t *testing.T) {
	d := designOf(gridtest.Scene{Boundary: layout.Box(-50, -50, 50, 50).Polygon()}, []layout.Point{{X: 11, Y: 23}, {X: 50, Y: -11}})
	d.Obstacles.Add(layout.Obstacle{Shape: layout.Shape{Rect: layout.Box(-8, -17, 3, -6)}, Soft: true, Limit: 18})
	net := routeAndCheck(t, d, algo.Options{Width: 2, Spacing: 1}).Nets[0]
	require.InDelta(t, 72.0, net.Length, 0)
	require.InDelta(t, 69.0, net.LowerBound, 0)
}

func TestAnOnlyNetsPathSearchEndsAtTheTimeLimit(t *testing.T) {
	d, err := gen.Nets(gen.NetOptions{Nets: 1, Pins: 500, Obstacles: 5000})
	require.NoError(t, err)
	report := routeAndCheck(t, d, algo.Options{Algorithm: algo.Dijkstra, TimeLimit: time.Nanosecond})
	require.Equal(t, "not reached within the time limit", report.Nets[0].Failure)
}

func TestANetWithRoomOnItsLayerIsNotSearchedAcrossTheStack(t *testing.T) {
	d := &layout.Design{}
	for _, name := range []string{"m1", "m2"} {
		layer, net := d.Layers.Add(layout.Layer{Name: name, Kind: layout.RoutingLayer}), d.Nets.Add(layout.Net{Name: name})
		d.Obstacles.Add(layout.Obstacle{Shape: layout.Shape{Layer: layer, Rect: layout.Box(2, 2, 6, 6)}})
		d.Pins.Add(layout.Pin{Net: net, Layer: layer})
		d.Pins.Add(layout.Pin{Net: net, Layer: layer, At: layout.Pt(8, 8)})
	}
	for _, net := range routeAndCheck(t, d, algo.Options{}).Nets {
		require.Equal(t, "direct", net.Algorithm)
		require.True(t, net.Optimal)
	}
}

func TestAVeryDeepStackIsRoutedOnOnePlane(t *testing.T) {
	d := &layout.Design{}
	for i := range int64(600) {
		d.Layers.Add(layout.Layer{Name: strconv.FormatInt(i, 10), Kind: layout.RoutingLayer})
		d.Obstacles.Add(layout.Obstacle{Shape: layout.Shape{Rect: layout.Box(3*i+1, 1, 3*i+2, 2)}})
	}
	net := d.Nets.Add(layout.Net{Name: "n"})
	d.Pins.Add(layout.Pin{Net: net, Layer: 1})
	d.Pins.Add(layout.Pin{Net: net, Layer: 600, At: layout.Pt(900, 5)})
	report := routeAndCheck(t, d, algo.Options{})
	require.Equal(t, check.Clean, report.Verdict)
	require.Equal(t, "on layer 0", report.Nets[0].Scope)
}
