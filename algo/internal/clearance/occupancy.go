package clearance

import (
	"iter"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/path"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// block is something that metal must keep a gap from.
type block struct {
	layout.Rect
	gap int64
	// owner is the net that need not, or one of the values below.
	owner int
}

const (
	obstacle = -1 - iota
	outside
	foreign
)

// scope says how much of the other nets a search heeds.
type scope int

const (
	// fixedOnly is the obstacles, the boundary, foreign metal and the pins.
	fixedOnly scope = iota
	// noWires adds the metal that the other nets need to reach their pins.
	noWires
	everything
)

// net is a net's state on the layer.
type net struct {
	Outcome
	accesses []access
	// reserved is the metal of the accesses, and placed that of the outcome.
	reserved, placed boxedMetal
	// alone is the outcome without the other nets' wires, once it is known.
	alone *Outcome
}

func (n *net) failsAlone() bool { return n.alone != nil && n.alone.Err != nil }

// boxedMetal is some metal, and the box around it.
type boxedMetal struct {
	rects  []layout.Rect
	bounds layout.Rect
}

func newBoxedMetal(rects []layout.Rect) boxedMetal {
	if len(rects) == 0 {
		return boxedMetal{}
	}
	return boxedMetal{rects, geom.BoundsOf(rects)}
}

// ends returns the distinct points at which the net's route meets its accesses.
func (n *net) ends() []layout.Point {
	var points []layout.Point
	seen := make(map[layout.Point]bool, len(n.accesses))
	for _, a := range n.accesses {
		if !seen[a.B] {
			points, seen[a.B] = append(points, a.B), true
		}
	}
	return points
}

// occupancy holds what is on the layer.
type occupancy struct {
	Problem
	options path.Options
	half    int64
	// netGap is the gap between two nets, which short if they touch.
	netGap int64
	// extraGap is how much more than its gap a wire tries to keep from everything.
	extraGap int64
	// trying is set while nets are moved about to make room. Most of those routes
	// are thrown away, so a spanning tree stands in for the dearer Steiner tree.
	trying   bool
	fixed    []block
	index    *geom.Index
	nets     []*net
	netIndex *plane.NetIndex
}

func newOccupancy(p Problem, o path.Options) *occupancy {
	b := &occupancy{Problem: p, options: o, half: p.Width / 2, netGap: max(p.Spacing, 1)}
	var boxes []layout.Rect
	add := func(owner int, gap int64, rects ...layout.Rect) {
		for _, r := range rects {
			b.fixed, boxes = append(b.fixed, block{r, gap, owner}), append(boxes, r.Grow(gap))
		}
	}
	for _, s := range p.Obstacles {
		gap := p.Spacing
		if s.HasSpacing {
			gap = max(gap, s.Spacing)
		}
		if s.Polygon != nil {
			add(obstacle, gap, geom.Rectangles(s.Polygon)...)
		} else if s.Rect.Dx() > 0 && s.Rect.Dy() > 0 {
			add(obstacle, gap, s.Rect)
		}
	}
	if p.Boundary != nil {
		add(outside, 0, geom.Rectangles(p.Boundary.Bounds().Grow(1).Polygon(), p.Boundary)...)
	}
	add(foreign, b.netGap, p.Foreign...)
	usualBoxs := make([]layout.Rect, len(p.Nets))
	for i, pins := range p.Nets {
		b.nets = append(b.nets, &net{})
		first := len(boxes)
		for _, pin := range pins {
			add(i, b.netGap, pin.shapes()...)
		}
		usualBoxs[i] = newBoxedMetal(boxes[first:]).bounds.Grow(p.Width)
	}
	b.index, b.netIndex = geom.NewIndex(boxes), plane.NewNetIndex(usualBoxs)
	return b
}

// blocksNear yields all that could be too near to a net's metal in a window.
func (b *occupancy) blocksNear(net int, window layout.Rect, s scope) iter.Seq[block] {
	return func(yield func(block) bool) {
		for id := range b.index.Touching(window) {
			if b.fixed[id].owner != net && !yield(b.fixed[id]) {
				return
			}
		}
		if s == fixedOnly {
			return
		}
		near := window.Grow(b.netGap)
		for _, i := range b.netIndex.Near(near) {
			metal := &b.nets[i].reserved
			if s == everything && b.nets[i].placed.rects != nil {
				metal = &b.nets[i].placed
			}
			if i == net || !metal.bounds.Touches(near) {
				continue
			}
			for _, r := range metal.rects {
				if r.Touches(near) && !yield(block{r, b.netGap, i}) {
					return
				}
			}
		}
	}
}

// fits reports whether a net may have the metal r.
func (b *occupancy) fits(net int, r layout.Rect, s scope) bool {
	for k := range b.blocksNear(net, r, s) {
		if geom.Overlap(r, k.Grow(k.gap)) {
			return false
		}
	}
	return true
}

// inTheWayOf returns the other nets whose wires are too near to some metal.
func (b *occupancy) inTheWayOf(net int, metal []layout.Rect) []int {
	var nets []int
	for _, r := range metal {
		for k := range b.blocksNear(net, r, everything) {
			if k.owner >= 0 && geom.Overlap(r, k.Grow(k.gap)) {
				nets = append(nets, k.owner)
			}
		}
	}
	slices.Sort(nets)
	return slices.Compact(nets)
}

func (b *occupancy) metalOf(o Outcome) []layout.Rect {
	metal := slices.Clone(o.Patches)
	for _, s := range o.Route.Segments {
		metal = append(metal, s.Bounds().Grow(b.half))
	}
	return metal
}

// enter tells the index of some metal of a net.
func (b *occupancy) enter(net int, metal []layout.Rect) boxedMetal {
	p := newBoxedMetal(metal)
	if len(metal) > 0 {
		b.netIndex.Enter(net, p.bounds)
	}
	return p
}

func (b *occupancy) set(net int, o Outcome) {
	b.nets[net].Outcome, b.nets[net].placed = o, b.enter(net, b.metalOf(o))
}
