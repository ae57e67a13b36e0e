package stack

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
)

// Neighbours knows which shapes of a net are near each other, if obstacles are ignored.
type Neighbours struct {
	*Net
	// Spanning is a minimum spanning tree of the pieces, shortest pair first.
	Spanning []Pair
	// Bound is a cost that no tree is cheaper than.
	Bound int64

	tree *shapeTree
	// pairs are sorted by distance. They hold Spanning, and some ways beside it.
	pairs []Pair
}

// Neighbours spans the pieces by Borůvka's method, in about O(n log² n) time for n shapes.
func (n *Net) Neighbours() *Neighbours {
	nb := &Neighbours{Net: n, tree: n.newShapeTree()}
	clusters := container.NewSets(n.Pieces)
	// A tree crosses a moat around each pin, of half the way to the next metal.
	var moats int64
	for left := n.Pieces; left > 1; {
		first := left == n.Pieces
		nb.tree.eachGroup(clusters.Find, func(group int32, found []Pair) {
			if first && int(group) < len(n.Pins) {
				moats += found[0].Distance
			}
			if nb.pairs = append(nb.pairs, found...); clusters.Union(found[0].From, found[0].To) {
				left--
			}
		})
	}
	slices.SortStableFunc(nb.pairs, func(p, q Pair) int { return cmp.Compare(p.Distance, q.Distance) })
	clusters.Reset(n.Pieces)
	var length, longest int64
	for _, p := range nb.pairs {
		if clusters.Union(p.From, p.To) {
			nb.Spanning, length, longest = append(nb.Spanning, p), length+p.Distance, p.Distance
		}
	}
	// Where every piece must be joined, a walk round the tree is a tour of them all.
	if nb.Bound = (moats + 1) / 2; n.Pieces == len(n.Pins) {
		nb.Bound = (length + longest + 1) / 2
	}
	return nb
}

// blockedTries is the number of windows with obstacles after which a cluster is taken to be joined.
const blockedTries = 3

// AddSpanning draws the windows of a spanning tree of the pieces. One with
// obstacles may hold no path, so then the next pairs are drawn too.
func (l *Lines) AddSpanning(nb *Neighbours) {
	joined, tries := container.NewSets(nb.Pieces), make([]int, nb.Pieces)
	for _, p := range nb.pairs {
		from, to := joined.Find(p.From), joined.Find(p.To)
		if from == to {
			continue
		}
		tries[from]++
		tries[to]++
		if l.addPair(p, 0) == 0 || min(tries[from], tries[to]) >= blockedTries {
			joined.Union(from, to)
			tries[from], tries[to] = 0, 0
		}
	}
}

// mostObstacles is about how many the windows for one step of a spanning tree may hold in all.
const mostObstacles = 3000

// AddUseful takes the steps of a spanning tree, shortest first, and draws what
// may improve on it. Each step joins two clusters. Their shapes get a window if they
// are at most detour times as far apart, nearest first and up to about count.
// Where obstacles lie between two shapes, the window grows by what a way round may cost.
func (l *Lines) AddUseful(ctx context.Context, nb *Neighbours, steps []Pair, detour float64, count int) {
	t, clusters := nb.tree, container.NewSets(nb.Pieces)
	t.regroup(clusters.Find)
	shapes, byPiece := make([][]int32, nb.Pieces), t.shapesByGroup()
	for piece := range shapes {
		shapes[piece] = byPiece.Of(piece)
	}
	var large int32
	var regrouped int64
	q := query{wanted: func(group int32) bool { return clusters.Find(group) == large }}
	for _, step := range steps {
		if ctx.Err() != nil {
			return
		}
		// With groups that are not far behind the clusters, a search skips most of its own.
		if step.Distance > 2*regrouped {
			t.regroup(clusters.Find)
			regrouped = step.Distance
		}
		small := clusters.Find(step.From)
		if large = clusters.Find(step.To); len(shapes[small]) > len(shapes[large]) {
			small, large = large, small
		}
		q.count = count + int(math.Sqrt(float64(count*len(shapes[small]))))
		q.within = int64(min(detour*float64(step.Distance), 1<<62))
		obstacles := 0
		for _, p := range t.search(&q, shapes[small]) {
			if obstacles += l.addPair(p, step.Distance-p.Distance); obstacles > mostObstacles {
				break
			}
		}
		both := append(shapes[large], shapes[small]...)
		shapes[small], shapes[large] = nil, nil
		clusters.Union(small, large)
		shapes[clusters.Find(large)] = both
	}
}

// addPair draws the window between two shapes, with room for a detour that costs
// up to slack. It returns the number of obstacles between them.
func (l *Lines) addPair(p Pair, slack int64) (obstacles int) {
	n := l.net
	a, b := n.shapes[p.a], n.shapes[p.b]
	core := n.window(geom.Between(a.Rect, b.Rect), min(a.level, b.level), max(a.level, b.level))
	var size int64
	for level := core.Low; level <= core.High; level++ {
		blocks, index := n.Levels[level].Space.Blocks()
		for i := range index.Touching(core.Rect) {
			size, obstacles = max(size, blocks[i].Dx(), blocks[i].Dy()), obstacles+1
		}
	}
	if size == 0 || slack <= 0 {
		l.addWindow(core, false)
		return obstacles
	}
	low, high := core.Low, core.High
	for low > 0 && core.Low-low < 2 && 2*n.rise(low-1, core.Low) <= slack {
		low--
	}
	for int(high) < len(n.Levels)-1 && high-core.High < 2 && 2*n.rise(high+1, core.High) <= slack {
		high++
	}
	l.addWindow(n.window(core.Grow(min(slack, size+p.Distance/4)), low, high), false, core.Rect, a.Rect, b.Rect)
	return obstacles
}

// These shape the sparse graph that stands for a large net in a file.
const exportDetour, exportPairs = 2, 32

// Graph returns a graph of legal wires that joins the pins if any wires do. It
// reports whether that is the whole Hanan grid, which it is up to limit nodes.
func (n *Net) Graph(limit int) (g *Graph, whole bool) {
	w := Window{n.everything(), 0, int32(len(n.Levels) - 1)}
	l := n.Lines()
	if h, complete := n.survey(w, true, limit); complete && h.crossings() <= limit/len(n.Levels) {
		l.addGrid(w, h)
		return l.Arrange(), true
	}
	neighbours := n.Neighbours()
	l.AddSpanning(neighbours)
	l.AddUseful(context.Background(), neighbours, neighbours.Spanning, exportDetour, exportPairs)
	g, _ = l.Connect(neighbours)
	return g, false
}
