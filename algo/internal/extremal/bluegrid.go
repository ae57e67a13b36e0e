package extremal

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// node is a crossing of two blue lines: its column times the number of rows,
// plus its row.
type node int32

// maxNodes is the most nodes that a grid may have.
const maxNodes = 1 << 20

// item is what the interval program joins: a pin on a node, or a part of the
// pins of an arc.
type item struct {
	// arc is nil for a pin on a node.
	arc  *arc
	node node
	// pin is the item's pin. The middle of an arc has any number, and sets middle.
	pin    layout.Point
	middle bool
}

// blueGrid is the grid of blue lines in a solid hull, with the pins around it.
// Its size does not depend on the number of pins.
type blueGrid struct {
	xs, ys []int64
	// rows holds for each column the rows that are in the hull.
	rows []extent
	// items are in counter-clockwise order. The first, a pin on a node, is the
	// root of the tree.
	items   []item
	ladders []ladder
	// longestEdge bounds the edges of a shortest tree, and so its rungs.
	longestEdge int64
}

// newBlueGrid cuts r at the given lines, which include those through its corners.
func newBlueGrid(r *ring, xs, ys []int64) *blueGrid {
	b := &blueGrid{xs: xs, ys: ys, rows: slices.Repeat([]extent{nowhere}, len(xs)), longestEdge: r.longestEdge()}
	row, _ := slices.BinarySearch(ys, r.points[0].Y)
	at := node(row)
	b.items = append(b.items, item{node: at, pin: r.points[0]})
	// firstArc holds the arc by which the boundary first crossed each strip.
	firstArc := [2][]*arc{make([]*arc, len(xs)), make([]*arc, len(ys))}
	for next := 1; next < len(r.points); {
		a := b.addArc(at, r.points[next:])
		at, next = a.to, next+len(a.pins)
		place := b.place(at)
		b.rows[place[plane.Horizontal]] = b.rows[place[plane.Horizontal]].with(int64(place[plane.Vertical]))
		strip := &firstArc[a.axis][min(b.place(a.from)[a.axis], place[a.axis])]
		if *strip == nil {
			*strip = a
		} else {
			b.addStrip(*strip, a)
		}
		if p := b.point(at); p == r.points[next] {
			if r.isPin[next] && next+1 < len(r.points) {
				b.items = append(b.items, item{node: at, pin: p})
			}
			next++
		}
	}
	return b
}

// addArc follows the boundary from a node to the next one, and adds the pins in
// between. The rest of the ring is ahead.
func (b *blueGrid) addArc(from node, ahead []layout.Point) *arc {
	p := b.point(from)
	to := from + node(cmp.Compare(ahead[0].X, p.X)*len(b.ys)+cmp.Compare(ahead[0].Y, p.Y))
	a := &arc{from: from, to: to, axis: plane.AxisOf(p, ahead[0]), length: p.Manhattan(b.point(to))}
	n := 0
	for p.Manhattan(ahead[n]) < a.length {
		n++
	}
	a.setPins(ahead[:n])
	a.items.start = int32(len(b.items))
	if n > 0 {
		b.items = append(b.items, item{arc: a, pin: ahead[0]})
	}
	if n > 1 {
		b.items = append(b.items, item{arc: a, middle: true}, item{arc: a, pin: ahead[n-1]})
	}
	a.items.end = int32(len(b.items))
	return a
}

// addStrip records that two arcs face each other.
func (b *blueGrid) addStrip(first, second *arc) {
	first.facing = second
	width := b.point(first.to).Manhattan(b.point(second.from))
	if len(first.pins)+len(second.pins) > 0 && width <= b.longestEdge {
		b.ladders = append(b.ladders, ladder{
			rails: [2]*arc{first, second},
			far:   [2]node{first.to, second.from},
			near:  [2]node{first.from, second.to},
		})
	}
}

// place returns the column and the row of v, indexed by axis.
func (b *blueGrid) place(v node) [2]int {
	rows := node(len(b.ys))
	return [2]int{int(v / rows), int(v % rows)}
}

func (b *blueGrid) point(v node) layout.Point {
	place := b.place(v)
	return layout.Pt(b.xs[place[plane.Horizontal]], b.ys[place[plane.Vertical]])
}

// eachNeighbour visits the nodes of the hull that are next to v.
func (b *blueGrid) eachNeighbour(v node, visit func(w node, distance int64)) {
	place := b.place(v)
	x, y := place[plane.Horizontal], place[plane.Vertical]
	inHull := func(x, y int) bool { return b.rows[x].lo <= int64(y) && int64(y) <= b.rows[x].hi }
	if x > 0 && inHull(x-1, y) {
		visit(v-node(len(b.ys)), b.xs[x]-b.xs[x-1])
	}
	if x+1 < len(b.xs) && inHull(x+1, y) {
		visit(v+node(len(b.ys)), b.xs[x+1]-b.xs[x])
	}
	if inHull(x, y-1) {
		visit(v-1, b.ys[y]-b.ys[y-1])
	}
	if inHull(x, y+1) {
		visit(v+1, b.ys[y+1]-b.ys[y])
	}
}

// pinsBeside returns the nearest pin before and after the items of in.
func (b *blueGrid) pinsBeside(in interval) (before, after layout.Point) {
	i, j := int(in.start)-1, int(in.end)%len(b.items)
	if b.items[i].middle {
		i--
	}
	if b.items[j].middle {
		j++
	}
	return b.items[i].pin, b.items[j].pin
}

// itemsNear returns the smallest interval with the items that are near v. A
// subtree at v that has them all is in no shortest tree: the rest of such a
// tree can be redrawn to reach a pin within three edges of v.
func (b *blueGrid) itemsNear(v node) interval {
	at, radius := b.point(v), 3*b.longestEdge
	near := interval{int32(len(b.items)), 0}
	for i, it := range b.items {
		box, own := geom.PointBox(it.pin), interval{int32(i), int32(i) + 1}
		if it.middle {
			// Its pins may hang on either end pin.
			box, own = layout.Segment{A: b.items[i-1].pin, B: b.items[i+1].pin}.Bounds(), it.arc.items
		}
		if geom.Nearest(box, at).Manhattan(at) <= radius {
			near = interval{min(near.start, own.start), max(near.end, own.end)}
		}
	}
	return near
}
