package clearance_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/algo/internal/clearance"
	"github.com/keepout-eda/keepout/algo/internal/path"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/internal/gridtest"
	"github.com/keepout-eda/keepout/layout"
)

func route(t *testing.T, p clearance.Problem, o path.Options) []clearance.Outcome {
	t.Helper()
	p.Tree = func(ctx context.Context, r *path.Router, points []layout.Point) (plane.Route, error) {
		return r.ShortestPathTree(ctx, points, path.Options{})
	}
	outcomes, err := clearance.Route(t.Context(), p, o)
	require.NoError(t, err)

	// The layer's own rules make the checker look within each net too.
	d := &layout.Design{Boundary: p.Boundary}
	layer := d.Layers.Add(layout.Layer{Name: "m1", Kind: layout.RoutingLayer, Width: p.Width, MinWidth: p.Width, Spacings: []layout.Spacing{{Min: p.Spacing}}})
	for _, o := range p.Obstacles {
		d.Obstacles.Add(o)
	}
	failed := map[string]bool{}
	for i, outcome := range outcomes {
		net := d.Nets.Add(layout.Net{Name: fmt.Sprint(i)})
		failed[fmt.Sprint(i)] = outcome.Err != nil
		for _, pin := range p.Nets[i] {
			placed := layout.Pin{Net: net, At: pin.At, Layer: layer}
			if pin.Metal != nil {
				placed.Ports = [][]layout.Shape{boxes(pin.Metal...)}
			}
			d.Pins.Add(placed)
		}
		for _, s := range outcome.Route.Segments {
			d.Wires.Add(layout.Wire{Segment: s, Net: net, Layer: layer, Width: p.Width, ExtendA: p.Width / 2, ExtendB: p.Width / 2})
			if metal := s.Bounds().Grow(p.Width / 2); p.Boundary != nil && p.Width > 0 {
				for i := range p.Boundary {
					require.False(t, metal.Grow(-1).Touches(p.Boundary.Edge(i).Bounds()), "%v crosses the boundary", s)
				}
			}
		}
		for _, r := range outcome.Patches {
			d.Patches.Add(layout.Patch{Net: net, Shape: layout.Shape{Layer: layer, Rect: r}})
		}
	}
	report, err := check.Run(t.Context(), d, check.Options{Width: p.Width, Spacing: p.Spacing, Jobs: 1})
	require.NoError(t, err)
	for _, v := range report.Violations {
		if strings.HasPrefix(v.Message, "pin ") && strings.Contains(v.Message, " touches a pin of ") {
			continue // the problem's fault, and no wire's
		}
		if (v.Rule != "open" && v.Rule != "pin-blocked") || !failed[v.Nets[0]] {
			require.Failf(t, v.Message, "width %d spacing %d\n%v\n%v\n%v", p.Width, p.Spacing, p.Obstacles, p.Nets, outcomes)
		}
	}
	return outcomes
}

func randomProblem(rng *rand.Rand) clearance.Problem {
	const scale = 9
	scene := gridtest.Random(rng, 12, 5)
	p := clearance.Problem{Boundary: scene.Boundary, Width: 2 * rng.Int64N(4), Spacing: rng.Int64N(5)}
	if p.Width == 0 {
		p.Spacing++
	}
	stretch := func(q layout.Point) layout.Point { return layout.Pt(scale*q.X, scale*q.Y) }
	spots := scene.Pins(rng, scene.Graph(), 30)
	for len(spots) >= 8 && len(p.Nets) < 3 {
		var pins []clearance.Pin
		for range 2 + rng.IntN(2)*rng.IntN(7) {
			pin := clearance.Pin{At: stretch(spots[0]).Add(layout.Pt(rng.Int64N(2)*rng.Int64N(scale), rng.Int64N(2)*rng.Int64N(scale)))}
			if len(pins) > 0 && rng.IntN(3) == 0 {
				pin.At = pins[len(pins)-1].At.Add(layout.Pt(rng.Int64N(21)-10, rng.Int64N(21)-10))
			}
			for range rng.IntN(2) * rng.IntN(3) {
				pin.Metal = append(pin.Metal, layout.Box(pin.At.X-rng.Int64N(6), pin.At.Y-rng.Int64N(6), pin.At.X+1+rng.Int64N(8), pin.At.Y+1+rng.Int64N(8)))
			}
			pins, spots = append(pins, pin), spots[1:]
		}
		p.Nets = append(p.Nets, pins)
	}
	rings := []layout.Polygon{p.Boundary}
	for _, s := range scene.Obstacles {
		s.Rect, rings = layout.Rect{Min: stretch(s.Rect.Min), Max: stretch(s.Rect.Max)}, append(rings, s.Polygon)
		p.Obstacles = append(p.Obstacles, layout.Obstacle{Shape: s})
	}
	for _, ring := range rings {
		for i := range ring {
			ring[i] = stretch(ring[i])
		}
	}
	return p
}

func TestRoutesPassTheChecker(t *testing.T) {
	var routed, patched, unmended int
	for seed := range uint64(1000) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 0))
			p := randomProblem(rng)
			if seed%3 == 0 {
				p.Improve = gridtest.EndsAfter(t.Context(), rng.IntN(20))
			}
			for _, outcome := range route(t, p, path.Options{}) {
				if outcome.Err != nil {
					require.IsType(t, &plane.UnroutableError{}, outcome.Err)
					if strings.Contains(outcome.Err.Error(), "notch") {
						unmended++
					}
					continue
				}
				require.LessOrEqual(t, outcome.Route.LowerBound, float64(plane.Length(outcome.Route.Segments)))
				if routed++; outcome.Patches != nil {
					patched++
				}
			}
		})
	}
	require.Greater(t, routed, 1000)
	require.Greater(t, patched, 50)
	require.Less(t, unmended, routed/50)
}

