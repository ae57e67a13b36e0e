package octilinear

import (
	"math"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// planeGraph is a graph in the plane for one net. Each edge is the link from U to V,
// and edges may cross with no node there. The first nodes are the pins.
type planeGraph struct {
	*net
	points    []layout.Point
	numbers   map[layout.Point]int32
	edges     []graph.Edge
	standings []softRisk
	// joined holds the pairs that join has seen.
	joined map[layout.Segment]bool
}

func (n *net) newPlaneGraph() *planeGraph {
	w := &planeGraph{net: n, numbers: make(map[layout.Point]int32, len(n.pins)), joined: map[layout.Segment]bool{}}
	for _, p := range n.pins {
		w.node(p)
	}
	return w
}

// node returns the node at p, which it adds if it must.
func (w *planeGraph) node(p layout.Point) int32 {
	v, known := w.numbers[p]
	if !known {
		v = w.private(p)
		w.numbers[p] = v
	}
	return v
}

// private adds a node that no later call of node returns.
func (w *planeGraph) private(p layout.Point) int32 {
	w.points = append(w.points, p)
	return int32(len(w.points) - 1)
}

func (w *planeGraph) add(u, v int32, s softRisk) int32 {
	w.edges = append(w.edges, graph.Edge{U: u, V: v, Weight: w.scale.weigh(w.length(w.points[u], w.points[v]))})
	w.standings = append(w.standings, s)
	return int32(len(w.edges) - 1)
}

// join adds a legal link between two points, and reports whether there is one.
func (w *planeGraph) join(p, q layout.Point) bool {
	pair := ordered(layout.Segment{A: p, B: q})
	legal, seen := w.joined[pair]
	if !seen && p != q && !w.banned[pair] {
		link, s := w.link(pair.A, pair.B)
		if legal = s != illegal; legal {
			w.add(w.node(link.A), w.node(link.B), s)
		}
		w.joined[pair] = legal
	}
	return legal
}

// addTree adds the wires of a legal tree, and returns their edges.
func (w *planeGraph) addTree(t *tree) []int32 {
	edges := make([]int32, len(t.wires))
	for i, s := range t.wires {
		edges[i] = w.add(w.node(s.A), w.node(s.B), safe)
	}
	return edges
}

func (w *planeGraph) graph() *graph.Graph { return graph.New(len(w.points), w.edges) }

func (w *planeGraph) ends(edge int32) layout.Segment {
	return layout.Segment{A: w.points[w.edges[edge].U], B: w.points[w.edges[edge].V]}
}

func ordered(s layout.Segment) layout.Segment {
	if geom.ComparePoints(s.A, s.B) > 0 {
		return layout.Segment{A: s.B, B: s.A}
	}
	return s
}

// scale holds the weights of a straight step and of a diagonal one.
type scale struct{ straight, diagonal float64 }

// newScale weighs with a fraction just below √2, so that equal lengths have
// equal weights. Only very large nets need rounding to keep sums from overflowing.
func newScale(size float64) scale {
	const heaviest = 1 << 44
	s := scale{33461, 47321}
	for size*s.straight > heaviest {
		s = scale{s.straight / 2, s.diagonal / 2}
	}
	return s
}

func (s scale) weigh(l geom.Length) int64 {
	weight := float64(float64(l.Straight)*s.straight) + float64(float64(l.Diagonal)*s.diagonal)
	return int64(min(math.Ceil(weight), graph.Infinity))
}

// rounding times a weight is below the exact one, though weigh rounds up.
const rounding = 1 - 1e-6

// ticks undoes weigh, but for its rounding.
func (s scale) ticks(weight int64) float64 { return float64(weight) / s.straight }
