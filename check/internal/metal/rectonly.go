package metal

import (
	"fmt"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// rectOnlyRule flags a polygon that is no rectangle.
var rectOnlyRule = rule{
	name:     finding.Shape,
	doc:      "metal that is no rectangle where it must be, or a short, thin stub on wide metal",
	applies:  func(r *layerRules) bool { return r.RectOnly != nil },
	run:      (*tileLayer).checkRectangles,
	wholeNet: true,
	message: func(w wording) string {
		return fmt.Sprintf("a piece of %s is no rectangle, as all on its layer must be", w.subject)
	},
}

// checkRectangles marks, for each polygon, the box around the concave corners
// and slanted shapes that its wiring makes.
func (l *tileLayer) checkRectangles() {
	for p := range l.routedPolygons {
		if l.isStrip(p) {
			continue
		}
		var places []layout.Rect
		fixed := concaveCorners(l.fixedRings(p))
		for at := range concaveCorners(l.ringsOf(p)) {
			if !fixed[at] && l.core.Contains(at) && (!l.wholeNets || !l.atBlockPin(p, at)) {
				places = append(places, geom.PointBox(at).Grow(l.rules.MinWidth).Intersect(p.bounds))
			}
		}
		for _, a := range l.members(nil, p) {
			if a.Slanted() && a.Is(chip.Routed) {
				places = append(places, a.Box)
			}
		}
		if len(places) > 0 {
			box := places[0]
			for _, place := range places {
				box = box.Union(place)
			}
			l.markPolygon(marker{box: box}, p, l.rules.RectOnly.Statement)
		}
	}
}

func concaveCorners(rings []layout.Polygon) map[layout.Point]bool {
	corners := map[layout.Point]bool{}
	for _, ring := range rings {
		for i, at := range ring {
			if bend(edgeOf(ring, i-1), ring.Edge(i)) < 0 {
				corners[at] = true
			}
		}
	}
	return corners
}

// atBlockPin reports whether EXCEPTNONCOREPINS excuses a corner: it is on a pin
// of a cell whose class is not CORE.
func (l *tileLayer) atBlockPin(p *polygon, corner layout.Point) bool {
	o := l.drawn.shapes[p.first].Owner
	return l.rules.RectOnly.ExceptNonCorePins && slices.ContainsFunc(l.drawn.around(nil, geom.PointBox(corner)), func(a *chip.Shape) bool {
		if a.Owner != o || !a.IsPin() || a.Node < l.FirstCellPin {
			return false
		}
		cell, _ := l.CellPin(a.Node)
		return !strings.EqualFold(l.Macros.At(l.Instances.At(cell).Macro).Class, "CORE")
	})
}
