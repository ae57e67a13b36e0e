package anneal

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/internal/container"
)

// dense makes a connected graph with ties, free edges, loops and parallel edges. Its first nodes are the terminals.
func dense(random *rand.Rand, nodes, terminals int) (*graph.Graph, []int32) {
	low, spread := random.Int64N(10), 1+random.Int64N(10)
	var edges []graph.Edge
	for i := range int32(3 * nodes) {
		u, v := random.Int32N(int32(nodes)), random.Int32N(int32(nodes))
		if 0 < i && int(i) < nodes {
			u, v = i, random.Int32N(i)
		}
		edges = append(edges, graph.Edge{U: u, V: v, Weight: low + random.Int64N(spread)})
	}
	g := graph.New(nodes, edges)
	return g, g.AllEdges()[:terminals]
}

// kruskal returns a minimum spanning tree of some nodes, and whether it joins them all.
func kruskal(g *graph.Graph, present []bool) (edges []int32, joined bool) {
	order, parts := g.AllEdges(), container.NewSets(g.Nodes())
	slices.SortStableFunc(order, func(a, b int32) int { return int(g.Edges[a].Weight - g.Edges[b].Weight) })
	for _, i := range order {
		if e := g.Edges[i]; present[e.U] && present[e.V] && parts.Union(e.U, e.V) {
			edges = append(edges, i)
		}
	}
	return edges, len(edges)+1 == len(slices.DeleteFunc(slices.Clone(present), func(p bool) bool { return !p }))
}

func TestMovesKeepAMinimumSpanningTree(t *testing.T) {
	changed := 0
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 0))
		g, terminals := dense(random, 20, 2+random.IntN(8))
		start, _ := kruskal(g, slices.Repeat([]bool{true}, g.Nodes()))
		a := annealer{newTree(g, terminals, 0, start), random}
		a.heaviest = graph.Infinity
		for range 300 {
			before := a.weight
			if a.move(4); a.weight != before {
				changed++
			}
			want, joined := kruskal(g, a.present)
			if got := a.edges(); !joined || len(got) != len(want) || g.Weight(got) != g.Weight(want) || a.weight != g.Weight(got) || a.weight > before+4 {
				t.Fatalf("seed %d: %v weighs %d after %d, want %v", seed, got, a.weight, before, want)
			}
		}
	}
	require.Greater(t, changed, 2000)
}

func TestRunFindsTheBestChoiceOfNodes(t *testing.T) {
	optimal := 0
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 1))
		g, terminals := dense(random, 15, 7)
		want := int64(graph.Infinity)
		for choice := range 1 << 8 {
			present := g.Mark(terminals)
			for i := range 8 {
				present[7+i] = choice>>i&1 == 1
			}
			if edges, joined := kruskal(g, present); joined {
				want = min(want, g.Weight(edges))
			}
		}
		got := Run(t.Context(), g, terminals, g.Trim(g.AllEdges(), terminals), 100_000, random)
		parts := container.NewSets(g.Nodes())
		for _, e := range got {
			require.True(t, parts.Union(g.Edges[e].U, g.Edges[e].V), "seed %d: a cycle", seed)
		}
		for _, v := range terminals {
			require.Equal(t, parts.Find(0), parts.Find(v), "seed %d", seed)
		}
		if g.Weight(got) == want {
			optimal++
		}
	}
	require.Greater(t, optimal, 95)
}
