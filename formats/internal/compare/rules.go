package compare

import (
	"fmt"

	"github.com/keepout-eda/keepout/formats/internal/statement"
	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/layout"
)

// Rules returns an error that names a design rule in which two designs differ.
// Their layers must be in the same order.
func Rules(want, got *layout.Design) error {
	want, got = rulesOf(want), rulesOf(got)
	if err := decimal.Align(want, got); err != nil {
		return err
	}
	return Designs(want, got, func(d *layout.Design, state func(string)) {
		d.Technology.GridStatement = layout.Statement{}
		state(fmt.Sprintf("the technology %+v", d.Technology))
		for _, l := range d.Layers.All() {
			state(fmt.Sprintf("layer %s with direction %d", l.Name, l.Direction))
			for i, s := range statement.OfLayer(l, statement.InUnits(d)) {
				state(fmt.Sprintf("statement %d of layer %s, %s", i+1, l.Name, s))
			}
		}
		for _, rule := range d.WireRules.All() {
			for _, via := range rule.Vias {
				state(fmt.Sprintf("via %s of the non-default rule %s", d.ViaDefs.At(via).Name, rule.Name))
			}
			rule.Pos, rule.Vias = layout.Pos{}, nil
			state(fmt.Sprintf("the non-default rule %+v", rule))
		}
		for _, via := range d.ViaDefs.All() {
			if via.Default {
				state("the default via " + via.Name)
			}
		}
		for _, n := range d.Nets.All() {
			state(fmt.Sprintf("net %s with the rule %q", n.Name, d.WireRules.At(n.Rule).Name))
		}
		for _, w := range d.Wires.All() {
			state(fmt.Sprintf("a wire at %v with the rule %q", w.Segment, d.WireRules.At(w.Rule).Name))
		}
	})
}

// rulesOf returns a copy of the rules of d, and of the nets and wires that follow one.
func rulesOf(d *layout.Design) *layout.Design {
	rules := (&layout.Design{Grid: d.Grid, Technology: d.Technology, Layers: d.Layers, WireRules: d.WireRules, ViaDefs: d.ViaDefs}).Clone()
	for _, n := range d.Nets.All() {
		if n.Rule != 0 {
			rules.Nets.Add(n)
		}
	}
	for _, w := range d.Wires.All() {
		if w.Rule != 0 {
			rules.Wires.Add(w)
		}
	}
	return rules
}
