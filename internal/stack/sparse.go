package stack

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Neighbours knows which shapes of a net are near each other, if obstacles are ignored.
type Neighbours struct {
	*Net
	// spanning is a minimum spanning tree of the pieces, shortest pair first.
	spanning []Pair
	tree     *shapeTree
	// pairs are sorted by distance. They hold spanning, and some ways beside it.
	pairs []Pair
}

// Neighbours spans the pieces in about O(n log² n) time for n shapes. It fails only if ctx ends.
func (n *Net) Neighbours(ctx context.Context) (nb *Neighbours, err error) {
	nb = &Neighbours{Net: n, tree: n.newShapeTree()}
	nb.pairs, err = nb.tree.span(ctx, nearPairs)
	nb.spanning = n.kruskal(nb.pairs)
	return nb, err
}

// kruskal returns the minimum spanning forest of sorted pairs.
func (n *Net) kruskal(pairs []Pair) (forest []Pair) {
	clusters := container.NewSets(n.Pieces)
	for _, p := range pairs {
		if clusters.Union(p.From, p.To) {
			forest = append(forest, p)
		}
	}
	return forest
}

// JoiningPins returns those steps of a spanning tree, which come shortest first,
// that join two clusters with a pin each.
func (n *Net) JoiningPins(steps []Pair) (joining []Pair) {
	clusters, pinned := container.NewSets(n.Pieces), make([]bool, n.Pieces)
	for piece := range n.Pins {
		pinned[piece] = true
	}
	for _, p := range steps {
		from, to := pinned[clusters.Find(p.From)], pinned[clusters.Find(p.To)]
		clusters.Union(p.From, p.To)
		if pinned[clusters.Find(p.From)] = from || to; from && to {
			joining = append(joining, p)
		}
	}
	return joining
}

// blockedTries is the number of windows with obstacles after which a cluster is taken to be joined.
const blockedTries = 3

// AddSpanning draws the paths of a spanning tree of the pieces. Where obstacles are in
// the way it draws a window. That may hold no path, so the next pairs are drawn too.
// It returns the pairs that got a path, nearest first.
func (l *Lines) AddSpanning(nb *Neighbours) (direct []Pair) {
	joined, likely, tries := container.NewSets(nb.Pieces), container.NewSets(nb.Pieces), make([]int, nb.Pieces)
	for _, p := range nb.pairs {
		from, to := likely.Find(p.From), likely.Find(p.To)
		switch {
		case joined.Find(p.From) == joined.Find(p.To):
			continue
		case l.addDirect(p):
			joined.Union(p.From, p.To)
			direct = append(direct, p)
		case from == to:
			continue
		default:
			tries[from]++
			tries[to]++
			if l.addPair(p, 0) > 0 && min(tries[from], tries[to]) < blockedTries {
				continue
			}
		}
		likely.Union(from, to)
		tries[from], tries[to] = 0, 0
	}
	return direct
}

// addDirect draws a shortest path between two shapes with one bend at most, and
// all its vias at one end. It returns false if no such path is legal.
func (l *Lines) addDirect(p Pair) bool {
	n := l.net
	a, b := n.shapes[p.a], n.shapes[p.b]
	between := geom.Between(a.Rect, b.Rect)
	for _, corner := range [...]layout.Point{between.Min, between.Max} {
		for _, ends := range [...][2]shape{{a, b}, {b, a}} {
			from, to, level := geom.Nearest(ends[0].Rect, corner), geom.Nearest(ends[1].Rect, corner), ends[0].level
			path := Wiring{{geom.PointBox(to), min(a.level, b.level), max(a.level, b.level)}}
			for _, end := range [...]layout.Point{from, to} {
				path = append(path, Window{layout.Segment{A: end, B: layout.Pt(from.X, to.Y)}.Bounds(), level, level})
			}
			if (from == to || n.Levels[level].Wires) && n.Legal(path) {
				l.AddWiring(path)
				return true
			}
		}
	}
	return false
}

// mostObstacles is about how many the windows for one step of a spanning tree may hold in all.
const mostObstacles = 3000

// AddUseful takes the steps of a spanning tree, shortest first, and draws what
// may improve on it. Each step joins two clusters. Their shapes get a window if they
// are at most detour times as far apart, nearest first and up to about count.
// Where obstacles lie between two shapes, the window grows by what a way round may cost.
// A step of one via gets no window: a tree can nearly always trade one of its own vias for it.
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
		if !step.OneVia {
			obstacles := 0
			for _, p := range t.search(&q, shapes[small]) {
				if obstacles += l.addPair(p, step.Distance-p.Distance); obstacles > mostObstacles {
					break
				}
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
	if size == 0 || slack <= 0 || l.addDirect(p) {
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
func (n *Net) Graph(ctx context.Context, limit int) (g *Graph, whole bool, err error) {
	w := Window{n.everything(), 0, int32(len(n.Levels) - 1)}
	l := n.Lines()
	if h, complete := n.survey(w, true, limit); complete && h.crossings() <= limit/len(n.Levels) {
		l.addGrid(w, h)
		g, err = l.Arrange(ctx)
		return g, true, err
	}
	neighbours, err := n.Neighbours(ctx)
	if err != nil {
		return nil, false, err
	}
	steps := n.kruskal(slices.Concat(l.AddSpanning(neighbours), neighbours.spanning))
	slices.SortStableFunc(steps, func(p, q Pair) int { return cmp.Compare(p.Distance, q.Distance) })
	l.AddUseful(ctx, neighbours, steps, exportDetour, exportPairs)
	g, _, err = l.Connect(ctx, neighbours)
	return g, false, err
}
