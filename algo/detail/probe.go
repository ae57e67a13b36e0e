package detail

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// blocked is the cost of what may not be done. Sums of a few stay in range.
const blocked = 1 << 58

// probeMode says what a probe heeds.
type probeMode uint8

const (
	// negotiating lets other nets and history cost.
	negotiating probeMode = iota
	// yielding lets other nets block, and ignores history.
	yielding
	// alone sees only what is fixed.
	alone
)

// run says which way a probe is a stretch of a longer wire.
type run uint8

const (
	noRun run = iota
	runsInX
	runsInY
)

// probe is a box of a net's metal, to be tried against the shapes near it.
type probe struct {
	area
	net layout.NetID
	run run
	// beside is metal of the net that is not in the index yet.
	beside []layout.Rect
	// spacing is that of the net's non-default rule, and wish says that it only costs.
	spacing int64
	wish    bool
}

func (n *net) probe(a area, along run) probe {
	if a.cut {
		return probe{area: a, net: n.id}
	}
	return probe{area: a, net: n.id, run: along, spacing: n.style.spacing[a.level], wish: !n.style.hard}
}

// extra returns how much farther than a narrow wire the probe can reach.
func (p *probe) extra() int64 {
	return max(p.spacing, p.reachOf(rects.Width(p.box))) - p.reach
}

// clashes reports whether the probe is too near a shape of another owner.
func (p *probe) clashes(s *shape) bool {
	dx, dy := rects.Apart(p.box, s.box)
	switch {
	case dx < 0 && dy < 0:
		return true
	case s.replaces:
		return p.nearer(dx, dy, max(s.spacing, p.clearance))
	case p.cut:
		return p.cutsClash(p.box, s.box, false)
	}
	gap := max(p.space, p.clearance, 1)
	if width := rects.Width(p.box); max(width, s.size) > p.narrow {
		// How far a wire goes on beside the shape is not known yet.
		length := -min(dx, dy)
		if p.run == runsInX && dx < 0 {
			length = s.box.Dx()
		} else if p.run == runsInY && dy < 0 {
			length = s.box.Dy()
		}
		gap = max(gap, p.gapFor(width, s.size, length))
	}
	if !s.wish {
		gap = max(gap, s.spacing)
	}
	if !p.wish {
		gap = max(gap, p.spacing)
	}
	return p.nearer(dx, dy, gap) || p.endReach > 0 && p.endsClash(s.box, s.net)
}

// cost returns what a net pays for metal at the probe, beyond its length. It
// leaves the net's own metal near the probe in r.own.
func (r *Router) cost(n *net, p probe) (cost int64) {
	for _, f := range n.fences {
		if f.layer == p.layer && geom.Overlap(f.box, p.box) && r.probeMode != alone {
			return blocked
		}
	}
	r.own, r.ownPins, r.inTheWay = r.own[:0], r.ownPins[:0], r.inTheWay[:0]
	for s := range p.shapes.near(p.box, p.extra()) {
		switch {
		case s.kind == history:
			if r.probeMode == negotiating && (s.net == layout.NoNet || s.net == n.id) && geom.Overlap(s.box, p.box) {
				cost += s.size
			}
		case s.kind == reservation:
			if r.probeMode == negotiating && s.net != n.id && p.clashes(s) {
				cost += r.reservationCost
			}
		case s.kind >= oldWiring && r.probeMode == alone, s.passesPower && n.power:
		case s.net == n.id:
			if r.own = append(r.own, s.box); s.kind == pinMetal {
				r.ownPins = append(r.ownPins, s.box)
			}
		case !p.clashes(s):
			if wish := max(s.spacing, p.spacing); wish > p.space && s.kind >= fixedWiring {
				if dx, dy := rects.Apart(p.box, s.box); p.nearer(dx, dy, wish) {
					cost += max(-min(dx, dy), 0) / 4
				}
			}
		case s.kind <= fixedWiring:
			r.inTheWay = append(r.inTheWay, s)
		case r.probeMode == yielding || r.nets[s.net].stuck:
			return blocked
		default:
			dx, dy := rects.Apart(p.box, s.box)
			cost += r.conflictCost(s) * (1 + max(-min(dx, dy), 0)/(4*r.pitch))
		}
	}
	for _, s := range r.inTheWay {
		if len(r.ownPins) == 0 || !p.excused(s, r.ownPins) {
			return blocked
		}
	}
	return cost
}

// conflictCost is the price of making another net move. It is highest for a net
// that has not changed yet.
func (r *Router) conflictCost(s *shape) int64 {
	switch {
	case s.kind == freshWiring:
		return r.presentCost
	case r.nets[s.net].tries > 0:
		return r.presentCost + 4*r.pitch
	}
	return r.presentCost + 40*r.pitch
}

// excused reports whether the net's own pins excuse the probe from a fixed shape:
// it adds no metal there, or it is the only way out of a pin that an obstacle touches.
func (p probe) excused(s *shape, pins []layout.Rect) bool {
	whole := p.box
	p.beside = append(slices.Clip(p.beside), whole)
	for _, p.box = range rects.Subtract(whole, pins) {
		if !p.clashes(s) {
			continue
		}
		gap := geom.Between(p.box, s.box)
		leaves := func(pin layout.Rect) bool {
			return pin.Touches(s.box) && rects.Holds(pin.Grow(p.MinWidth+p.space), gap)
		}
		if s.kind != obstacle || !slices.ContainsFunc(pins, leaves) {
			return false
		}
	}
	return true
}

// conflict is a place where a net's wiring is too near another's.
type conflict struct {
	area
	other *net
}

// conflicts returns where a net's wiring and another's are too near. Two pieces
// of old wiring are the checker's business, and never conflict.
func (r *Router) conflicts(n *net) (found []conflict) {
	for i := range n.wiring {
		e := &n.wiring[i]
		for a := range r.metal(e) {
			own := r.shapeOf(n, e, a)
			p := probe{area: a, net: n.id, spacing: own.spacing, wish: own.wish}
			for s := range a.shapes.near(a.box, p.extra()) {
				if s.net != n.id && (s.kind == freshWiring || s.kind == oldWiring && e.fresh()) && p.clashes(s) {
					found = append(found, conflict{area{a.layer, geom.Between(a.box, s.box)}, r.nets[s.net]})
				}
			}
		}
	}
	return found
}
