package metal

import (
	"context"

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
	// supplies adds to power the special nets that have supply pins.
	supplies []bool
	// trimFill is the net of the patches that DEF lays on unconnected pins and
	// obstructions to keep the rules of double patterning, or a number of no net.
	trimFill chip.Owner
	// hardSpacings tells the non-default rule behind each.
	hardSpacings map[hardSpacing]layout.WireRuleID

	tilings   []*tiling
	connected connectivity
	// unknown tells the nets whose pieces a missing shape may join.
	unknown []bool
}

func newChecker(ctx context.Context, d *layout.Design, o Options) (*checker, error) {
	shapes, err := o.Chip, error(nil)
	if shapes == nil {
		shapes, err = chip.New(ctx, d, o.Jobs)
	}
	if err != nil {
		return nil, err
	}
	c := &checker{Chip: shapes, options: o, rules: newLayerRules(d, o), connected: make(connectivity, shapes.FirstObstacle)}
	c.power, c.takesSupplyPins = make([]bool, d.Nets.Len()+1), make([]bool, d.Nets.Len()+1)
	c.trimFill = chip.Owner(d.Nets.Len() + 1)
	for id, net := range d.Nets.All() {
		if net.Name == "_SADP_FILLS_RESERVED" {
			c.trimFill = chip.Owner(id)
			continue
		}
		c.power[id] = net.Use != layout.Signal
		c.takesSupplyPins[id] = c.power[id] || net.Listing != layout.Regular
	}
	for layer, shapes := range c.Masters() {
		c.rules[layer].allowFor(shapes)
	}
	c.hardSpacings = map[hardSpacing]layout.WireRuleID{}
	for id, w := range c.Wires.All() {
		if w.Rule != 0 && c.WireRules.At(w.Rule).HardSpacing {
			c.hardSpacings[hardSpacing{chip.Owner(w.Net), w.Layer, c.WireRule(w).Spacing}] = w.Rule
		}
		if w.Rule != 0 || w.Style != 0 || w.Width > 0 && !geom.Axial(w.Segment) {
			for _, layer := range c.Under(w.Layer) {
				c.rules[layer].allowFor(c.AppendWire(nil, chip.Node(id-1), rects.Everywhere))
			}
		}
	}
	c.chooseRules()
	return c, nil
}

func (c *checker) isPower(o chip.Owner) bool { return o > 0 && c.power[o] }

// allowFor notes the shapes that reach unusually far.
func (r *layerRules) allowFor(shapes []chip.Shape) {
	for i := range shapes {
		s := &shapes[i]
		r.maxOwnSpacing = max(r.maxOwnSpacing, s.Spacing())
		if r.cut() && s.Is(chip.Routed) {
			r.longestCut = max(r.longestCut, rects.Length(s.Box))
		}
		if s.Slanted() && !s.Is(chip.Bare) {
			r.slant = max(r.slant, rects.Length(s.Box))
		}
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
