package detail

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// planJumpers cuts the gates off from the long metal of an antenna. It fences
// each group of gates in, on the layer at fault and all below it, so that the
// only way out leads over a higher layer. On the top layer it moves the metal down.
func (r *Router) planJumpers(n *net, l *layer, f Fault) {
	if l.cut {
		l = r.metals[min(l.level, len(r.metals)-1)]
	}
	if n.antennas == nil {
		n.antennas = make([]int, len(r.metals))
	}
	above := slices.IndexFunc(r.metals, func(m *layer) bool { return m.level > l.level && m.price > 0 })
	// Where a jumper has not worked, the two ways take turns.
	if n.antennas[l.level]++; above < 0 || n.antennas[l.level]%2 == 0 {
		n.avoided = l
		n.ripAt = append(n.ripAt, area{l, f.Box})
		return
	}
	margin := (3 + int64(n.tries%4)) * l.pitch
	thickness := r.ceil(max(l.space, r.pitch))
	var groups []layout.Rect
	for _, gate := range f.Gates {
		groups = append(groups, gate.Grow(margin))
	}
	for _, inner := range r.clearOfPins(n, groups, thickness+margin) {
		outer := inner.Grow(thickness)
		for _, side := range rects.Subtract(outer, []layout.Rect{inner}) {
			for _, below := range r.metals[:l.level+1] {
				n.fences = append(n.fences, area{below, side})
				n.ripAt = append(n.ripAt, area{below, side})
			}
		}
	}
}

// clearOfPins joins and grows boxes until no other box, and no pin of the net, lies within a gap of one.
func (r *Router) clearOfPins(n *net, boxes []layout.Rect, gap int64) []layout.Rect {
	for i := 0; i < len(boxes); i++ {
		for grown := true; grown; {
			grown = false
			for _, t := range n.terminals {
				if t.pin && t.metal != nil && t.bounds().Touches(boxes[i].Grow(gap)) && !rects.Holds(boxes[i], t.bounds().Grow(r.pitch)) {
					boxes[i], grown = boxes[i].Union(t.bounds().Grow(2*r.pitch)), true
				}
			}
			for k := len(boxes) - 1; k >= 0; k-- {
				if k != i && boxes[k].Touches(boxes[i].Grow(gap)) {
					boxes[i], grown = boxes[i].Union(boxes[k]), true
					if boxes = slices.Delete(boxes, k, k+1); k < i {
						i--
					}
				}
			}
		}
	}
	return boxes
}
