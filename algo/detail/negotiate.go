package detail

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

const (
	// mostRounds bounds a negotiation, and patience the rounds in which no fewer nets are in conflict.
	mostRounds = 200
	patience   = 30
	// A negotiation may take spareSteps, and workFactor times the steps of its first round.
	spareSteps, workFactor = 1 << 22, 16
)

func (r *Router) enqueue(n *net) {
	if !n.queued {
		n.queued, r.queue = true, append(r.queue, n)
	}
}

// negotiate gives each queued net a turn, and then those that it is in conflict
// with, while the cost of a conflict rises.
func (r *Router) negotiate() {
	fewest, since, budget := len(r.nets), 0, int64(spareSteps)
	r.work = 0
	for round := 0; len(r.queue) > 0 && round < mostRounds && since < patience && r.work <= budget && !r.stopped(); round++ {
		r.presentCost = r.pitch * int64(2+min(round, 40))
		turns := r.queue
		r.queue = nil
		for i, n := range turns {
			if n.queued = false; r.stopped() {
				r.enqueue(n)
				continue
			}
			r.turn(n)
			r.progress(len(turns) - i - 1 + len(r.queue))
		}
		if round == 0 {
			budget += workFactor * r.work
		}
		if since++; len(r.queue) < fewest {
			fewest, since = len(r.queue), 0
		}
	}
}

// mostApart bounds the places of a net that are tried one by one.
const mostApart = 16

// turn reroutes a net where it was asked to, or is in conflict.
func (r *Router) turn(n *net) {
	places := n.ripAt
	conflicts := r.conflicts(n)
	for _, c := range conflicts {
		place := area{c.layer, c.box.Grow(1)}
		if !slices.Contains(places, place) {
			places = append(places, place)
			c.shapes.addHistory(c.box.Grow(c.reach/2+1), layout.NoNet, r.pitch)
		}
	}
	if len(places) == 0 && !n.due {
		return
	}
	r.release(n)
	_, flaws, cutOff := r.reroute(n, places, blocked)
	if cutOff != nil && n.tries < troubleTries && !r.stopped() {
		n.tries = troubleTries
		_, flaws, cutOff = r.reroute(n, places, blocked)
	}
	if cutOff != nil && !r.stopped() {
		n.failure = r.whyCutOff(n, cutOff)
		if n.joinAll && len(places) > 0 {
			// An open that cannot be closed need not keep the net from other repairs.
			n.joinAll = false
			_, flaws, cutOff = r.reroute(n, places, blocked)
		}
	}
	if cutOff != nil && len(places) > 1 && len(places) <= mostApart && !n.rerouted && len(n.fences) == 0 {
		// Nor need a fault that cannot be mended.
		n.tries = 0
		for _, place := range places {
			if _, more, stillOff := r.reroute(n, []area{place}, blocked); stillOff == nil {
				flaws = more
			}
		}
		n.tries = troubleTries
	}
	n.tries++
	n.ripAt, n.due, n.stuck = nil, false, cutOff != nil
	if cutOff != nil {
		n.fences = n.fences[:n.fencesKept]
	}
	if n.fencesKept = len(n.fences); cutOff != nil && n.wiring == nil {
		r.restore(n)
	}
	for _, f := range flaws {
		f.box = f.box.Grow(1)
		f.shapes.addHistory(f.box, n.id, 2*r.pitch)
		n.ripAt = append(n.ripAt, f)
		r.enqueue(n)
	}
	for _, c := range r.conflicts(n) {
		if r.enqueue(c.other); c.other.stuck && !n.stuck {
			r.enqueue(n)
		}
	}
}

// whyCutOff says why a pin cannot be reached, and what would help.
func (r *Router) whyCutOff(n *net, t *terminal) string {
	name := r.chip.PinName(t.node)
	switch {
	case t.metal == nil:
		return fmt.Sprintf("%s is not placed; place it", name)
	case !t.bounds().Touches(r.die):
		return fmt.Sprintf("%s lies outside the die; move it inside", name)
	case len(r.options.Layers) > 0:
		return fmt.Sprintf("no legal path leads to %s on the chosen layers; allow more layers, or move it", name)
	case len(n.fences) > n.fencesKept:
		return fmt.Sprintf("there is no room for a jumper near %s; add a diode there", name)
	}
	return fmt.Sprintf("obstacles, pins or wiring that may not move leave no legal path to %s; move its cell, or what is in the way", name)
}

// settle ends a negotiation. Nets that are still in conflict, or flawed, get their old wiring back.
func (r *Router) settle() {
	left := r.queue
	r.queue = nil
	// The nets with most conflicts go first, which clears the most for others.
	counts := map[*net]int{}
	for _, n := range left {
		counts[n] = len(r.conflicts(n))
	}
	slices.SortStableFunc(left, func(a, b *net) int { return cmp.Compare(counts[b], counts[a]) })
	for _, n := range left {
		r.release(n)
		switch conflicts := r.conflicts(n); {
		case r.stopped() && (len(conflicts) > 0 || n.ripAt != nil || n.due):
			n.failure = ""
			r.restore(n)
		case len(conflicts) > 0:
			r.blame(n, conflicts[0])
			r.restore(n)
		case n.ripAt != nil:
			n.failure = fmt.Sprintf("every way that was tried breaks a rule within the net %s; move the cell there", r.where(n.ripAt[0]))
			r.restore(n)
		}
		n.ripAt, n.due, n.queued = nil, false, false
	}
}

func (r *Router) blame(n *net, c conflict) {
	if !r.stopped() {
		n.failure = fmt.Sprintf("there is no room for both net %s and net %s %s; move cells apart there, or let more nets or layers change",
			r.design.Nets.At(n.id).Name, r.design.Nets.At(c.other.id).Name, r.where(c.area))
	}
}

func (r *Router) where(a area) string {
	grid := r.design.Grid
	return fmt.Sprintf("on %s at (%s, %s)", a.Name, grid.Format(a.box.Min.X), grid.Format(a.box.Min.Y))
}

// restore gives a net its old wiring, and so too each net that has taken its place.
func (r *Router) restore(n *net) {
	for todo := []*net{n}; len(todo) > 0; todo = todo[1:] {
		n := todo[0]
		r.rewire(n, n.original)
		n.rerouted, n.fences, n.fencesKept, n.avoided = false, nil, 0, nil
		for _, c := range r.conflicts(n) {
			if !slices.Contains(todo, c.other) {
				r.blame(c.other, conflict{c.area, n})
				todo = append(todo, c.other)
			}
		}
	}
}

// giveBack gives a net its old wiring if nothing has taken its place, and reports whether it did.
func (r *Router) giveBack(n *net) bool {
	if !n.changed() || len(r.conflicts(&net{id: n.id, style: n.style, wiring: n.original})) > 0 {
		return false
	}
	r.restore(n)
	return true
}
