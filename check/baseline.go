package check

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
)

// SavedResult is an earlier result, and the file that reports name for it.
type SavedResult struct {
	File   string
	Result *Result
}

// savedDesign is a report with the file and the flags of its result.
type savedDesign struct {
	*Report
	savedIn string
	options [2]map[string][]string
}

func designsOf(s SavedResult) (designs []*savedDesign) {
	for _, r := range s.Result.Designs {
		designs = append(designs, &savedDesign{r, s.File, [2]map[string][]string{s.Result.Options, r.Options}})
	}
	return designs
}

func (d *savedDesign) flag(name string) []string {
	return slices.Concat(d.options[0][name], d.options[1][name])
}

// CompareWith is [Result.CompareWith] for one design and an earlier report on it.
func (r *Report) CompareWith(earlier *Report) {
	(&Result{Designs: []*Report{r}}).CompareWith(SavedResult{earlier.File, &Result{Designs: []*Report{earlier}}})
}

// CompareWith sorts the violations of each checked design into new, unchanged
// and fixed ones, by its counterpart in the baselines, and judges it again: only
// new errors fail. It replaces any earlier comparison. Call it after waiving.
func (r *Result) CompareWith(baselines ...SavedResult) {
	if len(baselines) == 0 {
		return
	}
	var old []*savedDesign
	var files []string
	for _, s := range baselines {
		old, files = append(old, designsOf(s)...), append(files, s.File)
	}
	current := designsOf(SavedResult{Result: r})
	counterparts, dropped := pairDesigns(current, old)
	for i, now := range current {
		if now.Error != "" || now.Verdict == "" {
			continue
		}
		then, note := counterparts[i], ""
		switch {
		case then == nil && slices.ContainsFunc(dropped, func(d *savedDesign) bool { return byName(d) == byName(now) }):
			note = "cannot tell which design of the baseline this is, so every violation is new"
		case then == nil:
			note = "the baseline does not have this design, so every violation is new"
		case then.Error != "" || then.Verdict == "":
			note = "the baseline did not check this design, so every violation is new"
		case now.Format == "def" && then.Format == "def" && now.Name != then.Name:
			// Other formats may take their name from the file.
			note = "the baseline is of the design " + then.Name
		default:
			note = otherSettings(now, then)
		}
		if then == nil {
			then = &savedDesign{Report: &Report{}, savedIn: nameOfAll(files)}
		}
		compareDesigns(now, then)
		now.Baseline.Note = note
	}
	const lacking = "in the baseline "
	r.Skipped = slices.DeleteFunc(r.Skipped, func(s Skipped) bool { return strings.HasPrefix(s.Reason, lacking) })
	// One design that is held against a suite is no sign that the others were lost.
	if len(current) > 1 {
		for _, d := range dropped {
			r.Skipped = append(r.Skipped, Skipped{File: d.File, Reason: lacking + d.savedIn + ", and not compared with any design"})
		}
	}
}

func nameOfAll(files []string) string {
	if len(files) > 1 {
		return fmt.Sprintf("%s and %d more", files[0], len(files)-1)
	}
	return files[0]
}

// otherSettings names the flags that differ and so make violations come and go by themselves.
func otherSettings(now, then *savedDesign) string {
	var differing []string
	for _, name := range []string{"width", "spacing", "seams", "metric", "soft-limit", "grow"} {
		if !slices.Equal(now.flag(name), then.flag(name)) {
			differing = append(differing, "--"+name)
		}
	}
	if differing == nil {
		return ""
	}
	return "the baseline was made with another " + strings.Join(differing, " and ")
}

