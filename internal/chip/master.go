package chip

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// master holds the shapes of a macro or via in one orientation, or those that
// belong to the design itself, ready to be moved into place. In a macro's
// master, the node of a pin's shape is the pin's index.
type master struct {
	bounds layout.Rect
	layers []masterLayer
	// terminals lists the pins of a macro that a wire or via could reach.
	terminals []int32
}

type masterLayer struct {
	layer  layout.LayerID
	bounds layout.Rect
	shapes []Shape
	// index is set if there are too many shapes to scan.
	index *geom.Index
}

// ManyShapes is the number of shapes above which no work is done on every
// pair of them, and no search scans them all.
const ManyShapes = 64

// masterBuilder builds a master.
type masterBuilder struct {
	stack   *Stack
	byLayer [][]Shape
	pieces  []Shape
	merger  rects.Merger
}

func newMasterBuilder(s *Stack) *masterBuilder {
	return &masterBuilder{stack: s, byLayer: make([][]Shape, len(s.ids))}
}

func (b *masterBuilder) add(area layout.Shape, pattern Shape) {
	b.pieces = appendPieces(b.pieces[:0], area, pattern, rects.Everywhere)
	for _, layer := range b.stack.Under(area.Layer) {
		b.byLayer[layer] = append(b.byLayer[layer], b.pieces...)
	}
}

// addLandings makes a cut that is no part of a via join the metals below and
// above it. It leaves out a metal where one of own holds the cut.
func (b *masterBuilder) addLandings(cut layout.Shape, pattern Shape, own ...layout.Shape) {
	if !b.stack.isCut(cut.Layer) {
		return
	}
	pattern.Traits |= Bare | Landing
	holds := func(s layout.Shape) bool {
		return s.Layer == cut.Layer && s.Polygon == nil && rects.Holds(s.Rect, cut.Bounds())
	}
	for _, cut.Layer = range b.stack.Beside(cut.Layer) {
		if !slices.ContainsFunc(own[:min(len(own), ManyShapes)], holds) {
			b.add(cut, pattern)
		}
	}
}

// addPin adds shapes that are joined. Their rectangles become maximal ones, so
// that metal inside the pin is nearly always inside one of them.
func (b *masterBuilder) addPin(areas []layout.Shape, turn layout.Transform, pattern Shape) {
	from := make([]int, len(b.byLayer))
	for layer, shapes := range b.byLayer {
		from[layer] = len(shapes)
	}
	areas = slices.Clone(areas)
	for i, area := range areas {
		areas[i] = turn.Shape(area)
		b.add(areas[i], pattern)
	}
	for layer, shapes := range b.byLayer {
		added := shapes[from[layer]:]
		odd := func(s Shape) bool { return !s.Plain() || s.Traits != pattern.Traits }
		if len(added) < 2 || len(added) > ManyShapes || b.stack.isCut(layout.LayerID(layer)) || slices.ContainsFunc(added, odd) {
			continue
		}
		b.byLayer[layer] = shapes[:from[layer]]
		for _, pattern.Box = range b.merger.Maximal(AppendBoxes(nil, added)) {
			b.byLayer[layer] = append(b.byLayer[layer], pattern)
		}
	}
	for _, area := range areas {
		b.addLandings(area, pattern, areas...)
	}
}

func (b *masterBuilder) build() *master {
	s := &master{}
	for layer, shapes := range b.byLayer {
		if len(shapes) == 0 {
			continue
		}
		boxes := AppendBoxes(nil, shapes)
		l := masterLayer{layer: layout.LayerID(layer), bounds: geom.BoundsOf(boxes), shapes: shapes}
		if len(shapes) > ManyShapes {
			l.index = geom.NewIndex(boxes)
		}
		if s.layers == nil {
			s.bounds = l.bounds
		}
		s.bounds, s.layers = s.bounds.Union(l.bounds), append(s.layers, l)
	}
	return s
}

// AppendBoxes appends the box of each shape.
func AppendBoxes(boxes []layout.Rect, shapes []Shape) []layout.Rect {
	boxes = slices.Grow(boxes, len(shapes))
	for i := range shapes {
		boxes = append(boxes, shapes[i].Box)
	}
	return boxes
}

func macroMaster(s *Stack, m layout.Macro, orient layout.Orient) *master {
	b, turn := newMasterBuilder(s), layout.Instance{Orient: orient}.Transform(m.Size)
	for i, pin := range m.Pins {
		pattern := Shape{Node: Node(i)}
		if pin.Use != layout.Signal {
			pattern.Traits = Supply
		}
		b.addPin(pin.Shapes, turn, pattern)
	}
	for _, o := range m.Obstructions {
		if o.Soft {
			continue
		}
		pattern := obstaclePattern(o)
		pattern.Traits |= Obstruction
		b.add(turn.Shape(o.Shape), pattern)
	}
	built := b.build()
	for i, pin := range m.Pins {
		if s.Conducts(pin.Shapes) {
			built.terminals = append(built.terminals, int32(i))
		}
	}
	return built
}

func viaMaster(s *Stack, v layout.ViaDef, orient layout.Orient) *master {
	if v.Undefined {
		return &master{}
	}
	b := newMasterBuilder(s)
	hasMetal := slices.ContainsFunc(v.Shapes, func(area layout.Shape) bool { return !s.isCut(area.Layer) })
	for _, area := range v.Shapes {
		area = layout.Transform{Orient: orient}.Shape(area)
		if b.add(area, Shape{Traits: Routed}); !hasMetal {
			b.addLandings(area, Shape{Traits: Routed})
		}
	}
	for _, layer := range [...]layout.LayerID{v.Bottom, v.Top} {
		drawn := slices.ContainsFunc(v.Shapes, func(area layout.Shape) bool { return area.Layer == layer })
		if !drawn && (layer != layout.NoLayer || len(v.Shapes) == 0) {
			b.add(layout.Shape{Layer: layer}, Shape{Traits: Routed})
		}
	}
	for _, layer := range s.Metals {
		if len(v.Shapes) == 0 && min(v.Bottom, v.Top) < layer && layer < max(v.Bottom, v.Top) {
			b.add(layout.Shape{Layer: layer}, Shape{Traits: Routed})
		}
	}
	return b.build()
}
