package figure

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/review"
	"github.com/keepout-eda/keepout/render/internal/scene"
	"github.com/keepout-eda/keepout/render/internal/theme"
)

// drawAntenna draws the piece of metal at fault and frames its gates, and returns the legend's entries.
func (s Subject) drawAntenna(pen paint.Pen, v view, violation check.Violation) []entry {
	if len(violation.Metal) == 0 {
		return nil
	}
	color := theme.Standing(review.StandingOf(violation))
	metal := batch{look: look{kind: scene.Metal, label: "antenna on " + violation.Layer, color: color, fill: 0.85, least: 1.6}}
	gates := batch{look: look{kind: scene.Cell, label: "gate", color: theme.Ink, width: 1.1, least: 6}}
	add := func(b *batch, corners [4]float64) {
		if box := s.Scene.Box(corners); box.Touches(v.window) {
			b.add(&scene.Shape{Kind: b.kind, Line: paint.Ln(box.X0, box.Y0, box.X1, box.Y1)}, v)
		}
	}
	for _, box := range violation.Metal {
		add(&metal, box)
	}
	for _, gate := range violation.Gates {
		add(&gates, gate.BBox)
	}
	metal.draw(pen, v.frame)
	gates.draw(pen, v.frame)
	return []entry{metal.entry(), gates.entry()}
}

// onAntenna returns a point on the page in the middle of an antenna's longest box.
func (s Subject) onAntenna(v view, violation check.Violation) paint.Box {
	longest := slices.MaxFunc(violation.Metal, func(a, b [4]float64) int { return cmp.Compare(a[2]-a[0]+a[3]-a[1], b[2]-b[0]+b[3]-b[1]) })
	return paint.Around(v.point(s.Scene.Box(longest).Center()), 2, 2)
}

// gateTags names the worst few gates of an antenna that are in sight.
func (s Subject) gateTags(v view, violation check.Violation) (tags []tag) {
	for _, gate := range violation.Gates[:min(len(violation.Gates), 3)] {
		if box := s.Scene.Box(gate.BBox); box.Touches(v.window) {
			tags = append(tags, tag{target: v.box(box).AtLeast(6), text: "gate " + gate.Pin, color: theme.Ink, size: 7.5})
		}
	}
	return tags
}
