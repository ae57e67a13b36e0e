// Package scan splits LEF and DEF text into words and numbers without
// allocating, and holds what both readers need to report on their input.
//
// Start at [Scanner].
package scan

import (
	"bytes"
	"fmt"

	"github.com/keepout-eda/keepout/formats/internal/syntax"
)

// Scanner reads Data from Pos on. Its first error is final: from then on it
// acts as if at the end, so a parser need only stop there. A copy of a Scanner
// is a bookmark.
type Scanner struct {
	File string
	Data []byte
	Pos  int
	Line int32
	Err  error

	upper [40]byte
}

// New returns a scanner at the start of a file, past any byte order mark.
func New(file string, data []byte) Scanner {
	return Scanner{File: file, Data: bytes.TrimPrefix(data, []byte("\xef\xbb\xbf")), Line: 1}
}

// Stop ends the scan with err, unless err is nil or the scan has failed already.
func (s *Scanner) Stop(err error) {
	if s.Err == nil && err != nil {
		s.Err, s.Pos = err, len(s.Data)
	}
}

// Fail ends the scan with a fault on the current line.
func (s *Scanner) Fail(format string, args ...any) { s.FailAt(s.Line, format, args...) }

// FailAt ends the scan with a fault on the given line.
func (s *Scanner) FailAt(line int32, format string, args ...any) {
	if s.Err == nil {
		s.Stop(syntax.Errorf(s.File, int(line), format, args...))
	}
}

// Check ends the scan if err, a cause with no place yet, is not nil.
func (s *Scanner) Check(err error) {
	if err != nil {
		s.Fail("%w", err)
	}
}

// Want fails because the next word is not what is described.
func (s *Scanner) Want(what string) {
	if s.Peek() != 0 {
		s.Reject(s.Word(), what)
		return
	}
	line := s.Line
	if bytes.HasSuffix(s.Data, []byte("\n")) {
		line--
	}
	s.FailAt(line, "the file is cut short: want %s", what)
}

// Reject fails because a word that was just read is not what is described.
func (s *Scanner) Reject(word []byte, what string) {
	if s.Pos == len(s.Data) {
		what += " (the file is cut short)"
	}
	s.Fail("found %.40q, want %s", word, what)
}

// Peek moves past blanks and comments, and returns the next byte, or 0 at the end.
func (s *Scanner) Peek() byte {
	data, i := s.Data, s.Pos
	for ; i < len(data); i++ {
		switch c := data[i]; {
		case c == ' ':
		case c > ' ' && c != '#':
			s.Pos = i
			return c
		case c == '\n':
			s.Line++
		case c == '#':
			for i+1 < len(data) && data[i+1] != '\n' && data[i+1] != '\r' {
				i++
			}
		}
	}
	s.Pos = i
	return 0
}

// Word returns the next word as part of Data. A quoted string is one word,
// quotes included. A semicolon that ends a word is a word of its own.
func (s *Scanner) Word() []byte {
	switch s.Peek() {
	case 0:
		s.Want("more text")
		return nil
	case '"':
		return s.quoted()
	}
	data, start := s.Data, s.Pos
	end := start + 1
	for end < len(data) && data[end] > ' ' {
		end++
	}
	if data[end-1] == ';' && end-start > 1 && data[end-2] != '\\' {
		end--
	}
	s.Pos = end
	return data[start:end]
}

func (s *Scanner) quoted() []byte {
	for i := s.Pos + 1; i < len(s.Data); i++ {
		switch s.Data[i] {
		case '\\':
			i++
		case '"':
			return s.Take(i + 1 - s.Pos)
		}
	}
	s.Fail("a quoted string starts here and never ends")
	return nil
}

// Take returns the next n bytes as they are.
func (s *Scanner) Take(n int) []byte {
	text := s.Data[s.Pos : s.Pos+n]
	s.Pos += n
	s.Line += int32(bytes.Count(text, []byte("\n")))
	return text
}

