package metal

import (
	"fmt"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom/convex"
	"github.com/keepout-eda/keepout/layout"
)

// shortRule flags routed metal that touches another owner's, and pins of two
// nets that touch.
var shortRule = rule{
	name:    finding.Short,
	doc:     "metal of two nets that touches",
	applies: always,
	run:     (*tileLayer).checkShorts,
	contact: true,
	message: func(w wording) string {
		if w.object == "" {
			return fmt.Sprintf("pin %s of %s touches a pin of %s", w.PinName(w.culprit.node), w.subject, w.party)
		}
		return fmt.Sprintf("a %s of %s touches %s", w.object, w.subject, w.party)
	},
}

func (l *tileLayer) checkShorts() {
	for _, pair := range l.contacts {
		if a, b := pair[0], pair[1]; !b.Is(chip.Blocking) && !l.tolerates(a, b) {
			l.mark(marker{box: overlapOf(a, b), added: !a.Is(chip.Routed) || l.isNewLanding(a) || l.isNewLanding(b)}, a, b)
		}
	}
}

// isNewLanding reports whether release 1.0.0 lacked a shape. It had the landings of patches only.
func (l *tileLayer) isNewLanding(a *chip.Shape) bool {
	return a.Is(chip.Landing) && (a.Node < l.FirstPatch || a.Node >= l.FirstPort)
}

// portShorts reports whether two fixed shapes that touch are of pins on two
// nets, one of them a port. A pin that two nets list is left to package cells.
func (c *checker) portShorts(a, b *chip.Shape) bool {
	if a.Owner <= 0 || b.Owner <= 0 || a.Owner == b.Owner || min(a.Node, b.Node) >= c.FirstCellPin || !collide(a, b) {
		return false
	}
	later := max(a.Node, b.Node)
	return later >= c.FirstCellPin || !c.PortPin(later).Relisted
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
