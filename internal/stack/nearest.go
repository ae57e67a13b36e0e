package stack

import (
	"cmp"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/layout"
)

// Pair is two shapes of different pieces.
type Pair struct {
	// Distance is the cost of joining the two if there were no obstacles.
	Distance int64
	// From and To are the pieces, and a and b the shapes.
	From, To int32
	a, b     int32
}

const (
	leafShapes = 6
	mixed      = -1
)

// shapeTree is a k-d tree that finds the nearest shapes of other groups. Node i
// has the children 2i and 2i+1, which each hold half its shapes.
type shapeTree struct {
	net   *Net
	order []int32
	nodes []treeNode
	// group gives each piece its group.
	group []int32
}

type treeNode struct {
	Window
	from, to int32
	// group is that of all the node's shapes, or mixed.
	group int32
}

func (n *Net) newShapeTree() *shapeTree {
	t := &shapeTree{net: n, order: make([]int32, len(n.shapes))}
	for i := range t.order {
		t.order[i] = int32(i)
	}
	size := 2
	for size*leafShapes < 2*len(n.shapes) {
		size *= 2
	}
	t.nodes = make([]treeNode, size)
	t.build(1, 0, int32(len(n.shapes)))
	return t
}

func (t *shapeTree) isLeaf(node int) bool { return 2*node >= len(t.nodes) }

func (t *shapeTree) build(node int, from, to int32) {
	shapes, ids := t.net.shapes, t.order[from:to]
	all := shapes[ids[0]].window()
	for _, i := range ids {
		all = Window{all.Union(shapes[i].Rect), min(all.Low, shapes[i].level), max(all.High, shapes[i].level)}
	}
	if t.nodes[node] = (treeNode{Window: all, from: from, to: to}); t.isLeaf(node) {
		return
	}
	key := func(s *shape) int64 { return s.Min.X + s.Max.X }
	if t.net.rise(all.Low, all.High) > max(all.Dx(), all.Dy()) {
		key = func(s *shape) int64 { return int64(s.level) }
	} else if all.Dy() > all.Dx() {
		key = func(s *shape) int64 { return s.Min.Y + s.Max.Y }
	}
	slices.SortFunc(ids, func(a, b int32) int { return cmp.Compare(key(&shapes[a]), key(&shapes[b])) })
	t.build(2*node, from, (from+to)/2)
	t.build(2*node+1, (from+to)/2, to)
}

func (s *shape) window() Window { return Window{s.Rect, s.level, s.level} }

// regroup gives each piece a group.
func (t *shapeTree) regroup(groupOf func(piece int32) int32) {
	t.group = t.group[:0]
	for piece := range int32(t.net.Pieces) {
		t.group = append(t.group, groupOf(piece))
	}
	for i := len(t.nodes) - 1; i > 0; i-- {
		node := &t.nodes[i]
		node.group = t.groupOf(t.order[node.from])
		other := func(shape int32) bool { return t.groupOf(shape) != node.group }
		if t.isLeaf(i) && slices.ContainsFunc(t.order[node.from:node.to], other) ||
			!t.isLeaf(i) && (t.nodes[2*i].group != node.group || t.nodes[2*i+1].group != node.group) {
			node.group = mixed
		}
	}
}

func (t *shapeTree) groupOf(shape int32) int32 { return t.group[t.net.shapes[shape].piece] }

func gap(a, b layout.Rect) int64 {
	return max(a.Min.X-b.Max.X, b.Min.X-a.Max.X, 0) + max(a.Min.Y-b.Max.Y, b.Min.Y-a.Max.Y, 0)
}

func (n *Net) distance(s *shape, w *Window) int64 {
	return gap(s.Rect, w.Rect) + n.rise(s.level, min(max(s.level, w.Low), w.High))
}

// query asks for the pairs that lead from some shapes to the wanted groups.
type query struct {
	wanted func(group int32) bool
	// Only the nearest count pairs are kept, up to a distance.
	count  int
	within int64
	// found is nearest first.
	found []Pair
}

// search runs a query from some shapes, and reuses its storage.
func (t *shapeTree) search(q *query, shapes []int32) []Pair {
	q.found = q.found[:0]
	for _, from := range shapes {
		t.visit(q, from, 1, 0)
	}
	return q.found
}

// reach is the distance from which nothing more is of use.
func (q *query) reach() int64 {
	if len(q.found) == q.count {
		return q.found[q.count-1].Distance
	}
	return q.within + 1
}

func (t *shapeTree) visit(q *query, from int32, i int, distance int64) {
	node, s := &t.nodes[i], &t.net.shapes[from]
	if distance >= q.reach() || node.group != mixed && !q.wanted(node.group) {
		return
	}
	if t.isLeaf(i) {
		for _, id := range t.order[node.from:node.to] {
			to := &t.net.shapes[id]
			if d := gap(s.Rect, to.Rect) + t.net.rise(s.level, to.level); d < q.reach() && q.wanted(t.group[to.piece]) {
				q.keep(Pair{d, s.piece, to.piece, from, id})
			}
		}
		return
	}
	near, far := 2*i, 2*i+1
	toNear, toFar := t.net.distance(s, &t.nodes[near].Window), t.net.distance(s, &t.nodes[far].Window)
	if toFar < toNear {
		near, far, toNear, toFar = far, near, toFar, toNear
	}
	t.visit(q, from, near, toNear)
	t.visit(q, from, far, toFar)
}

func (q *query) keep(p Pair) {
	if len(q.found) < q.count {
		q.found = append(q.found, p)
	}
	i := len(q.found) - 1
	for ; i > 0 && q.found[i-1].Distance > p.Distance; i-- {
		q.found[i] = q.found[i-1]
	}
	q.found[i] = p
}

// nearPairs is the number of ways out that a group of pieces gets at a time.
const nearPairs = 6

// eachGroup visits each group of pieces but the largest, with its nearest pairs
// to other groups. A group is named by one of its pieces.
func (t *shapeTree) eachGroup(groupOf func(piece int32) int32, visit func(group int32, nearest []Pair)) {
	t.regroup(groupOf)
	groups := t.shapesByGroup()
	var largest, group int32
	for group = range int32(t.net.Pieces) {
		if len(groups.Of(int(group))) > len(groups.Of(int(largest))) {
			largest = group
		}
	}
	q := query{wanted: func(other int32) bool { return other != group }, count: nearPairs, within: math.MaxInt64 - 1}
	for group = range int32(t.net.Pieces) {
		if shapes := groups.Of(int(group)); len(shapes) > 0 && group != largest {
			visit(group, t.search(&q, shapes))
		}
	}
}

func (t *shapeTree) shapesByGroup() container.Groups[int32] {
	return container.Group(t.net.Pieces, func(emit func(int, int32)) {
		for _, shape := range t.order {
			emit(int(t.groupOf(shape)), shape)
		}
	})
}
