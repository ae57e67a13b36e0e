package metal

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/layout"
)

// checkGrid marks the routed shapes that have a corner off the manufacturing grid.
func (l *sheet) checkGrid() {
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
			l.mark(marker{fault: offGrid, box: a.Box}, a, a)
		}
	}
}

// statedCorners returns the corners of a slanted shape. Those of a diagonal
// wire follow from its width and can be on no grid, so its ends stand for them.
func (l *sheet) statedCorners(a *chip.Shape) []layout.Point {
	if w, ok := l.unstyledWire(a.Node); ok {
		return []layout.Point{w.A, w.B}
	}
	return a.Ring()
}
