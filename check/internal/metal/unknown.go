package metal

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// viaReach returns how far from its point an undefined via is taken to have
// metal: five times the widest default wire. It is 0 if no layer has one.
func (c *checker) viaReach() (reach int64) {
	for _, id := range c.Metals {
		reach = max(reach, 5*c.rules[id].Width)
	}
	return reach
}

// eachUnknownPin visits the nets that may have metal in a placed cell which no
// file gave, or in a signal pin with no shape. It gives where that metal may be.
func (c *checker) eachUnknownPin(visit func(layout.NetID, layout.Rect)) {
	lacking, some := make([]bool, c.Macros.Len()+1), false
	undrawn := func(p layout.MacroPin) bool { return len(p.Shapes) == 0 && p.Use == layout.Signal }
	for id, m := range c.Macros.All() {
		lacking[id] = m.Undefined || slices.ContainsFunc(m.Pins, undrawn)
		some = some || lacking[id]
	}
	if !some {
		return
	}
	var undefined []layout.Rect
	for id, cell := range c.Instances.All() {
		if !lacking[cell.Macro] || cell.Unplaced {
			continue
		}
		macro, box := c.Macros.At(cell.Macro), chip.Outline(c.Design, cell)
		if macro.Undefined {
			// Only the lower left corner is known.
			box.Max = rects.Everywhere.Max
			undefined = append(undefined, box)
		}
		for i, net := range c.NetsOf(id) {
			if net != layout.NoNet && (macro.Undefined || undrawn(macro.Pins[i])) {
				visit(net, box)
			}
		}
	}
	for net, takes := range c.takesSupplyPins {
		if takes && undefined != nil {
			visit(layout.NetID(net), geom.BoundsOf(undefined))
		}
	}
}

// withoutCurable drops the faults that the shapes of a missing macro or via
// might cure, where they may lie: those of a net with itself or with a blockage,
// and those at line ends and corners.
func (c *checker) withoutCurable(faults []marker) []marker {
	if len(faults) == 0 {
		return faults
	}
	reach, inCells := c.viaReach(), map[layout.NetID]layout.Rect{}
	c.eachUnknownPin(func(net layout.NetID, box layout.Rect) {
		if old, ok := inCells[net]; ok {
			box = box.Union(old)
		}
		inCells[net] = box
	})
	var pads []layout.Rect
	var nets []layout.NetID
	c.eachUndefinedVia(func(_ chip.Node, v layout.Via) {
		pads, nets = append(pads, geom.PointBox(v.At).Grow(reach)), append(nets, v.Net)
	})
	index := geom.NewIndex(pads)
	inCell := func(o chip.Owner, at layout.Rect) bool {
		box, ok := inCells[layout.NetID(o)]
		return ok && box.Grow(reach).Touches(at)
	}
	inVia := func(o chip.Owner, at layout.Rect) bool {
		for i := range index.Touching(at) {
			if nets[i] == layout.NetID(o) {
				return true
			}
		}
		return false
	}
	return slices.DeleteFunc(faults, func(m marker) bool {
		switch a, b := m.owners[0], m.owners[1]; {
		case table[m.rule].incurable:
			return false
		case a == b || table[m.rule].atEnds:
			return inCell(a, m.box) || inCell(b, m.box) || inVia(a, m.box) || inVia(b, m.box)
		default:
			return c.FirstObstacle <= b.Node() && b.Node() < c.FirstCell && inCell(a, m.box)
		}
	})
}

func (c *checker) eachUndefinedVia(visit func(chip.Node, layout.Via)) {
	undefined := make([]bool, c.ViaDefs.Len()+1)
	for id, def := range c.ViaDefs.All() {
		undefined[id] = def.Undefined
	}
	if !slices.Contains(undefined, true) {
		return
	}
	for id, v := range c.Vias.All() {
		if undefined[v.Def] {
			visit(c.FirstVia+chip.Node(id-1), v)
		}
	}
}

// joinUnknown lets each undefined via join the metal of its net within reach.
// It tells the nets whose pieces something may join anywhere.
func (c *checker) joinUnknown() (unknown []bool) {
	unknown = make([]bool, c.Nets.Len()+1)
	c.eachUnknownPin(func(net layout.NetID, _ layout.Rect) { unknown[net] = true })
	reach := c.viaReach()
	var near []chip.Shape
	c.eachUndefinedVia(func(n chip.Node, v layout.Via) {
		if unknown[v.Net] = unknown[v.Net] || reach == 0; unknown[v.Net] {
			return
		}
		for _, layer := range c.Metals {
			near = c.Shapes(near[:0], layer, geom.PointBox(v.At).Grow(reach))
			for _, s := range near {
				if s.Owner == chip.Owner(v.Net) {
					c.connected.join(n, s.Node)
				}
			}
		}
	})
	return unknown
}
