package check

import (
	"math"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

// length is a sum of segments, in ticks. Whole sums stay exact up to 2^53,
// and larger ones round instead of overflowing.
type length struct{ straight, diagonal, slanted float64 }

func (l *length) add(s layout.Segment) {
	dx, dy := float64(geom.Abs(s.A.X-s.B.X)), float64(geom.Abs(s.A.Y-s.B.Y))
	switch {
	case geom.Axial(s):
		l.straight += dx + dy
	case geom.Diagonal(s):
		l.diagonal += dx
	default:
		l.slanted += math.Hypot(dx, dy)
	}
}

func (l length) plus(m length) length {
	return length{l.straight + m.straight, l.diagonal + m.diagonal, l.slanted + m.slanted}
}

func (l length) units(grid layout.Grid) float64 {
	return (l.straight + float64(l.diagonal*math.Sqrt2) + l.slanted) / float64(grid.Ticks())
}

// netSize is what is measured on a net.
type netSize struct {
	length            length
	pins, vias, bends int
	// byLayer has the parts of the length, where that is not the sum of the wires.
	byLayer []layerLength
}

type layerLength struct {
	layer layout.LayerID
	length
}

// measure counts a chip's wires segment by segment, as its router does.
// Elsewhere wire that is listed twice counts once.
func (n *netPass) measure() netSize {
	d, net := n.design, int(n.lines.ID)
	size := netSize{pins: len(n.members.Pins.Of(net)), bends: n.lines.Bends()}
	for _, id := range n.members.Connections.Of(net) {
		if !netlist.ToPort(d, d.Connections.At(id)) {
			size.pins++
		}
	}
	for _, id := range n.members.Vias.Of(net) {
		if !d.Vias.At(id).Special {
			size.vias++
		}
	}
	if !sumsSegments(d) {
		for _, run := range n.lines.Runs {
			size.length.add(run.Segment)
			if last := len(size.byLayer) - 1; last < 0 || size.byLayer[last].layer != run.Layer {
				size.byLayer = append(size.byLayer, layerLength{layer: run.Layer})
			}
			size.byLayer[len(size.byLayer)-1].add(run.Segment)
		}
		return size
	}
	for _, id := range n.members.Wires.Of(net) {
		if w := d.Wires.At(id); !w.Special {
			size.length.add(w.Segment)
		}
	}
	return size
}

func sumsSegments(d *layout.Design) bool { return d.FileGrid != 0 || d.Format == "def" }

// listNets puts the nets and their total length in the report.
func (p *pass) listNets(sizes []netSize) {
	d, routes, costs := p.design, p.routes(), p.netCosts()
	var total length
	p.report.Nets = make([]Net, 0, len(sizes))
	for id, size := range sizes {
		l := size.length
		total = total.plus(l)
		net := d.Nets.At(layout.NetID(id))
		if net.Listing == layout.Special {
			p.report.SpecialNets = append(p.report.SpecialNets, net.Name)
		}
		if id == 0 || net.Listing == layout.Special {
			continue
		}
		entry := Net{Name: net.Name, Pins: size.pins, Vias: size.vias, Length: l.units(d.Grid), Bends: size.bends, Route: routes[layout.NetID(id)]}
		if costs != nil {
			entry.Cost = &costs[id]
		}
		if entry.Route != nil && entry.Failure == "" {
			// The router's sum may be rounded differently in the last digit.
			if cost := costs[id]; entry.LowerBound > cost*(1-1e-12) && entry.LowerBound < cost*(1+1e-12) {
				entry.LowerBound = cost
			}
		}
		p.report.Nets = append(p.report.Nets, entry)
	}
	p.report.Length = total.units(d.Grid)
}
