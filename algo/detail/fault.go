package detail

import (
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

// Kind says what a [Fault] calls for.
type Kind uint8

// The kinds of fault.
const (
	// Misplaced metal must leave the fault's box, or take another shape there.
	Misplaced Kind = iota
	// Open calls for the net's pins to be joined.
	Open
	// Small metal needs a patch.
	Small
	// Antenna calls for a jumper between the gates and the metal in the box.
	Antenna
)

// Fault is an error that a checker found.
type Fault struct {
	Kind Kind
	// Nets are those at fault. It is enough that one of them gives way.
	Nets []layout.NetID
	// Layer is NoLayer for a fault on every layer.
	Layer layout.LayerID
	Box   layout.Rect
	// Gates are the boxes of an antenna's gate pins.
	Gates []layout.Rect
}

// plan queues the work that each fault calls for.
func (r *Router) plan(faults []Fault) {
	type shared struct {
		area
		nets  []*net
		metal [][]area
	}
	var between []shared
	for _, f := range faults {
		if r.stopped() {
			return
		}
		place := area{r.layers[f.Layer], f.Box.Grow(1)}
		var nets []*net
		var metal [][]area
		for _, id := range f.Nets {
			if n := r.nets[id]; n != nil {
				if r.prepare(n); f.Kind != Misplaced || r.metalAt(n, place) != nil {
					n.stuck, nets, metal = false, append(nets, n), append(metal, r.metalAt(n, place))
				} else {
					n.failure = "only pins, or special, FIXED or COVER wiring lie there; move them in the tool that placed them"
				}
			}
		}
		if len(nets) > 1 && f.Kind == Misplaced {
			between = append(between, shared{place, nets, metal})
		} else if len(nets) > 0 {
			r.ask(nets[0], f, place)
		}
	}
	for _, s := range between {
		// An earlier repair may have moved one of the nets, or is about to.
		settled := false
		for i, n := range s.nets {
			settled = settled || !slices.Equal(r.metalAt(n, s.area), s.metal[i]) || n.rerouted && n.wiring == nil
		}
		if !settled && !r.stopped() {
			n := r.easiest(s.nets, s.area)
			r.ask(n, Fault{}, s.area)
			r.turn(n)
		}
	}
}

// metalAt returns what a net's movable wiring covers of a place.
func (r *Router) metalAt(n *net, place area) (found []area) {
	for i := range n.wiring {
		for a := range r.metal(&n.wiring[i]) {
			if (place.layer == nil || a.layer == place.layer) && a.box.Touches(place.box) {
				found = append(found, area{a.layer, a.box.Intersect(place.box)})
			}
		}
	}
	return found
}

// easiest returns the net that can leave a place at the least cost.
func (r *Router) easiest(nets []*net, place area) *net {
	best, least := nets[0], int64(4*blocked)
	for _, n := range nets {
		before := n.wiring
		cost, flaws, _ := r.reroute(n, []area{place}, blocked)
		if cost += int64(len(flaws))*r.flawCost + int64(n.faults)*8*r.pitch; slices.Equal(before, n.original) {
			cost += 20 * r.pitch
		}
		if r.rewire(n, before); cost < least {
			best, least = n, cost
		}
	}
	return best
}

// ask queues a net for a fault.
func (r *Router) ask(n *net, f Fault, place area) {
	n.asked, n.due = true, true
	r.enqueue(n)
	switch {
	case f.Kind == Open && n.wiring == nil:
		r.takeOut(n)
	case f.Kind == Open && !n.joinAll:
		n.joinAll = true
	case f.Kind == Antenna && place.layer != nil:
		r.planJumpers(n, place.layer, f)
	case f.Kind == Small && n.faults == 0:
		n.faults++
	default:
		if f.Kind != Misplaced {
			place.layer = nil
		}
		n.ripAt = append(n.ripAt, place)
		// The rule may be one that the search knows nothing of, so the place itself must cost.
		again := int64(1)
		if n.changed() {
			n.faults++
			again = int64(4 * n.faults)
		}
		for i := range n.wiring {
			// Another via may keep a rule that this one breaks.
			e := &n.wiring[i]
			if e.form == viaForm && f.Kind == Misplaced && len(f.Nets) == 1 && (e.fresh() || place.layer != nil && place.cut) && r.touches(e, place) {
				n.suspectVias = append(n.suspectVias, e.def)
			}
		}
		for _, a := range r.metalAt(n, place) {
			box := a.box
			if place.layer != nil {
				box = place.box
			}
			a.shapes.addHistory(box, n.id, again*r.pitch)
		}
	}
}

// takeOut queues a net to be routed from nothing.
func (r *Router) takeOut(n *net) {
	r.prepare(n)
	r.rewire(n, nil)
	n.asked, n.due, n.joinAll, n.rerouted = true, true, true, true
	if r.enqueue(n); n.reserved == nil {
		r.reserve(n)
	}
}
