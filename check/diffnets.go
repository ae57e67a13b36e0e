package check

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

func (c *Changes) compareNets(before, after *layout.Design) {
	numbers := map[string]int64{}
	a, b := newNetForms(before, numbers), newNetForms(after, numbers)
	// A repair keeps most tables as they are, and then only a few nets need a closer look.
	sameNetlist := sameTable(&before.Nets, &after.Nets) && sameTable(&before.Connections, &after.Connections) &&
		sameTable(&before.Instances, &after.Instances) && sameTable(&before.Macros, &after.Macros) && sameTable(&before.Pins, &after.Pins)
	sameShapes := sameTable(&before.Layers, &after.Layers) && sameTable(&before.ViaDefs, &after.ViaDefs) && sameTable(&before.Styles, &after.Styles)
	if !sameNetlist {
		a.listCellPins(c.CellsRemoved)
		b.listCellPins(c.CellsAdded)
	}
	rewired := func(was, now layout.NetID) bool {
		return (!sameShapes || !a.sameObjects(was, b, now)) && !slices.Equal(a.wiring(was), b.wiring(now))
	}
	pairByName(&before.Nets, &after.Nets, func(n layout.Net) string { return n.Name }, func(name string, was, now layout.NetID) {
		change := NetChange{Name: name}
		if was == 0 || now == 0 {
			c.NetsAdded, c.NetsRemoved = appendIf(was == 0, c.NetsAdded, name), appendIf(now == 0, c.NetsRemoved, name)
			c.Nets = append(c.Nets, change)
			return
		}
		if !sameNetlist {
			change.PinsRemoved, change.PinsAdded = difference(a.pins(was), b.pins(now))
		}
		c.noteNet(change, rewired(was, now))
	})
	if rewired(layout.NoNet, layout.NoNet) {
		c.Other = append(c.Other, "fill, or other metal on no net, differs")
	}
}

// sameTable takes no time for two tables that share their storage.
func sameTable[ID ~int32, T any](a, b *layout.Table[ID, T]) bool { return reflect.DeepEqual(a, b) }

// netForms puts the nets of one revision in a form that compares with another's.
type netForms struct {
	design  *layout.Design
	members *netlist.Members
	// cellPins has the pins of cells by net, with the wildcards spelt out.
	cellPins [][]layout.Connection
	// numbers, which both revisions share, numbers the descriptions of layers and shapes.
	numbers map[string]int64
	vias    map[layout.Via]int64
}

func newNetForms(d *layout.Design, numbers map[string]int64) *netForms {
	return &netForms{d, netlist.New(d), make([][]layout.Connection, d.Nets.Len()+1), numbers, map[layout.Via]int64{}}
}

// listCellPins leaves out what a wildcard says of the cells in own, which the
// other revision lacks: a new filler cell does not reconnect the supply.
func (f *netForms) listCellPins(own []string) {
	d := f.design
	own, named := slices.Sorted(slices.Values(own)), 0
	for _, c := range d.Connections.All() {
		if c.Instance != 0 {
			named++
		}
	}
	for _, c := range chip.Connections(d) {
		if named--; named < 0 {
			if _, isOwn := slices.BinarySearch(own, d.Instances.At(c.Instance).Name); isOwn {
				continue
			}
		}
		f.cellPins[c.Net] = append(f.cellPins[c.Net], c)
	}
}

// sameObjects reports whether a net has the very wires, vias and patches of a net of another revision.
func (f *netForms) sameObjects(net layout.NetID, other *netForms, theirs layout.NetID) bool {
	a, b, m, n := f.design, other.design, f.members, other.members
	return slices.EqualFunc(m.Wires.Of(int(net)), n.Wires.Of(int(theirs)), func(i, k layout.WireID) bool { return a.Wires.At(i) == b.Wires.At(k) }) &&
		slices.EqualFunc(m.Vias.Of(int(net)), n.Vias.Of(int(theirs)), func(i, k layout.ViaID) bool { return a.Vias.At(i) == b.Vias.At(k) }) &&
		slices.EqualFunc(m.Patches.Of(int(net)), n.Patches.Of(int(theirs)), func(i, k layout.PatchID) bool {
			p, q := a.Patches.At(i), b.Patches.At(k)
			return p.Layer == q.Layer && p.Rect == q.Rect && slices.Equal(p.Polygon, q.Polygon)
		})
}

