package metal

import (
	"context"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/layout"
)

// rule is one way to break a rule on metal. Several may share a name, as the
// spacing statements do; then their markers merge where they touch.
type rule struct {
	name finding.Rule
	// doc says what the name flags. It stands on the first rule with a name that
	// package check does not list for centre lines too.
	doc string
	// applies reports whether a layer gives the rule anything to go by.
	applies func(*layerRules) bool
	// reach, if set, is how far from a marker or from routed metal a shape can bear
	// on it. The shapes of cells are placed that far from routed metal.
	reach func(*layerRules) int64
	// near, if set, is a shorter way from a routed cut to the cuts of cells that bear on it.
	near func(*layerRules) int64
	// span, if set, is the longest side of a polygon that the rule must see whole.
	span func(*layerRules) int64
	// partners, if set, lists the other layers that run reads with [tile.layer].
	partners func(*checker, *layerRules) []layout.LayerID
	// prepare, if set, works out once what run needs on a layer.
	prepare func(*checker, *layerRules)
	// run marks the faults on one layer of a tile.
	run func(*tileLayer)
	// whole takes the place of run and message in a rule that judges the nets
	// after all tiles.
	whole func(*checker, context.Context) ([]finding.Finding, error)
	// released says that release 1.0.0 had the rule. Markers of any other rule
	// leave the IDs that it gave as they were; see [merger.keepIDs].
	released bool
	// incurable says that no further metal of the net could cure the fault.
	incurable bool
	// atEnds says that further metal of either net could, by hiding a line end or a corner.
	atEnds bool
	// general says that a spacing rule holds between any two nets, as a plain SPACING does.
	general bool
	// contact makes a gap that runs into the rule's marker a part of it.
	contact bool
	// wholeNet says that a tile only suspects the faults within one net, and must
	// miss none. See [checker.judgeWholeNets].
	wholeNet bool
	// perVia merges the markers at the cuts of one via.
	perVia bool
	// atMost says that the required value is an upper limit.
	atMost bool
	// dimension is that of the measured and the required value.
	dimension dimension
	message   func(wording) string
}

type dimension uint8

const (
	inTicks dimension = iota
	inSquareTicks
	inCuts
)

// table holds every rule, in the order that they run and that reports list
// them. Of two equally bad markers that merge, the earlier rule's words it.
var table = []rule{
	released(incurable(shortRule)), released(obstacleRule), released(toleratedRule),
	released(spacingRule), released(wideSpacingRule), released(atEnds(lineEndRule)),
	atEnds(lineEndKeepoutRule), atEnds(cornerSpacingRule), notchRule, notchEndRule, influenceRule, stubRule,
	released(incurable(cutSpacingRule)), incurable(arraySpacingRule),
	released(widthRule), released(incurable(nonDefaultWidthRule)), released(widthTableRule),
	released(minAreaRule), released(minSizeRule),
	released(incurable(offGridRule)),
	enclosureRule, lineEndEnclosureRule, minCutRule,
	minStepRule, enclosedAreaRule, incurable(maxWidthRule), rectOnlyRule, protrusionRule, incurable(offTrackRule),
	openRule, looseRule, unpoweredRule,
}

func released(r rule) rule {
	r.released = true
	return r
}

func incurable(r rule) rule {
	r.incurable = true
	return r
}

func atEnds(r rule) rule {
	r.atEnds = true
	return r
}

// Rule is the name of a rule that only metal can break, and what it flags.
type Rule struct {
	Name finding.Rule
	Doc  string
}

// Rules lists those rules, beginning with short.
func Rules() (all []Rule) {
	for _, r := range table {
		if r.doc != "" {
			all = append(all, Rule{r.name, r.doc})
		}
	}
	return all
}

// Applicable tells the rules for which d and o give anything to go by.
func Applicable(d *layout.Design, o Options) map[finding.Rule]bool {
	names, layers := map[finding.Rule]bool{}, newLayerRules(d, o)
	for i := range layers {
		for _, r := range table {
			names[r.name] = names[r.name] || r.applies(&layers[i])
		}
	}
	return names
}

// Unstated returns, by layer, those of spacing, cut-spacing and width for which
// neither d nor o gives a limit that holds between any two nets, or on any wire.
func Unstated(d *layout.Design, o Options) [][]finding.Rule {
	layers := newLayerRules(d, o)
	lacking := make([][]finding.Rule, len(layers))
	for id := range layers {
		r, gap := &layers[id], finding.Spacing
		stated := r.least > 0 || r.clearance > 0
		if r.cut() {
			gap = finding.CutSpacing
			stated = slices.ContainsFunc(r.cutSpacings, func(s layout.CutSpacing) bool {
				return s.Other == layout.NoLayer && scopeOf(&s) == anyCuts && s.AdjacentCuts == 0 && !s.ParallelOverlap && s.Area == 0
			})
		}
		if !stated && !slices.ContainsFunc(table, func(t rule) bool { return t.name == gap && t.general && t.applies(r) }) {
			lacking[id] = append(lacking[id], gap)
		}
		if !r.cut() && r.leastWidth == 0 && r.WidthTables == nil {
			lacking[id] = append(lacking[id], finding.Width)
		}
	}
	return lacking
}

func always(*layerRules) bool { return true }

// chooseRules tells each layer which rules run on it, and how far it must see.
// That is as far whichever are chosen, so skipping one changes no other's findings.
func (c *checker) chooseRules() {
	for id := range c.rules {
		r := &c.rules[id]
		r.maxGap = max(r.usualNeed(), r.upTo(math.MaxInt64), r.maxOwnSpacing)
		r.reach = 2*r.maxGap + r.depth() + 2*r.leastWidth + 2
		if r.slant > 0 {
			r.reach += r.slant + 4*max(r.usualNeed(), r.leastWidth) + 2
		}
		if r.readers, r.near = []layout.LayerID{r.id}, r.reach; r.cut() && r.slant == 0 {
			r.near = max(r.maxGap, r.leastWidth) + 1
		}
	}
	for id := range c.rules {
		for i, rule := range table {
			if r := &c.rules[id]; rule.run != nil && rule.applies(r) {
				c.addRule(r, i)
			}
		}
	}
}

func (c *checker) addRule(r *layerRules, index int) {
	rule := &table[index]
	if rule.name == "" || c.options.runs(rule.name) {
		r.chosen = append(r.chosen, uint8(index))
		if rule.prepare != nil {
			rule.prepare(c, r)
		}
	}
	var reach int64
	if rule.reach != nil {
		reach = rule.reach(r)
	}
	if rule.near != nil {
		r.near = max(r.near, rule.near(r))
	} else {
		r.near = max(r.near, reach)
	}
	if r.reach = max(r.reach, reach); rule.span != nil {
		r.span = max(r.span, rule.span(r))
	}
	if rule.partners == nil {
		return
	}
	for _, id := range rule.partners(c, r) {
		other := &c.rules[id]
		if other.reach, other.near = max(other.reach, reach), max(other.near, reach); !slices.Contains(other.readers, r.id) {
			other.readers = append(other.readers, r.id)
		}
		// Between two cut layers, either one may have the routed shape.
		if other.cut() && !slices.Contains(r.readers, id) {
			r.readers = append(r.readers, id)
		}
	}
}
