package def

import (
	"bytes"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/scan"
	"github.com/keepout-eda/keepout/layout"
)

// nameKey is a name in upper case. Its kind is the keyword that defines such objects.
type nameKey struct{ kind, upper string }

// ignoreCase makes names that differ only in case one, for a kind that a LEF
// defines if the LEF says so, and for all kinds if the DEF does.
func (r *reader) ignoreCase() {
	if r.spellings != nil {
		return
	}
	// The first spelling holds, so the file must be read in order.
	r.spellings, r.Jobs = map[nameKey][]byte{}, 1
	for kind, name := range r.Library.Names() {
		if key := (nameKey{kind, strings.ToUpper(name)}); r.spellings[key] == nil {
			r.spellings[key] = []byte(name)
		}
	}
}

// ownNamesIgnoreCase reports whether the names of nets, cells and pins do. An
// old DEF that does not say goes by its LEF.
func (r *reader) ownNamesIgnoreCase() bool {
	d := r.dialect
	if d.Case == "" && d.Version != 0 && r.Library.IgnoresCase() {
		d.Case = "OFF"
	}
	return d.IgnoresCase()
}

// spelt returns a name as it was first spelt, where case does not matter.
func (r *reader) spelt(kind string, name []byte) []byte {
	if r.spellings == nil {
		return name
	}
	key := nameKey{kind, string(bytes.ToUpper(name))}
	if first, seen := r.spellings[key]; seen {
		return first
	}
	if r.ownNamesIgnoreCase() {
		r.spellings[key] = name
	}
	return name
}

// nameOf reads the name of an object of a kind.
func (p *parser) nameOf(kind string) []byte { return p.spelt(kind, p.Name()) }

// macroPins finds the pins of a macro by name.
type macroPins struct {
	index   map[string]int32
	dialect scan.Dialect
	// meanings is made when a name is first not found as it is written.
	meanings map[string]int32
}

// findPin finds a macro's pin by its name as the DEF writes it.
func (r *reader) findPin(macro layout.MacroID, name string) (int32, bool) {
	return r.findPinIn(r.dialect, macro, name)
}

// findPinIn finds a pin by its name as written, and then by what the name means in a dialect.
func (r *reader) findPinIn(dialect scan.Dialect, macro layout.MacroID, name string) (int32, bool) {
	pins := &r.macros[macro]
	if i, ok := pins.index[name]; ok {
		return i, true
	}
	meaning := func(d scan.Dialect, name string) string {
		if r.spellings != nil {
			name = strings.ToUpper(name)
		}
		return d.Meaning(name)
	}
	if pins.meanings == nil {
		pins.meanings = map[string]int32{}
		for i, pin := range r.design.Macros.At(macro).Pins {
			pins.meanings[meaning(pins.dialect, pin.Name)] = int32(i)
		}
	}
	i, ok := pins.meanings[meaning(dialect, name)]
	return i, ok
}

// isPattern reports whether the name of a cell has a wildcard that is not escaped.
func isPattern(name []byte) bool {
	for i := 0; i < len(name); i++ {
		switch name[i] {
		case '\\':
			i++
		case '*', '%':
			return true
		}
	}
	return false
}

// literal returns a name or a pattern in which each escaped character is one
// rune that is no wildcard. In a name, * and % count as escaped.
func literal(text string, pattern bool) string {
	if !strings.ContainsAny(text, `\*%`) {
		return text
	}
	const privateUse = 0xE000
	var out []byte
	for i := 0; i < len(text); i++ {
		escaped := text[i] == '\\' && i+1 < len(text)
		if escaped {
			i++
		}
		if c := text[i]; escaped || !pattern && (c == '*' || c == '%') {
			out = append(out, string(rune(privateUse+int(c)))...)
		} else {
			out = append(out, c)
		}
	}
	return string(out)
}

var unescapeWildcards = strings.NewReplacer(`\\`, `\\`, `\*`, `*`, `\%`, `%`)

// findRespeltCell finds a cell whose * and % are escaped where the name's are not, or the reverse.
func (r *reader) findRespeltCell(name []byte) (layout.InstanceID, layout.MacroID) {
	for _, other := range []string{unescapeWildcards.Replace(string(name)), kept.EscapeWildcards(string(name))} {
		if id, macro := r.findCell(tagOf(other), []byte(other)); id != 0 {
			return id, macro
		}
	}
	return 0, 0
}
