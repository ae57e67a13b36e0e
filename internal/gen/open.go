package gen

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/keepout-eda/keepout/internal/contest"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// OpenNetOptions describe an open net. A zero field takes its default.
type OpenNetOptions struct {
	// Shapes defaults to 1000, Obstacles to four for every five shapes, and Layers to 4.
	Shapes, Obstacles, Layers int
	Seed                      uint64
}

// The proportions of an open net, which are near those of the contest's cases.
const (
	openViaCost, openSpacing = 30, 8
	// A shape's side is at most shapeSide, and there is areaPerShape for each on its layer.
	shapeSide, areaPerShape = 400, 260_000
	// A piece starts with up to pieceShapes, and a via stands on one shape in shapesPerVia.
	pieceShapes, shapesPerVia = 4, 150
)

// OpenNet returns a case like those of the ICCAD 2017 contest, problem B: chains
// of touching rectangles on several layers, among obstacles that keep clear of them.
// The area grows with the shapes, so the density stays the same.
func OpenNet(o OpenNetOptions) (*layout.Design, error) {
	shapes, layers := cmp.Or(o.Shapes, 1000), cmp.Or(o.Layers, 4)
	obstacles := cmp.Or(o.Obstacles, shapes*4/5)
	if shapes < 1 || shapes > 10_000_000 || obstacles < 0 || obstacles > 10_000_000 || layers < 1 || layers > 100 {
		return nil, errors.New("want up to 10,000,000 shapes and as many obstacles, on up to 100 layers")
	}
	random := rand.New(rand.NewPCG(o.Seed, 0))
	side := int64(math.Sqrt(float64(max(shapes, obstacles))/float64(layers)*areaPerShape)) + 2*shapeSide
	d := &layout.Design{Name: fmt.Sprintf("open-%d", shapes)}
	contest.Pose(d, layers, layout.Box(0, 0, side, side), openViaCost, openSpacing)
	frame := d.Boundary.Bounds()
	within := func(r layout.Rect) layout.Point {
		return r.Min.Add(layout.Pt(random.Int64N(r.Dx()+1), random.Int64N(r.Dy()+1)))
	}
	around := func(p layout.Point) layout.Rect {
		size := layout.Pt(random.Int64N(shapeSide+1), random.Int64N(shapeSide+1))
		low := p.Sub(within(layout.Rect{Max: size}))
		return layout.Rect{Min: low, Max: low.Add(size)}.Intersect(frame)
	}
	metal := make([][]layout.Rect, layers+1)
	var vias []layout.Pin
	for d.Pins.Len() < shapes {
		layer, box := layout.LayerID(1+random.IntN(layers)), frame
		for range min(1+random.IntN(pieceShapes), shapes-d.Pins.Len()) {
			box = around(within(box))
			d.Pins.Add(contest.Shape(layer, box))
			metal[layer] = append(metal[layer], box)
		}
		if at := within(box); int(layer) < layers && len(vias) < d.Pins.Len()/shapesPerVia {
			vias, metal[layer+1] = append(vias, contest.Via(layer, at)), append(metal[layer+1], geom.PointBox(at))
		}
	}
	for _, via := range vias {
		d.Pins.Add(via)
	}
	indexes := make([]*geom.Index, len(metal))
	for layer, boxes := range metal {
		indexes[layer] = geom.NewIndex(boxes)
	}
	for d.Obstacles.Len() < obstacles {
		layer, box, free := layout.LayerID(1+random.IntN(layers)), around(within(frame)).Grow(openSpacing), true
		for range indexes[layer].Touching(box) {
			free = false
		}
		if free {
			d.Obstacles.Add(layout.Obstacle{Shape: layout.Shape{Layer: layer, Rect: box}})
		}
	}
	return d, nil
}