// pins names the pins of a net. A point pin with no name goes by its place.
func (f *netForms) pins(net layout.NetID) (names []string) {
	d := f.design
	for _, id := range f.members.Pins.Of(int(net)) {
		pin := d.Pins.At(id)
		names = append(names, cmp.Or(pin.Name, fmt.Sprintf("(%s, %s)", d.Grid.Format(pin.At.X), d.Grid.Format(pin.At.Y))))
	}
	for _, c := range f.cellPins[net] {
		names = append(names, d.Instances.At(c.Instance).Name+"/"+d.Macros.At(c.Macro).Pins[c.Pin].Name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// wiringPart is a straight run of wire, a via or a patch.
type wiringPart struct {
	// kind holds the number of the layer or shapes and, for a run, its width,
	// its style, its direction and which line of that direction it is on.
	kind [6]int64
	// from and to are the ends of a run's centre line along its line, and low
	// and high those of its metal. For a via, from and to are its x and y.
	from, to, low, high int64
}

// wiring returns the parts of a net in a fixed order, with the wires of a run joined.
func (f *netForms) wiring(net layout.NetID) []wiringPart {
	d := f.design
	var wires, parts []wiringPart
	for _, id := range f.members.Wires.Of(int(net)) {
		wires = append(wires, f.wire(d.Wires.At(id)))
	}
	slices.SortFunc(wires, compareParts)
	// A part of no kind sums the wires, since wire that is listed twice adds to a chip's length.
	var listed wiringPart
	for _, w := range wires {
		listed.to += w.to - w.from
		if n := len(parts) - 1; n >= 0 && parts[n].kind == w.kind && w.from <= parts[n].to {
			run := &parts[n]
			run.to, run.low, run.high = max(run.to, w.to), min(run.low, w.low), max(run.high, w.high)
		} else {
			parts = append(parts, w)
		}
	}
	for _, id := range f.members.Vias.Of(int(net)) {
		v := d.Vias.At(id)
		parts = append(parts, wiringPart{kind: [6]int64{f.via(v)}, from: v.At.X, to: v.At.Y})
	}
	for _, id := range f.members.Patches.Of(int(net)) {
		parts = append(parts, wiringPart{kind: [6]int64{f.number(describeShapes(d, d.Patches.At(id).Shape))}})
	}
	slices.SortFunc(parts, compareParts)
	return append(parts, listed)
}

func compareParts(a, b wiringPart) int {
	return cmp.Or(slices.Compare(a.kind[:], b.kind[:]), cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to))
}

func (f *netForms) number(description string) int64 {
	n, ok := f.numbers[description]
	if !ok {
		n = int64(len(f.numbers) + 1)
		f.numbers[description] = n
	}
	return n
}

func (f *netForms) wire(w layout.Wire) wiringPart {
	if geom.ComparePoints(w.A, w.B) > 0 {
		w.A, w.B, w.ExtendA, w.ExtendB = w.B, w.A, w.ExtendB, w.ExtendA
	}
	step, from, to := layout.Pt(1, 0), w.A.X, w.B.X
	if whole := w.B.Sub(w.A); w.A != w.B {
		divisor := decimal.GCD(whole.X, whole.Y)
		step = layout.Pt(whole.X/divisor, whole.Y/divisor)
	}
	if step.X == 0 {
		from, to = w.A.Y, w.B.Y
	}
	var style int64
	if w.Style != 0 {
		style = f.number(fmt.Sprint(f.design.Styles.At(w.Style)))
	}
	// The product may wrap around, but two lines whose runs overlap would have to be 2^64 apart to meet so.
	line := step.X*w.A.Y - step.Y*w.A.X
	kind := [6]int64{f.number("layer " + f.design.Layers.At(w.Layer).Name), w.Width, style, step.X, step.Y, line}
	return wiringPart{kind, from, to, from - w.ExtendA, to + w.ExtendB}
}

// via returns the number of a via's layers and turned shapes.
func (f *netForms) via(v layout.Via) int64 {
	d, key := f.design, layout.Via{Def: v.Def, Orient: v.Orient}
	if _, ok := f.vias[key]; !ok {
		def := d.ViaDefs.At(v.Def)
		var turned []layout.Shape
		for _, s := range def.Shapes {
			turned = append(turned, layout.Transform{Orient: v.Orient}.Shape(s))
		}
		description := fmt.Sprintf("via %q %q %s", d.Layers.At(def.Bottom).Name, d.Layers.At(def.Top).Name, describeShapes(d, turned...))
		if def.Undefined {
			description = fmt.Sprintf("undefined via %q %s", def.Name, v.Orient)
		}
		f.vias[key] = f.number(description)
	}
	return f.vias[key]
}

// describeShapes writes shapes so that their order, and where and which way round an outline starts, do not show.
func describeShapes(d *layout.Design, shapes ...layout.Shape) string {
	texts := make([]string, len(shapes))
	for i, s := range shapes {
		texts[i] = fmt.Sprintf("%q %v", d.Layers.At(s.Layer).Name, fromLeastCorner(s.Outline()))
	}
	slices.Sort(texts)
	return strings.Join(texts, " ")
}

func fromLeastCorner(p layout.Polygon) layout.Polygon {
	if len(p) < 3 {
		return p
	}
	first := slices.Index(p, slices.MinFunc(p, geom.ComparePoints))
	p = slices.Concat(p[first:], p[:first])
	if geom.ComparePoints(p[1], p[len(p)-1]) > 0 {
		slices.Reverse(p[1:])
	}
	return p
}
