package noncross

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/path"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// junction is a point of two wirings where one of them ends, turns or meets the other.
type junction struct {
	at   layout.Point
	arms [2]arms
	// next is the following junction along each arm that both have.
	next [4]*junction
	seen bool
}

func (k *junction) shared() arms { return k.arms[0] & k.arms[1] }

// crosses reports whether no small shift of the wires would part w from other.
func (w *wiring) crosses(other *wiring) bool {
	if !w.bounds.Touches(other.bounds) {
		return false
	}
	return slices.ContainsFunc(junctionsOf(w, other), func(k *junction) bool {
		return !k.seen && k.parts(path.Still) == [2]bool{}
	})
}

// parts reports in which orders the two wirings can lie side by side on one of
// k's shared arms, so that they are apart at k and all that lies beyond it.
// Order i has wiring i first, counter-clockwise round k.
func (k *junction) parts(arm path.Heading) (possible [2]bool) {
	k.seen = true
	var beyond [4][2]bool
	for h := range path.Still {
		beyond[h] = [2]bool{true, true}
		// Only a walk that meets itself shares a loop with another wiring.
		if h != arm && k.shared().has(h) && !k.next[h].seen {
			beyond[h] = k.next[h].parts(h.Reverse())
		}
	}
	for orders := range 16 {
		owners := make([]int, 0, 8)
		fits := true
		for h := range path.Still {
			first := orders >> h & 1
			for _, owner := range [...]int{first, 1 - first} {
				if k.arms[owner].has(h) {
					owners = append(owners, owner)
				}
			}
			// From the other end of an arm, the order is reversed.
			fits = fits && beyond[h][1-first]
		}
		// Apart, each wiring's arms are together on the circle.
		if fits && len(slices.Compact(owners)) <= 3 {
			possible[orders>>arm&1] = true
		}
	}
	return possible
}

func junctionsOf(a, b *wiring) []*junction {
	var points []layout.Point
	for _, s := range a.segments {
		for id := range b.index.Touching(s.Bounds()) {
			common := s.Bounds().Intersect(b.segments[id].Bounds())
			points = append(points, common.Min, common.Max)
		}
	}
	slices.SortFunc(points, geom.ComparePoints)
	var junctions []*junction
	for _, p := range slices.Compact(points) {
		junctions = append(junctions, &junction{at: p, arms: [2]arms{a.armsAt(p), b.armsAt(p)}})
	}
	link := func(h path.Heading) {
		for i, k := range junctions {
			if k.shared().has(h) {
				k.next[h], junctions[i+1].next[h.Reverse()] = junctions[i+1], k
			}
		}
	}
	link(path.North)
	slices.SortStableFunc(junctions, func(k, l *junction) int { return cmp.Compare(k.at.Y, l.at.Y) })
	link(path.East)
	return junctions
}
