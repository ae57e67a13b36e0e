package fix

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/layout"
)

// result reports on the best state by the chosen rules, and says why each error is left.
func (r *repair) result(ctx context.Context) (_ *Result, err error) {
	result := &Result{Design: r.best.design.Clone(), Report: r.best.report, Before: r.first.report}
	if len(r.Check.Rules) > 0 {
		if result.Before, err = r.check(ctx, r.input, r.Check); err != nil {
			return nil, err
		}
		if result.Report, err = r.check(ctx, result.Design, r.Check); err != nil {
			return nil, err
		}
	} else if r.best == r.first {
		result.Report = new(*r.first.report)
		result.Report.Violations = append([]check.Violation{}, r.first.report.Violations...)
	}
	report := result.Report
	for i := range report.Violations {
		if v := &report.Violations[i]; v.Severity == check.Error && v.Waived == "" {
			v.Unfixed = r.whyLeft(*v)
		}
	}
	report.CompareWith(result.Before)
	if err := report.Diff(result.Before, r.input, r.best.design); err != nil {
		return nil, err
	}
	if r.stoppedEarly {
		report.Notes = append(report.Notes, "the repair was stopped early, and this is its best legal state so far")
	}
	r.noteKeptNets(report)
	return result, nil
}

// noteKeptNets names the nets that were to be routed anew, and could not be.
func (r *repair) noteKeptNets(report *check.Report) {
	const mostNamed = 10
	count := 0
	for _, id := range r.anew {
		if name := r.input.Nets.At(id).Name; r.router.Unchanged(id) || r.best == r.first {
			if why := r.whyKept(id); why != "" {
				if count++; count <= mostNamed {
					report.Notes = append(report.Notes, fmt.Sprintf("net %s was not rerouted: %s", name, why))
				}
			}
		}
	}
	if count > mostNamed {
		report.Notes = append(report.Notes, fmt.Sprintf("%d more nets were not rerouted", count-mostNamed))
	}
}

// whyLeft says why an error is left, and what would help.
func (r *repair) whyLeft(v check.Violation) string {
	if r.lacksShapes() {
		return "shapes are missing, so no wire can be judged; supply what is listed as missing"
	}
	if why := beyondWiring[v.Rule]; why != "" {
		return why
	}
	nets := r.netsOf(v)
	locked := r.whyLocked(nets)
	var why string
	for _, id := range nets {
		why = cmp.Or(why, r.whyKept(id))
	}
	switch {
	case len(nets) == 0:
		return "no net's wiring takes part; move the cells or shapes there"
	case !slices.ContainsFunc(nets, r.movable):
		return strings.Join(locked, "; ")
	case why != "":
	case r.stoppedEarly:
		return "the repair was stopped before it got here; give it more time"
	case v.Rule == "antenna":
		why = "no jumper brought the ratio within its limit"
	default:
		why = "each new route broke the rule again; move the cell or the obstacle there"
	}
	if v.Rule == "antenna" && !strings.Contains(why, "diode") {
		why += "; a diode near the gate would help"
	}
	return strings.Join(append([]string{why}, locked...), "; ")
}

// whyLocked says why those of some nets that may not change may not, and what would help.
func (r *repair) whyLocked(nets []layout.NetID) (reasons []string) {
	for _, l := range locks {
		var names []string
		for _, id := range nets {
			if r.locked[id] == l {
				names = append(names, r.input.Nets.At(id).Name)
			}
		}
		if len(names) == 1 {
			reasons = append(reasons, "net "+names[0]+" is "+l.why+"; "+fmt.Sprintf(l.help, "it"))
		} else if names != nil {
			reasons = append(reasons, "nets "+strings.Join(names, " and ")+" are "+l.why+"; "+fmt.Sprintf(l.help, "them"))
		}
	}
	return reasons
}

// whyKept says why a net that may change has its old wiring, if that is known.
func (r *repair) whyKept(id layout.NetID) string {
	v, harmed := r.harmed[id]
	switch {
	case !harmed || r.stoppedEarly:
		return r.router.Failure(id)
	case v.Rule == "density":
		return fmt.Sprintf("each new route makes the density of %s worse; mend that first, or skip the rule", v.Layer)
	case v.Rule == "antenna":
		return fmt.Sprintf("each new route makes an antenna on %s; add a diode near the gate", v.Layer)
	}
	return fmt.Sprintf("each new route makes a new error, the last one %s on %s at (%g, %g); move the cell or the obstacle there",
		v.Rule, v.Layer, v.BBox[0], v.BBox[1])
}
