package algo

import (
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/internal/stack"
	"github.com/keepout-eda/keepout/layout"
)

// net is a net to route in the plane, and then its outcome.
type net struct {
	id layout.NetID
	// pins are all its placed pins. points are their distinct places, in the
	// order of the pins, and first names the first pin at each.
	pins   []layout.PinID
	points []layout.Point
	first  []layout.PinID
	layer  layout.LayerID

	route   plane.Route
	wires   []layout.Wire
	vias    []stack.Via
	failure string
	// scope says to which layers the outcome is limited, if not to all.
	scope string
}

// chooseNets returns the nets to route, each with its layer.
func (r *routing) chooseNets() ([]*net, error) {
	d := r.design
	if d.Nets.Len() == 0 && d.Pins.Len() > 0 {
		r.makeOneNet()
	}
	wanted := map[string]bool{}
	for _, name := range r.Nets {
		wanted[name] = false
	}
	pins := netlist.PlacedPins(d)
	var nets []*net
	for id, n := range d.Nets.All() {
		if _, named := wanted[n.Name]; named || len(r.Nets) == 0 && n.Listing != layout.Special {
			nets = append(nets, newNet(d, id, pins.Of(int(id))))
			if named {
				wanted[n.Name] = true
			}
		}
	}
	for _, name := range r.Nets {
		if !wanted[name] {
			return nil, fmt.Errorf("there is no net %q", name)
		}
	}
	r.chooseLayers(nets)
	return nets, nil
}

// makeOneNet puts the pins of a design that has no nets on one.
func (r *routing) makeOneNet() {
	d := r.design
	id := d.Nets.Add(layout.Net{Name: "net"})
	for i, p := range d.Pins.All() {
		p.Net = id
		d.Pins.Set(i, p)
	}
	for i, w := range d.Wires.All() {
		w.Net = id
		d.Wires.Set(i, w)
	}
}

func newNet(d *layout.Design, id layout.NetID, pins []layout.PinID) *net {
	n := &net{id: id, pins: pins}
	seen := make(map[layout.Point]bool, len(pins))
	for _, pin := range pins {
		for _, at := range targets(d.Pins.At(pin)) {
			if !seen[at] {
				seen[at], n.points, n.first = true, append(n.points, at), append(n.first, pin)
			}
		}
	}
	return n
}

// targets returns the points at which to reach a pin: one on each of its ports.
func targets(p layout.Pin) []layout.Point {
	points := []layout.Point{p.At}
	for _, port := range p.Ports {
		if len(port) > 0 && !slices.ContainsFunc(port, func(s layout.Shape) bool { return s.Bounds().Contains(p.At) }) {
			points = append(points, port[0].Outline()[0])
		}
	}
	return points
}

func layerOf(p layout.Pin) layout.LayerID { return layerAt(p, p.At, layout.NoLayer) }

// layerAt returns, of the layers that a pin has at a point, the nearest to another.
func layerAt(p layout.Pin, at layout.Point, near layout.LayerID) layout.LayerID {
	var layers []layout.LayerID
	for _, s := range portAt(p, at) {
		if s.Bounds().Contains(at) {
			layers = append(layers, s.Layer)
		}
	}
	if layers == nil {
		return p.Layer
	}
	return nearestLayer(layers, near)
}

func nearestLayer(layers []layout.LayerID, to layout.LayerID) layout.LayerID {
	return slices.MinFunc(layers, func(a, b layout.LayerID) int { return int(geom.Abs(int64(a-to)) - geom.Abs(int64(b-to))) })
}

// chooseLayers gives each net the plane that it has if it is routed on one: the
// allowed layer nearest to that of most of its pins. Nets that must respect each other share one.
func (r *routing) chooseLayers(nets []*net) {
	choose := func(nets ...*net) layout.LayerID {
		layer := commonestLayer(r.design, nets...)
		if unlimited := r.Layer == "" && r.Layers == nil; r.all == 0 || layer == layout.NoLayer && unlimited {
			return layer
		}
		i, _ := slices.BinarySearch(r.allowed, layer)
		return nearestLayer(r.allowed[max(i-1, 0):min(i+1, len(r.allowed))], layer)
	}
	shared := choose(nets...)
	for _, n := range nets {
		if n.layer = shared; !r.together() {
			n.layer = choose(n)
		}
	}
}

func commonestLayer(d *layout.Design, nets ...*net) layout.LayerID {
	if d.Layers.Len() == 0 {
		return layout.NoLayer
	}
	votes, best := map[layout.LayerID]int{}, layout.NoLayer
	for _, n := range nets {
		for _, pin := range n.pins {
			layer := layerOf(d.Pins.At(pin))
			if layer == layout.NoLayer {
				continue
			}
			if votes[layer]++; votes[layer] > votes[best] || votes[layer] == votes[best] && layer < best {
				best = layer
			}
		}
	}
	return best
}

// among returns a test of whether a net is one of nets.
func (r *routing) among(nets []*net) func(layout.NetID) bool {
	listed := make([]bool, r.design.Nets.Len()+1)
	for _, n := range nets {
		listed[n.id] = true
	}
	return func(id layout.NetID) bool { return listed[id] }
}
