// Package lef reads LEF.
//
// A file is parsed twice. [Library.Add] surveys it: it finds the place of each
// definition, and the technology's faults and the grid that it needs. A [Catalog]
// then parses only the definitions that one design uses, straight onto that
// design's grid and layers. So files may come in any order.
//
// Start at library.go.
package lef

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"iter"
	"slices"
	"sync"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/scan"
	"github.com/keepout-eda/keepout/layout"
)

// surveyGrid is the grid of a survey: six decimals of a micron, and their halves.
const surveyGrid = 2 * scan.Million

// Library is a set of LEF files. The zero Library is empty. Goroutines may
// share it once every file is added.
type Library struct {
	// files are in order of precedence, whatever order they were added in.
	files       []*file
	definitions map[key][]*block
	survey      *survey
	macroGrid   func() int64
}

// key names a definition.
type key struct{ keyword, name string }

// block is the place of a statement, just past its keyword and any name.
type block struct {
	key
	file *file
	pos  int
	line int32
	// end is just past a macro, and fault says why it cannot be read, if the survey found that.
	end   int
	fault error
	// generated marks a via that is given by parameters, whose name is local to its file.
	generated bool
	// isDefault marks a via that routers may use.
	isDefault bool
	// digest identifies the content. It is set only on repeated definitions.
	digest *[sha256.Size]byte
}

type file struct {
	source  layout.Source
	data    []byte
	blocks  []*block
	layers  int
	dialect scan.Dialect
	// units is the file's DATABASE MICRONS, or 0.
	units int64
	// ruleUnits is the same if it stands before the layers, whose rules are rounded to it.
	ruleUnits int64
	// vias holds the first definition of each via in the file.
	vias  map[string]*block
	slips []slip
	// skimFrom is the place before which no macro is worth skimming.
	skimFrom int
}

// slip is a fault that leaves no doubt. Its format names its kind.
type slip struct {
	line         int32
	format, text string
}

func (f *file) slip(line int32, format string, args ...any) {
	f.slips = append(f.slips, slip{line, format, fmt.Sprintf(format, args...)})
}

// survey is what the first parse learns about numbers and names.
type survey struct {
	// step divides every distance, on surveyGrid.
	step int64
	// names numbers the layers and vias that statements refer to.
	names map[string]layout.LayerID
}

// Add reads a LEF file. The library keeps data.
func (l *Library) Add(data []byte, src layout.Source) error {
	if l.survey == nil {
		l.survey = &survey{step: surveyGrid, names: map[string]layout.LayerID{}}
		l.definitions = map[key][]*block{}
	}
	data, err := scan.ExpandAliases(src.File, data)
	if err != nil {
		return err
	}
	s := scan.New(src.File, data)
	f := &file{source: src, data: s.Data, dialect: scan.DefaultDialect, vias: map[string]*block{}}
	p := &parser{Scanner: s, file: f, survey: l.survey, indexing: true}
	if p.surveyFile(); p.Err != nil {
		return p.Err
	}
	l.files, l.macroGrid = append(l.files, f), sync.OnceValue(l.gridOfMacros)
	slices.SortStableFunc(l.files, compareFiles)
	for _, b := range f.blocks {
		if b.name != "" {
			l.define(b)
		}
	}
	return nil
}

// compareFiles puts the file with the most layers, the technology, first.
func compareFiles(a, b *file) int {
	return cmp.Or(cmp.Compare(b.layers, a.layers), cmp.Compare(a.source.File, b.source.File))
}

// define records a definition, unless an equal one takes precedence.
func (l *Library) define(b *block) {
	known := l.definitions[b.key]
	if len(known) > 0 {
		l.setDigest(b)
		l.setDigest(known[0])
	}
	known = append(known, b)
	slices.SortStableFunc(known, func(a, b *block) int { return compareFiles(a.file, b.file) })
	// The one that counts and one that differs from it are all that is needed.
	kept := []*block{known[0]}
	if i := slices.IndexFunc(known[1:], func(b *block) bool { return *b.digest != *known[0].digest }); i >= 0 {
		kept = append(kept, known[1+i])
	}
	l.definitions[b.key] = kept
}

func (l *Library) setDigest(b *block) {
	if b.digest != nil {
		return
	}
	p := b.parser()
	p.survey = &survey{step: surveyGrid, names: l.survey.names}
	switch b.keyword {
	case "LAYER":
		b.digest = digestOf(p.layer(b.name))
	case "VIA":
		b.digest = digestOf(p.via(b.name))
	case "NONDEFAULTRULE":
		b.digest = digestOf(p.rule(b.name))
	default:
		// What a fault leaves unread must not pass for equal.
		if b.digest = digestOf(p.macro(b.name)); p.Err != nil {
			b.digest = digestOf(b.file.data[b.pos:b.end])
		}
	}
}

func digestOf[T any](definition T) *[sha256.Size]byte {
	// Definitions hold only integers, strings and slices, which always encode.
	text, _ := json.Marshal(definition)
	sum := sha256.Sum256(text)
	return &sum
}

func (b *block) parser() *parser {
	return &parser{Scanner: scan.Scanner{File: b.file.source.File, Data: b.file.data, Pos: b.pos, Line: b.line}, file: b.file}
}

// Empty reports whether the library, which may be nil, has no files.
func (l *Library) Empty() bool { return l == nil || len(l.files) == 0 }

// Grid returns the coarsest grid that holds every distance in the technology,
// and half of every wire width. It holds those of most macros too.
func (l *Library) Grid() int64 {
	if l.Empty() {
		return 1
	}
	return surveyGrid / l.survey.step
}

// GridOfMacros is Grid for every distance in the library. It takes a pass over all macros.
func (l *Library) GridOfMacros() int64 { return l.macroGrid() }

// Size returns the number of bytes in the library's files.
func (l *Library) Size() (n int) {
	if !l.Empty() {
		for _, f := range l.files {
			n += len(f.data)
		}
	}
	return n
}

// Units returns the database units in a micron, from the first file that states them, or 0.
func (l *Library) Units() (units int64) {
	if !l.Empty() {
		for _, f := range l.files {
			units = cmp.Or(units, f.units)
		}
	}
	return units
}

// IgnoresCase reports whether a file says that names which differ only in case are one.
func (l *Library) IgnoresCase() bool {
	return !l.Empty() && slices.ContainsFunc(l.files, func(f *file) bool { return f.dialect.IgnoresCase() })
}

// Names yields the keyword and the name of each definition, in order of precedence.
func (l *Library) Names() iter.Seq2[string, string] {
	return func(yield func(keyword, name string) bool) {
		if l.Empty() {
			return
		}
		for _, f := range l.files {
			for _, b := range f.blocks {
				if b.name != "" && !yield(b.keyword, b.name) {
					return
				}
			}
		}
	}
}
