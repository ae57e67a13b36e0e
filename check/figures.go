package check

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

// LayerUse is the signal wiring on one layer. A via counts on its lower metal.
// Wires that are on every layer count under the empty name.
type LayerUse struct {
	Name   string  `json:"name"`
	Length float64 `json:"length"`
	Vias   int     `json:"vias"`
}

// NetLength is the size of a net.
type NetLength struct {
	Name   string  `json:"name"`
	Pins   int     `json:"pins"`
	Length float64 `json:"length"`
	Vias   int     `json:"vias"`
}

// rankedNets is the length of a report's lists of the worst nets.
const rankedNets = 10

// listFigures puts in the report where the wire went: by layer, by net and by place.
func (p *pass) listFigures(members *netlist.Members, sizes []netSize) {
	d, r := p.design, p.report
	r.Layers = layerUses(d, sizes)
	var wired []layout.NetID
	for id, net := range d.Nets.All() {
		if net.Listing != layout.Special && sizes[id].length != (length{}) {
			wired = append(wired, id)
		}
	}
	sizeOf := func(id layout.NetID) NetLength {
		return NetLength{d.Nets.At(id).Name, sizes[id].pins, sizes[id].length.units(d.Grid), sizes[id].vias}
	}
	for _, id := range wired {
		r.LongestNets = keepWorst(r.LongestNets, sizeOf(id), func(n NetLength) float64 { return n.Length })
	}
	r.Detours = worstDetours(d, members, wired, sizeOf)
	if len(wired) > 1 {
		r.Congestion = congestion(d, r.Layers)
	}
}

// keepWorst puts an item in its place among the rankedNets with the highest
// score. Of equals, the earlier one comes first.
func keepWorst[T any](worst []T, item T, score func(T) float64) []T {
	if len(worst) == rankedNets && score(item) <= score(worst[rankedNets-1]) {
		return worst
	}
	i, _ := slices.BinarySearchFunc(worst, item, func(kept, item T) int { return cmp.Or(cmp.Compare(score(item), score(kept)), -1) })
	worst = slices.Insert(worst, i, item)
	return worst[:min(len(worst), rankedNets)]
}

// layerUses lists each routing layer, and any other that has wiring.
func layerUses(d *layout.Design, sizes []netSize) (uses []LayerUse) {
	lengths, vias := make([]length, d.Layers.Len()+1), make([]int, d.Layers.Len()+1)
	for _, size := range sizes {
		for _, part := range size.byLayer {
			lengths[part.layer] = lengths[part.layer].plus(part.length)
		}
	}
	if sumsSegments(d) {
		for _, w := range d.Wires.All() {
			if !w.Special {
				lengths[w.Layer].add(w.Segment)
			}
		}
	}
	for _, v := range d.Vias.All() {
		if !v.Special {
			vias[d.ViaDefs.At(v.Def).Bottom]++
		}
	}
	for id := range layout.LayerID(len(lengths)) {
		layer := d.Layers.At(id)
		if id != layout.NoLayer && layer.Kind == layout.RoutingLayer || vias[id] > 0 || lengths[id] != (length{}) {
			uses = append(uses, LayerUse{layer.Name, lengths[id].units(d.Grid), vias[id]})
		}
	}
	return uses
}
