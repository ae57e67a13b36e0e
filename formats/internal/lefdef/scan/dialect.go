package scan

import "strings"

// Dialect is how a file spells its names.
type Dialect struct {
	// BusBits are the two characters around the index of a bus bit, and Divider
	// the one between the levels of a hierarchy.
	BusBits, Divider string
	// Version is the file's VERSION in tenths, or 0.
	Version int64
	// Case is "ON" or "OFF" if the file has a NAMESCASESENSITIVE statement.
	Case string
}

// DefaultDialect is that of a file that states none.
var DefaultDialect = Dialect{BusBits: "[]", Divider: "/"}

// Read reads the rest of a statement, and reports false if it is not about the dialect.
func (d *Dialect) Read(s *Scanner, keyword string) bool {
	switch keyword {
	case "VERSION":
		// Some tools write a third part, as in 5.5.1.
		text := Scanner{Data: Unquote(s.Name())}
		text.Data = text.Data[:min(len(text.Data), len("5.5"))]
		d.Version, _ = text.Fixed(1)
	case "BUSBITCHARS":
		if chars := Unquote(s.Name()); len(chars) == 2 {
			d.BusBits = string(chars)
		}
	case "DIVIDERCHAR":
		if char := Unquote(s.Name()); len(char) == 1 {
			d.Divider = string(char)
		}
	case "NAMESCASESENSITIVE":
		if s.Peek() != ';' {
			d.Case = string(s.Keyword())
		}
	default:
		return false
	}
	s.Expect(';')
	return true
}

// IgnoresCase reports whether names that differ only in case are one. From
// version 5.6 on, they never are.
func (d Dialect) IgnoresCase() bool { return d.Case == "OFF" && d.Version < 56 }

// Meaning returns a name in a form that is the same in every dialect: with no
// escapes, and with control characters for bus brackets and dividers.
func (d Dialect) Meaning(name string) string {
	marks := d.BusBits + d.Divider
	meaning := make([]byte, 0, len(name))
	for i := 0; i < len(name); i++ {
		c := name[i]
		if mark := strings.IndexByte(marks, c); mark >= 0 {
			c = byte(mark + 1)
		} else if c == '\\' && i+1 < len(name) {
			i++
			c = name[i]
		}
		meaning = append(meaning, c)
	}
	return string(meaning)
}
