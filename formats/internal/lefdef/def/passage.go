package def

import "github.com/keepout-eda/keepout/layout"

// maxBeyond is the number of vias in a row that name a made-up layer.
const maxBeyond = 32

// passVia moves the pen to the other layer of a via.
func (p *parser) passVia(t *pathState, id layout.ViaDefID) {
	// An extension before the via belongs to the wire that arrives.
	from := t.Layer
	t.ExtendA = unstated
	switch def, n := p.design.ViaDefs.At(id), len(t.beyond); {
	case from == layout.NoLayer:
		return
	case n > 0 && t.beyond[n-1] == id:
		t.beyond, t.Layer = t.beyond[:n-1], t.lastKnown
	case n > 0:
		t.beyond = append(t.beyond[:min(n, maxBeyond-1)], id)
	case def.Undefined:
		t.beyond, t.lastKnown = append(t.beyond, id), from
	case from == def.Bottom && from == def.Top:
		return
	case from == def.Bottom:
		t.Layer, t.lostAt = def.Top, 0
	case from == def.Top:
		t.Layer, t.lostAt = def.Bottom, 0
	default:
		t.lostAt = id
	}
	t.Rule, t.joined = t.ruleAfterVia, false
}

// settleLayer finds the layer of the metal that the pen is about to draw. Past
// an undefined via that is one made up from the way there, such as "m1+V12", so
// that the metal is held only against what is sure to share its layer.
func (p *parser) settleLayer(t *pathState) {
	d := p.design
	if t.lostAt != 0 {
		p.Fail("via %s has no metal on layer %s, so the layer of the wire after it is in doubt",
			d.ViaDefs.At(t.lostAt).Name, d.Layers.At(t.Layer).Name)
	}
	if len(t.beyond) == 0 {
		return
	}
	p.unwritable("a path goes on from a via that is not defined, on a layer that only the via's LEF can tell")
	name := d.Layers.At(t.lastKnown).Name
	for _, via := range t.beyond {
		name += "+" + d.ViaDefs.At(via).Name
	}
	var known bool
	if t.Layer, known = p.catalog.Layers[name]; !known && p.alone() {
		t.Layer = p.catalog.AddLayer(name, layout.RoutingLayer, p.pos())
	}
}
