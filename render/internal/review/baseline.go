package review

import (
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/check"
)

// fixed counts the violations that some reports no longer have.
func fixed(reports ...*check.Report) string {
	n := 0
	for _, r := range reports {
		n += len(fixedViolations(r))
	}
	if n == 0 {
		return ""
	}
	return fmt.Sprintf("%d fixed", n)
}

func fixedViolations(r *check.Report) []check.Violation {
	if r.Baseline == nil {
		return nil
	}
	return r.Baseline.FixedViolations
}

func baselineCounts(r *check.Report) (label, counts string) {
	b := r.Baseline
	if b == nil {
		return "", ""
	}
	counts = fmt.Sprintf("%d new, %d unchanged, %d fixed", b.New, b.Unchanged, b.Fixed)
	if r.Changes != nil {
		return "violations", counts
	}
	return "baseline", b.File + ": " + counts
}

// baselineNotes says where the comparison with the baseline falls short.
func baselineNotes(r *check.Report) (notes []string) {
	b := r.Baseline
	if b != nil && b.Note != "" {
		notes = append(notes, b.Note)
	}
	if b != nil && b.NotRechecked > 0 {
		notes = append(notes, "this run could not look for "+Count(b.NotRechecked, "violation")+" of the baseline, so none of those counts as fixed")
	}
	return notes
}

// Fixed lists the violations of the baseline that r no longer has.
func Fixed(r *check.Report) []Fact {
	var lines []string
	for _, v := range fixedViolations(r) {
		lines = append(lines, v.Rule+": "+Join("; ", v.Message, Place(r, v), "id "+v.ID))
	}
	var f facts
	f.add("fixed", lines...)
	return f
}

// HasFixed reports whether [SuiteFixed] has a row.
func HasFixed(result *check.Result) bool { return fixed(result.Designs...) != "" }

// SuiteFixed has a row for each violation that a design of result no longer has.
func SuiteFixed(result *check.Result) Table {
	header := []string{"design", "id", "rule", "severity", "message", "layer", "x1", "y1", "x2", "y2"}
	return Table{header, func(yield func([]Cell) bool) {
		for _, r := range result.Designs {
			for _, v := range fixedViolations(r) {
				row := []Cell{Text(Title(r)), Text(v.ID), Text(v.Rule), Text(string(v.Severity)), Text(v.Message), Text(v.Layer)}
				if !yield(slices.Concat(row, corners(r, v))) {
					return
				}
			}
		}
	}}
}
