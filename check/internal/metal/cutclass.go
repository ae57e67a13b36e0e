package metal

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// classOf returns the class of a cut by its size. That of no class has no name.
func (r *layerRules) classOf(cut layout.Rect) layout.CutClass {
	for _, k := range r.CutClasses {
		if size := layout.Box(0, 0, k.Width, cmp.Or(k.Length, k.Width)); rects.Width(cut) == rects.Width(size) && rects.Length(cut) == rects.Length(size) {
			return k
		}
	}
	return layout.CutClass{}
}

// routedCuts yields the cuts of vias and patches that touch the tile's core.
func (l *tileLayer) routedCuts(yield func(*chip.Shape) bool) {
	for i := range l.drawn.shapes {
		a := &l.drawn.shapes[i]
		if a.Is(chip.Routed) && !a.Is(chip.Bare) && a.Node >= l.FirstVia && a.Box.Touches(l.core) && !yield(a) {
			return
		}
	}
}

// viaOf returns the definition of the via that a cut is a part of, or 0.
func (c *checker) viaOf(cut *chip.Shape) layout.ViaDefID {
	if c.IsVia(cut.Node) {
		return c.Via(cut.Node).Def
	}
	return 0
}

// metalsJoined returns the routing layers below and above a cut layer, or NoLayer
// for a side that has none. A via may end sooner, on a capacitor's plate or on poly.
func (c *checker) metalsJoined(cut layout.LayerID, by layout.ViaDefID) (metals [2]layout.LayerID) {
	for _, id := range c.Beside(cut) {
		if id < cut {
			metals[0] = id
		} else {
			metals[1] = id
		}
	}
	def := c.ViaDefs.At(by)
	for i, end := range [...]layout.LayerID{def.Bottom, def.Top} {
		if min(metals[i], cut) < end && end < max(metals[i], cut) && metals[i] != layout.NoLayer && !c.rules[end].cut() {
			if metals[i] = end; c.rules[end].Kind != layout.RoutingLayer {
				metals[i] = layout.NoLayer
			}
		}
	}
	return metals
}

// metalsAround are the partners of a rule that calls [checker.metalsJoined].
func metalsAround(c *checker, r *layerRules) []layout.LayerID {
	beside := c.Beside(r.id)
	return slices.DeleteFunc(slices.Clone(c.Metals), func(id layout.LayerID) bool {
		return id == layout.NoLayer || len(beside) == 0 || id < min(beside[0], r.id) || id > max(beside[len(beside)-1], r.id)
	})
}

// holdsOn reports whether a rule for a side holds between a cut layer and a metal.
func holdsOn(side layout.Side, from, to layout.LayerID) bool {
	return to != layout.NoLayer && (side == layout.BothSides || side == layout.Above == (to > from))
}
