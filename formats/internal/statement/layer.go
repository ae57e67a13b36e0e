package statement

import (
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

// layer describes every statement of a layer.
func layer(c *Coder, l *layout.Layer) {
	c.inRule = false
	layerTraits(c, l)
	c.inRule = true
	layerRules(c, l)
}

// layerTraits describes the statements of a layer that forbid nothing.
func layerTraits(c *Coder, l *layout.Layer) {
	single(c, "TYPE", &l.MIMCap, func(c *Coder, is *bool) { c.property(); c.need(c.flag("MIMCAP", is)) })
	single(c, "PITCH", &l.Pitch, pair)
	if offset := l.Offset; c.statement("OFFSET", l.HasOffset || offset != layout.Point{}, func() { pair(c, &offset) }) {
		l.Offset, l.HasOffset = offset, true
	}
	single(c, "THICKNESS", &l.Thickness, (*Coder).number)
	single(c, "WIREEXTENSION", &l.WireExtension, func(c *Coder, v *int64) { c.size(v) })
	single(c, "DIAGWIDTH", &l.DiagonalWidth, (*Coder).width)
	if l.Kind == layout.OtherLayer {
		single(c, "TYPE", &l.Overlap, func(c *Coder, is *bool) { c.need(c.flag("OVERLAP", is)) })
	}
}

// pair describes distances in x and y, of which one stands for both.
func pair(c *Coder, p *layout.Point) {
	if c.length(&p.X); c.has("", p.Y != p.X) {
		c.length(&p.Y)
	} else {
		p.Y = p.X
	}
}

// layerRules describes every rule of a layer. Of the descriptions with one
// keyword, the first that fits a whole statement takes it.
func layerRules(c *Coder, l *layout.Layer) {
	switch l.Kind {
	case layout.RoutingLayer:
		leastSizes(c, l)
		list(c, "WIDTHTABLE", &l.WidthTables, widthTable)
		spacingRules(c, l)
		shapeRules(c, l)
		list(c, "MINIMUMCUT", &l.MinCuts, minCut)
		if c.in != nil {
			list(c, "WIDTH", &l.WidthTables, widthTable)
			c.statement("SPANLENGTHTABLE", false, func() { legalWidths(c, &layout.WidthTable{}); c.need(false) })
		}
	case layout.CutLayer:
		cutRules(c, l)
	case layout.OtherLayer:
		return
	}
	antennas(c, &l.Antennas)
	density(c, &l.Density)
}

func leastSizes(c *Coder, l *layout.Layer) {
	width, area, sizes := l.MinWidth, l.MinArea, l.MinSizes
	ofWidth, ofArea, ofSizes := l.MinWidthStatement, l.MinAreaStatement, l.MinSizeStatement
	if c.statement("MINWIDTH", width != 0 && (width != l.Width || ofWidth.Text != ""), func() { c.source(&ofWidth); c.size(&width) }) {
		l.MinWidth, l.MinWidthStatement = width, ofWidth
	}
	if c.statement("AREA", area > 0, func() { c.source(&ofArea); c.area(&area) }) && area > l.MinArea {
		l.MinArea, l.MinAreaStatement = area, ofArea
	}
	if c.in != nil {
		sizes = nil
	}
	if c.statement("MINSIZE", len(sizes) > 0, func() {
		c.source(&ofSizes)
		repeat(c, "", &sizes, func(p *layout.Point) { c.size(&p.X, &p.Y) })
	}) {
		l.MinSizes, l.MinSizeStatement = append(l.MinSizes, sizes...), ofSizes
	}
}

func legalWidths(c *Coder, t *layout.WidthTable) {
	if repeat(c, "", &t.Widths, c.width); c.in != nil {
		slices.Sort(t.Widths)
	}
	if c.flag("WRONGDIRECTION", &t.WrongDirection) {
		c.WrongWay = t.Widths
	}
}

func widthTable(c *Coder, t *layout.WidthTable) {
	c.source(&t.Statement)
	c.property()
	legalWidths(c, t)
	c.need(len(t.Widths) > 0)
	// ORTHOGONAL adds a rule on corners, and leaves the table as it is.
	c.partial = c.in != nil && !c.stuck && c.in.At("ORTHOGONAL")
}
