package review

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/check"
)

// Unreadable is the status of a design that could not be read or worked on.
const Unreadable = "failed"

// Status returns the verdict of r, or Unreadable. It is empty if r was not checked.
func Status(r *check.Report) string {
	if r.Error != "" {
		return Unreadable
	}
	return string(r.Verdict)
}

// Title names the design of r: its file, and its name unless the file says it.
func Title(r *check.Report) string {
	if r.Solver != "" {
		return instance(r) + " by " + r.Solver
	}
	return instance(r)
}

func instance(r *check.Report) string {
	if r.Instance > 0 {
		return fmt.Sprintf("%s #%d", r.File, r.Instance) + parenthesis(r.Name)
	}
	base, name := strings.ToLower(path.Base(r.File)), strings.ToLower(r.Name)
	if r.File == "" || name == "" || base == name || strings.HasPrefix(base, name+".") {
		return cmp.Or(r.File, r.Name, "design")
	}
	return r.File + " (" + r.Name + ")"
}

// Name is the shortest name for the design of r.
func Name(r *check.Report) string {
	return Join(" by ", cmp.Or(r.Name, r.File, "design"), r.Solver)
}

// DistinctNames returns the [Name] of each report. Where several share a name,
// it is the [Title] without the folders that all files lie in.
func DistinctNames(reports []*check.Report) []string {
	names, uses := make([]string, len(reports)), map[string]int{}
	var folder string
	for i, r := range reports {
		if uses[Name(r)]++; i == 0 {
			folder, _ = path.Split(r.File)
		}
		for !strings.HasPrefix(r.File, folder) {
			folder, _ = path.Split(folder[:len(folder)-1])
		}
	}
	for i, r := range reports {
		if names[i] = Name(r); uses[names[i]] > 1 {
			names[i] = strings.TrimPrefix(Title(r), folder)
		}
	}
	return names
}

// Outcome says what led to the verdict, such as "3 errors, 1 waived".
func Outcome(r *check.Report) string {
	if r.Error != "" {
		return r.Error
	}
	var parts []string
	for standing, n := range Totals(r) {
		switch compared := r.Baseline != nil && Standing(standing) == Failing; {
		case n > 0 && compared && slices.ContainsFunc(r.Violations, func(v check.Violation) bool { return v.Unfixed != "" }):
			parts = append(parts, Count(n, "error")+" left")
		case n > 0 && compared:
			parts = append(parts, Count(n, "new error"))
		case n > 0:
			parts = append(parts, Standing(standing).Count(n))
		}
	}
	if n := len(Unroutable(r)); n > 0 {
		parts = append(parts, Count(n, "net")+" could not be routed")
	}
	if len(r.Missing) > 0 {
		parts = append(parts, "shapes are missing")
	}
	if len(parts) == 0 && r.Verdict == check.Clean {
		parts = append(parts, "no violation of the "+Count(len(r.Checked), "rule")+" checked")
	}
	return Join("; ", strings.Join(parts, ", "), fixed(r))
}

// Verdict is [Status] with the violations that it overlooks, such as "clean (2 waived)".
func Verdict(r *check.Report) string {
	if r.Verdict == check.Violations {
		return Status(r)
	}
	return Status(r) + parenthesis(excused(r))
}

// excused counts the violations of some reports that a baseline or a waiver keeps from failing.
func excused(reports ...*check.Report) string {
	var parts []string
	for _, standing := range []Standing{Unchanged, Waived} {
		n := 0
		for _, r := range reports {
			n += Totals(r)[standing]
		}
		if n > 0 {
			parts = append(parts, standing.Count(n))
		}
	}
	return strings.Join(parts, ", ")
}

// Valid reports whether the wiring of r is legal: clean, and with no error that is only excused.
func Valid(r *check.Report) bool {
	return Status(r) == string(check.Clean) && !slices.ContainsFunc(r.Violations, func(v check.Violation) bool { return v.Severity == check.Error })
}

