package convert

import (
	"errors"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

var errChip = errors.New("a chip with cells is no single routing instance: cut instances out of it with CutOptions.Nets and CutOptions.Layer")

// Nets returns a planar instance for each net of d that has pins: its pins as
// points and its wires as centre lines, among all of d's obstacles, on one
// layer. With firstOnly it keeps the first net that has something to connect.
func (l *Losses) Nets(d *layout.Design, firstOnly bool) ([]*layout.Design, error) {
	if d.Instances.Len() > 0 {
		return nil, errChip
	}
	l.flatten(d)
	pins, wires := netlist.PlacedPins(d), netlist.Wires(d)
	nets := l.chooseNets(d, pins, firstOnly)
	field := fieldOf(d)
	if len(nets) == 0 {
		l.Count(d.Wires.Len(), "wire", "%s")
		return []*layout.Design{field}, nil
	}
	var instances []*layout.Design
	left := d.Wires.Len()
	for _, net := range nets {
		one := *field
		one.Nets.Add(layout.Net{Name: build.DefaultNet})
		if name := d.Nets.At(net).Name; len(nets) > 1 {
			one.Name = d.Name + "." + name
		} else if name != build.DefaultNet {
			l.Addf("the name of net %s", name)
		}
		for _, id := range pins.Of(int(net)) {
			p := d.Pins.At(id)
			one.Pins.Add(layout.Pin{Name: p.Name, Net: 1, At: p.At, Pos: p.Pos})
		}
		for _, id := range wires.Of(int(net)) {
			one.Wires.Add(layout.Wire{Net: 1, Segment: d.Wires.At(id).Segment})
		}
		instances, left = append(instances, &one), left-one.Wires.Len()
	}
	l.Count(left, "wire", "%s of nets that are left out")
	return instances, nil
}

func (l *Losses) chooseNets(d *layout.Design, pins container.Groups[layout.PinID], firstOnly bool) []layout.NetID {
	var nets []layout.NetID
	for id := range d.Nets.All() {
		if len(pins.Of(int(id))) > 0 {
			nets = append(nets, id)
		}
	}
	l.Count(d.Nets.Len()-len(nets), "net", "%s with no pin")
	switch {
	case len(nets) < 2:
		return nets
	case !firstOnly:
		l.Addf("that the %d nets share one plane: each becomes an instance of its own", len(nets))
		return nets
	}
	chosen := nets[0]
	for _, id := range nets {
		if len(pins.Of(int(chosen))) < 2 && len(pins.Of(int(id))) >= 2 {
			chosen = id
		}
	}
	l.Addf("the pins of %s: the format holds one, here %s; CutOptions.Nets chooses it", build.Count(len(nets)-1, "other net"), d.Nets.At(chosen).Name)
	return []layout.NetID{chosen}
}

// fieldOf returns what the nets of d share.
func fieldOf(d *layout.Design) *layout.Design {
	field := &layout.Design{
		Name: d.Name, Format: d.Format, Grid: d.Grid, Seams: d.Seams, Metric: d.Metric,
		Boundary: d.Boundary, Sources: d.Sources, Verbatim: d.Verbatim,
	}
	for _, o := range d.Obstacles.All() {
		o.Layer = layout.NoLayer
		field.Obstacles.Add(layout.Obstacle{Name: o.Name, Shape: o.Shape, Soft: o.Soft, Limit: o.Limit, Pos: o.Pos})
	}
	return field
}

// flatten lists what no benchmark format has a place for.
func (l *Losses) flatten(d *layout.Design) {
	if d.Layers.Len() == 1 {
		l.Addf("the layer %s", d.Layers.At(1).Name)
	} else {
		l.Count(d.Layers.Len(), "layer", "%s and any rules: the obstacles of each block all")
	}
	l.Count(d.Vias.Len(), "via", "%s")
	l.Count(d.Patches.Len(), "piece", "%s of patch metal")
	l.Count(build.CountIf(&d.Wires, func(w layout.Wire) bool { return w.Width > 0 }), "wire", "the width of %s")
	l.Count(build.CountIf(&d.Pins, func(p layout.Pin) bool { return len(p.Ports) > 0 }), "pin", "the metal of %s; each is a point")
	l.labels(d)
}

// labels lists the names, notes and rules that a format of bare geometry has no place for.
func (l *Losses) labels(d *layout.Design) {
	if d.Unit != "" {
		l.Addf("the unit, %s", d.Unit)
	}
	l.Count(len(d.Missing), "note", "%s of missing shapes")
	l.Skeletons(d)
	l.Count(build.CountIf(&d.Nets, func(n layout.Net) bool { return n.Use != layout.Signal }), "net", "the use of %s as power or ground")
	l.Count(build.CountIf(&d.Pins, func(p layout.Pin) bool { return p.Net == layout.NoNet || p.Unplaced }), "pin", "%s on no net or with no place")
	l.Count(ownNames(&d.Pins, func(p layout.Pin) string { return p.Name }, build.PinName), "pin", "the names of %s")
	l.Count(ownNames(&d.Obstacles, func(o layout.Obstacle) string { return o.Name }, build.ObstacleName), "obstacle", "the names of %s")
	l.Count(build.CountIf(&d.Obstacles, func(o layout.Obstacle) bool {
		return o.HasSpacing || o.RuleWidth != 0 || o.ExceptPower
	}), "obstacle", "the spacing rules and exceptions of %s")
}

// harden returns d with no soft obstacle.
func (l *Losses) harden(d *layout.Design) *layout.Design {
	l.Count(build.CountIf(&d.Obstacles, func(o layout.Obstacle) bool { return o.Soft }),
		"soft obstacle", "the limits of %s; each is hard, so the optimum may be longer")
	hard := *d
	hard.Obstacles.Clear()
	for _, o := range d.Obstacles.All() {
		o.Soft, o.Limit = false, 0
		hard.Obstacles.Add(o)
	}
	return &hard
}
