package detail

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// This file has the rules within one net: notches, necks and the least area.

// notches returns where box lies too near other metal of its net. A gap that a
// patch can fill is in gaps; any other, and a neck, is in flaws.
func (r *Router) notches(l *layer, box layout.Rect, own []layout.Rect) (gaps, flaws []layout.Rect) {
	if slices.ContainsFunc(own, func(o layout.Rect) bool { return rects.Holds(o, box) }) {
		return nil, nil
	}
	for _, o := range own {
		dx, dy := rects.Apart(box, o)
		limit := max(l.gapFor(rects.Width(box), rects.Width(o), -min(dx, dy)), 1)
		if -min(dx, dy) >= l.MinWidth {
			limit = max(limit, l.notch)
		}
		if inLine(box, o) && -min(dx, dy) <= l.Width {
			limit = max(limit, l.endReach)
		}
		if !l.nearer(dx, dy, limit) {
			continue
		}
		if dx <= 0 && dy <= 0 {
			if l.isNeck(box, o, own) {
				flaws = append(flaws, geom.Between(box, o))
			}
			continue
		}
		g := &r.gap
		g.Reset(box, o)
		for _, t := range own {
			if t != o && g.Meets(t) {
				g.Close(t, t)
			}
		}
		open := g.Open()
		switch {
		case len(open) == 0:
		case g.Corner(), open[0] == g.Box && -min(dx, dy) < l.MinWidth:
			flaws = append(flaws, g.Box)
		default:
			gaps = append(gaps, g.Box)
		}
	}
	return gaps, flaws
}

// inLine reports whether two boxes have the same extent in x or in y.
func inLine(a, b layout.Rect) bool {
	return a.Min.X == b.Min.X && a.Max.X == b.Max.X || a.Min.Y == b.Min.Y && a.Max.Y == b.Max.Y
}

// isNeck reports whether two boxes overlap only at their corners, by less than
// the least width, with no other metal to widen the place.
func (l *layer) isNeck(a, b layout.Rect, own []layout.Rect) bool {
	shared := a.Intersect(b)
	if shared.Dx() == min(a.Dx(), b.Dx()) || shared.Dy() == min(a.Dy(), b.Dy()) || !l.nearer(shared.Dx(), shared.Dy(), l.MinWidth) {
		return false
	}
	rim := shared.Grow(1)
	return !slices.ContainsFunc(own, func(t layout.Rect) bool {
		return t != b && geom.Overlap(t, rim) && !rects.Holds(a, t.Intersect(rim)) && !rects.Holds(b, t.Intersect(rim))
	})
}

// shortfall returns the area that boxes lack of the layer's least.
func (l *layer) shortfall(boxes []layout.Rect) int64 {
	lacks := l.MinArea
	for i, b := range boxes {
		if rects.Length(b) >= l.MinArea/max(rects.Width(b), 1)+1 {
			return 0
		}
		for _, p := range rects.Subtract(b, boxes[:i]) {
			lacks -= p.Dx() * p.Dy()
		}
		if lacks <= 0 {
			return 0
		}
	}
	return lacks
}

// extension returns the cheapest patches that give a polygon the area that it
// lacks: at one end along the layer's direction, at the other, or at both.
func (r *Router) extension(n *net, l *layer, boxes []layout.Rect, lacks int64) (patches [2]layout.Rect, cost int64) {
	flip := func(b layout.Rect) layout.Rect { return mirror(b, l.forward()) }
	first, last := flip(boxes[0]), flip(boxes[0])
	for _, b := range boxes {
		if b = flip(b); b.Min.X < first.Min.X {
			first = b
		}
		if b.Max.X > last.Max.X {
			last = b
		}
	}
	width := r.ceil(max(l.Width, l.MinWidth))
	length := r.ceil((lacks + width - 1) / width)
	stub := func(from layout.Rect, x0, x1 int64) layout.Rect {
		y := r.floor((from.Min.Y + from.Max.Y - width) / 2)
		return flip(layout.Box(r.floor(x0), y, r.ceil(x1), y+width))
	}
	cost = blocked
	for _, before := range [...]int64{r.floor(length / 2), 0, length, r.floor(length / 4), r.floor(3 * length / 4)} {
		var try [2]layout.Rect
		var sum int64
		if before > 0 {
			try[0] = stub(first, first.Min.X-before, first.Min.X+min(width, first.Dx()))
			sum += r.patchCost(n, l, try[0], boxes)
		}
		if before < length && sum < cost {
			try[1] = stub(last, last.Max.X-min(width, last.Dx()), last.Max.X+length-before)
			sum += r.patchCost(n, l, try[1], boxes)
		}
		if sum < cost {
			if patches, cost = try, sum; sum == 0 {
				break
			}
		}
	}
	return patches, cost
}

