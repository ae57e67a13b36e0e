package scene

import (
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render/internal/paint"
)

// Cell emits the outline of a cell, if it is placed.
func (s *Scene) Cell(id layout.InstanceID, emit func(Shape)) { s.cell(int(id)-1, emit) }

// NetDifference returns the shapes, and the stretches of wires, that the net of
// a name has in one of two scenes alone. The scenes share a grid.
func NetDifference(before, after *Scene, net string) (removed, added []Shape) {
	type key struct {
		layer, name, ring string
		bounds            paint.Box
		rising            bool
	}
	keyOf := func(s *Scene, shape Shape) key {
		k := key{s.Design.Layers.At(shape.Layer).Name, shape.Name, "", shape.Bounds(), (shape.B.X-shape.A.X)*(shape.B.Y-shape.A.Y) > 0}
		if shape.Ring != nil {
			k.ring = fmt.Sprint(shape.Ring)
		}
		return k
	}
	scenes, sides := [2]*Scene{before, after}, map[key][2]bool{}
	var shapes [2][]Shape
	for i, s := range scenes {
		s.eachOfNamed(net, func(shape Shape) {
			seen := sides[keyOf(s, shape)]
			seen[i] = true
			sides[keyOf(s, shape)], shapes[i] = seen, append(shapes[i], shape)
		})
	}
	for i, s := range scenes {
		shapes[i] = slices.DeleteFunc(shapes[i], func(shape Shape) bool { return sides[keyOf(s, shape)][1-i] })
	}
	// Trimming compares all pairs, so a net that changed all over stays untrimmed.
	if len(shapes[0])*len(shapes[1]) > 1_000_000 {
		return shapes[0], shapes[1]
	}
	var own [2][]Shape
	for i, s := range scenes {
		for _, shape := range shapes[i] {
			pieces := []Shape{shape}
			for _, other := range shapes[1-i] {
				if s.Design.Layers.At(shape.Layer).Name == scenes[1-i].Design.Layers.At(other.Layer).Name {
					pieces = trim(pieces, other)
				}
			}
			own[i] = append(own[i], pieces...)
		}
	}
	if len(own[0])+len(own[1]) == 0 {
		return shapes[0], shapes[1]
	}
	return own[0], own[1]
}

// eachOfNamed is [Scene.EachOf] by name. The one net of a graph is its solution and its terminals.
func (s *Scene) eachOfNamed(net string, emit func(Shape)) {
	if g := s.Design.Graph; g != nil && !s.Schematic {
		for _, l := range solution(g) {
			s.link(CentreLine, l.U, l.V, emit)
		}
		for _, t := range g.Terminals {
			s.node(Pin, t, emit)
		}
	} else if id := s.Net(net); id != layout.NoNet {
		s.EachOf(id, emit)
	}
}

// trim takes from each straight wire the stretch that another one covers in its whole width.
func trim(pieces []Shape, other Shape) (rest []Shape) {
	straight := func(s Shape) bool {
		return s.Ring == nil && !isPin(s) && (s.Kind.IsArea() || s.Kind == CentreLine && (s.A.X == s.B.X || s.A.Y == s.B.Y))
	}
	o := other.Bounds()
	for _, piece := range pieces {
		b := piece.Bounds()
		first, second := b, b
		switch {
		case !straight(piece) || !straight(other):
			rest = append(rest, piece)
			continue
		case b.Y0 == o.Y0 && b.Y1 == o.Y1 && b.X0 < o.X1 && o.X0 < b.X1:
			first.X1, second.X0 = o.X0, o.X1
		case b.X0 == o.X0 && b.X1 == o.X1 && b.Y0 < o.Y1 && o.Y0 < b.Y1:
			first.Y1, second.Y0 = o.Y0, o.Y1
		default:
			rest = append(rest, piece)
			continue
		}
		for _, part := range [2]paint.Box{first, second} {
			if part.W() >= 0 && part.H() >= 0 && (part.W() > 0) == (b.W() > 0) && (part.H() > 0) == (b.H() > 0) {
				piece.Line = paint.Ln(part.X0, part.Y0, part.X1, part.Y1)
				rest = append(rest, piece)
			}
		}
	}
	return rest
}

// Widened returns the area within some distance of a line or point.
func (s Shape) Widened(by float64) Shape {
	bounds := s.Bounds().Grow(by)
	if s.A.X != s.B.X && s.A.Y != s.B.Y {
		scale := by / s.A.Distance(s.B)
		dx, dy := (s.B.Y-s.A.Y)*scale, (s.A.X-s.B.X)*scale
		s.Ring = paint.Ring{s.A.Shift(dx, dy), s.B.Shift(dx, dy), s.B.Shift(-dx, -dy), s.A.Shift(-dx, -dy)}
	}
	s.Kind, s.Line = Metal, paint.Ln(bounds.X0, bounds.Y0, bounds.X1, bounds.Y1)
	return s
}
