package algo

import (
	"fmt"
	"math"

	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/derive"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/stack"
	"github.com/keepout-eda/keepout/layout"
)

// layOnPlane turns the route that a plane's method found into wires, with a via
// to each pin on another layer. The net fails if an obstacle blocks such a via.
func (r *routing) layOnPlane(n *net) {
	if n.failure != "" {
		return
	}
	for _, s := range n.route.Segments {
		n.wires = append(n.wires, layout.Wire{Segment: s, Layer: n.layer, Width: r.Width, ExtendA: r.Width / 2, ExtendB: r.Width / 2})
	}
	if n.layer == layout.NoLayer || len(n.pins) < 2 {
		return
	}
	// At one place, the farthest pin on each side of the plane needs a via that serves the others.
	type side struct {
		at    layout.Point
		above bool
	}
	index := map[side]int{}
	for _, id := range n.pins {
		pin := r.design.Pins.At(id)
		for _, at := range targets(pin) {
			layer := layerAt(pin, at, n.layer)
			if layer == layout.NoLayer || layer == n.layer {
				continue
			}
			via := stack.Via{At: at, Bottom: min(layer, n.layer), Top: max(layer, n.layer)}
			if why := r.whyNoVia(via); why != "" {
				n.wires, n.vias, n.route = nil, nil, plane.Route{}
				n.failure = fmt.Sprintf("the via to %s %s", r.describePinAt(id, at), why)
				return
			}
			if i, known := index[side{at, layer > n.layer}]; known {
				n.vias[i].Bottom, n.vias[i].Top = min(n.vias[i].Bottom, via.Bottom), max(n.vias[i].Top, via.Top)
			} else {
				index[side{at, layer > n.layer}], n.vias = len(n.vias), append(n.vias, via)
			}
		}
	}
	n.route.LowerBound += r.viaCosts(n)
}

// whyNoVia completes "the via ..." if an obstacle is in its way, and is else empty.
func (r *routing) whyNoVia(via stack.Via) string {
	for layer := via.Bottom; layer <= via.Top; layer++ {
		if o, blocked := r.scenes[layer]().hardObstacleAt(via.At); blocked {
			return "would pass obstacle " + o + " on layer " + r.design.Layers.At(layer).Name
		}
	}
	return ""
}

func (r *routing) viaCosts(n *net) (cost float64) {
	for _, via := range n.vias {
		cost += float64(r.design.Routing.ViaCost) * float64(derive.ViaSteps(r.design, via.Bottom, via.Top))
	}
	return cost
}

// cost returns that of a net's new wiring, in ticks.
func (r *routing) cost(n *net) float64 {
	cost := r.viaCosts(n)
	for _, w := range n.wires {
		cost += math.Hypot(float64(w.A.X-w.B.X), float64(w.A.Y-w.B.Y))
	}
	return cost
}

// addWiring puts a net's route in the design.
func (r *routing) addWiring(n *net) {
	d := r.design
	if n.failure != "" && n.scope != "" {
		n.failure = n.scope + ", " + n.failure
	}
	r.record(n.id, n.route, n.failure, d.Grid)
	d.Routing.Nets[len(d.Routing.Nets)-1].Scope = n.scope
	if n.failure != "" {
		return
	}
	for _, via := range n.vias {
		d.Vias.Add(layout.Via{At: via.At, Net: n.id, Def: derive.PointVia(d, via.Bottom, via.Top)})
	}
	if d.JoinsAtEnds {
		n.wires = derive.SplitAtBranches(n.wires, r.stops(n))
	}
	for _, w := range n.wires {
		w.Net = n.id
		d.Wires.Add(w)
	}
}

// stops returns what a net's new wires may join, besides each other.
func (r *routing) stops(n *net) (stops []layout.Shape) {
	for _, via := range n.vias {
		for layer := via.Bottom; layer <= via.Top; layer++ {
			stops = append(stops, layout.Shape{Layer: layer, Rect: geom.PointBox(via.At)})
		}
	}
	for _, c := range stack.Conductors(r.design, r.members, n.id, true) {
		stops = append(stops, c.Shapes...)
	}
	return stops
}
