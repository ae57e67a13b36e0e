package csv

import (
	"errors"
	"fmt"
	"strings"

	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/layout"
)

// form is the dimension of a figure.
type form int

const (
	points form = iota + 1
	lines
	polygons
)

// wktShape is a shape in well-known text: a list of vertices for each of its parts.
type wktShape struct {
	form  form
	parts [][]layout.Point
}

// formOf returns the form that text opens with, or 0, and whether it has several parts.
func formOf(text string) (f form, multi bool) {
	keyword, _, _ := strings.Cut(text, "(")
	keyword, multi = strings.CutPrefix(strings.ToUpper(strings.TrimSpace(keyword)), "MULTI")
	switch keyword {
	case "POINT":
		return points, multi
	case "LINESTRING":
		return lines, multi
	case "POLYGON":
		return polygons, multi
	}
	return 0, false
}

// parseWKT reads a two-dimensional point, line string or polygon, or several of one form.
func parseWKT(text string, ruler *decimal.Ruler) (wktShape, error) {
	form, multi := formOf(text)
	open := strings.IndexByte(text, '(')
	if form == 0 || open < 0 {
		return wktShape{}, fmt.Errorf("found %.40q, want a POINT, LINESTRING or POLYGON in two dimensions, or a MULTI of one", text)
	}
	p := wktParser{rest: text[open:], ruler: ruler, wktShape: wktShape{form: form}}
	var err error
	if multi {
		err = p.list(p.part)
	} else {
		err = p.part()
	}
	if err == nil && strings.TrimSpace(p.rest) != "" {
		err = p.unexpected("the end of the shape")
	}
	if err != nil {
		return wktShape{}, err
	}
	return p.wktShape, nil
}

type wktParser struct {
	wktShape
	rest  string
	ruler *decimal.Ruler
}

const wktBlanks = " \t\r\n"

func (p *wktParser) take(mark string) (found bool) {
	p.rest, found = strings.CutPrefix(strings.TrimLeft(p.rest, wktBlanks), mark)
	return found
}

func (p *wktParser) unexpected(want string) error {
	if p.rest == "" {
		return fmt.Errorf("the shape ends early, want %s", want)
	}
	return fmt.Errorf("found %.20q, want %s", p.rest, want)
}

// list reads items between brackets.
func (p *wktParser) list(item func() error) error {
	if !p.take("(") {
		return p.unexpected(`"("`)
	}
	for {
		if err := item(); err != nil {
			return err
		}
		if p.take(")") {
			return nil
		}
		if !p.take(",") {
			return p.unexpected(`"," or ")"`)
		}
	}
}

func (p *wktParser) part() error {
	p.parts = append(p.parts, nil)
	next := strings.TrimLeft(p.rest, wktBlanks)
	switch {
	case p.form == points && !strings.HasPrefix(next, "("):
		return p.vertex()
	case p.form != polygons, !opensTwice(next):
		return p.list(p.vertex) // a polygon too, where people leave out the second bracket
	}
	return p.list(func() error {
		if p.parts[len(p.parts)-1] != nil {
			return errors.New("the polygon has a hole: give it as polygons without holes that overlap")
		}
		return p.list(p.vertex)
	})
}

func opensTwice(text string) bool {
	return strings.HasPrefix(strings.TrimLeft(strings.TrimPrefix(text, "("), wktBlanks), "(")
}

func (p *wktParser) vertex() error {
	var at [2]int64
	for i := range at {
		p.rest = strings.TrimLeft(p.rest, wktBlanks)
		end := strings.IndexAny(p.rest, wktBlanks+",()")
		if end < 0 {
			end = len(p.rest)
		}
		if end == 0 {
			return p.unexpected(`a vertex "x y"`)
		}
		n, err := decimal.Parse(p.rest[:end])
		if err != nil {
			return err
		}
		at[i], p.rest = p.ruler.Ticks(n), p.rest[end:]
	}
	last := &p.parts[len(p.parts)-1]
	*last = append(*last, layout.Pt(at[0], at[1]))
	return nil
}

// formatWKT writes a ring as a POLYGON.
func formatWKT(ring layout.Polygon, grid layout.Grid) string {
	var text strings.Builder
	for i := range len(ring) + 1 {
		at := ring[i%len(ring)]
		text.WriteString("," + grid.Format(at.X) + " " + grid.Format(at.Y))
	}
	return "POLYGON((" + text.String()[1:] + "))"
}
