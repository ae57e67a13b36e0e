package lef

import (
	"cmp"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/scan"
	"github.com/keepout-eda/keepout/formats/internal/statement"
	"github.com/keepout-eda/keepout/layout"
)

// Stroke is how a layer or a non-default rule draws a regular wire.
type Stroke struct {
	Width int64
	// Diagonal, if not 0, is the width at 45 degrees.
	Diagonal int64
	// AtVia, if more than half the width, is how far a wire runs past a via. It may be [Flush].
	AtVia int64
}

// Drawing is what a layer says about the shape of its regular wires.
type Drawing struct {
	Stroke
	Preferred layout.Direction
	// WrongWay lists the legal widths across the preferred direction, ascending.
	WrongWay []int64
}

// WidthAlong returns the width of a wire along s. Across the preferred
// direction, that is the first legal width that is no smaller than the stroke's.
func (d Drawing) WidthAlong(s layout.Segment) int64 {
	dx, dy := s.A.X != s.B.X, s.A.Y != s.B.Y
	if dx && dy && d.Diagonal > 0 {
		return d.Diagonal
	}
	if d.Preferred == layout.Horizontal && dy && !dx || d.Preferred == layout.Vertical && dx && !dy {
		if i, _ := slices.BinarySearch(d.WrongWay, d.Width); i < len(d.WrongWay) {
			return d.WrongWay[i]
		}
	}
	return d.Width
}

// layerBlock is the content of a LAYER block.
type layerBlock struct {
	Layer   layout.Layer
	Drawing Drawing
	// unstated lists the statements that keepout made up for other readers.
	unstated []string
}

// layerKind looks ahead for the TYPE of the layer that starts here.
func (p *parser) layerKind() layout.LayerKind {
	ahead := p.Scanner
	for ahead.Until("END") {
		if ahead.AcceptWord("TYPE") {
			switch string(ahead.Keyword()) {
			case "ROUTING":
				return layout.RoutingLayer
			case "CUT":
				return layout.CutLayer
			case "MASTERSLICE", "OVERLAP", "IMPLANT", "VIRTUAL":
				return layout.OtherLayer
			}
			ahead.Fail("want the TYPE of a layer: ROUTING, CUT, MASTERSLICE, OVERLAP or IMPLANT")
		}
		ahead.SkipStatement()
	}
	p.Stop(ahead.Err)
	p.Fail("the layer has no TYPE")
	return layout.OtherLayer
}

func (p *parser) layer(name string) layerBlock {
	l := layerBlock{Layer: layout.Layer{Name: name, Pos: p.pos(), Kind: p.layerKind()}}
	rules := p.statements()
	for p.Until("END") {
		p.layerStatement(&l, rules)
	}
	p.endName(name)
	if slices.Contains(l.unstated, "DIRECTION") {
		l.Layer.Direction = layout.AnyDirection
	}
	if slices.Contains(l.unstated, "PITCH") {
		l.Layer.Pitch = layout.Point{}
	}
	if l.Layer.Kind == layout.RoutingLayer && l.Layer.MinWidth == 0 {
		l.Layer.MinWidth = l.Layer.Width
	}
	// LEF58_WIDTH is the default width, and as a table of one entry the least too.
	for _, t := range l.Layer.WidthTables {
		if words := strings.Fields(strings.ToUpper(t.Statement.Text)); !t.WrongDirection && len(t.Widths) == 1 && slices.Contains(words, "WIDTH") {
			l.Layer.Width = t.Widths[0]
			l.Layer.MinWidth = cmp.Or(l.Layer.MinWidth, l.Layer.Width)
		}
	}
	l.Drawing = Drawing{Stroke{l.Layer.Width, l.Layer.DiagonalWidth, l.Layer.WireExtension}, l.Layer.Direction, rules.WrongWay}
	return l
}

func (p *parser) layerStatement(l *layerBlock, rules *statement.Coder) {
	switch keyword := string(p.Keyword()); keyword {
	case "TYPE":
		l.Layer.Overlap = string(p.Keyword()) == "OVERLAP"
		p.Expect(';')
	case "DIAGPITCH", "RESISTANCE", "CAPACITANCE", "EDGECAPACITANCE", "HEIGHT", "SHRINKAGE", "CAPMULTIPLIER":
		// These describe the layer, and forbid nothing.
		p.SkipStatement()
	case ";":
	case "DIRECTION":
		l.Layer.Direction = p.direction()
		p.Expect(';')
	case "WIDTH":
		l.Layer.WidthStatement = rules.Ahead(keyword)
		l.Layer.Width = p.width()
		if p.Expect(';'); l.Layer.Kind == layout.OtherLayer {
			statement.Unchecked(&l.Layer, keyword)
		}
	case "DIAGWIDTH":
		rules.ReadLayer(keyword, &l.Layer)
		statement.Unchecked(&l.Layer, keyword)
	case "ACCURRENTDENSITY", "DCCURRENTDENSITY":
		p.skipCurrentDensity()
		statement.Unchecked(&l.Layer, keyword)
	case "PROPERTY":
		if ahead := p.Scanner; string(ahead.Word()) == kept.UnstatedProperty {
			l.unstated = strings.Fields(string(scan.Unquote(ahead.Word())))
		}
		rules.ReadLayer(keyword, &l.Layer)
	case "LAYER", "VIA", "MACRO":
		p.Reject([]byte(keyword), "END "+l.Layer.Name)
	default:
		rules.ReadLayer(keyword, &l.Layer)
	}
}

// direction reads a preferred direction. The model has no diagonal ones.
func (p *parser) direction() layout.Direction {
	switch {
	case p.AcceptWord("HORIZONTAL"):
		return layout.Horizontal
	case p.AcceptWord("VERTICAL"):
		return layout.Vertical
	case !p.AcceptWord("DIAG45") && !p.AcceptWord("DIAG135"):
		p.warn(p.pos(), "DIRECTION %.40s is unknown, so the layer prefers none", p.Name())
	}
	return layout.AnyDirection
}

// skipCurrentDensity moves past a limit, which may be a table of several
// statements. One of those is a WIDTH that is not the layer's.
func (p *parser) skipCurrentDensity() {
	if p.Name(); !p.AtNumber() {
		for p.Err == nil && !p.At("TABLEENTRIES") {
			if p.At("END") {
				p.Want("TABLEENTRIES")
			}
			p.Word()
		}
	}
	p.SkipStatement()
}
