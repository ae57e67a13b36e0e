package check

import (
	"cmp"
	"math/big"

	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

// newReport returns what can be said about d without looking at its geometry.
func newReport(d *layout.Design) *Report {
	r := &Report{
		Name: d.Name, Format: d.Format, Unit: d.Unit, Counts: count(d),
		Inputs: []Input{}, Checked: []string{}, NotChecked: []string{}, Violations: []Violation{},
		Missing: remarks(d, missingShapes(d)), Warnings: remarks(d, d.Warnings),
	}
	if d.Graph == nil {
		r.Seams, r.Metric = string(cmp.Or(d.Seams, layout.SeamsClosed)), string(d.Metric)
	}
	for _, s := range d.Sources.All() {
		r.File, r.Inputs = cmp.Or(r.File, s.File), append(r.Inputs, Input{s.File, s.SHA256})
	}
	if d.Routing != nil {
		r.Notes = append(r.Notes, d.Routing.Notes...)
	}
	for _, s := range d.Skeletons {
		r.Obstacles = append(r.Obstacles, describeSkeleton(d, s))
	}
	return r
}

func remarks(d *layout.Design, all []layout.Remark) []string {
	var lines []string
	for _, r := range all {
		if where := d.Where(r.Pos); where != "" {
			r.Text = where + ": " + r.Text
		}
		lines = append(lines, r.Text)
	}
	return lines
}

func describeSkeleton(d *layout.Design, s layout.Skeleton) Skeleton {
	o := Skeleton{
		Name: s.Name, Layer: d.Layers.At(s.Layer).Name, Class: s.Class, Vertices: s.Vertices,
		Minimum: s.Minimum, Segments: make([][4]string, len(s.Segments)),
	}
	tick := big.NewRat(1, d.Grid.Ticks())
	for i, ends := range s.Segments {
		for k, v := range ends {
			o.Segments[i][k] = new(big.Rat).Mul(v, tick).RatString()
		}
	}
	return o
}

func count(d *layout.Design) Counts {
	if g := d.Graph; g != nil {
		c := Counts{Nets: 1, Pins: len(g.Terminals), Nodes: g.Nodes, Edges: g.Edges.Len(), Obstacles: d.Obstacles.Len()}
		if g.Solution != nil {
			c.Wires = len(g.Solution.Links)
		}
		return c
	}
	c := Counts{Pins: d.Pins.Len(), Obstacles: d.Obstacles.Len(), Instances: d.Instances.Len()}
	for _, n := range d.Nets.All() {
		if n.Listing != layout.Special {
			c.Nets++
		}
		if n.Listing != layout.Regular {
			c.SpecialNets++
		}
	}
	for _, link := range d.Connections.All() {
		if link.Instance != 0 && d.Nets.At(link.Net).Listing != layout.Special && !netlist.ToPort(d, link) {
			c.Pins++
		}
	}
	for _, w := range d.Wires.All() {
		if w.Special {
			c.SpecialWires++
		}
	}
	for _, v := range d.Vias.All() {
		if v.Special {
			c.SpecialVias++
		}
	}
	c.Wires, c.Vias = d.Wires.Len()-c.SpecialWires, d.Vias.Len()-c.SpecialVias
	return c
}
