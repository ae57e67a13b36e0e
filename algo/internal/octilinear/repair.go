package octilinear

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/graph"
)

// A repair gets sterner from round to round.
const (
	// From halvingRound on, a piece loses half its risky links instead of one.
	halvingRound = 2
	// From closingRound on, no other risky link may grow from the piece.
	closingRound = 5
	lastRound    = 64
)

// legalise draws edges that join the pins, and measures the drawing. While a
// piece breaks a soft limit, it bans links of that piece and joins the parts
// again. It returns nil if that cuts off a pin.
func (w *planeGraph) legalise(edges []int32) *tree {
	for round := 0; edges != nil && round < lastRound; round++ {
		t := w.drawEdges(edges)
		if w.soft == nil {
			return t
		}
		pieces := w.solid.Overlong(t.wires)
		if pieces == nil {
			return t
		}
		var dropped []int32
		closed := make([]bool, len(w.points))
		for _, piece := range pieces {
			links := w.linksOf(t, piece)
			dropped = append(dropped, w.linksToDrop(links, round)...)
			for _, e := range links {
				closed[w.edges[e].U], closed[w.edges[e].V] = true, true
			}
		}
		used := make([]bool, len(w.edges))
		for _, e := range t.sources {
			used[e] = true
		}
		for e, edge := range w.edges {
			if round >= closingRound && !used[e] && w.standings[e] == risky && (closed[edge.U] || closed[edge.V]) {
				dropped = append(dropped, int32(e))
			}
		}
		for _, e := range dropped {
			w.ban(e)
		}
		edges = w.reconnect(used)
	}
	return nil
}

// linksOf returns the edges that make a piece: the risky ones first, and of these the longest.
func (w *planeGraph) linksOf(t *tree, piece []int32) []int32 {
	links := make([]int32, len(piece))
	for i, wire := range piece {
		links[i] = t.sources[wire]
	}
	slices.SortFunc(links, func(a, b int32) int {
		return cmp.Or(cmp.Compare(w.standings[b], w.standings[a]), cmp.Compare(w.edges[b].Weight, w.edges[a].Weight), cmp.Compare(a, b))
	})
	return slices.Compact(links)
}

func (w *planeGraph) linksToDrop(links []int32, round int) []int32 {
	count := 1
	for round >= halvingRound && 2*count < len(links) && w.standings[links[2*count]] == risky {
		count++
	}
	return links[:count]
}

// ban turns an edge into a loop, which no search takes.
func (w *planeGraph) ban(e int32) {
	w.banned[ordered(w.ends(e))] = true
	w.edges[e].V = w.edges[e].U
}

// reconnect joins the pins again, and prefers the edges that were used. It returns nil if it cannot.
func (w *planeGraph) reconnect(used []bool) []int32 {
	if w.fromFirst {
		edges, _ := w.shortestPaths(w.graph())
		return edges
	}
	edges := slices.Clone(w.edges)
	for e := range edges {
		if used[e] {
			edges[e].Weight = 0
		}
	}
	joined, _ := w.spanningPaths(graph.New(len(w.points), edges))
	return joined
}
