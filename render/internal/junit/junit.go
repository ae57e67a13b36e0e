// Package junit writes a result as JUnit XML: a test suite for each design and
// a test case for each rule. A design has a failure or an error exactly if it
// could not be read or its verdict is not clean.
package junit

import (
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/internal/escape"
	"github.com/keepout-eda/keepout/render/internal/review"
)

// listed is the most violations that one case spells out. CI servers refuse huge texts.
const listed = 1000

type counts struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
	Errors   int `xml:"errors,attr"`
	Skipped  int `xml:"skipped,attr"`
}

type document struct {
	XMLName xml.Name `xml:"testsuites"`
	Name    string   `xml:"name,attr"`
	counts
	Suites []suite `xml:"testsuite"`
}

type suite struct {
	Name string `xml:"name,attr"`
	counts
	Cases  []testCase `xml:"testcase"`
	Output string     `xml:"system-out,omitempty"`
}

type testCase struct {
	Name    string   `xml:"name,attr"`
	Class   string   `xml:"classname,attr"`
	Failure *outcome `xml:"failure"`
	Error   *outcome `xml:"error"`
	Skipped *outcome `xml:"skipped"`
	Output  string   `xml:"system-out,omitempty"`
}

type outcome struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// Write writes result as JUnit XML.
func Write(w io.Writer, result *check.Result) error {
	doc := document{Name: "keepout"}
	for _, r := range result.Designs {
		facts := slices.Concat(review.Figures(r), review.Caveats(r), review.Fixed(r), review.Provenance(r))
		if r.Verdict != "" {
			facts = slices.Insert(facts, 0, review.Fact{Label: review.Status(r), Lines: []string{review.Outcome(r)}})
		}
		doc.add(review.Title(r), designCases(r), facts)
	}
	if leftovers := review.Leftovers(result); len(leftovers) > 0 {
		var cases []testCase
		for _, f := range leftovers {
			cases = append(cases, testCase{Name: f.Label, Skipped: explain(f.Lines[0], f.Lines)})
		}
		doc.add("keepout", cases, nil)
	}
	text, err := xml.MarshalIndent(doc, "", "  ")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	return err
}

func (d *document) add(name string, cases []testCase, facts []review.Fact) {
	s := suite{Name: escape.Text(name), Cases: cases}
	for i := range cases {
		cases[i].Name, cases[i].Class = escape.Text(cases[i].Name), s.Name
		s.count(cases[i])
		d.count(cases[i])
	}
	var lines []string
	for _, f := range facts {
		lines = append(lines, f.Label+": "+strings.Join(review.Cut(f.Lines, listed), "; "))
	}
	s.Output = block(lines)
	d.Suites = append(d.Suites, s)
}

func (n *counts) count(c testCase) {
	n.Tests++
	switch {
	case c.Failure != nil:
		n.Failures++
	case c.Error != nil:
		n.Errors++
	case c.Skipped != nil:
		n.Skipped++
	}
}

func designCases(r *check.Report) []testCase {
	if r.Error != "" {
		return []testCase{{Name: "read", Error: explain(r.Error, nil)}}
	}
	cases := append([]testCase{{Name: "read"}}, ruleCases(r)...)
	failed := slices.ContainsFunc(cases, func(c testCase) bool { return c.Failure != nil })
	if r.Verdict != "" && r.Verdict != check.Clean && (!failed || len(r.Missing) > 0) {
		message := review.Join(": ", string(r.Verdict), review.Outcome(r))
		cases = append(cases, testCase{Name: "complete", Failure: explain(message, r.Missing)})
	}
	if n := review.Totals(r)[review.Unchanged]; n > 0 {
		cases = append(cases, testCase{Name: "baseline", Skipped: explain(review.Unchanged.Count(n)+", excused by the baseline", nil)})
	}
	for _, rule := range review.UncheckedRules(r) {
		cases = append(cases, testCase{Name: rule.String(), Skipped: explain("not checked by keepout", nil)})
	}
	return cases
}

func ruleCases(r *check.Report) (cases []testCase) {
	rules := slices.Clone(r.Checked)
	failing, others := map[string][]string{}, map[string][]string{}
	for i, v := range r.Violations {
		if !slices.Contains(rules, v.Rule) {
			rules = append(rules, v.Rule)
		}
		line := fmt.Sprintf("%d. %s %s: %s", i+1, review.StandingOf(v), v.ID, review.Line(r, v))
		if v.Fails() && r.Verdict == check.Violations {
			failing[v.Rule] = append(failing[v.Rule], line)
		} else {
			others[v.Rule] = append(others[v.Rule], line)
		}
	}
	causes := map[string][]string{}
	for _, c := range review.SharedCauses(r) {
		if r.Violations[c.Members[0]].Fails() && len(c.Members) > 1 {
			causes[c.Rule] = append(causes[c.Rule], "cause: "+c.String())
		}
	}
	for _, rule := range rules {
		c := testCase{Name: rule, Output: block(others[rule])}
		if lines := failing[rule]; len(lines) > 0 {
			c.Failure = explain(review.Join(": ", review.Count(len(lines), "error"), review.Meaning(rule)), lines)
			c.Failure.Text = block(causes[rule]) + c.Failure.Text
		}
		cases = append(cases, c)
	}
	return cases
}

func explain(message string, lines []string) *outcome {
	return &outcome{escape.Text(message), block(lines)}
}

func block(lines []string) string {
	var b strings.Builder
	for _, line := range review.Cut(lines, listed) {
		b.WriteString(escape.Text(line) + "\n")
	}
	return b.String()
}
