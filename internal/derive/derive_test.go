package derive_test

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/formats"
	"github.com/keepout-eda/keepout/internal/derive"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/gridtest"
	"github.com/keepout-eda/keepout/internal/shared"
	"github.com/keepout-eda/keepout/layout"
)

const unreachable = math.MaxInt64 / 4

// optimum solves a small Steiner problem by the method of Dreyfus and Wagner.
func optimum(g *layout.Graph) int64 {
	best := make([][]int64, 1<<len(g.Terminals))
	for set := 1; set < len(best); set++ {
		cost := make([]int64, g.Nodes+1)
		for v := range cost {
			cost[v] = unreachable
			for part := (set - 1) & set; part > 0; part = (part - 1) & set {
				cost[v] = min(cost[v], best[part][v]+best[set^part][v])
			}
		}
		for i, t := range g.Terminals {
			if set == 1<<i {
				cost[t] = 0
			}
		}
		for changed := true; changed; {
			changed = false
			for _, e := range g.Edges.All() {
				u, v := min(cost[e.U], cost[e.V]+e.Weight), min(cost[e.V], cost[e.U]+e.Weight)
				changed = changed || u < cost[e.U] || v < cost[e.V]
				cost[e.U], cost[e.V] = u, v
			}
		}
		best[set] = cost
	}
	return best[len(best)-1][g.Terminals[0]]
}

// unitGraph returns the Steiner problem on all the open unit steps of a scene.
func unitGraph(s gridtest.Scene, pins []layout.Point) *layout.Graph {
	side := s.Size + 5
	node := func(p layout.Point) layout.NodeID { return layout.NodeID((p.Y+2)*side + p.X + 3) }
	g := &layout.Graph{Nodes: int(side * side)}
	steps := s.Graph()
	for i := range side * side {
		p := layout.Pt(i%side-2, i/side-2)
		for _, q := range steps[p] {
			if node(q) > node(p) {
				g.Edges.Add(layout.Edge{U: node(p), V: node(q), Weight: 1})
			}
		}
	}
	for _, p := range pins {
		g.Terminals = append(g.Terminals, node(p))
	}
	return g
}

func planar(s gridtest.Scene, pins []layout.Point) *layout.Design {
	d := &layout.Design{Boundary: s.Boundary, Seams: s.Seams}
	for _, o := range s.Obstacles {
		d.Obstacles.Add(layout.Obstacle{Shape: o})
	}
	net := d.Nets.Add(layout.Net{Name: "n"})
	for _, p := range pins {
		d.Pins.Add(layout.Pin{Net: net, At: p})
	}
	return d
}

func TestEscapeGraphKeepsTheOptimum(t *testing.T) {
	var detours, cutOff int
	for seed := range uint64(800) {
		rng := rand.New(rand.NewPCG(seed, 0))
		s := gridtest.Random(rng, 11, 10)
		pins := s.Pins(rng, s.Graph(), 2+rng.IntN(3))
		if len(pins) < 2 {
			continue
		}
		got, err := derive.EscapeGraph(planar(s, pins))
		require.NoError(t, err, "seed %d", seed)
		require.NoError(t, got.Validate())
		want := optimum(unitGraph(s, pins))
		require.Equal(t, want, optimum(got.Graph), "seed %d", seed)
		if want == unreachable {
			cutOff++
		} else if want > optimum(unitGraph(gridtest.Scene{Size: s.Size}, pins)) {
			detours++
		}
	}
	assert.Greater(t, detours, 60)
	assert.Positive(t, cutOff)
}

func TestEscapeGraphRefusals(t *testing.T) {
	for want, change := range map[string]func(*layout.Design){
		"would have 16016004 nodes": func(d *layout.Design) {
			for i := range int64(4000) {
				d.Pins.Add(layout.Pin{Net: 1, At: layout.Pt(10+i, 10+i)})
			}
		},
		"design has 2: choose one with CutOptions.Nets": func(d *layout.Design) { d.Pins.Add(layout.Pin{Net: d.Nets.Add(layout.Net{})}) },
		"soft obstacles":                func(d *layout.Design) { d.Obstacles.Add(layout.Obstacle{Soft: true}) },
		"octilinear":                    func(d *layout.Design) { d.Metric = layout.Octilinear },
		"horizontal and vertical sides": func(d *layout.Design) { d.Boundary = layout.Polygon{{}, {X: 9}, {Y: 9}} },
		"inside an obstacle": func(d *layout.Design) {
			d.Obstacles.Add(layout.Obstacle{Shape: layout.Shape{Rect: layout.Box(1, 1, 3, 3)}})
		},
	} {
		d := planar(gridtest.Scene{}, []layout.Point{{}, {X: 2, Y: 2}})
		change(d)
		_, err := derive.EscapeGraph(d)
		assert.ErrorContains(t, err, want)
	}
}

