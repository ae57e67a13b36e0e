package lef

import (
	"math"
	"math/big"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/scan"
	"github.com/keepout-eda/keepout/formats/internal/statement"
	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// maxMicrons is the largest distance in a LEF file.
const maxMicrons = 10_000_000

// parser reads statements. It has either a survey or a catalog.
type parser struct {
	scan.Scanner
	file    *file
	survey  *survey
	catalog *Catalog
	// indexing is set on the one pass that records a file's blocks.
	indexing bool
}

// pos returns the current place. A survey has none, so that equal definitions
// in different places compare equal.
func (p *parser) pos() layout.Pos {
	if p.survey != nil {
		return layout.Pos{}
	}
	return layout.Pos{Source: p.catalog.sources[p.file], Line: p.Line}
}

// length reads a distance in microns, and returns it in ticks.
func (p *parser) length() int64 {
	v := p.millionths()
	if geom.Abs(v) > maxMicrons*scan.Million {
		p.Fail("a distance is larger than the limit of %d microns", maxMicrons)
		return 0
	}
	return p.ticks(v)
}

// bound reads the upper end of a range, which may stand for "no limit".
func (p *parser) bound() int64 {
	before := p.Scanner
	if geom.Abs(p.millionths()) > maxMicrons*scan.Million {
		return math.MaxInt64
	}
	p.Scanner = before
	return p.limit()
}

// size reads a distance that is not negative.
func (p *parser) size() int64 {
	v := p.length()
	if v < 0 {
		p.Fail("found a negative distance, want a size")
	}
	return v
}

// width reads a size whose half must be on the grid too.
func (p *parser) width() int64 { return p.even(p.size()) }

func (p *parser) even(v int64) int64 {
	if p.survey != nil {
		p.survey.step = decimal.GCD(p.survey.step, v/2)
	} else if v%2 != 0 {
		p.Stop(ErrCoarseGrid)
	}
	return v
}

func (p *parser) millionths() int64 {
	v, exact := p.Millionths()
	if !exact {
		p.warn(p.pos(), "distances in %s are rounded to six decimals", p.File)
	}
	return v
}

func (p *parser) ticks(millionths int64) int64 {
	v := millionths * (surveyGrid / scan.Million)
	if s := p.survey; s != nil {
		s.step = decimal.GCD(s.step, v)
		return v
	}
	c := p.catalog
	switch {
	case v%c.step != 0:
		p.Stop(ErrCoarseGrid)
	case geom.Abs(v/c.step) > c.maxSteps:
		p.Fail("the distance does not fit the grid of 1/%d micron that the LEF and the DEF need", c.design.Grid.Ticks())
	default:
		return v / c.step * c.ticksPerStep
	}
	return 0
}

// area reads square microns, and returns the least whole number of square
// ticks that is no smaller.
func (p *parser) area() int64 {
	v, _ := p.Fixed(12)
	if p.survey != nil {
		return v
	}
	grid := big.NewInt(p.catalog.design.Grid.Ticks())
	area := big.NewInt(v)
	area.Mul(area, grid).Mul(area, grid).Add(area, big.NewInt(1e12-1)).Div(area, big.NewInt(1e12))
	if !area.IsInt64() {
		return math.MaxInt64
	}
	return area.Int64()
}

// point reads two coordinates, with or without parentheses.
func (p *parser) point() layout.Point {
	open := p.Accept('(')
	at := layout.Pt(p.length(), p.length())
	if open {
		p.Expect(')')
	}
	return at
}

// layerName reads the name of a layer that shapes lie on.
func (p *parser) layerName() layout.LayerID {
	name := p.Name()
	if p.survey != nil {
		return p.survey.number(name)
	}
	return p.catalog.shapeLayer(name, p.pos())
}

// knownLayer reads the name of a layer that a rule speaks of. It returns
// NoLayer if no file defines it.
func (p *parser) knownLayer() layout.LayerID {
	name := p.Name()
	if p.survey != nil {
		return p.survey.number(name)
	}
	if id := p.catalog.layerNamed(name); p.catalog.Defines(id) {
		return id
	}
	return layout.NoLayer
}

func (s *survey) number(name []byte) layout.LayerID {
	id, ok := s.names[string(name)]
	if !ok {
		id = layout.LayerID(len(s.names) + 1)
		s.names[string(name)] = id
	}
	return id
}

// unchecked lists a rule that belongs to no one layer and is not in the model.
func (p *parser) unchecked(rule string) {
	if p.catalog != nil {
		p.catalog.Unchecked(rule)
	}
}

// warn notes a slip in a definition that a design uses.
func (p *parser) warn(pos layout.Pos, format string, args ...any) {
	if p.catalog != nil {
		p.catalog.Warnings.Add(pos, format, args...)
	}
}

// statements returns a reader for the rules of one block.
func (p *parser) statements() *statement.Coder {
	layer := func() (layout.LayerID, layout.LayerKind) {
		id := p.knownLayer()
		if p.survey != nil {
			return id, layout.CutLayer
		}
		return id, p.catalog.design.Layers.At(id).Kind
	}
	return statement.NewReader(statement.Source{
		Scanner: &p.Scanner, Length: p.length, Width: p.width, Limit: p.limit, Bound: p.bound, Area: p.area, Layer: layer, Place: p.pos,
	})
}
