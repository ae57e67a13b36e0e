package metal

import (
	"fmt"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// widthRule flags merged metal, or a cut, that is too narrow.
var widthRule = rule{
	name:    finding.Width,
	doc:     "metal that is too narrow, or of a width that the rules do not list",
	applies: func(r *layerRules) bool { return r.leastWidth > 0 },
	run:     (*tileLayer).checkWidths,
	message: func(w wording) string {
		if w.rules[w.layer].cut() {
			return fmt.Sprintf("a cut of %s is %s wide, where the least width is %s", w.subject, w.has, w.needs)
		}
		return fmt.Sprintf("metal of %s is %s wide, where the least width is %s", w.subject, w.has, w.needs)
	},
}

// checkWidths looks for narrow metal at each routed rectangle that is narrow
// itself and at each small overlap. Merged metal can be narrow nowhere else.
func (l *tileLayer) checkWidths() {
	l.markConstrictions(true)
	for i := range l.drawn.shapes {
		a := &l.drawn.shapes[i]
		if a.Is(chip.Routed) && a.Plain() && !a.Is(redundant) && rects.Width(a.Box) < l.rules.leastWidth {
			l.judgeNarrow(a.Owner, a.Box)
		}
	}
	for _, pair := range l.thin {
		l.judgeNarrow(pair[0].Owner, pair[0].Box.Intersect(pair[1].Box))
	}
}

// judgeNarrow marks the narrow metal of an owner at a place. That is a gap
// between two empty areas, so it is found as gaps between metal are.
func (l *tileLayer) judgeNarrow(o chip.Owner, place layout.Rect) {
	limit := l.rules.leastWidth
	if !place.Touches(l.core.Grow(limit)) {
		return
	}
	place = place.Intersect(l.core.Grow(limit))
	frame := place.Grow(limit + 1)
	metal, fixed := l.own(o, frame)
	if len(metal) > chip.ManyShapes && rects.Length(place) > 4*limit {
		for _, half := range halves(place) {
			l.judgeNarrow(o, half)
		}
		return
	}
	empty := rects.Subtract(frame, metal)
	g := &l.gap
	for i, a := range empty {
		for _, b := range empty[:i] {
			if !l.rules.within(a, b, limit) || !geom.Between(a, b).Touches(place) {
				continue
			}
			if g.Reset(a, b); a.Touches(b) && !g.Corner() {
				continue
			}
			for _, c := range empty {
				if g.Meets(c) {
					g.Close(c, c)
				}
			}
			l.closeSlanted(o)
			m := marker{measured: l.rules.distance(a, b), required: limit, statement: l.widthStatement()}
			for _, stretch := range g.Open() {
				l.markNewMetal(m, o, stretch, place, fixed)
			}
		}
	}
}

// widthStatement returns the statement of the least width, unless the options ask for more.
func (l *tileLayer) widthStatement() string {
	switch r := l.rules; {
	case !r.cut() && r.leastWidth > r.MinWidth:
		return ""
	case !r.cut() && r.MinWidthStatement.Text != "":
		return finding.Stated(l.Design, r.MinWidthStatement)
	}
	return finding.Stated(l.Design, l.rules.WidthStatement)
}

// halves cuts r across its long side.
func halves(r layout.Rect) [2]layout.Rect {
	low, high := r, r
	if r.Dx() > r.Dy() {
		low.Max.X = r.Min.X + r.Dx()/2
		high.Min.X = low.Max.X
	} else {
		low.Max.Y = r.Min.Y + r.Dy()/2
		high.Min.Y = low.Max.Y
	}
	return [2]layout.Rect{low, high}
}

// markNewMetal marks the parts of a narrow stretch at a place that are not all pin.
func (l *tileLayer) markNewMetal(m marker, o chip.Owner, stretch, place layout.Rect, fixed []layout.Rect) {
	g := &l.gap
	stretch, ok := g.Alongside(stretch, place)
	if !ok {
		return
	}
	if g.Corner() {
		if m.box = stretch; len(rects.Subtract(stretch.Grow(1), append(fixed, g.Sides[:]...))) > 0 {
			l.markNear(m, o, o)
		}
		return
	}
	for _, part := range rects.Subtract(stretch, fixed) {
		m.box, _ = g.Alongside(stretch, part)
		l.markNear(m, o, o)
	}
}
