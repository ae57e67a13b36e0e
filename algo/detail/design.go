package detail

import (
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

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
	wirings := make([][]element, len(ids))
	for i, id := range ids {
		changed[id], wirings[i] = true, r.nets[id].withOldIdentities()
		for _, e := range wirings[i] {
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
	for i, id := range ids {
		for _, e := range wirings[i] {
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

// withOldIdentities returns the net's wiring, in which what was taken out and
// drawn again just as it was counts as old.
func (n *net) withOldIdentities() []element {
	if len(n.original) == 0 {
		return n.wiring
	}
	now, was := anonymous(n.wiring), anonymous(n.original)
	if a, b := straightened(slices.Clone(now)), straightened(slices.Clone(was)); len(a) == len(b) && sameElements(a, b) {
		return n.original
	}
	old := make(map[element]element, len(was))
	for i, e := range was {
		old[e] = n.original[i]
	}
	wiring := slices.Clone(n.wiring)
	for i, e := range now {
		if same, known := old[e]; known {
			wiring[i] = same
		}
	}
	return wiring
}

// anonymous returns the elements as if they were fresh.
func anonymous(wiring []element) []element {
	wiring = slices.Clone(wiring)
	for i := range wiring {
		if e := &wiring[i]; e.plainWire() && e.A != e.Bounds().Min {
			e.A, e.B, e.extendA, e.extendB = e.B, e.A, e.extendB, e.extendA
		}
		wiring[i].source = 0
	}
	return wiring
}

func sameElements(a, b []element) bool {
	surplus := make(map[element]int, len(a))
	for _, e := range a {
		surplus[e]++
	}
	return !slices.ContainsFunc(b, func(e element) bool {
		surplus[e]--
		return surplus[e] < 0
	})
}
