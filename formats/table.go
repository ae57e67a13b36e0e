package formats

import (
	"context"
	"io"
	"slices"

	"github.com/keepout-eda/keepout/formats/internal/bench"
	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/formats/internal/csv"
	"github.com/keepout-eda/keepout/formats/internal/iccad"
	"github.com/keepout-eda/keepout/formats/internal/ispd"
	"github.com/keepout-eda/keepout/formats/internal/lefdef"
	"github.com/keepout-eda/keepout/formats/internal/salt"
	"github.com/keepout-eda/keepout/formats/internal/steinlib"
	"github.com/keepout-eda/keepout/formats/internal/tsplib"
	"github.com/keepout-eda/keepout/layout"
)

// format is a row of the table of formats.
type format struct {
	name Format
	// opens reports whether a text starts as this format does. It is nil for one that is no text.
	opens func(head) bool
	// byExtension are the extensions that stand for the format where no row's opens does.
	byExtension []Format
	parse       parser
	// damagedIfEmpty makes a file of this extension with no text an error, where
	// another is passed over as no design.
	damagedIfEmpty bool
	// solution marks a file that is only read after its instance.
	solution bool

	// write is nil for a format that is only read.
	write func(io.Writer, *layout.Design) (losses []string, err error)
	// only is the one form that the format has, if not both.
	only Form
	// oneNet is true if a planar instance is one net among rectangles.
	oneNet bool
	// reduce, if set, takes from an instance what the format has no words for.
	reduce func(*conversion, *layout.Design) (*layout.Design, error)
	// differ, if set, replaces the comparison of everything in [Verify].
	differ func(want, got *layout.Design) error
}

// The formats that are only read.
const (
	workbook    Format = "xlsx"
	escapeGraph Format = bench.GraphFormat
	linkList    Format = "edge"
	segmentList Format = "st"
	tour        Format = "tour"
	// prose is text that holds no data.
	prose Format = "prose"
)

// known is the table of formats. Detection tries its rows in order.
var known = []format{
	{name: GR, opens: opensPACE, byExtension: []Format{GR}, parse: parseSections, damagedIfEmpty: true,
		write: lossless(steinlib.WritePACE), only: AsGraph, reduce: reduceToPACE},
	{name: SOL, opens: opensDIMACSSolution, byExtension: []Format{SOL}, parse: fromText(steinlib.ReadDIMACSSolution), solution: true,
		write: lossless(steinlib.WriteDIMACSSolution), only: AsGraph, reduce: reduceToSolution, differ: solutionsDiffer},
	{name: STP, opens: opensSections, byExtension: []Format{STP}, parse: parseSections, damagedIfEmpty: true,
		write: lossless(steinlib.WriteSTP), oneNet: true, reduce: reduceToSTP, differ: stpDiffers},
	{name: OST, opens: startsWith("VALUE", 0), byExtension: []Format{OST}, parse: fromText(steinlib.ReadPACESolution), solution: true,
		write: lossless(steinlib.WritePACESolution), only: AsGraph, reduce: reduceToSolution, differ: solutionsDiffer},
	{name: ICCAD, opens: opensCase, byExtension: []Format{ICCAD}, parse: fromText(iccad.ReadCase), damagedIfEmpty: true,
		write: lossless(iccad.WriteCase), only: AsPlanar, reduce: reduceToCase},
	{name: ANS, opens: opensAnswer, byExtension: []Format{ANS}, parse: fromText(iccad.ReadAnswer), solution: true,
		write: lossless(iccad.WriteAnswer), only: AsPlanar, reduce: reduceToAnswer, differ: answersDiffer},
	{name: escapeGraph, opens: opensEscapeGraph, parse: fromText(bench.ReadGraph)},
	{name: linkList, opens: startsWith("E", 3), parse: single(parseLinks), solution: true},
	{name: segmentList, opens: startsWith("E", 5), parse: fromText(bench.ReadSegments), solution: true},
	{name: prose, opens: namedLikeProse, parse: refuse(noKnownFormat)},
	{name: tour, opens: opensTour, parse: refuse("it is a TSPLIB tour, which has no coordinates")},
	{name: tsplib.Format, opens: opensTSPLIB, byExtension: []Format{tsplib.Format}, parse: fromText(tsplib.Read), damagedIfEmpty: true},
	{name: salt.Format, opens: func(h head) bool { return salt.Opens(h.Lines) }, parse: fromText(salt.Read)},
	{name: ispd.Format, opens: func(h head) bool { return ispd.Opens(h.Lines) }, parse: fromText(ispd.Read)},
	{name: TXT, opens: opensBenchmark, parse: fromText(bench.ReadText),
		write: lossless(bench.WriteText), only: AsPlanar, oneNet: true, reduce: reduceToText},
	{name: DEF, opens: opensStatementsOf(DEF), byExtension: []Format{DEF}, parse: single(parseDEF), damagedIfEmpty: true,
		write: lefdef.WriteDEF, only: AsPlanar, reduce: reduceToDEF, differ: lefdef.Differ},
	{name: LEF, opens: opensStatementsOf(LEF), byExtension: []Format{LEF, "tlef"}, parse: refuse("it is a LEF library; give it with ReadOptions.Library"),
		write: writeLEF, only: AsPlanar},
	{name: CSV, opens: opensTable, parse: single(parseTables), damagedIfEmpty: true,
		write: lossless(csv.Write), reduce: reduceToTable, differ: tablesDiffer},
	{name: workbook, parse: single(parseTables), damagedIfEmpty: true},
}

// row returns the table's row for f, or the zero row.
func (f Format) row() format {
	if i := slices.IndexFunc(known, func(row format) bool { return row.name == f }); i >= 0 {
		return known[i]
	}
	return format{}
}

// Writable lists the formats that [Write] writes, in alphabetical order.
func Writable() (names []Format) {
	for _, row := range known {
		if row.write != nil {
			names = append(names, row.name)
		}
	}
	slices.Sort(names)
	return names
}

// parser returns what a file holds. A solution is a design with nothing else.
type parser func(context.Context, *file) ([]*layout.Design, error)

// single is the parser of a format whose files hold one design.
func single(parse func(context.Context, *file) (*layout.Design, error)) parser {
	return func(ctx context.Context, f *file) ([]*layout.Design, error) {
		d, err := parse(ctx, f)
		if err != nil {
			return nil, err
		}
		return []*layout.Design{d}, nil
	}
}

// fromText is the same for a reader that takes no options.
func fromText(read func(context.Context, []byte, build.Input) (*layout.Design, error)) parser {
	return single(func(ctx context.Context, f *file) (*layout.Design, error) { return read(ctx, f.data, f.Input) })
}

// refuse is the parser of a format that holds no design.
func refuse(why string) parser {
	return func(_ context.Context, f *file) ([]*layout.Design, error) { return nil, f.notDesign(0, why) }
}

func writeLEF(w io.Writer, d *layout.Design) ([]string, error) {
	return lefdef.LEFLosses(d), lefdef.WriteLEF(w, d)
}

// lossless adapts a writer that writes all that its row's reduce leaves.
func lossless(write func(io.Writer, *layout.Design) error) func(io.Writer, *layout.Design) ([]string, error) {
	return func(w io.Writer, d *layout.Design) ([]string, error) { return nil, write(w, d) }
}
