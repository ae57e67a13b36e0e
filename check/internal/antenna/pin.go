package antenna

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/layout"
)

// pinValues are the antenna statements of a pin.
type pinValues []value

// value is a statement with the ID of its layer.
type value struct {
	layout.AntennaValue
	layer layout.LayerID
}

// unknownLayer is above all others, so its statements never hold.
const unknownLayer = layout.LayerID(math.MaxInt32)

// layerIDs finds layers by their names, as written or else in upper case.
type layerIDs map[string]layout.LayerID

func newLayerIDs(d *layout.Design) layerIDs {
	ids := layerIDs{}
	for id, l := range d.Layers.All() {
		ids[l.Name] = id
		if upper := strings.ToUpper(l.Name); ids[upper] == layout.NoLayer {
			ids[upper] = id
		}
	}
	return ids
}

func (ids layerIDs) resolve(stated []layout.AntennaValue) (values pinValues) {
	for _, v := range stated {
		values = append(values, value{AntennaValue: v})
		if v.Layer != "" {
			values[len(values)-1].layer = cmp.Or(ids[v.Layer], ids[strings.ToUpper(v.Layer)], unknownLayer)
		}
	}
	return values
}

// upTo returns the statement that holds on a layer: the one for the highest
// layer that is not above it. Its value is 0 if there is none.
func (p pinValues) upTo(kind layout.AntennaKind, oxide int, layer layout.LayerID) (holds value) {
	for _, v := range p {
		if v.Kind == kind && v.Oxide == oxide && holds.layer <= v.layer && v.layer <= layer {
			holds = v
		}
	}
	return holds
}

func (p pinValues) gate(oxide int, layer layout.LayerID) float64 {
	return p.upTo(layout.GateArea, oxide, layer).Value
}

func (p pinValues) diffusion(layer layout.LayerID) float64 {
	return p.upTo(layout.DiffArea, 0, layer).Value
}

// behind returns the area or side area that lies behind the pin on one layer.
func (p pinValues) behind(kind ratioKind, l *stackLayer) float64 {
	statement := layout.PartialMetalArea
	switch {
	case l.cut && kind == partialSide:
		return 0
	case l.cut:
		statement = layout.PartialCutArea
	case kind == partialSide:
		statement = layout.PartialMetalSideArea
	}
	if v := p.upTo(statement, 0, l.id); v.layer == l.id {
		return v.Value
	}
	return p.upTo(statement, 0, layout.NoLayer).Value
}

// inside returns the cumulative ratio that the pin's gates have behind it, by
// the top of s. The stated ratio includes the pin's partial areas. Their share is
// taken out, since they count again with the metal outside.
func (p pinValues) inside(statement layout.AntennaKind, oxide int, s stack) float64 {
	stated := p.upTo(statement, oxide, s[len(s)-1].id)
	kind, ratio := partialArea, stated.Value
	if statement == layout.MaxSideAreaCAR {
		kind = partialSide
	}
	for i := 0; i < len(s) && s[i].id <= stated.layer; i++ {
		l := &s[i]
		if gate := p.gate(oxide, l.id); gate > 0 && l.cut == (statement == layout.MaxCutCAR) {
			ratio -= l.model(oxide).ratio(kind, p.behind(kind, l), gate, p.diffusion(l.id))
		}
	}
	return max(ratio, 0)
}

func isGate(v value) bool { return v.Kind == layout.GateArea && v.Value > 0 }

func (p pinValues) hasGate() bool { return slices.ContainsFunc(p, isGate) }
