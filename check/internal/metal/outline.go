package metal

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// routedPolygons yields the polygons with routed metal that touch the tile's core.
func (l *tileLayer) routedPolygons(yield func(*polygon) bool) {
	for i := range l.mergedPolygons() {
		if p := &l.polygons[i]; p.traits&chip.Routed != 0 && p.bounds.Touches(l.core) && (l.wholeNets && l.ctx.Err() != nil || !yield(p)) {
			return
		}
	}
}

// widthAtMost is a quick bound on the width of a polygon's widest rectangle.
func (p *polygon) widthAtMost() int64 { return min(p.width, rects.Width(p.bounds)) }

// isStrip is a quick test that a polygon is a rectangle: all its shapes are as
// high as its bounds, or all as wide.
func (l *tileLayer) isStrip(p *polygon) bool {
	high, wide := true, true
	for i := p.first; i >= 0 && (high || wide); i = l.next[i] {
		if a := &l.drawn.shapes[i]; !a.Is(redundant) {
			high, wide = high && a.Plain() && a.Box.Dy() == p.bounds.Dy(), wide && a.Plain() && a.Box.Dx() == p.bounds.Dx()
		}
	}
	return high || wide
}

// fixedRings returns the outlines and holes that a polygon's pins have by themselves.
func (l *tileLayer) fixedRings(p *polygon) []layout.Polygon {
	l.nearby = l.members(l.nearby[:0], p)
	_, fixed := l.boxesWhere(l.nearby, func(*chip.Shape) bool { return true })
	return l.merger.Outline(fixed)
}

// newEdges tells the edges of a polygon that its pins do not have by themselves.
// It does its work when first asked.
func (l *tileLayer) newEdges(p *polygon) func(layout.Segment) bool {
	var fixed map[layout.Segment]bool
	return func(edge layout.Segment) bool {
		if fixed == nil {
			fixed = map[layout.Segment]bool{}
			for _, ring := range l.fixedRings(p) {
				for i := range ring {
					fixed[ring.Edge(i)] = true
				}
			}
		}
		return !fixed[edge]
	}
}

// markOutline marks a fault in the outline of a polygon's rectangles, unless a
// slanted shape of its owner changes the outline there.
func (l *tileLayer) markOutline(m marker, p *polygon, by layout.Statement) {
	o := l.drawn.shapes[p.first].Owner
	if l.wholeNets && l.drawn.slanted > 0 && slices.ContainsFunc(l.drawn.around(nil, m.box), func(a *chip.Shape) bool { return a.Slanted() && a.Owner == o }) {
		return
	}
	l.markPolygon(m, p, by)
}

func (l *tileLayer) markPolygon(m marker, p *polygon, by layout.Statement) {
	o := l.drawn.shapes[p.first].Owner
	m.statement = finding.Stated(l.Design, by)
	l.markNear(m, o, o)
}

// stepAlong returns the unit step along an edge that runs in x or in y.
func stepAlong(edge layout.Segment) layout.Point {
	return layout.Pt(int64(cmp.Compare(edge.B.X, edge.A.X)), int64(cmp.Compare(edge.B.Y, edge.A.Y)))
}

// bend is 1 if edge b heads to the left of a, as at a convex corner, and -1 if to the right.
func bend(a, b layout.Segment) int64 {
	u, v := stepAlong(a), stepAlong(b)
	return u.X*v.Y - u.Y*v.X
}

// strip returns the strip one tick wide along an edge: on its left, where the
// metal is, if side is 1, and on its right if side is -1.
func strip(edge layout.Segment, side int64) layout.Rect {
	u := stepAlong(edge)
	return edge.Bounds().Union(geom.PointBox(edge.A.Add(layout.Pt(-u.Y*side, u.X*side))))
}

func edgeLength(edge layout.Segment) int64 { return edge.A.Manhattan(edge.B) }

// edgeOf returns an edge of a ring, counting on past either end.
func edgeOf(ring layout.Polygon, i int) layout.Segment { return ring.Edge((i + len(ring)) % len(ring)) }
