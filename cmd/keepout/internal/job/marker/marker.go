// Package marker reads the findings of other tools, and sets them beside keepout's.
//
// Each format has a file of its own. Start at marker.go, which tells them apart.
package marker

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/sheet"
	"github.com/keepout-eda/keepout/internal/table"
	"github.com/keepout-eda/keepout/layout"
)

// Read returns the markers in a file of any of the formats that [readerFor] tells apart.
func Read(path string) ([]check.Violation, error) {
	data, err := sheet.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if data, err = table.Decode(data); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(bytes.TrimSpace(data)) == 0 && neverEmpty.MatchString(path) {
		return nil, fmt.Errorf("%s: the file is empty, and a clean report of this format is not, so the tool did not finish", path)
	}
	markers, err := readerFor(data)(path, data)
	seen := map[string]int{}
	for i := range markers {
		m := &markers[i]
		slices.Sort(m.Nets)
		m.Origin, m.Nets = path, append([]string{}, slices.Compact(m.Nets)...)
		key := fmt.Appendf(nil, "%q %q %q %v", m.Rule, m.Nets, m.Layer, m.BBox)
		if m.Measured != 0 {
			key = append(key, m.Obstacle...) // an antenna has a gate for a place
		}
		sum := sha256.Sum256(key)
		m.ID = fmt.Sprintf("m%x", sum[:6])
		if seen[m.ID]++; seen[m.ID] > 1 {
			m.ID += fmt.Sprint("-", seen[m.ID])
		}
	}
	return markers, err
}

// neverEmpty fits the names of JSON markers, marker databases and Magic's reports.
// OpenROAD's text reports are empty when it finds nothing.
var neverEmpty = regexp.MustCompile(`(?i)(\.json|\.lyrdb|\.xml|\bmagic(\.drc|\.rpt)+|\bdrc\.magic)(\.gz)?$`)

type reader func(path string, data []byte) ([]check.Violation, error)

func readerFor(data []byte) reader {
	switch text := bytes.TrimSpace(data); {
	case bytes.HasPrefix(text, []byte("<")):
		return readLyrdb
	case bytes.HasPrefix(text, []byte("{")):
		return readOpenROADJSON
	case bytes.HasPrefix(text, []byte("violation type:")):
		return readOpenROAD
	case magicStart.Match(text):
		return readMagic
	case antennaStart.Match(text):
		return readAntennas
	}
	return readOpenROAD
}

func isRule(name string) bool {
	return slices.ContainsFunc(check.Rules(), func(r check.Rule) bool { return r.Name == name })
}

// ruleNamed returns keepout's name for another tool's rule, or else that tool's
// own. A marker's ID depends on it, so further guesses belong in [meaning].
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

// meaning returns the rule of keepout's that another tool's name or description stands for.
func meaning(text string) string {
	key := table.Key(text)
	for _, guess := range [][2]string{
		{"antenna", antennaRule}, {"enclosedarea", "enclosed-area"}, {"minhole", "enclosed-area"}, {"enclos", "enclosure"}, {"minimumarea", "min-area"},
		{"minstep", "min-step"}, {"mincut", "min-cut"}, {"minimumcut", "min-cut"}, {"rectonly", "shape"}, {"rightwayongrid", "off-track"},
	} {
		if strings.Contains(key, guess[0]) {
			return guess[1]
		}
	}
	return ruleNamed(text)
}

// layerOf returns the layer of r that a numbered rule begins with, as in "met1.2" or "Metal1 spacing", or "".
func layerOf(r *check.Report, m check.Violation) string {
	prefix, _, _ := strings.Cut(m.Rule, ".")
	word, _, _ := strings.Cut(m.Statement, " ")
	for _, layer := range r.Layers {
		if m.Statement != "" && (strings.EqualFold(layer.Name, prefix) || strings.EqualFold(layer.Name, word)) {
			return layer.Name
		}
	}
	return ""
}

// Add appends markers to a report, each with the violation of keepout's that is
// the same fault: the same rule, touching boxes, and no layer or net that differs.
// An antenna has no box of its own, and goes with the nearest ratio of its net and layer.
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
	antennas := slices.DeleteFunc(slices.Clone(own), func(v check.Violation) bool { return v.Rule != antennaRule })
	for _, m := range markers {
		if m.Layer = cmp.Or(m.Layer, layerOf(r, m)); m.Rule == antennaRule && m.Measured != 0 {
			r.Violations = append(r.Violations, matchAntenna(m, antennas))
			continue
		}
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

func matchAntenna(m check.Violation, antennas []check.Violation) check.Violation {
	nearest, unplaced := math.Inf(1), m.BBox == [4]float64{}
	for _, own := range antennas {
		if off := math.Abs(own.Measured - m.Measured); off < nearest && sameFault(own, m) {
			if nearest, m.Matches = off, own.ID; unplaced {
				m.BBox = own.BBox
			}
		}
	}
	return m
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
		rule = meaning(m.Message)
	} else if !isRule(rule) {
		rule = meaning(rule)
	}
	// Other tools call metal on a blockage a short.
	sameRule := own.Rule == rule || own.Rule == "obstacle" && rule == "short" || own.Rule == "cut-spacing" && rule == "spacing"
	plain := func(name string) string { return strings.ReplaceAll(name, `\`, "") }
	strange := func(net string) bool {
		return !slices.ContainsFunc(own.Nets, func(n string) bool { return plain(n) == plain(net) })
	}
	return own.Origin == "" && sameRule && (m.Layer == "" || own.Layer == "" || strings.EqualFold(m.Layer, own.Layer)) &&
		!slices.ContainsFunc(m.Nets, strange)
}