// holedGrid returns a grid graph on uneven lines that lacks some nodes and edges.
func holedGrid(rng *rand.Rand, size int) *layout.Design {
	g := &layout.Graph{Nodes: size * size, Places: map[layout.NodeID]layout.Point{}}
	xs, ys := make([]int64, size), make([]int64, size)
	for i := 1; i < size; i++ {
		xs[i], ys[i] = xs[i-1]+1+rng.Int64N(2), ys[i-1]+1+rng.Int64N(2)
	}
	loss := 3 + rng.IntN(6)
	for i := range g.Nodes {
		if node := layout.NodeID(i + 1); rng.IntN(loss) > 0 {
			g.Places[node] = layout.Pt(xs[i%size], ys[i/size])
			for _, other := range []layout.NodeID{node - 1, node - layout.NodeID(size)} {
				at, ok := g.Places[other]
				if ok && geom.Axial(layout.Segment{A: at, B: g.Places[node]}) && rng.IntN(loss) > 0 {
					g.Edges.Add(layout.Edge{U: node, V: other, Weight: at.Manhattan(g.Places[node])})
				}
			}
		}
	}
	for _, i := range rng.Perm(g.Edges.Len())[:4] {
		g.Terminals = append(g.Terminals, g.Edges.At(layout.EdgeID(i+1)).U)
	}
	return &layout.Design{Graph: g}
}

func sceneOf(d *layout.Design) (s gridtest.Scene, pins []layout.Point) {
	box := d.Boundary.Bounds()
	s = gridtest.Scene{Size: max(box.Max.X, box.Max.Y), Boundary: d.Boundary, Seams: d.Seams}
	for _, o := range d.Obstacles.All() {
		s.Obstacles = append(s.Obstacles, o.Shape)
	}
	for _, p := range d.Pins.All() {
		pins = append(pins, p.At)
	}
	return s, pins
}

func TestHolesKeepTheOptimum(t *testing.T) {
	var solved, polygons int
	for seed := range uint64(300) {
		d := holedGrid(rand.New(rand.NewPCG(seed, 1)), 8)
		want := optimum(d.Graph)
		switch {
		case want == unreachable:
		case seed%3 == 1:
			d.Graph.Places = nil
		case seed%3 == 2:
			for node := range d.Graph.Places {
				d.Graph.Places[node] = layout.Pt(int64(node-1)%8, int64(node-1)/8)
			}
		}
		got, err := derive.Holes(d)
		require.NoError(t, err, "seed %d", seed)
		if got.Boundary == nil {
			continue
		}
		require.Equal(t, want, optimum(unitGraph(sceneOf(got))), "seed %d", seed)
		for _, o := range got.Obstacles.All() {
			_, touches := geom.SweepSelfTouch(o.Outline())
			require.False(t, touches, "seed %d", seed)
			polygons += min(len(o.Polygon), 1)
		}
		if want != unreachable && seed%3 == 1 {
			solved++
		}
	}
	assert.Greater(t, solved, 40)
	assert.Greater(t, polygons, 300)
}

func TestHolesSayWhyNot(t *testing.T) {
	square := map[layout.NodeID]layout.Point{1: {}, 2: {X: 2}, 3: {Y: 2}, 4: {X: 2, Y: 2}, 5: {X: 1, Y: -1}, 6: {X: 1, Y: 1}}
	for want, edges := range map[string][][3]int64{
		"edge 1-4 is neither horizontal nor vertical": {{1, 4, 4}},
		"are not the sides of any closed figure":      {{1, 2, 2}, {1, 3, 2}, {2, 4, 2}, {3, 4, 3}},
		"edge 5-6 crosses an edge of node 1":          {{1, 2, 2}, {5, 6, 2}},
		"no coordinates":                              {{7, 8, 1}, {8, 9, 1}, {7, 9, 1}},
	} {
		g := &layout.Graph{Nodes: 9, Places: square}
		for _, e := range edges {
			g.Edges.Add(layout.Edge{U: layout.NodeID(e[0]), V: layout.NodeID(e[1]), Weight: e[2]})
		}
		_, err := derive.Holes(&layout.Design{Graph: g})
		assert.ErrorContains(t, err, want)
	}
}

func TestHolesOfPublicGridsLeaveEveryEdgeClear(t *testing.T) {
	for _, set := range []string{"ALUE", "ALUT", "DIW", "DMXA", "GAP", "MSM", "TAQ", "LIN"} {
		paths, err := filepath.Glob(shared.Data(t, "steinlib", set, "*"))
		require.NoError(t, err)
		for _, path := range paths[:3] {
			designs, err := formats.ReadFile(t.Context(), path, formats.ReadOptions{})
			require.NoError(t, err)
			g := designs[0].Graph
			got, err := derive.Holes(designs[0])
			require.NoError(t, err, path)
			require.Equal(t, len(g.Terminals), got.Pins.Len())
			s, _ := sceneOf(got)
			space := geom.NewSpace(s.Obstacles, s.Boundary, s.Seams)
			for _, e := range g.Edges.All() {
				if len(g.Places) > 0 && !space.Clear(layout.Segment{A: g.Places[e.U], B: g.Places[e.V]}) {
					t.Fatalf("%s: edge %d-%d is blocked", path, e.U, e.V)
				}
			}
		}
	}
}
