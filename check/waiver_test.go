package check

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestARegionMustHoldTheWholeViolation(t *testing.T) {
	report := &Report{Name: "a", Verdict: Violations, Violations: []Violation{
		{ID: "v1", Severity: Error, BBox: [4]float64{1, 1, 5, 5}},
		{ID: "v2", Severity: Error, BBox: [4]float64{1, 1, 5, 6}},
	}}
	result := &Result{Designs: []*Report{report}}
	require.NoError(t, result.Waive([]Waiver{{Reason: "inside", Region: &[4]float64{5, 0, 0, 5}}, {Reason: "elsewhere", ID: "v2", Design: "b"}}))
	require.Equal(t, []string{"inside", ""}, []string{report.Violations[0].Waived, report.Violations[1].Waived})
	require.Equal(t, Violations, report.Verdict)
	require.Equal(t, []StaleWaiver{{Match: "id v2, design b", Reason: "elsewhere"}}, result.StaleWaivers)
}

func TestAStatementMatchesAsAnyReportWritesIt(t *testing.T) {
	for pattern, fits := range map[string]bool{
		"SPACING 0.14": true, "SPACING 0.14 (pdk (old)/lef/tech.lef:88)": true, "SPACING 0.14 (tech.lef:88)": true, "*(tech.lef:88)": true,
		"SPACING 0.1": false, "*(tech.lef:8)": false, "*(ech.lef:88)": false,
	} {
		report := &Report{Violations: []Violation{{ID: "v1", Statement: "SPACING 0.14 (pdk (old)/lef/tech.lef:88)"}}}
		_, err := report.Waive([]Waiver{{Statement: pattern, Reason: "fine"}})
		require.NoError(t, err)
		require.Equal(t, fits, report.Violations[0].Waived != "", pattern)
	}
}

func TestAWaiverNeedsAReasonAndSomethingToMatch(t *testing.T) {
	report := &Report{Violations: []Violation{{ID: "v1"}}}
	_, err := report.Waive([]Waiver{{ID: "v1", Reason: "fine"}, {ID: "v1"}})
	require.EqualError(t, err, "waiver 2: this waiver gives no reason")
	_, err = report.Waive([]Waiver{{Source: "w.csv:2", Design: "*", Reason: "fine"}})
	require.ErrorContains(t, err, "w.csv:2: this waiver would match everything")
	require.Empty(t, report.Violations[0].Waived)
}

func TestTheIndexFindsWhatTryingEveryWaiverFinds(t *testing.T) {
	matched := 0
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		word := func(letters string, most int) (s string) {
			for range random.IntN(most + 1) {
				s += string(letters[random.IntN(len(letters))])
			}
			return s
		}
		box := func(most int) [4]float64 {
			x, y := float64(random.IntN(9)-4)/3, float64(random.IntN(9)-4)/3
			return [4]float64{x, y, x + float64(random.IntN(most))/3, y + float64(random.IntN(most))/3}
		}
		report := &Report{Name: word("ab", 2), File: word("ab\x01", 2)}
		waivers := make([]Waiver, 60)
		for i := range waivers {
			region := box(9)
			waivers[i] = Waiver{Reason: fmt.Sprint(i), Net: word("ab*?", 3), Layer: word("ab*", 1), Design: word("a*?", 1), Region: &region}
			if i%2 == 0 {
				waivers[i].Region = nil
			}
		}
		m, used := newWaiverMatcher(waivers, &Result{Designs: []*Report{report}}), make([]bool, len(waivers))
		for range 10 {
			v, want := &Violation{Nets: []string{word("ab\x01", 4), word("ab", 3)}, Layer: word("ab", 1), BBox: box(2)}, ""
			for i := len(waivers) - 1; i >= 0; i-- {
				if waivers[i].fits(v) && m.concerns(&waivers[i], report) {
					want, used[i], matched = waivers[i].Reason, true, matched+1
				}
			}
			require.Equal(t, want, m.reason(report, v), "seed %d", seed)
		}
		require.Equal(t, used, m.used, "seed %d", seed)
	}
	require.Greater(t, matched, 2000)
}

func TestEachViolationMeetsFewWaivers(t *testing.T) {
	const n = 2000
	for name, waiver := range map[string]func(v Violation) Waiver{
		"id":           func(v Violation) Waiver { return Waiver{ID: v.ID} },
		"rule and net": func(v Violation) Waiver { return Waiver{Rule: v.Rule, Net: v.Nets[0]} },
		"wildcards":    func(v Violation) Waiver { return Waiver{Rule: "sp*", Net: "*" + v.Nets[0][3:] + "*"} },
		"obstacle":     func(v Violation) Waiver { return Waiver{Net: "vdd", Obstacle: v.Obstacle} },
		"region":       func(v Violation) Waiver { return Waiver{Rule: v.Rule, Net: "vdd", Region: &v.BBox} },
		"repeated":     func(v Violation) Waiver { return Waiver{Rule: v.Rule} },
	} {
		report, waivers := &Report{}, []Waiver{}
		for i := range n {
			v := Violation{
				ID: fmt.Sprint("v", i), Rule: "spacing", Nets: []string{fmt.Sprintf("top/n[%d]", i), "vdd"}, Obstacle: fmt.Sprint("o", i),
				BBox: [4]float64{float64(i), 0, float64(i) + 0.5, 1},
			}
			report.Violations, waivers = append(report.Violations, v), append(waivers, waiver(v))
			waivers[i].Reason = "fine"
		}
		m := newWaiverMatcher(waivers, &Result{})
		for i := range report.Violations {
			require.Equal(t, "fine", m.reason(report, &report.Violations[i]), name)
		}
		require.LessOrEqual(t, m.tried, 2*n, name)
	}
}
