package scene

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render/internal/paint"
)

func collect(s *Scene, window paint.Box) (shapes []Shape) {
	s.Each(window, 0, func(shape Shape) bool {
		shapes = append(shapes, shape)
		return true
	})
	return shapes
}

func TestEachFindsWhatTouchesTheWindow(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	at := func() layout.Point { return layout.Pt(random.Int64N(200), random.Int64N(200)) }
	d := &layout.Design{}
	macro := d.Macros.Add(layout.Macro{Size: layout.Pt(8, 4), Pins: []layout.MacroPin{{Shapes: []layout.Shape{{Rect: layout.Box(1, 1, 2, 3)}}}}})
	for i := range 100 {
		a := at()
		d.Wires.Add(layout.Wire{Segment: layout.Segment{A: a, B: a.Add(layout.Pt(9, 0))}, Width: int64(i % 2 * 4)})
		d.Instances.Add(layout.Instance{Macro: macro, At: at(), Orient: layout.Orient(i % 8)})
		d.Pins.Add(layout.Pin{At: at()})
	}
	s := New(d)
	all := collect(s, s.Bounds)
	require.Len(t, all, 400)
	for range 100 {
		window := paint.Around(point(at()), 40, 25)
		var want []Shape
		for _, shape := range all {
			if shape.Bounds().Touches(window) {
				want = append(want, shape)
			}
		}
		require.ElementsMatch(t, want, collect(s, window))
	}
	assert.NotNil(t, s.index, "the later windows went through the index")
}

func TestANetHasThePinsOfItsWildcards(t *testing.T) {
	d := &layout.Design{}
	all, one := d.Nets.Add(layout.Net{}), d.Nets.Add(layout.Net{})
	macro := d.Macros.Add(layout.Macro{Size: layout.Pt(8, 4), Pins: []layout.MacroPin{{Name: "V", Shapes: []layout.Shape{{Rect: layout.Box(1, 1, 2, 3)}}}}})
	for i, name := range []string{"a", "b", "c"} {
		d.Instances.Add(layout.Instance{Name: name, Macro: macro, At: layout.Pt(int64(10*i), 0)})
	}
	d.Connections.Add(layout.Connection{Net: all, Macro: macro})
	d.Connections.Add(layout.Connection{Net: one, Macro: macro, Instance: 2})
	var names []string
	New(d).EachOf(all, func(s Shape) { names = append(names, s.Name) })
	assert.Equal(t, []string{"a/V", "c/V"}, names)
}

func TestGapsJoinThePiecesOfANet(t *testing.T) {
	d := &layout.Design{}
	net := d.Nets.Add(layout.Net{})
	for _, at := range []layout.Point{{X: 0}, {X: 50, Y: 3}, {X: 20, Y: 9}} {
		d.Pins.Add(layout.Pin{Net: net, At: at})
	}
	d.Wires.Add(layout.Wire{Net: net, Segment: layout.Segment{B: layout.Pt(46, 0)}})
	assert.Equal(t, []paint.Line{paint.Ln(46, 0, 50, 3), paint.Ln(20, 0, 20, 9)}, New(d).Gaps(net, 3))
	assert.Nil(t, New(d).Gaps(net, 2), "it draws nothing where the checker counts otherwise")
}

func TestSchematicOfATreeHasNoCrossings(t *testing.T) {
	side := func(a, b, c layout.Point) int64 { return min(max((b.X-a.X)*(c.Y-a.Y)-(b.Y-a.Y)*(c.X-a.X), -1), 1) }
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 2))
		var links []layout.Link
		for n := int32(2); n <= 30; n++ {
			links = append(links, layout.Link{U: layout.NodeID(n), V: layout.NodeID(1 + random.Int32N(n-1))})
		}
		places := arrange(links, []layout.NodeID{7, 99})
		distinct := map[layout.Point]bool{}
		for _, p := range places {
			distinct[p] = true
		}
		require.Len(t, distinct, 31)
		for _, l := range links {
			for _, m := range links {
				a, b, c, d := places[l.U], places[l.V], places[m.U], places[m.V]
				require.False(t, side(a, b, c)*side(a, b, d) < 0 && side(c, d, a)*side(c, d, b) < 0, "seed %d", seed)
			}
		}
	}
}

func TestPlaceInASchematic(t *testing.T) {
	d := &layout.Design{}
	link := layout.Link{U: 1, V: 2, Pos: layout.Pos{Source: d.Sources.Add(layout.Source{File: "s"}), Line: 4}}
	d.Graph = &layout.Graph{Nodes: 3, Terminals: []layout.NodeID{3, 1, 2}, Solution: &layout.Solution{Links: []layout.Link{link}}}
	s := New(d)
	place, _ := s.Place(check.Violation{Rule: "open"})
	assert.Equal(t, point(s.places[3]), place.Center())
	place, _ = s.Place(check.Violation{Rule: "edge", Source: "s:4"})
	assert.Equal(t, point(s.places[1]).Toward(point(s.places[2]), 0.5), place.Center())
	_, ok := s.Place(check.Violation{Rule: "claimed-length", Source: "s:1"})
	assert.False(t, ok)
}

func TestHoleOfAGridIsAnObstacle(t *testing.T) {
	const side, hole = 9, 4*9 + 4 + 1
	g := &layout.Graph{Nodes: side * side, Terminals: []layout.NodeID{1, side * side}, Places: map[layout.NodeID]layout.Point{}}
	for n := layout.NodeID(1); n <= side*side; n++ {
		if n == hole {
			continue
		}
		g.Places[n] = layout.Pt(int64(n-1)%side, int64(n-1)/side)
		if n%side != 0 && n+1 != hole {
			g.Edges.Add(layout.Edge{U: n, V: n + 1, Weight: 1})
		}
		if n+side <= side*side && n+side != hole {
			g.Edges.Add(layout.Edge{U: n, V: n + side, Weight: 1})
		}
	}
	s := New(&layout.Design{Graph: g})
	var obstacles []paint.Box
	for _, shape := range collect(s, s.Bounds) {
		if shape.Kind == HardObstacle {
			obstacles = append(obstacles, shape.Bounds())
		}
	}
	assert.Equal(t, []paint.Box{paint.Rect(3, 3, 2, 2)}, obstacles)

	g.Places = nil
	s = New(&layout.Design{Graph: g})
	hasHole := slices.ContainsFunc(collect(s, s.Bounds), func(shape Shape) bool { return shape.Kind == HardObstacle })
	assert.True(t, hasHole && s.Schematic, "with no coordinates, the weights place the nodes")
}
