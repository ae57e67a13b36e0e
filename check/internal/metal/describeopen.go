package metal

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// place is a shape of an open net, or an end of one of its slanted wires.
type place struct {
	box   layout.Rect
	layer layout.LayerID
	node  chip.Node
}

// describeOpen says how a net is in pieces. Its members are its terminals and
// then its routed objects.
func (c *checker) describeOpen(net chip.Owner, members []chip.Node) finding.Finding {
	pins := map[chip.Node]int{}
	var main chip.Node
	for _, n := range members {
		if root := c.connected.root(n); n >= c.FirstPort {
			if pins[root]++; pins[root] > pins[main] || len(pins) == 1 {
				main = root
			}
		}
	}
	var inMain, cutOff []place
	var lost []chip.Node
	var loose [][]place
	looseAt := map[chip.Node]int{}
	for _, n := range members {
		switch root := c.connected.root(n); {
		case root == main:
			inMain = c.appendPlaces(inMain, n)
		case pins[root] > 0:
			cutOff = c.appendPlaces(cutOff, n)
			if n >= c.FirstPort {
				lost = append(lost, n)
			}
		default:
			if _, ok := looseAt[root]; !ok {
				looseAt[root], loose = len(loose), append(loose, nil)
			}
			loose[looseAt[root]] = c.appendPlaces(loose[looseAt[root]], n)
		}
	}
	f := finding.Finding{
		Rule: finding.Open, Nets: []layout.NetID{layout.NetID(net)}, Pos: c.Nets.At(layout.NetID(net)).Pos,
		Measured: float64(len(pins)), Required: 1,
		Message: fmt.Sprintf("%s is in %d pieces: %s cut off", c.Title(net), len(pins), finding.List("pin", lost, c.terminalName)),
	}
	if len(inMain) == 0 || len(cutOff) == 0 {
		if known := slices.Concat(inMain, cutOff); len(known) > 0 {
			f.Box = known[0].box
		}
		f.Message += ", and a pin is not placed"
		return f
	}
	from := c.indexPlaces(inMain)
	direct := from.nearest(cutOff)
	breaks := c.breaksThrough(from, direct, cutOff, loose)
	widest := slices.MaxFunc(breaks, func(g, h gap) int { return cmp.Compare(g.cost, h.cost) })
	a, b := widest.a, widest.b
	if f.Layer, f.Box = widest.place().Layer, widest.place().Box; widest.place() != direct.place() {
		f.Former = []finding.Place{direct.place()}
	}
	if n := min(a.node, b.node); n < c.FirstPort {
		_, _, f.Pos = c.RoutedObject(n)
	}
	f.Message += ", and " + c.describeGap(a, b, members[len(members)-1] < c.FirstPort)
	if len(breaks) > 1 {
		f.Message = strings.Replace(f.Message, "the nearest gap", "the widest gap", 1) + fmt.Sprintf(", one of %d breaks around loose wiring", len(breaks))
	}
	return f
}

func (c *checker) describeGap(a, b place, wired bool) string {
	layers := ""
	if a.layer != b.layer && a.layer != layout.NoLayer && b.layer != layout.NoLayer {
		layers = " between " + c.Layers.At(min(a.layer, b.layer)).Name + " and " + c.Layers.At(max(a.layer, b.layer)).Name
	}
	distance := (&layerRules{}).distance(a.box, b.box)
	switch {
	case !wired:
		return "the net has no wire"
	case distance == 0 && layers != "":
		return "a via is missing" + layers
	}
	return "the nearest gap is " + c.quantity(distance/float64(c.Grid.Ticks())) + layers
}

// terminalName is pinName, with the port if the pin has several.
func (c *checker) terminalName(n chip.Node) string {
	if n < c.FirstCellPin && len(c.PortPin(n).Ports) > 1 {
		return fmt.Sprintf("%s (port %d)", c.PinName(n), c.PortOf(n)+1)
	}
	return c.PinName(n)
}

// appendPlaces appends the places of a terminal or routed object on routing layers.
func (c *checker) appendPlaces(spots []place, n chip.Node) []place {
	add := func(by layout.Transform, shapes ...layout.Shape) {
		for _, s := range shapes {
			if s.Layer == layout.NoLayer || c.rules[s.Layer].Kind == layout.RoutingLayer {
				spots = append(spots, place{by.Rect(s.Bounds()), s.Layer, n})
			}
		}
	}
	switch {
	case n < c.FirstVia:
		w := c.Wire(n)
		if geom.Axial(w.Segment) {
			add(layout.Transform{}, geom.WireMetal(c.Design, w))
			break
		}
		pen := layout.Shape{Layer: w.Layer, Rect: layout.Rect{}.Grow(w.Width / 2)}
		add(layout.Transform{Shift: w.A}, pen)
		add(layout.Transform{Shift: w.B}, pen)
	case n < c.FirstPatch:
		via := c.Placed(n)
		for layer, bounds := range via.Layers() {
			add(layout.Transform{}, layout.Shape{Layer: layer, Rect: bounds})
		}
	case n < c.FirstPort:
		add(layout.Transform{}, c.Patch(n).Shape)
	case n < c.FirstCellPin:
		if pin := c.PortPin(n); !pin.Unplaced {
			add(layout.Transform{}, chip.PortsOf(pin)[c.PortOf(n)]...)
		}
	default:
		id, index := c.CellPin(n)
		if cell := c.Instances.At(id); !cell.Unplaced {
			macro := c.Macros.At(cell.Macro)
			add(cell.Transform(macro.Size), macro.Pins[index].Shapes...)
		}
	}
	return spots
}
