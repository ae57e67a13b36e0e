package layout

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestCarelessDesignsAreRefused(t *testing.T) {
	far := Pt(0, math.MinInt64)
	for want, spoil := range map[string]func(*Design){
		"a grid is negative":                func(d *Design) { d.Grid = -1 },
		"the boundary has fewer":            func(d *Design) { d.Boundary = Polygon{{}, {9, 9}} },
		"the boundary: the point":           func(d *Design) { d.Boundary = Polygon{{}, {9, 9}, far} },
		"pin 1: there is no net 7":          func(d *Design) { d.Pins.Add(Pin{Net: 7}) },
		"pin 1: the point":                  func(d *Design) { d.Pins.Add(Pin{At: far}) },
		"wire 1: its width is 3":            func(d *Design) { d.Wires.Add(Wire{Width: 3}) },
		"wire 1: its width or an extension": func(d *Design) { d.Wires.Add(Wire{ExtendB: math.MaxInt64}) },
		"obstacle 1: a rectangle's Min":     func(d *Design) { d.Obstacles.Add(Obstacle{Shape: Shape{Rect: Rect{Min: Pt(1, 1)}}}) },
		"obstacle 1: the point":             func(d *Design) { d.Obstacles.Add(Obstacle{Shape: Shape{Rect: Rect{Min: far}}}) },
		"obstacle 1: its limit":             func(d *Design) { d.Obstacles.Add(Obstacle{Soft: true, Limit: -1}) },
		"net 1: its Use is 9":               func(d *Design) { d.Nets.Add(Net{Use: 9}) },
		"instance 1: its Orient is 8":       func(d *Design) { d.Instances.Add(Instance{Orient: 8}) },
		"layer 1: the run-length table":     func(d *Design) { d.Layers.Add(Layer{RunLengths: &RunLengthTable{Widths: []int64{0}}}) },
		"layer 1: there is no layer 9":      func(d *Design) { d.Layers.Add(Layer{CutSpacings: []CutSpacing{{Other: 9}}}) },
		"rule 1: there is no layer 8":       func(d *Design) { d.WireRules.Add(WireRule{Layers: []WireRuleLayer{{Layer: 8}}}) },
		"the routing: there is no net 2":    func(d *Design) { d.Routing = &Routing{Nets: []NetRouting{{Net: 2}}} },
		"skeleton 1: a segment":             func(d *Design) { d.Skeletons = []Skeleton{{Segments: [][4]*big.Rat{{}}}} },
		"does not divide the grid":          func(d *Design) { d.Grid, d.FileGrid = 10, 1000 },
		"edge 1: its weight is negative": func(d *Design) {
			d.Graph = &Graph{Nodes: 2}
			d.Graph.Edges.Add(Edge{U: 1, V: 2, Weight: -1})
		},
		"terminal: node 0": func(d *Design) { d.Graph = &Graph{Nodes: 2, Terminals: []NodeID{0}} },
	} {
		d := &Design{}
		spoil(d)
		assert.ErrorContains(t, d.Validate(), want)
	}
	assert.ErrorContains(t, (*Design)(nil).Validate(), "nil")
}

func TestFullyRefinedDesignIsValid(t *testing.T) {
	d := &Design{}
	d.Pins.Add(Pin{At: Pt(MaxCoordinate, -MaxCoordinate)})
	assert.NoError(t, d.Refine(8))
	assert.NoError(t, d.Validate())
}

func TestUnknownSourceIsNowhere(t *testing.T) {
	assert.Empty(t, (&Design{}).Where(Pos{Source: 4, Line: 2}))
}
