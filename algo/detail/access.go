package detail

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// access says where a path may begin or end on a terminal.
type access struct {
	// landings hold the points at which a wire or via joins the terminal widely enough.
	landings []area
	// vias are points where a via fits among the fixed shapes, the best first,
	// and middles points for a wire. A search adds the lines through both.
	vias, middles []area
}

// The numbers of via points to look for: at first, and for a net that has trouble.
var enoughVias = [2]int{2, 10}

// troubleTries is the number of rip-ups after which a net has trouble.
const troubleTries = 3

// mostLines bounds the places that are tried along a side of a pin's rectangle.
const mostLines = 12

// A pin that is hard to reach is scanned around mostCores of its rectangles, at mostPoints along each side.
const mostCores, mostPoints = 8, 48

func (r *Router) accessTo(n *net, t *terminal) *access {
	effort := min(n.tries/troubleTries, 1)
	if t.access[effort] != nil {
		return t.access[effort]
	}
	a := &access{}
	t.access[effort] = a
	var cores []area
	for _, m := range t.metal {
		core := r.core(m)
		cores = append(cores, area{m.layer, core})
		a.landings = append(a.landings,
			area{m.layer, layout.Box(core.Min.X, m.box.Min.Y, core.Max.X, m.box.Max.Y)},
			area{m.layer, layout.Box(m.box.Min.X, core.Min.Y, m.box.Max.X, core.Max.Y)})
	}
	defer func(m probeMode) { r.probeMode = m }(r.probeMode)
	r.probeMode = alone
	// Points on the upper layer's tracks come first, and among those the ones on its stops.
	for tier := range 4 {
		if tier >= 2 && effort == 0 && len(a.vias) > 0 {
			break
		}
		for i, m := range t.metal {
			if m.level+1 < len(r.metals) {
				r.tryVias(n, a, m, a.landings[2*i:2*i+2], tier, enoughVias[effort])
			}
		}
	}
	for _, c := range cores {
		if c.price == plainPrice || len(a.vias) == 0 {
			a.middles = append(a.middles, area{c.layer, geom.PointBox(layout.Pt(r.middle(c, true), r.middle(c, false)))})
		}
	}
	if effort > 0 && len(a.vias) <= enoughVias[0] {
		// A wire may have to leave along an edge of the pin.
		a.middles = append(a.middles, a.landings[:min(len(a.landings), 2*mostCores)]...)
		r.scanForVias(n, a, cores)
	}
	return a
}

// scanForVias tries a fine grid on and around a pin that is hard to reach, the nearest points first.
func (r *Router) scanForVias(n *net, a *access, cores []area) {
	type candidate struct {
		area
		away int64
	}
	var candidates []candidate
	for _, c := range cores[:min(len(cores), mostCores)] {
		box := c.box.Grow(2 * r.pitch)
		step := func(length int64) int64 { return r.ceil(max(r.pitch/12, length/mostPoints, 1)) }
		for x := r.ceil(box.Min.X); x <= box.Max.X && c.level+1 < len(r.metals); x += step(box.Dx()) {
			for y := r.ceil(box.Min.Y); y <= box.Max.Y; y += step(box.Dy()) {
				at := geom.PointBox(layout.Pt(x, y))
				candidates = append(candidates, candidate{area{c.layer, at}, distance(at, c.box)})
			}
		}
	}
	slices.SortStableFunc(candidates, func(p, q candidate) int { return cmp.Compare(p.away, q.away) })
	for _, c := range candidates {
		near := func(v area) bool { return distance(v.box, c.box) < r.pitch/4 }
		if len(a.vias) < enoughVias[1] && !slices.ContainsFunc(a.vias, near) && r.viaFits(n, c.area) {
			a.vias = append(a.vias, c.area)
		}
	}
}

// viaFits reports whether a via may lead up from a point.
func (r *Router) viaFits(n *net, at area) bool {
	_, cost := r.bestVia(n, at.level, at.box.Min, nil)
	return cost < r.flawCost
}

// core returns the points of a rectangle that hold a square of the least width, or its centre line.
func (r *Router) core(m area) layout.Rect {
	shrink := func(lo, hi int64) (int64, int64) {
		if a, b := r.ceil(lo+m.MinWidth/2), r.floor(hi-m.MinWidth/2); a <= b {
			return a, b
		}
		return r.floor((lo + hi) / 2), r.floor((lo + hi) / 2)
	}
	var core layout.Rect
	core.Min.X, core.Max.X = shrink(m.box.Min.X, m.box.Max.X)
	core.Min.Y, core.Max.Y = shrink(m.box.Min.Y, m.box.Max.Y)
	return core
}

// middle returns a line of the layer near the middle of a core, or else the middle itself.
func (r *Router) middle(core area, inX bool) int64 {
	lo, hi := extent(core.box, inX)
	if lines := core.lines(inX, lo, hi); len(lines) > 0 {
		return lines[len(lines)/2]
	}
	return r.floor((lo + hi) / 2)
}

func extent(box layout.Rect, inX bool) (lo, hi int64) {
	if inX {
		return box.Min.X, box.Max.X
	}
	return box.Min.Y, box.Max.Y
}

// tryVias adds the points of one tier at which a via fits on a rectangle of a pin.
func (r *Router) tryVias(n *net, a *access, m area, landings []area, tier, enough int) {
	upper := r.metals[m.level+1]
	places := func(inX bool) []int64 {
		lo, hi := extent(m.box, inX)
		if offTrack := inX == upper.vertical; offTrack && tier < 2 || !offTrack && tier%2 == 0 {
			lines := upper.lines(inX, lo, hi)
			return lines[max(len(lines)-mostLines, 0)/2:][:min(len(lines), mostLines)]
		}
		// Off the lines, try the middle, and each pad flush with each side.
		found := []int64{r.floor((lo + hi) / 2)}
		for _, v := range n.style.vias[m.level] {
			padLo, padHi := extent(v.pads[0], inX)
			for _, at := range [...]int64{r.ceil(lo - padLo), r.floor(hi - padHi)} {
				if !slices.Contains(found, at) {
					found = append(found, at)
				}
			}
		}
		return found
	}
	xs, ys := places(true), places(false)
	for _, x := range xs {
		for _, y := range ys {
			point := area{m.layer, geom.PointBox(layout.Pt(x, y))}
			if len(a.vias) >= enough {
				return
			}
			if slices.ContainsFunc(landings, point.touches) && !slices.Contains(a.vias, point) && r.viaFits(n, point) {
				a.vias = append(a.vias, point)
			}
		}
	}
}

// reserve makes others pay for the best way to each pin of a net that is yet to be routed.
func (r *Router) reserve(n *net) {
	for _, t := range n.terminals {
		if a := r.accessTo(n, t); t.pin && len(a.vias) > 0 {
			at := a.vias[0]
			place := area{r.metals[at.level+1], shifted(n.style.vias[at.level][0].pads[1], at.box.Min)}
			n.reserved = append(n.reserved, place)
			place.shapes.add(place.newShape(shape{box: place.box, net: n.id, kind: reservation}))
		}
	}
}

func (r *Router) release(n *net) {
	for _, place := range n.reserved {
		place.shapes.remove(place.newShape(shape{box: place.box, net: n.id, kind: reservation}))
	}
	n.reserved = nil
}
