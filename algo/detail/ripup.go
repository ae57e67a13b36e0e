package detail

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// ripUp takes out a net's wiring at some places, and the loose ends that this
// leaves. It takes more each time that the net is tried.
func (r *Router) ripUp(n *net, places []area) {
	tries := int64(min(n.tries, 12))
	wiring := without(n.wiring, func(e *element) bool { return e.fresh() && e.form == patchForm })
	for _, place := range places {
		wiring = r.cutOut(wiring, place, r.pitch*(2+2*tries))
		if tries >= 2 {
			wiring = r.cutOut(wiring, area{nil, place.box.Grow(r.pitch * (tries - 1))}, 0)
		}
	}
	if len(places) > 0 {
		length := r.pitch * (4 + 8*tries)
		if n.rerouted {
			length += 40 * r.pitch
		}
		g := r.newGraph(n, wiring)
		g.prune(length)
		wiring = r.pruned(g)
	}
	r.rewire(n, wiring)
}

// cutOut returns the wiring without what touches a place. A wire loses only the
// stretch that passes it, and a margin at each end of that.
func (r *Router) cutOut(wiring []element, place area, margin int64) []element {
	kept := make([]element, 0, len(wiring)+1)
	for i := range wiring {
		e := &wiring[i]
		if !r.touches(e, place) {
			kept = append(kept, *e)
			continue
		}
		if !e.plainWire() || r.offGrid(e) {
			continue
		}
		l, inX := r.layers[e.layer], e.A.Y == e.B.Y
		lo, hi := extent(place.box.Grow(margin+e.width), inX)
		first, last := extent(e.Bounds(), inX)
		for side, stops := range [...][]int64{l.lines(inX, max(first+1, lo-4*l.pitch), lo), l.lines(inX, hi, min(last-1, hi+4*l.pitch))} {
			if len(stops) == 0 {
				continue
			}
			end, cut := e.Bounds().Min, stops[len(stops)-1]
			if side == 1 {
				end, cut = e.Bounds().Max, stops[0]
			}
			at := geom.Nearest(e.Bounds(), layout.Pt(cut, cut))
			if end == e.A {
				kept = append(kept, e.part(e.A, at))
			} else {
				kept = append(kept, e.part(at, e.B))
			}
		}
	}
	return kept
}

// offGrid reports whether a plain wire runs along a line where none may lie.
func (r *Router) offGrid(e *element) bool {
	if e.A.Y == e.B.Y {
		return e.A.Y%r.quantum != 0
	}
	return e.A.X%r.quantum != 0
}

// reroute rips a net up at some places and joins it again for less than limit.
// It returns the cost and the flaws in the new wiring. If it cannot reach a pin
// it returns that, and leaves the net as it was.
func (r *Router) reroute(n *net, places []area, limit int64) (cost int64, flaws []area, cutOff *terminal) {
	before := n.wiring
	r.prepare(n)
	r.ripUp(n, places)
	if cost, cutOff = r.connect(n, limit); cutOff != nil {
		r.rewire(n, before)
		return blocked, nil, cutOff
	}
	g := r.newGraph(n, n.wiring)
	g.prune(blocked)
	r.rewire(n, straightened(r.pruned(g)))
	return cost, r.finish(n), nil
}

// straightened joins fresh wires that continue one another.
func straightened(wiring []element) []element {
	type end struct {
		at    layout.Point
		layer layout.LayerID
		width int64
		rule  layout.WireRuleID
		inX   bool
	}
	joins := func(e *element) bool { return e.fresh() && e.plainWire() }
	starts := map[end]int{}
	for i := range wiring {
		if e := &wiring[i]; joins(e) {
			if e.A != e.Bounds().Min {
				e.A, e.B, e.extendA, e.extendB = e.B, e.A, e.extendB, e.extendA
			}
			starts[end{e.A, e.layer, e.width, e.rule, e.A.Y == e.B.Y}] = i
		}
	}
	for i := range wiring {
		for e := &wiring[i]; joins(e) && e.A != e.B; {
			key := end{e.B, e.layer, e.width, e.rule, e.A.Y == e.B.Y}
			next, ok := starts[key]
			if !ok {
				break
			}
			delete(starts, key)
			e.B, e.extendB, wiring[next].B = wiring[next].B, wiring[next].extendB, wiring[next].A
		}
	}
	return slices.DeleteFunc(wiring, func(e element) bool { return joins(&e) && e.A == e.B })
}
