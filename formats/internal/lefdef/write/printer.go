package write

import (
	"bufio"
	"io"
	"strconv"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/scan"
	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// printer writes lines of words. Its errors surface when it is closed.
type printer struct {
	out *bufio.Writer
	// unit is the number of ticks in the unit that distances are written in.
	unit layout.Grid
	// step divides every distance so far, reach is the largest, and rounded
	// counts those that have more than six decimals in the unit.
	step, reach int64
	rounded     int
}

func newPrinter(w io.Writer, unit layout.Grid) *printer {
	return &printer{out: bufio.NewWriterSize(w, 1<<16), unit: unit, step: unit.Ticks()}
}

// line starts a line, with an indent of two spaces for each level.
func (p *printer) line(level int, first string, more ...string) {
	p.out.WriteString("\n        "[:1+2*level])
	p.out.WriteString(first)
	p.words(more...)
}

// words adds to the line those words that are not empty.
func (p *printer) words(words ...string) {
	for _, w := range words {
		if w != "" {
			p.out.WriteByte(' ')
			p.out.WriteString(w)
		}
	}
}

func (p *printer) number(n int64) {
	p.out.Write(strconv.AppendInt(append(p.out.AvailableBuffer(), ' '), n, 10))
}

func (p *printer) lengths(ticks ...int64) {
	for _, v := range ticks {
		p.reach = max(p.reach, geom.Abs(v))
		if unit := p.unit.Ticks(); v%unit == 0 {
			p.number(v / unit)
			continue
		}
		p.step = decimal.GCD(p.step, v)
		if tooFine(p.unit, v) {
			p.rounded++
		}
		p.words(p.unit.Format(v))
	}
}

// tooFine reports whether a distance has more decimals in a unit than a reader keeps.
func tooFine(unit layout.Grid, ticks int64) bool {
	return scan.Million%(unit.Ticks()/decimal.GCD(unit.Ticks(), ticks)) != 0
}

// option adds a keyword and its distance, unless that is 0.
func (p *printer) option(keyword string, ticks int64) {
	if ticks != 0 {
		p.words(keyword)
		p.lengths(ticks)
	}
}

// flag adds a keyword if it is wanted.
func (p *printer) flag(keyword string, wanted bool) {
	if wanted {
		p.words(keyword)
	}
}

func (p *printer) points(points ...layout.Point) {
	for _, at := range points {
		p.words("(")
		p.lengths(at.X, at.Y)
		p.words(")")
	}
}

func (p *printer) close() error {
	p.out.WriteByte('\n')
	return p.out.Flush()
}

// figure returns the keyword and the points that spell a shape.
func figure(s layout.Shape) (keyword string, points []layout.Point) {
	if s.Polygon != nil {
		return "POLYGON", s.Polygon
	}
	return "RECT", []layout.Point{s.Rect.Min, s.Rect.Max}
}

var useNames = [...]string{layout.Signal: "SIGNAL", layout.Power: "POWER", layout.Ground: "GROUND"}

var directionNames = [...]string{layout.Input: "INPUT", layout.Output: "OUTPUT", layout.InOut: "INOUT", layout.Feedthrough: "FEEDTHRU"}

// statusNames has no name for Movable, which cells and wiring spell differently.
var statusNames = [...]string{layout.Fixed: "FIXED", layout.Cover: "COVER"}
