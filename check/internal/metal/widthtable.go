package metal

import (
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// widthTableRule flags a width that the layer's table does not list.
var widthTableRule = rule{
	name:    finding.Width,
	applies: func(r *layerRules) bool { return r.WidthTables != nil },
	run:     (*tileLayer).checkListedWidths,
	reach: func(r *layerRules) (reach int64) {
		for _, t := range r.WidthTables {
			reach = max(reach, 2*slices.Max(t.Widths)+2)
		}
		return reach
	},
	message: func(w wording) string {
		return fmt.Sprintf("metal of %s is %s wide, where the next width in the layer's table is %s", w.subject, w.has, w.needs)
	},
}

// checkListedWidths judges each place in routed metal by the widest rectangle through it.
func (l *tileLayer) checkListedWidths() {
	for i := range l.mergedPolygons() {
		p := &l.polygons[i]
		if p.traits&chip.Routed == 0 || !p.bounds.Touches(l.core) {
			continue
		}
		maximal, owner := l.maximalOf(p), l.drawn.shapes[p.first].Owner
		for _, box := range maximal {
			need, by := l.rules.nextListedWidth(box)
			if need == 0 || !box.Touches(l.core) {
				continue
			}
			_, hidden := l.own(owner, box.Intersect(l.window))
			for _, wider := range maximal {
				if rects.Width(wider) > rects.Width(box) {
					hidden = append(hidden, wider)
				}
			}
			for _, part := range rects.Subtract(box, hidden) {
				l.markNear(marker{box: part, measured: float64(rects.Width(box)), required: need, statement: finding.Stated(l.Design, by), added: true}, owner, owner)
			}
		}
	}
	l.eachWire(l.markAsReleased)
}

// nextListedWidth returns the least legal width above that of a rectangle, or 0 if it is legal.
func (r *layerRules) nextListedWidth(box layout.Rect) (int64, layout.Statement) {
	along := r.Direction == layout.AnyDirection || box.Dx() == box.Dy() || box.Dx() > box.Dy() == (r.Direction == layout.Horizontal)
	t := r.widthTable(!along)
	i, listed := slices.BinarySearch(t.Widths, rects.Width(box))
	// A stub across the layer is as well a wire along it, as wide as it is long.
	if listed || i == len(t.Widths) || !along && slices.Contains(r.widthTable(false).Widths, rects.Length(box)) {
		return 0, layout.Statement{}
	}
	return t.Widths[i], t.Statement
}

// markAsReleased marks a wire as release 1.0.0 did, which judged each by itself.
func (l *tileLayer) markAsReleased(a *chip.Shape, w layout.Wire) {
	across := l.rules.across(w.Segment)
	t := l.rules.widthTable(across)
	if across && slices.Contains(l.rules.widthTable(false).Widths, a.Box.Dx()+a.Box.Dy()-w.Width) {
		return
	}
	// A diagonal wire has no rectangles, and is still judged so.
	if i, listed := slices.BinarySearch(t.Widths, w.Width); !listed && i < len(t.Widths) {
		l.mark(marker{box: a.Box, measured: float64(w.Width), required: t.Widths[i], statement: finding.Stated(l.Design, t.Statement), withdrawn: !a.Slanted()}, a, a)
	}
}

// across reports whether s leaves the layer's preferred direction.
func (r *layerRules) across(s layout.Segment) bool {
	return r.Direction == layout.Horizontal && s.A.Y != s.B.Y || r.Direction == layout.Vertical && s.A.X != s.B.X
}

// widthTable returns the legal widths of a wire, which are none if all are.
func (r *layerRules) widthTable(across bool) (found layout.WidthTable) {
	for _, t := range r.WidthTables {
		if t.WrongDirection == across {
			return t
		}
		if !t.WrongDirection {
			found = t
		}
	}
	return found
}
