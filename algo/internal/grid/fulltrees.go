package grid

import (
	"cmp"
	"context"
	"errors"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"slices"
	"sync/atomic"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/parallel"
	"github.com/keepout-eda/keepout/layout"
)

// FullTrees returns the union of the full Steiner trees that a shortest tree
// of the relaxation can be made of. Its wires may cross where it has no
// node. The bottlenecks may be too large, but not too small. It returns nil
// if the context ends, or if it takes more than stepsPerEnd for each end.
//
// Call the pins and the obstacles' corners ends, and split a tree at each end
// that it touches. The pieces are its full trees. Take a shortest tree with the
// most of them: no piece can then be slid or flipped onto an end, so each has
// one of Hwang's shapes. A straight leg starts at an end, and other ends join it
// by straight branches, from its two sides in turn. It stops at an end, or turns
// into a short leg, which may have one more branch, on its outer side.
//
// Each shape is grown from its first end, for as long as it passes the screens.
// Many corners can make exponentially many full trees out of few wires. So a leg
// that takes more than legSteps starts again, with screens that remember only its
// recent branches. Legs that end alike are then grown once.
func (r *Relaxation) FullTrees(ctx context.Context, pins []layout.Point, bottlenecks graph.Bottlenecks, legSteps int64, jobs int) *Grid {
	f := &forest{screens: r.newScreens(pins, bottlenecks), legSteps: legSteps, stepsLeft: new(atomic.Int64)}
	f.stepsLeft.Store(stepsPerEnd * int64(len(f.ends)))
	growers := make([]grower, jobs)
	for i := range growers {
		growers[i] = grower{forest: f, ctx: ctx, edges: map[int32]reach{}}
	}
	each := func(do func(g *grower, end int32)) bool {
		return parallel.Each(ctx, jobs, len(f.ends), func(worker, end int) error {
			g := &growers[worker]
			if do(g, int32(end)); !g.spend() {
				return errTooManyTrees
			}
			return nil
		}) == nil
	}
	if !f.findFirstEdges(each) || !f.findShortLegs(each) {
		return nil
	}
	found := make([]candidates, len(f.ends))
	if !each(func(g *grower, end int32) { found[end] = g.growFrom(end) }) {
		return nil
	}
	return unionOf(found, pins, len(f.ends) > len(pins))
}

// stepsPerEnd limits the generation. Evenly spread pins take about 200.
const stepsPerEnd = 50_000

var errTooManyTrees = errors.New("too many full trees")

// fullTree is a candidate, with its ends in rising order.
type fullTree struct {
	ends   []int32
	length int64
	wires  []layout.Segment
}

// candidates are full trees, and the wires of further ones that were too many to list.
type candidates struct {
	trees []fullTree
	wires []layout.Segment
}

// unionOf takes one shortest tree for each set of ends, since it can stand in
// for the others. A tree that is needed is found twice: a straight leg from
// both its ends, and a bent one with its corner on either side.
func unionOf(found []candidates, pins []layout.Point, corners bool) *Grid {
	var trees []fullTree
	var wires []layout.Segment
	for _, c := range found {
		trees, wires = append(trees, c.trees...), append(wires, c.wires...)
	}
	slices.SortStableFunc(trees, func(a, b fullTree) int {
		return cmp.Or(slices.Compare(a.ends, b.ends), cmp.Compare(a.length, b.length))
	})
	u := union{nodes: map[layout.Point]int32{}}
	for _, p := range pins {
		u.Terminals = append(u.Terminals, u.node(p))
	}
	for i, t := range trees[:max(len(trees)-1, 0)] {
		twin := trees[i+1]
		if (i == 0 || !slices.Equal(trees[i-1].ends, t.ends)) && slices.Equal(twin.ends, t.ends) && twin.length == t.length {
			wires = append(wires, t.wires...)
		}
	}
	// Cutting the overlaps saves edges, but makes trees that no screen has passed. That pays only among corners.
	if wires = distinct(wires); corners {
		wires = slices.Concat(withoutOverlaps(wires, plane.Horizontal), withoutOverlaps(wires, plane.Vertical))
	}
	for _, w := range wires {
		u.add(w.A, w.B)
	}
	u.Graph = graph.New(len(u.At), u.edges)
	return &u.Grid
}

