package def

import (
	"slices"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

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
			if other, ok := r.findPinIn(r.macros[id].dialect, id, pin.MustJoin); ok {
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
			// A partner on a later net is on this one too, which a check reports.
			if other := nets[terminalOf(c)]; other == layout.NoNet || other > c.Net {
				nets[terminalOf(c)] = c.Net
				d.Connections.Add(c)
			}
		}
	}
	r.adoptWiring(nets, groups)
	return r.joinUnlistedPins(nets, groups)
}

// joinUnlistedPins makes a net of the signal pins of a placed cell that must be
// joined and that no net lists. Supply pins go to the net that touches them.
func (r *reader) joinUnlistedPins(nets map[terminal]layout.NetID, groups map[layout.MacroID][][]int32) error {
	d := r.design
	if len(groups) == 0 || d.NoNetlist {
		return nil
	}
	for _, cell := range d.Instances.All() {
		for i, group := range groups[cell.Macro] {
			pin := d.Macros.At(cell.Macro).Pins[i]
			// The ports of a pin that is on no net need no joining.
			otherPin := func(j int32) bool { return int(j) != i && !netlist.IsPort(&d.Macros.At(cell.Macro).Pins[j]) }
			if cell.Unplaced || !slices.ContainsFunc(group, otherPin) || int(group[0]) != i || pin.Use != layout.Signal {
				continue
			}
			if err := r.catalog.Budget.Spend(int64(len(group))); err != nil {
				return r.errorAt(cell.Pos, "%w", err)
			}
			r.mustJoinNet(deferredConnection{cell: cell.Name, pin: pin.Name, pos: cell.Pos}, nets, groups)
		}
	}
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
func (r *reader) mustJoinNet(m deferredConnection, nets map[terminal]layout.NetID, groups map[layout.MacroID][][]int32) layout.NetID {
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
