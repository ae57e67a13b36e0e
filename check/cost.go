package check

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/derive"
	"github.com/keepout-eda/keepout/layout"
)

// netCosts returns by net the cost of the wiring that a router added, or of all
// the wiring in a design that states a via cost, and puts the total in the report.
// It returns nil for any other design. Wire that overlaps counts each time.
func (p *pass) netCosts() []float64 {
	d, routing := p.design, p.design.Routing
	if routing == nil {
		if !d.HasViaCost || len(p.rules) == 0 {
			return nil
		}
		routing = &layout.Routing{ViaCost: d.ViaCost}
	}
	costs, total := make([]length, d.Nets.Len()+1), length{}
	for id, w := range d.Wires.All() {
		if int(id) > routing.KeptWires && !w.Special {
			costs[w.Net].add(w.Segment)
		}
	}
	for id, v := range d.Vias.All() {
		if def := d.ViaDefs.At(v.Def); int(id) > routing.KeptVias && !v.Special {
			costs[v.Net].straight += float64(routing.ViaCost) * float64(derive.ViaSteps(d, def.Bottom, def.Top))
		}
	}
	units := make([]float64, len(costs))
	for net, cost := range costs {
		units[net], total = cost.units(d.Grid), total.plus(cost)
	}
	p.report.Cost, p.report.ViaCost = new(total.units(d.Grid)), d.Grid.Float(routing.ViaCost)
	return units
}

// routes returns what the router said about each net, with the wiring that it added.
func (p *pass) routes() map[layout.NetID]*Route {
	d, grid := p.design, p.design.Grid
	if d.Routing == nil {
		return nil
	}
	routes := make(map[layout.NetID]*Route, len(d.Routing.Nets))
	for _, r := range d.Routing.Nets {
		routes[r.Net] = &Route{
			Algorithm: r.Algorithm, LowerBound: r.LowerBound, Optimal: r.Optimal,
			Factor: r.Factor, Searched: r.Searched, Note: r.Note, Failure: r.Failure, Scope: r.Scope,
		}
	}
	for id, w := range d.Wires.All() {
		if r := routes[w.Net]; r != nil && !w.Special && int(id) > d.Routing.KeptWires {
			r.Wires = append(r.Wires, [4]float64{grid.Float(w.A.X), grid.Float(w.A.Y), grid.Float(w.B.X), grid.Float(w.B.Y)})
			r.WireLayers, r.Width = append(r.WireLayers, d.Layers.At(w.Layer).Name), grid.Float(w.Width)
		}
	}
	for id, v := range d.Vias.All() {
		if r, def := routes[v.Net], d.ViaDefs.At(v.Def); r != nil && !v.Special && int(id) > d.Routing.KeptVias {
			r.NewVias = append(r.NewVias, NewVia{[2]float64{grid.Float(v.At.X), grid.Float(v.At.Y)}, d.Layers.At(def.Bottom).Name, d.Layers.At(def.Top).Name})
		}
	}
	for _, r := range routes {
		if r.Wires != nil && !slices.ContainsFunc(r.WireLayers, func(name string) bool { return name != r.WireLayers[0] }) {
			r.Layer, r.WireLayers = r.WireLayers[0], nil
		}
	}
	return routes
}

// Score returns the figure by which the design's whole wiring compares with
// another solution or a published one: its length, plus the cost of its vias.
func (r *Report) Score() float64 {
	routed, added := false, 0
	for _, n := range r.Nets {
		if n.Route != nil {
			routed, added = true, added+len(n.Wires)+len(n.NewVias)
		}
	}
	if r.Cost == nil || routed && added < r.Counts.Wires+r.Counts.Vias {
		return r.Length + r.ViaCost*float64(r.Counts.Vias)
	}
	return *r.Cost
}
