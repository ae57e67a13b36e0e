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
			return w.pinShort()
		}
		return fmt.Sprintf("a %s of %s touches %s", w.object, w.subject, w.otherOwner)
	},
}

// pinShort words a short between two pins, either of which may be on no net.
func (w wording) pinShort() string {
	pin := func(o chip.Owner) string {
		if o < 0 {
			return w.Title(o)
		}
		return "a pin of " + w.Title(o)
	}
	own, other := w.owners[0], w.owners[1]
	if net, _ := w.pinSource(w.sourceObject.node); chip.Owner(net) == other || other.Node() == w.sourceObject.node {
		own, other = other, own
	}
	if own < 0 {
		return pin(own) + " touches " + pin(other)
	}
	return fmt.Sprintf("pin %s of %s touches %s", w.PinName(w.sourceObject.node), w.Title(own), pin(other))
}

func (l *tileLayer) checkShorts() {
	for _, pair := range l.contacts {
		if a, b := pair[0], pair[1]; !b.Is(chip.Blocking) && !l.tolerates(a, b) {
			l.mark(marker{box: overlapOf(a, b), added: !a.Is(chip.Routed) || l.isNewLanding(a) || l.isNewLanding(b)}, a, b)
		}
	}
}

// isNewLanding reports whether release 1.0.0 lacked a shape. It had the landings of nets' patches only.
func (l *tileLayer) isNewLanding(a *chip.Shape) bool {
	return a.Is(chip.Landing) && (a.Node < l.FirstPatch || a.Node >= l.FirstPort || a.Owner == chip.Fill)
}

// portShorts reports whether two fixed shapes that touch are of pins on two
// nets, one of them a port. A port on no net is a net of its own, which leads
// out of the design. A pin that two nets list is left to package cells.
func (c *checker) portShorts(a, b *chip.Shape) bool {
	onNet := func(s *chip.Shape) bool { return s.Owner > 0 || s.Node < c.FirstCellPin }
	if !onNet(a) || !onNet(b) || a.Owner == b.Owner || min(a.Node, b.Node) >= c.FirstCellPin || !collide(a, b) {
		return false
	}
	first, later := min(a.Node, b.Node), max(a.Node, b.Node)
	return later >= c.FirstCellPin || !c.PortPin(later).Relisted && int(later-first) > c.PortOf(later)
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
