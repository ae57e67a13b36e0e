package detail_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/algo/detail"
	"github.com/keepout-eda/keepout/layout"
)

// A maze has two layers of side by side track crossings, some of them blocked.
const (
	side, pitch, viaCost = 8, 100, 250
	// A step across a layer's direction costs three along it, and a bend a quarter.
	wrongWay, bend = 3 * pitch, pitch / 4
)

type crossing struct{ x, y, level int64 }

func (c crossing) square() layout.Shape {
	at := layout.Pt(c.x*pitch+pitch/2, c.y*pitch+pitch/2)
	return layout.Shape{Layer: layout.LayerID(1 + 2*c.level), Rect: layout.Rect{Min: at, Max: at}.Grow(20)}
}

func maze(blocked map[crossing]bool, pins ...crossing) *layout.Design {
	d := &layout.Design{Boundary: layout.Box(0, 0, side*pitch, side*pitch).Polygon()}
	metal := layout.Layer{Name: "m1", Direction: layout.Horizontal, Width: 40, Pitch: layout.Pt(pitch, pitch), Spacings: []layout.Spacing{{Min: 40}}}
	d.Layers.Add(metal)
	d.Layers.Add(layout.Layer{Name: "v", Kind: layout.CutLayer})
	metal.Name, metal.Direction = "m2", layout.Vertical
	d.Layers.Add(metal)
	pad := layout.Rect{}.Grow(20)
	d.ViaDefs.Add(layout.ViaDef{Name: "via", Bottom: 1, Top: 3, Shapes: []layout.Shape{{Layer: 1, Rect: pad}, {Layer: 2, Rect: pad}, {Layer: 3, Rect: pad}}})
	net := d.Nets.Add(layout.Net{Name: "n"})
	for _, c := range pins {
		d.Pins.Add(layout.Pin{Net: net, At: c.square().Rect.Min, Ports: [][]layout.Shape{{c.square()}}})
	}
	for c := range blocked {
		d.Obstacles.Add(layout.Obstacle{Shape: c.square()})
	}
	return d
}

// cheapest relaxes every step until nothing changes. It charges nothing for bends.
func cheapest(blocked map[crossing]bool, from, to crossing) (int64, bool) {
	costs := map[crossing]int64{from: 0}
	for changed := true; changed; {
		changed = false
		for c, cost := range costs {
			inX, inY := int64(pitch), int64(wrongWay)
			if c.level == 1 {
				inX, inY = inY, inX
			}
			for next, step := range map[crossing]int64{
				{c.x - 1, c.y, c.level}: inX, {c.x + 1, c.y, c.level}: inX, {c.x, c.y - 1, c.level}: inY, {c.x, c.y + 1, c.level}: inY,
				{c.x, c.y, 1 - c.level}: viaCost,
			} {
				if old, seen := costs[next]; min(next.x, next.y) >= 0 && max(next.x, next.y) < side && !blocked[next] && (!seen || cost+step < old) {
					costs[next], changed = cost+step, true
				}
			}
		}
	}
	cost, ok := costs[to]
	return cost, ok
}

func TestPathIsNearlyTheCheapest(t *testing.T) {
	var routed, cutOff int
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 0))
		from, to := crossing{0, random.Int64N(side), random.Int64N(2)}, crossing{side - 1, random.Int64N(side), random.Int64N(2)}
		blocked := map[crossing]bool{}
		for range 70 {
			blocked[crossing{random.Int64N(side), random.Int64N(side), random.Int64N(2)}] = true
		}
		delete(blocked, from)
		delete(blocked, to)
		r, err := detail.New(t.Context(), maze(blocked, from, to), detail.Options{ViaCost: new(int64(viaCost))})
		require.NoError(t, err)
		want, ok := cheapest(blocked, from, to)
		require.Equal(t, ok, r.Repair(t.Context(), []layout.NetID{1}, nil), "seed %d", seed)
		if !ok {
			require.Contains(t, r.Failure(1), "no legal path", "seed %d", seed)
			cutOff++
			continue
		}
		d := r.Design()
		got := int64(d.Vias.Len()) * viaCost
		for _, w := range d.Wires.All() {
			if length := w.A.Manhattan(w.B); (w.A.Y == w.B.Y) == (w.Layer == 1) {
				got += length
			} else {
				got += length * wrongWay / pitch
			}
		}
		require.GreaterOrEqual(t, got, want, "seed %d", seed)
		require.LessOrEqual(t, got, want+want/64+int64(d.Wires.Len())*bend, "seed %d", seed)
		routed++
	}
	require.Greater(t, routed, 50)
	require.Greater(t, cutOff, 10)
}
