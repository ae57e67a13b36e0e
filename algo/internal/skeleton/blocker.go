package skeleton

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Blocker tells from a skeleton whether an obstacle blocks a connection.
// Goroutines may share it.
//
// Definition 1.2 decides a contact on the boundary by the directions of the
// edges there, which errs when a path grazes a vertex or ends on the skeleton.
// Here each segment records, for the grid lines that meet it on the boundary,
// the stretch of the line that is inside. Every other contact is in the interior.
type Blocker struct {
	// upright is level with x and y swapped.
	level, upright             crossings
	levelScreen, uprightScreen screen
}

// NewBlocker prepares a simple polygon in O(n log n) steps. It returns nil if
// the polygon is not rectilinearly convex.
func NewBlocker(polygon layout.Polygon) *Blocker {
	ring := corners(polygon)
	if len(ring) < 4 || !isConvex(ring) {
		return nil
	}
	if _, selfTouching := geom.SweepSelfTouch(ring); selfTouching {
		return nil
	}
	segments, ok := newConvex(ring).minimum(false)
	if !ok {
		return nil
	}
	b := &Blocker{level: newCrossings(ring, segments)}
	for i, p := range ring {
		ring[i] = layout.Pt(p.Y, p.X)
	}
	for i, s := range segments {
		segments[i] = segment{swapped(s.a), swapped(s.b), s.along.swapped()}
	}
	b.upright = newCrossings(ring, segments)
	strips := 32 + 16*len(segments)
	b.levelScreen, b.uprightScreen = newScreen(b.level, strips), newScreen(b.upright, strips)
	return b
}

// Blocks reports whether every rectilinear path from p to q with at most one
// corner enters the obstacle's interior. It is exact if neither point is in the
// interior, and never says true wrongly. For k segments it takes O(log k) time.
func (b *Blocker) Blocks(p, q layout.Point) bool {
	left, right, low, high := min(p.X, q.X), max(p.X, q.X), min(p.Y, q.Y), max(p.Y, q.Y)
	sure1, maybe1 := b.levelScreen.test(p.Y, left, right)
	sure2, maybe2 := b.uprightScreen.test(q.X, low, high)
	sure3, maybe3 := b.uprightScreen.test(p.X, low, high)
	sure4, maybe4 := b.levelScreen.test(q.Y, left, right)
	if sure, maybe := sure1&sure2|sure3&sure4, maybe1&maybe2|maybe3&maybe4; sure^maybe >= 0 {
		return sure >= 0
	}
	return (b.level.enters(p.Y, left, right) || b.upright.enters(q.X, low, high)) &&
		(b.upright.enters(p.X, low, high) || b.level.enters(q.Y, left, right))
}

// band is a range of whole heights, at each of which the obstacle's interior is
// the open interval from left to right.
type band struct{ low, high, left, right int64 }

// crossing is a segment, prepared for horizontal legs.
type crossing struct {
	// low to high and left to right are the whole numbers within its extent,
	// and highest is the greatest high of this and the earlier crossings.
	low, high, highest, left, right int64
	along                           line
	// With onGrid, the line runs through origin in that direction.
	onGrid            bool
	origin, direction layout.Point
	// contacts are the bands in which it is somewhere on the boundary.
	contacts []band
}

// crossings are sorted by low.
type crossings []crossing

func newCrossings(ring layout.Polygon, segments []segment) crossings {
	all := bands(ring)
	cs := make(crossings, len(segments))
	for i, s := range segments {
		cs[i] = newCrossing(s, all)
	}
	slices.SortFunc(cs, func(a, b crossing) int { return cmp.Compare(a.low, b.low) })
	highest := int64(-never)
	for i := range cs {
		highest = max(highest, cs[i].high)
		cs[i].highest = highest
	}
	return cs
}

func newCrossing(s segment, all []band) crossing {
	extent := s.box()
	c := crossing{
		low: extent.low.Y.Ceil(), high: extent.high.Y.Floor(), left: extent.low.X.Ceil(), right: extent.high.X.Floor(),
		along: s.along, onGrid: s.along.a.IsWhole() && s.along.b.IsWhole(),
		origin: s.along.a.Floor(), direction: s.along.b.Floor().Sub(s.along.a.Floor()),
	}
	for _, b := range all[search(all, func(b band) bool { return b.high >= c.low }):] {
		if b.low > c.high {
			break
		}
		if b.left > b.right || c.straddle(max(b.low, c.low), b.left, b.right) >= 0 ||
			c.straddle(min(b.high, c.high), b.left, b.right) >= 0 {
			c.contacts = append(c.contacts, b)
		}
	}
	return c
}

// bands cuts a rectilinearly convex ring into bands, from the lowest. The
// height of a vertex is a band of its own.
func bands(ring layout.Polygon) (all []band) {
	rows := geom.Rectangles(ring)
	empty := band{left: never, right: -never}
	seam := empty
	for i, r := range rows {
		if i > 0 {
			seam.left, seam.right = max(r.Min.X, rows[i-1].Min.X), min(r.Max.X, rows[i-1].Max.X)
		}
		seam.low, seam.high = r.Min.Y, r.Min.Y
		if all = append(all, seam); r.Dy() > 1 {
			all = append(all, band{r.Min.Y + 1, r.Max.Y - 1, r.Min.X, r.Max.X})
		}
		empty.low, empty.high = r.Max.Y, r.Max.Y
	}
	return append(all, empty)
}

// straddle is negative if the line passes strictly between two points at
// height y, and 0 if it passes through one.
func (c *crossing) straddle(y, left, right int64) int {
	if !c.onGrid {
		return c.along.side(at(layout.Pt(left, y))) * c.along.side(at(layout.Pt(right, y)))
	}
	rise := geom.Mul(c.direction.X, y-c.origin.Y)
	return rise.Cmp(geom.Mul(c.direction.Y, left-c.origin.X)) * rise.Cmp(geom.Mul(c.direction.Y, right-c.origin.X))
}

// enters reports whether a horizontal leg is seen to enter the interior. It
// always is if the leg touches a segment in the interior or on its way in.
func (cs crossings) enters(y, left, right int64) bool {
	first, end := 0, len(cs)
	for end-first > 4 {
		if mid := (first + end) / 2; cs[mid].highest < y {
			first = mid + 1
		} else {
			end = mid
		}
	}
	for i := first; i < len(cs) && cs[i].low <= y; i++ {
		c := &cs[i]
		if y > c.high || right < c.left || left > c.right || c.straddle(y, left, right) > 0 {
			continue
		}
		k := search(c.contacts, func(b band) bool { return b.high >= y })
		if k == len(c.contacts) || c.contacts[k].low > y {
			return true
		}
		return left < c.contacts[k].right && right > c.contacts[k].left
	}
	return false
}
