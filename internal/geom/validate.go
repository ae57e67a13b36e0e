package geom

import (
	"errors"
	"fmt"

	"github.com/keepout-eda/keepout/layout"
)

// Validate is [layout.Design.Validate], and also refuses a polygon that crosses
// itself, whose inside is in doubt.
func Validate(d *layout.Design) (err error) {
	if err := d.Validate(); err != nil {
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
