package steiner

import (
	"context"
	"math/rand/v2"
	"sync"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/container"
)

const (
	// A problem with more than manyTerminals is solved cluster by cluster.
	manyTerminals = 2000
	// clusterPaths is the least number of key paths in a cluster, but for one.
	clusterPaths = 600
	// leastMergeWork is ample for recombining one cluster, unless nearly all its trees tie.
	leastMergeWork = 20e6
)

// cluster is a subtree. Any tree that joins its ends can take its place,
// whatever becomes of the other clusters.
type cluster struct {
	edges []int32
	// ends are its terminals, and the nodes that it shares with other clusters.
	ends []int32
}

// repairClusters cuts the tree into clusters, and solves each in the graph
// around it. Time grows linearly with the tree, and workers need not meet.
func (s *search) repairClusters(ctx context.Context) {
	clusters := s.cut()
	var numbers [generation][]int32
	report := s.tally()
	s.each(ctx, len(clusters), func(worker, i int, random *rand.Rand) {
		if numbers[worker] == nil {
			numbers[worker] = make([]int32, s.g.Nodes())
		}
		c := &clusters[i]
		local, start, origin := s.surroundings(*c, numbers[worker])
		inner := newSearch(local.span(), plane.Search{Effort: s.options.Effort, Seed: random.Uint64()})
		inner.offer(local.g.Trim(start, local.terminals))
		inner.work = s.work * int64(len(c.ends)) / int64(len(s.terminals))
		inner.merge.Work = min(s.merge.Work, max(inner.work/2, leastMergeWork))
		tree := inner.take(ctx, inner.descend, inner.evolve)
		report(s.g.Weight(c.edges) - tree.Weight)
		c.edges = c.edges[:0]
		for _, e := range tree.Edges {
			c.edges = append(c.edges, origin[e])
		}
	})
	var edges []int32
	for _, c := range clusters {
		edges = append(edges, c.edges...)
	}
	s.offer(s.g.Trim(edges, s.terminals))
}

// tally returns a function by which workers report their gains as progress.
func (s *search) tally() func(gain int64) {
	var lock sync.Mutex
	weight := s.weight
	return func(gain int64) {
		lock.Lock()
		defer lock.Unlock()
		if weight -= gain; gain > 0 && s.options.Progress != nil {
			s.options.Progress(float64(weight))
		}
	}
}

// cut divides the best tree into clusters, from the leaves up.
func (s *search) cut() []cluster {
	paths := s.g.Chains(s.best, s.terminals)
	type visit struct{ node, parent, path int32 }
	order := []visit{{paths.Terminals[s.random.IntN(len(s.terminals))], graph.None, graph.None}}
	for i := 0; i < len(order); i++ {
		for _, a := range paths.Arcs(order[i].node) {
			if a.Edge != order[i].path {
				order = append(order, visit{a.To, order[i].node, a.Edge})
			}
		}
	}
	var groups [][]int32
	below, isEnd := make([][]int32, paths.Nodes()), paths.Mark(paths.Terminals)
	for i := len(order) - 1; i > 0; i-- {
		v := order[i]
		small, large := below[v.parent], append(below[v.node], v.path)
		if len(small) > len(large) {
			small, large = large, small
		}
		below[v.node], below[v.parent] = nil, append(large, small...)
		if len(below[v.parent]) >= clusterPaths || i == 1 {
			groups = append(groups, below[v.parent])
			below[v.parent], isEnd[v.parent] = nil, true
		}
	}
	clusters := make([]cluster, len(groups))
	lastSeen := make([]int, paths.Nodes())
	for i, group := range groups {
		clusters[i].edges = paths.Expand(group)
		for _, path := range group {
			for _, v := range [...]int32{paths.Edges[path].U, paths.Edges[path].V} {
				if isEnd[v] && lastSeen[v] != i+1 {
					lastSeen[v], clusters[i].ends = i+1, append(clusters[i].ends, paths.Origin[v])
				}
			}
		}
	}
	return clusters
}

// surroundings returns a cluster's problem in the graph of the nodes nearest to
// it, the cluster's edges there, and each edge's number in the whole graph.
// The numbers, one for each node, are scratch space that is 0 before and after.
func (s *search) surroundings(c cluster, numbers []int32) (local problem, start, origin []int32) {
	var queue container.Heap[int64, int32]
	for _, e := range c.edges {
		queue.Push(-1, s.g.Edges[e].U)
		queue.Push(-1, s.g.Edges[e].V)
	}
	// Twice the cluster's share of the graph leaves room on both sides of its rim.
	most := len(c.edges) + 1 + int(2*int64(s.g.Nodes())*int64(len(c.edges))/int64(len(s.best)))
	radius := 4 * (s.g.Weight(c.edges) / int64(len(c.ends)))
	var nodes []int32
	var edges []graph.Edge
	own := make(map[int32]bool, len(c.edges))
	for _, e := range c.edges {
		own[e] = true
	}
	for queue.Len() > 0 && len(nodes) < most {
		distance, v := queue.Pop()
		if numbers[v] != 0 {
			continue
		}
		nodes = append(nodes, v)
		numbers[v] = int32(len(nodes))
		for _, a := range s.g.Arcs(v) {
			if numbers[a.To] != 0 {
				if distance < 0 && own[a.Edge] {
					start = append(start, int32(len(edges)))
				}
				edges = append(edges, graph.Edge{U: numbers[v] - 1, V: numbers[a.To] - 1, Weight: a.Weight})
				origin = append(origin, a.Edge)
			} else if d := max(distance, 0) + a.Weight; d <= radius {
				queue.Push(d, a.To)
			}
		}
	}
	local.g = graph.New(len(nodes), edges)
	for _, v := range c.ends {
		local.terminals = append(local.terminals, numbers[v]-1)
	}
	for _, v := range nodes {
		numbers[v] = 0
	}
	return local, start, origin
}
