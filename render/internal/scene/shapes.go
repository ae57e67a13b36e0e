package scene

import (
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render/internal/paint"
)

func area(kind Kind, shape layout.Shape, net layout.NetID, name string) Shape {
	bounds := shape.Bounds()
	return Shape{Kind: kind, Layer: shape.Layer, Net: net, Line: paint.Line{A: point(bounds.Min), B: point(bounds.Max)}, Ring: ring(shape.Polygon), Name: name}
}

func line(kind Kind, a, b layout.Point) Shape {
	return Shape{Kind: kind, Line: paint.Line{A: point(a), B: point(b)}}
}

// metal returns a shape of a net, whose kind follows from its layer and use.
func (s *Scene) metal(shape layout.Shape, net layout.NetID, power bool, name string) Shape {
	kind := Metal
	if power {
		kind = Power
	} else if s.Design.Layers.At(shape.Layer).Kind == layout.CutLayer {
		kind = Cut
	}
	return area(kind, shape, net, name)
}

func (s *Scene) obstacle(i int, emit func(Shape)) {
	o := s.Design.Obstacles.At(layout.ObstacleID(i + 1))
	if !o.Soft {
		emit(area(HardObstacle, o.Shape, layout.NoNet, o.Name))
		return
	}
	name := "limit " + s.Design.Grid.Format(o.Limit)
	if o.Name != "" {
		name = o.Name + ", " + name
	}
	emit(area(SoftObstacle, o.Shape, layout.NoNet, name))
}

func (s *Scene) wire(i int, emit func(Shape)) {
	w := s.Design.Wires.At(layout.WireID(i + 1))
	shape := line(CentreLine, w.A, w.B)
	if shape.Layer, shape.Net = w.Layer, w.Net; w.Width != 0 || w.Style != 0 {
		shape = s.metal(geom.WireMetal(s.Design, w), w.Net, w.Special, "")
	}
	shape.Kept = s.Design.Routing != nil && i < s.Design.Routing.KeptWires && !w.Special
	emit(shape)
}

func (s *Scene) via(i int, emit func(Shape)) {
	v := s.Design.Vias.At(layout.ViaID(i + 1))
	def, kept := s.Design.ViaDefs.At(v.Def), s.Design.Routing != nil && i < s.Design.Routing.KeptVias && !v.Special
	if len(def.Shapes) == 0 {
		shape := line(ViaPoint, v.At, v.At)
		shape.Net, shape.Kept = v.Net, kept
		for _, shape.Layer = range [2]layout.LayerID{def.Bottom, def.Top} {
			emit(shape)
		}
	}
	place := layout.Transform{Orient: v.Orient, Shift: v.At}
	for _, part := range def.Shapes {
		shape := s.metal(place.Shape(part), v.Net, v.Special, "")
		shape.Kept = kept
		emit(shape)
	}
}

func (s *Scene) patch(i int, emit func(Shape)) {
	p := s.Design.Patches.At(layout.PatchID(i + 1))
	emit(s.metal(p.Shape, p.Net, p.Special, ""))
}

func (s *Scene) pin(i int, emit func(Shape)) {
	p := s.Design.Pins.At(layout.PinID(i + 1))
	if p.Unplaced {
		return
	}
	if len(p.Ports) == 0 {
		shape := line(Pin, p.At, p.At)
		shape.Layer, shape.Net, shape.Name = p.Layer, p.Net, p.Name
		emit(shape)
	}
	for _, port := range p.Ports {
		for j, shape := range port {
			if at := shape.Rect.Min; shape.Polygon == nil && at == shape.Rect.Max {
				dot := line(Pin, at, at)
				if dot.Layer, dot.Net = shape.Layer, p.Net; j == 0 {
					dot.Name = p.Name
				}
				emit(dot)
				continue
			}
			emit(s.metal(shape, p.Net, s.Design.Nets.At(p.Net).Use != layout.Signal, p.Name))
		}
	}
}

func (s *Scene) skeleton(i int, emit func(Shape)) {
	skeleton := s.Design.Skeletons[i]
	for _, ends := range skeleton.Segments {
		var v [4]float64
		for j, end := range ends {
			v[j], _ = end.Float64()
		}
		emit(Shape{Kind: Skeleton, Layer: skeleton.Layer, Line: paint.Ln(v[0], v[1], v[2], v[3])})
	}
}

func (s *Scene) searched(i int, emit func(Shape)) {
	for _, segment := range s.Design.Routing.Nets[i].Explored {
		emit(line(Searched, segment.A, segment.B))
	}
}
