package def

import (
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/internal/glob"
	"github.com/keepout-eda/keepout/layout"
)

// maxMatches is the largest number of names that patterns may be tried on, in all.
const maxMatches = 1 << 28

// terminal is a pin of a cell or, with cell 0, of every cell of a macro.
type terminal struct {
	cell  layout.InstanceID
	macro layout.MacroID
	pin   int32
}

func terminalOf(c layout.Connection) terminal { return terminal{c.Instance, c.Macro, c.Pin} }

// expandPatterns turns "( * pin )" into a connection for each macro that has
// the pin, and any other pattern into one for each cell that it matches.
func (r *reader) expandPatterns() error {
	d := r.design
	var tries int64
	for _, m := range r.patterns {
		if tries += int64(d.Macros.Len()); m.cell != "*" {
			tries += int64(d.Instances.Len())
		}
		if tries > maxMatches {
			return r.errorAt(m.pos, "wildcards would be tried on more than %d names", maxMatches)
		}
	}
	for _, m := range r.patterns {
		before := d.Connections.Len()
		r.expand(m)
		if err := r.catalog.Budget.Spend(int64(d.Connections.Len() - before)); err != nil {
			return r.errorAt(m.pos, "%w", err)
		}
		if d.Connections.Len() == before {
			r.catalog.Warnings.Add(m.pos, "( %s %s ) matches no pin of any cell", m.cell, m.pin)
			r.keep(kept.Unresolved, int32(max(m.net, 0)), m.cell+" "+m.pin, m.pos)
		}
	}
	return nil
}

func (r *reader) expand(m deferredConnection) {
	d := r.design
	connect := func(cell layout.InstanceID, macro layout.MacroID) {
		if _, has := r.findPin(macro, m.pin); has || d.Macros.At(macro).Undefined {
			d.Connections.Add(layout.Connection{Net: m.net, Instance: cell, Macro: macro, Pin: r.needPin(macro, m.pin, m.pos), Pos: m.pos})
		}
	}
	if m.cell == "*" {
		for id := range d.Macros.All() {
			connect(0, id)
		}
		return
	}
	fold := func(name string) string { return name }
	if r.ownNamesIgnoreCase() {
		fold = strings.ToUpper
	}
	pattern := literal(fold(m.cell), true)
	for id, cell := range d.Instances.All() {
		if glob.Match(pattern, literal(fold(cell.Name), false), '%') {
			connect(id, cell.Macro)
		}
	}
}

// dropRepeats leaves one connection for each pin of a cell and each net that lists it.
func (r *reader) dropRepeats() error {
	d := r.design
	// A bit for each pin finds the few that may repeat, with no map of them all.
	seen := make([]uint32, d.Instances.Len()+1)
	suspects := map[terminal]bool{}
	for _, c := range d.Connections.All() {
		bit := uint32(1) << (c.Pin % 32)
		if seen[c.Instance]&bit != 0 {
			suspects[terminalOf(c)] = true
		}
		seen[c.Instance] |= bit
	}
	clear(seen)
	for t := range suspects {
		seen[t.cell] = 1
	}
	repeats, listed := map[layout.ConnectionID]bool{}, map[layout.Connection]bool{}
	for id, c := range d.Connections.All() {
		if seen[c.Instance] == 0 || !suspects[terminalOf(c)] {
			continue
		}
		if c.Pos = (layout.Pos{}); listed[c] {
			repeats[id] = true
		}
		listed[c] = true
	}
	remove(&d.Connections, repeats)
	return nil
}
