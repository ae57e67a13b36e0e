package convert

import (
	"context"
	"errors"
	"slices"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/internal/stack"
	"github.com/keepout-eda/keepout/layout"
)

// Layered reports whether the graph of a design needs layers or shapes: if it
// states a via cost, or has one net whose pins are metal or whose layers differ.
// Soft obstacles and slanted sides have no such graph.
func Layered(d *layout.Design) bool {
	used, metal, plain := map[layout.LayerID]bool{}, false, geom.Rectilinear(d.Boundary)
	for _, o := range d.Obstacles.All() {
		used[o.Layer], plain = true, plain && !o.Soft && geom.Rectilinear(o.Polygon)
	}
	for _, p := range d.Pins.All() {
		used[p.Layer], metal = true, metal || len(p.Ports) > 0
		for _, s := range slices.Concat(p.Ports...) {
			plain = plain && geom.Rectilinear(s.Polygon)
		}
	}
	delete(used, layout.NoLayer)
	return d.Graph == nil && d.Instances.Len() == 0 && plain &&
		(d.HasViaCost || d.Nets.Len() == 1 && (metal || len(used) > 0 && metalsOf(d).count > 1))
}

// LayerGraph is the graph of one net across layers.
type LayerGraph struct {
	*layout.Design
	places *stack.Graph
	// edges gives, for each two nodes with the lower first, the lightest edge of places between them.
	edges map[[2]layout.NodeID]int32
}

// wholeGraphNodes is the size up to which a graph holds the whole Hanan grid.
const wholeGraphNodes = 1_000_000

// AcrossLayers returns the graph of a [Layered] design, with one terminal for each
// piece of its pins. Its wiring becomes the solution if it runs along the edges.
func (l *Losses) AcrossLayers(d *layout.Design) (*LayerGraph, error) {
	net, err := l.onlyNet(d)
	if err != nil {
		return nil, err
	}
	conductors := slices.DeleteFunc(stack.Conductors(d, netlist.New(d), net, false), func(c stack.Conductor) bool { return c.Pin == 0 })
	metal := stack.New(d, stack.Options{ViaCost: d.ViaCost, Power: d.Nets.At(net).Use != layout.Signal}).Net(conductors)
	if metal.Pieces == 0 {
		return nil, errors.New("the design has no pins")
	}
	l.labels(d)
	l.KeepVerbatim(d, func(layout.Verbatim) bool { return false })
	l.Addf("the layers, and the outlines of pins and obstacles: each piece of metal is one terminal, and a via is an edge")
	if d.Metric == layout.Octilinear {
		l.Addf("the octilinear metric: the graph's optimum is the rectilinear one")
	}
	places, whole, err := metal.Graph(context.Background(), wholeGraphNodes)
	if err != nil {
		return nil, err
	}
	if !whole {
		l.Addf("the ways between shapes that are far apart, since the whole grid is too large: the graph's optimum may be dearer")
	}
	g := &LayerGraph{Design: &layout.Design{Name: d.Name, Format: d.Format, Grid: d.Grid, Sources: d.Sources}, places: places}
	numbers := g.fill()
	if d.Wires.Len()+d.Vias.Len() == 0 {
		return g, nil
	}
	tree, left := &layout.Solution{}, int64(0)
	wiring, straight := metal.WiringOf(d, net)
	for _, step := range wiring {
		left += metal.Cost(step)
	}
	for _, e := range places.Along(wiring) {
		u, v := places.Ends(e)
		tree.Links, left = append(tree.Links, layout.Link{U: numbers[u], V: numbers[v]}), left-metal.Cost(places.Step(e))
	}
	if g.Graph.Solution = tree; left != 0 || !straight {
		g.Graph.Solution = nil
		l.Addf("%s, which leave the edges of the graph", build.Count(d.Wires.Len(), "wire"))
	}
	return g, nil
}

// fill makes the design's graph of the nodes that a terminal reaches, and returns their numbers.
func (g *LayerGraph) fill() []layout.NodeID {
	places := g.places
	g.Graph = &layout.Graph{Grid: g.Grid, Places: map[layout.NodeID]layout.Point{}}
	parts, reached := places.Components(), map[int32]bool{}
	numbers := make([]layout.NodeID, places.Nodes)
	for node := range int32(places.Nodes) {
		if int(node) < places.Pieces {
			reached[parts.Find(node)], g.Graph.Terminals = true, append(g.Graph.Terminals, layout.NodeID(node+1))
		}
		if reached[parts.Find(node)] {
			g.Graph.Nodes++
			numbers[node] = layout.NodeID(g.Graph.Nodes)
		}
	}
	for _, p := range places.Places {
		if numbers[p.Node] != 0 {
			g.Graph.Places[numbers[p.Node]] = p.Point
		}
	}
	g.edges = map[[2]layout.NodeID]int32{}
	ends := func(e int32) [2]layout.NodeID {
		u, v := places.Ends(e)
		return [2]layout.NodeID{numbers[min(u, v)], numbers[max(u, v)]}
	}
	cost := func(e int32) int64 { return places.Cost(places.Step(e)) }
	for e := range int32(len(places.Edges)) {
		if other, parallel := g.edges[ends(e)]; ends(e)[0] != 0 && (!parallel || cost(e) < cost(other)) {
			g.edges[ends(e)] = e
		}
	}
	for e := range int32(len(places.Edges)) {
		if lightest, ok := g.edges[ends(e)]; ok && lightest == e {
			g.Graph.Edges.Add(layout.Edge{U: ends(e)[0], V: ends(e)[1], Weight: cost(e)})
		}
	}
	return numbers
}

// Wiring returns the wires and vias that a solution's edge stands for, and false if the graph lacks it.
func (g *LayerGraph) Wiring(link layout.Link) ([]layout.Wire, []stack.Via, bool) {
	e, ok := g.edges[[2]layout.NodeID{min(link.U, link.V), max(link.U, link.V)}]
	if !ok {
		return nil, nil, false
	}
	wires, vias := g.places.Layout(g.places.Wiring([]int32{e}))
	return wires, vias, true
}