// risk is the cost of what is likely to break a rule within a net. It rises
// with each fault that the checker finds in the net's new wiring.
func (r *Router) risk(n *net) int64 { return 10 * r.pitch << (2 * min(n.faults, 3)) }

// patchCost returns the cost of a box that joins the metal in beside.
func (r *Router) patchCost(n *net, l *layer, box layout.Rect, beside []layout.Rect) int64 {
	p := n.probe(area{l, box}, noRun)
	p.beside = beside
	cost := r.cost(n, p)
	if cost >= blocked || len(r.own)+len(beside) == 0 {
		return cost
	}
	r.own = append(r.own, beside...)
	gaps, flaws := r.notches(l, box, r.own)
	if r.misshapen(l, box, r.own) || l.endReach > 0 && slices.ContainsFunc(r.own, func(o layout.Rect) bool {
		return !o.Touches(box) && !inLine(o, box) && p.endsClash(o, n.id)
	}) {
		cost, r.needSpare = cost+r.risk(n), true
	}
	for _, gap := range gaps {
		// Among the pins of a cell there is often no room for a patch.
		if cost += r.pitch / 2; len(r.ownPins) > 0 {
			cost += r.cost(n, n.probe(area{l, gap}, noRun)) + r.viaCost
		}
		cost = min(cost, blocked)
	}
	return cost + int64(len(flaws))*r.flawCost
}

// finish adds the patches that a net's wiring needs, and returns the flaws that are left.
func (r *Router) finish(n *net) (flaws []area) {
	flaws = r.extendSmallPolygons(n)
	// A patch can make a gap of its own, so it is looked at in its turn.
	for i, most := 0, 4*len(n.wiring); i < len(n.wiring); i++ {
		e := n.wiring[i]
		if !e.fresh() {
			continue
		}
		for a := range r.metal(&e) {
			own := r.ownNear(n, a)
			if a.cut {
				for _, o := range own {
					if a.cutsClash(a.box, o, true) && !r.hasBox(&e, a.layer, o) {
						flaws = append(flaws, area{a.layer, a.box.Union(o)})
					}
				}
				continue
			}
			gaps, bad := r.notches(a.layer, a.box, own)
			for _, gap := range gaps {
				patch := patchOn(a.layer, gap)
				switch {
				case slices.Contains(n.wiring, patch):
				case len(n.wiring) > most || a.RectOnly != nil && !inLine(gap, a.box) || r.cost(n, n.probe(area{a.layer, gap}, noRun)) >= blocked:
					bad = append(bad, gap)
				default:
					r.add(n, patch)
				}
			}
			for _, box := range bad {
				flaws = append(flaws, area{a.layer, box})
			}
		}
	}
	return flaws
}

// hasBox reports whether box is one of an element's own.
func (r *Router) hasBox(e *element, l *layer, box layout.Rect) bool {
	for a := range r.metal(e) {
		if a.layer == l && a.box == box {
			return true
		}
	}
	return false
}

// ownNear returns the net's other boxes near one of its own.
func (r *Router) ownNear(n *net, a area) (own []layout.Rect) {
	for s := range a.shapes.near(a.box, a.reachOf(rects.Width(a.box))-a.reach) {
		if s.net == n.id && s.kind < reservation && s.box != a.box {
			own = append(own, s.box)
		}
	}
	return own
}

// extendSmallPolygons patches each polygon that has no pin and too little area.
func (r *Router) extendSmallPolygons(n *net) (flaws []area) {
	var areas []area
	var fresh []bool
	for _, t := range n.terminals {
		areas = append(areas, t.metal...)
	}
	fixed := len(areas)
	for i := range n.wiring {
		for a := range r.metal(&n.wiring[i]) {
			if a.MinArea > 0 && !a.cut {
				areas, fresh = append(areas, a), append(fresh, n.wiring[i].fresh())
			}
		}
	}
	r.sets.Reset(len(areas))
	touchingPairs(areas, func(i, j int32) { r.sets.Union(i, j) })
	polygons := make([][]layout.Rect, len(areas))
	exempt, ours := make([]bool, len(areas)), make([]bool, len(areas))
	for i, a := range areas {
		root := r.sets.Find(int32(i))
		polygons[root] = append(polygons[root], a.box)
		exempt[root], ours[root] = exempt[root] || i < fixed, ours[root] || i >= fixed && fresh[i-fixed]
	}
	for root, boxes := range polygons {
		l := areas[root].layer
		if boxes == nil || exempt[root] || l.shortfall(boxes) == 0 {
			continue
		}
		patches, cost := r.extension(n, l, boxes, l.shortfall(boxes))
		if cost >= blocked {
			if ours[root] {
				flaws = append(flaws, area{l, geom.BoundsOf(boxes)})
			}
			continue
		}
		for _, box := range patches {
			if box != (layout.Rect{}) {
				r.add(n, patchOn(l, box))
			}
		}
	}
	return flaws
}
