package convert

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/contest"
	"github.com/keepout-eda/keepout/internal/derive"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/internal/stack"
	"github.com/keepout-eda/keepout/layout"
)

// metals numbers a design's routing layers from 1, as the contest does.
type metals struct {
	// numbers is 0 for any other layer.
	numbers []layout.LayerID
	count   layout.LayerID
}

func metalsOf(d *layout.Design) metals {
	m := metals{numbers: make([]layout.LayerID, d.Layers.Len()+1)}
	for id, l := range d.Layers.All() {
		if l.Kind == layout.RoutingLayer {
			m.count++
			m.numbers[id] = m.count
		}
	}
	m.count = max(m.count, 1)
	return m
}

// of returns the numbers that an object on a layer is on.
func (m metals) of(layer layout.LayerID) (on []layout.LayerID) {
	for n := layout.LayerID(1); n <= m.count; n++ {
		if layer == layout.NoLayer || m.numbers[layer] == n {
			on = append(on, n)
		}
	}
	return on
}

// onlyNet returns the net that a format of one net holds, or NoNet if none has a pin.
func (l *Losses) onlyNet(d *layout.Design) (layout.NetID, error) {
	if d.Instances.Len() > 0 {
		return 0, errChip
	}
	if err := cmp.Or(geom.LimitCopies(d, geom.CopiesInMemory), chip.LimitVias(d, chip.ViaShapesAtOnce)); err != nil {
		return 0, err
	}
	return append(l.chooseNets(d, netlist.PlacedPins(d), true), layout.NoNet)[0], nil
}

// inWholeUnits returns an error unless the contest's formats can hold all the points.
func inWholeUnits(grid layout.Grid, points ...layout.Point) error {
	for _, p := range points {
		for _, ticks := range [...]int64{p.X, p.Y} {
			if ticks%grid.Ticks() != 0 {
				return fmt.Errorf("the format holds only whole numbers, and the design has %s", grid.Format(ticks))
			}
		}
	}
	return nil
}

// Case returns one net of d as a case of the ICCAD 2017 contest. Its pins and
// its wiring all become routed shapes and vias.
func (l *Losses) Case(d *layout.Design) (*layout.Design, error) {
	net, err := l.onlyNet(d)
	if err != nil {
		return nil, err
	}
	m := metalsOf(d)
	l.caseLosses(d, m)
	d = l.harden(d)
	obstacles, err := l.caseObstacles(d, m)
	if err != nil {
		return nil, err
	}
	boundary, spacing := d.Boundary.Bounds(), d.Grown
	if d.Boundary == nil {
		boundary = d.Bounds().Grow(d.Grid.Ticks())
	}
	if slices.ContainsFunc(obstacles, func(o layout.Shape) bool { return min(o.Rect.Dx(), o.Rect.Dy()) < 2*spacing }) {
		spacing = 0
	}
	c := &layout.Design{Grid: d.Grid}
	contest.Pose(c, int(m.count), boundary.Grow(spacing), d.ViaCost, spacing)
	points := []layout.Point{boundary.Min, boundary.Max, {X: d.ViaCost, Y: spacing}}
	for _, o := range obstacles {
		c.Obstacles.Add(layout.Obstacle{Shape: o})
		points = append(points, o.Rect.Min, o.Rect.Max)
	}
	pins, err := l.casePins(stack.Conductors(d, netlist.New(d), net, false), m)
	if err != nil {
		return nil, err
	}
	for _, p := range pins {
		c.Pins.Add(p)
		points = append(points, p.Ports[0][0].Rect.Min, p.Ports[0][0].Rect.Max)
	}
	return c, inWholeUnits(d.Grid, points...)
}

func (l *Losses) caseLosses(d *layout.Design, m metals) {
	l.WithoutName(l.KeepVerbatim(d, func(layout.Verbatim) bool { return false }))
	l.labels(d)
	l.Count(build.CountIf(&d.Layers, func(layer layout.Layer) bool {
		return layer.Name != "M"+strconv.Itoa(int(m.numbers[d.LayerNamed(layer.Name)])) || layer.Direction != layout.AnyDirection || layer.Width > 0
	}), "layer", "the names, directions and rules of %s: the routing layers are M1 and up")
	l.Count(d.Wires.Len()+d.Vias.Len()+d.Patches.Len(), "object", "that %s are wiring: they become routed shapes and vias")
	if d.Metric == layout.Octilinear {
		l.Addf("the metric, %s", d.Metric)
	}
}

