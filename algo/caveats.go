package algo

import (
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/layout"
)

// qualify says where the routes of nets fall short of what was asked for.
func (r *routing) qualify(nets []*net) {
	if r.avoidsSoft() {
		r.withdrawProofs(nets)
	}
	if why := r.planeOnly(); why != "" {
		r.qualifyPlane(nets, why)
	}
	r.noteUnplaced(nets)
	if r.shapesPaths() && slices.ContainsFunc(nets, func(n *net) bool { return len(n.points) > 2 }) {
		r.note("the objective and the bounds apply to two-pin nets; larger nets were routed for length alone")
	}
	if r.BendCost > 0 && r.Objective != "" && r.Objective != Cost {
		r.note("the bend cost was not used: it counts only for the objective cost")
	}
	r.noteLostDigits(nets)
}

// qualifyPlane says that an option held the nets to points on one plane, and
// takes back what was proven for those that have more metal than points.
func (r *routing) qualifyPlane(nets []*net, why string) {
	shapes := false
	for _, n := range nets {
		if needsWiring := len(n.points) > 1 || n.vias != nil || n.failure != ""; needsWiring && !r.onlyPoints(n) {
			shapes, n.route.Optimal, n.route.Factor, n.route.LowerBound = true, false, 0, 0
			if n.failure != "" {
				n.failure += " (with each pin taken as one point)"
			}
		}
	}
	if shapes {
		r.note("with %s, wires run to one point of each pin, so a shorter route may exist", why)
	}
	if !r.cut && len(r.allowed) > 1 && len(nets) > 0 {
		r.note("with %s, each net stays on one plane, so a better route across layers may exist", why)
	}
}

// withdrawProofs takes back what was proven with soft obstacles taken as hard.
func (r *routing) withdrawProofs(nets []*net) {
	soft := map[layout.LayerID]bool{}
	for _, o := range r.design.Obstacles.All() {
		if enterable(o) {
			soft[o.Layer] = true
		}
	}
	avoided := false
	for _, n := range nets {
		if len(n.points) < 2 || !soft[n.layer] && !soft[layout.NoLayer] && (n.layer != layout.NoLayer || len(soft) == 0) {
			continue
		}
		// Metal may end half its width short of the outermost pin, on each of four sides.
		span := float64(max(plane.HalfPerimeter(n.points)-2*r.Width, 0))
		avoided, n.route.Optimal, n.route.Factor, n.route.LowerBound = true, false, 0, min(n.route.LowerBound, span)
		if n.failure != "" {
			n.failure += " (with soft obstacles taken as hard)"
		}
	}
	if avoided {
		r.note("soft obstacles were avoided like hard ones, so a better route through them may exist")
	}
}

// noteUnplaced marks the nets whose route lacks a pin, and so is no best route.
func (r *routing) noteUnplaced(nets []*net) {
	lacking := map[layout.NetID]int{}
	for _, p := range r.design.Pins.All() {
		if p.Unplaced {
			lacking[p.Net]++
		}
	}
	for _, n := range nets {
		if lacking[n.id] > 0 && lacking[n.id]+len(n.pins) > 1 {
			n.route.Optimal, n.route.Factor, n.route.LowerBound = false, 0, 0
			n.route.Note = strings.TrimPrefix(n.route.Note+"; pins that are not placed were left out", "; ")
		}
	}
}

func (r *routing) noteIndependence(nets []*net) {
	if d := r.design; len(nets) > 1 || len(nets) == 1 && d.Nets.Len() > 1 {
		d.Routing.Independent = true
		r.note("each net was routed and verified on its own, so nets may cross each other")
	}
}
