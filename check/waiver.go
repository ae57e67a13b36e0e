package check

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/internal/escape"
	"github.com/keepout-eda/keepout/internal/glob"
)

// Waiver accepts the violation with an ID, or else all that fit a pattern. Empty
// parts fit anything. In a name, * is any text and ? one character. A net or an
// obstacle that a DEF writes d\[0\] also fits d[0], unless another has just that name.
type Waiver struct {
	// Reason says why the violations are accepted. It must not be empty.
	Reason string
	// Source is the waiver's file and line, if it has one.
	Source string
	ID     string
	// Design, which is a name or a file, and Solver narrow an ID or a pattern.
	Design, Solver string
	// Rule, Net, Layer, Obstacle and Region are the pattern.
	Rule, Net, Layer, Obstacle string
	// Statement, Via and Macro are part of the pattern too. A statement matches with or without its file and line, or that file's folder.
	Statement, Via, Macro string
	// Region, as x1, y1, x2, y2, holds the whole box of a violation that fits.
	Region *[4]float64

	// reviewed is true for a row of a report, whose Design is a file and has a name.
	reviewed bool
	name     string
}

// WaivedByTag is the reason of another tool's marker that its database tags as waived.
const WaivedByTag = "waived in the marker database"

// patternColumn is a name in a waiver's pattern.
type patternColumn struct {
	heading string
	pattern func(*Waiver) *string
	// names are those of a violation, one of which must fit.
	names func(*Violation) []string
}

var patternColumns = []patternColumn{
	{"rule", func(w *Waiver) *string { return &w.Rule }, func(v *Violation) []string { return []string{strings.ToLower(v.Rule)} }},
	{"net", func(w *Waiver) *string { return &w.Net }, func(v *Violation) []string { return v.Nets }},
	{"layer", func(w *Waiver) *string { return &w.Layer }, func(v *Violation) []string { return []string{v.Layer} }},
	{"obstacle", func(w *Waiver) *string { return &w.Obstacle }, func(v *Violation) []string { return []string{v.Obstacle} }},
	{"statement", func(w *Waiver) *string { return &w.Statement }, statementForms},
	{"via", func(w *Waiver) *string { return &w.Via }, func(v *Violation) []string { return []string{v.Via} }},
	{"macro", func(w *Waiver) *string { return &w.Macro }, func(v *Violation) []string { return []string{v.Macro} }},
}

var statementSource = regexp.MustCompile(` \([^()]*(\([^()]*\)[^()]*)*:\d+\)$`)

