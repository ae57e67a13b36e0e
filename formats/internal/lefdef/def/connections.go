package def

import (
	"slices"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/internal/container"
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

func (r *reader) expand(m mention) {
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
	for id, cell := range d.Instances.All() {
		if glob.Match(m.cell, cell.Name, '%') {
			connect(id, cell.Macro)
		}
	}
}

// joinGroups returns, for each macro with a MUSTJOIN, the pins that each of its
// pins must be joined to, itself among them.
func (r *reader) joinGroups() map[layout.MacroID][][]int32 {
	all := map[layout.MacroID][][]int32{}
	for id, m := range r.design.Macros.All() {
		if !slices.ContainsFunc(m.Pins, func(p layout.MacroPin) bool { return p.MustJoin != "" }) {
			continue
		}
		sets := container.NewSets(len(m.Pins))
		for i, pin := range m.Pins {
			if other, ok := r.macros[id].index[pin.MustJoin]; ok {
				sets.Union(int32(i), other)
			} else if pin.MustJoin != "" {
				r.catalog.Missing.Add(pin.Pos, "pin %s of macro %s must join pin %s, which the macro lacks", pin.Name, m.Name, pin.MustJoin)
			}
		}
		members := container.Group(len(m.Pins), func(emit func(int, int32)) {
			for i := range int32(len(m.Pins)) {
				emit(int(sets.Find(i)), i)
			}
		})
		for i := range int32(len(m.Pins)) {
			all[id] = append(all[id], members.Of(int(sets.Find(i))))
		}
	}
	return all
}

// joinPins puts each pin that must join another on that pin's net, and gives
// the wiring of MUSTJOIN entries to the net of the pin that they name.
func (r *reader) joinPins() error {
	d, groups := r.design, r.joinGroups()
	if len(groups) == 0 && len(r.mustJoins) == 0 {
		return nil
	}
	nets := map[terminal]layout.NetID{}
	for _, c := range d.Connections.All() {
		if c.Net > 0 && (len(r.mustJoins) > 0 || groups[c.Macro] != nil) {
			nets[terminalOf(c)] = c.Net
		}
	}
	for id := range layout.ConnectionID(d.Connections.Len()) {
		c := d.Connections.At(id + 1)
		if c.Net < 0 || groups[c.Macro] == nil {
			continue
		}
		group := groups[c.Macro][c.Pin]
		if err := r.catalog.Budget.Spend(int64(len(group) - 1)); err != nil {
			return r.errorAt(c.Pos, "%w", err)
		}
		for _, c.Pin = range group {
			if nets[terminalOf(c)] == layout.NoNet {
				nets[terminalOf(c)] = c.Net
				d.Connections.Add(c)
			}
		}
	}
	r.adoptWiring(nets, groups)
	return nil
}

// adoptWiring replaces the stand-ins that addNet gave to MUSTJOIN entries.
func (r *reader) adoptWiring(nets map[terminal]layout.NetID, groups map[layout.MacroID][][]int32) {
	if len(r.mustJoins) == 0 {
		return
	}
	d := r.design
	owners := make([]layout.NetID, len(r.mustJoins))
	for i, m := range r.mustJoins {
		owners[i] = r.mustJoinNet(m, nets, groups)
	}
	adopt := func(net *layout.NetID) {
		if *net < 0 {
			*net = owners[-*net-1]
		}
	}
	build.Update(&d.Wires, func(w *layout.Wire) { adopt(&w.Net) })
	build.Update(&d.Vias, func(v *layout.Via) { adopt(&v.Net) })
	build.Update(&d.Patches, func(p *layout.Patch) { adopt(&p.Net) })
	build.Update(&d.Connections, func(c *layout.Connection) { adopt(&c.Net) })
}

// mustJoinNet returns the net of the pin that a MUSTJOIN entry names. If the
// pin is on none, it makes one for that pin and those that it must join.
func (r *reader) mustJoinNet(m mention, nets map[terminal]layout.NetID, groups map[layout.MacroID][][]int32) layout.NetID {
	d := r.design
	c := layout.Connection{Pos: m.pos}
	var group []int32
	if c.Instance, c.Macro = r.findCell(tagOf(m.cell), []byte(m.cell)); c.Instance == 0 {
		r.catalog.Missing.Add(m.pos, unlistedCell, m.cell)
	} else {
		c.Pin = r.needPin(c.Macro, m.pin, m.pos)
		for _, t := range []terminal{terminalOf(c), {0, c.Macro, c.Pin}} {
			if nets[t] != layout.NoNet {
				return nets[t]
			}
		}
		if group = []int32{c.Pin}; int(c.Pin) < len(groups[c.Macro]) {
			group = groups[c.Macro][c.Pin]
		}
	}
	c.Net = d.Nets.Add(layout.Net{Name: "MUSTJOIN:" + m.cell + ":" + m.pin, Pos: m.pos})
	if c.Instance == 0 {
		r.keep(kept.Unresolved, int32(c.Net), m.cell+" "+m.pin, m.pos)
	}
	for _, c.Pin = range group {
		nets[terminalOf(c)] = c.Net
		d.Connections.Add(c)
	}
	return c.Net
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
