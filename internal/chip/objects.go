package chip

import (
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

func (c *Chip) buildTop() {
	b := newMasterBuilder(&c.Stack)
	for id, p := range c.Patches.All() {
		if !hasArea(p.Shape) {
			continue
		}
		pattern := routedPattern(c.FirstPatch+Node(id-1), p.Net, p.Special)
		b.add(p.Shape, pattern)
		b.addLandings(p.Shape, pattern)
	}
	for id, w := range c.Wires.All() {
		if c.isCut(w.Layer) && w.Net != layout.NoNet && w.Width > 0 {
			if area := geom.WireMetal(c.Design, w); hasArea(area) {
				b.addLandings(area, routedPattern(Node(id-1), w.Net, w.Special))
			}
		}
	}
	n := c.FirstPort
	for _, pin := range c.Pins.All() {
		whose := pinOwner(pin.Net, n)
		for _, port := range PortsOf(pin) {
			if !pin.Unplaced {
				b.addPin(port, layout.Transform{}, Shape{Owner: whose, Node: n})
			}
			n++
		}
	}
	for id, o := range c.Obstacles.All() {
		if !o.Soft {
			pattern := obstaclePattern(o)
			pattern.Node = c.FirstObstacle + Node(id-1)
			pattern.Owner = unconnected(pattern.Node)
			b.add(o.Shape, pattern)
		}
	}
	c.top = b.build()
}

// PortsOf returns the ports of a pin. A point pin has one with no area.
func PortsOf(pin layout.Pin) [][]layout.Shape {
	if len(pin.Ports) == 0 {
		return [][]layout.Shape{{{Layer: pin.Layer, Rect: geom.PointBox(pin.At)}}}
	}
	return pin.Ports
}

func pinOwner(net layout.NetID, n Node) Owner {
	if net == layout.NoNet {
		return unconnected(n)
	}
	return Owner(net)
}

func routedPattern(n Node, net layout.NetID, isSpecial bool) Shape {
	if isSpecial {
		return Shape{Owner: Owner(net), Node: n, Traits: Routed | Special}
	}
	return Shape{Owner: Owner(net), Node: n, Traits: Routed}
}

// AppendWire appends the shapes of a wire whose boxes touch window.
func (c *Chip) AppendWire(shapes []Shape, n Node, window layout.Rect) []Shape {
	w := c.Wire(n)
	pattern := routedPattern(n, w.Net, w.Special)
	if w.Rule != 0 && c.WireRules.At(w.Rule).HardSpacing {
		pattern.SetSpacing(c.WireRule(w).Spacing)
	}
	area := geom.WireMetal(c.Design, w)
	if w.Width > 0 && !hasArea(area) {
		return shapes
	}
	return appendPieces(shapes, area, pattern, window)
}

// hasArea is false for a patch, or a wire with a width, that leaves no metal.
func hasArea(s layout.Shape) bool {
	if s.Polygon == nil {
		return rects.Width(s.Rect) > 0
	}
	return len(geom.Corners(s.Polygon)) > 2
}

// WireRule returns what the non-default rule of w asks on its layer.
func (c *Chip) WireRule(w layout.Wire) layout.WireRuleLayer {
	for _, l := range c.WireRules.At(w.Rule).Layers {
		if l.Layer == w.Layer {
			return l
		}
	}
	return layout.WireRuleLayer{}
}
