// Package def reads DEF into a design.
//
// A reader holds what is known of the design so far, and parsers read the text.
// The entries of the large sections go into a parser's batch, which the reader
// then merges, so that several parsers can work on one section at once.
//
// Start at read.go, then file.go.
package def

import (
	"cmp"
	"context"
	"errors"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/lef"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/scan"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/shape"
	"github.com/keepout-eda/keepout/formats/internal/syntax"
	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/internal/parallel"
	"github.com/keepout-eda/keepout/layout"
)

// maxGrid is the finest grid of a design, in ticks to a micron.
const maxGrid = 1 << 53

// Input is a DEF file and what is needed to read it.
type Input struct {
	Text   []byte
	Source layout.Source
	// Library may be nil.
	Library *lef.Library
	// Jobs is the number of parsers that may run at once, or 0 for one on each core.
	Jobs int
	// Chunk is the number of bytes that a parser takes at a time, or 0 for the default.
	Chunk int
}

// plan is what an attempt at reading assumes about the file. A usual file is
// read by the first. An attempt that finds its plan wrong fails with a better one.
type plan struct {
	// parts is the number of parts of a database unit that coordinates count in.
	parts int64
	// definitionsFirst reads the file in two passes, because it uses vias,
	// styles, rules or cells before the section that defines them.
	definitionsFirst bool
	// gridOfMacros takes a grid that holds every macro of the library.
	gridOfMacros bool
}

func (plan) Error() string { return "the file must be read again" }

// Read returns the design in a DEF file, which shares no memory with the input.
// It takes time linear in the file, and the result does not depend on Jobs.
func Read(ctx context.Context, in Input) (*layout.Design, error) {
	in.Jobs = parallel.Jobs(in.Jobs)
	if in.Chunk <= 0 {
		in.Chunk = 128 << 10
	}
	var err error
	if in.Text, err = scan.ExpandAliases(in.Source.File, in.Text); err != nil {
		return nil, err
	}
	for current := (plan{parts: 1}); ; {
		d, err := attempt(ctx, in, current)
		if errors.Is(err, lef.ErrCoarseGrid) && !current.gridOfMacros {
			current.gridOfMacros = true
		} else if !errors.As(err, &current) {
			return d, err
		}
	}
}

type reader struct {
	Input
	plan
	ctx     context.Context
	design  *layout.Design
	catalog *lef.Catalog
	// scale is the number of ticks in a database unit, and is even. No
	// coordinate is larger than limit units.
	scale, limit int64

	layers      map[string]layerUse
	styles      map[int64]layout.StyleID
	nets, cells nameIndex
	// macros is indexed by macro ID.
	macros   []macroPins
	macroIDs map[string]layout.MacroID
	dialect  scan.Dialect
	// spellings is nil unless names that differ only in case are one.
	spellings map[nameKey][]byte

	pins                []pinEntry
	pinIDs              map[string]layout.PinID
	deferredConnections []deferredConnection
	patterns            []deferredConnection
	mustJoins           []deferredConnection
	cellNets            []deferredConnection
	notes               []obstacleNote
	// runs holds the text of the last entry of each run section.
	runs     map[string]string
	sections map[string]bool
	// kept holds text by section, so that its order does not depend on where batches end.
	kept map[string][]keptText
}

func attempt(ctx context.Context, in Input, current plan) (*layout.Design, error) {
	r := &reader{
		Input: in, plan: current, ctx: ctx, design: &layout.Design{Format: kept.Format, Unit: "um"},
		layers: map[string]layerUse{}, styles: map[int64]layout.StyleID{},
		macros: []macroPins{{}}, macroIDs: map[string]layout.MacroID{}, pinIDs: map[string]layout.PinID{},
		dialect: scan.DefaultDialect, sections: map[string]bool{}, kept: map[string][]keptText{},
		runs: map[string]string{
			kept.WireOptions: kept.DefaultWiring,
			kept.ViaOptions:  kept.DefaultWiring, kept.PatchOptions: kept.DefaultWiring,
		},
	}
	r.design.Sources.Add(in.Source)
	if err := r.setUp(); err != nil {
		return nil, err
	}
	passes := []pass{everything}
	if r.definitionsFirst {
		passes = []pass{definitions, uses}
	}
	for _, which := range passes {
		p := r.newParser()
		if p.file(which); p.Err != nil {
			return nil, p.Err
		}
	}
	if err := r.finish(); err != nil {
		return nil, err
	}
	return r.design, nil
}

