package lef

import (
	"bytes"
	"errors"
	"regexp"
	"sync"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/scan"
	"github.com/keepout-eda/keepout/formats/internal/syntax"
	"github.com/keepout-eda/keepout/layout"
)

// A design uses few of its library's macros, so a survey only finds where each
// one ends. A fault in a macro is then an error only for a design that uses it.

// ErrCoarseGrid says that a macro has a distance off the design's grid. The
// design must be read again, on a multiple of [Library.GridOfMacros].
var ErrCoarseGrid = errors.New("a macro needs a finer grid")

// surveyMacro records the place of a macro, from just past its keyword, and moves past it.
func (p *parser) surveyMacro() {
	name := p.definition("MACRO")
	if p.Err != nil {
		return
	}
	b, start := p.file.blocks[len(p.file.blocks)-1], p.Scanner
	if !p.skimMacro(name) {
		if p.macro(name); p.Err != nil {
			p.passFaultyMacro(b, start)
		}
	}
	b.end = p.Pos
}

// skimMacro moves past a macro without reading it, if that is safe: the words
// END and its name start a line, and only the next MACRO or the end of the
// library follows them. Any other statement there could be a part of the technology.
func (p *parser) skimMacro(name string) bool {
	if p.Pos < p.file.skimFrom {
		return false
	}
	limit := len(p.Data)
	if n := bytes.Index(p.Data[p.Pos:], []byte("MACRO")); n >= 0 {
		limit = p.Pos + n
	}
	// Where macros open in another case, each search would go through the whole file.
	p.file.skimFrom = limit
	// The first END of that name is the macro's, or a pin's: then the macro is read.
	first := bytes.Index(p.Data[p.Pos:limit], []byte("\nEND "+name))
	if first < 0 {
		return false
	}
	tail := scan.Scanner{Data: p.Data, Pos: p.Pos + first + len("\nEND ")}
	if string(tail.Word()) != name {
		return false
	}
	end := tail.Pos
	if tail.AcceptWord("END") && !tail.AcceptWord("LIBRARY") {
		return false
	}
	if tail.Peek(); tail.Pos != limit {
		return false
	}
	p.Take(end - p.Pos)
	return true
}

var macroOrLibraryEnd = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)\n[ \t]*(MACRO\s|END\s+LIBRARY\b)`) })

// technologyLine finds a line that no macro holds.
var technologyLine = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)\n[ \t]*(TYPE|MANUFACTURINGGRID|USEMINSPACING|CLEARANCEMEASURE|SAMENET|MAXVIASTACK|NONDEFAULTRULE|PROPERTYDEFINITIONS)\s`)
})

// passFaultyMacro goes on at the next macro, unless the fault leaves the file's end or its technology in doubt.
func (p *parser) passFaultyMacro(b *block, start scan.Scanner) {
	fault, isSyntax := errors.AsType[*syntax.Error](p.Err)
	at := macroOrLibraryEnd().FindIndex(start.Data[start.Pos:])
	if !isSyntax || at == nil || technologyLine().Match(start.Take(at[0])) {
		return
	}
	b.fault, p.Scanner = p.Err, start
	p.file.slip(b.line, "macro %s cannot be used: on line %d, %v", b.name, fault.Line, fault.Err)
}

// parseMacro reads a macro onto the design's grid.
func (c *Catalog) parseMacro(b *block) (layout.Macro, error) {
	if b.fault != nil {
		return layout.Macro{}, b.fault
	}
	p := c.parser(b)
	m := p.macro(b.name)
	if p.Pos != b.end {
		p.Fail("macro %s ends here, and again further on: an END is one too many", b.name)
	}
	return m, p.Err
}

// gridOfMacros surveys every macro.
func (l *Library) gridOfMacros() int64 {
	all := &survey{step: l.survey.step, names: map[string]layout.LayerID{}}
	for _, f := range l.files {
		for _, b := range f.blocks {
			if b.keyword == "MACRO" {
				p := b.parser()
				p.survey = all
				p.macro(b.name)
			}
		}
	}
	return surveyGrid / all.step
}
