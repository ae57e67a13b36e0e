package review

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/check"
)

// Standing is what a violation means for the verdict.
type Standing int

// The standings, most urgent first.
const (
	Failing Standing = iota
	Warned
	// Foreign is another tool's marker.
	Foreign
	// Unchanged is an error that the baseline has too.
	Unchanged
	Waived
)

// StandingOf returns the standing of v.
func StandingOf(v check.Violation) Standing {
	switch {
	case v.Waived != "":
		return Waived
	case v.Baseline == check.ChangeUnchanged && v.Severity == check.Error && v.Unfixed == "":
		return Unchanged
	case v.Origin != "":
		return Foreign
	case v.Severity == check.Error:
		return Failing
	}
	return Warned
}

// String returns "error", "warning", "marker", "unchanged" or "waived".
func (s Standing) String() string {
	return [...]string{"error", "warning", "marker", "unchanged", "waived"}[s]
}

// Count writes a number of violations of this standing.
func (s Standing) Count(n int) string {
	switch s {
	case Waived:
		return fmt.Sprintf("%d waived", n)
	case Unchanged:
		return Count(n, "unchanged error")
	case Foreign:
		return Count(n, "marker") + " of another tool"
	}
	return Count(n, s.String())
}

// Repeats reports whether v is another tool's marker of a fault that keepout found too.
func Repeats(v check.Violation) bool { return v.Matches != "" }

// Totals counts the violations of r by standing.
func Totals(r *check.Report) (totals [Waived + 1]int) {
	for _, v := range r.Violations {
		totals[StandingOf(v)]++
	}
	return totals
}

// Tally is the violations of one rule that have one standing.
type Tally struct {
	Rule     string
	Standing Standing
	// Members are indices into the report's Violations, ascending.
	Members []int
}

// Tallies sorts the violations of r by standing, then by rule, largest first.
func Tallies(r *check.Report) []Tally {
	type key struct {
		rule     string
		standing Standing
	}
	var tallies []Tally
	index := map[key]int{}
	for i, v := range r.Violations {
		k := key{v.Rule, StandingOf(v)}
		if _, ok := index[k]; !ok {
			index[k] = len(tallies)
			tallies = append(tallies, Tally{Rule: k.rule, Standing: k.standing})
		}
		t := &tallies[index[k]]
		t.Members = append(t.Members, i)
	}
	slices.SortStableFunc(tallies, func(a, b Tally) int {
		return cmp.Or(cmp.Compare(a.Standing, b.Standing), cmp.Compare(len(b.Members), len(a.Members)))
	})
	return tallies
}

// Placed reports whether v has a place. In a graph it may have none, nor may another tool's marker.
func Placed(r *check.Report, v check.Violation) bool {
	return v.BBox != [4]float64{} || r.Counts.Nodes == 0 && v.Origin == ""
}

// Place writes the layer and place of v.
func Place(r *check.Report, v check.Violation) string {
	if !Placed(r, v) {
		return v.Layer
	}
	return Join(" ", v.Layer, Box(v.BBox))
}

// Box writes a box by its corners, or as one point.
func Box(b [4]float64) string {
	low := fmt.Sprintf("(%s, %s)", Number(b[0]), Number(b[1]))
	if b[0] == b[2] && b[1] == b[3] {
		return low
	}
	return fmt.Sprintf("%s to (%s, %s)", low, Number(b[2]), Number(b[3]))
}

// Amount sets what v measured against its rule, or is empty if the rule
// measures nothing.
func Amount(r *check.Report, v check.Violation) string {
	if v.Measured == 0 && v.Required == 0 {
		return ""
	}
	measured, required := Measure(v.Measured, r.Unit), Measure(v.Required, r.Unit)
	switch v.Rule {
	case "soft-length":
		return fmt.Sprintf("length %s, limit %s", measured, required)
	case "spacing", "cut-spacing":
		return fmt.Sprintf("gap %s, needs %s", measured, required)
	case "width":
		return fmt.Sprintf("width %s, needs %s", measured, required)
	case "max-width":
		return fmt.Sprintf("width %s, limit %s", measured, required)
	case "min-step":
		return fmt.Sprintf("edge %s, needs %s", measured, required)
	case "shape":
		return fmt.Sprintf("length %s, needs %s", measured, required)
	case "off-track":
		return measured + " from a track"
	case "min-cut":
		return fmt.Sprintf("%s of %s cuts", Number(v.Measured), Number(v.Required))
	case "min-area", "enclosed-area":
		return fmt.Sprintf("area %s, needs %s", Number(v.Measured), Number(v.Required))
	case "antenna":
		return fmt.Sprintf("ratio %.2f, limit %s", v.Measured, Number(v.Required))
	case "density":
		if v.Measured < v.Required {
			return fmt.Sprintf("%.1f%%, needs %s%%", v.Measured, Number(v.Required))
		}
		return fmt.Sprintf("%.1f%%, limit %s%%", v.Measured, Number(v.Required))
	case "enclosure":
		return fmt.Sprintf("overhang %s, needs %s", measured, required)
	case "open":
		return Number(v.Measured) + " separate pieces"
	case "obstacle":
		return ""
	}
	return fmt.Sprintf("measured %s, required %s", Number(v.Measured), Number(v.Required))
}

// Remark says how v compares with the baseline, why it is waived and where it
// came from, as far as these apply.
func Remark(v check.Violation) string {
	var change, waived, origin string
	if v.Baseline != "" {
		change = cmp.Or(v.BaselineNote, string(v.Baseline)+" since the baseline")
	}
	if v.Waived != "" {
		waived = "waived: " + v.Waived
	}
	if v.Origin != "" {
		origin = "from " + v.Origin + ", not found by keepout"
		if v.Matches != "" {
			origin = "from " + v.Origin + ", found by keepout too (" + v.Matches + ")"
		}
	}
	if v.Unfixed != "" {
		change = "not repaired: " + v.Unfixed
	}
	return Join("; ", change, waived, origin)
}

// Line says all about v in one line.
func Line(r *check.Report, v check.Violation) string {
	return Join("; ", v.Message, Place(r, v), v.Statement, v.Source, Remark(v))
}
