package antenna

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// fault lists the gates of a piece that break one kind of limit.
type fault []gateRatio

type gateRatio struct {
	member       int32
	ratio, limit float64
	rule         *layout.AntennaRule
}

func (p *piece) fail(kind ratioKind, g gateRatio) {
	if p.faults == nil {
		p.faults = &[ratioKinds]fault{}
	}
	p.faults[kind] = append(p.faults[kind], g)
}

// report turns the faults of a piece into findings, once.
func (n *netChecker) report(l *stackLayer, p *piece) {
	if p.faults == nil {
		return
	}
	for kind, gates := range p.faults {
		if len(gates) > 0 {
			n.found = append(n.found, n.describe(l, p, ratioKind(kind), gates))
		}
	}
	p.faults = nil
}

// excuse names an antenna statement that was not understood and may bear on a
// ratio: one of its layer or, if it is cumulative, of any below.
func (n *netChecker) excuse(layer layout.LayerID, kind ratioKind) string {
	for id := layer; id > 0 && (id == layer || kind >= cumulativeArea); id-- {
		for _, s := range n.Layers.At(id).Unread {
			if strings.HasPrefix(finding.Keyword(s), "ANTENNA") {
				return finding.MayExcuse(n.Design, s)
			}
		}
	}
	return ""
}

func (n *netChecker) describe(l *stackLayer, p *piece, kind ratioKind, gates fault) finding.Finding {
	slices.SortStableFunc(gates, func(a, b gateRatio) int { return cmp.Compare(b.ratio*a.limit, a.ratio*b.limit) })
	worst, ratio := gates[0], ratioTable[kind].name
	f := finding.Finding{
		Rule: finding.Antenna, Nets: []layout.NetID{n.net}, Detail: ratio, Layer: l.id, Pos: n.Nets.At(n.net).Pos,
		Statement: finding.Stated(n.Design, worst.rule.Statement),
	}
	f.Measured, f.Required = finding.Apart(worst.ratio, worst.limit)

	boxes := chip.AppendBoxes(nil, p.metal)
	for _, box := range boxes {
		f.Metal = append(f.Metal, finding.InUnits(n.Grid, box))
	}
	if i := slices.IndexFunc(p.metal, func(s chip.Shape) bool { return s.Is(chip.Routed) }); i >= 0 {
		_, _, f.Pos = n.RoutedObject(n.members[p.metal[i].Node].node)
	}
	listed := map[int32]bool{} // a pin may have gates of several oxides
	for _, g := range gates {
		if !listed[g.member] {
			listed[g.member] = true
			node := n.members[g.member].node
			layer, box := n.placeOf(node)
			f.Gates = append(f.Gates, finding.Gate{Pin: n.PinName(node), Layer: n.Layers.At(layer).Name, BBox: finding.InUnits(n.Grid, box)})
			if len(p.metal) == 0 {
				boxes = append(boxes, box)
			}
		}
	}
	f.Box = geom.BoundsOf(boxes)
	f.Message = fmt.Sprintf("%s on an antenna of net %s: its %s ratio on %s is %s, over the limit of %s",
		finding.List("gate", f.Gates, func(g finding.Gate) string { return g.Pin }), n.Nets.At(n.net).Name, ratio, n.Layers.At(l.id).Name,
		strconv.FormatFloat(f.Measured, 'f', -1, 64), strconv.FormatFloat(f.Required, 'f', -1, 64)) + n.excuse(l.id, kind)
	return f
}

// placeOf returns the lowest layer of a pin, and the box around its shapes there.
// For a cell's pin with no metal, it is the cell's outline.
func (n *netChecker) placeOf(pin chip.Node) (lowest layout.LayerID, box layout.Rect) {
	lowest = math.MaxInt32
	n.EachShape(pin, func(layer layout.LayerID, s chip.Shape) {
		if layer < lowest {
			lowest, box = layer, s.Box
		} else if layer == lowest {
			box = box.Union(s.Box)
		}
	})
	switch {
	case lowest != math.MaxInt32:
		return lowest, box
	case pin < n.FirstCellPin:
		return layout.NoLayer, geom.PointBox(n.PortPin(pin).At)
	}
	cell, _ := n.CellPin(pin)
	return layout.NoLayer, chip.Outline(n.Design, n.Instances.At(cell))
}
