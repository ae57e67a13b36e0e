package plane

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// NetIndex finds the nets that may be near a place, while their wires change. Each
// net has a fixed usual box around its pins. The few that have left it count as near
// every place.
type NetIndex struct {
	usualBoxs  []layout.Rect
	index      *geom.Index
	isOutsider []bool
	outsiders  []int
}

// NewNetIndex takes the box around the pins of each net.
func NewNetIndex(boxes []layout.Rect) *NetIndex {
	r := &NetIndex{usualBoxs: make([]layout.Rect, len(boxes)), isOutsider: make([]bool, len(boxes))}
	for net, box := range boxes {
		r.usualBoxs[net] = box.Grow(max(box.Dx(), box.Dy()))
	}
	r.index = geom.NewIndex(r.usualBoxs)
	return r
}

// Enter records that a net has wires in a box.
func (r *NetIndex) Enter(net int, box layout.Rect) {
	if usualBox := r.usualBoxs[net]; !r.isOutsider[net] && usualBox.Union(box) != usualBox {
		r.isOutsider[net], r.outsiders = true, append(r.outsiders, net)
	}
}

// Near returns, in order, the nets that have entered a box that touches window, and some more.
func (r *NetIndex) Near(window layout.Rect) []int {
	nets := slices.Clone(r.outsiders)
	for net := range r.index.Touching(window) {
		nets = append(nets, int(net))
	}
	slices.Sort(nets)
	return slices.Compact(nets)
}
