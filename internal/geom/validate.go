package geom

import (
	"errors"
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

// Validate is [layout.Design.Validate], and also refuses a polygon that crosses
// itself, whose inside is in doubt, and more copies on layers than fit in memory.
func Validate(d *layout.Design) (err error) {
	if err := d.Validate(); err != nil {
		return err
	}
	if err := validateCopies(d); err != nil {
		return err
	}
	if CrossesItself(d.Boundary) {
		return errors.New("the boundary crosses itself")
	}
	test := func(kind string, id int32, shapes ...layout.Shape) {
		for _, s := range shapes {
			if err == nil && CrossesItself(s.Polygon) {
				err = fmt.Errorf("%s %d: a polygon crosses itself", kind, id)
			}
		}
	}
	for id, o := range d.Obstacles.All() {
		test("obstacle", int32(id), o.Shape)
	}
	for id, p := range d.Patches.All() {
		test("patch", int32(id), p.Shape)
	}
	for id, p := range d.Pins.All() {
		for _, port := range p.Ports {
			test("pin", int32(id), port...)
		}
	}
	for id, v := range d.ViaDefs.All() {
		test("via definition", int32(id), v.Shapes...)
	}
	for id, m := range d.Macros.All() {
		for _, p := range m.Pins {
			test("macro", int32(id), p.Shapes...)
		}
		for _, o := range m.Obstructions {
			test("macro", int32(id), o.Shape)
		}
	}
	return err
}

// An object that spans layers is checked, routed around and drawn as a copy on
// each. A design may have freeCopies of them, plus copiesEach for each such object.
const (
	freeCopies = 250_000
	copiesEach = 32
)

func validateCopies(d *layout.Design) error {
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
	if limit := freeCopies + copiesEach*objects; copies > limit {
		return fmt.Errorf("%d objects that have no layer, or span many, make %d copies on the %d layers, and the limit is %d: give them layers, or list fewer layers",
			objects, copies, all, limit)
	}
	return nil
}
