package metal

import (
	"fmt"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom/convex"
	"github.com/keepout-eda/keepout/layout"
)

// shortRule flags routed metal that touches another owner's.
var shortRule = rule{
	name:    finding.Short,
	doc:     "metal of two nets that touches",
	applies: always,
	run:     (*tileLayer).checkShorts,
	contact: true,
	message: func(w wording) string {
		return fmt.Sprintf("a %s of %s touches %s", w.object, w.subject, w.party)
	},
}

func (l *tileLayer) checkShorts() {
	for _, pair := range l.contacts {
		if a, b := pair[0], pair[1]; !b.Is(chip.Blocking) {
			l.mark(marker{box: overlapOf(a, b)}, a, b)
		}
	}
}

// overlapOf returns a box around what two shapes that touch have in common.
// One of them must have an area.
func overlapOf(a, b *chip.Shape) layout.Rect {
	if !a.Slanted() && !b.Slanted() {
		return a.Box.Intersect(b.Box)
	}
	if b.Is(chip.Bare) {
		a, b = b, a
	}
	box, _ := convex.Common(a.Ring(), b.Ring())
	return box
}
