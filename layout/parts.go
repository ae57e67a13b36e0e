package layout

// NetParts lists the objects of one net, each kind in the order of its IDs.
type NetParts struct {
	// Pins are the design's own, and Connections name those of its cells.
	Pins        []PinID
	Connections []ConnectionID
	Wires       []WireID
	Vias        []ViaID
	Patches     []PatchID
}

// PartsByNet returns the parts of every net of a valid design, indexed by
// [NetID]. What is on no net is under NoNet. It reads the whole design, so call
// it once and not for each net.
func (d *Design) PartsByNet() []NetParts {
	nets := make([]NetParts, d.Nets.Len()+1)
	for id, p := range d.Pins.All() {
		nets[p.Net].Pins = append(nets[p.Net].Pins, id)
	}
	for id, c := range d.Connections.All() {
		nets[c.Net].Connections = append(nets[c.Net].Connections, id)
	}
	for id, w := range d.Wires.All() {
		nets[w.Net].Wires = append(nets[w.Net].Wires, id)
	}
	for id, v := range d.Vias.All() {
		nets[v.Net].Vias = append(nets[v.Net].Vias, id)
	}
	for id, p := range d.Patches.All() {
		nets[p.Net].Patches = append(nets[p.Net].Patches, id)
	}
	return nets
}

// NetNamed returns the net with that name, or NoNet.
func (d *Design) NetNamed(name string) NetID {
	for id, net := range d.Nets.All() {
		if net.Name == name {
			return id
		}
	}
	return NoNet
}
