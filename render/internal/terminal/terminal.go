// Package terminal writes the readable summary of a result.
//
// It prints the facts and tables of package review in columns. Start at
// terminal.go.
package terminal

import (
	"bufio"
	"cmp"
	"io"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/internal/escape"
	"github.com/keepout-eda/keepout/render/internal/review"
)

// How much of a long list is shown.
const (
	violationBudget = 60 // shared by the rules of a design
	leastPerRule    = 10
	listedCauses    = 10 // of one rule
	linesPerFact    = 20
	listedRows      = 20 // nets after routing, obstacles after simplifying
)

type printer struct{ *bufio.Writer }

// Write writes the summary: one design in full, or a suite as a table.
func Write(w io.Writer, result *check.Result) error {
	p := printer{bufio.NewWriter(w)}
	if !review.IsSuite(result) {
		p.design(result.Designs[0])
		if r := result.Designs[0]; cmp.Or(r.Command, result.Command) == "info" {
			p.figures(r)
		}
	} else {
		p.suite(result)
	}
	if leftovers := review.Leftovers(result); len(leftovers) > 0 {
		p.line("")
		p.facts(leftovers)
	}
	return p.Flush()
}

// line is the only way that text gets out, so no name can steer the terminal.
func (p printer) line(text string) {
	p.WriteString(strings.TrimRight(escape.Text(text), " "))
	p.WriteByte('\n')
}

func (p printer) design(r *check.Report) {
	headline := review.Join(": ", review.Title(r), review.Status(r))
	if outcome := review.Outcome(r); r.Error != "" {
		headline += ": " + outcome
	} else if outcome != "" {
		headline += " (" + outcome + ")"
	}
	p.line(headline)
	var facts []review.Fact
	if label, rules, ok := strings.Cut(review.Unchecked(r), ": "); ok {
		facts = append(facts, review.Fact{Label: label, Lines: []string{rules}})
	}
	if r.Verdict == "" && r.Error == "" && r.Format != "" {
		facts = append(facts, review.Fact{Label: "format", Lines: []string{r.Format}})
	}
	p.facts(slices.Concat(facts, review.Figures(r), review.Caveats(r)))
	for _, l := range review.ChangeListings() {
		p.list(l.Of(r), l.Noun)
	}
	p.list(review.RoutedNets(r), "net")
	p.list(review.Skeletons(r), "obstacle")
	p.violations(r)
	if fixed := review.Fixed(r); len(fixed) > 0 {
		p.line("")
		p.facts(fixed)
	}
}

func (p printer) facts(facts []review.Fact) {
	widest := 0
	for _, f := range facts {
		widest = max(widest, columns(f.Label))
	}
	for _, f := range facts {
		label := f.Label
		for _, text := range review.Cut(f.Lines, linesPerFact) {
			p.line("  " + label + strings.Repeat(" ", widest-columns(label)+2) + text)
			label = ""
		}
	}
}

func (p printer) suite(result *check.Result) {
	table, facts := review.Overview(result)
	if len(result.Designs) > 0 {
		p.table(table.Header, slices.Collect(table.Rows), "")
		p.line("")
	}
	p.line(review.Join("; ", review.SuiteOutcome(result), review.SuiteUnchecked(result)))
	p.facts(slices.Concat(facts, review.SuiteCaveats(result)))
}

// list prints the first rows of a table, if it has any.
func (p printer) list(t review.Table, noun string) {
	rows := slices.Collect(t.Rows)
	if len(rows) == 0 {
		return
	}
	p.line("")
	p.table(t.Header, rows[:min(len(rows), listedRows)], "  ")
	if rest := len(rows) - listedRows; rest > 0 {
		p.line("  ... and " + review.Count(rest, "more "+noun) + " (--json lists all)")
	}
}

func (p printer) table(header []string, rows [][]review.Cell, indent string) {
	widths, numeric := make([]int, len(header)), make([]bool, len(header))
	head := make([]review.Cell, len(header))
	for i, name := range header {
		head[i] = review.Text(name)
	}
	rows = slices.Insert(rows, 0, head)
	for _, row := range rows {
		for i, cell := range row {
			widths[i], numeric[i] = max(widths[i], columns(cell.Text)), numeric[i] || cell.Numeric
		}
	}
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			pad := strings.Repeat(" ", widths[i]-columns(cell.Text))
			if cells[i] = cell.Text + pad; numeric[i] {
				cells[i] = pad + cell.Text
			}
		}
		p.line(indent + strings.Join(cells, "  "))
	}
}

// columns returns the width of s on a terminal.
func columns(s string) (n int) {
	for _, r := range escape.Text(s) {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.Is(unicode.Mn, r):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}
