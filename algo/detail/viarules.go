package detail

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// This file has the rules that choose among vias: enclosure and the least number of cuts.

// padSides gives, for a via's lower and upper pad, the side of the cut that it is on.
var padSides = [2]layout.Side{layout.Below, layout.Above}

// sound reports whether a via is legal by itself, on wires of the default width.
func (r *Router) sound(v *via, l *layer) bool {
	for i, cut := range v.cuts {
		clashes := func(other layout.Rect) bool { return v.cut.cutsClash(cut, other, true) }
		if rects.Width(cut) < v.cut.Width || slices.ContainsFunc(v.cuts[:i], clashes) {
			return false
		}
	}
	grid := max(r.design.Technology.ManufacturingGrid, 1)
	for _, box := range append(v.pads[:], v.cuts...) {
		if box.Min.X%grid != 0 || box.Min.Y%grid != 0 || box.Max.X%grid != 0 || box.Max.Y%grid != 0 {
			return false
		}
	}
	for side, pad := range v.pads {
		on := r.metals[l.level+side]
		pad = mirror(pad, on.forward())
		wire := layout.Box(0, -on.Width/2, pad.Max.X+4*on.pitch, on.Width/2)
		if v.widest[side] < max(on.Width, rects.Width(pad)) || on.price == plainPrice && r.misshapen(on, pad, []layout.Rect{wire}) {
			return false
		}
	}
	return true
}

// widestMetal returns the greatest width of metal on l, the layer of one of its pads, that a via may land on.
func (v *via) widestMetal(l *layer, side int) int64 {
	widest := int64(layout.MaxCoordinate)
	for _, m := range l.MinCuts {
		if m.Distance == 0 && v.lacksCuts(m, side) {
			widest = min(widest, m.Width)
		}
	}
	pad, class := v.pads[side], v.cut.classOf(v.cuts[0]).Name
	// The statements for one width are alternatives.
	met := map[int64]bool{}
	for _, e := range v.cut.Enclosures {
		if e.Side == padSides[1-side] || e.Class != "" && e.Class != class || e.Length > 0 ||
			e.AtLineEnd && e.LineEnd <= rects.Width(pad) || e.ExtraCut > 0 && len(v.cuts) > 1 {
			continue
		}
		cuts := geom.BoundsOf(v.cuts)
		x, y := min(cuts.Min.X-pad.Min.X, pad.Max.X-cuts.Max.X), min(cuts.Min.Y-pad.Min.Y, pad.Max.Y-cuts.Max.Y)
		met[e.Width] = met[e.Width] || min(x, y) >= min(e.First, e.Second) && max(x, y) >= max(e.First, e.Second)
	}
	for width, ok := range met {
		if !ok {
			widest = min(widest, width-1)
		}
	}
	return widest
}

// lacksCuts reports whether a via has too few cuts for a rule of the layer of one of its pads.
func (v *via) lacksCuts(m layout.MinCut, side int) bool {
	return m.From != padSides[side] && len(v.cuts)*max(v.cut.classOf(v.cuts[0]).Cuts, 1) < m.Cuts
}

// tooWeak reports whether a via at a point lacks the cuts or the enclosure for
// the net's metal there, or for the wire that will leave it.
func (r *Router) tooWeak(n *net, v *via, level int, at layout.Point) bool {
	for side, l := range r.metals[level : level+2] {
		if v.widest[side] == layout.MaxCoordinate && l.MinCuts == nil {
			continue
		}
		cuts, within := shifted(geom.BoundsOf(v.cuts), at), int64(0)
		for _, m := range l.MinCuts {
			within = max(within, m.Distance)
		}
		width, onPin := rects.Width(v.pads[side]), false
		for s := range l.shapes.near(cuts, within) {
			if s.net != n.id || s.kind >= reservation || s.kind >= oldWiring && r.probeMode == alone {
				continue
			}
			if geom.Overlap(s.box, cuts) {
				width, onPin = max(width, rects.Width(s.box)), onPin || s.kind == pinMetal
				continue
			}
			dx, dy := rects.Apart(s.box, cuts)
			if slices.ContainsFunc(l.MinCuts, func(m layout.MinCut) bool {
				return max(dx, dy) < m.Distance && rects.Width(s.box) > m.Width && rects.Length(s.box) > m.Length && v.lacksCuts(m, side)
			}) {
				return true
			}
		}
		if !onPin {
			width = max(width, n.style.width[l.level])
		}
		if width > v.widest[side] {
			return true
		}
	}
	return false
}
