package geom

import (
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/layout"
)

// Sight finds which vertices of a Space see each other. The vertices are the
// corners of the blocks and some further points. Two see each other if the
// closed rectangle between them holds no other vertex and nothing blocks it, so
// both one-corner ways between them are clear. Any two vertices that a wire can
// join have a shortest path that goes from one in sight to the next.
//
// A Sight is for one goroutine.
type Sight struct {
	space *Space
	// indexes hold the solid blocks, the seams and the further points.
	indexes   [3]*Index
	viewpoint layout.Point
	// shadows has, for each quadrant, the offsets from the eye at which
	// sight ends: an offset that is at least as large in x and y is hidden.
	shadows [4][]layout.Point
	nearest container.Heap[int64, sighting]
}

// sighting is a box of one of the indexes, or one of the corners of a leaf.
type sighting struct {
	box                  int32
	index, level, corner int8
}

const (
	solidIndex = iota
	seamIndex
	pointIndex
	wholeBox = -1
)

var quadrants = [4]layout.Point{{X: 1, Y: 1}, {X: -1, Y: 1}, {X: -1, Y: -1}, {X: 1, Y: -1}}

// NewSight returns the sight among the corners of s and points.
func (s *Space) NewSight(points []layout.Point) *Sight {
	boxes := make([]layout.Rect, len(points))
	for i, p := range points {
		boxes[i] = PointBox(p)
	}
	return &Sight{space: s, indexes: [3]*Index{s.solid, s.seams, NewIndex(boxes)}}
}

// From appends the vertices that the free point p sees, nearest first. It looks
// only at the parts of the indexes that are in sight.
func (v *Sight) From(p layout.Point, seen []layout.Point) []layout.Point {
	v.viewpoint = p
	for q := range quadrants {
		v.shadows[q] = v.shadows[q][:0]
		if v.space.hasFrame {
			far := v.mirror(v.space.frame, q).Max
			v.shadows[q] = append(v.shadows[q], layout.Pt(far.X+1, 0), layout.Pt(0, far.Y+1))
		}
	}
	for i, x := range v.indexes {
		v.open(int8(i), int8(len(x.levels)-1), 0)
	}
	for v.nearest.Len() > 0 {
		_, s := v.nearest.Pop()
		box := v.indexes[s.index].levels[s.level][s.box]
		if s.corner != wholeBox {
			box = cornerOf(box, s.corner)
		}
		switch {
		case v.hidden(box):
		case s.level > 0:
			v.open(s.index, s.level-1, int(s.box)*fanout)
		case box.Min != box.Max:
			v.meetBlock(box, s)
		case box.Min != p:
			seen = append(seen, box.Min)
			for q := range quadrants {
				if at := v.mirror(box, q).Min; at.X >= 0 && at.Y >= 0 {
					v.shade(q, at)
				}
			}
		}
	}
	return seen
}

func cornerOf(r layout.Rect, corner int8) layout.Rect {
	p := r.Min
	if corner&1 != 0 {
		p.X = r.Max.X
	}
	if corner&2 != 0 {
		p.Y = r.Max.Y
	}
	return PointBox(p)
}

// open queues the children of a node.
func (v *Sight) open(index, level int8, first int) {
	boxes := v.indexes[index].levels[level]
	for i := first; i < min(first+fanout, len(boxes)); i++ {
		v.queue(boxes[i], sighting{int32(i), index, level, wholeBox})
	}
}

// queue orders by distance, so whatever can hide a point is met before it.
func (v *Sight) queue(box layout.Rect, s sighting) {
	if !v.hidden(box) {
		dx := max(box.Min.X-v.viewpoint.X, v.viewpoint.X-box.Max.X, 0)
		dy := max(box.Min.Y-v.viewpoint.Y, v.viewpoint.Y-box.Max.Y, 0)
		v.nearest.Push(dx+dy, s)
	}
}

// meetBlock casts the shadows of a block or seam, and queues a block's corners.
func (v *Sight) meetBlock(block layout.Rect, s sighting) {
	for q := range quadrants {
		b := v.mirror(block, q)
		if b.Max.X < 0 || b.Max.Y < 0 {
			continue
		}
		past := layout.Pt(max(b.Min.X, 0)+1, max(b.Min.Y, 0)+1)
		switch {
		case b.Max.X > 0 && b.Dx() > 0 && (b.Min.Y < 0 && b.Max.Y > 0 || b.Min.Y == 0 && b.Max.Y == 0):
			v.shade(q, layout.Pt(past.X, 0))
		case b.Max.X > 0 && b.Max.Y > 0 && s.index == solidIndex:
			v.shade(q, past)
		}
		if b.Max.Y > 0 && b.Dy() > 0 && (b.Min.X < 0 && b.Max.X > 0 || b.Min.X == 0 && b.Max.X == 0) {
			v.shade(q, layout.Pt(0, past.Y))
		}
	}
	if s.index == solidIndex {
		for s.corner = range int8(4) {
			v.queue(cornerOf(block, s.corner), s)
		}
	}
}

// mirror returns r as seen from the eye, with quadrant q turned into the first.
func (v *Sight) mirror(r layout.Rect, q int) layout.Rect {
	r.Min, r.Max = r.Min.Sub(v.viewpoint), r.Max.Sub(v.viewpoint)
	if quadrants[q].X < 0 {
		r.Min.X, r.Max.X = -r.Max.X, -r.Min.X
	}
	if quadrants[q].Y < 0 {
		r.Min.Y, r.Max.Y = -r.Max.Y, -r.Min.Y
	}
	return r
}

func (v *Sight) shade(q int, at layout.Point) {
	if v.lit(q, at.X, at.Y) {
		v.shadows[q] = append(v.shadows[q], at)
	}
}

func (v *Sight) lit(q int, dx, dy int64) bool {
	for _, s := range v.shadows[q] {
		if s.X <= dx && s.Y <= dy {
			return false
		}
	}
	return true
}

// hidden reports whether all of r is in shadow.
func (v *Sight) hidden(r layout.Rect) bool {
	r.Min, r.Max = r.Min.Sub(v.viewpoint), r.Max.Sub(v.viewpoint)
	dx, dy := max(r.Min.X, -r.Max.X, 0), max(r.Min.Y, -r.Max.Y, 0)
	east, west := r.Max.X >= 0, r.Min.X <= 0
	if r.Max.Y >= 0 && (east && v.lit(0, dx, dy) || west && v.lit(1, dx, dy)) {
		return false
	}
	return r.Min.Y > 0 || (!west || !v.lit(2, dx, dy)) && (!east || !v.lit(3, dx, dy))
}
