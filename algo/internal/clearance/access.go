package clearance

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// access is how a net reaches a pin. Metal at A touches the pin, and the route
// goes on from B. They differ only if the pin's metal touches an obstacle: the
// wire may then leave straight through that obstacle's spacing.
type access struct{ layout.Segment }

// findAccesses reserves a way to each pin of a net. It reports whether the net
// needs wires and can have them, and else sets its error if it has failed.
func (b *occupancy) findAccesses(net int) bool {
	n, pins := b.nets[net], b.Nets[net]
	if !slices.ContainsFunc(pins, func(p Pin) bool { return p.At != pins[0].At }) {
		return false
	}
	var metal []layout.Rect
	for _, pin := range pins {
		a, ok := b.accessTo(net, pin)
		if !ok {
			n.Err = &plane.UnroutableError{Reason: fmt.Sprintf("no wire of %s can reach the pin at %s: it is %s",
				b.rules(), b.where(pin.At), b.whyNoAccess(net, pin))}
			return false
		}
		n.accesses, metal = append(n.accesses, a), append(metal, a.Bounds().Grow(b.half))
	}
	n.reserved = b.enter(net, metal)
	return true
}

func (b *occupancy) rules() string {
	return fmt.Sprintf("width %s and spacing %s", b.options.Grid.Format(b.Width), b.options.Grid.Format(b.Spacing))
}

func (b *occupancy) where(p layout.Point) string {
	return fmt.Sprintf("(%s, %s)", b.options.Grid.Format(p.X), b.options.Grid.Format(p.Y))
}

func (b *occupancy) inside(p layout.Point) bool {
	return b.Boundary == nil || geom.Locate(b.Boundary, p) != geom.Outside
}

func (b *occupancy) whyNoAccess(net int, pin Pin) string {
	if !b.inside(pin.At) {
		return "outside the boundary"
	}
	what, least := "the boundary", int64(-1)
	square := geom.PointBox(pin.At).Grow(b.half)
	for k := range b.blocksNear(net, square, noWires) {
		distance := geom.Nearest(k.Rect, pin.At).Manhattan(pin.At)
		if k.owner != outside && geom.Overlap(square, k.Grow(k.gap)) && (least < 0 || distance < least) {
			if what, least = "another net", distance; k.owner == obstacle {
				what = "an obstacle"
			}
		}
	}
	return "too close to " + what
}

// accessTo returns the best way to a pin: one that needs no patch if it can, and
// then the nearest to the pin's point.
func (b *occupancy) accessTo(net int, pin Pin) (access, bool) {
	if len(pin.Metal) == 0 && b.inside(pin.At) && b.fits(net, geom.PointBox(pin.At).Grow(b.half), noWires) {
		return access{layout.Segment{A: pin.At, B: pin.At}}, true
	}
	around := geom.BoundsOf(pin.shapes()).Grow(b.Width + b.Spacing)
	blocks := slices.Collect(b.blocksNear(net, around, noWires))
	starts := b.startsAt(pin, blocks)
	steps := []layout.Point{{}, {X: b.Spacing}, {X: -b.Spacing}, {Y: b.Spacing}, {Y: -b.Spacing}}
	var flawed []access
	for _, steps := range [][]layout.Point{steps[:1], steps[1:]} {
		for _, start := range starts {
			for _, step := range steps {
				a := access{layout.Segment{A: start, B: start.Add(step)}}
				if !b.allows(a, pin, blocks) {
					continue
				}
				if len(b.flaws([]layout.Rect{a.Bounds().Grow(b.half)}, pin.Metal)) == 0 {
					return a, true
				}
				flawed = append(flawed, a)
			}
		}
	}
	if flawed == nil {
		return access{}, false
	}
	return flawed[0], true
}

// startsAt returns the places worth trying at which a wire's end touches a pin,
// nearest to its point first: those where it is flush with the pin or a block.
func (b *occupancy) startsAt(pin Pin, blocks []block) []layout.Point {
	var starts []layout.Point
	for _, r := range pin.shapes() {
		reach := r.Grow(b.half)
		flush := []layout.Rect{geom.PointBox(pin.At), reach, r.Grow(-b.half)}
		for _, k := range blocks {
			flush = append(flush, k.Grow(k.gap+b.half), k.Grow(b.half))
		}
		var xs, ys []int64
		for _, f := range flush {
			low, high := geom.Nearest(reach, f.Min), geom.Nearest(reach, f.Max)
			xs, ys = append(xs, low.X, high.X), append(ys, low.Y, high.Y)
		}
		slices.Sort(xs)
		slices.Sort(ys)
		ys = slices.Compact(ys)
		for _, x := range slices.Compact(xs) {
			for _, y := range ys {
				// Metal that touches only at a corner does not conduct.
				p := layout.Pt(x, y)
				if common := geom.PointBox(p).Grow(b.half).Intersect(r); common.Min != common.Max || r.Min == r.Max || b.half == 0 {
					starts = append(starts, p)
				}
			}
		}
	}
	slices.SortStableFunc(starts, func(p, q layout.Point) int { return cmp.Compare(p.Manhattan(pin.At), q.Manhattan(pin.At)) })
	return starts
}

// allows reports whether an access keeps its distance from the blocks.
func (b *occupancy) allows(a access, pin Pin, blocks []block) bool {
	metal, end := a.Bounds().Grow(b.half), geom.PointBox(a.B).Grow(b.half)
	for _, k := range blocks {
		if !geom.Overlap(metal, k.Grow(k.gap)) {
			continue
		}
		gap := geom.Between(metal, k.Rect)
		excused := func(r layout.Rect) bool {
			zone := r.Grow(b.Spacing)
			return r.Touches(k.Rect) && zone.Contains(gap.Min) && zone.Contains(gap.Max)
		}
		if k.owner != obstacle || b.half == 0 || geom.Overlap(metal, k.Rect) || geom.Overlap(end, k.Grow(k.gap)) || !slices.ContainsFunc(pin.Metal, excused) {
			return false
		}
	}
	return b.inside(a.A)
}
