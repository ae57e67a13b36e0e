package check

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func gapOf(id string, measured float64) Violation {
	return Violation{ID: id, Rule: "spacing", Severity: Error, Measured: measured, Required: 10}
}

func reportOf(file, name string, violations ...Violation) *Report {
	r := &Report{File: file, Name: name, Checked: []string{"spacing"}, Violations: violations}
	r.Judge()
	return r
}

func results(reports ...*Report) *Result { return &Result{Designs: reports} }

func against(old, now *Result) { now.CompareWith(SavedResult{"old.json", old}) }

func TestWhatIsExcused(t *testing.T) {
	waived, warned := gapOf("a", 5), gapOf("a", 5)
	waived.Waived, warned.Severity = "for now", Warning
	pieces := func(n float64) Violation {
		return Violation{ID: "a", Rule: "open", Severity: Error, Measured: n, Required: 1}
	}
	for name, c := range map[string]struct {
		old, now Violation
		want     Change
		note     string
	}{
		"the same":       {gapOf("a", 5), gapOf("a", 5), ChangeUnchanged, "^$"},
		"better":         {gapOf("a", 5), gapOf("a", 6), ChangeUnchanged, "^$"},
		"waived in both": {waived, waived, ChangeUnchanged, "^$"},
		"elsewhere":      {gapOf("b", 5), gapOf("a", 5), ChangeNew, "^$"},
		"narrower":       {gapOf("a", 5), gapOf("a", 4.999), ChangeNew, "measured 5 against 10"},
		"more pieces":    {pieces(2), pieces(3), ChangeNew, "worse"},
		"once waived":    {waived, gapOf("a", 5), ChangeNew, "waived in the baseline"},
		"once a warning": {warned, gapOf("a", 5), ChangeNew, "only a warning"},
	} {
		now := reportOf("v2.def", "y", c.now)
		against(results(reportOf("v1.def", "x", c.old)), results(now))
		require.Equal(t, c.want, now.Violations[0].Baseline, name)
		require.Regexp(t, c.note, now.Violations[0].BaselineNote, name)
		require.Equal(t, c.want == ChangeUnchanged, now.Verdict == Clean, name)
	}
}

func TestCountsAndOrder(t *testing.T) {
	now := reportOf("a", "a", gapOf("kept", 1), gapOf("added", 1))
	// The second round must replace the first.
	for range 2 {
		against(results(reportOf("a", "a", gapOf("gone", 1), gapOf("kept", 1))), results(now))
		require.Equal(t, &Baseline{File: "old.json", New: 1, Unchanged: 1, Fixed: 1, FixedViolations: []Violation{gapOf("gone", 1)}}, now.Baseline)
		require.Equal(t, "added", now.Violations[0].ID)
	}
}

func TestWhatWasNotLookedForIsNotFixed(t *testing.T) {
	marker := gapOf("m", 1)
	marker.Origin = "drc.rpt"
	onM1 := gapOf("a", 1)
	onM1.Layer = "m1"
	for name, c := range map[string]struct {
		old   Violation
		alter func(*Report)
		fixed int
	}{
		"skipped rule":       {gapOf("a", 1), func(r *Report) { r.Checked = []string{"open"} }, 0},
		"missing shapes":     {gapOf("a", 1), func(r *Report) { r.Missing = []string{"macro RAM"} }, 0},
		"layer's rule gone":  {onM1, func(r *Report) { r.NotChecked = []string{unstatedNote("m1", "spacing")} }, 0},
		"other layer's gone": {onM1, func(r *Report) { r.NotChecked = []string{unstatedNote("m2", "spacing")} }, 1},
		"no marker file":     {marker, func(*Report) {}, 0},
		"new marker file":    {marker, func(r *Report) { r.Options = map[string][]string{"markers": {"drc2.rpt"}} }, 1},
	} {
		now := reportOf("a", "a")
		c.alter(now)
		against(results(reportOf("a", "a", c.old)), results(now))
		require.Equal(t, []int{c.fixed, 1 - c.fixed}, []int{now.Baseline.Fixed, now.Baseline.NotRechecked}, name)
	}

	then, now := reportOf("a", "a", gapOf("a", 1)), reportOf("b", "b")
	then.Missing, now.Missing = []string{"a:3: macro RAM is not defined"}, []string{"b:9: macro RAM is not defined"}
	then.Format, now.Format = "def", "def"
	against(results(then), results(now))
	require.Equal(t, 1, now.Baseline.Fixed, "the same shapes are missing in both")
	require.Equal(t, "the baseline is of the design a", now.Baseline.Note)

	unread := &Report{File: "a", Error: "truncated"}
	against(results(reportOf("a", "a", gapOf("a", 1))), results(unread))
	require.Equal(t, &Report{File: "a", Error: "truncated"}, unread)
}

func TestSuitesArePaired(t *testing.T) {
	// Each design has one violation, whose ID names its true counterpart.
	design := func(id, file, name, solver string, instance int) *Report {
		r := reportOf(file, name, gapOf(id, 1))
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
		require.Equal(t, Clean, r.Verdict, r.File)
	}
	for i, note := range []string{"cannot tell which", "does not have this design"} {
		require.Equal(t, Violations, now.Designs[6+i].Verdict)
		require.Contains(t, now.Designs[6+i].Baseline.Note, note)
	}
	require.Len(t, now.Skipped, 2)
}
