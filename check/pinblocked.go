package check

import (
	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

func checkPinBlocked(n *netPass) {
	for _, pin := range n.lines.PointItems {
		if pin.Pin == 0 {
			continue
		}
		if name, blocked := n.pinBlockedBy(pin.At, pin.Low); blocked {
			n.flag(finding.Finding{Obstacle: name, Layer: pin.Low, Box: geom.PointBox(pin.At), Pos: pin.Pos, Detail: n.pinName(pin.Pin)},
				"pin %s of net %s is inside obstacle %s", n.pinName(pin.Pin), n.name(), name)
		}
	}
}

// pinBlockedBy is blockedBy for a pin. One that is on every layer is blocked
// only if no routing layer can reach it.
func (n *netPass) pinBlockedBy(at layout.Point, layer layout.LayerID) (string, bool) {
	name, blocked := n.blockedBy(at, layer)
	if !blocked || layer != layout.NoLayer {
		return name, blocked
	}
	for id, l := range n.design.Layers.All() {
		if _, here := n.blockedBy(at, id); !here && l.Kind == layout.RoutingLayer {
			return "", false
		}
	}
	return name, true
}
