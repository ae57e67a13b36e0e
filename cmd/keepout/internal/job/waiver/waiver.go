// Package waiver reads the reasons that reviewers give for accepting
// violations, and applies them to a result.
package waiver

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/cmd/keepout/internal/job/marker"
	"github.com/keepout-eda/keepout/internal/glob"
)

// Waiver accepts the violation with an ID, or all that fit a pattern. Empty
// parts of a pattern fit anything.
type Waiver struct {
	source, reason                     string
	id                                 string
	design, rule, net, layer, obstacle string
	solver                             string
	// reviewed is true for a row of a report, whose design is a file and has a name.
	reviewed bool
	name     string
	// region holds the whole box of a violation that fits.
	region *[4]float64
}

// Apply marks the waived violations, judges their designs again, and lists the
// waivers that matched nothing.
func Apply(waivers []Waiver, result *check.Result) {
	used := make([]bool, len(waivers))
	byID := map[string][]int{}
	for i, w := range waivers {
		byID[w.id] = append(byID[w.id], i)
	}
	files, names := map[string]bool{}, map[[2]string]int{}
	for _, r := range result.Designs {
		files[r.File] = true
		names[[2]string{r.Name, r.Solver}]++
	}
	for _, r := range result.Designs {
		reasons := map[string]string{}
		// A report's row follows its design to another file, if the name leaves no doubt.
		moved := func(w *Waiver) bool { return !files[w.design] && names[[2]string{r.Name, r.Solver}] == 1 }
		for k := range r.Violations {
			v, reason := &r.Violations[k], ""
			for _, i := range slices.Concat(byID[v.ID], byID[""]) {
				if w := &waivers[i]; w.fits(v) && w.concerns(r, moved(w)) {
					used[i], reason = true, cmp.Or(reason, w.reason)
				}
			}
			v.Waived = cmp.Or(reason, v.Waived)
			reasons[v.ID] = v.Waived
		}
		// Another tool's marker goes with keepout's violation for the same fault.
		for k := range r.Violations {
			if v := &r.Violations[k]; v.Waived == "" {
				v.Waived = reasons[v.Matches]
			}
		}
		if r.Verdict != "" {
			r.Judge()
		}
	}
	for i, w := range waivers {
		if !used[i] {
			result.StaleWaivers = append(result.StaleWaivers, check.StaleWaiver{Source: w.source, Match: w.String(), Reason: w.reason})
		}
	}
}

// Replace is [Apply] in place of the waivers that a saved result has. Those of
// a marker database stay.
func Replace(waivers []Waiver, result *check.Result) {
	var withdrawn []*check.Violation
	for _, r := range result.Designs {
		for i := range r.Violations {
			if v := &r.Violations[i]; v.Waived != "" && v.Waived != marker.WaivedByTag {
				v.Waived, withdrawn = "", append(withdrawn, v)
			}
		}
	}
	result.StaleWaivers = nil
	Apply(waivers, result)
	for _, v := range withdrawn {
		// The baseline may have had it waived too, and then does not excuse it.
		if v.Waived == "" && v.Baseline == check.ChangeUnchanged {
			v.Baseline, v.BaselineNote = check.ChangeNew, "waived in the saved result, and not now"
		}
	}
}

func is(pattern, name string) bool { return pattern == "" || glob.Match(pattern, name, '?') }

// concerns reports whether w is for the design of r.
func (w Waiver) concerns(r *check.Report, moved bool) bool {
	if w.reviewed {
		return is(w.solver, r.Solver) && is(w.name, r.Name) && (is(w.design, r.File) || moved && w.name != "")
	}
	return is(w.solver, r.Solver) && (is(w.design, r.Name) || is(w.design, r.File))
}

func (w Waiver) fits(v *check.Violation) bool {
	inRegion := w.region == nil ||
		w.region[0] <= v.BBox[0] && w.region[1] <= v.BBox[1] && v.BBox[2] <= w.region[2] && v.BBox[3] <= w.region[3]
	return is(w.rule, strings.ToLower(v.Rule)) && is(w.layer, v.Layer) && is(w.obstacle, v.Obstacle) && inRegion &&
		(w.net == "" || w.net == "*" || slices.ContainsFunc(v.Nets, func(net string) bool { return is(w.net, net) }))
}

// String returns the ID or the pattern.
func (w Waiver) String() string {
	var parts []string
	for _, p := range [][2]string{{"id", w.id}, {"design", w.design}, {"solver", w.solver}, {"rule", w.rule}, {"net", w.net}, {"layer", w.layer}, {"obstacle", w.obstacle}} {
		if p[1] != "" {
			parts = append(parts, p[0]+" "+p[1])
		}
	}
	if w.region != nil {
		parts = append(parts, fmt.Sprint("region ", *w.region))
	}
	return strings.Join(parts, ", ")
}