// withoutOverlaps returns the union of the wires along an axis, cut at their ends.
func withoutOverlaps(wires []layout.Segment, axis plane.Axis) (pieces []layout.Segment) {
	type event struct {
		along, across int64
		change        int
	}
	var events []event
	for _, w := range wires {
		if plane.AxisOf(w.A, w.B) == axis {
			low, across := axis.Split(w.Bounds().Min)
			events = append(events, event{low, across, 1}, event{axis.Of(w.Bounds().Max), across, -1})
		}
	}
	slices.SortFunc(events, func(a, b event) int { return cmp.Or(cmp.Compare(a.across, b.across), cmp.Compare(a.along, b.along)) })
	depth := 0
	for i, e := range events {
		if depth > 0 && events[i-1].along < e.along {
			pieces = append(pieces, layout.Segment{A: axis.Point(events[i-1].along, e.across), B: axis.Point(e.along, e.across)})
		}
		depth += e.change
	}
	return pieces
}

// distinct sorts wires in place, and drops the repeats.
func distinct(wires []layout.Segment) []layout.Segment {
	for i, w := range wires {
		box := w.Bounds()
		wires[i] = layout.Segment{A: box.Min, B: box.Max}
	}
	slices.SortFunc(wires, func(a, b layout.Segment) int {
		return cmp.Or(geom.ComparePoints(a.A, b.A), geom.ComparePoints(a.B, b.B))
	})
	return slices.Clone(slices.Compact(wires))
}

// With adds a tree from another grid of the same pins.
// It returns the new grid, and the tree's edges there.
func (g *Grid) With(other *Grid, tree []int32) (*Grid, []int32) {
	u := union{Grid{At: slices.Clone(g.At), Terminals: g.Terminals}, map[layout.Point]int32{}, slices.Clone(g.Edges)}
	for v, p := range g.At {
		u.nodes[p] = int32(v)
	}
	added := make([]int32, len(tree))
	for i, e := range tree {
		added[i] = int32(len(u.edges))
		u.add(other.At[other.Edges[e].U], other.At[other.Edges[e].V])
	}
	u.Graph = graph.New(len(u.At), u.edges)
	return &u.Grid, added
}

// union collects wires, and joins those that share an end.
type union struct {
	Grid
	nodes map[layout.Point]int32
	edges []graph.Edge
}

func (u *union) node(p layout.Point) int32 {
	v, known := u.nodes[p]
	if !known {
		v = int32(len(u.At))
		u.nodes[p], u.At = v, append(u.At, p)
	}
	return v
}

func (u *union) add(p, q layout.Point) {
	a, b := u.node(p), u.node(q)
	u.edges = append(u.edges, graph.Edge{U: min(a, b), V: max(a, b), Weight: p.Manhattan(q)})
}

// forest is what the goroutines that grow full trees share.
type forest struct {
	*screens
	// firstEdges holds, by direction, the longest edge that may start at each end.
	firstEdges [len(steps)]*geom.Index
	// shortLegs holds, by direction, the legs with one branch, and lastEdges how far each may go on.
	shortLegs [len(steps)][]shortLeg
	lastEdges [len(steps)]*geom.Index
	legSteps  int64
	stepsLeft *atomic.Int64
}

// shortLeg is a leg from an end, up to the junction at which another end joins it.
type shortLeg struct {
	tip    int32
	branch branch
	last   layout.Rect
}

// eachEnd does a task for each end, and reports whether all were done.
type eachEnd func(do func(g *grower, end int32)) bool

func (f *forest) findFirstEdges(each eachEnd) bool {
	boxes := make([]layout.Rect, len(f.ends))
	f.anchors = make([]anchor, len(f.ends))
	for d, step := range steps {
		if !each(func(_ *grower, end int32) {
			r := ray{f.ends[end], step}
			boxes[end] = r.span(f.edgeLimit(r).length, 0, 0)
		}) {
			return false
		}
		f.firstEdges[d] = geom.NewIndex(boxes)
	}
	return each(func(_ *grower, end int32) { f.anchors[end] = f.anchorOf(end) })
}

func (f *forest) findShortLegs(each eachEnd) bool {
	for d := range steps {
		found := make([][]shortLeg, len(f.ends))
		if !each(func(g *grower, end int32) { found[end] = g.shortLegsFrom(end, d) }) {
			return false
		}
		f.shortLegs[d] = slices.Concat(found...)
		boxes := make([]layout.Rect, len(f.shortLegs[d]))
		for i, leg := range f.shortLegs[d] {
			boxes[i] = leg.last
		}
		f.lastEdges[d] = geom.NewIndex(boxes)
	}
	return true
}
