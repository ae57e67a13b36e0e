package job

import (
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/render"
)

// idleFlags warns of each flag that only an output which the job lacks would
// heed. Else "check --net clk" would pass for a check of that net alone.
func (r *run) idleFlags() (warnings []string) {
	const picture, design = "pictures", "design outputs"
	present := map[string]bool{picture: r.plan.draws(), design: r.plan.designOutputs() > 0}
	w := r.Writing
	for _, f := range []struct {
		name, needs string
		given       bool
	}{
		{"--net", picture, r.Nets != nil && !r.Command.Selects()},
		{"--layer", picture, r.Layers != nil && !r.Command.Selects()},
		{"--window", picture, w.Picture.Window != nil},
		{"--size", picture, w.Picture.Size != render.Size{}},
		{"--bare", picture, w.Picture.Bare},
		{"--font", picture, w.Picture.Font != ""},
		{"--close-ups", picture, w.Picture.CloseUps != 0},
		{"--show-search", picture, r.Routing.KeepExplored},
		{"--strict", design, w.Strict},
		{"--verify", design, w.Verify},
		{"--as", design, w.Formats.Form != ""},
	} {
		if f.given && !present[f.needs] {
			warnings = append(warnings, fmt.Sprintf("%s has no effect: it is for %s, and this run writes none", f.name, f.needs))
		}
	}
	return warnings
}

// idleRules warns of each rule that was asked for by name and applies to no design.
func (r *run) idleRules() (warnings []string) {
	judged := slices.DeleteFunc(slices.Clone(r.Result.Designs), func(d *check.Report) bool { return d.Verdict == "" })
	for _, rule := range check.Rules() {
		asked := slices.Contains(r.Checking.Rules, rule.Name) && !slices.Contains(r.Checking.Skip, rule.Name)
		if asked && len(judged) > 0 && !slices.ContainsFunc(judged, func(d *check.Report) bool { return slices.Contains(d.Checked, rule.Name) }) {
			warnings = append(warnings, fmt.Sprintf("the rule %s was not checked: it applies to no design of this run", rule.Name))
		}
	}
	return warnings
}
