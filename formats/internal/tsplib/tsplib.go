// Package tsplib reads the points of a TSPLIB file as the pins of one net. It
// takes the lines "KEY : value" and NODE_COORD_SECTION, and passes over every
// other section. Start at [Read].
package tsplib

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/formats/internal/syntax"
	"github.com/keepout-eda/keepout/layout"
)

// Format is the format of a design that [Read] made.
const Format = "tsp"

const pointSection = "NODE_COORD_SECTION"

// keyword splits a line such as "DIMENSION : 52". The key is in upper case.
func keyword(lines *syntax.Lines) (key, value string) {
	key, value, found := strings.Cut(string(lines.Text), ":")
	if !found {
		key, value = string(lines.Word(0)), lines.From(1)
	}
	return strings.ToUpper(strings.TrimSpace(key)), strings.TrimSpace(value)
}

// headerKeys are those that a file may start with.
var headerKeys = strings.Fields("NAME TYPE COMMENT DIMENSION CAPACITY EDGE_WEIGHT_TYPE EDGE_WEIGHT_FORMAT " +
	"EDGE_DATA_FORMAT NODE_COORD_TYPE DISPLAY_DATA_TYPE")

// FirstSection returns the name of the section that follows a TSPLIB header, or
// "" if the current line starts no such file.
func FirstSection(lines syntax.Lines) string {
	const mostHeaderLines = 100
	for n := 0; n < mostHeaderLines && lines.Len() > 0; n++ {
		key, value := keyword(&lines)
		if key == pointSection || n > 0 && value == "" && strings.HasSuffix(key, "_SECTION") {
			return key
		}
		if n == 0 && !slices.Contains(headerKeys, key) {
			break
		}
		lines.NextWords()
	}
	return ""
}

// Read reads a point set. A file that gives only distances is an error.
func Read(ctx context.Context, text []byte, in build.Input) (*layout.Design, error) {
	return build.Design(in, Format, func(b *build.Builder) error {
		r := reader{Builder: b, lines: in.Lines(text), header: map[string]entry{}}
		for r.lines.NextWords() && !r.lines.Is(0, "EOF") {
			if err := cmp.Or(r.Halt(ctx), r.line()); err != nil {
				return err
			}
		}
		if r.lines.NextWords() {
			r.Warnf(r.lines.Line, "text after EOF is not read")
		}
		return r.finish()
	})
}

type reader struct {
	*build.Builder
	lines   syntax.Lines
	header  map[string]entry
	section string
}

// entry is the value of a keyword.
type entry struct {
	value string
	line  int
}

func (r *reader) line() error {
	l := &r.lines
	if l.Numeric(0) && r.section != pointSection && r.section != "" {
		return nil
	}
	if l.Numeric(0) && r.section == pointSection {
		return r.point()
	}
	switch key, value := keyword(l); {
	case strings.HasSuffix(key, "_SECTION"):
		if r.section = key; key != pointSection {
			r.Warnf(l.Line, "%.40s is not read", key)
			r.Leave(key, l)
		}
	case r.section == pointSection && !slices.Contains(headerKeys, key):
		return l.Unexpected(`a point "number x y"`)
	case r.section == "" && l.Numeric(0):
		return l.Errorf("found %.60q before %s", l.Text, pointSection)
	case key == "COMMENT":
		r.Leave(key, l)
	default:
		r.header[key] = entry{value, l.Line}
	}
	return nil
}

func (r *reader) point() error {
	l := &r.lines
	if l.Len() == 4 && r.Pins.Len() == 0 {
		return l.Errorf("this TSPLIB file has points in three dimensions, and keepout routes in the plane")
	}
	var at layout.Point
	if err := cmp.Or(l.Want(3, `a point "number x y"`), l.Ticks(1, r.Ruler, &at.X, &at.Y)); err != nil {
		return err
	}
	r.AddPoint(at, l.Line)
	return nil
}

func (r *reader) finish() error {
	distance := r.header["EDGE_WEIGHT_TYPE"]
	if r.Pins.Len() == 0 {
		return r.Errorf(distance.line, "this TSPLIB file has no coordinates to route: it lists no point in a %s, and its EDGE_WEIGHT_TYPE is %.40s",
			pointSection, cmp.Or(distance.value, "not stated"))
	}
	if stated, ok := r.header["DIMENSION"]; ok {
		count, err := syntax.Whole(stated.value, 0, build.MaxCount, "a count of points")
		if err != nil {
			return r.Errorf(stated.line, "%w", err)
		}
		if err := r.CompareCount(stated.line, "the file", count, r.Pins.Len(), "point"); err != nil {
			return err
		}
	}
	r.Name, r.Metric = cmp.Or(strings.TrimSuffix(r.header["NAME"].value, ".tsp"), r.Name), layout.Rectilinear
	if strings.EqualFold(distance.value, "GEO") {
		r.Warnf(distance.line, "latitudes and longitudes are taken as x and y in a plane")
	}
	r.Warnf(distance.line, "the points are one net: lengths are rectilinear unless another metric is chosen, and do not compare with TSPLIB's tours")
	return nil
}
