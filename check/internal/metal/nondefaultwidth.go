package metal

import (
	"fmt"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/layout"
)

// nonDefaultWidthRule flags a wire narrower than its non-default rule asks.
var nonDefaultWidthRule = rule{
	name:    finding.Width,
	applies: func(r *layerRules) bool { return r.nonDefault },
	run:     func(l *tileLayer) { l.eachWire(l.judgeNonDefaultWidth) },
	message: func(w wording) string {
		return fmt.Sprintf("a wire of %s is %s wide, where its non-default rule asks %s", w.subject, w.has, w.needs)
	},
}

func (l *tileLayer) judgeNonDefaultWidth(a *chip.Shape, w layout.Wire) {
	if need := l.WireRule(w).Width; w.Width < need {
		l.mark(marker{box: a.Box, measured: float64(w.Width), required: need, statement: l.nonDefaultStatement(w.Rule, w.Layer, "WIDTH", need)}, a, a)
	}
}

// eachWire visits the wires that have a width and no style.
func (l *tileLayer) eachWire(visit func(*chip.Shape, layout.Wire)) {
	for i := range l.drawn.shapes {
		a := &l.drawn.shapes[i]
		if w, ok := l.unstyledWire(a.Node); ok && !a.Is(chip.Bare) {
			visit(a, w)
		}
	}
}
