package build

import (
	"github.com/keepout-eda/keepout/formats/internal/syntax"
	"github.com/keepout-eda/keepout/layout"
)

// MaxLayers is far above any real stack, and keeps what is sized by layer small.
const MaxLayers = 10_000

// CompareCount holds the count that a line declares for its subject, such as
// "the file", against the entries. Too few is an error, since some were lost;
// too many leave no doubt.
func (b *Builder) CompareCount(line int, subject string, declared, found int, thing string) error {
	switch {
	case declared > found:
		return b.Errorf(line, "%.80s declares %s and lists %d", subject, Count(declared, thing), found)
	case declared < found:
		b.Warnf(line, "%.80s declares %s and lists %d; all are read", subject, Count(declared, thing), found)
	}
	return nil
}

// AddNet adds a net whose name no earlier call gave.
func (b *Builder) AddNet(name string, line int) (layout.NetID, error) {
	if first, twice := b.netLines[name]; twice {
		return 0, b.Errorf(line, "net %.80s is listed again, after line %d", name, first)
	}
	if b.netLines == nil {
		b.netLines = map[string]int{}
	}
	b.netLines[name] = line
	return b.Nets.Add(layout.Net{Name: name, Pos: At(line)}), nil
}

// Leave keeps the current line as uninterpreted text, so that a conversion lists its section as lost.
func (b *Builder) Leave(section string, lines *syntax.Lines) {
	b.Verbatim.Add(layout.Verbatim{Format: b.Format, Section: section, Text: string(lines.Text), Pos: At(lines.Line)})
}
