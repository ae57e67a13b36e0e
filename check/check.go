// Package check verifies routed nets against their obstacles, each other and
// the technology's rules, and solutions of graphs against their graph. It is
// exact, and shares no search with the routers whose results it judges.
//
// Each rule is a row of a table, and runs in one pass that holds the shared work.
// Start at [Run], then rules.go; the rules on metal are in internal/metal.
package check

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/cells"
	"github.com/keepout-eda/keepout/check/internal/metal"
	"github.com/keepout-eda/keepout/layout"
)

// Options steer [Run] and [Describe]. The zero value applies every rule on all cores. The
// seams and the metric are the design's own.
type Options struct {
	// Rules, if not empty, names the only rules to apply. Skip names rules to leave out.
	Rules, Skip []string
	// Width and Spacing, in ticks, are further rules for every layer, or 0.
	Width, Spacing int64
	// Jobs is the number of goroutines. It never changes the report.
	Jobs int
	// Progress, if not nil, is told how much of the work is done.
	Progress func(done, total int)
}

func (o Options) validate() error {
	for _, name := range slices.Concat(o.Rules, o.Skip) {
		if !slices.ContainsFunc(rules, func(r rule) bool { return string(r.name) == name }) {
			return fmt.Errorf("unknown rule %q, want one of %s", name, ruleNames())
		}
	}
	if len(o.Rules) > 0 && !slices.ContainsFunc(o.Rules, func(name string) bool { return !slices.Contains(o.Skip, name) }) {
		return errors.New("every chosen rule is also skipped, so nothing would be checked")
	}
	if o.Width < 0 || o.Spacing < 0 {
		return errors.New("the width and the spacing must not be negative")
	}
	return nil
}

// Run checks d, which it does not change. Violations are part of the report;
// the error is for a design or options that cannot be checked at all.
func Run(ctx context.Context, d *layout.Design, o Options) (*Report, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	p, err := newPass(d, o)
	if err != nil {
		return nil, err
	}
	if d.Graph != nil && d.Graph.Variant != "" {
		return nil, fmt.Errorf("this is a %s problem, and only the plain undirected Steiner problem can be checked", d.Graph.Variant)
	}
	p.chooseRules()
	p.listUnchecked()
	p.report.NotChecked = append(p.report.NotChecked, metal.Undecided(d)...)
	p.report.Warnings = append(p.report.Warnings, remarks(d, cells.StrayPins(d))...)
	if err := p.run(ctx); err != nil {
		return nil, err
	}
	p.report.Violations = p.violations()
	p.nameSourceObjects(p.report.Violations)
	p.report.Judge()
	return p.report, nil
}

// Describe returns the counts, lengths and skeletons of d. It applies no rule,
// so the report has no verdict, and of the options only Jobs matters.
func Describe(ctx context.Context, d *layout.Design, o Options) (*Report, error) {
	p, err := newPass(d, o)
	if err != nil {
		return nil, err
	}
	if err := p.run(ctx); err != nil {
		return nil, err
	}
	return p.report, nil
}

// Judge sets the verdict from the rest of the report. Call it again after
// adding or waiving violations.
func (r *Report) Judge() {
	unrouted := slices.ContainsFunc(r.Nets, func(n Net) bool { return n.Route != nil && n.Failure != "" })
	// Comparing two revisions tells new errors from old ones, and excuses neither.
	fails := func(v Violation) bool { return v.Fails() || r.Changes != nil && v.Severity == Error && v.Waived == "" }
	switch {
	case unrouted || slices.ContainsFunc(r.Violations, fails):
		r.Verdict = Violations
	case len(r.Missing) > 0:
		r.Verdict = Incomplete
	default:
		r.Verdict = Clean
	}
}
