package metal

import (
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// influenceRule flags two wires that point at wide metal and are too near each other.
var influenceRule = rule{
	name:    finding.Spacing,
	applies: func(r *layerRules) bool { return r.Influence != nil },
	reach: func(r *layerRules) (reach int64) {
		for _, row := range r.Influence.Rows {
			reach = max(reach, row.Within+row.Min)
		}
		return 2 * (reach + widestRow(r.Influence) + 1)
	},
	run: (*tileLayer).checkInfluence,
	message: func(w wording) string {
		return fmt.Sprintf("%s is %s from %s, where wires that point at wide metal need %s", w.subject, w.has, w.otherOwner, w.needs)
	},
}

// stubRule flags metal too near the start of a wire that leaves wide metal.
var stubRule = rule{
	name:    finding.Spacing,
	applies: func(r *layerRules) bool { return r.StubSpacings != nil },
	reach: func(r *layerRules) (reach int64) {
		for _, s := range r.StubSpacings {
			reach = max(reach, 2*(s.Min+s.Length+max(r.rangeDepth(s.Low, s.High), r.rangeDepth(s.StubLow, s.StubHigh))+1))
		}
		return reach
	},
	run: (*tileLayer).checkStubs,
	message: func(w wording) string {
		return fmt.Sprintf("%s is %s from %s, where a stub of wide metal needs %s", w.subject, w.has, w.otherOwner, w.needs)
	},
}

func widestRow(t *layout.InfluenceTable) (width int64) {
	for _, row := range t.Rows {
		width = max(width, row.Width)
	}
	return width
}

// eachWide visits the maximal rectangles that are at least so wide to the spacing rules.
func (l *tileLayer) eachWide(least int64, visit func(p *polygon, box layout.Rect, width int64)) {
	for i := range l.mergedPolygons() {
		p := &l.polygons[i]
		a := &l.drawn.shapes[p.first]
		if p.traits&chip.OwnSpacing != 0 || l.rules.widthOf(a, min(p.width, rects.Width(p.bounds))) < least {
			continue
		}
		for _, box := range l.maximalOf(p) {
			if width := l.rules.widthOf(a, rects.Width(box)); width >= least {
				visit(p, box, width)
			}
		}
	}
}

// partsIn appends copies of a polygon's drawn rectangles, cut to a box.
func (l *tileLayer) partsIn(parts []chip.Shape, p *polygon, box layout.Rect) []chip.Shape {
	for _, i := range l.drawn.touching(geom.RectEnvelope(box)) {
		if a := l.drawn.shapes[i]; a.Plain() && !a.Is(redundant) && geom.Overlap(a.Box, box) && l.polygonOf(i) == p {
			a.Box = a.Box.Intersect(box)
			parts = append(parts, a)
		}
	}
	return parts
}

func (l *tileLayer) checkInfluence() {
	table := l.rules.Influence
	for _, row := range table.Rows {
		l.eachWide(row.Width+1, func(_ *polygon, wide layout.Rect, _ int64) {
			for _, by := range turns {
				wires := l.pointingAt(by.back.Rect(ahead(by.to.Rect(wide), row.Within, 0)), by)
				l.judgePointing(wires, leastGap{row.Min, &table.Statement}, by)
			}
		})
	}
}

// pointingAt returns the parts, within a zone to the right of wide metal, of the
// wires that are longer in x than in y, or are wide themselves.
func (l *tileLayer) pointingAt(zone layout.Rect, by turn) (parts []chip.Shape) {
	if zone = zone.Intersect(l.window); !zone.Touches(l.core) || zone.Dx() <= 0 || zone.Dy() <= 0 {
		return nil
	}
	seen := map[*polygon]bool{}
	for _, i := range slices.Clone(l.drawn.touching(geom.RectEnvelope(zone))) {
		if !l.drawn.shapes[i].Plain() || seen[l.polygonOf(i)] {
			continue
		}
		p := l.polygonOf(i)
		seen[p] = true
		for _, box := range l.maximalOf(p) {
			if turned := by.to.Rect(box); geom.Overlap(box, zone) && turned.Dx() > min(turned.Dy(), widestRow(l.rules.Influence)) {
				parts = l.partsIn(parts, p, box.Intersect(zone))
			}
		}
	}
	return parts
}

// judgePointing judges the gaps between the sides of wires that point one way.
func (l *tileLayer) judgePointing(wires []chip.Shape, need leastGap, by turn) {
	boxes := make([]layout.Rect, len(wires))
	for i := range wires {
		boxes[i] = by.to.Rect(wires[i].Box)
	}
	var finder rects.Finder
	finder.Fill(boxes, need.gap, rects.Everywhere)
	finder.Pairs(l.ctx, func(i, j int32) {
		a, b := &wires[i], &wires[j]
		_, replaced := l.rules.sameNet(l.isPower(a.Owner))
		if dx, _ := rects.Apart(boxes[i], boxes[j]); dx < 0 && (a.Owner != b.Owner || !replaced || a.Owner == chip.Fill) {
			l.judgeParts(a, b, need)
		}
	})
}

func (l *tileLayer) checkStubs() {
	for i := range l.rules.StubSpacings {
		rule := &l.rules.StubSpacings[i]
		l.eachWide(rule.Low, func(p *polygon, wide layout.Rect, width int64) {
			if width > rule.High {
				return
			}
			var parts []chip.Shape
			for _, box := range l.stubsOf(p, wide, rule) {
				parts = l.partsIn(parts, p, box)
			}
			for j := range parts {
				a := &parts[j]
				l.facing = l.drawn.around(l.facing[:0], a.Box.Grow(rule.Min))
				for _, b := range l.facing {
					if (b.Owner != a.Owner || a.Owner == chip.Fill) && b.Plain() && !b.Is(redundant) {
						l.judgeParts(a, b, leastGap{rule.Min, &rule.Statement})
					}
				}
			}
		})
	}
}

// stubsOf returns the narrower metal of a polygon that is within a rule's length
// of one wide rectangle. The length is that of the way through the metal, on
// which a step may go in x and y at once.
func (l *tileLayer) stubsOf(p *polygon, wide layout.Rect, rule *layout.StubSpacing) (stubs []layout.Rect) {
	var narrow, wides []layout.Rect
	for _, box := range l.maximalOf(p) {
		switch {
		case !box.Touches(wide.Grow(rule.Length)):
		case l.rules.widthOf(&l.drawn.shapes[p.first], rects.Width(box)) >= rule.Low:
			wides = append(wides, box)
		default:
			narrow = append(narrow, box)
		}
	}
	// An entry is where the way first gets into a rectangle, and the length left there.
	type entry struct {
		in, at layout.Rect
		left   int64
	}
	entries := []entry{{wide, wide, rule.Length}}
	for i := 0; i < len(entries); i++ {
		from := entries[i]
		if i > 0 && inRange(rects.Width(from.in), rule.StubRanged, rule.StubLow, rule.StubHigh) {
			stubs = append(stubs, rects.Subtract(from.at.Grow(from.left).Intersect(from.in), wides)...)
		}
		for _, box := range narrow {
			if box == from.in || !box.Touches(from.in) {
				continue
			}
			shared := box.Intersect(from.in)
			dx, dy := rects.Apart(shared, from.at)
			way := max(dx, dy, 0)
			next := entry{box, from.at.Grow(way).Intersect(shared), from.left - way}
			if next.left > 0 && !slices.ContainsFunc(entries, func(e entry) bool {
				return e.in == box && e.left >= next.left && rects.Holds(e.at.Grow(e.left-next.left), next.at)
			}) {
				entries = append(entries, next)
			}
		}
	}
	return stubs
}

// judgeParts holds parts of two drawn rectangles to a gap that their place asks.
func (l *tileLayer) judgeParts(a, b *chip.Shape, need leastGap) {
	if !a.Is(chip.Routed) {
		a, b = b, a
	}
	if !a.Is(chip.Routed) || a.Box.Touches(b.Box) || b.Is(chip.OwnSpacing) || l.passes(a, b) || !l.rules.within(a.Box, b.Box, need.gap) {
		return
	}
	if l.openGap(&l.drawn, a, b, need.gap, func(_, _ *chip.Shape) bool { return true }) {
		m := l.short(l.rules.distance(a.Box, b.Box), need)
		for _, m.box = range l.gap.Open() {
			l.mark(m, a, b)
		}
	}
}
