package def

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// layerUse is a layer that the DEF names.
type layerUse struct {
	id            layout.LayerID
	name          string
	carriesNoWire bool
}

// layer reads the name of a layer. One that no LEF defines is taken for a routing layer.
func (p *parser) layer() layerUse {
	if c := p.Peek(); c == '(' || c == '+' {
		p.Want("the name of a layer")
	}
	name := p.nameOf("LAYER")
	use, known := p.layers[string(name)]
	if known || !p.alone() {
		return use
	}
	use = layerUse{id: p.catalog.Layers[string(name)], name: string(name)}
	switch {
	case p.catalog.Defines(use.id):
		use.carriesNoWire = p.design.Layers.At(use.id).Kind != layout.RoutingLayer
	case use.id == layout.NoLayer:
		use.id = p.catalog.AddLayer(use.name, layout.RoutingLayer, p.pos())
	default:
		p.design.Layers.Set(use.id, layout.Layer{Name: use.name, Pos: p.pos()})
	}
	p.layers[use.name] = use
	return use
}

var cutName = regexp.MustCompile(`(?i)^v\d|via|cut|con`)

// guessCut marks the cut layer of a via, if no LEF defines that layer. Unless
// the via states it, it is the one of three layers with the smallest shape, or
// of those the one with a cut's name.
func (r *reader) guessCut(shapes []layout.Shape, cut layout.LayerID) {
	layers := &r.design.Layers
	if cut == layout.NoLayer {
		seen := map[layout.LayerID]bool{}
		for _, s := range shapes {
			if seen[s.Layer] = true; layers.At(s.Layer).Kind == layout.CutLayer {
				return
			}
		}
		if len(seen) != 3 {
			return
		}
		area := func(s layout.Shape) geom.Wide { return geom.Mul(s.Bounds().Dx(), s.Bounds().Dy()) }
		named := func(s layout.Shape) int { return len(cutName.FindStringIndex(layers.At(s.Layer).Name)) }
		cut = slices.MinFunc(shapes, func(a, b layout.Shape) int {
			return cmp.Or(area(a).Cmp(area(b)), named(b)-named(a))
		}).Layer
	}
	if cut != layout.NoLayer && !r.catalog.Defines(cut) {
		layer := layers.At(cut)
		layer.Kind = layout.CutLayer
		layers.Set(cut, layer)
	}
}

// checkLayers notes the layers whose wires have no known width. A file with no
// cells and no technology is meant that way: its wires are centre lines.
func (r *reader) checkLayers() {
	d := r.design
	for id, layer := range d.Layers.All() {
		if use, named := r.layers[layer.Name]; !named || use.id == layout.NoLayer {
			continue
		}
		switch defined := r.catalog.Defines(id); {
		case !defined && (r.catalog.HasLayers() || d.Instances.Len() > 0):
			r.catalog.Missing.Add(layer.Pos, "layer %s is not defined", layer.Name)
		case defined && layer.Kind == layout.RoutingLayer && layer.Width == 0 && d.Instances.Len() > 0:
			r.catalog.Missing.Add(layer.Pos, "layer %s has no WIDTH", layer.Name)
		}
	}
}

var digitRun = regexp.MustCompile(`\d+`)

// stackLayers orders the layers of a design that has no technology: metals by
// name, with numbers counted as such, and each cut above the lower end of its via.
func stackLayers(d *layout.Design) {
	keys := make([]string, d.Layers.Len()+1)
	for id, layer := range d.Layers.All() {
		keys[id] = digitRun.ReplaceAllStringFunc(strings.ToLower(layer.Name), func(digits string) string {
			return strings.Repeat("0", max(9-len(digits), 0)) + digits
		})
	}
	for _, via := range d.ViaDefs.All() {
		for _, s := range via.Shapes {
			if d.Layers.At(s.Layer).Kind == layout.CutLayer && via.Top != layout.NoLayer {
				keys[s.Layer] = min(keys[via.Bottom], keys[via.Top]) + " "
			}
		}
	}
	build.SortLayers(d, func(a, b layout.LayerID) int { return strings.Compare(keys[a], keys[b]) })
}
