package check

import (
	"context"
	"slices"
	"sync"

	"github.com/keepout-eda/keepout/check/internal/centre"
	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// checkOutside judges centre lines: a wire may end on the die's edge and
// extend past it.
func checkOutside(n *netPass) {
	if n.design.Boundary == nil {
		return
	}
	boundary := n.boundary()
	flag := func(what string, box layout.Rect, layer layout.LayerID, pos layout.Pos) {
		n.flag(finding.Finding{Layer: layer, Box: box, Pos: pos}, "%s of net %s is outside the boundary", what, n.name())
	}
	for _, run := range n.lines.Runs {
		switch {
		case boundary.SurelyHolds(run.Bounds()):
		case run.A != run.B:
			for _, s := range boundary.Clip(run.Segment).Outside(run.Segment) {
				flag("wire", s.Bounds(), run.Layer, run.Pos(s))
			}
		case boundary.Locate(run.A) == geom.Outside:
			flag("wire", geom.PointBox(run.A), run.Layer, run.PosAt(run.A))
		}
	}
	outside := func(p centre.Post) bool {
		return p.Pin == 0 && !boundary.SurelyHolds(geom.PointBox(p.At)) && boundary.Locate(p.At) == geom.Outside
	}
	if !slices.ContainsFunc(n.lines.Posts, outside) {
		return
	}
	// A via on a wire is a part of that wire's violation.
	for _, via := range n.lines.BareVias() {
		if outside(via) {
			flag("via", geom.PointBox(via.At), via.Low, via.Pos)
		}
	}
}

// checkSpecialOutside does the same for the special wires of signal nets. Those
// of supplies may lie outside, where rings are drawn.
func checkSpecialOutside(_ context.Context, _ *pass, c *chip.Chip) (found []finding.Finding, _ error) {
	if c.Boundary == nil {
		return nil, nil
	}
	boundary, supplies := centre.NewRegion(c.Boundary), sync.OnceValue(c.Supplies)
	for _, w := range c.Wires.All() {
		if isTraced(w) || w.Net == layout.NoNet || w.A == w.B || boundary.SurelyHolds(w.Bounds()) {
			continue
		}
		for _, s := range boundary.Clip(w.Segment).Outside(w.Segment) {
			if !supplies()[w.Net] {
				found = append(found, finding.Finding{
					Rule: finding.Outside, Nets: []layout.NetID{w.Net}, Layer: w.Layer, Box: s.Bounds(), Pos: w.Pos,
					Message: "special wire of net " + c.Nets.At(w.Net).Name + " is outside the boundary",
				})
			}
		}
	}
	return found, nil
}
