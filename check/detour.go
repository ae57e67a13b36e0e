package check

import (
	"cmp"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

// Detour is a net that is longer than it would be with nothing in its way.
type Detour struct {
	NetLength
	// Direct is the length of a tree that joins the middles of the net's pins
	// and ignores every obstacle: the shortest one for up to three rectilinear
	// pins, and otherwise their minimum spanning tree.
	Direct float64 `json:"direct"`
}

// Excess returns the wire that the detour costs.
func (d Detour) Excess() float64 { return d.Length - d.Direct }

// mostSpannedPins bounds the quadratic time of a net's spanning tree. A larger net is not ranked.
const mostSpannedPins = 5000

// worstDetours ranks nets by their excess. The span of a net's pins bounds
// that from above, so only the few nets that could rank get a spanning tree.
func worstDetours(d *layout.Design, members *netlist.Members, nets []layout.NetID, sizeOf func(layout.NetID) NetLength) (worst []Detour) {
	type candidate struct {
		net  layout.NetID
		most float64
	}
	pins, ticks := pinLocator{design: d, members: members, macros: make([][]layout.Point, d.Macros.Len()+1)}, float64(d.Grid.Ticks())
	var candidates []candidate
	for _, id := range nets {
		if at := pins.of(id); len(at) > 1 && len(at) <= mostSpannedPins {
			box := layout.Polygon(at).Bounds()
			candidates = append(candidates, candidate{id, sizeOf(id).Length - distance(d.Metric, box.Min, box.Max)/ticks})
		}
	}
	slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Or(cmp.Compare(b.most, a.most), cmp.Compare(a.net, b.net)) })
	for _, c := range candidates {
		if c.most <= 0 || len(worst) == rankedNets && c.most <= worst[rankedNets-1].Excess() {
			break
		}
		if detour := (Detour{sizeOf(c.net), directLength(d.Metric, pins.of(c.net)) / ticks}); detour.Excess() > 1e-9*detour.Length {
			worst = keepWorst(worst, detour, Detour.Excess)
		}
	}
	return worst
}

func distance(metric layout.Metric, p, q layout.Point) float64 {
	if metric == layout.Octilinear {
		return geom.OctilinearDistance(p, q).Float()
	}
	return float64(p.Manhattan(q))
}

// directLength is the Direct of a [Detour], in ticks. It reorders the pins.
func directLength(metric layout.Metric, pins []layout.Point) (total float64) {
	if len(pins) <= 3 && metric != layout.Octilinear {
		box := layout.Polygon(pins).Bounds()
		return distance(metric, box.Min, box.Max)
	}
	// Prim's algorithm: pins[:i] are in the tree, and reach holds the others' distances to it.
	reach := slices.Repeat([]float64{math.Inf(1)}, len(pins))
	for i := 1; i < len(pins); i++ {
		next := i
		for k := i; k < len(pins); k++ {
			if reach[k] = min(reach[k], distance(metric, pins[i-1], pins[k])); reach[k] < reach[next] {
				next = k
			}
		}
		pins[i], pins[next], reach[i], reach[next] = pins[next], pins[i], reach[next], reach[i]
		total += reach[i]
	}
	return total
}

// pinLocator finds the middles of a net's pins.
type pinLocator struct {
	design  *layout.Design
	members *netlist.Members
	// macros has the middle of each pin of a macro, once that is asked for.
	macros [][]layout.Point
	found  []layout.Point
}

// of returns a point for each pin of a net, or none if some pin has no known
// place. The next call overwrites them.
func (l *pinLocator) of(net layout.NetID) []layout.Point {
	d := l.design
	l.found = l.found[:0]
	for _, id := range l.members.Pins.Of(int(net)) {
		if pin := d.Pins.At(id); !pin.Unplaced {
			l.found = append(l.found, middle(pin.Bounds()))
		}
	}
	for _, id := range l.members.Connections.Of(int(net)) {
		c := d.Connections.At(id)
		cell, macro := d.Instances.At(c.Instance), d.Macros.At(c.Macro)
		if c.Instance == 0 || cell.Unplaced || len(macro.Pins[c.Pin].Shapes) == 0 {
			return nil
		}
		if l.macros[c.Macro] == nil {
			l.macros[c.Macro] = pinMiddles(macro)
		}
		l.found = append(l.found, cell.Transform(macro.Size).Point(l.macros[c.Macro][c.Pin]))
	}
	return l.found
}

func pinMiddles(m layout.Macro) []layout.Point {
	middles := make([]layout.Point, len(m.Pins))
	for i, pin := range m.Pins {
		var corners layout.Polygon
		for _, s := range pin.Shapes {
			corners = append(corners, s.Bounds().Min, s.Bounds().Max)
		}
		middles[i] = middle(corners.Bounds())
	}
	return middles
}

func middle(r layout.Rect) layout.Point { return layout.Pt(r.Min.X+r.Dx()/2, r.Min.Y+r.Dy()/2) }
