package detail

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// This file has the rules at line ends and corners. An end or a corner of a box
// counts only where its net has no further metal. A rule that depends on a
// parallel edge is taken to hold always.

func (l *layer) deriveEndReach() {
	for _, e := range l.LineEnds {
		l.endReach = max(l.endReach, e.Min, e.EndToEnd, e.OneCut, e.TwoCuts, e.Within, e.Extension)
	}
	for _, k := range l.LineEndKeepouts {
		l.endReach = max(l.endReach, k.Side, k.Ahead)
	}
	for _, c := range l.CornerSpacings {
		for _, row := range c.Rows {
			l.endReach = max(l.endReach, row.Min)
		}
	}
}

// mirror returns a box as seen with a direction pointing east. It is its own inverse.
func mirror(b layout.Rect, m move) layout.Rect {
	switch m {
	case west:
		return layout.Box(-b.Max.X, b.Min.Y, -b.Min.X, b.Max.Y)
	case north:
		return layout.Box(b.Min.Y, b.Min.X, b.Max.Y, b.Max.X)
	case south:
		return layout.Box(-b.Max.Y, -b.Max.X, -b.Min.Y, -b.Min.X)
	}
	return b
}

// covers reports whether the probe's net has metal on all of a place.
func (p *probe) covers(place layout.Rect) bool {
	box := p.box
	switch p.run {
	case runsInX:
		box.Min.X, box.Max.X = place.Min.X, place.Max.X
	case runsInY:
		box.Min.Y, box.Max.Y = place.Min.Y, place.Max.Y
	}
	own := append(append(make([]layout.Rect, 0, 8), box), p.beside...)
	for s := range p.shapes.near(place, 0) {
		if s.net == p.net && s.kind < reservation && geom.Overlap(s.box, place) {
			own = append(own, s.box)
		}
	}
	return len(rects.Subtract(place, own)) == 0
}

// convex reports whether a corner of the probe's box is one of its net's metal.
func (p *probe) convex(corner layout.Point) bool {
	out := layout.Pt(1, 1)
	if corner.X == p.box.Min.X {
		out.X = -1
	}
	if corner.Y == p.box.Min.Y {
		out.Y = -1
	}
	square := func(dx, dy int64) layout.Rect {
		return layout.Segment{A: corner, B: corner.Add(layout.Pt(dx, dy))}.Bounds()
	}
	return p.run == noRun && !p.covers(square(out.X, -out.Y)) && !p.covers(square(-out.X, out.Y))
}

// endsAt reports whether the net's metal has a line end at one side of the probe's box.
func (p *probe) endsAt(m move) bool {
	edge := mirror(p.box, m)
	edge.Min.X = edge.Max.X
	edge = mirror(edge, m)
	return p.convex(edge.Min) && p.convex(edge.Max)
}

// endsClash reports whether the probe and a box of a net's metal break a rule at a line end or a corner.
func (p *probe) endsClash(box layout.Rect, net layout.NetID) bool {
	dx, dy := rects.Apart(p.box, box)
	if max(dx, dy) >= p.endReach {
		return false
	}
	other := probe{area: area{p.layer, box}, net: net}
	if net == p.net {
		other.beside = p.beside
	}
	for m := east; m <= south; m++ {
		if p.tooNearEnd(m, &other) || other.tooNearEnd(m, p) {
			return true
		}
	}
	return min(dx, dy) >= 0 && p.cornersClash(&other, dx, dy)
}

// tooNearEnd reports whether other lies too near a line end at one side of the probe.
func (p *probe) tooNearEnd(m move, other *probe) bool {
	a, b := mirror(p.box, m), mirror(other.box, m)
	ahead := b.Min.X - a.Max.X
	_, aside := rects.Apart(a, b)
	for _, e := range p.LineEnds {
		if a.Dy() >= e.Width || ahead < 0 {
			continue
		}
		if ahead < e.Min && aside < e.Within {
			facing := layout.Box(b.Min.X-1, max(b.Min.Y, a.Min.Y-e.Within), b.Min.X, min(b.Max.Y, a.Max.Y+e.Within))
			if p.endsAt(m) && !other.covers(mirror(facing, m)) {
				return true
			}
		}
		if ahead < max(e.EndToEnd, e.OneCut, e.TwoCuts) && aside < max(e.Within, e.Extension) &&
			b.Dy() < cmp.Or(e.OtherEndWidth, e.Width) && p.endsAt(m) && other.endsAt(m^1) {
			return true
		}
	}
	for _, k := range p.LineEndKeepouts {
		zone := mirror(layout.Box(a.Max.X-k.Back, a.Min.Y-k.Side, a.Max.X+k.Ahead, a.Max.Y+k.Side), m)
		if a.Dy() >= k.Width || !geom.Overlap(zone, other.box) || !p.endsAt(m) {
			continue
		}
		inZone := func(c layout.Point) bool { return geom.Overlap(zone, geom.PointBox(c)) && other.convex(c) }
		if !k.CornerOnly || slices.ContainsFunc(other.box.Polygon(), inZone) {
			return true
		}
	}
	return false
}

// cornersClash reports whether two boxes that lie diagonally, dx by dy apart, have corners too near.
func (p *probe) cornersClash(other *probe, dx, dy int64) bool {
	across := dy
	if p.vertical {
		across = dx
	}
	tooNear := slices.ContainsFunc(p.CornerSpacings, func(c layout.CornerSpacing) bool {
		var gap int64
		for _, row := range c.Rows {
			if row.Width < max(rects.Width(p.box), rects.Width(other.box)) {
				gap = row.Min
			}
		}
		return max(dx, dy) < gap && (!c.CornerOnly || across < c.Within) && (!c.ExceptSameNet || p.net != other.net)
	})
	own := geom.Nearest(p.box, other.box.Min)
	return tooNear && p.convex(own) && other.convex(geom.Nearest(other.box, own))
}
