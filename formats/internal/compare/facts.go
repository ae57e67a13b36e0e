package compare

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// describer puts the objects of a design in words.
type describer struct {
	*layout.Design
	state func(string)
}

func (t describer) sayf(format string, args ...any) { t.state(fmt.Sprintf(format, args...)) }

func (t describer) point(p layout.Point) string {
	return "(" + t.Grid.Format(p.X) + " " + t.Grid.Format(p.Y) + ")"
}

func (t describer) outline(ring layout.Polygon) string {
	corners := build.Canonical(ring)
	if box := ring.Bounds(); len(corners) < 3 || len(corners) == 4 && geom.Rectilinear(corners) {
		corners = layout.Polygon{box.Min, box.Max}
	}
	var text strings.Builder
	for _, p := range corners {
		text.WriteString(t.point(p))
	}
	return text.String()
}

func (t describer) layer(id layout.LayerID) string { return t.Layers.At(id).Name }

func (t describer) net(id layout.NetID) string { return t.Nets.At(id).Name }

func (t describer) shape(s layout.Shape) string {
	return fmt.Sprintf("%s on %q", t.outline(s.Outline()), t.layer(s.Layer))
}

func (t describer) obstacle(o layout.Obstacle) string {
	return fmt.Sprintf("%s, soft %t %s, spacing %t %s, rule width %s, except power %t", t.shape(o.Shape), o.Soft,
		t.Grid.Format(o.Limit), o.HasSpacing, t.Grid.Format(o.Spacing), t.Grid.Format(o.RuleWidth), o.ExceptPower)
}

// Everything states all that a check reads of a design but its layers' rules,
// and its uninterpreted text. Names that a reader makes up are left out.
func Everything(d *layout.Design, state func(string)) {
	t := describer{d, state}
	t.sayf("the unit %q", d.Unit)
	t.sayf("the metric %q", d.Metric)
	t.sayf("the seams %q", d.Seams)
	t.sayf("a via cost of %s, obstacles grown by %s, joins at ends %t", d.Grid.Format(d.ViaCost), d.Grid.Format(d.Grown), d.JoinsAtEnds)
	t.sayf("missing shapes: %t", len(d.Missing) > 0)
	for _, v := range d.Verbatim.All() {
		if words := strings.Fields(v.Text); len(words) > 0 {
			t.sayf("the %s text %q", v.Section, strings.Join(words, " "))
		}
	}
	if d.Graph != nil {
		t.graph()
		return
	}
	if d.Boundary != nil {
		t.sayf("the boundary %s", t.outline(d.Boundary))
	}
	for id, l := range d.Layers.All() {
		t.sayf("layer %d, %s, of kind %d and width %s, with unchecked rules %q", id, l.Name, l.Kind, d.Grid.Format(l.Width), l.Unchecked)
	}
	for id, o := range d.Obstacles.All() {
		if o.Name == build.ObstacleName(id) {
			o.Name = ""
		}
		t.sayf("obstacle %q at %s", o.Name, t.obstacle(o))
	}
	for _, o := range d.FillBlockages.All() {
		t.sayf("a fill blockage at %s", t.obstacle(o))
	}
	for _, k := range d.Tracks.All() {
		t.sayf("%d tracks of direction %d on %q from %s, %s apart, with mask %d %t",
			k.Count, k.Direction, k.Layers, d.Grid.Format(k.Start), d.Grid.Format(k.Step), k.Mask, k.SameMask)
	}
	t.sayf("no netlist: %t", d.NoNetlist)
	t.nets()
	t.wiring()
	t.cells()
}

func (t describer) nets() {
	for _, n := range t.Nets.All() {
		t.sayf("net %s of use %d and listing %d", n.Name, n.Use, n.Listing)
	}
	for id, p := range t.Pins.All() {
		if p.Name == build.PinName(id) {
			p.Name = ""
		}
		t.sayf("pin %q of net %q at %s on %q, unplaced %t, of direction %d, logical %t, relisted %t",
			p.Name, t.net(p.Net), t.point(p.At), t.layer(p.Layer), p.Unplaced, p.Direction, p.Logical, p.Relisted)
		t.antenna(fmt.Sprintf("pin %q", p.Name), p.Antenna)
		for _, port := range p.Ports {
			for _, s := range port {
				t.sayf("metal of pin %q at %s, in a port of %d", p.Name, t.shape(s), len(port))
			}
		}
	}
}

