package check

import (
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// nameCulprits gives a violation the macro or the via whose shapes cause it, so
// that a fault of a library part shows as one cause wherever the part is used.
// That is the macro of a cell that the violation names; or else a via of its
// nets, if the place is at that via alone; or else the macro of a pin there.
// all[i] is made from p.found[i].
func (p *pass) nameCulprits(all []Violation) {
	d := p.design
	if len(all) == 0 || d.Vias.Len()+d.Instances.Len() == 0 {
		return
	}
	var local []int
	var boxes []layout.Rect
	involved, byCell := make([]bool, d.Nets.Len()+1), map[string][]int{}
	for i, f := range p.found {
		// The obstacle of a cell is "u7/OBS" or "u7/A".
		if slash := strings.LastIndexByte(f.Obstacle, '/'); slash > 0 {
			byCell[f.Obstacle[:slash]] = append(byCell[f.Obstacle[:slash]], i)
		}
		if f.Layer != layout.NoLayer && !slices.Contains([]string{"open", "loop", "dangling", "duplicate", "antenna", "density"}, string(f.Rule)) {
			local, boxes = append(local, i), append(boxes, f.Box)
			for _, net := range f.Nets {
				involved[net] = true
			}
		}
	}
	for _, cell := range d.Instances.All() {
		for _, i := range byCell[cell.Name] {
			all[i].Macro = d.Macros.At(cell.Macro).Name
		}
	}
	index := geom.NewIndex(boxes)
	// blame calls name for each violation of a net that lies at some shapes and within their reach.
	blame := func(net layout.NetID, shapes []layout.Shape, place layout.Transform, reach layout.Rect, name func(*Violation)) {
		for k := range index.Touching(reach) {
			f := &p.found[local[k]]
			near := d.Layers.At(f.Layer).Kind == layout.CutLayer || holds(reach.Grow(min(f.Box.Dx(), f.Box.Dy())), f.Box)
			at := func(s layout.Shape) bool { return s.Layer == f.Layer && place.Rect(s.Bounds()).Touches(f.Box) }
			if near && all[local[k]].Macro == "" && slices.Contains(f.Nets, net) && slices.ContainsFunc(shapes, at) {
				name(&all[local[k]])
			}
		}
	}
	for _, via := range d.Vias.All() {
		if !involved[via.Net] {
			continue
		}
		def, place, reach := d.ViaDefs.At(via.Def), layout.Transform{Orient: via.Orient, Shift: via.At}, geom.PointBox(via.At)
		for _, s := range def.Shapes {
			reach = reach.Union(place.Rect(s.Bounds()))
		}
		blame(via.Net, def.Shapes, place, reach, func(v *Violation) {
			// Of two kinds of via, the first by name stands for both.
			if v.Via == "" || def.Name < v.Via {
				v.Via = def.Name
			}
		})
	}
	if len(local) == 0 {
		return
	}
	nets := chip.NewPinNets(d)
	for id, cell := range d.Instances.All() {
		for pin, net := range nets.NetsOf(id) {
			if !involved[net] || net == layout.NoNet || cell.Unplaced {
				continue
			}
			macro := d.Macros.At(cell.Macro)
			// Supply pins reach past the outline, by a small part of its size.
			reach := chip.Outline(d, cell).Grow(min(macro.Size.X, macro.Size.Y) / 4)
			blame(net, macro.Pins[pin].Shapes, cell.Transform(macro.Size), reach, func(v *Violation) {
				if v.Via == "" {
					v.Macro = macro.Name
				}
			})
		}
	}
}

func holds(outer, inner layout.Rect) bool {
	return outer.Contains(inner.Min) && outer.Contains(inner.Max)
}
