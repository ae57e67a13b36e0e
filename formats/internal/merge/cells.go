package merge

import (
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

// joinCells allows cells only as a repeat of the design's own placement.
func (m *merger) joinCells() error {
	name := func(c layout.Instance) string { return c.Name }
	m.cells = join(&m.part.Instances, &m.d.Instances, name, func(layout.Instance) layout.InstanceID { return 0 })
	for id, c := range m.part.Instances.All() {
		own := m.d.Instances.At(m.cells[id])
		if m.cells[id] == 0 || own.At != c.At || own.Orient != c.Orient || m.d.Macros.At(own.Macro).Name != m.part.Macros.At(c.Macro).Name {
			return m.errorf(c.Pos, "the design has no cell %s in that place; cells cannot be merged, so give this file as the design", c.Name)
		}
	}
	return nil
}

// connections puts on their nets the pins of cells that the design leaves
// unconnected. One that the design has on another net is an error.
func (m *merger) connections() error {
	if m.part.Connections.Len() == 0 {
		return nil
	}
	type terminal struct {
		cell  layout.InstanceID
		macro layout.MacroID
		pin   int32
	}
	d := m.d
	nets := make(map[terminal]layout.NetID, d.Connections.Len())
	// earlier holds the other listings of the pins that are on several nets.
	earlier := map[terminal][]layout.NetID{}
	for _, c := range d.Connections.All() {
		t := terminal{c.Instance, c.Macro, c.Pin}
		if net, listed := nets[t]; listed {
			earlier[t] = append(earlier[t], net)
		}
		nets[t] = c.Net
	}
	d.NoNetlist = d.NoNetlist && m.part.NoNetlist
	name := func(v layout.Macro) string { return v.Name }
	macros := join(&m.part.Macros, &d.Macros, name, func(layout.Macro) layout.MacroID { return 0 })
	for _, c := range m.part.Connections.All() {
		if macros[c.Macro] == 0 {
			continue // a wildcard on a macro that has no cell
		}
		pin, net := m.part.Macros.At(c.Macro).Pins[c.Pin].Name, m.nets[c.Net]
		t := terminal{m.cells[c.Instance], macros[c.Macro], m.macroPin(macros[c.Macro], pin, c.Pos)}
		switch own, listed := nets[t]; {
		case listed && own != net && !slices.Contains(earlier[t], net):
			cell := "*"
			if t.cell != 0 {
				cell = d.Instances.At(t.cell).Name
			}
			return m.errorf(c.Pos, "pin %s of cell %s is on net %s, and in the design on net %s", pin, cell, d.Nets.At(net).Name, d.Nets.At(own).Name)
		case !listed && nets[terminal{0, t.macro, t.pin}] != net:
			d.Connections.Add(layout.Connection{Net: net, Instance: t.cell, Macro: t.macro, Pin: t.pin, Pos: m.pos(c.Pos)})
		}
	}
	return nil
}

// macroPin finds a pin of one of the design's macros. If the macro lacks it, it
// is added with no shape.
func (m *merger) macroPin(id layout.MacroID, name string, pos layout.Pos) int32 {
	macro := m.d.Macros.At(id)
	if i := slices.IndexFunc(macro.Pins, func(p layout.MacroPin) bool { return p.Name == name }); i >= 0 {
		return int32(i)
	}
	if !macro.Undefined {
		m.miss(layout.Remark{Pos: pos, Text: "macro " + macro.Name + " has no pin " + name})
	}
	macro.Pins = append(slices.Clip(macro.Pins), layout.MacroPin{Name: name, Pos: m.pos(pos)})
	m.d.Macros.Set(id, macro)
	return int32(len(macro.Pins) - 1)
}
