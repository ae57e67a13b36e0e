package check

import (
	"github.com/keepout-eda/keepout/check/internal/centre"
	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// checkObstacle flags centre lines, and vias with no shape, in hard obstacles.
func checkObstacle(n *netPass) {
	for _, run := range n.lines.Runs {
		for _, bare := range run.CentreLines() {
			if bare.A == bare.B {
				n.flagPointInObstacle("wire", bare.A, bare.Layer, bare.PosAt(bare.A))
			} else {
				n.flagRunInObstacles(bare)
			}
		}
	}
	for _, via := range n.lines.PointItems {
		if via.Pin != 0 || !isPointVia(n.design.ViaDefs.At(via.Def)) {
			continue
		}
		for layer := via.Low; layer <= via.High; layer++ {
			if n.flagPointInObstacle("via", via.At, layer, via.Pos) {
				break
			}
		}
	}
}

func (n *netPass) flagPointInObstacle(what string, at layout.Point, layer layout.LayerID, pos layout.Pos) bool {
	name, blocked := n.blockedBy(at, layer)
	if blocked {
		n.flag(finding.Finding{Obstacle: name, Layer: layer, Box: geom.PointBox(at), Pos: pos},
			"%s of net %s is inside obstacle %s", what, n.name(), name)
	}
	return blocked
}

func (n *netPass) flagRunInObstacles(run centre.Run) {
	set := n.obstacles()
	near := n.hardNear(run.Envelope(), run.Layer)
	covers := make([]centre.Cover, len(near))
	for k, i := range near {
		o := &set.all[i]
		covers[k] = set.region(i).Clip(run.Segment)
		for _, s := range covers[k].Inside() {
			n.flag(finding.Finding{Obstacle: o.Name, Layer: max(run.Layer, o.Layer), Box: s.Bounds(), Pos: run.Pos(s)},
				"wire of net %s runs through obstacle %s", n.name(), o.Name)
		}
	}
	if n.design.Seams == layout.SeamsOpen {
		return
	}
	for _, s := range centre.Seams(covers) {
		a, b := set.all[near[min(s.Left, s.Right)]].Name, set.all[near[max(s.Left, s.Right)]].Name
		n.flag(finding.Finding{Obstacle: a, Layer: run.Layer, Box: s.Bounds(), Pos: run.Pos(s.Span)},
			"wire of net %s runs between obstacles %s and %s, which abut (seams are closed)", n.name(), a, b)
	}
}
