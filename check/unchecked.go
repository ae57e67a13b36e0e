package check

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/check/internal/metal"
	"github.com/keepout-eda/keepout/layout"
)

// listUnchecked tells the report what the design asks for and no rule covers.
func (p *pass) listUnchecked() {
	d, r := p.design, p.report
	if p.independent() && d.Nets.Len() > 1 {
		r.NotChecked = append(r.NotChecked, "crossing and short (each net was routed on its own)")
	}
	if isGraph(p) && (p.options.Width > 0 || p.options.Spacing > 0) {
		r.NotChecked = append(r.NotChecked, "width and spacing (a graph has no metal)")
	}
	if p.hasCentreLines && statesRulesForWires(d) {
		r.NotChecked = append(r.NotChecked, "the design's rules for metal (on wires with no width)")
	}
	r.NotChecked = append(r.NotChecked, d.Technology.Unchecked...)
	wired := wiredLayers(d)
	for id, layer := range d.Layers.All() {
		for _, name := range metal.Unchecked(layer) {
			r.NotChecked = append(r.NotChecked, layer.Name+": "+name)
		}
		if layer.Kind == layout.OtherLayer && wired[id] {
			r.NotChecked = append(r.NotChecked, layer.Name+": wiring off the routing layers")
		}
	}
	p.listUnstated()
	if pins := signalPinsWithNoMetal(d); len(pins) > 0 {
		list := finding.List("pin", pins, func(name string) string { return name })
		r.NotChecked = append(r.NotChecked, "open off the routing layers ("+list+" left out)")
	}
}

func statesRulesForWires(d *layout.Design) bool {
	stated := metal.Applicable(d, metal.Options{})
	return slices.ContainsFunc(onMetal[1:], func(r rule) bool { return stated[r.name] && r.name != finding.CutSpacing })
}

// wiredLayers reports, by layer, whether a wire, or a net's via or patch, lies on it.
func wiredLayers(d *layout.Design) []bool {
	wired := make([]bool, d.Layers.Len()+1)
	for _, w := range d.Wires.All() {
		wired[w.Layer] = true
	}
	used := make([]bool, d.ViaDefs.Len()+1)
	for _, v := range d.Vias.All() {
		used[v.Def] = used[v.Def] || v.Net != layout.NoNet
	}
	for id, def := range d.ViaDefs.All() {
		for _, s := range def.Shapes {
			wired[s.Layer] = wired[s.Layer] || used[id]
		}
	}
	for _, p := range d.Patches.All() {
		wired[p.Layer] = wired[p.Layer] || p.Net != layout.NoNet
	}
	return wired
}

// signalPinsWithNoMetal names the pins of signal nets whose shapes are all on
// layers that carry no wire. A supply reaches such a pin through its well.
func signalPinsWithNoMetal(d *layout.Design) (names []string) {
	carries := make([]bool, d.Layers.Len()+1)
	for id := range carries {
		carries[id] = d.Layers.At(layout.LayerID(id)).Kind != layout.OtherLayer
	}
	onMetal := func(s layout.Shape) bool { return carries[s.Layer] }
	left := func(net layout.NetID, shapes []layout.Shape) bool {
		return len(shapes) > 0 && !slices.ContainsFunc(shapes, onMetal) && net != layout.NoNet && d.Nets.At(net).Use == layout.Signal
	}
	for _, pin := range d.Pins.All() {
		if slices.ContainsFunc(pin.Ports, func(port []layout.Shape) bool { return left(pin.Net, port) }) {
			names = append(names, pin.Name)
		}
	}
	for _, c := range d.Connections.All() {
		if pin := &d.Macros.At(c.Macro).Pins[c.Pin]; pin.Use == layout.Signal && left(c.Net, pin.Shapes) {
			names = append(names, cmp.Or(d.Instances.At(c.Instance).Name, "*")+"/"+pin.Name)
		}
	}
	return names
}

// excuseLeftOut drops the opens of nets that a router was not asked to route,
// and says so. A net that has any wiring is still judged.
func (p *pass) excuseLeftOut() {
	d := p.design
	if d.Routing == nil {
		return
	}
	judged := map[layout.NetID]bool{}
	for _, r := range d.Routing.Nets {
		judged[r.Net] = true
	}
	for _, w := range d.Wires.All() {
		judged[w.Net] = true
	}
	for _, v := range d.Vias.All() {
		judged[v.Net] = true
	}
	var names []string
	p.found = slices.DeleteFunc(p.found, func(f finding.Finding) bool {
		leftOut := f.Rule == finding.Open && len(f.Nets) == 1 && !judged[f.Nets[0]]
		if leftOut {
			names = append(names, p.netName(f.Nets[0]))
		}
		return leftOut
	})
	if slices.Sort(names); len(names) > 0 {
		list := finding.List("net", names, func(name string) string { return name })
		p.report.NotChecked = append(p.report.NotChecked, "open where nothing was routed ("+list+" left out)")
	}
}
