// Package build holds what the readers of planar instances and graphs share:
// their options, warnings, default names and rules for shapes.
//
// Start at [Builder].
package build

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/syntax"
	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/layout"
)

const (
	// MaxCount is the most nodes, edges, pins or rows that a file may have or claim.
	MaxCount = 1_000_000_000
	// maxWarnings is the number of warnings that one file gives in full.
	maxWarnings = 100
)

// Input says where a text came from and how to take it.
type Input struct {
	Source layout.Source
	// Grow moves each side of a rectangular obstacle outwards.
	Grow decimal.Number
	// Host is the design that the file will be merged into, or nil.
	Host *layout.Design
}

// Lines returns a walk through text, which came from in.
func (in Input) Lines(text []byte) syntax.Lines {
	return syntax.Lines{File: in.Source.File, Rest: text}
}

// Stem returns the name of a file without its folder and extensions.
func Stem(file string) string {
	name := filepath.Base(file)
	if strings.EqualFold(filepath.Ext(name), ".gz") {
		name = name[:len(name)-len(".gz")]
	}
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// Builder fills one design, in one pass of [decimal.Measure].
type Builder struct {
	*layout.Design
	// Ruler measures coordinates, and Weights the edges of a graph.
	Ruler, Weights *decimal.Ruler

	in            Input
	warnings      int
	flat, crossed tally
	ungrown       tally
	netLines      map[string]int
}

// tally counts the lines that share a warning.
type tally struct{ count, firstLine int }

func (t *tally) add(line int) {
	if t.count++; t.count == 1 {
		t.firstLine = line
	}
}

// Design makes a design of the given format with fill, which is called again
// whenever the numbers that it met need another grid.
func Design(in Input, format string, fill func(*Builder) error) (*layout.Design, error) {
	var b *Builder
	ruler, weights := decimal.NewRuler(in.Host), decimal.NewRuler(nil)
	weights.Summed = true
	err := decimal.Measure(func() error {
		d := &layout.Design{Name: Stem(in.Source.File), Format: format, Grid: ruler.Grid()}
		d.Sources.Add(in.Source)
		b = &Builder{Design: d, Ruler: ruler, Weights: weights, in: in}
		return fill(b)
	}, ruler, weights)
	if err != nil && (ruler.Stale() || weights.Stale()) {
		return nil, b.Errorf(0, "%w", err)
	}
	if err != nil {
		return nil, err
	}
	if weights.Overflows() {
		return nil, b.Errorf(0, "the edge weights add up to more than 2^60")
	}
	if b.Graph != nil {
		b.Graph.Grid = weights.Grid()
	}
	b.summarise()
	return b.Design, nil
}

var errStale = errors.New("the grid is too coarse")

// Halt returns an error if the pass should end: because ctx is done, or because
// the pass will be repeated on another grid anyway.
func (b *Builder) Halt(ctx context.Context) error {
	if ctx.Err() == nil && (b.Ruler.Stale() || b.Weights.Stale()) {
		return errStale
	}
	return ctx.Err()
}

// At returns the position of a line of the file.
func At(line int) layout.Pos { return layout.Pos{Source: 1, Line: int32(line)} }

// Errorf returns an error at a line of the file.
func (b *Builder) Errorf(line int, format string, args ...any) error {
	return syntax.Errorf(b.in.Source.File, line, format, args...)
}

// Warnf notes a slip that leaves no doubt about the meaning.
func (b *Builder) Warnf(line int, format string, args ...any) {
	if b.warnings++; b.warnings <= maxWarnings {
		b.remark(line, format, args...)
	}
}

func (b *Builder) remark(line int, format string, args ...any) {
	b.Warnings = append(b.Warnings, layout.Remark{Pos: At(line), Text: fmt.Sprintf(format, args...)})
}

// summarise adds the warnings that stand for many lines.
func (b *Builder) summarise() {
	if b.warnings > maxWarnings {
		b.remark(0, "%d more warnings are not shown", b.warnings-maxWarnings)
	}
	if n, places := b.Ruler.Rounded(); n > 0 {
		b.remark(0, "%s rounded to %d decimals", Count(n, "long number"), places)
	}
	if n, places := b.Weights.Rounded(); n > 0 {
		b.remark(0, "%s rounded to %d decimals", Count(n, "long weight"), places)
	}
	hint := ""
	if b.Format == "txt" {
		hint = "; if the file's rectangles were shrunk by 1, ReadOptions.Grow 1 restores them"
	}
	if b.flat.count > 0 {
		b.remark(b.flat.firstLine, "%s with no area, blocking nothing%s", Count(b.flat.count, "rectangle"), hint)
	}
	if b.crossed.count > 0 && hint != "" {
		b.remark(b.crossed.firstLine, "%s with crossed corners, read as swapped%s", Count(b.crossed.count, "rectangle"), hint)
	}
	if b.ungrown.count > 0 {
		b.remark(b.ungrown.firstLine, "%s not grown: ReadOptions.Grow applies to rectangles", Count(b.ungrown.count, "polygon"))
	}
}

// Count writes a number of things, such as "1 pin" or "2 pins".
func Count(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}
