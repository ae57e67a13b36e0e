package detail

import "github.com/keepout-eda/keepout/layout"

// Design returns the input with the present wiring. What is left of the old
// wiring keeps its order and its source lines, and the new wiring follows. The
// result shares its other tables with the input, so clone it before changing those.
func (r *Router) Design() *layout.Design {
	d := r.design
	changed := make([]bool, len(r.nets))
	type origin struct {
		form   form
		source int32
	}
	left := map[origin][]element{}
	ids := r.Changed()
	for _, id := range ids {
		changed[id] = true
		for _, e := range r.nets[id].wiring {
			if !e.fresh() {
				left[origin{e.form, e.source}] = append(left[origin{e.form, e.source}], e)
			}
		}
	}
	out := *d
	out.Wires.Clear()
	out.Vias.Clear()
	out.Patches.Clear()
	for id, w := range d.Wires.All() {
		if !changed[w.Net] || !r.movesWire(w) {
			out.Wires.Add(w)
			continue
		}
		for _, e := range left[origin{wireForm, int32(id)}] {
			w.Segment, w.ExtendA, w.ExtendB = e.Segment, e.extendA, e.extendB
			out.Wires.Add(w)
		}
	}
	for id, v := range d.Vias.All() {
		if !changed[v.Net] || !r.movesVia(v) || left[origin{viaForm, int32(id)}] != nil {
			out.Vias.Add(v)
		}
	}
	for id, p := range d.Patches.All() {
		if !changed[p.Net] || !r.movesPatch(p) || left[origin{patchForm, int32(id)}] != nil {
			out.Patches.Add(p)
		}
	}
	for _, id := range ids {
		for _, e := range r.nets[id].wiring {
			switch {
			case !e.fresh():
			case e.form == wireForm:
				w := e.wire()
				w.Net = id
				out.Wires.Add(w)
			case e.form == viaForm:
				out.Vias.Add(layout.Via{At: e.A, Def: e.def, Net: id})
			default:
				out.Patches.Add(layout.Patch{Shape: layout.Shape{Layer: e.layer, Rect: e.Bounds()}, Net: id})
			}
		}
	}
	return &out
}