// caseObstacles returns rectangles on the metals that block the same wires with open seams.
func (l *Losses) caseObstacles(d *layout.Design, m metals) (obstacles []layout.Shape, err error) {
	byMetal, offMetal := make([][]layout.Obstacle, m.count+1), 0
	for _, o := range d.Obstacles.All() {
		for _, n := range m.of(o.Layer) {
			byMetal[n] = append(byMetal[n], o)
		}
		if o.Layer != layout.NoLayer && m.numbers[o.Layer] == 0 {
			offMetal++
		}
	}
	l.Count(offMetal, "obstacle", "%s off the routing layers")
	var outside []layout.Rect
	if !geom.Rectilinear(d.Boundary) {
		return nil, errors.New("the boundary has a slanted side, and the format holds only rectangles")
	} else if len(geom.Corners(d.Boundary)) > 4 {
		l.Addf("the outline of the boundary; obstacles cover the rest of its box")
		outside = geom.Rectangles(d.Boundary.Bounds().Grow(d.Grid.Ticks()).Polygon(), d.Boundary)
		outside = append(outside, bridges(outside, nil)...)
	}
	for n := layout.LayerID(1); n <= m.count; n++ {
		blocks, err := l.blocks(d, byMetal[n])
		if err != nil {
			return nil, err
		}
		for _, box := range append(blocks, outside...) {
			obstacles = append(obstacles, layout.Shape{Layer: n, Rect: box})
		}
	}
	return obstacles, nil
}

// casePins returns the routed shapes, and then the vias that keep each conductor
// joined where it has the same shape on neighbouring metals.
func (l *Losses) casePins(conductors []stack.Conductor, m metals) ([]layout.Pin, error) {
	var shapes, vias []layout.Pin
	several := 0
	for _, c := range conductors {
		var own []layout.Pin
		for _, s := range c.Shapes {
			boxes := []layout.Rect{s.Rect}
			if !geom.Rectilinear(s.Polygon) {
				return nil, errors.New("a pin or wire has a slanted side, and the format holds only rectangles")
			} else if s.Polygon != nil {
				boxes = geom.Rectangles(s.Polygon)
			}
			for _, box := range boxes {
				for _, n := range m.of(s.Layer) {
					own = append(own, contest.Shape(n, box))
				}
			}
		}
		if len(c.Shapes) > 1 && slices.ContainsFunc(c.Shapes, func(s layout.Shape) bool { return s.Bounds() != c.Shapes[0].Bounds() }) {
			several++
		}
		stacked := func(i int) bool {
			return 0 < i && i < len(own) && own[i].Layer == own[i-1].Layer+1 && own[i].Ports[0][0].Rect.Touches(own[i-1].Ports[0][0].Rect)
		}
		for i, p := range own {
			box := p.Ports[0][0].Rect
			if stacked(i) {
				vias = append(vias, contest.Via(p.Layer-1, box.Intersect(own[i-1].Ports[0][0].Rect).Min))
			}
			if box.Min != box.Max || !stacked(i) && !stacked(i+1) {
				shapes = append(shapes, p)
			}
		}
	}
	l.Count(several, "port", "that the shapes of %s are joined, where they do not touch")
	return append(shapes, vias...), nil
}

// Answer returns the wiring of one net of d as the contest has it: centre lines
// that end at each branch, and vias between neighbouring metals.
func (l *Losses) Answer(d *layout.Design) (*layout.Design, error) {
	net, err := l.onlyNet(d)
	if err != nil {
		return nil, err
	}
	m, members, answer := metalsOf(d), netlist.New(d), &layout.Design{Grid: d.Grid}
	for n := range m.count {
		answer.Layers.Add(layout.Layer{Name: "M" + strconv.Itoa(int(n)+1)})
	}
	var wires []layout.Wire
	var points []layout.Point
	for _, id := range members.Wires.Of(int(net)) {
		w := d.Wires.At(id)
		if !geom.Axial(w.Segment) || len(m.of(w.Layer)) == 0 {
			return nil, errors.New("an answer holds only horizontal and vertical wires on routing layers")
		}
		wires = append(wires, w)
	}
	l.Count(len(slices.DeleteFunc(slices.Clone(wires), func(w layout.Wire) bool { return w.Width == 0 })), "wire", "the width of %s")
	l.Count(len(members.Patches.Of(int(net))), "piece", "%s of patch metal")
	if !d.JoinsAtEnds {
		var stops []layout.Shape
		for _, c := range stack.Conductors(d, members, net, true) {
			stops = append(stops, c.Shapes...)
		}
		wires = derive.SplitAtBranches(wires, stops)
	}
	for _, w := range wires {
		answer.Wires.Add(layout.Wire{Segment: w.Segment, Layer: m.of(w.Layer)[0]})
		points = append(points, w.A, w.B)
	}
	for _, id := range members.Vias.Of(int(net)) {
		via := d.Vias.At(id)
		def := d.ViaDefs.At(via.Def)
		if m.numbers[def.Bottom] == 0 || m.numbers[def.Top] == 0 {
			return nil, fmt.Errorf("an answer holds only vias between routing layers, and %s is none", def.Name)
		}
		for n := m.numbers[def.Bottom]; n < m.numbers[def.Top]; n++ {
			answer.Vias.Add(layout.Via{At: via.At, Def: derive.PointVia(answer, n, n+1)})
		}
		points = append(points, via.At)
	}
	return answer, inWholeUnits(d.Grid, points...)
}
