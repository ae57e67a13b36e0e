// Package marker reads the findings of other tools, and sets them beside keepout's.
package marker

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/sheet"
	"github.com/keepout-eda/keepout/internal/table"
	"github.com/keepout-eda/keepout/layout"
)

// Read returns the markers in an OpenROAD DRC report or a KLayout marker database.
func Read(path string) ([]check.Violation, error) {
	data, err := sheet.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if data, err = table.Decode(data); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	read := readOpenROAD
	if bytes.HasPrefix(bytes.TrimSpace(data), []byte("<")) {
		read = readLyrdb
	}
	markers, err := read(path, data)
	seen := map[string]int{}
	for i := range markers {
		m := &markers[i]
		slices.Sort(m.Nets)
		m.Origin, m.Nets = path, append([]string{}, slices.Compact(m.Nets)...)
		sum := sha256.Sum256(fmt.Appendf(nil, "%q %q %q %v", m.Rule, m.Nets, m.Layer, m.BBox))
		m.ID = fmt.Sprintf("m%x", sum[:6])
		if seen[m.ID]++; seen[m.ID] > 1 {
			m.ID += fmt.Sprint("-", seen[m.ID])
		}
	}
	return markers, err
}

func isRule(name string) bool {
	return slices.ContainsFunc(check.Rules(), func(r check.Rule) bool { return r.Name == name })
}

// ruleNamed returns keepout's name for another tool's rule, or else that tool's own.
func ruleNamed(name string) string {
	if isRule(name) {
		return name
	}
	key := table.Key(name)
	for _, guess := range [][2]string{
		{"cutspac", "cut-spacing"}, {"short", "short"}, {"spac", "spacing"}, {"width", "width"}, {"nsmetal", "width"},
		{"minarea", "min-area"}, {"offgrid", "off-grid"},
	} {
		if strings.Contains(key, guess[0]) {
			return guess[1]
		}
	}
	return name
}

// Add appends markers to a report, each with the violation of keepout's that is
// the same fault: the same rule, touching boxes, and no layer or net that differs.
// They replace any that the report has from the same files.
func Add(r *check.Report, files []string, markers []check.Violation) {
	r.Violations = slices.DeleteFunc(r.Violations, func(v check.Violation) bool { return v.Origin != "" && slices.Contains(files, v.Origin) })
	for _, file := range files {
		// A clean run and a failed one both leave an empty report.
		note := file + " has no markers"
		r.Notes = slices.DeleteFunc(r.Notes, func(old string) bool { return old == note })
		if !slices.ContainsFunc(markers, func(m check.Violation) bool { return m.Origin == file }) {
			r.Notes = append(r.Notes, note)
		}
	}
	own := r.Violations
	boxes := make([]layout.Rect, len(own))
	for i, v := range own {
		boxes[i] = nanometres(v.BBox)
	}
	index := geom.NewIndex(boxes)
	for _, m := range markers {
		for i := range index.Touching(nanometres(m.BBox)) {
			if m.Matches == "" && sameFault(own[i], m) {
				m.Matches = own[i].ID
			}
		}
		r.Violations = append(r.Violations, m)
	}
	slices.SortStableFunc(r.Violations, func(a, b check.Violation) int { return strings.Compare(string(a.Severity), string(b.Severity)) })
	r.Judge()
}

// nanometres rounds a box in microns outwards, since tools round their markers.
func nanometres(b [4]float64) layout.Rect {
	n := func(v float64) int64 { return int64(math.Round(min(max(v, -1e15), 1e15) * 1000)) }
	return layout.Box(n(b[0]), n(b[1]), n(b[2]), n(b[3])).Grow(1)
}

func sameFault(own, m check.Violation) bool {
	// A rule deck numbers its rules, and says what they are in their descriptions.
	rule := m.Rule
	if !isRule(rule) && len(m.Nets) == 0 {
		rule = ruleNamed(m.Message)
	}
	// Other tools call metal on a blockage a short.
	sameRule := own.Rule == rule || own.Rule == "obstacle" && rule == "short"
	plain := func(name string) string { return strings.ReplaceAll(name, `\`, "") }
	strange := func(net string) bool {
		return !slices.ContainsFunc(own.Nets, func(n string) bool { return plain(n) == plain(net) })
	}
	return own.Origin == "" && sameRule && (m.Layer == "" || own.Layer == "" || strings.EqualFold(m.Layer, own.Layer)) &&
		!slices.ContainsFunc(m.Nets, strange)
}
