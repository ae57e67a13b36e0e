package def

import (
	"bytes"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/scan"
)

// option reads the "+" and the keyword of an entry's next option, and gives
// where it starts. After the last it moves past the semicolon, and returns nil.
func (p *parser) option() (keyword []byte, start int) {
	if !p.More() {
		return nil, 0
	}
	start = p.Pos
	if !p.Accept('+') {
		p.Want(`"+" or ";"`)
	}
	return p.Keyword(), start
}

// acceptOption moves past "+" and a keyword if they are next.
func (p *parser) acceptOption(keyword string) bool {
	if p.Peek() != '+' {
		return false
	}
	pos, line := p.Pos, p.Line
	if p.Pos++; p.AcceptWord(keyword) {
		return true
	}
	p.Pos, p.Line = pos, line
	return false
}

// skipOption moves past the rest of an option, and returns where it ends.
func (p *parser) skipOption() (end int) {
	for {
		end = p.Pos
		c := p.Peek()
		if c == 0 || c == ';' || c == '+' && !p.AtNumber() {
			return end
		}
		if (c == '-' || c&^' ' == 'E') && p.atEntryEnd() {
			p.Want(`";" before it`)
		}
		p.Word()
	}
}

// keepOption adds the option that begins at start to the entry's options. It
// takes no points, so a parenthesis opens a shape or a connection that would be lost.
func (p *parser) keepOption(start int) {
	line := p.Line
	if text := p.keepOptionWithPoints(start); hasParenthesis(text) {
		p.FailAt(line, `found %.60q, want no "(" in this option: a "+" or ";" may be missing`, appendWords(nil, text))
	}
}

// keepOptionWithPoints is keepOption for an option that may hold anything. It returns the text.
func (p *parser) keepOptionWithPoints(start int) (text []byte) {
	if end := p.skipOption(); p.Err == nil {
		text = p.Data[start:end]
		p.addOption(text)
	}
	return text
}

// hasParenthesis reports whether a parenthesis opens in text, other than in a
// string, a comment or a name such as "a(0)".
func hasParenthesis(text []byte) bool {
	if bytes.IndexByte(text, '(') < 0 {
		return false
	}
	for s := (scan.Scanner{Data: text}); s.Peek() != 0; {
		first, word := s.Peek(), s.Word()
		if first == '(' || first != '"' && bytes.Count(word, []byte("(")) > bytes.Count(word, []byte(")")) {
			return true
		}
	}
	return false
}

func (p *parser) addOption(text []byte) {
	if len(p.options) > 0 {
		p.options = append(p.options, ' ')
	}
	p.options = append(p.options, text...)
}

// appendWords appends text on one line, with single blanks and no comments.
func appendWords(line, text []byte) []byte {
	s := scan.Scanner{Data: text}
	for first := true; s.Peek() != 0; first = false {
		if !first {
			line = append(line, ' ')
		}
		line = append(line, s.Word()...)
	}
	return line
}

// unknownOption keeps an option that the language does not have. One with a
// point in it may be a misspelt shape, which must not be lost.
func (p *parser) unknownOption(keyword []byte, start int) {
	name, line := string(keyword), p.Line
	if hasParenthesis(p.keepOptionWithPoints(start)) {
		p.FailAt(line, "the option + %.40s is unknown here, and may hold a shape", name)
	}
	p.warn("the option + %.40s is unknown here, and is not interpreted", name)
}
