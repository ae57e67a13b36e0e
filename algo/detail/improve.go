package detail

import "slices"

const (
	// improvePasses is how often each rerouted net is looked at again.
	improvePasses = 2
	// mostBranches bounds the size of a net whose branches are tried one by one.
	mostBranches = 400
)

// improve shortens the nets that were routed anew, and makes no conflict: the
// detours of the negotiation may be needless by now, and a tree that grew pin by
// pin often has a better way for one of its branches.
func (r *Router) improve() {
	r.probeMode = yielding
	defer func() { r.probeMode = negotiating }()
	var nets []*net
	for _, n := range r.nets {
		if n != nil && n.rerouted && !n.improved {
			n.improved, nets = true, append(nets, n)
		}
	}
	for range improvePasses {
		gained := nets[:0]
		for i, n := range nets {
			if r.stopped() {
				return
			}
			if r.improveNet(n) {
				gained = append(gained, n)
			}
			r.progress(len(nets) - i - 1)
		}
		nets = gained
	}
}

func (r *Router) improveNet(n *net) (gained bool) {
	defer func(tries int) { n.tries = tries }(n.tries)
	n.tries = 0
	for _, e := range r.branches(n) {
		if !slices.Contains(n.wiring, e) {
			continue
		}
		g := r.newGraph(n, without(n.wiring, func(f *element) bool { return *f == e || f.form == patchForm }))
		g.prune(blocked)
		gained = r.tryFrom(n, r.pruned(g)) || gained
	}
	return gained
}

// branches returns an element of each stretch of a net between pins and forks.
func (r *Router) branches(n *net) (found []element) {
	if len(n.wiring) > mostBranches {
		return nil
	}
	g := r.newGraph(n, without(n.wiring, func(e *element) bool { return e.form == patchForm }))
	degree, last := make([]int, len(g.vertices)), make([]int32, len(g.vertices))
	for _, e := range g.edges {
		degree[e.u]++
		degree[e.v]++
	}
	r.sets.Reset(len(g.edges))
	for i, e := range g.edges {
		for _, v := range [...]int32{e.u, e.v} {
			if degree[v] == 2 && v >= g.terminals && last[v] > 0 {
				r.sets.Union(int32(i), last[v]-1)
			}
			last[v] = int32(i) + 1
		}
	}
	seen := make([]bool, len(g.edges))
	// Vias come first, since a wire may be part of several stretches.
	for _, wanted := range [...]form{viaForm, wireForm} {
		for i, e := range g.edges {
			if root := r.sets.Find(int32(i)); e.element != link && g.wiring[e.element].form == wanted && !seen[root] {
				seen[root], found = true, append(found, g.wiring[e.element])
			}
		}
	}
	return found
}

// tryFrom joins a net up from a part of its wiring, and keeps the result if it is cheaper.
func (r *Router) tryFrom(n *net, part []element) bool {
	before, worth := n.wiring, r.worth(n.wiring)
	r.rewire(n, part)
	_, flaws, cutOff := r.reroute(n, nil, worth-r.worth(part))
	if cutOff == nil && flaws == nil && r.worth(n.wiring) < worth && r.conflicts(n) == nil {
		return true
	}
	r.rewire(n, before)
	return false
}
