package check

import (
	"context"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/check/internal/metal"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/layout"
)

// rule is an entry of the table of rules. A rule looks at the centre lines of
// one net at a time, at a graph's solution, or at a chip. Rules on metal have
// a table of their own, in package metal.
type rule struct {
	name     finding.Rule
	severity Severity
	doc      string
	// applies reports whether the design gives the rule anything to go by.
	applies func(*pass) bool
	net     func(*netPass)
	graph   func(*graphPass)
	// chip sees the shapes of the whole design, after the tiles of the rules on
	// metal. These run side by side.
	chip func(context.Context, *pass, *chip.Chip) ([]finding.Finding, error)
}

var rules = slices.Concat([]rule{
	{name: finding.Obstacle, severity: Error, applies: geometric, net: checkObstacle, chip: checkFillBlockages,
		doc: "a wire or via in a hard obstacle, routing blockage or cell obstruction"},
	{name: finding.SoftLength, severity: Error, applies: hasSoftObstacle, net: checkSoftLength,
		doc: "a connected piece inside a soft obstacle, longer than its limit"},
	{name: finding.Open, severity: Error, applies: always, net: checkOpen, graph: checkTerminals,
		doc: "a net whose pins are not all connected"},
	onMetal[0],
	{name: finding.Crossing, severity: Error, applies: centreLinesInteract, net: keepForCrossing,
		doc: "centre lines of two nets that cross"},
	{name: finding.Outside, severity: Error, applies: geometric, net: checkOutside,
		doc: "a wire or via outside the boundary or die"},
	{name: finding.Angle, severity: Error, applies: geometric, net: checkAngle,
		doc: "a wire in a direction that the metric forbids"},
	{name: finding.PinBlocked, severity: Error, applies: geometric, net: checkPinBlocked,
		doc: "a point pin inside a hard obstacle"},
	{name: finding.Overlap, severity: Error, applies: hasCells, chip: checkOverlaps,
		doc: "two placed cells whose outlines overlap"},
}, onMetal[1:], []rule{
	{name: finding.Antenna, severity: Error, applies: hasAntennaLimit, chip: checkAntennas,
		doc: "too much metal on a gate while the chip is made"},
	{name: finding.Density, severity: Error, applies: hasDensityLimit, chip: checkDensity,
		doc: "a window with too much or too little metal"},
	{name: finding.Edge, severity: Error, applies: isGraph, graph: checkEdges,
		doc: "an edge of a solution that the graph lacks"},
	{name: finding.ClaimedLength, severity: Error, applies: hasClaim, graph: checkClaim,
		doc: "a solution whose stated value is not its weight"},
	{name: finding.Loop, severity: Warning, applies: always, net: checkLoop, graph: checkCycles,
		doc: "a cycle in a net"},
	{name: finding.Dangling, severity: Warning, applies: always, net: checkDangling, graph: checkLeaves,
		doc: "a wire end or a piece of wiring that reaches nothing"},
	{name: finding.Duplicate, severity: Warning, applies: always, net: checkDuplicate, graph: checkRepeatedLinks,
		doc: "wire or a via that a net lists twice"},
	{name: finding.Floating, severity: Warning, applies: hasNetlist, chip: checkFloating,
		doc: "a cell's input pin on no net, or on a net that nothing drives"},
	{name: finding.Unpowered, severity: Warning, applies: hasCells,
		doc: "a cell's supply pin that no supply reaches"},
})

// onMetal holds the rules from the table in package metal: short, and then those
// that a technology states.
var onMetal = func() (all []rule) {
	for _, m := range metal.Rules() {
		r := rule{name: m.Name, severity: Error, doc: m.Doc, applies: func(p *pass) bool { return p.applicable[m.Name] }}
		switch m.Name {
		case finding.Short:
			r.applies, r.chip = netsInteract, checkPinsOnTwoNets
		case finding.Width:
			r.net = checkCentreLineWidth
		}
		all = append(all, r)
	}
	return all
}()

// Rule describes one of the rules that [Run] applies.
type Rule struct {
	Name     string
	Severity Severity
	// Doc says what the rule flags.
	Doc string
}

// Rules lists every rule, in the order that reports use.
func Rules() []Rule {
	all := make([]Rule, len(rules))
	for i, r := range rules {
		all[i] = Rule{string(r.name), r.severity, r.doc}
	}
	return all
}

func ruleNames() string {
	var names []string
	for _, r := range rules {
		names = append(names, string(r.name))
	}
	return strings.Join(names, ", ")
}

// chooseRules fills p.rules, and tells the report which are applied or skipped.
func (p *pass) chooseRules() {
	r, o := p.report, p.options
	p.applicable = metal.Applicable(p.design, metal.Options{Width: o.Width, Spacing: o.Spacing})
	for _, rule := range rules {
		name := string(rule.name)
		switch {
		case !rule.applies(p) || isGraph(p) && rule.graph == nil:
			if slices.Contains(o.Rules, name) && !slices.Contains(o.Skip, name) {
				r.NotChecked = append(r.NotChecked, name+" (does not apply to this design)")
			}
		case slices.Contains(o.Skip, name) || len(o.Rules) > 0 && !slices.Contains(o.Rules, name):
			r.NotChecked = append(r.NotChecked, name+" (skipped)")
		default:
			p.rules, r.Checked = append(p.rules, rule), append(r.Checked, name)
		}
	}
}

func always(*pass) bool      { return true }
func isGraph(p *pass) bool   { return p.design.Graph != nil }
func geometric(p *pass) bool { return !isGraph(p) }

func netsInteract(p *pass) bool { return geometric(p) && !p.independent() }

func centreLinesInteract(p *pass) bool { return netsInteract(p) && (p.hasCentreLines || !p.hasMetal) }

func isSoft(o layout.Obstacle) bool { return o.Soft }

func hasSoftObstacle(p *pass) bool {
	return some(&p.design.Obstacles, isSoft) || someObstruction(p.design, isSoft)
}

func someObstruction(d *layout.Design, has func(layout.Obstacle) bool) bool {
	return some(&d.Macros, func(m layout.Macro) bool { return slices.ContainsFunc(m.Obstructions, has) })
}

// some reports whether any object of a table has a property.
func some[ID ~int32, T any](t *layout.Table[ID, T], has func(T) bool) bool {
	for _, v := range t.All() {
		if has(v) {
			return true
		}
	}
	return false
}
