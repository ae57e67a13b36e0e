package skeleton

import (
	"iter"

	"github.com/keepout-eda/keepout/layout"
)

// wall is a side of the corridor.
type wall int

const (
	upper wall = iota
	lower
)

func (w wall) other() wall { return 1 - w }

// sign is the side of a rising line that the wall must stay on.
func (w wall) sign() int { return 1 - 2*int(w) }

// gate is a pair of points, one for each wall, that a line must pass between.
type gate [2]point

// depth orders the points of a wall, or of a rising line, by x + y. At most
// one coordinate may have a fraction.
func depth(p point) int64 { return p.X.Floor() + p.X.Ceil() + p.Y.Floor() + p.Y.Ceil() }

// posts yields the ends of g and then the vertices of each wall, by depth.
func (v *view) posts(g gate) iter.Seq2[wall, point] {
	return func(yield func(wall, point) bool) {
		var rest [2][]layout.Point
		for w, vertices := range v.walls {
			rest[w] = vertices[search(vertices, func(q layout.Point) bool { return depth(at(q)) > depth(g[w]) }):]
		}
		var done [2]bool
		for next := g; !done[upper] || !done[lower]; {
			w := upper
			if done[upper] || !done[lower] && depth(next[lower]) < depth(next[upper]) {
				w = lower
			}
			if !yield(w, next[w]) {
				return
			}
			if done[w] = len(rest[w]) == 0; !done[w] {
				next[w], rest[w] = at(rest[w][0]), rest[w][1:]
			}
		}
	}
}

// hit returns where the rising line l meets the edge of w that ends in q.
func (l line) hit(w wall, q point) point {
	if w == upper {
		return l.atY(q.Y.Floor())
	}
	return l.atX(q.X.Floor())
}

// exit follows the rising line l from one of its points to where it leaves
// the corridor. To graze a wall or to run along one is not to leave.
func (v *view) exit(l line, from point) point {
	for w, q := range v.posts(gate{from, from}) {
		if depth(q) > depth(from) && w.sign()*l.side(q) < 0 {
			return l.hit(w, q)
		}
	}
	return at(v.bounds.Max)
}

// funnel is the set of lines that pass all posts so far on the proper side.
// Posts come in order of depth, and each takes constant amortised time.
type funnel struct {
	// hull holds the posts of each wall that can still bound a line.
	hull [2][]point
	// limit is the line that leans furthest towards each wall. It runs from a
	// post of the other wall to a later post of that one.
	limit   [2]line
	limited [2]bool
}

// add narrows the funnel by a post. It reports false, and changes nothing, if
// no line would be left.
func (f *funnel) add(w wall, q point) bool {
	o, sign := w.other(), w.sign()
	if f.limited[o] && sign*f.limit[o].side(q) < 0 {
		return false
	}
	if !f.limited[w] || sign*f.limit[w].side(q) < 0 {
		f.tightenLimit(w, q)
	}
	hull := f.hull[w]
	for n := len(hull); n >= 2 && sign*(line{hull[n-2], hull[n-1]}).side(q) <= 0; n-- {
		hull = hull[:n-1]
	}
	f.hull[w] = append(hull, q)
	return true
}

// tightenLimit makes the limit towards w the tangent from q to the other wall's hull.
func (f *funnel) tightenLimit(w wall, q point) {
	hull := f.hull[w.other()]
	earlier := len(hull)
	if earlier > 0 && depth(hull[earlier-1]) == depth(q) {
		earlier--
	}
	if earlier == 0 {
		return
	}
	i := 0
	for i+1 < earlier && w.sign()*(line{hull[i], q}).side(hull[i+1]) >= 0 {
		i++
	}
	f.hull[w.other()], f.limit[w], f.limited[w] = hull[i:], line{hull[i], q}, true
}

// farthestSegment is the segment through a gate that gets furthest.
type farthestSegment struct {
	segment
	// tip is its end in the corridor. No segment through the gate has a point
	// that is higher or further right (Lemma 4.9).
	tip point
	// window holds its last contact with each wall. One of them is the tip.
	window gate
}

// shoot finds the maximal visibility edge of a gate, in time linear in the
// number of vertices that it passes.
func (v *view) shoot(g gate) farthestSegment {
	var f funnel
	for w, q := range v.posts(g) {
		if !f.add(w, q) {
			l := f.limit[w.other()]
			s := farthestSegment{tip: l.hit(w, q)}
			s.window[w], s.window[w.other()] = s.tip, l.b
			s.segment = v.chord(l, s.tip)
			return s
		}
	}
	tip := at(v.bounds.Max)
	return farthestSegment{v.chord(f.limit[upper], tip), tip, gate{tip, tip}}
}

// sight returns a rising segment from a gate to the extreme edge at the end of
// a wall: the top edge for the upper wall, and the right edge for the lower.
// The gate must not face that edge squarely.
func (v *view) sight(g gate, to wall) (segment, bool) {
	var f funnel
	for w, q := range v.posts(g) {
		if q.Floor() == v.bounds.Max {
			break
		}
		if !f.add(w, q) {
			return segment{}, false
		}
	}
	l, far := f.limit[to], at([...]layout.Segment{upper: v.top, lower: v.right}[to].B)
	if to.sign()*l.side(far) > 0 {
		return segment{}, false
	}
	return v.chord(l, l.hit(to, far)), true
}

func (v *view) leftGate() gate   { return gate{at(v.left.B), at(v.left.A)} }
func (v *view) bottomGate() gate { return gate{at(v.bottom.A), at(v.bottom.B)} }
func (v *view) cornerGate() gate { return gate{at(v.bounds.Min), at(v.bounds.Min)} }

// frontier returns the gate where the corridor leaves the box that reaches
// from bounds.Min to corner.
func (v *view) frontier(corner point) (g gate) {
	limit := corner.Floor()
	for w, vertices := range v.walls {
		out := search(vertices, func(q layout.Point) bool { return q.X > limit.X || q.Y > limit.Y })
		g[w] = at(vertices[out-1])
		switch {
		case out == len(vertices):
		case vertices[out].X == vertices[out-1].X:
			g[w].Y = corner.Y
		default:
			g[w].X = corner.X
		}
	}
	return g
}
