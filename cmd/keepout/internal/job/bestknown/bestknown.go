// Package bestknown compares lengths with a table of published ones.
package bestknown

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"math"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/cmd/keepout/internal/job/stem"
	"github.com/keepout-eda/keepout/internal/sheet"
)

// Table is the published lengths, by the stem of the instance's file in lower case.
type Table map[string][]entry

type entry struct {
	// folders are those in the row's file name, innermost first.
	folders       []string
	seams, metric string
	length        float64
	// slack is how far the length may have been rounded.
	slack  float64
	proven bool
	// lower is a length that no tree is shorter than, or 0.
	lower  float64
	source string
	// doubt says how the length was read, if its mark may be one between thousands.
	doubt string
}

// The columns that name an instance, and those that give its length, the most telling first.
var (
	nameColumns   = []string{"file", "filename", "name", "pacename"}
	lengthColumns = []string{"optimum", "length", "upper"}
)

var tableLayout = sheet.Layout{
	Columns: map[string]string{
		"file": "file", "instance": "file", "design": "file", "name": "name", "filename": "filename", "pacename": "pacename",
		"lower": "lower", "lowerbound": "lower", "upper": "upper", "upperbound": "upper",
		"optimum": "optimum", "opt": "optimum", "length": "length", "best": "length", "bestknown": "length", "value": "length",
		"optimal": "proven", "proven": "proven", "seams": "seams", "metric": "metric",
	},
	Header: func(s *sheet.Sheet) bool {
		return slices.ContainsFunc(nameColumns, s.Has) && slices.ContainsFunc(lengthColumns, s.Has)
	},
	Want: "the columns file (or name) and optimum (or length, or upper)",
}

