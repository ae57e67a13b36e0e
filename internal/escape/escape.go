// Package escape keeps names from an input from acting on whatever shows them.
package escape

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Text returns s with a visible escape, such as \x1b, in place of each byte
// that is not UTF-8 and each character that would steer a terminal, reorder
// the text around it or be illegal in XML.
func Text(s string) string {
	if utf8.ValidString(s) && !strings.ContainsFunc(s, steers) {
		return s
	}
	var b strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		switch {
		case size == 1 && (r == utf8.RuneError || steers(r)):
			fmt.Fprintf(&b, `\x%02x`, s[0])
		case steers(r):
			fmt.Fprintf(&b, `\u%04x`, r)
		default:
			b.WriteRune(r)
		}
		s = s[size:]
	}
	return b.String()
}

func steers(r rune) bool {
	if r < 0x7f {
		return r < ' '
	}
	return r == 0xfeff || r == 0xfffe || r == 0xffff ||
		unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control)
}

// Cell is [Text] for a cell of a CSV file. It puts an apostrophe before what a
// spreadsheet would run as a formula.
func Cell(s string) string {
	if s = Text(s); IsFormula(s) {
		return "'" + s
	}
	return s
}

// FromCell removes the apostrophe that [Cell] adds.
func FromCell(s string) string {
	if rest, ok := strings.CutPrefix(s, "'"); ok && IsFormula(rest) {
		return rest
	}
	return s
}

// IsFormula reports whether a spreadsheet would compute a cell that holds s.
func IsFormula(s string) bool {
	s = strings.TrimLeft(s, " \t\r\n")
	return len(s) > 1 && strings.ContainsAny(s[:1], "=+-@")
}
