package figure

import (
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/scene"
	"github.com/keepout-eda/keepout/render/internal/theme"
)

// CellsOf returns the cells that take part in a violation: the two that overlap,
// the one whose pin or obstruction it names, or else the only one of its macro at its place.
func (s Subject) CellsOf(v check.Violation) []layout.InstanceID {
	place, placed := s.Scene.Place(v)
	if !placed || v.Obstacle == "" && v.Macro == "" {
		return nil
	}
	d := s.Scene.Design
	var named, ofMacro []layout.InstanceID
	for _, id := range s.Scene.CellsIn(s.Surroundings(v, place)) {
		cell := d.Instances.At(id)
		part, isPart := strings.CutPrefix(v.Obstacle, cell.Name+"/")
		if isPart && !strings.Contains(part, "/") || v.Rule == "overlap" && strings.Contains(v.Message, "cell "+cell.Name+" (") {
			named = append(named, id)
		} else if d.Macros.At(cell.Macro).Name == v.Macro && s.Scene.Outline(id).Touches(place) {
			ofMacro = append(ofMacro, id)
		}
	}
	if named == nil && len(ofMacro) == 1 {
		return ofMacro
	}
	return named
}

// drawCells frames the cells that take part in a violation, and fills the pin that it names
// unless that is on one of its nets. It returns their tags and the legend's entries.
func (s Subject) drawCells(pen paint.Pen, v view, violation check.Violation) (tags []tag, entries []entry) {
	d, cells := s.Scene.Design, s.CellsOf(violation)
	for rank, id := range cells {
		cell := d.Instances.At(id)
		outline := batch{look: look{kind: scene.Cell, color: theme.Ink, width: 0.8}}
		if len(cells) > 1 {
			outline.look = look{kind: scene.Cell, label: "cell " + cell.Name, color: theme.Series(rank), fill: 0.08, width: 1.4, hatch: float64(1 - 2*(rank%2))}
			entries = append(entries, outline.entry())
		}
		box := s.Scene.Outline(id)
		outline.add(&scene.Shape{Kind: scene.Cell, Line: paint.Ln(box.X0, box.Y0, box.X1, box.Y1)}, v)
		outline.draw(pen, v.frame)

		index := slices.IndexFunc(d.Macros.At(cell.Macro).Pins, func(pin layout.MacroPin) bool { return cell.Name+"/"+pin.Name == violation.Obstacle })
		if index < 0 || slices.Contains(violation.Nets, d.Nets.At(s.Scene.NetOnPin(id, index)).Name) {
			continue
		}
		pin := batch{look: look{kind: scene.Metal, label: "pin " + violation.Obstacle, color: theme.Series(len(violation.Nets)), fill: 0.75, width: 0.9, least: 1}}
		layer := s.FaultLayer(violation)
		s.Scene.CellPin(layout.Connection{Instance: id, Pin: int32(index)}, func(shape scene.Shape) {
			if shape.Bounds().Touches(v.window) && (layer == layout.NoLayer || shape.Layer == layer) {
				pin.add(&shape, v)
			}
		})
		if pin.draw(pen, v.frame); len(pin.area.Boxes) > 0 {
			target := paint.Around(pin.area.Boxes[0].Center(), 0, 0)
			tags = append(tags, tag{target: target, text: pin.label, color: paint.Mix(pin.color, theme.Ink, 0.3), size: 7.5})
		}
		entries = append(entries, pin.entry())
	}
	return tags, entries
}

// nameOnly keeps the names of some cells, and of those among some shapes. Others would pass for nets.
func (p *plot) nameOnly(cells []layout.InstanceID, shapes []scene.Shape) {
	p.named[scene.Cell] = slices.DeleteFunc(p.named[scene.Cell], func(cell scene.Shape) bool {
		return !slices.ContainsFunc(cells, func(id layout.InstanceID) bool { return p.scene.Design.Instances.At(id).Name == cell.Name }) &&
			!slices.ContainsFunc(shapes, func(s scene.Shape) bool { return s.Name == cell.Name })
	})
}
