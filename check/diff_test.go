package check_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/layout"
)

func diff(t *testing.T, before, after *layout.Design) *check.Changes {
	t.Helper()
	was, err := check.Describe(t.Context(), before, check.Options{Jobs: 1})
	require.NoError(t, err)
	now, err := check.Describe(t.Context(), after, check.Options{Jobs: 1})
	require.NoError(t, err)
	require.NoError(t, now.Diff(was, before, after))
	return now.Changes
}

// unitSteps cuts a wire into steps of one tick, each from its lesser end.
func unitSteps(s layout.Segment) (steps []layout.Segment) {
	step := layout.Pt(max(min(s.B.X-s.A.X, 1), -1), max(min(s.B.Y-s.A.Y, 1), -1))
	for at := s.A; at != s.B; at = at.Add(step) {
		unit := layout.Segment{A: at, B: at.Add(step)}
		if step.X < 0 || step.X == 0 && step.Y < 0 {
			unit.A, unit.B = unit.B, unit.A
		}
		steps = append(steps, unit)
	}
	return steps
}

func TestANetIsRewiredIfItCoversOtherSteps(t *testing.T) {
	covered := func(s *sketch, net string) map[layout.Segment]int {
		steps := map[layout.Segment]int{}
		for _, w := range s.Wires.All() {
			for _, step := range unitSteps(w.Segment) {
				if w.Net == s.net(net) {
					steps[step] = 1
					steps[layout.Segment{}]++ // the total, in which a repeated step counts
				}
			}
		}
		return steps
	}
	var same, changed int
	for seed := range uint64(400) {
		r := rand.New(rand.NewPCG(seed, 20))
		var before, after sketch
		before.randomWalk(r, "a", 8, 5)
		before.randomWalk(r, "b", 8, 5)
		// The later revision lists the nets the other way round, and each wire in reversed pieces.
		after.net("b")
		for _, i := range r.Perm(before.Wires.Len()) {
			w := before.Wires.At(layout.WireID(i + 1))
			for _, s := range unitSteps(w.Segment) {
				switch r.IntN(40) {
				case 0:
				case 1:
					after.path(before.Nets.At(w.Net).Name, s.A.X, s.A.Y+1, s.B.X, s.B.Y+1)
				default:
					after.path(before.Nets.At(w.Net).Name, s.B.X, s.B.Y, s.A.X, s.A.Y)
				}
			}
		}
		want := slices.DeleteFunc([]string{"a", "b"}, func(net string) bool { return maps.Equal(covered(&before, net), covered(&after, net)) })
		same, changed = same+2-len(want), changed+len(want)
		require.NoError(t, after.Refine(1+int64(seed%3)))
		require.Equal(t, want, diff(t, &before.Design, &after.Design).NetsRewired, "seed %d:\n%s\n%s", seed, &before, &after)
	}
	assert.Greater(t, min(same, changed), 200)
}

// revisedChip has three cells, of which u1 drives u2, and a supply that a wildcard connects.
func revisedChip() *layout.Design {
	d := &layout.Design{Format: "def", Grid: 10}
	m1, m2 := d.Layers.Add(layout.Layer{Name: "m1", Width: 2}), d.Layers.Add(layout.Layer{Name: "m2", Width: 2})
	for _, name := range []string{"inv", "buf"} {
		pin := func(name string, x int64) layout.MacroPin {
			return layout.MacroPin{Name: name, Shapes: []layout.Shape{{Layer: m1, Rect: layout.Box(x, 2, x+2, 4)}}}
		}
		d.Macros.Add(layout.Macro{Name: name, Size: layout.Pt(20, 10), Pins: []layout.MacroPin{pin("A", 2), pin("Y", 8), pin("VDD", 14)}})
	}
	for i, name := range []string{"u1", "u2", "u3"} {
		d.Instances.Add(layout.Instance{Name: name, Macro: 1, At: layout.Pt(40*int64(i), 0)})
	}
	signal, supply := d.Nets.Add(layout.Net{Name: "n"}), d.Nets.Add(layout.Net{Name: "VDD", Listing: layout.Special})
	d.Connections.Add(layout.Connection{Net: signal, Instance: 1, Macro: 1, Pin: 1})
	d.Connections.Add(layout.Connection{Net: signal, Instance: 2, Macro: 1})
	d.Connections.Add(layout.Connection{Net: supply, Macro: 1, Pin: 2})
	d.Connections.Add(layout.Connection{Net: supply, Macro: 2, Pin: 2})
	d.Wires.Add(layout.Wire{Net: signal, Layer: m1, Width: 2, Segment: layout.Segment{A: layout.Pt(9, 3), B: layout.Pt(43, 3)}})
	via := d.ViaDefs.Add(layout.ViaDef{Name: "v", Bottom: m1, Top: m2, Shapes: []layout.Shape{{Layer: m1, Rect: layout.Box(-2, -1, 2, 1)}}})
	d.Vias.Add(layout.Via{Net: signal, Def: via, At: layout.Pt(20, 3)})
	d.Pins.Add(layout.Pin{Name: "in", At: layout.Pt(0, 20)})
	return d
}

func edit[ID ~int32, T any](table *layout.Table[ID, T], id ID, change func(*T)) {
	v := table.At(id)
	change(&v)
	table.Set(id, v)
}

