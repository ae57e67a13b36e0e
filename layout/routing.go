package layout

import "slices"

// Routing is what a router says about the wires that it made.
type Routing struct {
	// Independent means that each net was routed on its own, so nets may cross.
	Independent bool
	// Nets has an entry for each routed net, and one with NoNet for a graph.
	Nets []NetRouting
	// Notes hold for the whole design.
	Notes []string
	// Losses name what the routed design lacks of the one that was given, such
	// as the cells of a chip. Writing the design lists them.
	Losses []string
	// ViaCost is the length that each new via costs, for each step from one
	// routing layer to the next.
	ViaCost int64
	// The design's first KeptWires wires and KeptVias vias were there before.
	KeptWires, KeptVias int
}

// NetRouting is the outcome for one net.
type NetRouting struct {
	Net       NetID
	Algorithm string
	// LowerBound is a cost, in units, that no legal route is cheaper than. The
	// cost is the length of the new wires, plus that of the new vias.
	LowerBound float64
	// Optimal is true only where the route is proven best for its objective.
	Optimal bool
	// Factor, if not 0, is the approximation factor that the method guarantees.
	Factor float64
	// Searched counts the nodes that a path search visited, and Explored is
	// the searched part of the graph, if it was asked for.
	Searched int64
	Explored []Segment
	// Note qualifies the result, such as "stopped at the time limit".
	Note string
	// Failure is the reason that the net has no route, or empty.
	Failure string
	// Scope, such as "on layer M1", says to which routes the search was held.
	// LowerBound, Optimal, Factor and Failure speak only of those.
	Scope string
}

func (r *Routing) clone() *Routing {
	if r == nil {
		return nil
	}
	c := *r
	c.Nets, c.Notes, c.Losses = slices.Clone(r.Nets), slices.Clone(r.Notes), slices.Clone(r.Losses)
	return &c
}

func (r *Routing) scale(k scaler) {
	if r == nil {
		return
	}
	r.ViaCost = k.n(r.ViaCost)
	for i := range r.Nets {
		r.Nets[i].Explored = mapped(r.Nets[i].Explored, k.segment)
	}
}
