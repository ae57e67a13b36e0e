package antenna

import (
	"cmp"
	"context"
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

// gather lists the net's shapes by layer, and makes each member a piece of its
// own. The ports of a pin with antenna values are joined behind it.
func (n *netChecker) gather() {
	if n.shapes == nil {
		n.shapes = make([][]chip.Shape, n.Layers.Len()+1)
	}
	for layer := range n.shapes {
		n.shapes[layer] = n.shapes[layer][:0]
	}
	n.connected.Reset(len(n.members))
	for i, m := range n.members {
		n.EachShape(m.node, func(layer layout.LayerID, s chip.Shape) {
			s.Node = chip.Node(i)
			n.shapes[layer] = append(n.shapes[layer], s)
		})
		if m.cell == 0 && m.node >= n.FirstPort && n.PortOf(m.node) > 0 && len(n.PortPin(m.node).Antenna) > 0 {
			n.connected.Union(int32(i-1), int32(i))
		}
		if m.cell != 0 && netlist.IsPort(n.macroPin(m)) {
			n.joinToPin(i)
		}
	}
}

// joinToPin joins a further port of a cell's pin to that pin. It needs a wire of
// its own, but leads to the same gate and diffusion.
func (n *netChecker) joinToPin(port int) {
	m := n.members[port]
	name := n.macroPin(m).MustJoin
	index := slices.IndexFunc(n.Macros.At(n.Instances.At(m.cell).Macro).Pins, func(p layout.MacroPin) bool { return p.Name == name })
	byNode := func(m member, node chip.Node) int { return cmp.Compare(m.node, node) }
	if pin, found := slices.BinarySearchFunc(n.members, n.PinNode(m.cell, int32(index)), byNode); found && index >= 0 {
		n.connected.Union(int32(pin), int32(port))
	}
}

// connect joins the members whose shapes touch on one layer.
func (n *netChecker) connect(ctx context.Context, shapes []chip.Shape) {
	if len(shapes) > chip.ManyShapes {
		// Copies on one spot would each meet all the others.
		first := map[layout.Rect]chip.Node{}
		shapes = slices.DeleteFunc(slices.Clone(shapes), func(s chip.Shape) bool {
			earlier, repeated := first[s.Box]
			if s.Slanted() {
				return false
			} else if repeated {
				n.connected.Union(int32(earlier), int32(s.Node))
			}
			first[s.Box] = s.Node
			return repeated
		})
	}
	n.boxes = chip.AppendBoxes(n.boxes[:0], shapes)
	n.finder.Fill(n.boxes, 0, rects.Everywhere)
	n.finder.Pairs(ctx, func(i, j int32) {
		if a, b := &shapes[i], &shapes[j]; a.Node != b.Node && a.Touches(b) {
			n.connected.Union(int32(a.Node), int32(b.Node))
		}
	})
}
