package check

import (
	"github.com/keepout-eda/keepout/check/internal/metal"
	"github.com/keepout-eda/keepout/layout"
)

// DeckNote is among the notes of every report whose verdict rests on a technology's rules.
const DeckNote = "a LEF's rules are not the foundry's whole deck"

// unstatedNote says that a layer gives a rule no limit to check.
func unstatedNote(layer, rule string) string { return layer + ": " + rule + ", for want of a rule" }

// listUnstated names the layers that have metal and no rule for its spacing or width.
func (p *pass) listUnstated() {
	d, r := p.design, p.report
	drawn := make([]bool, d.Layers.Len()+1)
	for _, w := range d.Wires.All() {
		drawn[w.Layer] = drawn[w.Layer] || !isCentreLine(w)
	}
	for _, patch := range d.Patches.All() {
		drawn[patch.Layer] = true
	}
	used := make([]bool, d.ViaDefs.Len()+1)
	for _, v := range d.Vias.All() {
		used[v.Def] = true
	}
	for id, def := range d.ViaDefs.All() {
		for _, s := range def.Shapes {
			drawn[s.Layer] = drawn[s.Layer] || used[id]
		}
	}
	lacking := metal.Unstated(d, metal.Options{Width: p.options.Width, Spacing: p.options.Spacing})
	for id, layer := range d.Layers.All() {
		for _, name := range lacking[id] {
			if drawn[id] && layer.Kind != layout.OtherLayer {
				r.NotChecked = append(r.NotChecked, unstatedNote(layer.Name, string(name)))
			}
		}
	}
	if some(&d.Layers, func(l layout.Layer) bool { return l.Width > 0 }) {
		r.Notes = append(r.Notes, DeckNote)
	}
}
