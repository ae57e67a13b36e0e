package csv

import (
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/layout"
)

// names finds what earlier rows made.
type names struct {
	// nets has the net of the pins that name none under "".
	nets map[string]layout.NetID
	// layers has each layer under its name, and under that in lower case.
	layers    map[string]layout.LayerID
	pins      map[string]layout.PinID
	viaTypes  map[string]layout.ViaDefID
	pointVias map[pointVia]layout.ViaDefID
	wireRules map[string]layout.WireRuleID
	styles    map[string]layout.StyleID
	macros    map[string]layout.MacroID
	macroPins map[macroPin]int32
	cells     map[string]layout.InstanceID
	cellPins  map[layout.Connection]bool
	settings  map[string]string
	terminals map[layout.NodeID]bool
}

// pointVia is a via that a row describes by its layers.
type pointVia struct {
	name        string
	bottom, top layout.LayerID
}

type macroPin struct {
	macro layout.MacroID
	name  string
}

func newNames() names {
	return names{
		nets: map[string]layout.NetID{}, layers: map[string]layout.LayerID{}, pins: map[string]layout.PinID{},
		viaTypes: map[string]layout.ViaDefID{}, pointVias: map[pointVia]layout.ViaDefID{},
		wireRules: map[string]layout.WireRuleID{}, cellPins: map[layout.Connection]bool{},
		styles: map[string]layout.StyleID{}, macros: map[string]layout.MacroID{}, macroPins: map[macroPin]int32{},
		cells: map[string]layout.InstanceID{}, settings: map[string]string{}, terminals: map[layout.NodeID]bool{},
	}
}

// declared returns what an earlier row of kind k made, under the name in column c.
func declared[ID ~int32](r *reader, ids map[string]ID, c column, k kind) (ID, bool) {
	id, ok := ids[r.required(c)]
	if !ok {
		r.failf("no %s row above this one declares %.60q", k, r.peek(c))
	}
	return id, ok
}

// fresh returns the row's name, which no earlier row of its kind may have.
func fresh[ID ~int32](r *reader, ids map[string]ID) string {
	name := strings.Clone(r.required(colName))
	if _, twice := ids[name]; twice {
		r.failf("the %s %.60q is declared twice, or after its first use", r.kind, name)
	}
	return name
}

func (r *reader) netNamed(name string) layout.NetID {
	id, ok := r.names.nets[name]
	if !ok {
		name = strings.Clone(name)
		id = r.Nets.Add(layout.Net{Name: name, Pos: r.pos()})
		r.names.nets[name] = id
	}
	return id
}

// net returns the row's net, or NoNet if it names none.
func (r *reader) net() layout.NetID {
	if !r.has(colNet) {
		return layout.NoNet
	}
	return r.netNamed(r.text(colNet))
}

// finishNets names the net of the pins that named none.
func (r *reader) finishNets() {
	id, ok := r.names.nets[""]
	if !ok {
		return
	}
	net := r.Nets.At(id)
	for net.Name = build.DefaultNet; r.names.nets[net.Name] != layout.NoNet; {
		net.Name += "_"
	}
	r.Nets.Set(id, net)
	if r.Nets.Len() > 1 {
		r.Warnf(int(net.Pos.Line), "some pins name no net; they form the net %q", net.Name)
	}
}

// layer returns the layer that column c names in any letter case, or NoLayer.
func (r *reader) layer(c column) layout.LayerID {
	name := r.text(c)
	if name == "" {
		return layout.NoLayer
	}
	if id, ok := r.names.layers[name]; ok {
		return id
	}
	if id, ok := r.names.layers[strings.ToLower(name)]; ok {
		return id
	}
	return r.addLayer(name)
}

func (r *reader) addLayer(name string) layout.LayerID {
	if r.Layers.Len() == build.MaxLayers {
		r.failf("the table is over the limit of %d layers", build.MaxLayers)
	}
	name = strings.Clone(name)
	id := r.Layers.Add(layout.Layer{Name: name, Pos: r.pos()})
	r.names.layers[name] = id
	if folded := strings.ToLower(name); r.names.layers[folded] == layout.NoLayer {
		r.names.layers[folded] = id
	}
	return id
}
