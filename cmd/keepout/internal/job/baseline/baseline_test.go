package baseline

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
)

func gap(id string, measured float64) check.Violation {
	return check.Violation{ID: id, Rule: "spacing", Severity: check.Error, Measured: measured, Required: 10}
}

func report(file, name string, violations ...check.Violation) *check.Report {
	r := &check.Report{File: file, Name: name, Checked: []string{"spacing"}, Violations: violations}
	r.Judge()
	return r
}

func results(reports ...*check.Report) *check.Result { return &check.Result{Designs: reports} }

func against(old, now *check.Result) { Apply([]Saved{{"old.json", old}}, now) }

func TestWhatIsExcused(t *testing.T) {
	waived, warned := gap("a", 5), gap("a", 5)
	waived.Waived, warned.Severity = "for now", check.Warning
	pieces := func(n float64) check.Violation {
		return check.Violation{ID: "a", Rule: "open", Severity: check.Error, Measured: n, Required: 1}
	}
	for name, c := range map[string]struct {
		old, now check.Violation
		want     check.Change
		note     string
	}{
		"the same":       {gap("a", 5), gap("a", 5), check.ChangeUnchanged, "^$"},
		"better":         {gap("a", 5), gap("a", 6), check.ChangeUnchanged, "^$"},
		"waived in both": {waived, waived, check.ChangeUnchanged, "^$"},
		"elsewhere":      {gap("b", 5), gap("a", 5), check.ChangeNew, "^$"},
		"narrower":       {gap("a", 5), gap("a", 4.999), check.ChangeNew, "measured 5 against 10"},
		"more pieces":    {pieces(2), pieces(3), check.ChangeNew, "worse"},
		"once waived":    {waived, gap("a", 5), check.ChangeNew, "waived in the baseline"},
		"once a warning": {warned, gap("a", 5), check.ChangeNew, "only a warning"},
	} {
		now := report("v2.def", "y", c.now)
		against(results(report("v1.def", "x", c.old)), results(now))
		require.Equal(t, c.want, now.Violations[0].Baseline, name)
		require.Regexp(t, c.note, now.Violations[0].BaselineNote, name)
		require.Equal(t, c.want == check.ChangeUnchanged, now.Verdict == check.Clean, name)
	}
}

func TestCountsAndOrder(t *testing.T) {
	now := report("a", "a", gap("kept", 1), gap("added", 1))
	// The second round must replace the first.
	for range 2 {
		against(results(report("a", "a", gap("gone", 1), gap("kept", 1))), results(now))
		require.Equal(t, &check.Baseline{File: "old.json", New: 1, Unchanged: 1, Fixed: 1, FixedViolations: []check.Violation{gap("gone", 1)}}, now.Baseline)
		require.Equal(t, "added", now.Violations[0].ID)
	}
}

func TestWhatWasNotLookedForIsNotFixed(t *testing.T) {
	marker := gap("m", 1)
	marker.Origin = "drc.rpt"
	for name, c := range map[string]struct {
		old   check.Violation
		alter func(*check.Report)
		fixed int
	}{
		"skipped rule":    {gap("a", 1), func(r *check.Report) { r.Checked = []string{"open"} }, 0},
		"missing shapes":  {gap("a", 1), func(r *check.Report) { r.Missing = []string{"macro RAM"} }, 0},
		"no marker file":  {marker, func(*check.Report) {}, 0},
		"new marker file": {marker, func(r *check.Report) { r.Options = map[string][]string{"markers": {"drc2.rpt"}} }, 1},
	} {
		now := report("a", "a")
		c.alter(now)
		against(results(report("a", "a", c.old)), results(now))
		require.Equal(t, []int{c.fixed, 1 - c.fixed}, []int{now.Baseline.Fixed, now.Baseline.NotRechecked}, name)
	}

	then, now := report("a", "a", gap("a", 1)), report("b", "b")
	then.Missing, now.Missing = []string{"a:3: macro RAM is not defined"}, []string{"b:9: macro RAM is not defined"}
	then.Format, now.Format = "def", "def"
	against(results(then), results(now))
	require.Equal(t, 1, now.Baseline.Fixed, "the same shapes are missing in both")
	require.Equal(t, "the baseline is of the design a", now.Baseline.Note)

	unread := &check.Report{File: "a", Error: "truncated"}
	against(results(report("a", "a", gap("a", 1))), results(unread))
	require.Equal(t, &check.Report{File: "a", Error: "truncated"}, unread)
}

func TestSuitesArePaired(t *testing.T) {
	// Each design has one violation, whose ID names its true counterpart.
	design := func(id, file, name, solver string, instance int) *check.Report {
		r := report(file, name, gap(id, 1))
		r.Solver, r.Instance = solver, instance
		return r
	}
	old := results(
		design("1", "a", "a", "fast", 0), design("2", "a", "a", "slow", 0), design("3", "many", "p", "", 1), design("4", "many", "q", "", 2),
		design("5", "old/b", "b", "", 0), design("6", "c", "was", "", 0), design("7", "x/d", "d", "", 0), design("7", "y/d", "d", "", 0))
	now := results(
		design("2", "a", "a", "slow", 0), design("1", "a", "a", "fast", 0), design("3", "many", "p", "", 2), design("4", "many", "q", "", 3),
		design("5", "new/b", "b", "", 0), design("6", "c", "is", "", 0), design("7", "z/d", "d", "", 0), design("3", "many", "o", "", 1))
	against(old, now)
	for _, r := range now.Designs[:6] {
		require.Equal(t, check.Clean, r.Verdict, r.File)
	}
	for i, note := range []string{"cannot tell which", "does not have this design"} {
		require.Equal(t, check.Violations, now.Designs[6+i].Verdict)
		require.Contains(t, now.Designs[6+i].Baseline.Note, note)
	}
	require.Len(t, now.Skipped, 2)
}
