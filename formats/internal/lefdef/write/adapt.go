// Package write writes designs as DEF and LEF.
//
// [Adapt] first turns a design into one that DEF can spell; def.go and lef.go then
// print it. revise.go instead changes only some nets in a file's own text. Start at
// adapt.go.
package write

import (
	"errors"
	"fmt"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/formats/internal/convert"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/lef"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// adapter turns a design into one that DEF can spell. It shares the tables
// that need no change with the original, and never writes to those.
type adapter struct {
	*layout.Design
	kept   *kept.Store
	losses convert.Losses
}

// Adapt returns the design that reading back the DEF of d gives, and what that
// lacks of d, for keepout or for other tools. It does not change d.
func Adapt(d *layout.Design) (adapted *layout.Design, losses []string, err error) {
	if d.Graph != nil {
		return nil, nil, errors.New("DEF cannot hold a graph")
	}
	// Copies are written one by one, and this many fill gigabytes of disk.
	if err := geom.LimitCopies(d, 8*geom.CopiesInMemory); err != nil {
		return nil, nil, err
	}
	shallow := *d
	c := &adapter{Design: &shallow, kept: kept.NewStore(d)}
	if reasons := c.kept.All(kept.Unwritable); len(reasons) > 0 {
		return nil, nil, fmt.Errorf("%s: the wiring cannot be written back: %s", d.Where(reasons[0].Pos), reasons[0].Text)
	}
	c.dropForeign()
	c.dropInexpressible()
	c.nameNetlessWires()
	c.splitPolygons()
	c.ruleWidths()
	c.listNets()
	c.expandWildcards()
	c.rename()
	c.losses.Count(build.CountIf(&c.Obstacles, func(o layout.Obstacle) bool { return o.Soft }), "soft obstacle",
		"the limits of %s, for other tools: they see hard blockages")
	if c.Layers.Len() > 0 {
		c.losses.Count(build.CountIf(&c.Wires, func(w layout.Wire) bool { return w.Layer == layout.NoLayer }), "wire",
			"the layers of %s on every layer, for other tools: they see one extra layer")
	}
	return c.Design, c.losses, nil
}

// rewrite replaces a table by a copy, in which each object that is chosen gives
// way to those that change returns. It returns the number chosen, and copies
// nothing if that is 0.
func rewrite[ID ~int32, T any](t *layout.Table[ID, T], chosen func(T) bool, change func(T) []T) int {
	n := build.CountIf(t, chosen)
	if n == 0 {
		return 0
	}
	old := *t
	t.Clear()
	for _, item := range old.All() {
		if !chosen(item) {
			t.Add(item)
			continue
		}
		for _, changed := range change(item) {
			t.Add(changed)
		}
	}
	return n
}

func drop[T any](T) []T { return nil }

// extend adds an object to a copy of a table that may be shared.
func extend[ID ~int32, T any](t *layout.Table[ID, T], items ...T) {
	rewrite(t, func(T) bool { return true }, func(item T) []T { return []T{item} })
	for _, item := range items {
		t.Add(item)
	}
}

func (c *adapter) dropForeign() {
	c.Design = c.losses.KeepVerbatim(c.Design, kept.Own)
	if c.Format != kept.Format {
		c.losses.Count(len(c.Missing), "note", "%s on missing shapes; only undefined macros and vias are found again")
	}
}

// dropInexpressible takes out what the model allows and the two languages do not.
func (c *adapter) dropInexpressible() {
	c.losses.Count(rewrite(&c.Vias, func(v layout.Via) bool { return v.Def == 0 }, drop), "via", "%s with no definition")
	c.losses.Count(rewrite(&c.ViaDefs, func(v layout.ViaDef) bool { return v.Undefined && v.Bottom+v.Top != 0 }, func(v layout.ViaDef) []layout.ViaDef {
		return []layout.ViaDef{{Name: v.Name, Undefined: true, Pos: v.Pos}}
	}), "undefined via", "the layers of %s")
	c.losses.Count(rewrite(&c.Layers, func(l layout.Layer) bool { return tooFine(c.Grid, l.Width) }, func(l layout.Layer) []layout.Layer {
		l.Width = 0
		return []layout.Layer{l}
	}), "layer", "the default widths of %s, which have more than six decimals; wires keep theirs")
	c.losses.Count(rewrite(&c.Wires, func(w layout.Wire) bool {
		return w.Special && w.Width == 0 && w.Style == 0 && c.Layers.At(w.Layer).Width > 0
	}, drop), "special wire", "%s of width 0, which DEF takes for no wire")
}

// nameNetlessWires gives a net to the wires that have none. Vias and patches with
// none are fills.
func (c *adapter) nameNetlessWires() {
	stray := layout.NetID(c.Nets.Len() + 1)
	if n := rewrite(&c.Wires, func(w layout.Wire) bool { return w.Net == layout.NoNet }, func(w layout.Wire) []layout.Wire {
		w.Net = stray
		return []layout.Wire{w}
	}); n > 0 {
		extend(&c.Nets, layout.Net{})
		c.losses.Count(n, "wire", "that %s had no net: they have one of their own")
	}
	rewrite(&c.Vias, func(v layout.Via) bool { return v.Net == layout.NoNet && !v.Special }, func(v layout.Via) []layout.Via {
		v.Special = true
		return []layout.Via{v}
	})
	rewrite(&c.Patches, func(p layout.Patch) bool { return p.Net == layout.NoNet && !p.Special }, func(p layout.Patch) []layout.Patch {
		p.Special = true
		return []layout.Patch{p}
	})
}

// splitPolygons makes rectangles of the polygons in regular wiring, which has
// none. One with slanted sides becomes special wiring.
func (c *adapter) splitPolygons() {
	slanted := 0
	rewrite(&c.Patches, func(p layout.Patch) bool { return p.Polygon != nil && !p.Special }, func(p layout.Patch) (parts []layout.Patch) {
		if !geom.Rectilinear(p.Polygon) {
			slanted++
			p.Special = true
			return []layout.Patch{p}
		}
		for _, r := range geom.Rectangles(p.Polygon) {
			parts = append(parts, layout.Patch{Shape: layout.Shape{Layer: p.Layer, Rect: r}, Net: p.Net, Pos: p.Pos})
		}
		return parts
	})
	c.losses.Count(slanted, "slanted polygon", "the regular wiring of %s, which is special wiring now")
}

// drawing returns how a reader of the output draws regular wires of a rule on a layer.
func drawing(d *layout.Design, layer layout.LayerID, rule layout.WireRuleID) (how lef.Drawing) {
	l := d.Layers.At(layer)
	how.Width, how.Diagonal, how.Preferred = l.Width, l.DiagonalWidth, l.Direction
	for _, table := range l.WidthTables {
		if table.WrongDirection {
			how.WrongWay = table.Widths
		}
	}
	for _, ruled := range d.WireRules.At(rule).Layers {
		if ruled.Layer == layer {
			how.Width, how.Diagonal = ruled.Width, ruled.DiagonalWidth
		}
	}
	return how
}

// ruleWidths gives each regular wire a rule that has its width, as DEF has no
// other way to state one.
func (c *adapter) ruleWidths() {
	type need struct {
		base  layout.WireRuleID
		layer layout.LayerID
		width int64
	}
	var added []layout.WireRule
	ids, widened := map[need]layout.WireRuleID{}, 0
	rewrite(&c.Wires, func(w layout.Wire) bool {
		return !w.Special && w.Style == 0 && drawing(c.Design, w.Layer, w.Rule).WidthAlong(w.Segment) != w.Width
	}, func(w layout.Wire) []layout.Wire {
		how, n := drawing(c.Design, w.Layer, 0), need{w.Rule, w.Layer, w.Width}
		if how.Width, how.Diagonal = w.Width, 0; how.WidthAlong(w.Segment) != w.Width {
			w.Width = how.WidthAlong(w.Segment)
			widened++
		}
		if ids[n] == 0 {
			added = append(added, widthRule(c.WireRules.At(n.base), n.layer, n.width))
			ids[n] = layout.WireRuleID(c.WireRules.Len() + len(added))
		}
		w.Rule = ids[n]
		return []layout.Wire{w}
	})
	extend(&c.WireRules, added...)
	c.losses.Count(widened, "wire", "the widths of %s across the preferred direction, which grow to the next legal one")
}

func widthRule(base layout.WireRule, layer layout.LayerID, width int64) layout.WireRule {
	only := layout.WireRuleLayer{Layer: layer, Width: width}
	for _, l := range base.Layers {
		if l.Layer == layer {
			only.Spacing = l.Spacing
		}
	}
	return layout.WireRule{HardSpacing: base.HardSpacing, Layers: []layout.WireRuleLayer{only}}
}

// listNets lists each net in the sections that its wiring is in.
func (c *adapter) listNets() {
	mixed := map[layout.NetID]bool{}
	note := func(net layout.NetID, special bool) {
		if listing := c.Nets.At(net).Listing; special && listing == layout.Regular || !special && listing == layout.Special {
			mixed[net] = true
		}
	}
	for _, w := range c.Wires.All() {
		note(w.Net, w.Special)
	}
	for _, v := range c.Vias.All() {
		note(v.Net, v.Special)
	}
	for _, p := range c.Patches.All() {
		note(p.Net, p.Special)
	}
	if delete(mixed, layout.NoNet); len(mixed) > 0 {
		extend(&c.Nets)
	}
	for id := range mixed {
		net := c.Nets.At(id)
		net.Listing = layout.RegularAndSpecial
		c.Nets.Set(id, net)
	}
}