// Unchecked names, in a line, the rules that the input asks for and keepout
// did not check, or says that there are none. A rule of several layers is named once.
func Unchecked(r *check.Report) string {
	if r.Verdict == "" && len(r.NotChecked) == 0 {
		return ""
	}
	const shown = 5
	var names []string
	for _, rule := range UncheckedRules(r) {
		switch n := len(rule.Layers); {
		case n == 1 || n == 2:
			names = append(names, rule.String())
		case n > 2:
			names = append(names, fmt.Sprintf("%s (%s ... %s)", rule.Name, rule.Layers[0], rule.Layers[n-1]))
		default:
			names = append(names, rule.Name)
		}
	}
	if names == nil {
		names = []string{nothingUnchecked}
	}
	return "not checked: " + Join("; ", List(names, shown), deckNote(r))
}

const nothingUnchecked = "nothing that the input asks for"

// deckNote returns the note that goes with what was not checked, if r has it.
func deckNote(r *check.Report) string {
	if slices.Contains(r.Notes, check.DeckNote) {
		return check.DeckNote
	}
	return ""
}

// UncheckedRule is a rule that was not checked, with the layers that state it.
type UncheckedRule struct {
	Name   string
	Layers []string
}

// UncheckedRules groups the entries of r.NotChecked that read "layer: rule" by rule.
func UncheckedRules(r *check.Report) []UncheckedRule {
	var rules []UncheckedRule
	for _, entry := range r.NotChecked {
		layer, name, ok := strings.Cut(entry, ": ")
		if !ok || strings.Contains(layer, " ") {
			rules = append(rules, UncheckedRule{Name: entry})
			continue
		}
		i := slices.IndexFunc(rules, func(u UncheckedRule) bool { return u.Name == name })
		if i < 0 {
			i, rules = len(rules), append(rules, UncheckedRule{Name: name})
		}
		rules[i].Layers = append(rules[i].Layers, layer)
	}
	return rules
}

// String writes the rule with its layers.
func (u UncheckedRule) String() string {
	if len(u.Layers) == 0 {
		return u.Name
	}
	return u.Name + " (" + strings.Join(u.Layers, ", ") + ")"
}

// IsSuite reports whether result is summed up in a table, and not told as one design.
func IsSuite(result *check.Result) bool {
	return len(result.Designs) != 1 || result.Designs[0].Solver != ""
}

// SuiteStatus returns the worst status in result.
func SuiteStatus(result *check.Result) string {
	for _, status := range statuses {
		if countStatus(result, status) > 0 {
			return status
		}
	}
	return ""
}

var statuses = [...]string{Unreadable, string(check.Violations), string(check.Incomplete), string(check.Clean)}

func countStatus(result *check.Result, status string) (n int) {
	for _, r := range result.Designs {
		if Status(r) == status {
			n++
		}
	}
	return n
}

// SuiteOutcome counts the designs of result by status.
func SuiteOutcome(result *check.Result) string {
	var parts []string
	for _, status := range slices.Backward(statuses[:]) {
		if n := countStatus(result, status); n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, strings.Replace(status, "violations", "with violations", 1)))
		}
	}
	noun := "design"
	if len(Solvers(result)) > 0 {
		noun = "solution"
	}
	return Join("; ", Join(": ", Count(len(result.Designs), noun), strings.Join(parts, ", ")), excused(result.Designs...), fixed(result.Designs...))
}

// SuiteUnchecked is [Unchecked] for all designs of result together.
func SuiteUnchecked(result *check.Result) string {
	var all check.Report
	seen := map[string]bool{}
	for _, r := range result.Designs {
		if r.Verdict != "" {
			all.Verdict, all.Notes = r.Verdict, append(all.Notes, deckNote(r))
		}
		for _, entry := range r.NotChecked {
			if !seen[entry] {
				seen[entry] = true
				all.NotChecked = append(all.NotChecked, entry)
			}
		}
	}
	return Unchecked(&all)
}
