package anneal

import (
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/graph"
)

// noArc is the way up from the root, and from a node outside the tree.
var noArc = graph.Arc{To: graph.None, Edge: graph.None, Weight: graph.Infinity}

// tree spans a set of nodes, and hangs from a terminal. Any node may be a leaf.
type tree struct {
	g                 *graph.Graph
	terminal, present []bool
	// steiner lists the nodes of the tree that are no terminals.
	steiner []int32
	// near holds each node's arcs to the nodes of the tree, and up the one to its parent.
	near [][]graph.Arc
	up   []graph.Arc
	// No edge was heavier than heaviest when findHeaviest last looked.
	weight, heaviest, work int64

	// changes undo the move in hand.
	changes []change
	// A mark counts if it is at least firstMark.
	marks               []int64
	firstMark, nextMark int64
	pieces              []piece
	members             []int32
}

type change struct {
	node int32
	up   graph.Arc
}

// piece is the subtree below a child of the node that is being eliminated.
type piece struct {
	// members[first:end] are its nodes, and the first is the child.
	first, end int
	// link is its lightest arc to the part that is joined, and starts at from.
	link graph.Arc
	from int32
}

func newTree(g *graph.Graph, terminals []int32, root int32, edges []int32) *tree {
	n := g.Nodes()
	t := &tree{
		g: g, terminal: g.Mark(terminals), present: make([]bool, n), near: make([][]graph.Arc, n),
		up: slices.Repeat([]graph.Arc{noArc}, n), weight: g.Weight(edges), marks: make([]int64, n), nextMark: 1,
	}
	used := make([]bool, len(g.Edges))
	for _, e := range edges {
		used[e] = true
	}
	for queue := []int32{root}; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		t.enter(v)
		for _, a := range g.Arcs(v) {
			if used[a.Edge] && a.Edge != t.up[v].Edge {
				t.up[a.To], queue = reversed(v, a), append(queue, a.To)
			}
		}
	}
	return t
}

// reversed returns an arc that starts at a node, as seen from its other end.
func reversed(from int32, a graph.Arc) graph.Arc {
	a.To = from
	return a
}

// absent reports whether a node is outside the tree, and next to it.
func (t *tree) absent(u int32) bool { return !t.present[u] && len(t.near[u]) > 0 }

func (t *tree) edges() (edges []int32) {
	for _, a := range t.up {
		if a != noArc {
			edges = append(edges, a.Edge)
		}
	}
	t.work += int64(len(t.up))
	return edges
}

func (t *tree) findHeaviest() {
	t.heaviest = 0
	for _, e := range t.edges() {
		t.heaviest = max(t.heaviest, t.g.Edges[e].Weight)
	}
}

func (t *tree) enter(u int32) {
	if t.present[u] = true; !t.terminal[u] {
		t.steiner = append(t.steiner, u)
	}
	for _, a := range t.g.Arcs(u) {
		t.near[a.To] = append(t.near[a.To], reversed(u, a))
	}
	t.work += int64(len(t.g.Arcs(u)))
}

func (t *tree) leave(v int32) {
	t.present[v], t.up[v] = false, noArc
	t.steiner = dropLast(t.steiner, func(u int32) bool { return u == v })
	for _, a := range t.g.Arcs(v) {
		t.near[a.To] = dropLast(t.near[a.To], func(back graph.Arc) bool { return back.To == v })
	}
	t.work += 2 * int64(len(t.g.Arcs(v)))
}

// dropLast removes the last item that matches, and reorders the rest.
func dropLast[T any](items []T, matches func(T) bool) []T {
	last := len(items) - 1
	i := last
	for !matches(items[i]) {
		i--
	}
	items[i] = items[last]
	return items[:last]
}

// insert, eliminate and swap make their move if it adds no more than a slack.
func (t *tree) insert(u int32, slack int64) {
	t.changes = t.changes[:0]
	if added := t.connect(u); added <= slack {
		t.weight += added
		t.enter(u)
	} else {
		t.undo()
	}
}

func (t *tree) eliminate(v int32, slack int64) {
	t.changes = t.changes[:0]
	if added, ok := t.bypass(v, slack); ok {
		t.weight += added
		t.leave(v)
	}
}

func (t *tree) swap(u, v int32, slack int64) {
	t.changes = t.changes[:0]
	first := t.connect(u)
	t.enter(u)
	if second, ok := t.bypass(v, slack-first); ok {
		t.weight += first + second
		t.leave(v)
	} else {
		t.undo()
		t.leave(u)
	}
}

func (t *tree) undo() {
	for _, c := range slices.Backward(t.changes) {
		t.up[c.node] = c.up
	}
}