func TestEachKindOfChangeIsListedAlone(t *testing.T) {
	for name, c := range map[string]struct {
		change func(d *layout.Design)
		want   map[string][]string
	}{
		"nothing":       {func(*layout.Design) {}, map[string][]string{}},
		"a via's name":  {func(d *layout.Design) { edit(&d.ViaDefs, 1, func(v *layout.ViaDef) { v.Name = "w" }) }, map[string][]string{}},
		"a half turn":   {func(d *layout.Design) { edit(&d.Vias, 1, func(v *layout.Via) { v.Orient = layout.S }) }, map[string][]string{}},
		"a turned via":  {func(d *layout.Design) { edit(&d.Vias, 1, func(v *layout.Via) { v.Orient = layout.E }) }, map[string][]string{"rewired": {"n"}}},
		"a wider wire":  {func(d *layout.Design) { edit(&d.Wires, 1, func(w *layout.Wire) { w.Width = 4 }) }, map[string][]string{"rewired": {"n"}}},
		"a longer end":  {func(d *layout.Design) { edit(&d.Wires, 1, func(w *layout.Wire) { w.ExtendB = 1 }) }, map[string][]string{"rewired": {"n"}}},
		"another layer": {func(d *layout.Design) { edit(&d.Wires, 1, func(w *layout.Wire) { w.Layer = 2 }) }, map[string][]string{"rewired": {"n"}}},
		"a patch": {func(d *layout.Design) {
			d.Patches.Add(layout.Patch{Net: 2, Shape: layout.Shape{Layer: 1, Rect: layout.Box(0, 0, 1, 1)}})
		},
			map[string][]string{"rewired": {"VDD"}}},
		"fill": {func(d *layout.Design) {
			d.Patches.Add(layout.Patch{Shape: layout.Shape{Layer: 1, Rect: layout.Box(0, 0, 1, 1)}})
		},
			map[string][]string{"other": {"fill, or other metal on no net, differs"}}},
		"another load": {func(d *layout.Design) { edit(&d.Connections, 2, func(c *layout.Connection) { c.Instance = 3 }) }, map[string][]string{"reconnected": {"n"}}},
		"a net's name": {func(d *layout.Design) { edit(&d.Nets, 1, func(n *layout.Net) { n.Name = "m" }) }, map[string][]string{"nets added": {"m"}, "nets removed": {"n"}}},
		"a flip":       {func(d *layout.Design) { edit(&d.Instances, 3, func(c *layout.Instance) { c.Orient = layout.FS }) }, map[string][]string{"moved": {"u3"}}},
		"a resize":     {func(d *layout.Design) { edit(&d.Instances, 3, func(c *layout.Instance) { c.Macro = 2 }) }, map[string][]string{"replaced": {"u3"}}},
		"a cell's name": {func(d *layout.Design) { edit(&d.Instances, 3, func(c *layout.Instance) { c.Name = "u4" }) },
			map[string][]string{"cells added": {"u4"}, "cells removed": {"u3"}}},
		"a moved pin": {func(d *layout.Design) { edit(&d.Pins, 1, func(p *layout.Pin) { p.At.Y++ }) }, map[string][]string{"other": {"the pin in has another place or shape"}}},
		"an obstacle and a die": {func(d *layout.Design) {
			d.Obstacles.Add(layout.Obstacle{Shape: layout.Shape{Rect: layout.Box(0, 0, 1, 1)}})
			d.Boundary = layout.Box(0, 0, 200, 50).Polygon()
		}, map[string][]string{"other": {"the boundary differs", "1 obstacle added"}}},
	} {
		after := revisedChip()
		c.change(after)
		changes := diff(t, revisedChip(), after)
		got := map[string][]string{
			"nets added": changes.NetsAdded, "nets removed": changes.NetsRemoved, "reconnected": changes.NetsReconnected, "rewired": changes.NetsRewired,
			"cells added": changes.CellsAdded, "cells removed": changes.CellsRemoved, "moved": changes.CellsMoved, "replaced": changes.CellsReplaced, "other": changes.Other,
		}
		maps.DeleteFunc(got, func(_ string, names []string) bool { return names != nil && len(names) == 0 })
		assert.Equal(t, c.want, got, name)
	}
}

func TestAChangeHasItsFigures(t *testing.T) {
	after := revisedChip()
	edit(&after.Connections, 2, func(c *layout.Connection) { c.Instance = 3 })
	edit(&after.Wires, 1, func(w *layout.Wire) { w.B.X = 83 })
	edit(&after.Instances, 2, func(c *layout.Instance) { c.At.Y, c.Orient = 15, layout.FS })
	after.Vias.Clear()
	c := diff(t, revisedChip(), after)
	assert.Equal(t, []check.NetChange{{Name: "n", LengthBefore: 3.4, Length: 7.4, ViasBefore: 1, PinsAdded: []string{"u3/A"}, PinsRemoved: []string{"u2/A"}}}, c.Nets)
	assert.Equal(t, []check.CellChange{{Name: "u2", Before: "inv at (4, 0) N", After: "inv at (4, 1.5) FS"}}, c.Cells)
	assert.Equal(t, []check.LayerUse{{Name: "m1", Length: 3.4, Vias: 1}, {Name: "m2"}}, c.Before.Layers)
	assert.Equal(t, []check.LayerUse{{Name: "m1", Length: 7.4}, {Name: "m2"}}, c.After.Layers)
}
