package def

import (
	"maps"
	"slices"
	"sync"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/layout"
)

// finish resolves what had to wait for the whole file.
func (r *reader) finish() error {
	d := r.design
	d.NoNetlist = d.Instances.Len() > 0 && (d.NoNetlist || !r.sections["NETS"] && len(r.cellNets) == 0)
	for _, step := range []func() error{
		r.applyNotes, r.connectCellNets, r.connectPins, r.expandPatterns, r.joinPins, r.dropRepeats, r.ctx.Err,
	} {
		if err := step(); err != nil {
			return err
		}
	}
	r.catalog.AddRouterVias()
	r.checkLayers()
	r.checkPlacement()
	r.checkPinShapes()
	if !r.catalog.HasLayers() {
		stackLayers(d)
	}
	for _, section := range slices.Sorted(maps.Keys(r.kept)) {
		for _, k := range r.kept[section] {
			d.Verbatim.Add(layout.Verbatim{Format: kept.Format, Section: section, Owner: k.owner, Text: k.text, Pos: k.pos})
		}
	}
	slices.Sort(d.Technology.Unchecked)
	d.Warnings, d.Missing = r.catalog.Warnings.Close(), r.catalog.Missing.Close()
	return nil
}

// checkPlacement notes the cells and pins that nets need and that have no place.
func (r *reader) checkPlacement() {
	d := r.design
	terminals := make([]int32, d.Nets.Len()+1)
	wildcard := make([]bool, d.Macros.Len()+1)
	connected := make([]bool, d.Instances.Len()+1)
	for _, c := range d.Connections.All() {
		terminals[c.Net]++
		connected[c.Instance] = true
		wildcard[c.Macro] = wildcard[c.Macro] || c.Instance == 0
	}
	for id, cell := range d.Instances.All() {
		if cell.Unplaced && (connected[id] || wildcard[cell.Macro]) {
			r.catalog.Missing.Add(cell.Pos, "cell %s is on a net and is not placed", cell.Name)
		}
	}
	for _, pin := range d.Pins.All() {
		terminals[pin.Net]++
	}
	pads := sync.OnceValue(r.netsOnPads)
	for id, pin := range d.Pins.All() {
		switch {
		case !pin.Unplaced || pin.Net == layout.NoNet || terminals[pin.Net] < 2:
		case r.pins[id-1].shapeless && pads()[pin.Net]:
			pin.Logical = true
			d.Pins.Set(id, pin)
		default:
			r.catalog.Missing.Add(pin.Pos, "pin %s is on a net and is not placed", pin.Name)
		}
	}
}

// netsOnPads returns the nets that end on a pad or a bump, which is where they leave a whole chip.
func (r *reader) netsOnPads() map[layout.NetID]bool {
	d, nets := r.design, map[layout.NetID]bool{}
	for _, c := range d.Connections.All() {
		if class := d.Macros.At(c.Macro).Class; class == "PAD" || class == "COVER" || d.Instances.At(c.Instance).Status == layout.Cover {
			nets[c.Net] = true
		}
	}
	return nets
}

// checkPinShapes notes the signal pins that nets need and that their LEF does
// not draw. A supply pin with no shape connects through the substrate.
func (r *reader) checkPinShapes() {
	d := r.design
	undrawn := make([]map[int32]bool, d.Macros.Len()+1)
	for id, m := range d.Macros.All() {
		undrawn[id] = map[int32]bool{}
		for i, pin := range m.Pins {
			// A pin whose place is in the DEF is one that the macro lacks, which is noted already.
			if len(pin.Shapes) == 0 && pin.Use == layout.Signal && pin.Pos.Source != 1 {
				undrawn[id][int32(i)] = true
			}
		}
	}
	for _, c := range d.Connections.All() {
		if undrawn[c.Macro][c.Pin] {
			delete(undrawn[c.Macro], c.Pin)
			m := d.Macros.At(c.Macro)
			r.catalog.Missing.Add(m.Pins[c.Pin].Pos, "pin %s of macro %s has no shape", m.Pins[c.Pin].Name, m.Name)
		}
	}
}

// remove takes objects out of a table, and renumbers the rest.
func remove[ID ~int32, T any](table *layout.Table[ID, T], unwanted map[ID]bool) {
	if len(unwanted) == 0 {
		return
	}
	old := *table
	table.Clear()
	for id, item := range old.All() {
		if !unwanted[id] {
			table.Add(item)
		}
	}
}
