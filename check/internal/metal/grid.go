package metal

import (
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/layout"
)

// offGridRule flags a routed shape with a corner off the manufacturing grid.
var offGridRule = rule{
	name:    finding.OffGrid,
	doc:     "a corner of metal off the manufacturing grid",
	applies: func(r *layerRules) bool { return r.tech.ManufacturingGrid > 0 },
	run:     (*tileLayer).checkGrid,
	message: func(w wording) string {
		pitch := w.quantity(w.Grid.Float(w.Technology.ManufacturingGrid))
		return fmt.Sprintf("a %s of %s has a corner off the manufacturing grid of %s", w.object, w.subject, pitch)
	},
}

func (l *tileLayer) checkGrid() {
	pitch := l.Technology.ManufacturingGrid
	if pitch <= 1 {
		return
	}
	off := func(p layout.Point) bool { return p.X%pitch != 0 || p.Y%pitch != 0 }
	for i := range l.drawn.shapes {
		a := &l.drawn.shapes[i]
		if !a.Is(chip.Routed) || a.Is(chip.Bare) {
			continue
		}
		if a.Slanted() && slices.ContainsFunc(l.statedCorners(a), off) || a.Plain() && (off(a.Box.Min) || off(a.Box.Max)) {
			l.mark(marker{box: a.Box, throughout: true, statement: finding.Stated(l.Design, l.Technology.GridStatement)}, a, a)
		}
	}
}

// statedCorners returns the corners of a slanted shape. Those of a diagonal
// wire follow from its width and can be on no grid, so its ends stand for them.
func (l *tileLayer) statedCorners(a *chip.Shape) []layout.Point {
	if w, ok := l.unstyledWire(a.Node); ok {
		return []layout.Point{w.A, w.B}
	}
	return a.Ring()
}
