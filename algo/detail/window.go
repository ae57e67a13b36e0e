package detail

import (
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

// window is the graph of one search: on each layer, a grid of its tracks and
// its stops, with further lines through the net's pins and wiring.
type window struct {
	box   layout.Rect
	grids []grid
	// A node's state lies in a page, which is made when the search first gets there.
	pageOf []int32
	pages  [][1 << (2 * pageBits)]state
}

const (
	pageBits = 4
	pageMask = 1<<pageBits - 1
)

// grid is a window's part on one layer. Its arrays are for x and for y.
type grid struct {
	lines [2][]int64
	// up and down give the index of each line on the next layers, or -1.
	up, down [2][]int32
	// price is the price along each track, and across the price between them.
	price  []int64
	across int64
	// tracks is the axis that the tracks are spread along.
	tracks             int
	firstPage, columns int32
}

// node is a crossing of two lines on a layer.
type node struct {
	at    [2]int32
	level int32
}

// state is what a search knows of a node.
type state struct {
	// move led here, with this variant of wire or via.
	move    move
	variant uint8
	flags   uint8
}

const (
	isSource = 1 << iota
	isTarget
	isClosed
)

// trackSample says which tracks a large window keeps: all that are near the two
// ends, and about most of the others, starting from an offset.
type trackSample struct {
	ends         [2]layout.Rect
	near         int64
	most, offset int
}

func (t *trackSample) appendTracks(to, tracks []int64, inX bool) []int64 {
	stride := len(tracks)/t.most + 1
	if stride == 1 {
		return append(to, tracks...)
	}
	lo0, hi0 := extent(t.ends[0].Grow(t.near), inX)
	lo1, hi1 := extent(t.ends[1].Grow(t.near), inX)
	for i, at := range tracks {
		if (i+t.offset)%stride == 0 || lo0 <= at && at <= hi0 || lo1 <= at && at <= hi1 {
			to = append(to, at)
		}
	}
	return to
}

// build lays out the window's lines on the layers up to top. Each of through
// adds the lines through its corners.
func (r *Router) build(w *window, n *net, box layout.Rect, top int, through []area, thin trackSample) {
	w.box = box
	w.grids = slices.Grow(w.grids[:0], len(r.metals))[:len(r.metals)]
	for level, l := range r.metals {
		g := &w.grids[level]
		g.tracks = 1
		if l.vertical {
			g.tracks = 0
		}
		lo, hi := extent(box, l.vertical)
		g.lines[g.tracks] = thin.appendTracks(g.lines[g.tracks][:0], between(l.tracks, lo, hi), l.vertical)
		g.lines[1-g.tracks] = g.lines[1-g.tracks][:0]
	}
	for _, a := range through {
		g := &w.grids[a.level]
		for axis := range 2 {
			lo, hi := extent(box, axis == 0)
			first, last := extent(a.box, axis == 0)
			for _, at := range [...]int64{first, last} {
				if lo <= at && at <= hi && at%r.quantum == 0 {
					g.lines[axis] = append(g.lines[axis], at)
				}
			}
		}
	}
	for level, l := range r.metals[:top+1] {
		g := &w.grids[level]
		for _, c := range l.crossed {
			if c.level <= top || len(l.crossed) == 1 {
				g.lines[1-g.tracks] = append(g.lines[1-g.tracks], w.grids[c.level].lines[1-g.tracks]...)
			}
		}
		if level < top && r.metals[level+1].vertical == l.vertical {
			g.lines[g.tracks] = append(g.lines[g.tracks], w.grids[level+1].lines[g.tracks]...)
		}
		if len(l.crossed) == 0 {
			lo, hi := extent(box, !l.vertical)
			for at, step := r.ceil(lo), r.ceil(max(l.pitch, (hi-lo)/int64(4*thin.most))); at <= hi; at += step {
				g.lines[1-g.tracks] = append(g.lines[1-g.tracks], at)
			}
		}
	}
	w.grids = w.grids[:top+1]
	pages := int32(0)
	for level := range w.grids {
		g := &w.grids[level]
		for axis := range 2 {
			slices.Sort(g.lines[axis])
			g.lines[axis] = slices.Compact(g.lines[axis])
		}
		g.priceTracks(r.metals[level], n.priceOn(r.metals[level]))
		g.firstPage, g.columns = pages, int32(len(g.lines[0])>>pageBits+1)
		pages += g.columns * int32(len(g.lines[1])>>pageBits+1)
	}
	for level := range top {
		for axis := range 2 {
			lower, upper := &w.grids[level], &w.grids[level+1]
			lower.up[axis] = match(lower.up[axis][:0], lower.lines[axis], upper.lines[axis])
			upper.down[axis] = match(upper.down[axis][:0], upper.lines[axis], lower.lines[axis])
		}
	}
	w.pageOf = slices.Grow(w.pageOf[:0], int(pages))[:pages]
	clear(w.pageOf)
	w.pages = w.pages[:0]
}

// priceOn returns the net's price for wire on a layer's tracks, or 0 if it may not go there.
func (n *net) priceOn(l *layer) int64 {
	if l == n.avoided {
		return l.price * 16
	}
	return l.price
}

// oneWay reports whether the rules forbid a wire of the default width across the layer's direction.
func (l *layer) oneWay() bool {
	return l.RectOnly != nil || slices.ContainsFunc(l.WidthTables, func(t layout.WidthTable) bool {
		return t.WrongDirection && len(t.Widths) > 0 && t.Widths[0] > l.Width
	})
}

func (g *grid) priceTracks(l *layer, price int64) {
	offTrack := price * offTrackFactor
	if l.OnTrack != nil {
		offTrack = 0
	}
	if g.across = price * wrongWayFactor; l.oneWay() {
		g.across = 0
	}
	g.price = g.price[:0]
	lines := g.lines[g.tracks]
	if len(lines) == 0 {
		return
	}
	tracks := between(l.tracks, lines[0], lines[len(lines)-1])
	for _, at := range lines {
		for len(tracks) > 0 && tracks[0] < at {
			tracks = tracks[1:]
		}
		if len(tracks) > 0 && tracks[0] == at {
			g.price = append(g.price, price)
		} else {
			g.price = append(g.price, offTrack)
		}
	}
}

// match appends the index in b of each value of a, or -1. Both are sorted.
func match(to []int32, a, b []int64) []int32 {
	k := 0
	for _, v := range a {
		for k < len(b) && b[k] < v {
			k++
		}
		if k < len(b) && b[k] == v {
			to = append(to, int32(k))
		} else {
			to = append(to, -1)
		}
	}
	return to
}

// state returns a node's state, which lasts until the next call.
func (w *window) state(v node) *state {
	g := &w.grids[v.level]
	page := &w.pageOf[g.firstPage+v.at[1]>>pageBits*g.columns+v.at[0]>>pageBits]
	if *page == 0 {
		w.pages = append(w.pages, [1 << (2 * pageBits)]state{})
		*page = int32(len(w.pages))
	}
	return &w.pages[*page-1][v.at[1]&pageMask<<pageBits|v.at[0]&pageMask]
}

func (w *window) point(v node) layout.Point {
	g := &w.grids[v.level]
	return layout.Pt(g.lines[0][v.at[0]], g.lines[1][v.at[1]])
}

// eachNode visits the nodes in an area.
func (w *window) eachNode(a area, visit func(node)) {
	if a.level >= len(w.grids) {
		return
	}
	g := &w.grids[a.level]
	i0, _ := slices.BinarySearch(g.lines[0], a.box.Min.X)
	j0, _ := slices.BinarySearch(g.lines[1], a.box.Min.Y)
	for j := j0; j < len(g.lines[1]) && g.lines[1][j] <= a.box.Max.Y; j++ {
		for i := i0; i < len(g.lines[0]) && g.lines[0][i] <= a.box.Max.X; i++ {
			visit(node{[2]int32{int32(i), int32(j)}, int32(a.level)})
		}
	}
}

// move is a step from a node to a neighbour. Two moves that differ in their last bit undo each other.
type move uint8

const (
	east move = iota
	west
	north
	south
	upward
	downward
	// start is how a search gets to a source.
	start
)

// step returns the node that a move leads to, if there is one.
func (w *window) step(v node, m move) (node, bool) {
	g := &w.grids[v.level]
	switch m {
	case upward:
		if int(v.level)+1 == len(w.grids) {
			return v, false
		}
		v = node{[2]int32{g.up[0][v.at[0]], g.up[1][v.at[1]]}, v.level + 1}
	case downward:
		if v.level == 0 {
			return v, false
		}
		v = node{[2]int32{g.down[0][v.at[0]], g.down[1][v.at[1]]}, v.level - 1}
	default:
		axis := m >> 1 & 1
		v.at[axis] += 1 - 2*int32(m&1)
		return v, v.at[axis] >= 0 && int(v.at[axis]) < len(g.lines[axis])
	}
	return v, v.at[0] >= 0 && v.at[1] >= 0
}
