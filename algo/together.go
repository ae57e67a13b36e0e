package algo

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/clearance"
	"github.com/keepout-eda/keepout/algo/internal/noncross"
	"github.com/keepout-eda/keepout/algo/internal/path"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// routeTogether routes nets that must respect each other, on one layer.
func (r *routing) routeTogether(ctx context.Context, nets []*net) error {
	if len(nets) == 0 {
		return nil
	}
	s := r.newScene(nets[0].layer)
	if r.design.Metric == layout.Octilinear || !s.rectilinear() {
		return errors.New("noncrossing nets and real metal need the metric rect, and obstacles and a boundary with no slanted side")
	}
	ctx, cancel := r.untilGraceEnds(ctx)
	defer cancel()
	if r.metal() {
		return r.routeMetal(ctx, s, nets)
	}
	return r.routeNoncrossing(ctx, s, nets)
}

func (r *routing) routeNoncrossing(ctx context.Context, s *scene, nets []*net) error {
	if r.design.Wires.Len() > 0 {
		r.note("wires that were not routed now were not avoided")
	}
	m := r.newRectilinear(s.shapes(), s.boundary, s.seams)
	nets = slices.DeleteFunc(slices.Clone(nets), func(n *net) bool { return !r.needsWires(n, s, m.free) })
	problem := noncross.Problem{
		Router: m.paths, NoObstacles: s.holeless(), Improve: r.improve,
		Tree: func(ctx context.Context, pins []layout.Point) (plane.Route, error) {
			return m.route(ctx, pins, r.search())
		},
	}
	for _, n := range nets {
		problem.Nets = append(problem.Nets, n.points)
	}
	outcomes, notes, err := noncross.Route(ctx, problem, r.path(r.design.Grid))
	r.design.Routing.Notes = append(r.design.Routing.Notes, notes...)
	for i, o := range outcomes {
		err = cmp.Or(err, r.settleTogether(nets[i], o.Route, o.Err))
	}
	return err
}

func (r *routing) routeMetal(ctx context.Context, s *scene, nets []*net) error {
	if r.cut && r.Spacing > 0 {
		r.standOff(s, nets)
	}
	problem := clearance.Problem{
		Obstacles: s.obstacles, Boundary: s.boundary, Width: r.Width, Spacing: r.Spacing, Foreign: r.foreignMetal(nets), Improve: r.improve,
		Tree: func(ctx context.Context, paths *path.Router, pins []layout.Point) (plane.Route, error) {
			return (&rectilinear{routing: r, space: paths.Space(), paths: paths}).route(ctx, pins, r.search())
		},
	}
	for _, n := range nets {
		pins := make([]clearance.Pin, len(n.points))
		for i, at := range n.points {
			pins[i] = clearance.Pin{At: at, Metal: boxesOn(n.layer, portAt(r.design.Pins.At(n.first[i]), at)...)}
		}
		problem.Nets = append(problem.Nets, pins)
	}
	outcomes, err := clearance.Route(ctx, problem, r.path(r.design.Grid))
	for i, o := range outcomes {
		err = cmp.Or(err, r.settleTogether(nets[i], o.Route, o.Err))
		for _, patch := range o.Patches {
			r.design.Patches.Add(layout.Patch{Net: nets[i].id, Shape: layout.Shape{Layer: nets[i].layer, Rect: patch}})
		}
	}
	return err
}

// standOff moves the pins that are nearer than the spacing to an obstacle away by
// the spacing, where that makes room. A cut has a block's pins on its very edge.
func (r *routing) standOff(s *scene, nets []*net) {
	d, moved := r.design, 0
	hasRoom := func(p layout.Point) bool {
		for range s.index().Touching(geom.PointBox(p).Grow(r.Spacing - 1)) {
			return false
		}
		return s.boundary == nil || geom.Locate(s.boundary, p) != geom.Outside
	}
	steps := []layout.Point{{}, {X: r.Spacing}, {X: -r.Spacing}, {Y: r.Spacing}, {Y: -r.Spacing}}
	for _, n := range nets {
		for _, id := range n.pins {
			pin := d.Pins.At(id)
			if i := slices.IndexFunc(steps, func(step layout.Point) bool { return hasRoom(pin.At.Add(step)) }); i > 0 {
				pin.At = pin.At.Add(steps[i])
				d.Pins.Set(id, pin)
				moved++
			}
		}
		fresh := newNet(d, n.id, n.pins)
		n.points, n.first = fresh.points, fresh.first
	}
	if moved > 0 {
		r.note("pins at the edge of a block or blockage were moved out by the spacing (%d)", moved)
	}
}

// portAt returns the port of a pin that holds a point, or nil.
func portAt(p layout.Pin, at layout.Point) []layout.Shape {
	for _, port := range p.Ports {
		if slices.ContainsFunc(port, func(s layout.Shape) bool { return s.Bounds().Contains(at) }) {
			return port
		}
	}
	return nil
}

// boxesOn returns rectangles that cover those of the shapes that are on a layer.
func boxesOn(layer layout.LayerID, shapes ...layout.Shape) []layout.Rect {
	var boxes []layout.Rect
	for _, s := range shapes {
		switch {
		case layer != layout.NoLayer && s.Layer != layout.NoLayer && s.Layer != layer:
		case len(s.Polygon) > 2 && geom.Rectilinear(s.Polygon):
			boxes = append(boxes, geom.Rectangles(s.Polygon)...)
		default:
			boxes = append(boxes, s.Bounds())
		}
	}
	return boxes
}

// foreignMetal covers the wiring and pins on the nets' layer that are not theirs.
func (r *routing) foreignMetal(nets []*net) []layout.Rect {
	d, routed := r.design, r.among(nets)
	var shapes []layout.Shape
	for _, w := range d.Wires.All() {
		shapes = append(shapes, geom.WireMetal(d, w))
	}
	for _, p := range d.Patches.All() {
		shapes = append(shapes, p.Shape)
	}
	for _, v := range d.Vias.All() {
		for _, s := range d.ViaDefs.At(v.Def).Shapes {
			shapes = append(shapes, layout.Transform{Orient: v.Orient, Shift: v.At}.Shape(s))
		}
	}
	for _, p := range d.Pins.All() {
		if !routed(p.Net) && !p.Unplaced {
			shapes = append(shapes, layout.Shape{Layer: layerOf(p), Rect: geom.PointBox(p.At)})
			shapes = append(shapes, slices.Concat(p.Ports...)...)
		}
	}
	return boxesOn(nets[0].layer, shapes...)
}
