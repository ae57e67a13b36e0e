package check

import (
	"slices"

	"github.com/keepout-eda/keepout/check/internal/centre"
	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// checkOutside judges centre lines: a wire may end on the die's edge and
// extend past it. DEF lets special wiring lie outside, for what is pushed down
// from the design above.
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
	outside := func(p centre.PointItem) bool {
		return p.Pin == 0 && !boundary.SurelyHolds(geom.PointBox(p.At)) && boundary.Locate(p.At) == geom.Outside
	}
	if !slices.ContainsFunc(n.lines.PointItems, outside) {
		return
	}
	// A via on a wire is a part of that wire's violation.
	for _, via := range n.lines.BareVias() {
		if outside(via) {
			flag("via", geom.PointBox(via.At), via.Low, via.Pos)
		}
	}
}
