package geom

import (
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

const (
	// CopiesInMemory is about as many shapes as a check holds in 3 GB.
	CopiesInMemory = 8_000_000
	copiesEach     = 32
)

// LimitCopies guards work that takes an object which spans layers as a copy on
// each. It allows free copies, plus a few for each such object.
func LimitCopies(d *layout.Design, free int) error {
	// upTo counts the routing and cut layers as far as each layer.
	upTo := make([]int, d.Layers.Len()+1)
	for id, layer := range d.Layers.All() {
		if upTo[id] = upTo[id-1]; layer.Kind != layout.OtherLayer {
			upTo[id]++
		}
	}
	all := upTo[len(upTo)-1]
	if all <= copiesEach {
		return nil
	}
	objects, copies := 0, 0
	count := func(layer layout.LayerID) {
		if layer == layout.NoLayer {
			objects, copies = objects+1, copies+all
		}
	}
	for _, o := range d.Obstacles.All() {
		count(o.Layer)
	}
	for _, w := range d.Wires.All() {
		count(w.Layer)
	}
	for _, p := range d.Patches.All() {
		count(p.Layer)
	}
	for _, p := range d.Pins.All() {
		for _, s := range slices.Concat(p.Ports...) {
			count(s.Layer)
		}
	}
	for _, v := range d.Vias.All() {
		if def := d.ViaDefs.At(v.Def); upTo[def.Top]-upTo[def.Bottom] > copiesEach {
			objects, copies = objects+1, copies+upTo[def.Top]-upTo[def.Bottom]
		}
	}
	if limit := free + copiesEach*objects; copies > limit {
		return fmt.Errorf("%d objects that have no layer, or span many, make %d copies on the %d layers, and the limit is %d: give them layers, or list fewer layers",
			objects, copies, all, limit)
	}
	return nil
}