// Read adds the rows of a file to t.
func (t Table) Read(ctx context.Context, file string) error {
	s, err := sheet.Read(ctx, file, tableLayout)
	if err != nil {
		return err
	}
	for _, row := range s.Rows {
		i := slices.IndexFunc(lengthColumns, func(column string) bool { return known(row, column) })
		if i < 0 {
			continue
		}
		e, err := readEntry(row, lengthColumns[i])
		if err != nil {
			return err
		}
		if s.Assumed() != "" && e.slack > 0 {
			e.doubt = fmt.Sprintf("has %q at %s, which is taken as %.12g: its mark is read as a decimal mark, not as one between thousands",
				row.Text(lengthColumns[i]), e.source, e.length)
		}
		// PACE gave other names to SteinLib's files, and a row may have both.
		for _, name := range []string{cmp.Or(row.Text("file"), row.Text("filename"), row.Text("name")), row.Text("pacename")} {
			if name = strings.ReplaceAll(name, `\`, "/"); name != "" {
				key := strings.ToLower(stem.Of(path.Base(name)))
				e.folders = folders(name)
				t[key] = append(t[key], e)
			}
		}
	}
	return nil
}

// known reports whether a cell holds more than a mark for an unknown length, such as -1.
func known(row sheet.Row, column string) bool {
	text := strings.ToLower(row.Text(column))
	if value, _, err := row.Number(column); err == nil {
		return value >= 0
	}
	return strings.Trim(text, "-") != "" && !slices.Contains([]string{"?", "na", "n/a", "nan", "inf"}, text)
}

// readEntry reads a row whose length is in a column. An optimum is proven, as is
// a length that meets its lower bound, unless the column "optimal" says otherwise.
func readEntry(row sheet.Row, column string) (entry, error) {
	length, plain, err := row.Number(column)
	if err != nil {
		return entry{}, err
	}
	e := entry{
		length: length, proven: column == "optimum", source: row.Source(),
		seams: strings.ToLower(row.Text("seams")), metric: strings.ToLower(row.Text("metric")),
	}
	if _, decimals, ok := strings.Cut(plain, "."); ok {
		e.slack = math.Pow10(-len(decimals)) / 2
	}
	if known(row, "lower") {
		if e.lower, _, err = row.Number("lower"); err != nil {
			return entry{}, err
		}
		e.proven = e.proven || e.lower >= length
	}
	if said := strings.ToLower(row.Text("proven")); said != "" {
		e.proven = slices.Contains([]string{"yes", "y", "true", "1"}, said)
	}
	return e, nil
}

func folders(file string) []string {
	parts := strings.Split(path.Clean(file), "/")
	slices.Reverse(parts)
	return parts[1:]
}

// find returns the row for a report. Rows of one stem are told apart by their
// seams, metric and folders. It says why if there is none.
func (t Table) find(r *check.Report) (entry, string) {
	file := r.File
	if len(r.Inputs) > 0 {
		file, _ = filepath.Abs(r.Inputs[0].File)
	}
	rows := t[strings.ToLower(stem.Of(filepath.Base(file)))]
	if rows == nil || r.Instance > 0 {
		rows = t[strings.ToLower(r.Name)]
	}
	var best []entry
	mostShared, here := 0, folders(filepath.ToSlash(file))
	for _, e := range rows {
		otherSeams := e.seams != "" && r.Seams != "" && e.seams != r.Seams
		otherMetric := r.Metric != "" && cmp.Or(e.metric, "rect") != r.Metric
		if otherSeams || otherMetric {
			continue
		}
		shared := 0
		for shared < min(len(here), len(e.folders)) && here[shared] == e.folders[shared] {
			shared++
		}
		if shared > mostShared {
			best, mostShared = nil, shared
		}
		if shared == mostShared {
			best = append(best, e)
		}
	}
	switch {
	case rows == nil:
		return entry{}, noteStart + "has no row for this design"
	case best == nil:
		return entry{}, noteStart + "has this design only with other seams or another metric"
	case slices.ContainsFunc(best, func(e entry) bool { return e.length != best[0].length }):
		return entry{}, noteStart + "has several lengths for this name, at " + best[0].source + " and later"
	}
	return best[0], ""
}

const (
	rule      = "best-known"
	noteStart = "the best-known table "
)

// forget removes what an earlier table left in a saved report.
func forget(r *check.Report) {
	r.BestKnown = nil
	r.Notes = slices.DeleteFunc(r.Notes, func(note string) bool { return strings.HasPrefix(note, noteStart) })
	r.Violations = slices.DeleteFunc(r.Violations, func(v check.Violation) bool { return v.Rule == rule && v.Origin == "" })
	if r.Verdict != "" {
		r.Judge()
	}
}

// Apply gives a report its best-known length, and its gap if the wiring is
// legal. Legal wiring below a proven optimum or bound is an error: the table, or the
// instance, is not what it is taken for.
func (t Table) Apply(r *check.Report) {
	forget(r)
	e, why := t.find(r)
	if why == "" && slices.Contains(r.Checked, "soft-length") {
		why = noteStart + "does not apply to soft obstacles"
	}
	if why != "" {
		r.Notes = append(r.Notes, why)
		return
	}
	if e.doubt != "" {
		r.Notes = append(r.Notes, noteStart+e.doubt)
	}
	r.BestKnown = &check.BestKnown{Length: e.length, Proven: e.proven}
	// A waiver or a baseline excuses an error, and does not make the wiring legal.
	if r.Verdict != check.Clean || slices.ContainsFunc(r.Violations, func(v check.Violation) bool { return v.Severity == check.Error }) {
		return
	}
	gap, score := 0.0, r.Score()
	if math.Abs(score-e.length) > e.slack+e.length*1e-12 && e.length > 0 {
		gap = (score - e.length) / e.length * 100
	}
	r.BestKnown.GapPercent = &gap
	least, what := e.length, "proven optimum"
	if !e.proven {
		least, what = e.lower, "lower bound"
	}
	if gap >= 0 || score >= least-e.slack {
		return
	}
	sum := sha256.Sum256([]byte("best-known\x00" + r.Name))
	r.Violations = slices.Insert(r.Violations, 0, check.Violation{
		ID: fmt.Sprintf("v%x", sum[:6]), Rule: rule, Severity: check.Error, Nets: []string{},
		Measured: score, Required: least, Source: e.source,
		Message: fmt.Sprintf("the length %.12g is below the %s %.12g, so the table or the instance is wrong", score, what, least),
	})
	r.Judge()
}
