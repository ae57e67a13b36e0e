package skeleton

import (
	"math/big"
	"slices"
)

// front is the part of a skeleton that was built from a view's lower left end.
type front struct {
	segments []segment
	// corner is the upper right corner of their box, in the corridor.
	corner point
	// window holds their last contact with each wall.
	window gate
}

// end returns the fewest segments that touch the left and bottom extreme edges
// of v, and of those the ones that get furthest (Lemmas 4.7, 4.11 and 4.17).
func (c convex) end(v *view) front {
	if v.hasCorner() {
		s := v.shoot(v.cornerGate())
		return front{[]segment{s.segment}, s.tip, s.window}
	}
	if s := v.mirror.segment(between(v.left.B, v.bottom.B)); c.holds(s) {
		window := gate{at(v.left.B), at(v.bottom.B)}
		return front{[]segment{s}, window[upper].Max(window[lower]), window}
	}
	s, t := v.shoot(v.leftGate()), v.shoot(v.bottomGate())
	window := gate{s.window[upper].Max(t.window[upper]), s.window[lower].Max(t.window[lower])}
	return front{[]segment{s.segment, t.segment}, s.tip.Max(t.tip), window}
}

// chain returns a minimum skeleton of an obstacle that has its ends at the
// lower left and upper right of v, and no segment that serves both ends
// (Algorithm 1). From one end, each step adds the segment that gets furthest,
// until the other end is reached.
//
// A step that starts from the previous tip makes the fractions longer, and a
// long run of those would take quadratic time and space. So a long fraction is
// rounded. Rounding back gives a skeleton, and rounding ahead a lower bound.
// Where the two differ, the precision is raised.
func (c convex) chain(v *view, connected bool) []segment {
	near, far := c.end(v), c.end(v.back)
	if segments := c.endsAlone(v, near, far, connected); segments != nil {
		return segments
	}
	goal := halfTurn.point(far.corner)
	for bits := uint(startBits); ; bits *= 4 {
		back, f := rounder{bits: bits}, near
		var segments []segment
		for done := false; !done; {
			if f = v.step(f, connected, &back); f.corner.Dominates(goal) {
				segments = slices.Concat(f.segments, far.segments)
				done = f.corner.Dominates(at(v.bounds.Max)) || c.verify(segments, connected) == nil
			}
		}
		if !back.rounded {
			return segments
		}
		ahead, bound := rounder{bits: bits, ahead: true}, near
		for bound.segments = slices.Clip(near.segments); !bound.corner.Dominates(goal); {
			bound = v.step(bound, connected, &ahead)
		}
		if len(bound.segments) == len(f.segments) && c.verify(segments, connected) == nil {
			return segments
		}
	}
}

// endsAlone returns a skeleton with nothing between the two ends, or nil.
func (c convex) endsAlone(v *view, near, far front, connected bool) []segment {
	if !near.corner.Dominates(halfTurn.point(far.corner)) {
		return nil
	}
	// The two segments of an end may meet only beyond the obstacle. They then
	// cross the perpendiculars of the other end, which do meet.
	options := func(v *view, f front) [][]segment {
		if len(f.segments) == 1 {
			return [][]segment{f.segments}
		}
		return [][]segment{f.segments, {v.fromLeft(), v.fromBottom()}}
	}
	for _, first := range options(v, near) {
		for _, last := range options(v.back, far) {
			if segments := slices.Concat(first, last); c.verify(segments, connected) == nil {
				return segments
			}
		}
	}
	return nil
}

// step adds the segment that gets furthest among those that touch the front's
// box or, for a connected skeleton, the front itself (section 5.4).
func (v *view) step(f front, connected bool, r *rounder) front {
	g := f.window
	if !connected {
		g = v.frontier(point{X: r.round(f.corner.X), Y: r.round(f.corner.Y)})
	}
	s := v.shoot(g)
	return front{append(f.segments, s.segment), s.tip, s.window}
}

// startBits is the first limit on the length of a denominator.
const startBits = 64

// rounder shortens fractions to a number of binary places.
type rounder struct {
	bits    uint
	ahead   bool
	rounded bool
}

func (r *rounder) round(n number) number {
	if n.IsWhole() {
		return n
	}
	f := fractionOf(n)
	if uint(f.den.BitLen()) <= r.bits {
		return n
	}
	r.rounded = true
	num := new(big.Int).Lsh(f.num, r.bits)
	num.Div(num, f.den)
	if r.ahead {
		num.Add(num, one)
	}
	return quotient(num, new(big.Int).Lsh(one, r.bits))
}