// statementForms returns the statement of v in full, without its source, and without the source's folder.
func statementForms(v *Violation) []string {
	source := statementSource.FindString(v.Statement)
	text := strings.TrimSuffix(v.Statement, source)
	if folder := strings.LastIndexAny(source, `/\`); folder >= 0 {
		return []string{v.Statement, text, text + " (" + source[folder+1:]}
	}
	return []string{v.Statement, text}
}

// Waive is [Result.Waive] for one design. It returns the waivers that matched nothing.
func (r *Report) Waive(waivers []Waiver) ([]StaleWaiver, error) {
	result := Result{Designs: []*Report{r}}
	err := result.Waive(waivers)
	return result.StaleWaivers, err
}

// Waive gives each violation the reason of the first waiver that matches it,
// judges the designs again, and lists the waivers that matched nothing. Earlier
// waivers stay. A waiver with no reason, or with nothing to match by, is an
// error, and then r does not change.
func (r *Result) Waive(waivers []Waiver) error { return r.waive(waivers, false) }

// ReplaceWaivers is [Result.Waive] in place of the waivers that r has, but for [WaivedByTag].
func (r *Result) ReplaceWaivers(waivers []Waiver) error { return r.waive(waivers, true) }

func (r *Result) waive(given []Waiver, replace bool) error {
	waivers := slices.Clone(given)
	for i := range waivers {
		if err := waivers[i].normalise(); err != nil {
			return fmt.Errorf("%s: %w", cmp.Or(waivers[i].Source, fmt.Sprint("waiver ", i+1)), err)
		}
	}
	m := newWaiverMatcher(waivers, r)
	for _, design := range r.Designs {
		design.waive(m, replace)
	}
	if replace {
		r.StaleWaivers = nil
	}
	for i, w := range waivers {
		if !m.used[i] {
			r.StaleWaivers = append(r.StaleWaivers, StaleWaiver{Source: w.Source, Match: w.String(), Reason: w.Reason})
		}
	}
	return nil
}

func (r *Report) waive(m *waiverMatcher, replace bool) {
	var withdrawn []*Violation
	reasons, typed := map[string]string{}, r.typedNames()
	for i := range r.Violations {
		v := &r.Violations[i]
		if replace && v.Waived != "" && v.Waived != WaivedByTag {
			v.Waived, withdrawn = "", append(withdrawn, v)
		}
		if v.Waived = cmp.Or(m.reason(r, v), m.reason(r, typed(v)), v.Waived); v.Waived != "" && v.ID != "" {
			reasons[v.ID] = v.Waived
		}
	}
	// Another tool's marker goes with keepout's violation for the same fault.
	for i := range r.Violations {
		v := &r.Violations[i]
		v.Waived = cmp.Or(v.Waived, reasons[v.Matches])
	}
	for _, v := range withdrawn {
		// The baseline may have had it waived too, and then does not excuse it.
		if v.Waived == "" && v.Baseline == ChangeUnchanged {
			v.Baseline, v.BaselineNote = ChangeNew, "waived in the saved result, and not now"
		}
	}
	if r.Verdict != "" {
		r.countChanges()
		r.Judge()
	}
}

// normalise puts w in the form that is matched, and says why it cannot be.
func (w *Waiver) normalise() error {
	w.ID, w.Rule = strings.ToLower(w.ID), strings.ToLower(w.Rule)
	empty := true
	for _, c := range patternColumns {
		if w.ID != "" {
			*c.pattern(w) = ""
		}
		empty = empty && *c.pattern(w) == ""
	}
	switch b := w.Region; {
	case w.Reason == "":
		return errors.New("this waiver gives no reason")
	case w.ID != "":
		w.Region = nil
	case b != nil:
		w.Region = &[4]float64{min(b[0], b[2]), min(b[1], b[3]), max(b[0], b[2]), max(b[1], b[3])}
	case empty:
		return errors.New("this waiver would match everything; give an id, rule, net, layer, obstacle, statement, via, macro or region")
	}
	return nil
}

// asReported returns a name as it reads back from a report's table.
func asReported(name string) string { return escape.FromCell(strings.TrimSpace(escape.Text(name))) }

func fitsName(pattern, name string) bool {
	return pattern == "" || glob.Match(pattern, name, '?') || glob.Match(pattern, asReported(name), '?')
}

// fits reports whether v fits the ID or the pattern.
func (w *Waiver) fits(v *Violation) bool {
	if b := w.Region; b != nil && !(b[0] <= v.BBox[0] && b[1] <= v.BBox[1] && v.BBox[2] <= b[2] && v.BBox[3] <= b[3]) {
		return false
	}
	for _, c := range patternColumns {
		pattern := *c.pattern(w)
		if pattern != "" && pattern != "*" && !slices.ContainsFunc(c.names(v), func(name string) bool { return fitsName(pattern, name) }) {
			return false
		}
	}
	return w.ID == "" || v.hasID(w.ID)
}

// String returns the ID or the pattern.
func (w Waiver) String() string {
	var parts []string
	add := func(heading, value string) {
		if value != "" {
			parts = append(parts, heading+" "+value)
		}
	}
	add("id", w.ID)
	add("design", w.Design)
	add("solver", w.Solver)
	for _, c := range patternColumns {
		add(c.heading, *c.pattern(&w))
	}
	if w.Region != nil {
		add("region", fmt.Sprint(*w.Region))
	}
	return strings.Join(parts, ", ")
}
