package check

import (
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/centre"
	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

// checkOpenAtEnds flags the nets that are whole where metal touches, and in
// pieces because the design's wires join only at their ends.
func (p *pass) checkOpenAtEnds() {
	d, open := p.design, map[layout.NetID]bool{}
	for _, f := range p.found {
		if f.Rule == finding.Open && len(f.Nets) == 1 {
			open[f.Nets[0]] = true
		}
	}
	members := netlist.New(d)
	for net := range d.Nets.All() {
		if open[net] || len(members.Wires.Of(int(net))) == 0 {
			continue
		}
		c := contactsOf(d, members, net)
		pieces := map[int32]bool{}
		for _, port := range c.ports {
			pieces[c.joined.Find(port)] = true
		}
		if len(pieces) < 2 {
			continue
		}
		at, wire := c.missedContact(d, members.Wires.Of(int(net)))
		p.found = append(p.found, finding.Finding{
			Rule: finding.Open, Nets: []layout.NetID{net}, Box: at, Layer: wire.Layer, Pos: wire.Pos, Measured: float64(len(pieces)), Required: 1,
			Message: fmt.Sprintf("net %s is in %d pieces: a line joins only at its ends, so split this one at (%s, %s)",
				p.netName(net), len(pieces), d.Grid.Format(at.Min.X), d.Grid.Format(at.Min.Y)),
		})
	}
}

// contacts is the metal of a net with each wire reduced to its two ends. Its
// objects are numbered: first the wires, then all else.
type contacts struct {
	shapes []layout.Shape
	owners []int32
	// ports are the objects that must be joined.
	ports  []int32
	joined container.Sets
	index  *geom.Index
}

func (c *contacts) add(shapes ...layout.Shape) int32 {
	owner := c.joined.Add()
	for _, s := range shapes {
		parts := []layout.Shape{s}
		if s.Polygon != nil && geom.Rectilinear(s.Polygon) {
			parts = nil
			for _, box := range geom.Rectangles(s.Polygon) {
				parts = append(parts, layout.Shape{Layer: s.Layer, Rect: box})
			}
		}
		c.shapes, c.owners = append(c.shapes, parts...), append(c.owners, slices.Repeat([]int32{owner}, len(parts))...)
	}
	return owner
}

func contactsOf(d *layout.Design, members *netlist.Members, net layout.NetID) *contacts {
	c := &contacts{}
	point := func(layer layout.LayerID, at layout.Point) layout.Shape {
		return layout.Shape{Layer: layer, Rect: geom.PointBox(at)}
	}
	for _, id := range members.Wires.Of(int(net)) {
		w := d.Wires.At(id)
		c.add(point(w.Layer, w.A), point(w.Layer, w.B))
	}
	for _, id := range members.Vias.Of(int(net)) {
		v := d.Vias.At(id)
		var points []layout.Shape
		for def, layer := d.ViaDefs.At(v.Def), d.ViaDefs.At(v.Def).Bottom; layer <= def.Top; layer++ {
			points = append(points, point(layer, v.At))
		}
		c.add(points...)
	}
	for _, id := range members.Patches.Of(int(net)) {
		c.add(d.Patches.At(id).Shape)
	}
	for _, id := range members.Pins.Of(int(net)) {
		pin := d.Pins.At(id)
		if isPointPin(pin) {
			c.ports = append(c.ports, c.add(point(pin.Layer, pin.At)))
		}
		for _, port := range pin.Ports {
			c.ports = append(c.ports, c.add(port...))
		}
	}
	boxes := make([]layout.Rect, len(c.shapes))
	for i, s := range c.shapes {
		boxes[i] = s.Bounds()
	}
	c.index = geom.NewIndex(boxes)
	for i, s := range c.shapes {
		for j := range c.index.Touching(boxes[i]) {
			if int(j) > i && shapesTouch(s, c.shapes[j]) {
				c.joined.Union(c.owners[i], c.owners[j])
			}
		}
	}
	return c
}

// shapesTouch takes two shapes whose bounds touch.
func shapesTouch(a, b layout.Shape) bool {
	if !centre.SameLayer(a.Layer, b.Layer) {
		return false
	}
	if a.Polygon == nil && b.Polygon == nil {
		return true
	}
	p, q := a.Outline(), b.Outline()
	for i := range p {
		for j := range q {
			if geom.SegmentsTouch(p.Edge(i), q.Edge(j)) {
				return true
			}
		}
	}
	return geom.Locate(p, q[0]) == geom.Inside || geom.Locate(q, p[0]) == geom.Inside
}

// missedContact returns a place where a wire passes another piece, and that wire.
func (c *contacts) missedContact(d *layout.Design, wires []layout.WireID) (layout.Rect, layout.Wire) {
	apart := func(i int, owner int32) bool { return c.joined.Find(int32(i)) != c.joined.Find(owner) }
	boxes := make([]layout.Rect, len(wires))
	for i, id := range wires {
		w := d.Wires.At(id)
		boxes[i] = w.Bounds()
		for j := range c.index.Touching(boxes[i]) {
			if apart(i, c.owners[j]) && shapesTouch(layout.Shape{Layer: w.Layer, Rect: boxes[i]}, c.shapes[j]) {
				return boxes[i].Intersect(c.shapes[j].Bounds()), w
			}
		}
	}
	index := geom.NewIndex(boxes)
	for i, id := range wires {
		for j := range index.Touching(boxes[i]) {
			if w := d.Wires.At(id); apart(i, j) && w.Layer == d.Wires.At(wires[j]).Layer {
				return boxes[i].Intersect(boxes[j]), w
			}
		}
	}
	return boxes[0], d.Wires.At(wires[0])
}
