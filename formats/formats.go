// Package formats reads designs from files and writes them back, in the same
// format or another.
//
// [Read] tells the format from the content, then from the name, and unpacks
// gzip. [Merge] adds pins, obstacles, wires or a solution to a design. [Write]
// lists what its format cannot carry, and [Verify] reads the result back.
// Numbers are exact in both directions.
//
// Start at table.go, which has a row for each format.
package formats

import (
	"errors"

	"github.com/keepout-eda/keepout/formats/internal/syntax"
)

// Format is a file format, named by its usual extension.
type Format string

// The formats that [Write] writes.
const (
	// CSV is a table with a row for each object.
	CSV Format = "csv"
	// STP is SteinLib's format, for a graph or for points among rectangles.
	STP Format = "stp"
	// GR is the graph format of PACE 2018.
	GR Format = "gr"
	// DEF is a chip's design.
	DEF Format = "def"
	// LEF is the technology and cells that a DEF refers to.
	LEF Format = "lef"
	// TXT is the plain text of the obstacle benchmarks: counts, pins, rectangles.
	TXT Format = "txt"
	// OST is a solution of a graph, in the form of PACE 2018.
	OST Format = "ost"
	// SOL is a solution of a graph, in the form of the 11th DIMACS challenge.
	SOL Format = "sol"
	// ICCAD is a case of the ICCAD 2017 contest, problem B: an open net on layers.
	ICCAD Format = "iccad"
	// ANS is the lines and vias that answer such a case.
	ANS Format = "ans"
)

// ErrNotDesign is wrapped by the error for a file that is no design at all,
// such as a README, a LEF, a solution or a table of results. A damaged design
// gives another error.
var ErrNotDesign = errors.New("not a design")

// ParseError is a fault in an input file.
type ParseError struct {
	File string
	// Line counts from 1, and is 0 for a fault of the whole file.
	Line int
	Err  error
}

func (e *ParseError) Error() string { return (*syntax.Error)(e).Error() }

// Unwrap returns the cause.
func (e *ParseError) Unwrap() error { return e.Err }

// published returns a reader's error as a [*ParseError], and any other as it is.
func published(err error) error {
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return (*ParseError)(fault)
	}
	return err
}
