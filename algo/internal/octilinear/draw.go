package octilinear

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/algo/internal/terrain"
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// tree is wires that join a net's pins with no loop and no stub. They meet
// each other, the pins and the corners only at their ends.
type tree struct {
	wires []layout.Segment
	// sources gives, for each wire, the index of one that it was drawn from.
	sources []int32
	length  geom.Length
}

// shorter reports whether t is a tree, and better than u. Either may be nil.
func (t *tree) shorter(u *tree) bool { return t != nil && (u == nil || t.length.Cmp(u.length) < 0) }

// arrange cuts wires where they meet and at the points that marks appends. It
// returns each piece once, with the index of the first wire that holds it.
func arrange(wires []layout.Segment, marks func([]layout.Point, layout.Segment) []layout.Point) ([]layout.Segment, []int32) {
	var pieces []layout.Segment
	var sources []int32
	var cuts []layout.Point
	index, seen := indexSegments(wires), make(map[layout.Segment]bool, len(wires))
	for i, s := range wires {
		cuts = marks(append(cuts[:0], s.A, s.B), s)
		for j := range index.Touching(s.Bounds()) {
			cuts = appendContacts(cuts, s, wires[j])
		}
		slices.SortFunc(cuts, geom.ComparePoints)
		cuts = slices.Compact(cuts)
		for k := 1; k < len(cuts); k++ {
			if piece := (layout.Segment{A: cuts[k-1], B: cuts[k]}); !seen[piece] {
				seen[piece], pieces, sources = true, append(pieces, piece), append(sources, int32(i))
			}
		}
	}
	return pieces, sources
}

// appendContacts appends the point where t crosses s, or the ends of a parallel t that are on s.
func appendContacts(points []layout.Point, s, t layout.Segment) []layout.Point {
	if p, ok := meet(terrain.Along(s), terrain.Along(t)); ok {
		if s.Bounds().Contains(p) && t.Bounds().Contains(p) {
			points = append(points, p)
		}
		return points
	}
	for _, p := range [...]layout.Point{t.A, t.B} {
		if geom.OnSegment(s, p) {
			points = append(points, p)
		}
	}
	return points
}

// meet returns the point where the lines of two rays cross, if there is one on the grid.
func meet(r, s terrain.Ray) (layout.Point, bool) {
	gap := s.From.Sub(r.From)
	area, turn := gap.X*s.Step.Y-gap.Y*s.Step.X, r.Step.X*s.Step.Y-r.Step.Y*s.Step.X
	switch turn {
	case 0:
		return layout.Point{}, false
	case 1, -1:
		return r.At(area * turn), true
	}
	return r.At(area >> 1 * (turn >> 1)), area&1 == 0
}

func (n *net) appendMarks(points []layout.Point, s layout.Segment) []layout.Point {
	for i := range n.pinIndex.Touching(s.Bounds()) {
		if geom.OnSegment(s, n.pins[i]) {
			points = append(points, n.pins[i])
		}
	}
	return n.appendCornersOn(points, s)
}

// draw turns wires that join the pins, but may overlap and cross, into a tree.
func (n *net) draw(wires []layout.Segment) *tree {
	pieces, sources := arrange(wires, n.appendMarks)
	w := n.newPlaneGraph()
	edges := w.addTree(&tree{wires: pieces})
	if n.fromFirst {
		edges, _ = w.shortestPaths(w.graph())
	} else {
		edges = w.graph().Trim(edges, n.terminals)
	}
	t := &tree{}
	for _, e := range edges {
		t.wires, t.sources = append(t.wires, pieces[e]), append(t.sources, sources[e])
	}
	t.length = Length(t.wires)
	return t
}

// drawEdges draws links of w. The tree's sources are edges.
func (w *planeGraph) drawEdges(edges []int32) *tree {
	var wires []layout.Segment
	var owners []int32
	// Safe edges come first, and so own what they share with others.
	for _, e := range slices.SortedStableFunc(slices.Values(edges), func(a, b int32) int { return cmp.Compare(w.standings[a], w.standings[b]) }) {
		for wires = w.appendLink(wires, w.ends(e).A, w.ends(e).B); len(owners) < len(wires); {
			owners = append(owners, e)
		}
	}
	t := w.draw(wires)
	for i, source := range t.sources {
		t.sources[i] = owners[source]
	}
	return t
}

// shortestPaths returns edges that join each pin to the first by an exactly
// shortest path in g, and the longest of these paths. It returns nil if a pin is cut off.
func (w *planeGraph) shortestPaths(g *graph.Graph) ([]int32, geom.Length) {
	type label struct {
		length        geom.Length
		edge          int32
		reached, done bool
	}
	labels := make([]label, g.Nodes())
	labels[0].reached = true
	// The queue's order is rounded. A node that leaves it too early comes back.
	var queue container.Heap[float64, int32]
	for queue.Push(0, 0); queue.Len() > 0; {
		_, v := queue.Pop()
		if labels[v].done {
			continue
		}
		labels[v].done = true
		for _, a := range g.Arcs(v) {
			if l := labels[v].length.Add(w.length(w.points[v], w.points[a.To])); !labels[a.To].reached || l.Cmp(labels[a.To].length) < 0 {
				labels[a.To] = label{length: l, edge: a.Edge, reached: true}
				queue.Push(l.Float(), a.To)
			}
		}
	}
	var edges []int32
	var longest geom.Length
	for _, v := range w.terminals {
		if !labels[v].reached {
			return nil, longest
		}
		if labels[v].length.Cmp(longest) > 0 {
			longest = labels[v].length
		}
		for ; v != 0 && labels[v].done; v = g.Edges[labels[v].edge].Other(v) {
			labels[v].done, edges = false, append(edges, labels[v].edge)
		}
	}
	return edges, longest
}

// maximal joins the wires that continue each other.
func maximal(wires []layout.Segment) []layout.Segment {
	type end struct{ at, step layout.Point }
	sorted := make([]layout.Segment, len(wires))
	for i, s := range wires {
		sorted[i] = ordered(s)
	}
	slices.SortFunc(sorted, func(s, t layout.Segment) int {
		return cmp.Or(geom.ComparePoints(s.A, t.A), geom.ComparePoints(s.B, t.B))
	})
	var runs []layout.Segment
	open := make(map[end]int, len(wires))
	for _, s := range sorted {
		step := terrain.Along(s).Step
		i, goesOn := open[end{s.A, step}]
		if !goesOn {
			i, runs = len(runs), append(runs, s)
		}
		runs[i].B, open[end{s.B, step}] = s.B, i
	}
	return runs
}
