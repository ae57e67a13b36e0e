package octilinear

import (
	"context"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/algo/internal/steiner"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// neighbours is the number of nearest points that a point is linked to.
const neighbours = 7

// plan is what an effort buys.
type plan struct {
	// rounds bounds the number of neighbourhoods that are searched, and patience
	// the number in a row that may fail.
	rounds, patience int
	// thoroughNodes is the size up to which a graph is worth the engine's longer search.
	thoroughNodes int
	// gridSites is the number of pins and corners up to which their whole grid is searched.
	gridSites int
	// forkPins is the number of pins up to which trees with two centres are tried.
	forkPins int
	// chords is the budget of the paper's graph for soft obstacles.
	chords int
}

func planFor(effort plane.Effort) plan {
	switch effort {
	case plane.Fast:
		return plan{rounds: 2, patience: 1, gridSites: 8, chords: 8000}
	case plane.Normal:
		return plan{rounds: 6, patience: 2, thoroughNodes: 1500, gridSites: 30, forkPins: 2000, chords: 40_000}
	}
	return plan{rounds: 24, patience: 3, thoroughNodes: 200_000, gridSites: 100, forkPins: 50_000, chords: 1_000_000}
}

// stages returns the plans to follow in turn. The best effort goes on from where the normal one ends.
func stages(effort plane.Effort) []plan {
	if effort == plane.Best || effort == plane.Exact {
		return []plan{planFor(plane.Normal), planFor(effort)}
	}
	return []plan{planFor(effort)}
}

// improver holds the best tree so far.
type improver struct {
	*net
	plan
	search plane.Search
	best   *tree
}

// offer keeps a legal tree, which may be nil, if it is the best.
func (m *improver) offer(t *tree) {
	if !t.shorter(m.best) {
		return
	}
	if m.best = t; m.search.Progress != nil {
		m.search.Progress(t.length.Float())
	}
}

// improveIn lets the Steiner engine improve the best tree within a graph.
func (m *improver) improveIn(ctx context.Context, w *planeGraph, effort plane.Effort) {
	if ctx.Err() != nil {
		return
	}
	m.search.Seed++
	start := w.addTree(m.best)
	t, err := steiner.Improve(ctx, w.graph(), m.terminals, start, plane.Search{Effort: effort, Seed: m.search.Seed, Jobs: m.search.Jobs})
	if err == nil {
		m.offer(w.legalise(t.Edges))
	}
}

// reshape improves the best tree in a graph that covers the whole net: the grid
// of all lines through the sites if there are few, and else the sparse graph.
func (m *improver) reshape(ctx context.Context, s *spanning) {
	switch {
	case s.stretch == 1 && len(s.numbers) <= m.gridSites:
		if f := m.newFineGrid(m.hard, m.best, 0); len(f.sites) <= m.gridSites && !touches(m.softIndex, f.box) {
			m.improveIn(ctx, f.build(0), plane.Fast)
			return
		}
		fallthrough
	case len(s.numbers) > len(m.pins):
		m.improveIn(ctx, s.planeGraph, m.effortFor(s.planeGraph))
	}
}

// effortFor returns the engine's effort. In a large graph, one more round gains more than a longer search.
func (m *improver) effortFor(w *planeGraph) plane.Effort {
	if len(w.points) > m.thoroughNodes {
		return plane.Fast
	}
	return plane.Normal
}

// polish searches the neighbourhood of the best tree, again and again. The
// Steiner points of one round are tips in the next, so full components grow.
func (m *improver) polish(ctx context.Context) {
	for round, failures := 0, 0; round < m.rounds && failures < m.patience && ctx.Err() == nil; round++ {
		effort, bans, before := plane.Fast, len(m.banned), m.best.length.Float()
		w := m.newPlaneGraph()
		if m.addNeighbourhood(w, round); failures > 0 {
			effort = m.effortFor(w)
		}
		m.improveIn(ctx, w, effort)
		const negligible = 1e-4
		if failures++; m.best.length.Float() < before*(1-negligible) || len(m.banned) > bans {
			failures = 0
		}
	}
}

// outline is a tree as a graph of its anchors: its pins and junctions, and the
// places where obstacles hold it.
type outline struct {
	*graph.Chains
	anchors []layout.Point
	// planeGraph holds the tree's wires.
	planeGraph *planeGraph
}

// outline contracts a tree to its pins, its junctions and the points that keep picks.
func (n *net) outline(t *tree, keep func(layout.Point) bool) outline {
	w := n.newPlaneGraph()
	edges, kept := w.addTree(t), slices.Clone(n.terminals)
	for v := len(n.pins); v < len(w.points); v++ {
		if keep(w.points[v]) {
			kept = append(kept, int32(v))
		}
	}
	o := outline{Chains: w.graph().Chains(edges, kept), planeGraph: w}
	for _, v := range o.Origin {
		o.anchors = append(o.anchors, w.points[v])
	}
	return o
}

// held reports whether an obstacle may be what keeps a wire at p.
func (n *net) held(p layout.Point) bool {
	return even(p) && (touches(n.cornerIndex, geom.PointBox(p)) || touches(n.stairIndex, geom.PointBox(p)) || touches(n.softIndex, geom.PointBox(p)))
}

// addNeighbourhood adds the links and stars between anchors of the best
// tree that are near each other, and between each anchor and the paths near it.
func (m *improver) addNeighbourhood(w *planeGraph, round int) {
	o := m.outline(m.best, m.held)
	paths := make([]layout.Segment, len(o.Edges))
	for i, e := range o.Edges {
		paths[i] = layout.Segment{A: o.anchors[e.U], B: o.anchors[e.V]}
	}
	anchorIndex, pathIndex := geom.IndexPoints(o.anchors), indexSegments(paths)
	b := starBuilder{planeGraph: w, anchors: o.anchors, seen: map[[3]int32]bool{}, round: round}
	for i, p := range o.anchors {
		if !even(p) {
			continue
		}
		a, near := int32(i), m.nearest(anchorIndex, o.anchors, p, neighbours)
		radius := int64(m.distance(p, o.anchors[near[len(near)-1]]))
		for _, arc := range o.Arcs(a) {
			near = append(near, arc.To)
		}
		for k, u := range near {
			if even(o.anchors[u]) {
				b.join(p, o.anchors[u])
			}
			for _, v := range near[:k] {
				b.addStar([3]int32{a, u, v})
			}
		}
		const mostPaths = 4 * neighbours
		count := 0
		for e := range pathIndex.Touching(geom.PointBox(p).Grow(radius)) {
			b.addStar([3]int32{a, o.Edges[e].U, o.Edges[e].V})
			if count++; count == mostPaths {
				break
			}
		}
	}
	if round > 0 && len(m.pins) <= m.forkPins {
		b.addForks(o)
	}
}

type starBuilder struct {
	*planeGraph
	anchors []layout.Point
	seen    map[[3]int32]bool
	round   int
	stars   []star
}

// addStar adds the shortest legal star of three anchors, if it is shorter than two links.
func (b *starBuilder) addStar(triple [3]int32) {
	slices.Sort(triple[:])
	if triple[0] == triple[1] || triple[1] == triple[2] || b.seen[triple] {
		return
	}
	b.seen[triple] = true
	tips := [3]layout.Point{b.anchors[triple[0]], b.anchors[triple[1]], b.anchors[triple[2]]}
	if !even(tips[0]) || !even(tips[1]) || !even(tips[2]) {
		return
	}
	var best star
	b.stars, best = b.appendStars(b.stars[:0], tips)
	ties := 0
	for ties < len(b.stars) && b.stars[ties].length == best.length {
		ties++
	}
	if ties > 1 {
		// Equally short stars offer different tips to the next round.
		b.stars[0], b.stars[b.round%ties] = b.stars[b.round%ties], b.stars[0]
	}
	const tries = 3
	for i, s := range b.stars[:min(len(b.stars), tries)] {
		if _, ok := b.starLinks(s.centre, tips); ok {
			for _, tip := range tips {
				b.join(s.centre, tip)
			}
			return
		}
		if i == 0 && b.inSoft(s.centre) && b.Free(s.centre) {
			b.addSlidStar(s.centre, tips)
		}
	}
}
