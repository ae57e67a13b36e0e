package def

import (
	"strings"

	"github.com/keepout-eda/keepout/layout"
)

// cellNets reads the nets that an old file lists after a cell's macro.
func (p *parser) cellNets(cell layout.Instance) {
	var nets []string
	for c := p.Peek(); c != '+' && c != ';' && c != 0; c = p.Peek() {
		if p.atEntryEnd() {
			p.Want(`";" before it`)
		} else if c == '(' {
			p.Want(`"+" before the placement, or the name of a net`)
		}
		nets = append(nets, string(p.nameOf("NET")))
	}
	if len(nets) > 0 {
		p.out.cellNets = append(p.out.cellNets, deferredConnection{cell: cell.Name, pin: strings.Join(nets, " "), pos: cell.Pos})
	}
}

// connectCellNets puts the pins of each cell that lists its nets on those, in
// the order of the macro's pins. "*" is no net. Where a net lists the cell
// itself, it says which pin it means, and that holds.
func (r *reader) connectCellNets() error {
	if len(r.cellNets) == 0 {
		return nil
	}
	d := r.design
	type member struct {
		net  layout.NetID
		cell layout.InstanceID
	}
	listed := map[member]bool{}
	for _, c := range d.Connections.All() {
		listed[member{c.Net, c.Instance}] = true
	}
	for _, m := range r.cellNets {
		cell, macro := r.findCell(tagOf(m.cell), []byte(m.cell))
		master := d.Macros.At(macro)
		for i, name := range strings.Fields(m.pin) {
			net := r.findNet(name)
			if name == "*" || listed[member{net, cell}] {
				continue
			}
			if net == layout.NoNet {
				net = r.newNet(layout.Net{Name: name, Pos: m.pos})
			}
			switch {
			case master.Undefined:
			case i >= len(master.Pins) || master.Pins[i].Pos.Source == m.pos.Source:
				r.catalog.Missing.Add(m.pos, "cell %s lists more nets than macro %s has pins", m.cell, master.Name)
			default:
				d.Connections.Add(layout.Connection{Net: net, Instance: cell, Macro: macro, Pin: int32(i), Pos: m.pos})
			}
		}
	}
	return nil
}