// hang gives v a new way up, and turns the arcs round from v to an ancestor, which loses its own.
func (t *tree) hang(v int32, up graph.Arc, ancestor int32) {
	for {
		old := t.up[v]
		t.changes, t.up[v] = append(t.changes, change{v, old}), up
		if t.work += 2; v == ancestor {
			return
		}
		v, up = old.To, reversed(v, old)
	}
}

// connect joins a node to the tree, and returns the weight that this adds. Each
// further arc of the node replaces the heaviest edge of its cycle, if it is lighter.
func (t *tree) connect(u int32) int64 {
	lightest := t.near[u][0]
	for _, a := range t.near[u] {
		if a.Weight < lightest.Weight {
			lightest = a
		}
	}
	t.hang(u, lightest, u)
	added := lightest.Weight
	for _, a := range t.near[u] {
		if t.work++; a.Weight >= t.heaviest || a.Edge == lightest.Edge {
			continue
		}
		top := t.meet(u, a.To)
		here, hereWeight := t.heaviestBelow(u, top)
		there, thereWeight := t.heaviestBelow(a.To, top)
		switch {
		case max(hereWeight, thereWeight) <= a.Weight:
			continue
		case hereWeight > thereWeight:
			t.hang(u, a, here)
		default:
			t.hang(a.To, reversed(u, a), there)
		}
		added += a.Weight - max(hereWeight, thereWeight)
	}
	return added
}

// meet returns the lowest common ancestor of two nodes.
func (t *tree) meet(u, v int32) int32 {
	mark := t.nextMark
	t.nextMark++
	for ; ; u, v = v, u {
		if u == graph.None {
			continue
		}
		if t.work += 2; t.marks[u] == mark {
			return u
		}
		t.marks[u], u = mark, t.up[u].To
	}
}

// heaviestBelow returns the node with the heaviest way up, from v to below an ancestor, and that weight.
func (t *tree) heaviestBelow(v, ancestor int32) (node int32, weight int64) {
	for weight = -1; v != ancestor; v = t.up[v].To {
		if t.up[v].Weight > weight {
			node, weight = v, t.up[v].Weight
		}
	}
	return node, weight
}

// bypass joins the pieces below v to the rest by Prim's algorithm, and returns
// the weight that this adds. It changes nothing if that is more than a slack.
func (t *tree) bypass(v int32, slack int64) (added int64, ok bool) {
	added = -t.split(v)
	for i := range t.pieces {
		p := &t.pieces[i]
		for _, x := range t.members[p.first:p.end] {
			for _, a := range t.near[x] {
				if a.Weight < p.link.Weight && t.marks[a.To] < t.firstMark && a.To != v {
					p.link, p.from = a, x
				}
			}
		}
	}
	order := make([]piece, 0, 16)
	for range t.pieces {
		next := 0
		for i, p := range t.pieces {
			if p.link.Weight < t.pieces[next].link.Weight {
				next = i
			}
		}
		p := t.pieces[next]
		if added += p.link.Weight; p.link == noArc || added > slack {
			return 0, false
		}
		order, t.pieces[next] = append(order, p), piece{link: noArc}
		if t.work += int64(len(t.pieces)); len(order) < len(t.pieces) {
			t.offerLinks(p)
		}
	}
	if added > slack {
		return 0, false
	}
	for _, p := range order {
		t.hang(p.from, p.link, t.members[p.first])
	}
	return added, true
}

// offerLinks lets the pieces that are not yet joined hang from one that is.
func (t *tree) offerLinks(joined piece) {
	for _, x := range t.members[joined.first:joined.end] {
		for _, a := range t.near[x] {
			if i := t.marks[a.To] - t.firstMark; i >= 0 {
				if p := &t.pieces[i]; p.end > 0 && a.Weight < p.link.Weight {
					p.link, p.from = reversed(x, a), a.To
				}
			}
		}
	}
}

// split lists and marks the pieces below v, and returns the weight of v's edges.
func (t *tree) split(v int32) (weight int64) {
	t.pieces, t.members, t.firstMark = t.pieces[:0], t.members[:0], t.nextMark
	for _, child := range t.near[v] {
		if child.Edge == t.up[v].Edge {
			weight += child.Weight
		}
		if child.Edge != t.up[child.To].Edge {
			continue
		}
		weight += child.Weight
		first := len(t.members)
		t.members = append(t.members, child.To)
		for i := first; i < len(t.members); i++ {
			x := t.members[i]
			t.marks[x] = t.nextMark
			for _, a := range t.near[x] {
				if a.Edge == t.up[a.To].Edge {
					t.members = append(t.members, a.To)
				}
			}
			t.work += 3*int64(len(t.near[x])) + 4
		}
		t.pieces = append(t.pieces, piece{first: first, end: len(t.members), link: noArc})
		t.nextMark++
	}
	return weight
}