// setUp chooses the grid, and brings in the technology.
func (r *reader) setUp() error {
	units, err := r.findUnits()
	if err != nil {
		return err
	}
	d, stated := r.design, units != 0
	units = cmp.Or(units, r.Library.Units(), 1)
	if r.Library.IgnoresCase() {
		r.ignoreCase()
	}
	own, library := 2*r.parts, r.Library.Grid()
	if r.gridOfMacros {
		library = r.Library.GridOfMacros()
	}
	if units <= maxGrid/own {
		library /= decimal.GCD(library, own*units)
	}
	if units > maxGrid/own/library {
		return r.errorAt(layout.Pos{}, "no grid holds the LEF's distances, and coordinates in 1/%d of 1/%d micron", r.parts, units)
	}
	r.scale = own * library
	r.limit, d.FileGrid, d.Grid = layout.MaxCoordinate/r.scale, layout.Grid(units), layout.Grid(units*r.scale)
	if r.catalog, err = lef.NewCatalog(r.Library, d, shape.NewBudget(len(r.Text)+r.Library.Size())); err != nil {
		return err
	}
	for id, library := range d.Sources.All() {
		if id > 1 {
			r.keep(kept.Libraries, int32(id), library.File, layout.Pos{Source: 1})
		}
	}
	switch {
	case stated:
	case r.Library.Units() != 0:
		r.catalog.Warnings.Add(layout.Pos{Source: 1}, "there is no UNITS statement: the LEF's %d database units in a micron are taken", units)
	case !r.Library.Empty():
		return r.errorAt(layout.Pos{}, "there is no UNITS statement here or in a LEF, so the coordinates cannot be set beside the LEF's")
	default:
		d.Unit = ""
		r.catalog.Warnings.Add(layout.Pos{Source: 1}, "there is no UNITS statement: lengths are in the file's own numbers")
	}
	return nil
}

// findUnits returns the number of database units in a micron, or 0 if the file does not say.
func (r *reader) findUnits() (int64, error) {
	s := scan.New(r.Source.File, r.Text)
	for s.Peek() != 0 {
		if s.AcceptWord("HISTORY") {
			s.Through(";")
		} else if !s.AcceptWord("UNITS") {
			s.Word()
		} else if s.AcceptWord("DISTANCE") {
			units := readUnits(&s)
			return units, s.Err
		}
	}
	// A fault is left to the parser, which knows more about its place.
	return 0, nil
}

// readUnits reads the rest of a statement that begins UNITS DISTANCE.
func readUnits(s *scan.Scanner) int64 {
	s.ExpectWord("MICRONS")
	units, exact := s.Fixed(0)
	if units < 1 || !exact {
		s.Fail("the database units in a micron must be a positive whole number")
	}
	s.Expect(';')
	return units
}

func (r *reader) errorAt(pos layout.Pos, format string, args ...any) error {
	return syntax.Errorf(r.Source.File, int(pos.Line), format, args...)
}

type keptText struct {
	text  string
	pos   layout.Pos
	owner int32
}

// keep stores text for the writer.
func (r *reader) keep(section string, owner int32, text string, pos layout.Pos) {
	r.kept[section] = append(r.kept[section], keptText{text, pos, owner})
}

// keepRun records the options of object id, at pos, if they differ from those
// of the object before it, at previous.
func (r *reader) keepRun(section, text string, id int32, pos, previous layout.Pos) {
	if r.runs[section] == text {
		return
	}
	if pos != previous {
		id = 0
	}
	r.runs[section] = text
	r.keep(section, id, text, pos)
}
