package metal

import (
	"context"
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// selection says which shapes a pass over the tiles looks at.
type selection struct {
	// wants is nil to take every shape.
	wants func(*chip.Shape) bool
	// allCells flattens cells even where no routed metal is near.
	allCells bool
	// joinsRails makes one shape of each row of supply pins.
	joinsRails bool
}

// tile is one goroutine's view of the shapes in and around one tile. A shape
// that reaches the halo is there in full.
type tile struct {
	*checker
	selection
	// ctx is that of the one pass that the tile lives for.
	ctx    context.Context
	core   layout.Rect
	layers []tileLayer
	rails  []railSet
	// wholeNets says that the tile holds all shapes of some nets, and no others.
	wholeNets bool
	// rule is the index of the running one, and markers what all have found.
	rule    uint8
	running *rule
	markers []marker

	// The rest is scratch space.
	gap            rects.Gap
	merger         rects.Merger
	nearby, facing []*chip.Shape
	all, fixed     []layout.Rect
}

func newTile(ctx context.Context, c *checker, s selection) *tile {
	t := &tile{checker: c, selection: s, ctx: ctx, layers: make([]tileLayer, len(c.rules)), rails: make([]railSet, len(c.rules))}
	for i := range t.layers {
		t.layers[i].tile, t.layers[i].rules = t, &c.rules[i]
	}
	return t
}

// layer returns a partner of the running rule, ready for searches. It holds the
// shapes of all nets, even if they are checked each on its own.
func (t *tile) layer(id layout.LayerID) *tileLayer {
	l := &t.layers[id]
	if !l.indexed {
		l.index(l.shapes)
		l.indexed = true
	}
	return l
}

func (t *tile) gather(from *tiling, number int) {
	t.core = from.core(number)
	for i := range t.layers {
		l := &t.layers[i]
		l.used, l.indexed, l.shapes = slices.Contains(from.read, l.rules.id), false, l.shapes[:0]
		l.window = t.core.Grow(min(l.rules.halo(), from.halo))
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
	for _, id := range from.read {
		t.markWiring(id)
	}
	for _, n := range from.cells.Of(number) {
		t.add(t.Placed(n), t.allCells)
	}
	for _, id := range from.read {
		t.layers[id].joinRails()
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
			had := len(l.shapes)
			if t.keep(l, p.Append(l.shapes, layer, l.window, l.wiring.meets)); t.joinsRails && !l.rules.cut() {
				l.takeRailPins(had, bounds.Dx())
			}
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

// markWiring notes where on a layer the shapes of cells matter: near routed
// metal and ports, which are all that is gathered so far but obstacles.
func (t *tile) markWiring(id layout.LayerID) {
	l, r := &t.layers[id], &t.rules[id]
	each := func(visit func(layout.Rect)) {
		for _, layer := range r.readers {
			shapes := t.layers[layer].shapes
			for i := range shapes {
				if box := shapes[i].Box.Grow(r.near); !shapes[i].Is(chip.Blocking) && box.Touches(l.window) {
					visit(box.Intersect(l.window))
				}
			}
		}
	}
	if l.wiring = (bitmap{}); !t.InCells(id) {
		return
	}
	each(l.wiring.include)
	each(l.wiring.mark)
}
