package build

import (
	"slices"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/layout"
)

// LayerNumbers returns the number in the name of each layer, indexed by ID, if
// all names are one word and a number, as m1 and M2 are. Otherwise it returns nil.
func LayerNumbers(d *layout.Design) []int {
	numbers := make([]int, d.Layers.Len()+1)
	word := strings.TrimRight(d.Layers.At(min(1, layout.LayerID(d.Layers.Len()))).Name, "0123456789")
	for id, l := range d.Layers.All() {
		own := strings.TrimRight(l.Name, "0123456789")
		n, err := strconv.Atoi(l.Name[len(own):])
		if err != nil || !strings.EqualFold(own, word) {
			return nil
		}
		numbers[id] = n
	}
	return numbers
}

// SortLayers puts the stack of d in order, bottom first. Layers that compare
// equal keep their order.
func SortLayers(d *layout.Design, compare func(a, b layout.LayerID) int) {
	order := make([]layout.LayerID, d.Layers.Len()+1)
	for id := range order {
		order[id] = layout.LayerID(id)
	}
	if slices.SortStableFunc(order[1:], compare); slices.IsSorted(order) {
		return
	}
	old, moved := d.Layers, make([]layout.LayerID, len(order))
	d.Layers.Clear()
	for _, id := range order[1:] {
		moved[id] = d.Layers.Add(old.At(id))
	}
	renumberLayers(d, moved)
}

// renumberLayers replaces each layer l by moved[l].
func renumberLayers(d *layout.Design, moved []layout.LayerID) {
	move := func(l *layout.LayerID) { *l = moved[*l] }
	shapes := func(all *[]layout.Shape) { edit(all, func(s *layout.Shape) { move(&s.Layer) }) }
	obstacle := func(o *layout.Obstacle) { move(&o.Layer) }
	Update(&d.Obstacles, obstacle)
	Update(&d.FillBlockages, obstacle)
	Update(&d.Wires, func(w *layout.Wire) { move(&w.Layer) })
	Update(&d.Patches, func(p *layout.Patch) { move(&p.Layer) })
	Update(&d.Layers, func(l *layout.Layer) { *l = l.Renumbered(moved, nil) })
	Update(&d.WireRules, func(r *layout.WireRule) { edit(&r.Layers, func(l *layout.WireRuleLayer) { move(&l.Layer) }) })
	Update(&d.Pins, func(p *layout.Pin) {
		move(&p.Layer)
		edit(&p.Ports, shapes)
	})
	Update(&d.ViaDefs, func(v *layout.ViaDef) {
		if v.Bottom, v.Top = moved[v.Bottom], moved[v.Top]; v.Top != layout.NoLayer && v.Top < v.Bottom {
			v.Bottom, v.Top = v.Top, v.Bottom
		}
		shapes(&v.Shapes)
	})
	Update(&d.Macros, func(m *layout.Macro) {
		edit(&m.Pins, func(p *layout.MacroPin) { shapes(&p.Shapes) })
		edit(&m.Obstructions, obstacle)
	})
	edit(&d.Skeletons, func(s *layout.Skeleton) { move(&s.Layer) })
}

// edit replaces a slice, which other designs may share, by a changed copy.
func edit[T any](items *[]T, change func(*T)) {
	*items = slices.Clone(*items)
	for i := range *items {
		change(&(*items)[i])
	}
}
