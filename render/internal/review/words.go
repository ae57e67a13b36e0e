// Package review turns a result into the sentences, tallies and tables that
// the report formats share, so that all of them say the same thing.
//
// Its strings hold names as the input gave them. A writer passes each through
// escape.Text and then through its own format's escaping.
//
// Start at verdict.go and violations.go.
package review

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/check"
)

// Number writes v as a plain decimal. A long fraction is rounded to ten
// significant digits, but to no fewer than three decimals.
func Number(v float64) string {
	if v == 0 {
		return "0"
	}
	text := strconv.FormatFloat(v, 'f', -1, 64)
	if len(text) <= 12 || v == math.Trunc(v) {
		return text
	}
	decimals := max(9-int(math.Floor(math.Log10(math.Abs(v)))), 3)
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(v, 'f', decimals, 64), "0"), ".")
}

// Measure writes v with its unit, if there is one.
func Measure(v float64, unit string) string { return strings.TrimSpace(Number(v) + " " + unit) }

// Percent writes a percentage with two decimals, and never a gap as none.
func Percent(p float64) string {
	if p != 0 && math.Abs(p) < 0.005 {
		return strconv.FormatFloat(p, 'g', 1, 64) + "%"
	}
	return strconv.FormatFloat(p, 'f', 2, 64) + "%"
}

// Count writes n with a noun in the right number: "1 net", "2 nets".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// List joins the first limit items and says how many are left out.
func List(items []string, limit int) string {
	if len(items) <= limit {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:limit], ", "), len(items)-limit)
}

// Cut returns the first limit items and a last one that says how many are left out.
func Cut(items []string, limit int) []string {
	if len(items) <= limit {
		return items
	}
	return append(items[:limit:limit], fmt.Sprintf("... and %d more (the JSON result has all)", len(items)-limit))
}

// Join joins the parts that are not empty.
func Join(separator string, parts ...string) string {
	var kept []string
	for _, part := range parts {
		if part != "" {
			kept = append(kept, part)
		}
	}
	return strings.Join(kept, separator)
}

// Meaning says what a rule flags, for a reader who does not know its name.
// It is empty for another tool's rule.
func Meaning(rule string) string {
	for _, m := range meanings {
		if m[0] == rule {
			return m[1]
		}
	}
	for _, r := range check.Rules() {
		if r.Name == rule {
			return r.Doc
		}
	}
	return ""
}

// meanings are shorter than the rules' own descriptions, which serve for the rest.
var meanings = [...][2]string{
	{"obstacle", "a wire or via lies in an obstacle"},
	{"soft-length", "too much wire in a soft obstacle"},
	{"open", "a net's pins are not all connected"},
	{"short", "two nets touch"},
	{"crossing", "two nets cross"},
	{"outside", "a wire leaves the boundary"},
	{"angle", "a wire runs in a forbidden direction"},
	{"pin-blocked", "a pin lies in an obstacle"},
	{"spacing", "metal is too close to other metal"},
	{"cut-spacing", "via cuts are too close"},
	{"width", "metal is too narrow"},
	{"min-area", "a piece of metal is too small"},
	{"off-grid", "metal is off the manufacturing grid"},
	{"enclosure", "too little metal around a via's cut"},
	{"min-cut", "a via has too few cuts"},
	{"min-step", "an edge of metal is too short"},
	{"enclosed-area", "a hole in metal is too small"},
	{"max-width", "metal is too wide"},
	{"shape", "metal has a forbidden shape"},
	{"off-track", "a wire is off its tracks"},
	{"overlap", "two cells overlap"},
	{"antenna", "too much metal on a gate"},
	{"floating", "nothing drives a cell's input"},
	{"unpowered", "no supply reaches a cell's pin"},
	{"edge", "the solution uses an edge that the graph lacks"},
	{"claimed-length", "the stated length is wrong"},
	{"best-known", "shorter than a proven optimum"},
	{"loop", "a net's wires form a cycle"},
	{"dangling", "a wire ends at nothing"},
	{"duplicate", "wire is listed twice"},
}
