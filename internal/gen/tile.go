package gen

import (
	"strconv"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/layout"
)

// Tile returns nx by ny copies of a chip or planar design, side by side and too
// far apart to break a rule. Each copy has nets of its own, power included, and
// its names begin with "t0_", "t1_" and so on. So the result has nx*ny times the
// faults of d. A boundary becomes one rectangle around all copies. Graphs,
// routing results, skeletons and uninterpreted text are left out.
func Tile(d *layout.Design, nx, ny int) *layout.Design {
	out := d.Clone()
	out.Graph, out.Routing, out.Skeletons = nil, nil, nil
	for _, table := range []interface{ Clear() }{
		&out.Obstacles, &out.Nets, &out.Pins, &out.Wires, &out.Vias, &out.Patches,
		&out.Instances, &out.Connections, &out.Verbatim, &out.Tracks, &out.FillBlockages,
	} {
		table.Clear()
	}
	// A wildcard would reach into every copy.
	pitch, connections := tilePitch(d), chip.Connections(d)
	var shift layout.Point
	for i := range max(nx, 0) * max(ny, 0) {
		shift = layout.Pt(int64(i%nx)*pitch.X, int64(i/nx)*pitch.Y)
		c := copier{
			from: d, to: out, prefix: "t" + strconv.Itoa(i) + "_",
			move: layout.Transform{Shift: shift}, nets: layout.NetID(out.Nets.Len()),
		}
		c.copyNetsAndObstacles()
		c.copyWiring()
		c.copyCells(connections)
		c.copyTracks()
	}
	if d.Boundary != nil {
		box := d.Boundary.Bounds()
		out.Boundary = layout.Rect{Min: box.Min, Max: box.Max.Add(shift)}.Polygon()
	}
	return out
}

// tilePitch returns the step between copies. It keeps them on the design's grids.
func tilePitch(d *layout.Design) layout.Point {
	box := d.Bounds()
	var rule int64
	for _, l := range d.Layers.All() {
		rule = max(rule, l.Width)
		for _, s := range l.Spacings {
			rule = max(rule, s.Min)
		}
		for i := 0; l.RunLengths != nil && i < len(l.RunLengths.Gaps); i++ {
			for _, gap := range l.RunLengths.Gaps[i] {
				rule = max(rule, gap)
			}
		}
	}
	step := max(d.Technology.ManufacturingGrid, 1)
	if d.FileGrid > 0 {
		step *= d.Grid.Ticks() / d.FileGrid.Ticks()
	}
	margin := max(box.Dx(), box.Dy())/50 + 4*rule
	return layout.Pt((box.Dx()+margin)/step*step+step, (box.Dy()+margin)/step*step+step)
}

// copier adds one copy of a design to another.
type copier struct {
	from, to *layout.Design
	prefix   string
	move     layout.Transform
	// nets is the number of nets before this copy.
	nets layout.NetID
}

func (c copier) net(id layout.NetID) layout.NetID {
	if id == layout.NoNet {
		return id
	}
	return c.nets + id
}

func (c copier) name(name string) string {
	if name == "" {
		return name
	}
	return c.prefix + name
}

func (c copier) copyNetsAndObstacles() {
	for _, n := range c.from.Nets.All() {
		n.Name = c.prefix + n.Name
		c.to.Nets.Add(n)
	}
	for _, p := range c.from.Pins.All() {
		ports := p.Ports
		p.Name, p.Net, p.At, p.Ports = c.name(p.Name), c.net(p.Net), c.move.Point(p.At), nil
		for _, port := range ports {
			shapes := make([]layout.Shape, len(port))
			for i, s := range port {
				shapes[i] = c.move.Shape(s)
			}
			p.Ports = append(p.Ports, shapes)
		}
		c.to.Pins.Add(p)
	}
	for _, o := range c.from.Obstacles.All() {
		o.Name, o.Shape = c.name(o.Name), c.move.Shape(o.Shape)
		c.to.Obstacles.Add(o)
	}
	for _, o := range c.from.FillBlockages.All() {
		o.Name, o.Shape = c.name(o.Name), c.move.Shape(o.Shape)
		c.to.FillBlockages.Add(o)
	}
}

// copyTracks copies those that no earlier copy shares. A track crosses the whole die.
func (c copier) copyTracks() {
	for _, t := range c.from.Tracks.All() {
		along, across := c.move.Shift.X, c.move.Shift.Y
		if t.Direction == layout.Vertical {
			along, across = across, along
		}
		if t.Start += across; along == 0 {
			c.to.Tracks.Add(t)
		}
	}
}

func (c copier) copyWiring() {
	for _, w := range c.from.Wires.All() {
		w.Net, w.A, w.B = c.net(w.Net), c.move.Point(w.A), c.move.Point(w.B)
		c.to.Wires.Add(w)
	}
	for _, v := range c.from.Vias.All() {
		v.Net, v.At = c.net(v.Net), c.move.Point(v.At)
		c.to.Vias.Add(v)
	}
	for _, p := range c.from.Patches.All() {
		p.Net, p.Shape = c.net(p.Net), c.move.Shape(p.Shape)
		c.to.Patches.Add(p)
	}
}

func (c copier) copyCells(connections []layout.Connection) {
	before := layout.InstanceID(c.to.Instances.Len())
	for _, cell := range c.from.Instances.All() {
		cell.Name, cell.At = c.prefix+cell.Name, c.move.Point(cell.At)
		c.to.Instances.Add(cell)
	}
	for _, k := range connections {
		k.Net, k.Instance = c.net(k.Net), before+k.Instance
		c.to.Connections.Add(k)
	}
}
