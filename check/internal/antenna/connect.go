package antenna

import (
	"context"
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom/rects"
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
