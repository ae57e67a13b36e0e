package metal

import (
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// notchRule flags a shallow notch that is too narrow.
var notchRule = rule{
	name:    finding.Spacing,
	applies: func(r *layerRules) bool { return r.Notches != nil },
	reach: func(r *layerRules) (reach int64) {
		for _, n := range r.Notches {
			reach = max(reach, 2*max(n.Min, n.Length)+2)
		}
		return reach
	},
	run: (*tileLayer).checkNotches,
	message: func(w wording) string {
		return fmt.Sprintf("a notch in %s is %s wide, where a notch this deep needs %s", w.subject, w.has, w.needs)
	},
}

// notchEndRule flags metal too near behind the thin bottom of a deep notch.
var notchEndRule = rule{
	name:    finding.Spacing,
	applies: func(r *layerRules) bool { return r.NotchEnds != nil },
	reach: func(r *layerRules) (reach int64) {
		for _, n := range r.NotchEnds {
			reach = max(reach, 2*(max(n.Min+n.Width+n.NotchLength, n.NotchSpacing)+2))
		}
		return reach
	},
	run: (*tileLayer).checkNotchEnds,
	message: func(w wording) string {
		return fmt.Sprintf("%s is %s from %s behind a notch, which needs %s", w.subject, w.has, w.otherOwner, w.needs)
	},
}

// notch is an edge between two concave corners, turned so that it has the
// metal on its right. Its depth is the length of the shorter side.
type notch struct {
	of     *chip.Shape
	bottom layout.Rect
	depth  int64
	by     turn
}

// eachNotch visits the notches that are at most so wide.
func (l *tileLayer) eachNotch(width int64, visit func(notch)) {
	for i := range l.mergedPolygons() {
		p := &l.polygons[i]
		if l.next[p.first] < 0 || p.traits&chip.OwnSpacing != 0 {
			continue
		}
		for _, ring := range l.ringsOf(p) {
			for j := range ring {
				at := func(k int) layout.Point { return ring[(j+k)%len(ring)] }
				if rects.Length(layout.Segment{A: at(1), B: at(2)}.Bounds()) > width {
					continue
				}
				for _, by := range turns {
					// With the metal on its left, the ring runs right, down and back.
					a, b, c, d := by.to.Point(at(0)), by.to.Point(at(1)), by.to.Point(at(2)), by.to.Point(at(3))
					if a.X < b.X && c.Y < b.Y && d.X < c.X {
						visit(notch{&l.drawn.shapes[p.first], layout.Rect{Min: c, Max: b}, b.X - max(a.X, d.X), by})
					}
				}
			}
		}
	}
}

// space returns the inside of a notch, as far as depth from its bottom.
func (n notch) space(depth int64) layout.Rect {
	box := n.bottom
	box.Min.X -= min(depth, n.depth)
	return box
}

// judgeNotch reports whether the space in a notch is free of slanted metal,
// which the outline lacks, and whether routed metal borders it.
func (v view) judgeNotch(n notch, space layout.Rect) (empty, routed bool) {
	empty = !slices.ContainsFunc(v, func(t chip.Shape) bool { return merges(n.of, &t) && enters(&t, &chip.Shape{Box: space}) })
	for _, rim := range [...]layout.Rect{
		layout.Box(space.Max.X, space.Min.Y, space.Max.X+1, space.Max.Y),
		layout.Box(space.Min.X, space.Min.Y-1, space.Max.X, space.Min.Y),
		layout.Box(space.Min.X, space.Max.Y, space.Max.X, space.Max.Y+1),
	} {
		routed = routed || len(v.uncovered(n.of, rim, chip.Routed)) > 0
	}
	return empty, routed
}

func (l *tileLayer) checkNotches() {
	for i := range l.rules.Notches {
		rule := &l.rules.Notches[i]
		l.eachNotch(rule.Min-1, func(n notch) {
			if rule.Length > 0 && n.depth >= rule.Length {
				return
			}
			space := n.space(max(rule.Length, rule.Min))
			v, _ := l.viewOf(space, n.by)
			if empty, routed := v.judgeNotch(n, space); empty && routed {
				m := l.short(float64(space.Dy()), leastGap{rule.Min, &rule.Statement})
				m.box = n.by.back.Rect(space)
				l.markNear(m, n.of.Owner, n.of.Owner)
			}
		})
	}
}

func (l *tileLayer) checkNotchEnds() {
	for i := range l.rules.NotchEnds {
		rule := &l.rules.NotchEnds[i]
		l.eachNotch(rule.NotchSpacing, func(n notch) {
			if n.depth >= rule.NotchLength {
				l.judgeNotchEnd(n, rule)
			}
		})
	}
}

func (l *tileLayer) judgeNotchEnd(n notch, rule *layout.NotchEndSpacing) {
	space := n.space(max(rule.NotchLength, 1))
	v, drawn := l.viewOf(space.Union(ahead(n.bottom, rule.Width+rule.Min, 0)), n.by)
	empty, routed := v.judgeNotch(n, space)
	for i := 0; empty && i < len(v); i++ {
		a := &v[i]
		for _, back := range v.backs(n, a, rule.Width) {
			for j := range v {
				for _, face := range v.faces(&v[j], ahead(back, rule.Min, 0)) {
					if opposite := edgeAt(back.Max.X, heights(face)); routed || v.routedAlong(a, opposite, -1) || v.routedAlong(&v[j], face, 1) {
						m := l.short(float64(face.Min.X-back.Max.X), leastGap{rule.Min, &rule.Statement})
						m.box = n.by.back.Rect(face.Union(opposite))
						l.markBetween(m, drawn[i], drawn[j])
					}
				}
			}
		}
	}
}

// backs returns the parts of a's right side at which the metal at the bottom of
// a notch ends, if it is thinner than width there.
func (v view) backs(n notch, a *chip.Shape, width int64) (parts []layout.Rect) {
	x := a.Box.Max.X
	metal := layout.Box(n.bottom.Min.X, n.bottom.Min.Y, x, n.bottom.Max.Y)
	if !a.Plain() || !merges(n.of, a) || x <= n.bottom.Min.X || metal.Dx() >= width {
		return nil
	}
	others := append(v.column(a, x, 0), heights(n.bottom).Without([]rects.Span{heights(a.Box)})...)
	for _, empty := range v.uncovered(a, metal, 0) {
		others = append(others, heights(empty))
	}
	for _, span := range heights(n.bottom).Without(others) {
		parts = append(parts, edgeAt(x, span))
	}
	return parts
}
