package csv

import (
	"github.com/keepout-eda/keepout/formats/internal/statement"
)

// ruleIf writes a rule row that has no flags, if the rule is stated.
func (w *writer) ruleIf(stated bool, name, layer, value string) {
	if stated {
		w.put(ruleKind, name, func(r *row) { r[colLayer], r[colValue] = layer, value })
	}
}

func (w *writer) rules() {
	t := w.d.Technology
	w.ruleIf(t.ManufacturingGrid != 0, ruleGrid, "", w.number(t.ManufacturingGrid))
	w.ruleIf(t.TrueObstructionWidth, ruleTrueObstruction, "", "")
	w.ruleIf(t.MaxXY, ruleMaxXY, "", "")
	for _, l := range w.d.Layers.All() {
		for _, s := range statement.OfLayer(l, statement.InUnits(w.d)) {
			w.ruleIf(true, ruleLEF, l.Name, s.AsStated())
		}
	}
	for _, rule := range w.d.WireRules.All() {
		for i := range max(len(rule.Layers), 1) {
			w.put(wireRuleKind, rule.Name, func(r *row) {
				if r.flag(flagHard, rule.HardSpacing); i < len(rule.Layers) {
					on := rule.Layers[i]
					r[colLayer], r[colWidth], r[colSpacing] = w.layer(on.Layer), w.number(on.Width), w.number(on.Spacing)
					if on.WireExtension != 0 || on.FlushAtVias {
						r[colExtend1] = w.number(on.WireExtension)
					}
					if on.DiagonalWidth != 0 {
						r[colRuleWidth] = w.number(on.DiagonalWidth)
					}
				}
			})
		}
		for _, via := range rule.Vias {
			w.put(wireRuleKind, rule.Name, func(r *row) { r[colValue] = w.d.ViaDefs.At(via).Name })
		}
	}
}
