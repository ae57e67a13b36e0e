package waiver

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check"
)

func TestARegionMustHoldTheWholeViolation(t *testing.T) {
	report := &check.Report{Name: "a", Verdict: check.Violations, Violations: []check.Violation{
		{ID: "v1", Severity: check.Error, BBox: [4]float64{1, 1, 5, 5}},
		{ID: "v2", Severity: check.Error, BBox: [4]float64{1, 1, 5, 6}},
	}}
	result := &check.Result{Designs: []*check.Report{report}}
	Apply([]Waiver{{reason: "inside", region: &[4]float64{0, 0, 5, 5}}, {reason: "elsewhere", id: "v2", design: "b"}}, result)
	require.Equal(t, []string{"inside", ""}, []string{report.Violations[0].Waived, report.Violations[1].Waived})
	require.Equal(t, check.Violations, report.Verdict)
	require.Equal(t, []check.StaleWaiver{{Match: "id v2, design b", Reason: "elsewhere"}}, result.StaleWaivers)
}
