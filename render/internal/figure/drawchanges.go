package figure

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/scene"
	"github.com/keepout-eda/keepout/render/internal/theme"
)

// DrawChange draws a change in room: the earlier revision on the left, and the later one on the right.
func (s Subject) DrawChange(pen paint.Pen, room paint.Box, c Change, shapes int) {
	const gap, heading = 12, 11
	for i, side := range []struct {
		Subject
		title, own string
		shapes     []scene.Shape
		color      paint.Color
	}{{s.Earlier(), "before", "removed", c.Removed, theme.Removed}, {s, "after", "added", c.Added, theme.Added}} {
		half := paint.Rect(room.X0+float64(i)*(room.W()+gap)/2, room.Y0+heading, (room.W()-gap)/2, room.H()-heading)
		v := side.closeView(pen, half, c.Window)
		pen.Text(paint.Pt(v.frame.X0, half.Y0-3), side.title, paint.Style{Size: 8, Bold: true, Color: theme.Ink})
		if c.Fixed != nil && i == 0 {
			side.closeUp(pen, half, c.Window, *c.Fixed, shapes)
			continue
		}
		focus := check.Violation{Nets: c.Nets}
		if c.Fixed != nil {
			focus = *c.Fixed
		}
		p, whole := side.closePlot(focus, v, shapes)
		p.draw(pen, shapes)
		entries := outline(pen, v, side.shapes, side.own, side.color)
		if c.Fixed != nil && c.Fixed.Rule != "open" {
			place, _ := s.Before.Place(*c.Fixed)
			l := look{kind: scene.Cell, label: "where the fault was", color: theme.Ink, width: 0.7, dashed: true}
			(&batch{look: l, area: v.box(place).AtLeast(7).Intersect(v.frame.Grow(2)).Area()}).draw(pen, v.frame)
			entries = append(entries, l.entry())
		}
		p.nameOnly(side.CellsOf(focus), slices.Concat(c.Removed, c.Added))
		p.label(&labeller{pen: pen, frame: v.frame})
		side.annotate(pen, half, p, whole, entries)
	}
}

// outline draws a line of a colour around some shapes, which keep their own look.
func outline(pen paint.Pen, v view, shapes []scene.Shape, label string, c paint.Color) []entry {
	b := batch{look: look{kind: scene.Metal, label: label, color: c, width: 1.3, least: 2}}
	for _, shape := range shapes {
		if !shape.Bounds().Touches(v.window) {
			continue
		}
		if !shape.Kind.IsArea() {
			shape = shape.Widened(3 / v.scale)
		}
		b.add(&shape, v)
	}
	if b.len() == 0 {
		return nil
	}
	haloed(pen, paint.ClipLines(b.outlines(), v.frame), b.width, c)
	return []entry{b.entry()}
}

// drawChanges draws what went and what came over an overview.
func (o Overview) drawChanges(pen paint.Pen, v view) (entries []entry) {
	for _, side := range []struct {
		label  string
		color  paint.Color
		scene  *scene.Scene
		shapes func(Change) []scene.Shape
	}{
		{"removed", theme.Removed, o.Before, func(c Change) []scene.Shape { return c.Removed }},
		{"added", theme.Added, o.Scene, func(c Change) []scene.Shape { return c.Added }},
	} {
		cells := batch{look: look{kind: scene.Cell, color: side.color, fill: 0.15, width: 0.8, least: 1.5}}
		wiring := batch{look: look{kind: scene.Metal, label: side.label, color: side.color, fill: 0.8, least: 1.1}}
		for _, c := range o.Changes {
			for _, shape := range side.shapes(c) {
				layer := side.scene.Design.Layers.At(shape.Layer).Name
				switch {
				case c.Fixed != nil || !shape.Bounds().Touches(v.window):
				case shape.Layer != layout.NoLayer && len(o.Layers) > 0 && !slices.Contains(o.Layers, layer):
				case shape.Kind == scene.Cell:
					cells.add(&shape, v)
				case shape.Kind.IsArea():
					wiring.add(&shape, v)
				default:
					wiring.add(new(shape.Widened(1/v.scale)), v)
				}
			}
		}
		if cells.len()+wiring.len() > 0 {
			cells.draw(pen, v.frame)
			wiring.draw(pen, v.frame)
			entries = append(entries, wiring.entry())
		}
	}
	return entries
}

// Spot returns the point that a change's label goes to.
func (s Subject) Spot(c Change) paint.Point {
	if c.Fixed != nil {
		place, _ := s.Before.Place(*c.Fixed)
		return place.Center()
	}
	longest := slices.MaxFunc(slices.Concat(c.Added, c.Removed), func(a, b scene.Shape) int { return cmp.Compare(a.A.Distance(a.B), b.A.Distance(b.B)) })
	return longest.Bounds().Center()
}

// tagChanges labels the first changes of an overview, as far as there is room.
func (o Overview) tagChanges(l *labeller, v view) (tags []tag) {
	for _, c := range o.Changes[:min(len(o.Changes), 2*few)] {
		at := o.Spot(c)
		if !v.window.Contains(at) {
			continue
		}
		if t, ok := l.place(tag{target: paint.Around(v.point(at), 2, 2), text: c.Label, color: c.Color(), size: 7}, 8, 50); ok {
			tags = append(tags, t)
		}
	}
	return tags
}
