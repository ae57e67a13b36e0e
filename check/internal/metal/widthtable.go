package metal

import (
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/layout"
)

// widthTableRule flags a width that the layer's table does not list.
var widthTableRule = rule{
	name:    finding.Width,
	applies: func(r *layerRules) bool { return r.WidthTables != nil },
	run:     func(l *tileLayer) { l.eachWire(l.judgeListedWidth) },
	message: func(w wording) string {
		return fmt.Sprintf("a wire of %s is %s wide, where the next width in the layer's table is %s", w.subject, w.has, w.needs)
	},
}

func (l *tileLayer) judgeListedWidth(a *chip.Shape, w layout.Wire) {
	across := l.rules.across(w.Segment)
	widths := l.rules.widthTable(across)
	// A stub across the layer is as well a wire along it, as wide as it is long.
	if across && slices.Contains(l.rules.widthTable(false), a.Box.Dx()+a.Box.Dy()-w.Width) {
		return
	}
	if i, listed := slices.BinarySearch(widths, w.Width); !listed && i < len(widths) {
		l.mark(marker{box: a.Box, measured: float64(w.Width), required: widths[i]}, a, a)
	}
}

// across reports whether s leaves the layer's preferred direction.
func (r *layerRules) across(s layout.Segment) bool {
	return r.Direction == layout.Horizontal && s.A.Y != s.B.Y || r.Direction == layout.Vertical && s.A.X != s.B.X
}

// widthTable returns the legal widths of a wire, or nil if all are.
func (r *layerRules) widthTable(across bool) []int64 {
	var widths []int64
	for _, t := range r.WidthTables {
		if t.WrongDirection == across {
			return t.Widths
		}
		if !t.WrongDirection {
			widths = t.Widths
		}
	}
	return widths
}