func compareDesigns(now, then *savedDesign) {
	before := make(map[string]*Violation, len(then.Violations))
	for i, v := range then.Violations {
		before[v.ID] = &then.Violations[i]
	}
	changes := make(map[string]Change, len(now.Violations))
	for i := range now.Violations {
		v := &now.Violations[i]
		v.Baseline, v.BaselineNote = changeOf(v, counterpart(v, before))
		for _, id := range v.ids() {
			changes[id] = v.Baseline
		}
	}
	// Another tool's marker goes with keepout's violation for the same fault.
	for i := range now.Violations {
		if v := &now.Violations[i]; changes[v.Matches] == ChangeUnchanged {
			v.Baseline, v.BaselineNote = ChangeUnchanged, ""
		}
	}
	now.Baseline = &Baseline{File: then.savedIn, FixedViolations: []Violation{}}
	sought := soughtAgain(now, then)
	for _, v := range then.Violations {
		switch {
		case changes[v.ID] != "":
		case sought(v):
			v.Baseline, v.BaselineNote = "", ""
			now.Baseline.FixedViolations = append(now.Baseline.FixedViolations, v)
		default:
			now.Baseline.NotRechecked++
		}
	}
	now.countChanges()
	now.Judge()
}

// counterpart returns the worst of the baseline's violations with an ID that v has or had.
func counterpart(v *Violation, before map[string]*Violation) (worst *Violation) {
	for _, id := range v.ids() {
		if old := before[id]; old != nil && (worst == nil || shortfall(old) > shortfall(worst)) {
			worst = old
		}
	}
	return worst
}

func shortfall(v *Violation) float64 { return math.Abs(v.Measured - v.Required) }

// changeOf compares v with the baseline's violation of the same ID, which may be
// nil. It says why if v is new in spite of that.
func changeOf(v, old *Violation) (_ Change, why string) {
	switch {
	case old == nil:
		return ChangeNew, ""
	case shortfall(v) > shortfall(old)*(1+1e-12):
		return ChangeNew, fmt.Sprintf("worse than in the baseline, which measured %.10g against %.10g", old.Measured, old.Required)
	case v.Severity == Error && old.Severity != Error:
		return ChangeNew, "only a warning in the baseline"
	case old.Waived != "" && v.Waived == "":
		return ChangeNew, "waived in the baseline, and not now"
	}
	return ChangeUnchanged, ""
}

var fileAndLine = regexp.MustCompile(`^.*?:\d+: `)

// soughtAgain returns a test for whether this run would have found a violation
// of the baseline, if it were still there.
func soughtAgain(now, then *savedDesign) func(Violation) bool {
	lacked := map[string]bool{}
	for _, shapes := range then.Missing {
		lacked[fileAndLine.ReplaceAllString(shapes, "")] = true
	}
	complete := !slices.ContainsFunc(now.Missing, func(shapes string) bool { return !lacked[fileAndLine.ReplaceAllString(shapes, "")] })
	markers := len(now.flag("markers")) >= max(len(then.flag("markers")), 1)
	present := stillPresent(now.Report, then.Report)
	return func(v Violation) bool {
		switch {
		case !present(v):
			return false
		case v.Origin != "":
			return markers
		case v.Rule == "best-known":
			return now.BestKnown != nil && now.BestKnown.GapPercent != nil
		}
		return complete && slices.Contains(now.Checked, v.Rule) && !slices.Contains(now.NotChecked, unstatedNote(v.Layer, v.Rule))
	}
}

// countChanges counts the violations of a report that has a baseline, and puts
// the new ones first among those of a severity. Any that were added since the
// comparison are new.
func (r *Report) countChanges() {
	b := r.Baseline
	if b == nil {
		return
	}
	b.New, b.Unchanged, b.Fixed = 0, 0, len(b.FixedViolations)
	for i := range r.Violations {
		if v := &r.Violations[i]; v.Baseline == ChangeUnchanged {
			b.Unchanged++
		} else {
			v.Baseline = ChangeNew
			b.New++
		}
	}
	slices.SortStableFunc(r.Violations, func(a, b Violation) int {
		return cmp.Or(cmp.Compare(a.Severity, b.Severity), cmp.Compare(a.Baseline, b.Baseline))
	})
}
