package steiner

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/gridtest"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/internal/stack"
	"github.com/keepout-eda/keepout/layout"
)

// The windows of a large net must find a tree whenever there is one, and a true
// bound. Small cases are forced through them here, since those have an oracle.
func TestWindowsAgainstTheUnitGrid(t *testing.T) {
	var cutOff int
	var found, least int64
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 18))
		size, obstacles := int64(10), 25
		if seed%4 == 0 { // large enough for a mesh
			size, obstacles = 24, 220
		}
		c := gridtest.RandomLayerCase(random, size, 4, obstacles)
		if x, y := random.Int64N(size), random.Int64N(size); seed%3 == 0 {
			c.Wires.Add(layout.Wire{Net: 1, Layer: 1, Segment: layout.Segment{A: layout.Pt(x, y), B: layout.Pt(size, y)}})
		}
		o := stack.Options{ViaCost: c.ViaCost}
		for id, allowed := range c.Allowed {
			if allowed {
				o.Layers = append(o.Layers, layout.LayerID(id))
			}
		}
		n := stack.New(c.Design, o).Net(stack.Conductors(c.Design, netlist.New(c.Design), 1, false))
		if len(n.Pins) < 2 {
			continue
		}
		score, ok := c.BestScore()
		tree, err := searchWindows(t.Context(), t.Context(), n, plane.Search{Jobs: 1})
		if !ok {
			var unreachable *plane.UnreachableError
			require.ErrorAs(t, err, &unreachable, "seed %d", seed)
			cutOff++
			continue
		}
		require.NoError(t, err, "seed %d", seed)
		best := score / gridtest.Score(1, 0, 0)
		require.True(t, n.Legal(tree.wiring()), "seed %d", seed)
		require.LessOrEqual(t, tree.LowerBound, best, "seed %d", seed)
		require.GreaterOrEqual(t, tree.Weight, best, "seed %d", seed)
		found, least = found+tree.Weight, least+best

		tree.certify(t.Context(), plane.Search{Jobs: 1})
		require.Equal(t, [2]int64{best, best}, [2]int64{tree.LowerBound, tree.Weight}, "seed %d", seed)
	}
	require.Greater(t, cutOff, 30)
	require.Less(t, float64(found), 1.01*float64(least))
}

// With no obstacles the bounds are at their tightest, and so most likely to be too high.
func TestBoundsWithoutAGraphHold(t *testing.T) {
	var tight, byVias, fromAbove int
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 19))
		c := gridtest.RandomLayerCase(random, 7, 6, 0)
		for id, pin := range c.Pins.All() {
			if seed%2 == 0 {
				pin.Ports = nil
				c.Pins.Set(id, pin)
			}
		}
		c.Allowed = slices.Repeat([]bool{true}, len(c.Allowed))
		if x, y := random.Int64N(7), random.Int64N(7); seed%3 == 0 {
			c.Wires.Add(layout.Wire{Net: 1, Layer: 1, Segment: layout.Segment{A: layout.Pt(x, y), B: layout.Pt(7, y)}})
		}
		n := stack.New(c.Design, stack.Options{ViaCost: c.ViaCost}).Net(stack.Conductors(c.Design, netlist.New(c.Design), 1, false))
		neighbours, err := n.Neighbours(t.Context())
		require.NoError(t, err)
		score, _ := c.BestScore()
		best, plain, vias := score/gridtest.Score(1, 0, 0), neighbours.Bound(), neighbours.ViaBound(t.Context())
		bound := boundWithoutObstacles(t.Context(), neighbours, plane.Search{Jobs: 1})
		require.LessOrEqual(t, bound, best, "seed %d", seed)
		if bound > max(plain, vias) {
			fromAbove++
		}
		if best > 0 && bound == best {
			tight++
		}
		if vias > plain {
			byVias++
		}
	}
	require.Greater(t, tight, 50)
	require.Greater(t, byVias, 5)
	require.Greater(t, fromAbove, 20)
}
