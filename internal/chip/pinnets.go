package chip

import "github.com/keepout-eda/keepout/layout"

// PinNets says which net each pin of each cell is on.
type PinNets struct {
	// first holds, by cell, where its pins begin in nets, and one entry for the end.
	first []int32
	nets  []layout.NetID
}

// NewPinNets resolves the connections of d. One that names a cell overrides a
// wildcard, and of two wildcards the first holds.
func NewPinNets(d *layout.Design) *PinNets { return resolve(d, func(layout.Connection) {}) }

// Connections returns the connections of d that name a cell and then, cell by
// cell, those that a wildcard stands for.
func Connections(d *layout.Design) (all []layout.Connection) {
	resolve(d, func(k layout.Connection) { all = append(all, k) })
	return all
}

func resolve(d *layout.Design, visit func(layout.Connection)) *PinNets {
	pins := make([]int32, d.Macros.Len()+1)
	for id, m := range d.Macros.All() {
		pins[id] = int32(len(m.Pins))
	}
	p := &PinNets{first: make([]int32, d.Instances.Len()+2)}
	for id, cell := range d.Instances.All() {
		p.first[id+1] = p.first[id] + pins[cell.Macro]
	}
	p.nets = make([]layout.NetID, p.first[len(p.first)-1])
	wildcards := make([][]layout.Connection, d.Macros.Len()+1)
	for _, k := range d.Connections.All() {
		if k.Instance == 0 {
			wildcards[k.Macro] = append(wildcards[k.Macro], k)
		} else {
			p.NetsOf(k.Instance)[k.Pin] = k.Net
			visit(k)
		}
	}
	for id, cell := range d.Instances.All() {
		for _, k := range wildcards[cell.Macro] {
			if net := &p.NetsOf(id)[k.Pin]; *net == layout.NoNet {
				*net, k.Instance = k.Net, id
				visit(k)
			}
		}
	}
	return p
}

// NetsOf returns the nets of a cell's pins, in the order of its macro's. Writing
// to the slice puts a pin on another net.
func (p *PinNets) NetsOf(id layout.InstanceID) []layout.NetID {
	return p.nets[p.first[id]:p.first[id+1]]
}
