package detail

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// Between two layers, a search tries at most mostVias vias, and then as many spare ones.
const mostVias = 8

// via is a via of the technology between a routing layer and the next.
type via struct {
	def layout.ViaDefID
	// pads are the boxes of the lower and the upper metal.
	pads [2]layout.Rect
	cut  *layer
	cuts []layout.Rect
	// bias is the extra cost of pads that reach towards the next track.
	bias int64
	// widest is, for each pad, the greatest width of metal that the via may land on.
	widest [2]int64
	// rank puts the usual vias first, and then those that are sound: legal by themselves.
	rank  int
	sound bool
	// A spare via is tried only where the others would break a rule.
	spare bool
}

// chooseVias gives each layer its vias. The usual ones are the DEFAULT vias and those that the design's nets use.
func (r *Router) chooseVias() {
	d := r.design
	usual := make([]bool, d.ViaDefs.Len()+1)
	for _, v := range d.Vias.All() {
		usual[v.Def] = usual[v.Def] || !v.Special && d.Nets.At(v.Net).Rule == 0
	}
	var all []layout.ViaDefID
	for id, def := range d.ViaDefs.All() {
		all, usual[id] = append(all, id), usual[id] || def.Default
	}
	for _, l := range r.metals {
		l.vias = r.viasAbove(l, all, func(id layout.ViaDefID) bool { return usual[id] })
	}
}

// viasAbove returns those of defs that lead up from l, the best first. A via of
// a worse rank is spare, and so is one with more cuts or larger pads than a better one.
func (r *Router) viasAbove(l *layer, defs []layout.ViaDefID, usual func(layout.ViaDefID) bool) []*via {
	var vias []*via
	for _, id := range defs {
		if v := r.newVia(id, l); v != nil {
			if !usual(id) {
				v.rank += 2
			}
			vias = append(vias, v)
		}
	}
	size := func(v *via) int64 { return v.pads[0].Dx()*v.pads[0].Dy() + v.pads[1].Dx()*v.pads[1].Dy() }
	slices.SortStableFunc(vias, func(a, b *via) int {
		return cmp.Or(a.rank-b.rank, len(a.cuts)-len(b.cuts), cmp.Compare(a.bias, b.bias), cmp.Compare(size(a), size(b)))
	})
	type strength struct {
		cuts   int
		widest [2]int64
	}
	var kept, spare []*via
	spares := map[strength]int{}
	for _, v := range vias {
		v.spare = len(kept) == mostVias || slices.ContainsFunc(kept, func(k *via) bool {
			return k.rank < v.rank || len(k.cuts) < len(v.cuts) || rects.Holds(v.pads[0], k.pads[0]) && rects.Holds(v.pads[1], k.pads[1])
		})
		switch kind := (strength{len(v.cuts), v.widest}); {
		case !v.spare:
			kept = append(kept, v)
		case v.sound && len(spare) < mostVias && spares[kind] < 3:
			spares[kind]++
			v.bias, spare = max(v.bias, kept[0].bias)+r.pitch, append(spare, v)
		}
	}
	kept = append(kept, spare...)
	for i := len(kept) - 1; i >= 0; i-- {
		kept[i].bias -= kept[0].bias
	}
	return kept
}

// newVia returns nil unless the via joins l to the next layer, with a pad around its point on each.
func (r *Router) newVia(id layout.ViaDefID, l *layer) *via {
	def := r.design.ViaDefs.At(id)
	if l.level+1 == len(r.metals) || def.Bottom != l.id || def.Top != r.metals[l.level+1].id {
		return nil
	}
	v := &via{def: id}
	var pads [2][]layout.Rect
	for _, s := range def.Shapes {
		switch on := r.layers[s.Layer]; {
		case s.Layer == def.Bottom:
			pads[0] = append(pads[0], s.Bounds())
		case s.Layer == def.Top:
			pads[1] = append(pads[1], s.Bounds())
		case on != nil && on.cut:
			v.cut, v.cuts = on, append(v.cuts, s.Bounds())
		}
	}
	for side, boxes := range pads {
		if boxes == nil || v.cut == nil || !geom.BoundsOf(boxes).Contains(layout.Point{}) {
			return nil
		}
		v.pads[side] = geom.BoundsOf(boxes)
		on := r.metals[l.level+side]
		if v.widest[side] = v.widestMetal(on, side); on.price != plainPrice {
			continue
		}
		pad := mirror(v.pads[side], on.forward())
		v.bias += 2 * max(pad.Dy()-on.Width, 0)
		if rects.Width(pad) < on.MinWidth {
			v.bias += r.flawCost / 2
		}
	}
	if v.sound = r.sound(v, l); !v.sound {
		v.rank++
	}
	return v
}

// style is how a net's wiring is drawn: by default, or by a non-default rule.
type style struct {
	rule layout.WireRuleID
	// These are by level. spacing is a rule if hard, and else a wish.
	width, spacing []int64
	hard           bool
	vias           [][]*via
	// wireRule is the rule that a wire follows: none where the width of rule is too narrow for the layer.
	wireRule []layout.WireRuleID
}

func (r *Router) styleOf(id layout.WireRuleID) *style {
	if s := r.styles[id]; s != nil {
		return s
	}
	rule := r.design.WireRules.At(id)
	s := &style{rule: id, hard: rule.HardSpacing}
	for _, l := range r.metals {
		width, spacing := max(l.Width, 2*r.ceil((r.options.Width+1)/2)), int64(0)
		wireRule := id
		for _, asked := range rule.Layers {
			switch {
			case asked.Layer != l.id:
			case asked.Width != 0 && asked.Width < l.MinWidth:
				wireRule, spacing = 0, asked.Spacing
			default:
				width, spacing = cmp.Or(asked.Width, width), asked.Spacing
			}
		}
		s.wireRule = append(s.wireRule, wireRule)
		// The usual vias remain for the places where the rule's own do not fit.
		vias := r.viasAbove(l, rule.Vias, func(layout.ViaDefID) bool { return true })
		for _, v := range l.vias {
			fallback := *v
			if len(vias) > 0 && slices.Contains(rule.Vias, vias[0].def) {
				fallback.bias += 2 * r.pitch
			}
			vias = append(vias, &fallback)
		}
		s.width, s.spacing, s.vias = append(s.width, width), append(s.spacing, spacing), append(s.vias, vias)
	}
	r.styles[id] = s
	return s
}

func shifted(box layout.Rect, by layout.Point) layout.Rect {
	return layout.Rect{Min: box.Min.Add(by), Max: box.Max.Add(by)}
}
