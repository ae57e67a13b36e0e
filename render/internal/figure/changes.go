package figure

import (
	"slices"
	"strconv"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/render/internal/paint"
	"github.com/keepout-eda/keepout/render/internal/review"
	"github.com/keepout-eda/keepout/render/internal/scene"
	"github.com/keepout-eda/keepout/render/internal/theme"
)

// Change is a violation that was fixed, or a net or cell that changed.
type Change struct {
	// Label numbers the change: "F1" is the first fixed violation, and "C1" the first net or cell.
	Label, Title, Detail string
	// Window is what its pictures show.
	Window paint.Box
	// Fixed is set for a violation of the earlier revision.
	Fixed *check.Violation
	// Nets are those that it is about.
	Nets []string
	// Removed has the shapes of the earlier revision alone, and Added those of the later one.
	Removed, Added []scene.Shape
}

// Color returns the colour of the change's label.
func (c Change) Color() paint.Color {
	if c.Fixed != nil {
		return theme.Status(string(check.Clean))
	}
	return theme.Quiet
}

// findChanges lists the fixed violations, then the nets and the cells, as far
// as they have a place in the selection.
func (s Subject) findChanges() (all []Change) {
	changes := s.Report.Changes
	var others []Change
	byNet := map[string]Change{}
	for _, n := range changes.Nets {
		c := s.netChange(n)
		others, byNet[n.Name] = append(others, c), c
	}
	others = append(others, s.cellChanges()...)
	if b := s.Report.Baseline; b != nil {
		for i := range b.FixedViolations {
			if c, ok := s.repair(&b.FixedViolations[i], byNet); ok {
				c.Label = "F" + strconv.Itoa(i+1)
				all = append(all, c)
			}
		}
	}
	for i, c := range others {
		if c.Label = "C" + strconv.Itoa(i+1); c.Window != (paint.Box{}) && s.Has(check.Violation{Nets: c.Nets}) {
			all = append(all, c)
		}
	}
	window := s.Window()
	return slices.DeleteFunc(all, func(c Change) bool { return s.Selection.Window != nil && !c.Window.Touches(window) })
}

// around returns a window on some shapes, or none if there are none.
func (s Subject) around(shapes ...[]scene.Shape) paint.Box {
	all := slices.Concat(shapes...)
	if len(all) == 0 {
		return paint.Box{}
	}
	place := all[0].Bounds()
	for _, shape := range all {
		place = place.Union(shape.Bounds())
	}
	return s.Surroundings(check.Violation{}, place)
}

func (s Subject) netChange(n check.NetChange) Change {
	c := Change{Title: "net " + n.Name + ": " + review.NetChangeKind(s.Report.Changes, n.Name), Nets: []string{n.Name}}
	c.Detail = "wire " + review.Step(n.LengthBefore, n.Length, s.Report.Unit)
	if n.ViasBefore+n.Vias > 0 {
		c.Detail += "; vias " + review.Step(float64(n.ViasBefore), float64(n.Vias), "")
	}
	c.Detail = review.Join("; ", c.Detail, review.PinChanges(n))
	c.Removed, c.Added = scene.NetDifference(s.Before, s.Scene, n.Name)
	c.Window = s.around(c.Removed, c.Added)
	return c
}

func (s Subject) cellChanges() []Change {
	cells := s.Report.Changes.Cells
	all, index := make([]Change, len(cells)), make(map[string]int, len(cells))
	for i, cell := range cells {
		all[i].Title = "cell " + cell.Name + ": " + review.CellChangeKind(s.Report.Changes, cell.Name)
		all[i].Detail, index[cell.Name] = review.Join(", now ", cell.Before, cell.After), i
	}
	outlines := func(sc *scene.Scene, list func(*Change) *[]scene.Shape) {
		for id, cell := range sc.Design.Instances.All() {
			if i, ok := index[cell.Name]; ok {
				sc.Cell(id, func(outline scene.Shape) { *list(&all[i]) = append(*list(&all[i]), outline) })
			}
		}
	}
	outlines(s.Before, func(c *Change) *[]scene.Shape { return &c.Removed })
	outlines(s.Scene, func(c *Change) *[]scene.Shape { return &c.Added })
	for i := range all {
		all[i].Window = s.around(all[i].Removed, all[i].Added)
	}
	return all
}

// repair returns the change for a fixed violation. Its window grows to take in
// the wiring that its nets gained nearby.
func (s Subject) repair(v *check.Violation, byNet map[string]Change) (Change, bool) {
	place, ok := s.Before.Place(*v)
	if !ok || !s.Has(*v) {
		return Change{}, false
	}
	c := Change{Title: "fixed " + v.Rule + ": " + v.Message, Fixed: v, Nets: v.Nets, Window: s.Surroundings(*v, place)}
	c.Detail = review.Join("; ", review.Place(s.Report, *v), "id "+v.ID)
	near := c.Window.Grow(0.5 * min(c.Window.W(), c.Window.H()))
	for _, net := range v.Nets {
		changed, ok := byNet[net]
		if !ok {
			continue
		}
		c.Detail += "; net " + net + ": " + changed.Detail
		for _, shape := range changed.Added {
			if shape.Bounds().Touches(near) {
				c.Window = c.Window.Union(shape.Bounds().Grow(0.05 * near.H()).Intersect(near))
			}
		}
		c.Removed, c.Added = append(c.Removed, changed.Removed...), append(c.Added, changed.Added...)
	}
	return c, true
}
