package scan

import (
	"bytes"
	"regexp"
	"strings"
	"sync"
)

// Grammar tells whether a statement ends where its semicolon stands, or has
// swallowed the next one because a semicolon was forgotten. A statement may
// hold the keyword of another only where its form allows that.
//
// A form is a regular expression for what follows the keyword. It is matched
// against words in upper case, each with a blank before it. There "#" is any
// number and "$" any string, and "!" precedes the keyword of a statement. In a
// form, "@" is any word, and "~" any that is no such keyword.
type Grammar struct {
	keywords map[string]bool
	prefixes []string
	forms    map[string]func() *regexp.Regexp
}

// NewGrammar returns the grammar of the statements in a block. Their keywords
// are separated by blanks, and one that ends in "*" stands for all that begin
// so. Each key of forms lists the keywords that have that form.
func NewGrammar(keywords string, forms map[string]string) *Grammar {
	g := &Grammar{keywords: map[string]bool{}, forms: map[string]func() *regexp.Regexp{}}
	for keyword := range strings.FieldsSeq(keywords) {
		if prefix, open := strings.CutSuffix(keyword, "*"); open {
			g.prefixes = append(g.prefixes, prefix)
		}
		g.keywords[keyword] = true
	}
	shorthands := strings.NewReplacer("@", `\S+`, "~", `[^! ]\S*`, "$", `\$`)
	for keywords, form := range forms {
		// Few files need any form, so none is compiled before it is.
		compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile("^(?:" + shorthands.Replace(form) + ")$") })
		for keyword := range strings.FieldsSeq(keywords) {
			g.forms[keyword] = compiled
		}
	}
	return g
}

// family returns the entry among the keywords that stands for an upper-case word, or "".
func (g *Grammar) family(word []byte) string {
	if g.keywords[string(word)] {
		return string(word)
	}
	for _, prefix := range g.prefixes {
		if bytes.HasPrefix(word, []byte(prefix)) {
			return prefix + "*"
		}
	}
	return ""
}

// Opens reports whether the next word is the keyword of a statement.
func (g *Grammar) Opens(s Scanner) bool { return s.Peek() != 0 && g.family(s.Keyword()) != "" }

// Skip moves past the rest of a statement, and fails if it has swallowed another.
//
// Some forms end in an option that is a statement too, as in ENCLOSURE 0 0 WIDTH 1.
// Skip returns the line of the first keyword that starts a line with no more
// indent than the statement has, or 0.
func (g *Grammar) Skip(s *Scanner, keyword string) (doubtful int32) {
	start := *s
	var inner *Scanner
	for line := s.Line; s.More(); line = s.Line {
		if s.AtNumber() {
			s.Word()
			continue
		}
		before := *s
		if g.family(s.Keyword()) == "" {
			continue
		}
		if inner == nil {
			inner = new(Scanner)
			*inner = before
		}
		if doubtful == 0 && before.Line > line && before.indent() <= start.indent() {
			doubtful = before.Line
		}
	}
	// Of a statement that is not known, only the layout can tell the end.
	if inner == nil || doubtful == 0 && g.family([]byte(keyword)) == "" {
		return 0
	}
	form := g.forms[keyword]
	if form == nil {
		form = g.forms[g.family([]byte(keyword))]
	}
	if form != nil && s.Err == nil {
		words, keywords := g.spell(start)
		if form().Match(words) {
			return doubtful
		}
		// The fault is at the last keyword before which the statement could have ended.
		for _, k := range keywords {
			if form().Match(words[:k.offset]) {
				*inner = k.Scanner
			}
		}
	}
	inner.Want(`";" before it`)
	s.Err = nil
	s.Stop(inner.Err)
	return 0
}

// keywordPlace is a bookmark before a keyword, and its offset in a spelt statement.
type keywordPlace struct {
	Scanner
	offset int
}

// maxPlaces is the number of keywords in a statement that are tried as its end.
const maxPlaces = 64

// spell returns the rest of a statement as forms see it.
func (g *Grammar) spell(s Scanner) (words []byte, keywords []keywordPlace) {
	for s.More() {
		before, number := s, s.AtNumber()
		switch word := s.Keyword(); {
		case number:
			words = append(words, " #"...)
		case len(word) == 0 || word[0] == '"':
			words = append(words, " $"...)
		case g.family(word) != "":
			if len(keywords) < maxPlaces {
				keywords = append(keywords, keywordPlace{before, len(words)})
			}
			words = append(append(words, " !"...), word...)
		default:
			words = append(append(words, ' '), word...)
		}
	}
	return words, keywords
}

// indent returns the number of blanks that the current line starts with.
func (s *Scanner) indent() int {
	const longest = 1 << 10
	line := s.Data[max(s.Pos-longest, 0):s.Pos]
	line = line[bytes.LastIndexByte(line, '\n')+1:]
	return len(line) - len(bytes.TrimLeft(line, " \t"))
}
