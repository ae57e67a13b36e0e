package statement

import (
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

// layer describes every statement of a layer.
func layer(c *Coder, l *layout.Layer) {
	layerTraits(c, l)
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
		list(c, "SPACING", &l.Spacings, spacing)
		list(c, "SPACING", &l.LineEnds, lineEnd)
		table(c, "SPACINGTABLE", &l.RunLengths, runLengths)
		if c.in != nil {
			list(c, "WIDTH", &l.WidthTables, widthTable)
			c.statement("SPANLENGTHTABLE", false, func() { legalWidths(c, &layout.WidthTable{}); c.need(false) })
		}
	case layout.CutLayer:
		list(c, "SPACING", &l.CutSpacings, cutSpacing)
		if c.in != nil {
			list(c, "SPACINGTABLE", &l.CutSpacings, cutTable)
		}
	case layout.OtherLayer:
		return
	}
	antennas(c, &l.Antennas)
	density(c, &l.Density)
}

func leastSizes(c *Coder, l *layout.Layer) {
	width, area, sizes, stated := l.MinWidth, l.MinArea, slices.Clip(l.MinSizes), layout.Statement{}
	if c.statement("MINWIDTH", width != 0, func() { c.source(&stated); c.size(&width) }) {
		l.MinWidth, l.MinWidthStatement = width, stated
	}
	if c.statement("AREA", area > 0, func() { c.source(&stated); c.area(&area) }) && area > l.MinArea {
		l.MinArea, l.MinAreaStatement = area, stated
	}
	if c.in != nil {
		sizes = nil
	}
	if c.statement("MINSIZE", len(sizes) > 0, func() {
		c.source(&stated)
		repeat(c, "", &sizes, func(p *layout.Point) { c.size(&p.X, &p.Y) })
	}) {
		l.MinSizes, l.MinSizeStatement = append(l.MinSizes, sizes...), stated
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

func spacing(c *Coder, s *layout.Spacing) {
	c.source(&s.Statement)
	if c.size(&s.Min); c.flag("RANGE", &s.Ranged) {
		c.size(&s.Low)
		c.bound(&s.High)
	}
	if c.flag("SAMENET", &s.SameNet) {
		c.flag("PGONLY", &s.PowerOnly)
	}
}

func lineEnd(c *Coder, s *layout.LineEndSpacing) {
	c.source(&s.Statement)
	c.size(&s.Min)
	c.after("ENDOFLINE", &s.Width)
	if c.after("WITHIN", &s.Within); c.option("ENDTOEND", &s.EndToEnd) {
		c.property()
	}
	if c.has("PARALLELEDGE", s.ParallelEdges > 0) {
		c.word("")
		c.size(&s.ParallelSpace)
		if c.after("WITHIN", &s.ParallelWithin); !choice(c, "TWOEDGES", &s.ParallelEdges, 2) {
			s.ParallelEdges = 1
		}
	}
}

func runLengths(c *Coder, t *layout.RunLengthTable) {
	c.source(&t.Statement)
	c.word("PARALLELRUNLENGTH")
	c.word("")
	repeat(c, "", &t.Lengths, c.length)
	for i := 0; c.has("WIDTH", i < len(t.Widths)); i++ {
		if c.in != nil {
			t.Widths, t.Gaps = append(t.Widths, 0), append(t.Gaps, nil)
		}
		c.size(&t.Widths[i])
		c.word("")
		repeat(c, "", &t.Gaps[i], c.length)
		c.must(len(t.Gaps[i]) == len(t.Lengths), "a row of the spacing table has %d spacings, want %d", len(t.Gaps[i]), len(t.Lengths))
	}
	c.must(len(t.Widths) > 0 && slices.IsSorted(t.Widths) && slices.IsSorted(t.Lengths), "a spacing table needs widths and run lengths that ascend")
}

func cutSpacing(c *Coder, s *layout.CutSpacing) {
	c.source(&s.Statement)
	c.size(&s.Min)
	c.anyOrder(func() {
		c.flag("CENTERTOCENTER", &s.CenterToCenter)
		if c.flag("SAMENET", &s.SameNet); c.cutLayer(&s.Other) {
			c.flag("STACK", &s.Stack)
		}
		if c.has("ADJACENTCUTS", s.AdjacentCuts > 0) {
			c.count(&s.AdjacentCuts)
			c.after("WITHIN", &s.Within)
		}
	})
}

// cutTable reads a table of spacings by cut class. Its DEFAULT holds wherever
// it has a dash. The least of all its values holds for any two cuts, so that
// much of it is applied even if the classes differ.
func cutTable(c *Coder, s *layout.CutSpacing) {
	c.source(&s.Statement)
	c.after("DEFAULT", &s.Min)
	if c.word("CUTCLASS"); c.stuck {
		return
	}
	uniform := true
	for next := c.in.Peek(); next != ';' && next != 0; next = c.in.Peek() {
		if gap := s.Min; c.in.AtNumber() {
			c.size(&gap)
			s.Min, uniform = min(s.Min, gap), uniform && gap == s.Min
		} else {
			c.in.Word()
		}
	}
	c.stuck, c.partial = !uniform, true
}
