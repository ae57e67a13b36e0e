// Package iccad reads and writes the cases and answers of the ICCAD 2017 CAD
// contest, problem B. A case's routed shapes and vias become the pins of one net,
// and its spacing goes into the obstacles and the boundary. Start with [ReadCase].
package iccad

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/formats/internal/syntax"
	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/layout"
)

// maxLayers is far more than the contest's ten.
const maxLayers = 1000

// line is the current line of a text, cut at blanks, brackets, commas and equals signs.
type line struct {
	syntax.Lines
	words [][]byte
	// keyword is the first word, in lower case.
	keyword string
	// err is the first fault in the line.
	err error
}

var counts = []string{"#metallayers", "#routedshapes", "#routedvias", "#obstacles"}

// next moves to the next line that is no comment. The counts start with # too.
func (l *line) next() bool {
	for l.Next() {
		l.words = slices.AppendSeq(l.words[:0], bytes.FieldsFuncSeq(l.Text, func(r rune) bool { return r <= ' ' || strings.ContainsRune("(),=", r) }))
		if l.keyword = "?"; len(l.words) > 0 {
			l.keyword = strings.ToLower(string(l.words[0]))
		}
		if l.keyword[0] != '#' || slices.Contains(counts, l.keyword) {
			if i := slices.IndexFunc(l.words[min(1, len(l.words)):], func(w []byte) bool { return w[0] == '#' }); i >= 0 {
				l.words = l.words[:i+1]
			}
			return true
		}
	}
	return false
}

// OpensCase reports whether the first line of a text is a setting of a case.
func OpensCase(lines syntax.Lines) bool {
	name, _, isSetting := strings.Cut(strings.ToLower(lines.From(0)), "=")
	return isSetting && slices.Contains([]string{"viacost", "spacing", "boundary"}, strings.TrimSpace(name))
}

// OpensAnswer reports whether the first line of a text is a line or via of an answer.
func OpensAnswer(lines syntax.Lines) bool {
	return (lines.Is(0, "H-line") || lines.Is(0, "V-line") || lines.Is(0, "Via")) && bytes.ContainsRune(lines.Text, '(') && !bytes.ContainsRune(lines.Text, ';')
}

// want notes a fault unless the line has n words, as form does.
func (l *line) want(n int, form string) bool {
	if len(l.words) != n || bytes.Count(l.Text, []byte("(")) != bytes.Count(l.Text, []byte(")")) {
		l.err = l.Unexpected(form)
	}
	return l.err == nil
}

func (l *line) failf(format string, args ...any) {
	if l.err == nil {
		l.err = l.Errorf(format, args...)
	}
}

// whole reads word i as a whole number of units, in ticks.
func (l *line) whole(i int, r *decimal.Ruler) int64 {
	n, err := decimal.Parse(l.words[i])
	if _, isWhole := n.Int(); err != nil || !isWhole {
		l.failf("found %.40q, want a whole number of at most 14 digits", l.words[i])
		return 0
	}
	return r.Ticks(n)
}

func (l *line) point(i int, r *decimal.Ruler) layout.Point {
	return layout.Pt(l.whole(i, r), l.whole(i+1, r))
}

func (l *line) segment(i int, r *decimal.Ruler) layout.Segment {
	return layout.Segment{A: l.point(i, r), B: l.point(i+2, r)}
}

// layer reads the second word, which is a letter and a number from 1 to most.
func (l *line) layer(letter string, most int) int {
	digits, found := strings.CutPrefix(strings.ToUpper(string(l.words[1])), letter)
	n, err := strconv.Atoi(digits)
	switch {
	case most < 1:
		l.failf("found the via layer %.40q, and there is only one metal layer", l.words[1])
	case !found || err != nil || n < 1 || n > most:
		l.failf("found the layer %.40q, want %s1 to %s%d", l.words[1], letter, letter, most)
	default:
		return n
	}
	return 1
}

func (l *line) pos() layout.Pos { return build.At(l.Line) }
