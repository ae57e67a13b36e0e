package metal

import (
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/layout"
)

// selection says which shapes a pass over the tiles looks at.
type selection struct {
	// wants is nil to take every shape.
	wants func(*chip.Shape) bool
	// allCells flattens cells even where no routed metal is near.
	allCells bool
}

// tile holds the shapes in and around one tile, by layer. A shape that reaches
// the halo is there in full.
type tile struct {
	*checker
	selection
	core   layout.Rect
	layers []tileLayer
}

type tileLayer struct {
	// used is false for the layers of another tiling.
	used   bool
	window layout.Rect
	shapes []chip.Shape
	wiring bitmap
}

func (t *tile) gather(from *tiling, number int) {
	t.core = from.core(number)
	for i := range t.layers {
		t.layers[i].used, t.layers[i].shapes = false, t.layers[i].shapes[:0]
	}
	for _, id := range from.layers {
		t.layers[id].used, t.layers[id].window = true, t.core.Grow(t.rules[id].halo)
	}
	for _, n := range from.wires.Of(number) {
		for _, layer := range t.Under(t.Wire(n).Layer) {
			if l := &t.layers[layer]; l.used {
				t.keep(l, t.AppendWire(l.shapes, n, l.window))
			}
		}
	}
	for _, n := range from.vias.Of(number) {
		t.add(t.Placed(n), true)
	}
	t.add(t.Top(), true)
	for _, id := range from.layers {
		t.markWiring(id)
	}
	for _, n := range from.cells.Of(number) {
		t.add(t.Placed(n), t.allCells)
	}
}

// add adds all the shapes of a placement, or those near routed metal.
func (t *tile) add(p chip.Placement, all bool) {
	for layer, bounds := range p.Layers() {
		switch l := &t.layers[layer]; {
		case !l.used:
		case all:
			t.keep(l, p.Append(l.shapes, layer, l.window, nil))
		case l.wiring.meets(bounds):
			t.keep(l, p.Append(l.shapes, layer, l.window, l.wiring.meets))
		}
	}
}

// keep takes a layer's shapes with more appended, and drops the new ones that are not wanted.
func (t *tile) keep(l *tileLayer, shapes []chip.Shape) {
	if t.wants == nil {
		l.shapes = shapes
		return
	}
	had := len(l.shapes)
	l.shapes = shapes[:had]
	for i := had; i < len(shapes); i++ {
		if t.wants(&shapes[i]) {
			l.shapes = append(l.shapes, shapes[i])
		}
	}
}

// markWiring notes where on a layer the shapes of cells matter.
func (t *tile) markWiring(id layout.LayerID) {
	l, r := &t.layers[id], &t.rules[id]
	each := func(visit func(layout.Rect)) {
		for _, layer := range r.partners {
			shapes := t.layers[layer].shapes
			for i := range shapes {
				if box := shapes[i].Box.Grow(r.reach); shapes[i].Is(chip.Routed) && box.Touches(l.window) {
					visit(box.Intersect(l.window))
				}
			}
		}
	}
	l.wiring = bitmap{}
	each(l.wiring.include)
	each(l.wiring.mark)
}
