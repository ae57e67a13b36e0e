package algo_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/algo"
	"github.com/keepout-eda/keepout/layout"
)

func TestWalkFindsWhatUnitStepsFind(t *testing.T) {
	type spot struct {
		layout.Point
		layer layout.LayerID
	}
	reachedPins := 0
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		anywhere := func() spot {
			return spot{layout.Pt(random.Int64N(5), random.Int64N(5)), layout.LayerID(1 + random.IntN(2))}
		}
		d := &layout.Design{Grid: 2}
		net, via := d.Nets.Add(layout.Net{}), d.ViaDefs.Add(layout.ViaDef{Bottom: 1, Top: 2})
		var links [][2]spot
		for range 28 {
			a := anywhere()
			b, step := a, layout.Pt(1, 0)
			if random.IntN(2) == 0 {
				step = layout.Pt(0, -1)
			}
			for range 1 + random.IntN(4) {
				links, b.Point = append(links, [2]spot{b, {b.Add(step), b.layer}}), b.Add(step)
			}
			d.Wires.Add(layout.Wire{Segment: layout.Segment{A: a.Point, B: b.Point}, Layer: a.layer, Net: net})
		}
		for range 5 {
			p, v := anywhere(), anywhere().Point
			d.Pins.Add(layout.Pin{At: p.Point, Layer: p.layer, Net: net})
			d.Vias.Add(layout.Via{At: v, Def: via, Net: net})
			links = append(links, [2]spot{{v, 1}, {v, 2}})
		}
		distance := map[spot]int64{{d.Pins.At(1).At, d.Pins.At(1).Layer}: 0}
		for range links {
			for _, l := range links {
				for i, from := range l {
					if here, ok := distance[from]; ok {
						if there, ok := distance[l[1-i]]; !ok || here+from.Manhattan(l[1-i].Point) < there {
							distance[l[1-i]] = here + from.Manhattan(l[1-i].Point)
						}
					}
				}
			}
		}
		want, got := map[layout.PinID]float64{}, map[layout.PinID]float64{}
		for id, p := range d.Pins.All() {
			if ticks, ok := distance[spot{p.At, p.Layer}]; ok {
				want[id] = float64(ticks) / 2
			}
		}

		steps, err := algo.Walk(d, 1)
		require.NoError(t, err)
		for i, s := range steps {
			if s.Pin != 0 {
				got[s.Pin] = s.Distance
			}
			if require.Less(t, s.Parent, i); i > 0 {
				require.Equal(t, steps[s.Parent].To, s.From, "seed %d", seed)
				require.Equal(t, steps[s.Parent].Distance+float64(s.From.Manhattan(s.To))/2, s.Distance, "seed %d", seed)
			}
		}
		require.Equal(t, want, got, "seed %d", seed)
		reachedPins += len(got) - 1
	}
	require.Greater(t, reachedPins, 300)
}

func TestWalkCoversARoutedTreeOnce(t *testing.T) {
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 0))
		d := &layout.Design{Metric: []layout.Metric{layout.Rectilinear, layout.Octilinear}[seed%2]}
		for range 7 {
			d.Pins.Add(layout.Pin{At: layout.Pt(random.Int64N(9), random.Int64N(9))})
		}
		routed, err := algo.Route(t.Context(), d, algo.Options{Effort: algo.Fast})
		require.NoError(t, err)
		steps, err := algo.Walk(routed, 3)
		require.NoError(t, err)
		var unwalked int64
		for _, w := range routed.Wires.All() {
			unwalked += w.A.Manhattan(w.B)
		}
		pins := 0
		for _, s := range steps {
			unwalked, pins = unwalked-s.From.Manhattan(s.To), pins+min(int(s.Pin), 1)
		}
		require.Zero(t, unwalked, "seed %d", seed)
		require.Equal(t, 7, pins, "seed %d", seed)
	}
	_, err := algo.Walk(&layout.Design{}, 1)
	require.EqualError(t, err, "the design has no placed pin with the ID 1")
}

func TestConnectKeepsThePointsOwnGrid(t *testing.T) {
	points := []layout.Point{{X: -3}, {X: 4}, {Y: 5}, {Y: -7}, {X: 4}}
	for _, o := range []algo.Options{{}, {Algorithm: algo.RobinsZelikovsky}, {Effort: algo.Exact}} {
		tree, err := algo.Connect(t.Context(), points, o)
		require.NoError(t, err)
		require.EqualValues(t, 19, tree.Length)
		require.LessOrEqual(t, tree.LowerBound, 19.0)
	}
	for n := range 2 {
		tree, err := algo.Connect(t.Context(), points[:n], algo.Options{})
		require.NoError(t, err)
		require.Equal(t, algo.PointTree{Optimal: true}, tree)
	}
	_, err := algo.Connect(t.Context(), points, algo.Options{Width: 2})
	require.ErrorContains(t, err, "Options.Width")
}
