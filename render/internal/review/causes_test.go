package review

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/keepout-eda/keepout/check"
)

func TestALibraryFaultIsOneRowAndShortsAreMany(t *testing.T) {
	r := &check.Report{}
	for i := range 90 {
		v := check.Violation{Rule: "short", Severity: check.Error, Layer: "m1", Nets: []string{strconv.Itoa(i)}, BBox: [4]float64{float64(i), 0, float64(i), 1}}
		if i%3 > 0 {
			v.Rule, v.Layer, v.Via, v.Statement = "cut-spacing", "v1", "via12", "SPACING 0.9 (tech.lef:4)"
		}
		r.Violations = append(r.Violations, v)
	}
	r.Violations[1].Waived = "known"
	var lines []string
	for _, c := range Causes(r) {
		lines = append(lines, c.String())
	}
	assert.Equal(t, []string{
		"cut-spacing: 59 errors on v1, at via via12, by SPACING 0.9 (tech.lef:4)",
		"short: 30 errors on m1",
		"cut-spacing: 1 waived on v1, at via via12, by SPACING 0.9 (tech.lef:4)",
	}, lines)
	assert.Len(t, Groups(r, 300), 1+30+1)
}
