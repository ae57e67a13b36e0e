package statement

import (
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

// cutRules describes the rules of a cut layer.
func cutRules(c *Coder, l *layout.Layer) {
	list(c, "CUTCLASS", &l.CutClasses, cutClass)
	list(c, "SPACING", &l.CutSpacings, cutSpacing)
	list(c, "SPACINGTABLE", &l.CutTables, cutTable)
	table(c, "SPACINGTABLE", &l.Orthogonal, orthogonal)
	list(c, "ENCLOSURE", &l.Enclosures, enclosure)
	list(c, "EOLENCLOSURE", &l.LineEndEnclosures, lineEndEnclosure)
	list(c, "ARRAYSPACING", &l.ArraySpacings, arraySpacing)
	// A table that asks the same of all cuts is a plain spacing.
	if last := len(l.CutTables) - 1; c.in != nil && last >= 0 && isUniform(l.CutTables[last]) {
		t := l.CutTables[last]
		l.CutSpacings = append(l.CutSpacings, layout.CutSpacing{Min: t.Default, Statement: t.Statement})
		l.CutTables = append([]layout.CutTable(nil), l.CutTables[:last]...)
	}
}

func (c *Coder) name(s *string) {
	value(c, s, func() string { return string(c.in.Name()) }, func(s string) string { return s })
}

// class describes the optional name of a cut class.
func (c *Coder) class(name *string) {
	if c.has("CUTCLASS", *name != "") {
		c.property()
		c.name(name)
	}
}

func (c *Coder) side(above, below string, s *layout.Side) {
	if !choice(c, above, s, layout.Above) {
		choice(c, below, s, layout.Below)
	}
}

func cutClass(c *Coder, k *layout.CutClass) {
	c.source(&k.Statement)
	c.property()
	c.name(&k.Name)
	c.after("WIDTH", &k.Width)
	if c.option("LENGTH", &k.Length); c.has("CUTS", k.Cuts != 0) {
		c.count(&k.Cuts)
	}
}

func cutSpacing(c *Coder, s *layout.CutSpacing) {
	c.source(&s.Statement)
	c.size(&s.Min)
	c.anyOrder(func() {
		c.flag("CENTERTOCENTER", &s.CenterToCenter)
		if c.flag("SAMENET", &s.SameNet); c.flag("SAMEMETAL", &s.SameMetal) {
			c.property()
		}
		if c.cutLayer(&s.Other) {
			c.flag("STACK", &s.Stack)
		}
		if c.has("ADJACENTCUTS", s.AdjacentCuts > 0) {
			c.count(&s.AdjacentCuts)
			c.after("WITHIN", &s.Within)
			c.flag("EXCEPTSAMEPGNET", &s.ExceptSamePower)
		}
		if c.flag("PARALLELOVERLAP", &s.ParallelOverlap); c.has("AREA", s.Area != 0) {
			c.area(&s.Area)
		}
	})
}

func cutTable(c *Coder, t *layout.CutTable) {
	c.source(&t.Statement)
	c.property()
	c.option("DEFAULT", &t.Default)
	c.flag("SAMENET", &t.SameNet)
	c.flag("SAMEMETAL", &t.SameMetal)
	c.cutLayer(&t.Other)
	if c.has("CENTERTOCENTER", len(t.CenterToCenter) > 0) {
		while(c, c.atClassPair, &t.CenterToCenter, func(pair *[2]string) {
			c.name(&pair[0])
			c.word("TO")
			c.name(&pair[1])
		})
	}
	c.word("CUTCLASS")
	while(c, c.atColumn, &t.Columns, c.cutHeading)
	// A dash stands for the default.
	gap := func(v *int64) {
		if c.has("-", *v == t.Default) {
			*v = t.Default
		} else {
			c.size(v)
		}
	}
	while(c, func() bool { return c.in.Peek() != ';' }, &t.Rows, func(row *layout.CutRow) {
		c.cutHeading(&row.Heading)
		while(c, c.atGap, &row.Gaps, func(gaps *[2]int64) {
			both := *gaps
			gap(&both[0])
			if gap(&both[1]); c.in != nil {
				*gaps = both
			}
		})
		c.need(len(row.Gaps) == len(t.Columns))
	})
	c.need(len(t.Rows) > 0 && len(t.Columns) > 0)
}

func (c *Coder) cutHeading(h *layout.CutHeading) {
	if c.name(&h.Class); !choice(c, "END", &h.Edge, layout.EndEdge) {
		choice(c, "SIDE", &h.Edge, layout.SideEdge)
	}
}

func (c *Coder) atGap() bool { return c.in.At("-") || c.in.AtNumber() }

// atClassPair reports whether a name and TO are next.
func (c *Coder) atClassPair() bool {
	ahead := *c.in.Scanner
	ahead.Word()
	return ahead.At("TO")
}

// atColumn reports whether a heading is next that is not the first row's.
func (c *Coder) atColumn() bool {
	before := *c.in.Scanner
	c.cutHeading(&layout.CutHeading{})
	more := c.in.Err == nil && !c.atGap()
	*c.in.Scanner = before
	return more
}

func isUniform(t layout.CutTable) bool {
	differs := func(row layout.CutRow) bool {
		return slices.ContainsFunc(row.Gaps, func(g [2]int64) bool { return g != [2]int64{t.Default, t.Default} })
	}
	return !t.SameNet && !t.SameMetal && t.Other == layout.NoLayer && t.CenterToCenter == nil && !slices.ContainsFunc(t.Rows, differs)
}

func orthogonal(c *Coder, t *layout.OrthogonalTable) {
	c.source(&t.Statement)
	c.word("ORTHOGONAL")
	repeat(c, "WITHIN", &t.Rows, func(row *layout.OrthogonalRow) {
		c.size(&row.Within)
		c.after("SPACING", &row.Min)
	})
	c.need(len(t.Rows) > 0)
}

func enclosure(c *Coder, e *layout.Enclosure) {
	c.source(&e.Statement)
	c.class(&e.Class)
	if c.side("ABOVE", "BELOW", &e.Side); c.flag("EOL", &e.AtLineEnd) {
		c.property()
		c.size(&e.LineEnd)
		c.flag("EOLONLY", &e.LineEndOnly)
	}
	if c.flag("END", &e.EndSide) {
		c.property()
		c.size(&e.First)
		c.after("SIDE", &e.Second)
	} else {
		c.word("")
		c.size(&e.First, &e.Second)
	}
	if c.option("WIDTH", &e.Width) {
		c.option("EXCEPTEXTRACUT", &e.ExtraCut)
	}
	c.option("LENGTH", &e.Length)
}

func lineEndEnclosure(c *Coder, e *layout.LineEndEnclosure) {
	c.source(&e.Statement)
	c.property()
	c.size(&e.Width)
	c.class(&e.Class)
	c.side("ABOVE", "BELOW", &e.Side)
	c.word("")
	c.size(&e.Overhang)
}

func arraySpacing(c *Coder, a *layout.ArraySpacing) {
	c.source(&a.Statement)
	c.class(&a.Class)
	c.flag("LONGARRAY", &a.LongArray)
	c.option("WIDTH", &a.Width)
	c.after("CUTSPACING", &a.CutSpacing)
	repeat(c, "ARRAYCUTS", &a.Blocks, func(b *layout.ArrayBlock) {
		c.count(&b.Cuts)
		c.after("SPACING", &b.Min)
		c.must(b.Cuts > 0, "found ARRAYCUTS 0, want 1 or more")
	})
	c.need(len(a.Blocks) > 0)
}

// minCut describes a rule of a routing layer on the vias that land on it.
func minCut(c *Coder, m *layout.MinCut) {
	c.source(&m.Statement)
	c.word("")
	c.count(&m.Cuts)
	c.after("WIDTH", &m.Width)
	c.option("WITHIN", &m.Within)
	if c.side("FROMABOVE", "FROMBELOW", &m.From); c.has("LENGTH", m.Distance != 0) {
		c.size(&m.Length)
		c.after("WITHIN", &m.Distance)
		c.need(m.Distance > 0)
	}
}
