package write

import (
	"bytes"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/scan"
)

// textEntry is where an entry of NETS lies in a file's text.
type textEntry struct {
	name        string
	first, last int32
	paths       []textPath
	// end is just past its last word before the semicolon.
	end, semicolon int
}

// textPath is one path of an entry's wiring. It begins with the blanks at from,
// has its status or NEW from keyword to body, and ends at to.
type textPath struct {
	from, keyword, body, to int
	first, last             int32
	status                  string
	// opens means that it has the status, and not NEW.
	opens, inSubnet bool
}

func (p *textPath) movable() bool { return p.status == "ROUTED" || p.status == "NOSHIELD" }

// scanEntries returns the entries of NETS in a DEF that was read without error.
func scanEntries(name string, text []byte) (entries []textEntry, err error) {
	s := scan.New(name, text)
	var before [2][]byte
	for s.Peek() != 0 && s.Err == nil {
		word := s.Word()
		begins := string(before[1]) == ";" || bytes.EqualFold(before[0], []byte("END")) && !bytes.EqualFold(before[1], []byte("END"))
		before = [2][]byte{before[1], word}
		if begins && bytes.EqualFold(word, []byte("NETS")) {
			for s.Peek() != '-' && s.Peek() != 0 && s.Err == nil && !s.At("END") {
				s.Word()
			}
			for s.Accept('-') {
				entries = append(entries, scanEntry(&s))
			}
		}
	}
	return entries, s.Err
}

func scanEntry(s *scan.Scanner) textEntry {
	e := textEntry{first: s.Line, name: string(s.Word())}
	inSubnet := false
	for e.end = s.Pos; s.Peek() != ';' && s.Peek() != 0 && s.Err == nil; {
		p := textPath{from: e.end, keyword: s.Pos, opens: true}
		option := s.Accept('+')
		p.status = strings.ToUpper(string(s.Word()))
		if e.end = s.Pos; option {
			inSubnet = p.status == "SUBNET"
		}
		if !option && !inSubnet || !p.movable() && p.status != "FIXED" && p.status != "COVER" {
			continue
		}
		for p.inSubnet = inSubnet; ; p.opens = false {
			scanPath(s, &p)
			e.paths, e.end = append(e.paths, p), p.to
			if p.from, p.keyword = p.to, s.Pos; !s.AcceptWord("NEW") {
				break
			}
		}
	}
	e.last, e.semicolon = s.Line, s.Pos
	s.Accept(';')
	return e
}

// scanPath reads a path from just past its status or NEW.
func scanPath(s *scan.Scanner, p *textPath) {
	p.body, p.to = s.Pos, s.Pos
	s.Peek()
	for p.first = s.Line; s.Err == nil; p.to, p.last = s.Pos, s.Line {
		switch next := s.Peek(); {
		case next == 0 || next == ';' || next == '+' || s.At("NEW"):
			return
		case p.inSubnet && (s.At("ROUTED") || s.At("FIXED") || s.At("COVER") || s.At("NOSHIELD")):
			return
		case next == '(':
			s.Through(")")
		default:
			s.Word()
		}
	}
}
