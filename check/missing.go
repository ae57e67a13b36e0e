package check

import (
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

// missingShapes returns what keeps d from being clean. A design that names no
// missing shape, such as one built in code, is searched for them.
func missingShapes(d *layout.Design) []layout.Remark {
	m := missing{design: d, remarks: slices.Clone(d.Missing), seen: map[string]bool{}}
	if len(d.Missing) == 0 {
		m.findUndefined()
		m.findUndrawnPins()
		m.findUnplacedPins()
	}
	m.findNetlist()
	return m.remarks
}

// missing collects remarks, each text once.
type missing struct {
	design  *layout.Design
	remarks []layout.Remark
	seen    map[string]bool
}

func (m *missing) add(pos layout.Pos, format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !m.seen[text] {
		m.seen[text], m.remarks = true, append(m.remarks, layout.Remark{Pos: pos, Text: text})
	}
}

func (m *missing) findUndefined() {
	d := m.design
	if some(&d.ViaDefs, func(def layout.ViaDef) bool { return def.Undefined }) {
		for _, via := range d.Vias.All() {
			if def := d.ViaDefs.At(via.Def); def.Undefined {
				m.add(via.Pos, "via %s is not defined", def.Name)
			}
		}
	}
	if some(&d.Macros, func(macro layout.Macro) bool { return macro.Undefined }) {
		for _, cell := range d.Instances.All() {
			if macro := d.Macros.At(cell.Macro); macro.Undefined && !cell.Unplaced {
				m.add(cell.Pos, "macro %s is not defined", macro.Name)
			}
		}
	}
}

// findUndrawnPins leaves out supply pins, which may connect through the substrate.
func (m *missing) findUndrawnPins() {
	for _, c := range m.design.Connections.All() {
		macro := m.design.Macros.At(c.Macro)
		if pin := &macro.Pins[c.Pin]; len(pin.Shapes) == 0 && pin.Use == layout.Signal {
			m.add(pin.Pos, "pin %s of macro %s has no shape", pin.Name, macro.Name)
		}
	}
}

// findUnplacedPins leaves out a net's only pin, and a logical or supply pin, which may only name its net.
func (m *missing) findUnplacedPins() {
	d := m.design
	if !some(&d.Pins, func(pin layout.Pin) bool { return pin.Unplaced }) {
		return
	}
	members := netlist.New(d)
	for id, pin := range d.Pins.All() {
		net := int(pin.Net)
		alone := pin.Net == layout.NoNet || len(members.Pins.Of(net))+len(members.Connections.Of(net)) < 2
		if pin.Unplaced && !pin.Logical && !alone && d.Nets.At(pin.Net).Use == layout.Signal {
			m.add(pin.Pos, "pin %s is on a net and is not placed", netlist.Label(pin.Name, id))
		}
	}
}

// findNetlist notes that cells have signals, and nothing says how they are connected.
func (m *missing) findNetlist() {
	d := m.design
	isSignal := func(pin layout.MacroPin) bool { return pin.Use == layout.Signal }
	if d.NoNetlist && some(&d.Instances, func(cell layout.Instance) bool { return slices.ContainsFunc(d.Macros.At(cell.Macro).Pins, isSignal) }) {
		m.add(layout.Pos{Source: d.Instances.At(1).Pos.Source}, "cells have signal pins and there is no NETS section, so no connection of theirs was checked")
	}
}
