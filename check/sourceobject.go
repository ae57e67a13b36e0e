package check

import (
	"iter"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// nameSourceObjects gives a violation the macro or the via whose shapes cause it, so
// that a fault of a library part shows as one cause wherever the part is used.
// That is the macro of a cell that the violation names; or else a via of its
// nets, if the place is at that via alone; or else the macro of a pin there.
// all[i] is made from p.found[i].
func (p *pass) nameSourceObjects(all []Violation) {
	d := p.design
	if len(all) == 0 || d.Vias.Len()+d.Instances.Len() == 0 {
		return
	}
	byNet, byCell := make([]*netFindings, d.Nets.Len()+1), map[string][]int{}
	for i, f := range p.found {
		// The obstacle of a cell is "u7/OBS" or "u7/A".
		if f.Rule == finding.Overlap {
			byCell[f.Obstacle], byCell[f.Detail] = append(byCell[f.Obstacle], i), append(byCell[f.Detail], i)
		} else if slash := strings.LastIndexByte(f.Obstacle, '/'); slash > 0 {
			byCell[f.Obstacle[:slash]] = append(byCell[f.Obstacle[:slash]], i)
		}
		if f.Layer == layout.NoLayer || slices.Contains([]string{"open", "loop", "dangling", "duplicate", "antenna", "density"}, string(f.Rule)) {
			continue
		}
		for _, net := range f.Nets {
			if byNet[net] == nil {
				byNet[net] = &netFindings{}
			}
			byNet[net].numbers, byNet[net].boxes = append(byNet[net].numbers, i), append(byNet[net].boxes, f.Box)
		}
	}
	for _, cell := range d.Instances.All() {
		for _, i := range byCell[cell.Name] {
			// One misplaced block overlaps many cells. Two standard cells that overlap have no cause in their macros.
			if macro := d.Macros.At(cell.Macro); p.found[i].Rule != finding.Overlap || macro.Class == "BLOCK" {
				all[i].Macro = macro.Name
			}
		}
	}
	// blame calls name for each violation of a net that lies at some shapes and within their reach.
	blame := func(net layout.NetID, shapes []layout.Shape, place layout.Transform, reach layout.Rect, name func(*Violation)) {
		for i := range byNet[net].newlyAt(shapes, place, reach) {
			f := &p.found[i]
			near := d.Layers.At(f.Layer).Kind == layout.CutLayer || rects.Holds(reach.Grow(rects.Width(f.Box)), f.Box)
			at := func(s layout.Shape) bool { return s.Layer == f.Layer && place.Rect(s.Bounds()).Touches(f.Box) }
			if near && all[i].Macro == "" && slices.ContainsFunc(shapes, at) {
				name(&all[i])
			}
		}
	}
	bounds := make([]layout.Rect, d.ViaDefs.Len()+1)
	for id, def := range d.ViaDefs.All() {
		for _, s := range def.Shapes {
			bounds[id] = bounds[id].Union(s.Bounds())
		}
	}
	for _, via := range d.Vias.All() {
		if byNet[via.Net] == nil {
			continue
		}
		def, place := d.ViaDefs.At(via.Def), layout.Transform{Orient: via.Orient, Shift: via.At}
		blame(via.Net, def.Shapes, place, place.Rect(bounds[via.Def]), func(v *Violation) {
			// Of two kinds of via, the first by name stands for both.
			if v.Via == "" || def.Name < v.Via {
				v.Via = def.Name
			}
		})
	}
	if !slices.ContainsFunc(byNet, func(n *netFindings) bool { return n != nil }) {
		return
	}
	nets := chip.NewPinNets(d)
	for id, cell := range d.Instances.All() {
		for pin, net := range nets.NetsOf(id) {
			if byNet[net] == nil || net == layout.NoNet || cell.Unplaced {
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

// netFindings are the findings of a net, by their numbers.
type netFindings struct {
	numbers []int
	boxes   []layout.Rect
	index   *geom.Index
	seen    map[placedShapes]bool
}

// placedShapes tells a via or a pin from all but its copies on the same spot.
type placedShapes struct {
	first *layout.Shape
	place layout.Transform
}

// newlyAt yields the findings that touch the reach of some shapes, unless it
// has yielded them for the same shapes in the same place.
func (n *netFindings) newlyAt(shapes []layout.Shape, place layout.Transform, reach layout.Rect) iter.Seq[int] {
	if n.index == nil {
		n.index, n.seen = geom.NewIndex(n.boxes), map[placedShapes]bool{}
	}
	return func(yield func(int) bool) {
		if len(shapes) == 0 || n.seen[placedShapes{&shapes[0], place}] {
			return
		}
		for k := range n.index.Touching(reach) {
			if n.seen[placedShapes{&shapes[0], place}] = true; !yield(n.numbers[k]) {
				return
			}
		}
	}
}
