package def

import (
	"errors"
	"fmt"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/scan"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/shape"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// parser reads a stretch of the file.
type parser struct {
	scan.Scanner
	*reader
	// speculative is set on a parser that runs beside others. It must change
	// nothing in the reader.
	speculative bool
	out         batch
	// links wait until they fill a group of lookups, or the batch ends.
	links   []link
	lookups group

	// options gathers the text of the current entry's uninterpreted options.
	options []byte
	texts   map[string]string
	names   strings.Builder
	// wiring holds the options of the wiring being read, and wiringText spells them.
	wiring      kept.Wiring
	wiringText  string
	wiringTexts map[kept.Wiring]string
	status      layout.Status
}

func (r *reader) newParser() *parser {
	return &parser{
		Scanner: scan.New(r.Source.File, r.Text), reader: r,
		texts: map[string]string{}, wiringTexts: map[kept.Wiring]string{},
	}
}

var errNotAlone = errors.New("a parser that runs beside others cannot add to the design")

// alone reports whether the parser may change the reader. A speculative one
// gives up instead, and its chunk is parsed again.
func (p *parser) alone() bool {
	if p.speculative {
		p.Stop(errNotAlone)
	}
	return p.Err == nil
}

func (p *parser) pos() layout.Pos { return layout.Pos{Source: 1, Line: p.Line} }

// warn notes a slip that leaves no doubt.
func (p *parser) warn(format string, args ...any) {
	p.out.remarks = append(p.out.remarks, remark{pos: p.pos(), kind: format, text: fmt.Sprintf(format, args...)})
}

// miss notes that shapes are lacking.
func (p *parser) miss(format string, args ...any) {
	p.warn(format, args...)
	p.out.remarks[len(p.out.remarks)-1].missing = true
}

// unwritable notes that the design could not be written back as it was meant.
func (p *parser) unwritable(reason string) {
	if !p.out.unwritable {
		p.out.unwritable = true
		p.keepForNet(kept.Unwritable, reason)
	}
}

func (p *parser) unchecked(rule string) { p.out.unchecked = append(p.out.unchecked, rule) }

// intern returns text as a string, the same one each time for text that recurs.
func (p *parser) intern(text []byte) string {
	s, ok := p.texts[string(text)]
	if !ok {
		if s = string(text); len(p.texts) < 1<<12 {
			p.texts[s] = s
		}
	}
	return s
}

// name reads the name of an object. Names share blocks of memory, which saves
// an allocation for each.
func (p *parser) name(kind string) string {
	word := p.nameOf(kind)
	if p.names.Cap()-p.names.Len() < len(word) {
		size := min(2*p.names.Cap()+256, 64<<10)
		p.names.Reset()
		p.names.Grow(max(size, len(word)))
	}
	p.names.Write(word)
	return p.names.String()[p.names.Len()-len(word):]
}

// length reads a distance in database units, and returns it in ticks.
func (p *parser) length() int64 {
	v, ok := p.Integer()
	if !ok {
		return p.fraction()
	}
	if v > p.limit || v < -p.limit {
		p.Fail("the distance %d is larger than the limit of %d", v, p.limit)
		return 0
	}
	return v * p.scale
}

// fraction reads a distance that is not written as an integer.
func (p *parser) fraction() int64 {
	v, exact := p.Millionths()
	if geom.Abs(v)/scan.Million >= min(p.limit, 1e12) {
		p.Fail("a distance is larger than the limit of %d", min(p.limit, 1e12))
		return 0
	}
	if !exact {
		p.warn("coordinates are rounded to six decimals")
	}
	if v%scan.Million != 0 {
		p.warn("some distances are not whole database units")
	}
	if step := scan.Million / p.parts; v%step == 0 {
		return v / step * (p.scale / p.parts)
	}
	finer := p.plan
	for v%(scan.Million/finer.parts) != 0 {
		finer.parts *= 10
	}
	p.Stop(finer)
	return 0
}

// size reads a distance that is not negative.
func (p *parser) size() int64 {
	v := p.length()
	if v < 0 {
		p.Fail("found a negative distance, want a size")
	}
	return max(v, 0)
}

func (p *parser) point() layout.Point {
	p.Expect('(')
	at := layout.Pt(p.length(), p.length())
	p.Expect(')')
	return at
}

// coordinates reads x and y, where "*" repeats that of the point before.
func (p *parser) coordinates(at layout.Point) layout.Point {
	if !p.Accept('*') {
		at.X = p.length()
	}
	if !p.Accept('*') {
		at.Y = p.length()
	}
	return at
}

// pointAfter reads a point that may repeat coordinates of the one before.
func (p *parser) pointAfter(before layout.Point) layout.Point {
	p.Expect('(')
	at := p.coordinates(before)
	p.Expect(')')
	return at
}

// points reads one point or more.
func (p *parser) points() []layout.Point {
	points := []layout.Point{p.point()}
	for p.Peek() == '(' {
		points = append(points, p.pointAfter(points[len(points)-1]))
	}
	return points
}

func (p *parser) rect() layout.Rect {
	first := p.point()
	return layout.Segment{A: first, B: p.pointAfter(first)}.Bounds()
}

// figure reads the points of a RECT or of a POLYGON, and appends its shapes.
func (p *parser) figure(shapes []layout.Shape, layer layout.LayerID, polygon bool) []layout.Shape {
	if !polygon {
		return append(shapes, layout.Shape{Layer: layer, Rect: p.rect()})
	}
	line := p.Line
	more, err := shape.Polygon(layer, p.points())
	if err != nil {
		p.FailAt(line, "%w", err)
	}
	return append(shapes, more...)
}

// acceptOrient reads an orientation if one is next.
func (p *parser) acceptOrient() (layout.Orient, bool) {
	if c := p.Peek() &^ ' '; c == 'N' || c == 'F' || c == 'S' || c == 'E' || c == 'W' {
		for o := layout.N; o <= layout.FE; o++ {
			if p.AcceptWord(o.String()) {
				return o, true
			}
		}
	}
	return layout.N, false
}

// placement reads a point and an orientation.
func (p *parser) placement() layout.Transform {
	at := p.point()
	orient, ok := p.acceptOrient()
	if !ok {
		p.Want("an orientation: N, S, E, W, FN, FS, FE or FW")
	}
	return layout.Transform{Orient: orient, Shift: at}
}
