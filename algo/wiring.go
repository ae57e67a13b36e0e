package algo

import (
	"fmt"
	"math"
	"slices"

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
	ends, home := r.viaEnds(n)
	for _, end := range ends {
		if end.layer == home {
			continue
		}
		via := stack.Via{At: end.at, Bottom: min(end.layer, home), Top: max(end.layer, home)}
		if why := r.whyNoVia(via); why != "" {
			n.wires, n.vias, n.route = nil, nil, plane.Route{}
			n.failure = fmt.Sprintf("the via to %s %s", r.describePinAt(end.pin, end.at), why)
			return
		}
		if i, known := index[side{end.at, end.layer > home}]; known {
			n.vias[i].Bottom, n.vias[i].Top = min(n.vias[i].Bottom, via.Bottom), max(n.vias[i].Top, via.Top)
		} else {
			index[side{end.at, end.layer > home}], n.vias = len(n.vias), append(n.vias, via)
		}
	}
	n.route.LowerBound += r.viaCosts(n)
}

// viaEnd is where a via from a net's plane meets a pin.
type viaEnd struct {
	pin   layout.PinID
	at    layout.Point
	layer layout.LayerID
}

// viaEnds returns what vias must reach from the home layer, which is the net's
// plane if it has wires. A place with a pin on every layer needs no via.
func (r *routing) viaEnds(n *net) (ends []viaEnd, home layout.LayerID) {
	bridged := map[layout.Point]bool{}
	for _, id := range n.pins {
		pin := r.design.Pins.At(id)
		for _, at := range targets(pin) {
			if layer := layerAt(pin, at, n.layer); layer == layout.NoLayer {
				bridged[at] = true
			} else {
				ends = append(ends, viaEnd{id, at, layer})
			}
		}
	}
	ends = slices.DeleteFunc(ends, func(end viaEnd) bool { return bridged[end.at] })
	if len(n.points) > 1 || len(ends) == 0 {
		return ends, n.layer
	}
	layers := make([]layout.LayerID, len(ends))
	for i, end := range ends {
		layers[i] = end.layer
	}
	return ends, nearestLayer(layers, n.layer)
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
	n.route.Optimal = n.route.Optimal && n.failure == ""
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
