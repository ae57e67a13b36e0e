package stack

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// Pair is two shapes of different pieces.
type Pair struct {
	// Distance is the cost of joining the two if there were no obstacles.
	Distance int64
	// From and To are the pieces, and a and b the shapes.
	From, To int32
	a, b     int32
	// OneVia may be set if nothing but one via is known to join the two.
	OneVia bool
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
	// leastRise is the least distance between shapes on different layers.
	leastRise int64
	// flat ignores the layers.
	flat bool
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
	dx, dy := rects.Apart(a, b)
	return max(dx, 0) + max(dy, 0)
}

// distance is that from a shape to a box on a level.
func (t *shapeTree) distance(s *shape, box *layout.Rect, level int32) int64 {
	if level == s.level || t.flat {
		return gap(s.Rect, *box)
	}
	return max(gap(s.Rect, *box)+t.net.rise(s.level, level), t.leastRise)
}

func (t *shapeTree) distanceTo(s *shape, node int) int64 {
	w := &t.nodes[node].Window
	return t.distance(s, &w.Rect, min(max(s.level, w.Low), w.High))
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
			if d := t.distance(s, &to.Rect, to.level); d < q.reach() && q.wanted(t.group[to.piece]) {
				q.keep(Pair{Distance: d, From: s.piece, To: to.piece, a: from, b: id})
			}
		}
		return
	}
	near, far := 2*i, 2*i+1
	toNear, toFar := t.distanceTo(s, near), t.distanceTo(s, far)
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

// eachGroup visits each group of pieces but the largest, with up to count of its
// nearest pairs to other groups. A group is named by one of its pieces. It fails only if ctx ends.
func (t *shapeTree) eachGroup(ctx context.Context, count int, groupOf func(piece int32) int32, visit func(group int32, nearest []Pair)) error {
	t.regroup(groupOf)
	groups, largest := t.shapesByGroup(), 0
	for group := range t.net.Pieces {
		if len(groups.Of(group)) > len(groups.Of(largest)) {
			largest = group
		}
	}
	// In the order of the tree, each search finds its nodes where the last one left them in the cache.
	var order []int32
	for _, shape := range t.order {
		if group := t.groupOf(shape); int(group) != largest && groups.Of(int(group))[0] == shape {
			order = append(order, group)
		}
	}
	const batch = 64
	found := make([][]Pair, t.net.Pieces)
	err := t.net.each(ctx, len(t.order), (len(order)+batch-1)/batch, func(i int) {
		for _, group := range order[i*batch : min((i+1)*batch, len(order))] {
			q := query{wanted: func(other int32) bool { return other != group }, count: count, within: math.MaxInt64 - 1, found: make([]Pair, 0, count)}
			found[group] = t.search(&q, groups.Of(int(group)))
		}
	})
	for group, pairs := range found {
		if err = cmp.Or(err, ctx.Err()); err == nil && pairs != nil {
			visit(int32(group), pairs)
		}
	}
	return err
}

// span returns, nearest first, pairs that hold a minimum spanning tree of the pieces.
// It is Borůvka's method, with count pairs for each group in each round.
func (t *shapeTree) span(ctx context.Context, count int) (pairs []Pair, err error) {
	clusters := container.NewSets(t.net.Pieces)
	for left := t.net.Pieces; left > 1 && err == nil; {
		err = t.eachGroup(ctx, count, clusters.Find, func(_ int32, found []Pair) {
			if pairs = append(pairs, found...); clusters.Union(found[0].From, found[0].To) {
				left--
			}
		})
	}
	slices.SortFunc(pairs, func(p, q Pair) int {
		if p.Distance != q.Distance {
			return cmp.Compare(p.Distance, q.Distance)
		}
		return cmp.Or(cmp.Compare(p.a, q.a), cmp.Compare(p.b, q.b))
	})
	return pairs, err
}

func (t *shapeTree) shapesByGroup() container.Groups[int32] {
	return container.Group(t.net.Pieces, func(emit func(int, int32)) {
		for _, shape := range t.order {
			emit(int(t.groupOf(shape)), shape)
		}
	})
}
