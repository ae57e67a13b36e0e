package path

import (
	"context"

	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/layout"
)

// forest is Dijkstra's search from some of the pins, which are its first nodes.
type forest struct {
	graph    graph
	pins     []layout.Point
	nodes    nodes
	around   []vertex
	pinPaths []pinPath
	// best is the shortest path to each node.
	best  []int32
	front container.Heap[int64, int32]

	// groups are the pins that the chosen bridges join. pending counts a
	// group's queued paths and bridges; stuck is a group that has run out.
	groups  *container.Sets
	pending []int
	stuck   int32
	bridges container.Heap[int64, bridge]
	chosen  []bridge
	weight  int64

	visited      int64
	keepExplored bool
	explored     []layout.Segment
}

// pinPath is a path from a pin to a node.
type pinPath struct {
	distance          int64
	node, parent, pin int32
}

// bridge is an edge between the ends of two paths from different groups.
type bridge struct{ a, b int32 }

func newForest(g graph, pins []layout.Point, sources int, keepExplored bool) *forest {
	f := &forest{
		graph: g, pins: pins, groups: container.NewSets(sources), pending: make([]int, sources),
		stuck: none, keepExplored: keepExplored,
	}
	for i, p := range pins {
		f.nodes.number(g.vertex(p))
		f.best = append(f.best, none)
		if i < sources {
			f.enqueue(pinPath{node: int32(i), parent: none, pin: int32(i)})
		}
	}
	return f
}

func (f *forest) at(id int32) layout.Point { return f.nodes.list[f.pinPaths[id].node].at }

func (f *forest) group(id int32) int32 { return f.groups.Find(f.pinPaths[id].pin) }

func (f *forest) enqueue(s pinPath) {
	id := int32(len(f.pinPaths))
	f.pinPaths, f.best[s.node] = append(f.pinPaths, s), id
	f.front.Push(s.distance, id)
	f.pending[f.group(id)]++
}

// release notes that a queued path or bridge end has been dealt with.
func (f *forest) release(id int32) {
	g := f.group(id)
	if f.pending[g]--; f.pending[g] == 0 {
		f.stuck = g
	}
}

// settle takes the nearest path and returns it, or none if it is out of date.
func (f *forest) settle(ctx context.Context) (int32, error) {
	if len(f.pinPaths) > mostLabels {
		return none, errTooManyLabels
	}
	_, id := f.front.Pop()
	defer f.release(id)
	s := f.pinPaths[id]
	if f.best[s.node] != id {
		return none, nil
	}
	if f.keepExplored && s.parent != none {
		f.explored = appendEdge(f.explored, f.at(s.parent), f.at(id))
	}
	f.around = f.graph.neighbours(f.nodes.list[s.node], f.around[:0])
	for _, v := range f.around {
		f.reach(id, v)
	}
	if f.bridges.Len() > spareBridges+bridgesPerPin*len(f.pins) {
		f.thin()
	}
	if f.visited++; f.visited%256 == 1 || len(f.around) > 256 {
		return id, ctx.Err()
	}
	return id, nil
}

// reach follows the edge from the end of a path to v.
func (f *forest) reach(id int32, v vertex) {
	next := pinPath{distance: f.pinPaths[id].distance + f.at(id).Manhattan(v.at), parent: id, pin: f.pinPaths[id].pin}
	var isNew bool
	if next.node, isNew = f.nodes.number(v); isNew {
		f.best = append(f.best, none)
	}
	rival := f.best[next.node]
	if rival != none && f.group(rival) != f.group(id) {
		f.bridges.Push(next.distance+f.pinPaths[rival].distance, bridge{id, rival})
		f.pending[f.group(id)]++
		f.pending[f.group(rival)]++
	}
	switch {
	case rival == none || next.distance < f.pinPaths[rival].distance:
		f.enqueue(next)
	case next.distance == f.pinPaths[rival].distance && next.pin == f.pinPaths[rival].pin:
		// Of equal paths, the one that forks last shares the most wire.
		f.pinPaths[rival].parent = id
	}
}

// These limit the bridges that wait, to a few times what scattered pins make.
// Where two slanted rows of pins face each other, there is one for every pair.
const (
	spareBridges  = 1 << 16
	bridgesPerPin = 128
)

// thin drops the waiting bridges that close a loop of lighter ones. No spanning
// tree needs those.
func (f *forest) thin() {
	waiting, joined := f.bridges, container.NewSets(f.groups.Len())
	f.bridges = container.Heap[int64, bridge]{}
	for waiting.Len() > 0 {
		if weight, b := waiting.Pop(); joined.Union(f.group(b.a), f.group(b.b)) {
			f.bridges.Push(weight, b)
		} else {
			f.release(b.a)
			f.release(b.b)
		}
	}
}

func (f *forest) takeBridge() {
	weight, b := f.bridges.Pop()
	if g, h := f.group(b.a), f.group(b.b); f.groups.Union(g, h) {
		f.pending[f.groups.Find(g)] = f.pending[g] + f.pending[h]
		f.chosen, f.weight = append(f.chosen, b), f.weight+weight
	}
	f.release(b.a)
	f.release(b.b)
}

func (f *forest) unreachable() error {
	firstIsStuck := f.groups.Find(0) == f.stuck
	pin := int32(1)
	for (f.groups.Find(pin) == f.stuck) == firstIsStuck {
		pin++
	}
	return &plane.UnreachableError{Pin: int(pin)}
}

// trace returns the nodes from the end of a path back to its pin.
func (f *forest) trace(id int32) Walk {
	var walk Walk
	for ; id != none; id = f.pinPaths[id].parent {
		walk = append(walk, Step{At: f.at(id)})
	}
	return walk
}

// lowerBound returns a length that no tree on the pins is shorter than. Going
// round such a tree makes a tour, which less its longest leg spans the pins.
func (f *forest) lowerBound() int64 {
	var longest int64
	for _, b := range f.chosen {
		longest = max(longest, f.pinPaths[b.a].distance+f.at(b.a).Manhattan(f.at(b.b))+f.pinPaths[b.b].distance)
	}
	return max((f.weight+longest+1)/2, plane.HalfPerimeter(f.pins))
}

func (f *forest) route(algorithm string, wires []layout.Segment, bound int64) plane.Route {
	return plane.Route{
		Segments: wires, Algorithm: algorithm, LowerBound: float64(bound), Optimal: plane.Length(wires) == bound,
		Searched: f.visited, Explored: f.explored,
	}
}