// antenna leaves out the last digits, which a DEF's square units may change.
func (t describer) antenna(pin string, values []layout.AntennaValue) {
	for _, v := range values {
		t.sayf("%s has the antenna value %s %.12g, of oxide %d on %q", pin, v.Kind, v.Value, v.Oxide+1, v.Layer)
	}
}

func (t describer) wiring() {
	for _, w := range t.Wires.All() {
		if geom.ComparePoints(w.A, w.B) > 0 {
			w.A, w.B, w.ExtendA, w.ExtendB = w.B, w.A, w.ExtendB, w.ExtendA
		}
		t.sayf("a wire of net %q from %s to %s on %q, %s wide, extended by %s and %s, style %q, special %t, status %d",
			t.net(w.Net), t.point(w.A), t.point(w.B), t.layer(w.Layer), t.Grid.Format(w.Width),
			t.Grid.Format(w.ExtendA), t.Grid.Format(w.ExtendB), t.style(w.Style), w.Special, w.Status)
	}
	used := make([]bool, t.ViaDefs.Len()+1)
	for _, v := range t.Vias.All() {
		def := t.ViaDefs.At(v.Def)
		t.sayf("via %s of net %q at %s %s from %q to %q, special %t, status %d",
			def.Name, t.net(v.Net), t.point(v.At), v.Orient, t.layer(def.Bottom), t.layer(def.Top), v.Special, v.Status)
		if !used[v.Def] {
			for _, s := range def.Shapes {
				t.sayf("metal of via %s at %s", def.Name, t.shape(s))
			}
		}
		used[v.Def] = true
	}
	for _, p := range t.Patches.All() {
		t.sayf("a patch of net %q at %s, special %t, status %d", t.net(p.Net), t.shape(p.Shape), p.Special, p.Status)
	}
}

func (t describer) style(id layout.StyleID) string {
	if id == 0 {
		return ""
	}
	return t.outline(t.Styles.At(id))
}

func (t describer) cells() {
	for _, m := range t.Macros.All() {
		t.sayf("macro %s of class %q %q and size %s, undefined %t", m.Name, m.Class, m.Subclass, t.point(m.Size), m.Undefined)
		for _, p := range m.Pins {
			t.sayf("pin %s of macro %s, of use %d and direction %d, joined to %q", p.Name, m.Name, p.Use, p.Direction, p.MustJoin)
			t.antenna("pin "+p.Name+" of macro "+m.Name, p.Antenna)
			for _, s := range p.Shapes {
				t.sayf("metal of pin %s of macro %s at %s", p.Name, m.Name, t.shape(s))
			}
		}
		for _, o := range m.Obstructions {
			t.sayf("an obstruction of macro %s at %s", m.Name, t.obstacle(o))
		}
	}
	for _, c := range t.Instances.All() {
		t.sayf("cell %s, a %s at %s %s, unplaced %t, status %d", c.Name, t.Macros.At(c.Macro).Name, t.point(c.At), c.Orient, c.Unplaced, c.Status)
	}
	for _, c := range t.Connections.All() {
		m := t.Macros.At(c.Macro)
		t.sayf("pin %s of cell %q, a %s, on net %s", m.Pins[c.Pin].Name, t.Instances.At(c.Instance).Name, m.Name, t.net(c.Net))
	}
}

func (t describer) graph() {
	g := t.Graph
	t.sayf("a graph of %d nodes, of the variant %q", g.Nodes, g.Variant)
	for _, e := range g.Edges.All() {
		t.sayf("edge %d-%d of weight %s", e.U, e.V, g.Grid.Format(e.Weight))
	}
	for _, node := range g.Terminals {
		t.sayf("terminal %d", node)
	}
	for _, node := range slices.Sorted(maps.Keys(g.Places)) {
		t.sayf("node %d at %s", node, t.point(g.Places[node]))
	}
	Solution(t.Design, t.state)
}

// Solution states the solution of a graph, if it has one.
func Solution(d *layout.Design, state func(string)) {
	tree := d.Graph.Solution
	if tree == nil {
		return
	}
	state(fmt.Sprintf("a solution that claims %q", tree.Claimed))
	for _, link := range tree.Links {
		state(fmt.Sprintf("edge %d-%d of the solution", link.U, link.V))
	}
}
