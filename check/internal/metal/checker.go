package metal

import (
	"context"
	"math"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// The traits that the checker gives to shapes.
const (
	// merged shapes are maximal rectangles of their owner's metal.
	merged = chip.FirstFree << iota
	// redundant shapes lie inside another one that is judged in their place.
	redundant
)

// checker is one check of a chip. The tiles share it.
type checker struct {
	*chip.Chip
	options Options
	// rules holds the rules of each layer, by its ID.
	rules []layerRules
	// power tells the supply nets, and takesSupplyPins those that take the
	// unlisted supply pins that they touch.
	power, takesSupplyPins []bool

	tilings   []*tiling
	connected connectivity
}

func newChecker(ctx context.Context, d *layout.Design, o Options) (*checker, error) {
	shapes, err := chip.New(ctx, d, o.Jobs)
	if err != nil {
		return nil, err
	}
	c := &checker{Chip: shapes, options: o, rules: newLayerRules(d, o), connected: make(connectivity, shapes.FirstObstacle)}
	c.power, c.takesSupplyPins = make([]bool, d.Nets.Len()+1), make([]bool, d.Nets.Len()+1)
	for id, net := range d.Nets.All() {
		c.power[id] = net.Use != layout.Signal
		c.takesSupplyPins[id] = c.power[id] || net.Listing != layout.Regular
	}
	for layer, shapes := range c.Masters() {
		c.rules[layer].allowFor(shapes)
	}
	for id, w := range c.Wires.All() {
		if w.Rule != 0 || w.Style != 0 || w.Width > 0 && !geom.Axial(w.Segment) {
			for _, layer := range c.Under(w.Layer) {
				c.rules[layer].allowFor(c.AppendWire(nil, chip.Node(id-1), rects.Everywhere))
			}
		}
	}
	c.setReaches()
	return c, nil
}

func (c *checker) isPower(o chip.Owner) bool { return o > 0 && c.power[o] }

// allowFor notes the shapes that reach unusually far.
func (r *layerRules) allowFor(shapes []chip.Shape) {
	for i := range shapes {
		s := &shapes[i]
		r.maxOwnSpacing = max(r.maxOwnSpacing, s.Spacing())
		if s.Slanted() && !s.Is(chip.Bare) {
			r.slant = max(r.slant, rects.Length(s.Box))
		}
	}
}

// setReaches works out how far each layer must see, once all shapes are allowed for.
func (c *checker) setReaches() {
	for i := range c.rules {
		r := &c.rules[i]
		r.partners = append(r.partners, r.id)
		r.maxGap = max(r.usual(), r.upTo(math.MaxInt64), r.maxOwnSpacing)
		r.reach = max(r.reach, 2*r.maxGap+r.depth()+2*r.leastWidth+2)
		if r.slant > 0 {
			r.reach += r.slant + 4*max(r.usual(), r.leastWidth) + 2
		}
		for _, e := range r.LineEnds {
			r.reach = max(r.reach, 2*lineEndReach(e))
		}
		for _, cs := range r.CutSpacings {
			r.reach = max(r.reach, 2*(r.maxGap+cs.Min+cs.Within)+r.Width+r.slant+2)
			if other := &c.rules[cs.Other]; other.cut() {
				r.partners, other.partners = append(r.partners, other.id), append(other.partners, r.id)
				other.reach = max(other.reach, r.reach)
			}
		}
	}
	for i := range c.rules {
		c.rules[i].halo = max(c.rules[i].reach, c.rules[i].areaSpan+1)
	}
}

// unstyledWire returns the wire of n, if it is one that has no style.
func (c *checker) unstyledWire(n chip.Node) (w layout.Wire, ok bool) {
	if n >= c.FirstVia {
		return w, false
	}
	w = c.Wire(n)
	return w, w.Style == 0
}

// isDrawnVia reports whether n is a via with shapes. One with none is judged
// against obstacles as centre lines are.
func (c *checker) isDrawnVia(n chip.Node) bool {
	return c.IsVia(n) && len(c.ViaDefs.At(c.Via(n).Def).Shapes) > 0
}
