// Package baseline sorts the violations of a result into new, unchanged and
// fixed ones, by comparing it with earlier results.
package baseline

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/check"
)

// Saved is an earlier result.
type Saved struct {
	File   string
	Result *check.Result
}

// design is a report with the file and the flags of its result.
type design struct {
	*check.Report
	savedIn string
	options [2]map[string][]string
}

func designsOf(s Saved) (designs []*design) {
	for _, r := range s.Result.Designs {
		designs = append(designs, &design{r, s.File, [2]map[string][]string{s.Result.Options, r.Options}})
	}
	return designs
}

func (d *design) flag(name string) []string {
	return slices.Concat(d.options[0][name], d.options[1][name])
}

// Apply compares each checked design of result with its counterpart in saved,
// in place of any earlier comparison, and judges it again. Call it after waiving.
func Apply(saved []Saved, result *check.Result) {
	var old []*design
	var files []string
	for _, s := range saved {
		old, files = append(old, designsOf(s)...), append(files, s.File)
	}
	current := designsOf(Saved{Result: result})
	counterparts, dropped := pair(current, old)
	for i, now := range current {
		if now.Error != "" || now.Verdict == "" {
			continue
		}
		then, note := counterparts[i], ""
		switch {
		case then == nil && slices.ContainsFunc(dropped, func(d *design) bool { return byName(d) == byName(now) }):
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
			then = &design{Report: &check.Report{}, savedIn: nameOfAll(files)}
		}
		compare(now, then)
		now.Baseline.Note = note
	}
	const lacking = "in the baseline "
	result.Skipped = slices.DeleteFunc(result.Skipped, func(s check.Skipped) bool { return strings.HasPrefix(s.Reason, lacking) })
	// One design that is held against a suite is no sign that the others were lost.
	if len(current) > 1 {
		for _, d := range dropped {
			result.Skipped = append(result.Skipped, check.Skipped{File: d.File, Reason: lacking + d.savedIn + ", and not compared with any design"})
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
func otherSettings(now, then *design) string {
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

func compare(now, then *design) {
	before := make(map[string]*check.Violation, len(then.Violations))
	for i, v := range then.Violations {
		before[v.ID] = &then.Violations[i]
	}
	changes := make(map[string]check.Change, len(now.Violations))
	for i := range now.Violations {
		v := &now.Violations[i]
		v.Baseline, v.BaselineNote = change(v, before[v.ID])
		changes[v.ID] = v.Baseline
	}
	// Another tool's marker goes with keepout's violation for the same fault.
	for i := range now.Violations {
		if v := &now.Violations[i]; changes[v.Matches] == check.ChangeUnchanged {
			v.Baseline, v.BaselineNote = check.ChangeUnchanged, ""
		}
	}
	now.Baseline = &check.Baseline{File: then.savedIn, FixedViolations: []check.Violation{}}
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
	Settle(now.Report)
}

// change compares v with the baseline's violation of the same ID, which may be
// nil. It says why if v is new in spite of that.
func change(v, old *check.Violation) (_ check.Change, why string) {
	shortfall := func(v *check.Violation) float64 { return math.Abs(v.Measured - v.Required) }
	switch {
	case old == nil:
		return check.ChangeNew, ""
	case shortfall(v) > shortfall(old)*(1+1e-12):
		return check.ChangeNew, fmt.Sprintf("worse than in the baseline, which measured %.10g against %.10g", old.Measured, old.Required)
	case v.Severity == check.Error && old.Severity != check.Error:
		return check.ChangeNew, "only a warning in the baseline"
	case old.Waived != "" && v.Waived == "":
		return check.ChangeNew, "waived in the baseline, and not now"
	}
	return check.ChangeUnchanged, ""
}

var fileAndLine = regexp.MustCompile(`^.*?:\d+: `)

// soughtAgain returns a test for whether this run would have found a violation
// of the baseline, if it were still there.
func soughtAgain(now, then *design) func(check.Violation) bool {
	lacked := map[string]bool{}
	for _, shapes := range then.Missing {
		lacked[fileAndLine.ReplaceAllString(shapes, "")] = true
	}
	complete := !slices.ContainsFunc(now.Missing, func(shapes string) bool { return !lacked[fileAndLine.ReplaceAllString(shapes, "")] })
	markers := len(now.flag("markers")) >= max(len(then.flag("markers")), 1)
	return func(v check.Violation) bool {
		switch {
		case v.Origin != "":
			return markers
		case v.Rule == "best-known":
			return now.BestKnown != nil && now.BestKnown.GapPercent != nil
		}
		return complete && slices.Contains(now.Checked, v.Rule)
	}
}

// Settle counts and judges a report that has a baseline, and puts the
// new violations first among those of a severity. Any that were added since the
// comparison are new.
func Settle(r *check.Report) {
	b := r.Baseline
	b.New, b.Unchanged, b.Fixed = 0, 0, len(b.FixedViolations)
	for i := range r.Violations {
		if v := &r.Violations[i]; v.Baseline == check.ChangeUnchanged {
			b.Unchanged++
		} else {
			v.Baseline = check.ChangeNew
			b.New++
		}
	}
	slices.SortStableFunc(r.Violations, func(a, b check.Violation) int {
		return cmp.Or(cmp.Compare(a.Severity, b.Severity), cmp.Compare(a.Baseline, b.Baseline))
	})
	r.Judge()
}
