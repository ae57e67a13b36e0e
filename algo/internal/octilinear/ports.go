package octilinear

import (
	"context"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/algo/internal/terrain"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

const (
	// A stretch of a path with more than stretchSites corners in reach is searched in two parts.
	stretchSites = 100
	// evenPorts is the most ports that are spread over the sides in reach.
	evenPorts = 256
	// Each of zooms further searches has ports zoom times closer, around the path.
	zooms, zoom = 3, 4
)

// shortenPath searches again for the path of a two-pin net, through ports at
// even steps along the sides of the soft obstacles.
func (m *improver) shortenPath(ctx context.Context) {
	// The second pass goes over the places where the first one cut a long path.
	for _, share := range [...]float64{0.5, 0.3} {
		path, whole := m.shortenStretch(ctx, m.best.walk(m.pins[0]), share)
		if t := m.draw(path); t != nil && m.solid.Overlong(t.wires) == nil {
			m.offer(t)
		}
		if whole {
			return
		}
	}
}

// walk returns the wires of a path in order from one of its ends.
func (t *tree) walk(from layout.Point) []layout.Segment {
	next := map[layout.Point][]layout.Point{}
	for _, w := range t.wires {
		next[w.A], next[w.B] = append(next[w.A], w.B), append(next[w.B], w.A)
	}
	path := make([]layout.Segment, len(t.wires))
	for i := range path {
		to := next[from][0]
		if i > 0 && to == path[i-1].A {
			to = next[from][1]
		}
		path[i], from = layout.Segment{A: from, B: to}, to
	}
	return path
}

// shortenStretch returns a path with the same ends that is no longer, and whether
// it was searched whole. If not, it was cut outside the obstacles, near a share of its wires.
func (n *net) shortenStretch(ctx context.Context, path []layout.Segment, share float64) (shorter []layout.Segment, whole bool) {
	from, to, length := path[0].A, path[len(path)-1].B, Length(path).Float()
	if length <= 1.001*n.distance(from, to) || ctx.Err() != nil {
		return path, true
	}
	within := n.ellipse(from, to, int64(length)+1)
	sites := n.sitesIn(within)
	if len(sites) > stretchSites {
		for i := int(share*float64(len(path)-1)) + 1; i < len(path); i++ {
			if !n.inSoft(path[i].A) {
				first, _ := n.shortenStretch(ctx, path[:i], share)
				second, _ := n.shortenStretch(ctx, path[i:], share)
				return slices.Concat(first, second), false
			}
		}
		return path, true
	}
	sides := n.softSides(within.box)
	sites = append(sites, from, to)
	pitch, ports := evenly(sides, within, sites)
	ports = n.appendProjections(ports, sides, sites)
	for range zooms + 1 {
		for _, w := range path {
			ports = append(ports, w.A)
		}
		ports = slices.DeleteFunc(append(ports, sites...), func(p layout.Point) bool { return !even(p) || !within.holds(p) })
		path = n.throughPorts(ctx, path, ports, pitch)
		pitch = max(pitch/zoom&^1, 2)
		ports = around(sides, path, from, pitch)
	}
	return path, true
}

// sitesIn returns the corners in a scope, and the points where sides cross. It may stop after stretchSites.
func (n *net) sitesIn(within scope) (sites []layout.Point) {
	for i := range n.cornerIndex.Touching(within.box) {
		if at := n.corners[i].at; within.holds(at) {
			if sites = append(sites, at); len(sites) > stretchSites {
				return sites
			}
		}
	}
	junctions := n.junctions()
	first, _ := slices.BinarySearchFunc(junctions, within.box.Min, geom.ComparePoints)
	for _, p := range junctions[first:] {
		if p.X > within.box.Max.X {
			break
		}
		if within.holds(p) {
			sites = append(sites, p)
		}
	}
	slices.SortFunc(sites, geom.ComparePoints)
	return slices.Compact(sites)
}

// softSide is a side of a soft obstacle.
type softSide struct {
	layout.Segment
	limit int64
}

func (r *Router) softSides(box layout.Rect) (sides []softSide) {
	for i := range r.softIndex.Touching(box) {
		ring := geom.Corners(r.soft[i].Outline())
		for j := range ring {
			if ring.Edge(j).Bounds().Touches(box) {
				sides = append(sides, softSide{ring.Edge(j), r.soft[i].Limit})
			}
		}
	}
	return sides
}

// evenly spreads ports over the sides in a scope. Their pitch is a power of two
// times that of the sites, so that a way with no room to spare tends to have its ports.
func evenly(sides []softSide, within scope, sites []layout.Point) (pitch int64, ports []layout.Point) {
	origin := sites[len(sites)-2]
	for _, s := range sides {
		for _, step := range [...]int64{s.A.X - origin.X, s.A.Y - origin.Y, s.limit} {
			for step = geom.Abs(step); step > 0; {
				pitch, step = step, pitch%step
			}
		}
	}
	for pitch = max(pitch, 2); pitch%4 == 0 && pitch > within.reach/evenPorts; {
		pitch /= 2
	}
	for pitch%2 == 1 || pitch < within.reach/evenPorts {
		pitch *= 2
	}
	for ; ; pitch *= 2 {
		ports = ports[:0]
		for _, s := range sides {
			ports = appendPorts(ports, s.Segment, within.box, origin, pitch)
		}
		if ports = slices.DeleteFunc(ports, func(p layout.Point) bool { return !within.holds(p) }); len(ports) <= evenPorts || pitch > within.reach {
			return pitch, ports
		}
	}
}

// around returns the ports near the places where a path meets the sides.
func around(sides []softSide, path []layout.Segment, origin layout.Point, pitch int64) (ports []layout.Point) {
	for _, s := range sides {
		for _, w := range path {
			if cuts(w, s.Segment) {
				if at := appendCrossing(nil, s.Segment, w); at != nil {
					ports = appendPorts(ports, s.Segment, geom.PointBox(at[0]).Grow((zoom+1)*pitch), origin, pitch)
				}
			}
		}
	}
	return ports
}

// appendPorts appends the points of a side, beside a box, that are whole pitches
// from an origin in x or, if the side is steep, in y. Where a slanted side misses
// the even points, those on both sides of it stand in.
func appendPorts(ports []layout.Point, side layout.Segment, box layout.Rect, origin layout.Point, pitch int64) []layout.Point {
	axis, bounds := plane.Horizontal, side.Bounds()
	if bounds.Dy() > bounds.Dx() {
		axis = plane.Vertical
	}
	start, offset := axis.Split(side.A)
	run, rise := axis.Split(side.B.Sub(side.A))
	low, high := max(axis.Of(bounds.Min), axis.Of(box.Min)), min(axis.Of(bounds.Max), axis.Of(box.Max))
	for at := low + ((axis.Of(origin)-low)%pitch+pitch)%pitch; at <= high; at += pitch {
		half := float64(at-start) * (float64(rise) / float64(run)) / 2
		ports = append(ports, axis.Point(at, offset+2*int64(math.Floor(half))))
		if half != math.Floor(half) {
			ports = append(ports, axis.Point(at, offset+2*int64(math.Ceil(half))))
		}
	}
	return ports
}

// appendProjections appends the points where a straight wire from a site meets a side within that side's limit.
func (m metric) appendProjections(ports []layout.Point, sides []softSide, sites []layout.Point) []layout.Point {
	for _, s := range sides {
		if !m.allows(s.Segment) {
			continue
		}
		for _, site := range sites {
			for _, step := range m.lines() {
				p, ok := meet(terrain.Ray{From: site, Step: step}, terrain.Along(s.Segment))
				if ok && s.Bounds().Contains(p) && m.distance(site, p) <= float64(s.limit) {
					ports = append(ports, p)
				}
			}
		}
	}
	return ports
}
