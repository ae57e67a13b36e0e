// Package steinlib reads and writes SteinLib's STP format, PACE's subset of it,
// and the solution formats of PACE 2018 and the 11th DIMACS challenge.
//
// It reads line by line, and keeps what it does not interpret. Start at read.go.
package steinlib

import (
	"bytes"
	"context"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/formats/internal/syntax"
	"github.com/keepout-eda/keepout/layout"
)

// Dialect is the Format of the Verbatim text of both STP and PACE files.
const Dialect = "stp"

// The sections that the reader knows, as Verbatim names them. Text between
// sections has the section "".
const (
	commentSection     = "Comment"
	graphSection       = "Graph"
	terminalsSection   = "Terminals"
	coordinatesSection = "Coordinates"
	obstaclesSection   = "Obstacles"
	solutionSection    = "Solution"
	resultSection      = "Result"
	treeSection        = "Tree Decomposition"
	// wholeInstance is the section of the one text that a variant keeps.
	wholeInstance = "instance"
)

var sectionNames = map[string]string{
	"comment": commentSection, "comments": commentSection, "graph": graphSection,
	"terminals": terminalsSection, "coordinates": coordinatesSection, "obstacles": obstaclesSection,
	"solution": solutionSection, "result": resultSection, "tree decomposition": treeSection,
}

// Read reads each instance of an STP or PACE file, as a design of the given format.
func Read(ctx context.Context, text []byte, in build.Input, format string) ([]*layout.Design, error) {
	var designs []*layout.Design
	for start := in.Lines(text); ; {
		var r *reader
		d, err := build.Design(in, format, func(b *build.Builder) error {
			r = &reader{Builder: b, lines: start}
			return r.instance(ctx)
		})
		if err != nil {
			return nil, err
		}
		designs, start = append(designs, d), r.lines
		next := start
		if !next.NextWords() {
			return designs, nil
		}
		if !Opens(&next) {
			d.Warnings = append(d.Warnings, layout.Remark{Pos: build.At(next.Line), Text: "text after EOF is not read"})
			return designs, nil
		}
		if len(designs) == maxInstances {
			return nil, next.Errorf("the file holds more than %d instances", maxInstances)
		}
	}
}

const maxInstances = 100_000

// Opens reports whether the current line can start an instance.
func Opens(lines *syntax.Lines) bool {
	return isMagic(lines) || lines.Is(0, "SECTION") && lines.Len() > 1
}

// isMagic allows the last digit to differ, as it does in adapted formats.
func isMagic(lines *syntax.Lines) bool {
	word := lines.Word(0)
	return len(word) == len("33D32945") && bytes.EqualFold(word[:7], []byte("33D3294"))
}

// reader reads one instance.
type reader struct {
	*build.Builder
	lines syntax.Lines
	graph layout.Graph

	// section is the open section, which started at sectionLine.
	section     string
	sectionLine int
	seen        map[string]bool

	nodes, edges, terminals, obstacles declared
	// twoWay counts arcs with a cost each way, which Edges counts twice.
	twoWay int
	// backWeights has, for each edge that is an arc, the cost of the way back.
	backWeights map[layout.EdgeID]int64
	// weightless says that edges come without weights.
	weightless bool
	// listed has the T lines, root the Root line, and points the DD lines.
	listed, points []nodeLine
	root           nodeLine
	// otherPoints counts coordinates of one or three dimensions.
	otherPoints int
	problem     string
	problemLine int
	// length is the Length of the Result section, which is a claim if a tree comes with it.
	length      layout.Verbatim
	linkWeights []string
}

// declared is a count that the file states, at a line that is 0 if it does not.
type declared struct{ count, line int }

// nodeLine is a line about one node.
type nodeLine struct {
	node, line int
	at         layout.Point
}

func (r *reader) instance(ctx context.Context) error {
	r.seen, r.backWeights = map[string]bool{}, map[layout.EdgeID]int64{}
	text := r.lines.Rest
	ended := false
	for !ended && r.lines.Next() {
		if isMagic(&r.lines) && len(r.seen) > 0 {
			return r.lines.Errorf("a new instance starts before the EOF of the last one")
		}
		if r.lines.Line%4096 == 0 && r.Halt(ctx) != nil {
			return r.Halt(ctx)
		}
		ended = r.lines.Is(0, "EOF")
		if err := r.line(); err != nil {
			return err
		}
	}
	if r.section != "" {
		return r.lines.Errorf("the file ends inside SECTION %s (line %d): it may be cut short", r.section, r.sectionLine)
	}
	if text = text[:len(text)-len(r.lines.Rest)]; !ended {
		r.Warnf(r.lines.Line, "the file ends without EOF")
		text = slices.Concat(text, []byte("\nEOF"))
	}
	return r.finish(text)
}

func (r *reader) line() error {
	l := &r.lines
	switch {
	case l.Len() == 0, isMagic(l):
	case l.Is(0, "END") && (l.Len() == 1 || r.section != commentSection):
		r.section = ""
	case l.Is(0, "EOF"):
		r.closeSection()
	case l.Is(0, "SECTION"):
		r.closeSection()
		r.openSection()
	default:
		understood, err := r.entry()
		if err != nil {
			return err
		}
		if !understood {
			r.keep(string(l.Text))
			return nil
		}
	}
	if l.Comment != nil {
		r.keep(string(l.Comment))
	}
	if r.section == graphSection && r.nodes.line != 0 {
		r.plainEdges()
	}
	return nil
}

func (r *reader) closeSection() {
	if r.section != "" {
		r.Warnf(r.sectionLine, "SECTION %s has no END", r.section)
	}
	r.section = ""
}

func (r *reader) openSection() {
	name := strings.Join(strings.Fields(r.lines.From(1)), " ")
	key := strings.ToLower(name)
	r.section, r.sectionLine = name, r.lines.Line
	if known, ok := sectionNames[key]; ok {
		r.section = known
		if known == solutionSection && r.graph.Solution == nil {
			r.graph.Solution = &layout.Solution{Pos: build.At(r.sectionLine)}
		}
	} else {
		r.keep("") // so that the section is written back even if it is empty
		if variant, ok := sectionVariants[key]; ok {
			r.vary(variant)
		} else {
			r.Warnf(r.lines.Line, "SECTION %.40s is not interpreted", name)
		}
	}
	r.seen[r.section] = true
}

// keep stores text of the open section that the model has no place for.
func (r *reader) keep(text string) {
	r.Verbatim.Add(r.verbatim(text))
}

func (r *reader) verbatim(text string) layout.Verbatim {
	return layout.Verbatim{Format: Dialect, Section: r.section, Text: text, Pos: build.At(r.lines.Line)}
}

// entry reads a line within a section, and reports whether the model holds it.
func (r *reader) entry() (understood bool, err error) {
	switch r.section {
	case "":
		return false, r.strayLine()
	case commentSection:
		return r.commentLine(), nil
	case graphSection:
		return r.graphLine()
	case terminalsSection:
		return r.terminalLine()
	case coordinatesSection:
		return r.coordinateLine()
	case obstaclesSection:
		return r.obstacleLine()
	case solutionSection:
		return r.solutionLine()
	case resultSection:
		if r.lines.Is(0, "Length") && r.lines.Len() == 2 && r.lines.Numeric(1) {
			r.length = r.verbatim(r.lines.From(0))
			return true, nil
		}
	}
	return false, nil
}
