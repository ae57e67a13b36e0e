package metal

import (
	"fmt"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom/convex"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// maxWidthRule flags merged metal that is too wide.
var maxWidthRule = rule{
	name:     finding.MaxWidth,
	doc:      "metal that is too wide",
	applies:  func(r *layerRules) bool { return r.MaxWidth.Width > 0 },
	reach:    func(r *layerRules) int64 { return min(r.MaxWidth.Width, 16*r.MinWidth) + 1 },
	run:      (*tileLayer).checkMaxWidth,
	wholeNet: true,
	atMost:   true,
	message: func(w wording) string {
		return fmt.Sprintf("metal of %s is %s wide, where the greatest width is %s", w.subject, w.has, w.needs)
	},
}

func (l *tileLayer) checkMaxWidth() {
	rule := l.rules.MaxWidth
	limit := rule.Width
	if !l.wholeNets {
		// Metal as wide as a tile sees may be wider.
		limit = min(limit, l.rules.reach-1)
	}
	for p := range l.routedPolygons {
		if p.widthAtMost() <= limit {
			continue
		}
		for _, box := range l.maximalOf(p) {
			if rects.Width(box) > limit && !l.isAllPin(p, box) {
				l.markPolygon(marker{box: box, measured: float64(rects.Width(box)), required: rule.Width}, p, rule.Statement)
			}
		}
		for _, a := range l.members(nil, p) {
			if a.Slanted() && a.Is(chip.Routed) && convex.Width(a.Ring()) > rule.Width {
				l.markPolygon(marker{box: a.Box, measured: float64(convex.Width(a.Ring())), required: rule.Width}, p, rule.Statement)
			}
		}
	}
}

// isAllPin reports whether the pins of a polygon's owner cover a box.
func (l *tileLayer) isAllPin(p *polygon, box layout.Rect) bool {
	_, fixed := l.own(l.drawn.shapes[p.first].Owner, box)
	return len(rects.Subtract(box, fixed)) == 0
}