func points(xy ...int64) (pins []clearance.Pin) {
	for i := 0; i < len(xy); i += 2 {
		pins = append(pins, clearance.Pin{At: layout.Pt(xy[i], xy[i+1])})
	}
	return pins
}

func boxes(rects ...layout.Rect) (shapes []layout.Shape) {
	for _, r := range rects {
		shapes = append(shapes, layout.Shape{Rect: r})
	}
	return shapes
}

func TestGapMustHoldWidthAndSpacing(t *testing.T) {
	for gap, want := range map[int64]path.Size{10: {Length: 100}, 9: {Length: 100 + 2*(50+5), Bends: 2}} {
		p := clearance.Problem{
			Obstacles: walls(layout.Box(40, -50, 60, -5), layout.Box(40, gap-5, 60, 500)),
			Width:     4, Spacing: 3, Nets: [][]clearance.Pin{points(0, 0, 100, 0)},
		}
		outcome := route(t, p, path.Options{})[0]
		require.Equal(t, want, path.SizeOfWires(outcome.Route.Segments))
		require.True(t, outcome.Route.Optimal)

		outcome = route(t, p, path.Options{MaxBends: path.AtMost(0)})[0]
		if gap == 9 {
			require.EqualError(t, outcome.Err, "found no way of width 4 and spacing 3 with at most 0 bends")
		}
	}
}

func walls(rects ...layout.Rect) (obstacles []layout.Obstacle) {
	for _, s := range boxes(rects...) {
		obstacles = append(obstacles, layout.Obstacle{Shape: s})
	}
	return obstacles
}

func TestKeepsAnObstaclesOwnSpacingIfThatIsLarger(t *testing.T) {
	for own, gap := range map[int64]int64{1: 3, 9: 9} {
		p := clearance.Problem{Obstacles: walls(layout.Box(40, -5, 60, 50)), Width: 4, Spacing: 3, Nets: [][]clearance.Pin{points(0, 0, 100, 0)}}
		p.Obstacles[0].HasSpacing, p.Obstacles[0].Spacing = true, own
		require.Equal(t, 100+2*(5+gap+2), plane.Length(route(t, p, path.Options{})[0].Route.Segments))
	}
}

func TestPinsAtObstacles(t *testing.T) {
	p := clearance.Problem{Obstacles: walls(layout.Box(-50, -50, 0, 50)), Width: 4, Nets: [][]clearance.Pin{points(0, 0, 100, 0)}}
	start := func() int64 { return route(t, p, path.Options{})[0].Route.Segments[0].Bounds().Min.X }
	require.EqualValues(t, 2, start())

	p.Spacing = 3
	require.EqualError(t, route(t, p, path.Options{})[0].Err,
		"no wire of width 4 and spacing 3 can reach the pin at (0, 0): it is too close to an obstacle")

	p.Nets[0][0] = clearance.Pin{At: layout.Pt(3, 0)}
	require.EqualValues(t, 5, start())

	p.Nets[0][0] = clearance.Pin{At: layout.Pt(-2, 0), Metal: []layout.Rect{layout.Box(-4, -2, 0, 2)}}
	require.EqualValues(t, 2, start())
}

func TestRipsUpANetThatCutsOffAnother(t *testing.T) {
	// The short net spans the die, unless it goes round the other's end.
	p := clearance.Problem{
		Boundary: layout.Box(0, 0, 200, 20).Polygon(), Width: 2, Spacing: 2,
		Nets: [][]clearance.Pin{points(100, 0, 100, 20), points(20, 10, 180, 10)},
	}
	for _, outcome := range route(t, p, path.Options{}) {
		require.NoError(t, outcome.Err)
	}
	stopped := p
	stopped.Improve = gridtest.EndsAfter(t.Context(), 0)
	require.ErrorContains(t, route(t, stopped, path.Options{})[1].Err, "before the search was stopped")

	p.Nets[1] = points(0, 10, 200, 10)
	require.EqualError(t, route(t, p, path.Options{})[1].Err, "found no route that keeps clear of the other nets' wires")
}

func TestOneSquareJoinsPinsInATightSpot(t *testing.T) {
	p := clearance.Problem{Boundary: layout.Box(0, 0, 4, 4).Polygon(), Width: 4, Nets: [][]clearance.Pin{points(0, 0, 3, 4)}}
	require.Equal(t, []layout.Segment{{A: layout.Pt(2, 2), B: layout.Pt(2, 2)}}, route(t, p, path.Options{})[0].Route.Segments)
}

func TestKeepsClearOfForeignMetal(t *testing.T) {
	p := clearance.Problem{Foreign: []layout.Rect{layout.Box(40, -5, 60, 50)}, Width: 2, Nets: [][]clearance.Pin{points(0, 0, 100, 0)}}
	require.EqualValues(t, 100+2*(5+1+1), plane.Length(route(t, p, path.Options{})[0].Route.Segments))
}

func TestRefusesWhatItCannotRoute(t *testing.T) {
	slanted := layout.Polygon{{}, {X: 4}, {Y: 4}}
	for _, p := range []clearance.Problem{{}, {Width: 3}, {Width: 2, Spacing: -1}, {Width: 2, Boundary: slanted}} {
		_, err := clearance.Route(t.Context(), p, path.Options{})
		require.Error(t, err)
	}
}
