package metal

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// checkWidths looks for narrow metal at each routed rectangle that is narrow
// itself and at each small overlap. Merged metal can be narrow nowhere else.
func (l *sheet) checkWidths() {
	for i := range l.drawn.shapes {
		a := &l.drawn.shapes[i]
		if !a.Is(chip.Routed) || a.Is(chip.Bare) {
			continue
		}
		if a.Plain() && !a.Is(redundant) && rects.Width(a.Box) < l.rules.leastWidth {
			l.judgeNarrow(a.Owner, a.Box)
		}
		if l.WireRules.Len() > 0 || len(l.rules.WidthTables) > 0 {
			l.judgeWireWidth(a)
		}
	}
	for _, pair := range l.thin {
		l.judgeNarrow(pair[0].Owner, pair[0].Box.Intersect(pair[1].Box))
	}
}

// judgeNarrow marks the narrow metal of an owner at a place. That is a gap
// between two empty areas, so it is found as gaps between metal are.
func (l *sheet) judgeNarrow(o chip.Owner, place layout.Rect) {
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
			m := marker{fault: narrow, measured: l.rules.distance(a, b), required: limit}
			for _, stretch := range g.Open() {
				l.markNewMetal(m, o, stretch, place, fixed)
			}
		}
	}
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
func (l *sheet) markNewMetal(m marker, o chip.Owner, stretch, place layout.Rect, fixed []layout.Rect) {
	g := &l.gap
	stretch, ok := g.Alongside(stretch, place)
	if !ok {
		return
	}
	if g.Corner() {
		if m.box = stretch; len(rects.Subtract(stretch.Grow(1), append(fixed, g.Banks[:]...))) > 0 {
			l.markNear(m, o, o)
		}
		return
	}
	for _, part := range rects.Subtract(stretch, fixed) {
		m.box, _ = g.Alongside(stretch, part)
		l.markNear(m, o, o)
	}
}

// judgeWireWidth holds a wire to its non-default rule and the layer's width table.
func (l *sheet) judgeWireWidth(a *chip.Shape) {
	w, ok := l.unstyledWire(a.Node)
	if !ok {
		return
	}
	m := marker{box: a.Box, measured: float64(w.Width)}
	if m.required = l.WireRule(w).Width; w.Width < m.required {
		m.fault = belowRule
		l.mark(m, a, a)
	}
	across := l.rules.across(w.Segment)
	table := l.rules.widthTable(across)
	// A stub across the layer is as well a wire along it, as wide as it is long.
	if across && slices.Contains(l.rules.widthTable(false), a.Box.Dx()+a.Box.Dy()-w.Width) {
		return
	}
	if i, listed := slices.BinarySearch(table, w.Width); !listed && i < len(table) {
		m.fault, m.required = offTable, table[i]
		l.mark(m, a, a)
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