// Through moves past the next occurrence of end, whatever lies between.
func (s *Scanner) Through(end string) {
	n := bytes.Index(s.Data[s.Pos:], []byte(end))
	if n < 0 {
		s.Fail("the file is cut short: no %s follows", end)
		return
	}
	s.Take(n + len(end))
}

// Since returns the text from an earlier position up to Pos, less blanks at its end.
func (s *Scanner) Since(start int) []byte {
	return bytes.TrimRight(s.Data[start:s.Pos], " \t\r\n")
}

// Name returns the next word, which must be no punctuation.
func (s *Scanner) Name() []byte {
	if c := s.Peek(); c == ';' || c == 0 {
		s.Want("a name")
		return nil
	}
	word := s.Word()
	if len(word) == 1 && (word[0] == '+' || word[0] == '(' || word[0] == ')') {
		s.Reject(word, "a name")
	}
	return word
}

// Keyword returns the next word in upper case. It is valid until the next call.
func (s *Scanner) Keyword() []byte {
	word := s.Word()
	if len(word) > len(s.upper) {
		return word
	}
	for i, c := range word {
		s.upper[i] = toUpper(c)
	}
	return s.upper[:len(word)]
}

func toUpper(c byte) byte {
	if c-'a' < 26 {
		return c - 'a' + 'A'
	}
	return c
}

// Accept moves past a punctuation mark if it is next.
func (s *Scanner) Accept(mark byte) bool {
	if s.Peek() != mark {
		return false
	}
	s.Pos++
	return true
}

// Expect moves past a punctuation mark, which must be next.
func (s *Scanner) Expect(mark byte) {
	if !s.Accept(mark) {
		s.Want(fmt.Sprintf("%q", string(mark)))
	}
}

// At reports whether a keyword, given in upper case, is next in any case.
func (s *Scanner) At(keyword string) bool {
	if toUpper(s.Peek()) != keyword[0] {
		return false
	}
	rest := s.Data[s.Pos:]
	if n := len(keyword); len(rest) < n || len(rest) > n && rest[n] > ' ' && rest[n] != ';' && rest[n] != '(' {
		return false
	}
	for i := 1; i < len(keyword); i++ {
		if toUpper(rest[i]) != keyword[i] {
			return false
		}
	}
	return true
}

// AcceptWord moves past a keyword if it is next.
func (s *Scanner) AcceptWord(keyword string) bool {
	if !s.At(keyword) {
		return false
	}
	s.Pos += len(keyword)
	return true
}

// ExpectWord moves past a keyword, which must be next.
func (s *Scanner) ExpectWord(keyword string) {
	if !s.AcceptWord(keyword) {
		s.Want(keyword)
	}
}

// More reports whether the statement goes on, and moves past its semicolon if not.
func (s *Scanner) More() bool {
	if s.Peek() == 0 {
		s.Want(`";"`)
		return false
	}
	return !s.Accept(';')
}

// Until reports whether the block goes on, and moves past the keyword that
// closes it if not.
func (s *Scanner) Until(keyword string) bool {
	if s.Peek() == 0 {
		s.Want(keyword)
		return false
	}
	return !s.AcceptWord(keyword)
}

// SkipStatement moves past the next semicolon. A line that begins with one of
// the guards shows that the semicolon was forgotten, which is an error.
func (s *Scanner) SkipStatement(guards ...string) {
	for line := s.Line; s.More(); line = s.Line {
		if s.Line > line {
			for _, guard := range guards {
				if s.At(guard) {
					s.Want(`";" before it`)
				}
			}
		}
		s.Word()
	}
}

// SkipBlock moves past the words END and name.
func (s *Scanner) SkipBlock(name string) {
	for line := s.Line; s.Err == nil; {
		switch {
		case s.Peek() == 0:
			s.FailAt(line, "the file is cut short: no END %.40s follows", name)
		case !s.AcceptWord("END"):
			s.Word()
		case !s.At("END") && bytes.EqualFold(s.Word(), []byte(name)):
			return
		}
	}
}

// Unquote returns a word without its quotes, if it has any.
func Unquote(word []byte) []byte {
	if len(word) >= 2 && word[0] == '"' {
		return word[1 : len(word)-1]
	}
	return word
}
