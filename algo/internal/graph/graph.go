// Package graph is a compact undirected graph with whole weights, and the
// searches on it that the tree methods share. Nodes and edges count from 0.
//
// It stores arcs in compressed rows, and its searches are Dijkstra's from many
// sources. Start at [Graph], then regions.go.
package graph

import "github.com/keepout-eda/keepout/internal/container"

// Infinity is more than any weight of a path or tree that can be handled.
// Three values up to it can be added without overflow.
const Infinity = 1 << 61

// None stands for no node and no edge.
const None = -1

// Edge joins two nodes. Its weight is from 0 to Infinity.
type Edge struct {
	U, V   int32
	Weight int64
}

// Other returns the end of e that is not v.
func (e Edge) Other(v int32) int32 { return e.U ^ e.V ^ v }

// Arc is an edge as seen from one of its ends.
type Arc struct {
	To, Edge int32
	Weight   int64
}

// Graph is never changed once built, so goroutines may share it.
type Graph struct {
	Edges []Edge
	nodes int
	arcs  container.Groups[Arc]
}

// New builds a graph, and keeps the slice. Edges may be parallel. An edge from
// a node to itself gets no arc.
func New(nodes int, edges []Edge) *Graph {
	arcs := container.Group(nodes, func(emit func(int, Arc)) {
		for i, e := range edges {
			if e.U != e.V {
				emit(int(e.U), Arc{e.V, int32(i), e.Weight})
				emit(int(e.V), Arc{e.U, int32(i), e.Weight})
			}
		}
	})
	return &Graph{edges, nodes, arcs}
}

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return g.nodes }

// Arcs returns the arcs that leave v, in the order of their edges.
func (g *Graph) Arcs(v int32) []Arc { return g.arcs.Of(int(v)) }

// AllEdges returns a new slice of the edges' numbers.
func (g *Graph) AllEdges() []int32 {
	edges := make([]int32, len(g.Edges))
	for i := range edges {
		edges[i] = int32(i)
	}
	return edges
}

// ArcIndex numbers an edge, taken from one end to the other, from 0 to twice the edges.
func ArcIndex(edge, from, to int32) int32 {
	if from < to {
		return 2 * edge
	}
	return 2*edge + 1
}

// ArcWeights returns a new slice of the weights, by [ArcIndex].
func (g *Graph) ArcWeights() []int64 {
	weights := make([]int64, 2*len(g.Edges))
	for i, e := range g.Edges {
		weights[2*i], weights[2*i+1] = e.Weight, e.Weight
	}
	return weights
}

// Weight returns the total weight of edges, or Infinity if that is less.
func (g *Graph) Weight(edges []int32) int64 {
	var sum int64
	for _, e := range edges {
		sum = min(sum+g.Edges[e].Weight, Infinity)
	}
	return sum
}

// Mark returns, for each node, whether it is among nodes.
func (g *Graph) Mark(nodes []int32) []bool {
	marked := make([]bool, g.nodes)
	for _, v := range nodes {
		marked[v] = true
	}
	return marked
}
