// Package cells checks a chip's placement and netlist: cells that overlap, inputs
// that nothing drives, and pins that two nets list. None of that needs the wiring.
// Each rule is one function, in a file of its own. Start at overlap.go.
package cells

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/convex"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/internal/parallel"
	"github.com/keepout-eda/keepout/layout"
)

// outline is what a macro takes up.
type outline struct {
	size layout.Point
	// pieces are the convex parts of its OVERLAP shapes, if it has any.
	pieces []layout.Polygon
	// cover is set for a macro that lies above the others, io for a pad or corner
	// cell, and bondPad for one that may lie on those.
	cover, io, bondPad bool
}

func outlineOf(c *chip.Chip, m layout.Macro) outline {
	class := strings.ToUpper(m.Class)
	o := outline{size: m.Size, cover: class == "COVER", io: class == "PAD" || class == "ENDCAP"}
	var shapes []layout.Shape
	for _, s := range m.Obstructions {
		if shapes = append(shapes, s.Shape); c.Layers.At(s.Layer).Overlap {
			o.pieces = append(o.pieces, convex.Pieces(s.Outline())...)
		}
	}
	if len(m.Pins) == 1 {
		shapes = append(shapes, m.Pins[0].Shapes...)
	}
	o.bondPad = class != "CORE" && len(m.Pins) < 2 && c.Conducts(shapes) &&
		!slices.ContainsFunc(shapes, func(s layout.Shape) bool { return s.Layer == c.Metals[0] })
	return o
}

func (o *outline) bounds(cell layout.Instance) layout.Rect {
	box := layout.Rect{Max: o.size}
	for _, p := range o.pieces {
		box = box.Union(p.Bounds())
	}
	return cell.Transform(o.size).Rect(box)
}

func (o *outline) placed(cell layout.Instance) (pieces []layout.Polygon) {
	if o.pieces == nil {
		return []layout.Polygon{o.bounds(cell).Polygon()}
	}
	for _, p := range o.pieces {
		if ring := geom.ConvexHull(cell.Transform(o.size).Shape(layout.Shape{Polygon: p}).Polygon); len(ring) > 2 {
			pieces = append(pieces, ring)
		}
	}
	return pieces
}

// shared returns a box around the area that two cells have in common, if they have one.
func shared(a, b layout.Instance, p, q *outline) (box layout.Rect, found bool) {
	if r, s := p.bounds(a), q.bounds(b); !geom.Overlap(r, s) || p.pieces == nil && q.pieces == nil {
		box = geom.Between(r, s)
		return box, geom.Overlap(r, s) && rects.Width(box) > 0
	}
	those := q.placed(b)
	for _, this := range p.placed(a) {
		for _, that := range those {
			if !convex.Overlap(this, that) {
				continue
			}
			if part, _ := convex.Common(this, that); found {
				box = box.Union(part)
			} else {
				box, found = part, true
			}
		}
	}
	return box, found
}

// Overlaps returns a finding for each two placed cells whose outlines share an
// area. Where cells are heaped on one spot, it names only some partners of each.
func Overlaps(ctx context.Context, c *chip.Chip, jobs int) ([]finding.Finding, error) {
	outlines := make([]outline, c.Macros.Len()+1)
	for id, m := range c.Macros.All() {
		outlines[id] = outlineOf(c, m)
	}
	// On twice the grid and one step smaller, cells that only abut do not touch.
	inside := func(id layout.InstanceID) layout.Rect {
		cell := c.Instances.At(id)
		b := outlines[cell.Macro].bounds(cell)
		return layout.Box(2*b.Min.X+1, 2*b.Min.Y+1, 2*b.Max.X-1, 2*b.Max.Y-1)
	}
	found := make([][]finding.Finding, parallel.Jobs(jobs))
	err := c.CellPairs(ctx, jobs, inside, func(worker int, i, j layout.InstanceID) {
		a, b := c.Instances.At(i), c.Instances.At(j)
		p, q := &outlines[a.Macro], &outlines[b.Macro]
		if p.cover || q.cover || a.Status == layout.Cover || b.Status == layout.Cover ||
			p.bondPad != q.bondPad && (p.bondPad && q.io || q.bondPad && p.io) {
			return
		}
		if box, ok := shared(a, b, p, q); ok {
			f := finding.Finding{Rule: finding.Overlap, Obstacle: min(a.Name, b.Name), Detail: max(a.Name, b.Name), Box: box, Pos: b.Pos}
			f.Message = fmt.Sprintf("cell %s (%s) overlaps cell %s (%s)", b.Name, c.Macros.At(b.Macro).Name, a.Name, c.Macros.At(a.Macro).Name)
			found[worker] = append(found[worker], f)
		}
	})
	all := slices.Concat(found...)
	slices.SortFunc(all, func(f, g finding.Finding) int {
		return cmp.Or(cmp.Compare(f.Message, g.Message), geom.ComparePoints(f.Box.Min, g.Box.Min))
	})
	return slices.CompactFunc(all, func(f, g finding.Finding) bool { return f.Message == g.Message && f.Box == g.Box }), err
}
