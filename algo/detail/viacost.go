package detail

import (
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

// pathEnd is the end of a path that is about to take a via. It is not in the index yet.
type pathEnd struct {
	// level is the layer that the path is on, and boxes its metal there.
	level int
	boxes []layout.Rect
	// bare means that boxes are a whole polygon, which must have the least area.
	bare bool
	cuts []area
}

// pathEndPitches is how far back a path is held against its own next via.
const pathEndPitches = 4

// retrace fills s.pathEnd with the path that led to a node.
func (s *search) retrace(v node) {
	t, l := &s.pathEnd, s.metals[v.level]
	t.level, t.boxes, t.cuts, t.bare = l.level, t.boxes[:0], t.cuts[:0], false
	width := s.net.style.width[l.level]
	left := max(pathEndPitches*l.pitch, l.MinArea/width)
	previous, onLayer := start, true
	for left > 0 && len(t.cuts) < 3 {
		st := *s.state(v)
		if st.move == start {
			return
		}
		from, _ := s.step(v, st.move^1)
		a, b := s.point(from), s.point(v)
		box := layout.Segment{A: a, B: b}.Bounds().Grow(width / 2)
		switch {
		case st.move >= upward:
			lower := min(v.level, from.level)
			via := s.net.style.vias[lower][st.variant]
			for _, cut := range via.cuts {
				t.cuts = append(t.cuts, area{via.cut, shifted(cut, a)})
			}
			if onLayer {
				t.boxes, t.bare, onLayer = append(t.boxes, shifted(via.pads[v.level-lower], a)), true, false
			}
		case !onLayer:
		case st.move == previous:
			t.boxes[len(t.boxes)-1] = t.boxes[len(t.boxes)-1].Union(box)
		default:
			t.boxes = append(t.boxes, box)
		}
		left, previous, v = left-a.Manhattan(b), st.move, from
	}
}

// bestVia returns the cheapest of a net's vias from a level up at a point, and
// its extra cost. The path end may be nil.
func (r *Router) bestVia(n *net, level int, at layout.Point, t *pathEnd) (variant uint8, cost int64) {
	vias := n.style.vias[level]
	// Vias share pads and cuts, so each cost is worked out once.
	var known [4 * mostVias][3]int64
	cost, r.needSpare = blocked, false
	for i, v := range vias {
		if known[i] = [3]int64{-1, -1, -1}; v.bias >= cost || v.spare && !r.needSpare {
			continue
		}
		sum := v.bias
		for _, def := range n.suspectVias {
			if def == v.def {
				sum += 2 * r.pitch
			}
		}
		if !v.sound || r.tooWeak(n, v, level, at) {
			sum += r.risk(n)
		}
		r.needSpare = r.needSpare || sum > v.bias
		for _, part := range [...]int{0, 1, 2} {
			if sum >= cost {
				break
			}
			c := int64(-1)
			for k := 0; k < i && c < 0; k++ {
				if part < 2 && vias[k].pads[part] == v.pads[part] || part == 2 && slices.Equal(vias[k].cuts, v.cuts) {
					c = known[k][part]
				}
			}
			if c < 0 && part < 2 {
				c = r.padCost(n, r.metals[level+part], shifted(v.pads[part], at), t)
			} else if c < 0 {
				c = r.cutCost(n, v, at, t)
			}
			known[i][part], sum = c, sum+c
		}
		if sum < cost {
			variant, cost = uint8(i), sum
		}
	}
	return variant, cost
}

// padCost returns the cost of a via's metal on a layer, with the patch that its polygon would need.
func (r *Router) padCost(n *net, l *layer, pad layout.Rect, t *pathEnd) int64 {
	if t == nil || t.level != l.level {
		return min(r.patchCost(n, l, pad, nil), blocked)
	}
	cost := r.patchCost(n, l, pad, t.boxes)
	if cost < blocked && t.bare && l.MinArea > 0 {
		t.boxes = append(t.boxes, pad)
		if lacks := l.shortfall(t.boxes); lacks > 0 {
			_, more := r.extension(n, l, t.boxes, lacks)
			cost += more
		}
		t.boxes = t.boxes[:len(t.boxes)-1]
	}
	return min(cost, blocked)
}

func (r *Router) cutCost(n *net, v *via, at layout.Point, t *pathEnd) (cost int64) {
	l := v.cut
	for _, cut := range v.cuts {
		cut = shifted(cut, at)
		if cost += r.cost(n, n.probe(area{l, cut}, noRun)); cost >= blocked {
			return blocked
		}
		clashes := func(o layout.Rect) bool { return l.cutsClash(cut, o, true) }
		if slices.ContainsFunc(r.own, clashes) || t != nil && slices.ContainsFunc(t.cuts, func(a area) bool { return a.layer == l && clashes(a.box) }) {
			return blocked
		}
		for i := range l.otherCuts {
			c := &l.otherCuts[i]
			other := r.layers[c.Other]
			if t != nil && slices.ContainsFunc(t.cuts, func(a area) bool { return a.layer == other && l.breaks(c, cut, a.box) }) {
				return blocked
			}
			for s := range other.shapes.near(cut, c.Min) {
				if s.kind > obstacle && s.kind < reservation && (s.net == n.id || !c.SameNet) && l.breaks(c, cut, s.box) {
					return blocked
				}
			}
		}
	}
	return cost
}
