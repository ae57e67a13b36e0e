package statement

import (
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

// spacingRules describes the gaps on a routing layer.
func spacingRules(c *Coder, l *layout.Layer) {
	list(c, "SPACING", &l.Spacings, spacing)
	list(c, "SPACING", &l.LengthThresholds, lengthThreshold)
	list(c, "SPACING", &l.StubSpacings, stubSpacing)
	list(c, "SPACING", &l.LineEnds, lineEnd)
	list(c, "SPACING", &l.Notches, notch)
	list(c, "SPACING", &l.NotchEnds, notchEnd)
	table(c, "SPACINGTABLE", &l.RunLengths, runLengths)
	table(c, "SPACINGTABLE", &l.TwoWidths, twoWidths)
	table(c, "SPACINGTABLE", &l.Influence, influence)
	list(c, "CORNERSPACING", &l.CornerSpacings, cornerSpacing)
	list(c, "EOLKEEPOUT", &l.LineEndKeepouts, lineEndKeepout)
}

// widthRange describes an optional range of widths.
func widthRange(c *Coder, ranged *bool, low, high *int64) bool {
	found := c.flag("RANGE", ranged)
	if found {
		c.size(low)
		c.bound(high)
	}
	return found
}

func spacing(c *Coder, s *layout.Spacing) {
	c.source(&s.Statement)
	if c.size(&s.Min); widthRange(c, &s.Ranged, &s.Low, &s.High) {
		c.flag("USELENGTHTHRESHOLD", &s.UseLengthThreshold)
		widthRange(c, &s.OtherRanged, &s.OtherLow, &s.OtherHigh)
	}
	if c.flag("SAMENET", &s.SameNet) {
		c.flag("PGONLY", &s.PowerOnly)
	}
}

func lengthThreshold(c *Coder, s *layout.LengthThreshold) {
	c.source(&s.Statement)
	c.size(&s.Min)
	c.after("LENGTHTHRESHOLD", &s.Length)
	widthRange(c, &s.Ranged, &s.Low, &s.High)
}

func stubSpacing(c *Coder, s *layout.StubSpacing) {
	c.source(&s.Statement)
	c.size(&s.Min)
	c.after("RANGE", &s.Low)
	c.bound(&s.High)
	c.after("INFLUENCE", &s.Length)
	widthRange(c, &s.StubRanged, &s.StubLow, &s.StubHigh)
}

func lineEnd(c *Coder, s *layout.LineEndSpacing) {
	c.source(&s.Statement)
	c.size(&s.Min)
	c.after("ENDOFLINE", &s.Width)
	if c.after("WITHIN", &s.Within); c.option("ENDTOEND", &s.EndToEnd) {
		endToEnd(c, s)
	}
	if c.has("PARALLELEDGE", s.ParallelEdges > 0) {
		c.word("")
		c.size(&s.ParallelSpace)
		if c.after("WITHIN", &s.ParallelWithin); !choice(c, "TWOEDGES", &s.ParallelEdges, 2) {
			s.ParallelEdges = 1
		}
	}
}

func endToEnd(c *Coder, s *layout.LineEndSpacing) {
	if c.property(); c.option("", &s.OneCut) {
		c.size(&s.TwoCuts)
	}
	if c.flag("EXTENSION", &s.HasExtension) {
		widening := layout.Pt(s.Extension, s.WrongWayExtension)
		pair(c, &widening)
		s.Extension, s.WrongWayExtension = widening.X, widening.Y
	}
	c.option("OTHERENDWIDTH", &s.OtherEndWidth)
}

func notch(c *Coder, s *layout.NotchSpacing) {
	c.source(&s.Statement)
	c.size(&s.Min)
	c.after("NOTCHLENGTH", &s.Length)
}

func notchEnd(c *Coder, s *layout.NotchEndSpacing) {
	c.source(&s.Statement)
	c.size(&s.Min)
	c.after("ENDOFNOTCHWIDTH", &s.Width)
	c.after("NOTCHSPACING", &s.NotchSpacing)
	c.after("NOTCHLENGTH", &s.NotchLength)
}

const raggedRow = "a row of the spacing table has %d spacings, want %d"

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
		c.must(len(t.Gaps[i]) == len(t.Lengths), raggedRow, len(t.Gaps[i]), len(t.Lengths))
	}
	c.must(len(t.Widths) > 0 && slices.IsSorted(t.Widths) && slices.IsSorted(t.Lengths), "a spacing table needs widths and run lengths that ascend")
}

func twoWidths(c *Coder, t *layout.TwoWidthsTable) {
	c.source(&t.Statement)
	c.word("TWOWIDTHS")
	repeat(c, "WIDTH", &t.Rows, func(row *layout.TwoWidthsRow) {
		if c.size(&row.Width); c.flag("PRL", &row.HasRunLength) {
			c.length(&row.RunLength)
		}
		c.word("")
		repeat(c, "", &row.Gaps, func(gap *int64) { c.size(gap) })
	})
	c.need(len(t.Rows) > 0)
	for i, row := range t.Rows {
		c.must(len(row.Gaps) == len(t.Rows), raggedRow, len(row.Gaps), len(t.Rows))
		c.must(i == 0 || t.Rows[i-1].Width <= row.Width, "a spacing table needs widths that ascend")
	}
}

func influence(c *Coder, t *layout.InfluenceTable) {
	c.source(&t.Statement)
	c.word("INFLUENCE")
	repeat(c, "WIDTH", &t.Rows, func(row *layout.InfluenceRow) {
		c.size(&row.Width)
		c.after("WITHIN", &row.Within)
		c.after("SPACING", &row.Min)
	})
	c.need(len(t.Rows) > 0)
}

func cornerSpacing(c *Coder, s *layout.CornerSpacing) {
	c.source(&s.Statement)
	c.property()
	if c.word("CONVEXCORNER"); c.flag("CORNERONLY", &s.CornerOnly) {
		c.size(&s.Within)
	}
	c.option("EXCEPTEOL", &s.ExceptLineEnd)
	c.flag("EXCEPTSAMENET", &s.ExceptSameNet)
	repeat(c, "WIDTH", &s.Rows, func(row *layout.CornerRow) {
		c.size(&row.Width)
		c.after("SPACING", &row.Min)
	})
	c.need(len(s.Rows) > 0)
}

func lineEndKeepout(c *Coder, k *layout.LineEndKeepout) {
	c.source(&k.Statement)
	c.property()
	c.size(&k.Width)
	c.word("EXTENSION")
	c.size(&k.Back, &k.Side, &k.Ahead)
	c.flag("CORNERONLY", &k.CornerOnly)
}
