package metal

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/layout"
)

const betweenTwo, withinOne = "spacing m1 a b", "spacing m1 a"

var underTest = layout.Statement{Text: "the rule"}

// onM1 returns a setup that gives m1 some rules.
func onM1(set func(*layout.Layer)) func(*sketch) { return func(s *sketch) { s.rule(m1, set) } }

// testRuleLimits is testLimits, with a tile's edge through each place in turn.
// The fault must name the statement under test.
func testRuleLimits(t *testing.T, common func(*sketch), limits []limit) {
	testLimits(t, common, limits)
	for _, l := range limits {
		s := newSketch()
		common(s)
		l.draw(s, 1)
		want := s.findings(t)
		require.Len(t, want, 1, l.name)
		assert.Contains(t, want[0].Statement, underTest.Text, l.name)
		if want[0].Required > 0 {
			assert.NotEqual(t, want[0].Measured, want[0].Required, l.name)
			assert.Equal(t, want[0].Rule == finding.MaxWidth, want[0].Measured > want[0].Required, l.name)
		}
		for _, at := range []layout.Point{want[0].Box.Min, want[0].Box.Max, want[0].Box.Min.Add(layout.Pt(1, 1)), want[0].Box.Min.Sub(layout.Pt(1, 1))} {
			assert.Equal(t, want, s.findingsInFourTiles(t, at), "%s at %v", l.name, at)
		}
	}
}

// findingsInFourTiles checks the sketch in tiles that meet at a point.
func (s *sketch) findingsInFourTiles(t *testing.T, at layout.Point) []finding.Finding {
	finish, err := checkTiled(t.Context(), s.Design, s.Options, func(c *checker) ([]*tiling, error) {
		tilings, err := c.cutIntoTiles(t.Context(), 1<<30)
		for _, all := range tilings {
			all.xs, all.ys = slices.Insert(all.xs, 1, at.X), slices.Insert(all.ys, 1, at.Y)
			require.NoError(t, c.assign(t.Context(), all))
		}
		return tilings, err
	})
	require.NoError(t, err)
	found, err := finish()
	require.NoError(t, err)
	return asked(found, s.Options)
}

// pair draws a and b of two widths, side by side for a run.
func (s *sketch) pair(a, b, run, gap int64) {
	s.metal("a", 0, -a, 300, 0)
	s.metal("b", 300-run, gap, 600, gap+b)
}

func TestTwoWidthsLimits(t *testing.T) {
	testRuleLimits(t, onM1(func(l *layout.Layer) {
		l.TwoWidths = &layout.TwoWidthsTable{Statement: underTest, Rows: []layout.TwoWidthsRow{
			{Gaps: []int64{10, 20, 25}},
			{Width: 30, HasRunLength: true, RunLength: -5, Gaps: []int64{20, 30, 35}},
			{Width: 60, HasRunLength: true, RunLength: 100, Gaps: []int64{25, 35, 40}},
		}}
	}), []limit{
		{"least", betweenTwo, func(s *sketch, past int64) { s.pair(10, 10, 50, 10-past) }},
		{"one wide", betweenTwo, func(s *sketch, past int64) { s.pair(10, 31, 50, 20-past) }},
		{"both wide", betweenTwo, func(s *sketch, past int64) { s.pair(31, 61, 101, 35-past) }},
		{"width", betweenTwo, func(s *sketch, past int64) { s.pair(31, 30+past, 50, 20) }},
		{"run", betweenTwo, func(s *sketch, past int64) { s.pair(61, 61, 100+past, 30) }},
		{"negative run", betweenTwo, func(s *sketch, past int64) { s.pair(31, 10, past-5, 12) }},
	})
}

func TestLengthThresholdLimits(t *testing.T) {
	testRuleLimits(t, onM1(func(l *layout.Layer) {
		l.Width = 10
		l.Spacings = []layout.Spacing{
			{Min: 28, Statement: underTest},
			{Min: 32, Ranged: true, Low: 20, High: 29, UseLengthThreshold: true, Statement: underTest},
			{Min: 36, Ranged: true, Low: 30, High: 39, Statement: underTest},
			{Min: 50, Ranged: true, Low: 40, High: 49, Statement: underTest},
			{Min: 60, Ranged: true, Low: 50, High: 59, OtherRanged: true, OtherLow: 15, OtherHigh: 19, Statement: underTest},
		}
		l.LengthThresholds = []layout.LengthThreshold{
			{Min: 24, Length: 100, Statement: underTest}, {Min: 44, Length: 80, Ranged: true, Low: 40, High: 49, Statement: underTest},
		}
	}), []limit{
		{"short run", betweenTwo, func(s *sketch, past int64) { s.pair(10, 10, 100, 24-past) }},
		{"long run", betweenTwo, func(s *sketch, past int64) { s.pair(10, 10, 101, 28-past) }},
		{"length", betweenTwo, func(s *sketch, past int64) { s.pair(10, 10, 100+past, 24) }},
		{"length of merged metal", betweenTwo, func(s *sketch, past int64) {
			s.pair(10, 10, 60, 24)
			s.metal("b", 200-past, 24, 240, 34)
		}},
		{"USELENGTHTHRESHOLD", betweenTwo, func(s *sketch, past int64) { s.pair(20, 10, 100+past, 24) }},
		{"a range that does not use it", betweenTwo, func(s *sketch, past int64) { s.pair(30, 10, 50, 36-past) }},
		{"a threshold with a range", betweenTwo, func(s *sketch, past int64) { s.pair(40, 10, 80, 44-past) }},
		{"its length", betweenTwo, func(s *sketch, past int64) { s.pair(40, 10, 80+past, 44) }},
		{"two ranges", betweenTwo, func(s *sketch, past int64) { s.pair(14+past, 50, 200, 59) }},
	})
}

// tips draws the ends of a and b, which face each other with b raised.
func (s *sketch) tips(gap, rise, width int64) {
	s.metal("a", -100, 0, 0, 10)
	s.metal("b", gap, rise, 200, rise+width)
}

func TestEndToEndLimits(t *testing.T) {
	with := func(s *sketch, change func(*layout.LineEndSpacing)) {
		s.rule(m1, func(l *layout.Layer) { change(&l.LineEnds[0]) })
	}
	extended := func(e *layout.LineEndSpacing) { e.HasExtension, e.Extension, e.WrongWayExtension = true, 9, 2 }
	cut := func(e *layout.LineEndSpacing) { e.OneCut, e.TwoCuts = 35, 40 }
	parallel := func(e *layout.LineEndSpacing) { e.ParallelEdges, e.ParallelSpace, e.ParallelWithin = 1, 15, 10 }
	testRuleLimits(t, onM1(func(l *layout.Layer) {
		l.Direction, l.LineEnds = layout.Horizontal, []layout.LineEndSpacing{{Min: 20, Width: 11, Within: 5, EndToEnd: 30, Statement: underTest}}
	}), []limit{
		{"gap", betweenTwo, func(s *sketch, past int64) { s.tips(30-past, 0, 10) }},
		{"the next track", betweenTwo, func(s *sketch, past int64) { s.tips(29, 15-past, 10) }},
		{"OTHERENDWIDTH", betweenTwo, func(s *sketch, past int64) {
			with(s, func(e *layout.LineEndSpacing) { e.OtherEndWidth = 40 })
			s.tips(29, 0, 40-past)
		}},
		{"EXTENSION", betweenTwo, func(s *sketch, past int64) {
			with(s, extended)
			s.tips(29, 19-past, 10)
		}},
		{"EXTENSION across the layer", betweenTwo, func(s *sketch, past int64) {
			with(s, extended)
			s.rule(m1, func(l *layout.Layer) { l.Direction = layout.Vertical })
			s.tips(29, 12-past, 10)
		}},
		{"one cut", betweenTwo, func(s *sketch, past int64) {
			with(s, cut)
			s.tips(35-past, 0, 10)
			s.patch("a", rect(v1, -10, 0, 0, 10))
		}},
		{"a cut that reaches the end", betweenTwo, func(s *sketch, past int64) {
			with(s, cut)
			s.tips(35, 0, 10)
			s.patch("a", rect(v1, -10, 0, 0, 10))
			s.patch("b", rect(v1, 36-past, 0, 46, 10))
		}},
		{"PARALLELEDGE", betweenTwo, func(s *sketch, past int64) {
			with(s, parallel)
			s.tips(30-past, 0, 10)
			s.metal("c", -100, 24, 200, 34)
		}},
		{"the parallel edge", betweenTwo, func(s *sketch, past int64) {
			with(s, parallel)
			s.tips(29, 0, 10)
			s.metal("c", -100, 25-past, 200, 35)
		}},
	})
}

func TestLineEndKeepoutLimits(t *testing.T) {
	block := func(s *sketch, net string, x1, y1, x2, y2 int64) {
		s.metal("a", -100, 0, 0, 10)
		s.metal(net, x1, y1, x2, y2)
	}
	cornerOnly := onM1(func(l *layout.Layer) { l.LineEndKeepouts[0].CornerOnly = true })
	testRuleLimits(t, onM1(func(l *layout.Layer) {
		l.LineEndKeepouts = []layout.LineEndKeepout{{Width: 11, Back: 15, Side: 8, Ahead: 30, Statement: underTest}}
	}), []limit{
		{"ahead", betweenTwo, func(s *sketch, past int64) { block(s, "b", 30-past, -50, 90, 50) }},
		{"side", betweenTwo, func(s *sketch, past int64) { block(s, "b", -50, 18-past, 90, 50) }},
		{"back", betweenTwo, func(s *sketch, past int64) { block(s, "b", -50, 12, past-15, 50) }},
		{"width", betweenTwo, func(s *sketch, past int64) {
			s.metal("a", -100, 0, 0, 11-past)
			s.metal("b", 20, -50, 90, 50)
		}},
		{"a pin's end", betweenTwo, func(s *sketch, past int64) {
			s.pin("a", rect(m1, -100, 0, 0, 10))
			s.metal("b", 30-past, -50, 90, 50)
		}},
		{"its own polygon, joined far away", withinOne, func(s *sketch, past int64) {
			block(s, "a", 20, -50, 90, 5000)
			s.patch("a", rect(m1, -100, 0, -80, 5000), rect(m1, -100, 4980, 20-past, 5000))
		}},
		{"CORNERONLY", betweenTwo, func(s *sketch, past int64) {
			cornerOnly(s)
			block(s, "b", 20, -50, 90, 18-past)
		}},
		{"a concave corner", betweenTwo, func(s *sketch, past int64) {
			cornerOnly(s)
			block(s, "b", 20, -50, 90, 90)
			s.metal("b", -50, 18-past, 150, 60)
		}},
	})
}

func TestCornerSpacingLimits(t *testing.T) {
	corners := func(s *sketch, width, dx, dy int64) {
		s.metal("a", -100, -width, 0, 0)
		s.metal("b", dx, dy, 200, dy+10)
	}
	with := func(s *sketch, change func(*layout.CornerSpacing)) {
		s.rule(m1, func(l *layout.Layer) { change(&l.CornerSpacings[0]) })
	}
	cornerOnly := func(c *layout.CornerSpacing) { c.CornerOnly, c.Within = true, 8 }
	testRuleLimits(t, onM1(func(l *layout.Layer) {
		l.Direction = layout.Horizontal
		l.CornerSpacings = []layout.CornerSpacing{{Rows: []layout.CornerRow{{Width: 10, Min: 20}, {Width: 30, Min: 40}}, Statement: underTest}}
	}), []limit{
		{"not Euclidean", betweenTwo, func(s *sketch, past int64) { corners(s, 11, 19, 20-past) }},
		{"run", betweenTwo, func(s *sketch, past int64) { corners(s, 11, past-1, 19) }},
		{"first row", betweenTwo, func(s *sketch, past int64) { corners(s, 10+past, 15, 15) }},
		{"second row, merged", betweenTwo, func(s *sketch, past int64) {
			corners(s, 15, 39, 39)
			s.metal("a", -100, -30-past, 0, -15)
		}},
		{"CORNERONLY along", betweenTwo, func(s *sketch, past int64) {
			with(s, cornerOnly)
			corners(s, 11, 20-past, 7)
		}},
		{"CORNERONLY across", betweenTwo, func(s *sketch, past int64) {
			with(s, cornerOnly)
			corners(s, 11, 5, 8-past)
		}},
		{"EXCEPTEOL", betweenTwo, func(s *sketch, past int64) {
			with(s, func(c *layout.CornerSpacing) { c.ExceptLineEnd = 11 - past })
			corners(s, 11, 15, 15)
		}},
		{"EXCEPTSAMENET", withinOne, func(s *sketch, past int64) {
			with(s, func(c *layout.CornerSpacing) { c.ExceptSameNet = past == 0 })
			s.patch("a", rect(m1, -50, -50, 0, 0), rect(m1, 15, 15, 50, 50))
		}},
	})
}

func TestNotchLimits(t *testing.T) {
	// The notch opens upwards, from y = 0.
	draw := func(s *sketch, opening, depth, bottom int64) {
		s.patch("a", rect(m1, -10, -bottom, 0, depth), rect(m1, -10, -bottom, opening+10, 0), rect(m1, opening, -bottom, opening+10, 500))
	}
	testRuleLimits(t, onM1(func(l *layout.Layer) {
		l.Notches = []layout.NotchSpacing{{Min: 15, Length: 20, Statement: underTest}}
	}), []limit{
		{"opening", withinOne, func(s *sketch, past int64) { draw(s, 15-past, 19, 10) }},
		{"depth", withinOne, func(s *sketch, past int64) { draw(s, 14, 20-past, 10) }},
		{"any depth", withinOne, func(s *sketch, past int64) {
			s.rule(m1, func(l *layout.Layer) { l.Notches[0].Length = 0 })
			draw(s, 15-past, 400, 10)
		}},
	})
	behind := func(s *sketch, opening, depth, bottom, gap, from int64) {
		draw(s, opening, depth, bottom)
		s.metal("b", from, -100, 100, -bottom-gap)
	}
	testRuleLimits(t, onM1(func(l *layout.Layer) {
		l.NotchEnds = []layout.NotchEndSpacing{{Min: 14, Width: 15, NotchSpacing: 16, NotchLength: 8, Statement: underTest}}
	}), []limit{
		{"gap", betweenTwo, func(s *sketch, past int64) { behind(s, 16, 8, 14, 14-past, 0) }},
		{"end's opening", betweenTwo, func(s *sketch, past int64) { behind(s, 17-past, 8, 14, 13, 0) }},
		{"end's depth", betweenTwo, func(s *sketch, past int64) { behind(s, 16, 7+past, 14, 13, 0) }},
		{"bottom", betweenTwo, func(s *sketch, past int64) { behind(s, 16, 8, 15-past, 13, 0) }},
		{"extent", betweenTwo, func(s *sketch, past int64) { behind(s, 16, 8, 14, 13, 16-past) }},
	})
}

func TestInfluenceLimits(t *testing.T) {
	draw := func(s *sketch, width, distance, y, gap int64) {
		s.metal("c", -width, -500, 0, 500)
		s.metal("a", 20, y-10, 400, y)
		s.metal("b", distance, y+gap, 400, y+gap+10)
	}
	testRuleLimits(t, onM1(func(l *layout.Layer) {
		l.Influence = &layout.InfluenceTable{Statement: underTest, Rows: []layout.InfluenceRow{{Width: 50, Within: 40, Min: 25}, {Width: 90, Within: 60, Min: 35}}}
	}), []limit{
		{"gap", betweenTwo, func(s *sketch, past int64) { draw(s, 51, 39, 0, 25-past) }},
		{"width", betweenTwo, func(s *sketch, past int64) { draw(s, 50+past, 39, 0, 24) }},
		{"distance", betweenTwo, func(s *sketch, past int64) { draw(s, 51, 40-past, 0, 24) }},
		{"second row", betweenTwo, func(s *sketch, past int64) { draw(s, 91, 59, 0, 35-past) }},
		{"past the corner", betweenTwo, func(s *sketch, past int64) { draw(s, 51, 39, 476-past, 24) }},
		{"parallel wires", betweenTwo, func(s *sketch, past int64) {
			s.metal("c", -51, -500, 0, 500)
			s.metal("a", 20, -10, 400, 0)
			s.metal("b", 20, 20, 30+past, 30)
		}},
	})
}

func TestStubLimits(t *testing.T) {
	draw := func(s *sketch, width, stub, x, gap int64) {
		s.metal("a", -width, -500, 0, 500)
		s.metal("a", 0, -stub, 400, 0)
		s.metal("b", x, gap, 400, gap+10)
	}
	testRuleLimits(t, onM1(func(l *layout.Layer) {
		l.Width = 10
		l.StubSpacings = []layout.StubSpacing{{Min: 25, Low: 50, High: 80, Length: 60, StubRanged: true, StubHigh: 20, Statement: underTest}}
	}), []limit{
		{"gap", betweenTwo, func(s *sketch, past int64) { draw(s, 50, 10, 5, 25-past) }},
		{"length", betweenTwo, func(s *sketch, past int64) { draw(s, 50, 10, 60-past, 24) }},
		{"least width", betweenTwo, func(s *sketch, past int64) { draw(s, 49+past, 10, 5, 24) }},
		{"greatest width", betweenTwo, func(s *sketch, past int64) { draw(s, 81-past, 10, 5, 24) }},
		{"stub's width", betweenTwo, func(s *sketch, past int64) { draw(s, 50, 21-past, 5, 24) }},
		{"between fills", "spacing m1 fill", func(s *sketch, past int64) {
			s.patch("", rect(m1, -50, -500, 0, 500), rect(m1, 0, -10, 400, 0), rect(m1, 30, 25-past, 400, 40))
		}},
		{"round a bend", betweenTwo, func(s *sketch, past int64) {
			s.patch("a", rect(m1, -50, -500, 0, 500), rect(m1, 0, -10, 40, 0), rect(m1, 30, -10, 40, 400))
			s.metal("b", 60, 30-past, 70, 400)
		}},
		{"a corner", betweenTwo, func(s *sketch, past int64) {
			s.patch("a", rect(m1, -50, -500, 0, 500), rect(m1, 0, -10, 40, 0))
			s.metal("b", 55, 20-past, 70, 400)
		}},
	})
}

// furtherSpacings set one rule each, whose values suit the dice.
var furtherSpacings = map[string]func(r dice, l *layout.Layer){
	"TWOWIDTHS": func(_ dice, l *layout.Layer) {
		l.TwoWidths = &layout.TwoWidthsTable{Statement: underTest, Rows: []layout.TwoWidthsRow{
			{Gaps: []int64{2, 3, 4}}, {Width: 5, HasRunLength: true, RunLength: -2, Gaps: []int64{3, 5, 6}}, {Width: 7, HasRunLength: true, RunLength: 6, Gaps: []int64{4, 6, 8}},
		}}
	},
	"LENGTHTHRESHOLD": func(r dice, l *layout.Layer) {
		l.LengthThresholds = []layout.LengthThreshold{{Min: 2, Length: 5, Statement: underTest}}
		l.Spacings = []layout.Spacing{{Min: 4, Statement: underTest}, {Min: 6, Ranged: true, Low: 7, High: 1000, UseLengthThreshold: r.IntN(2) == 0, Statement: underTest}}
	},
	"ENDTOEND": func(r dice, l *layout.Layer) {
		e := layout.LineEndSpacing{Min: 3 + r.Int64N(4), Width: 6, Within: 2, EndToEnd: 3 + r.Int64N(6), OtherEndWidth: 8 * r.Int64N(2), Statement: underTest}
		if e.ParallelEdges = r.IntN(5) % 3; e.ParallelEdges > 0 {
			e.ParallelSpace, e.ParallelWithin = 7, 5
		}
		if e.HasExtension = r.IntN(2) == 0; e.HasExtension {
			e.Extension, e.WrongWayExtension = r.Int64N(5), r.Int64N(5)
		}
		if r.IntN(2) == 0 {
			e.OneCut, e.TwoCuts = 2+r.Int64N(7), 9
		}
		l.LineEnds = []layout.LineEndSpacing{e}
	},
	"EOLKEEPOUT": func(r dice, l *layout.Layer) {
		l.LineEndKeepouts = []layout.LineEndKeepout{{Width: 6, Back: r.Int64N(4), Side: r.Int64N(4), Ahead: 2 + r.Int64N(5), CornerOnly: r.IntN(2) == 0, Statement: underTest}}
	},
	"CORNERSPACING": func(r dice, l *layout.Layer) {
		c := layout.CornerSpacing{ExceptLineEnd: 4 * r.Int64N(2), ExceptSameNet: r.IntN(3) == 0, Rows: []layout.CornerRow{{Width: 3, Min: 6}, {Width: 5, Min: 9}}, Statement: underTest}
		if c.CornerOnly = r.IntN(2) == 0; c.CornerOnly {
			c.Within = 3 + r.Int64N(6)
		}
		l.CornerSpacings = []layout.CornerSpacing{c}
	},
	"NOTCHLENGTH": func(r dice, l *layout.Layer) {
		l.Notches = []layout.NotchSpacing{{Min: 9, Length: 6 * r.Int64N(2), Statement: underTest}}
	},
	"ENDOFNOTCHWIDTH": func(_ dice, l *layout.Layer) {
		l.NotchEnds = []layout.NotchEndSpacing{{Min: 9, Width: 8, NotchSpacing: 12, NotchLength: 2, Statement: underTest}}
	},
	"SPACINGTABLE INFLUENCE": func(_ dice, l *layout.Layer) {
		l.Influence = &layout.InfluenceTable{Statement: underTest, Rows: []layout.InfluenceRow{{Width: 6, Within: 6, Min: 5}, {Width: 8, Within: 9, Min: 8}}}
	},
	"RANGE INFLUENCE": func(r dice, l *layout.Layer) {
		l.StubSpacings = []layout.StubSpacing{{Min: 5, Low: 7, High: 9, Length: 7, StubRanged: r.IntN(2) == 0, StubHigh: 5, Statement: underTest}}
	},
}

// withFurtherSpacing returns a random design with one of those rules.
func withFurtherSpacing(r dice, name string, shapes int) *sketch {
	s := randomSketch(r, shapes)
	s.Technology.ManufacturingGrid = 0
	s.rule(v1, func(l *layout.Layer) { l.CutSpacings = nil })
	s.rule(m1, func(l *layout.Layer) {
		*l = layout.Layer{Name: l.Name, Width: 4, MinWidth: 4, Direction: layout.Direction(1 + r.IntN(2)), Spacings: []layout.Spacing{{Min: 1}}}
		furtherSpacings[name](r, l)
	})
	flush := s.ViaDefs.Add(layout.ViaDef{Bottom: m1, Top: m2, Shapes: []layout.Shape{rect(m1, -2, -2, 0, 0), rect(v1, -2, -2, 0, 0), rect(m2, -2, -2, 0, 0)}})
	for range shapes / 2 {
		// Notches and stubs need shapes of one net that cross, and cuts must lie at their ends.
		net, box := r.net(), r.rect(m1, 3).Rect
		x, y := box.Min.X+r.Int64N(box.Dx()), box.Min.Y+r.Int64N(box.Dy())
		s.patch(net, layout.Shape{Layer: m1, Rect: box}, rect(m1, x, y, x+3+r.Int64N(6), y+3+r.Int64N(6)), rect(m1, box.Min.X, box.Min.Y, box.Min.X+4+r.Int64N(8), box.Min.Y+4+r.Int64N(8)))
		if r.IntN(3) == 0 {
			s.patch(net, rect(m1, x-4, y-4, x, y+9), rect(m1, x-4, y+4+r.Int64N(3), x+r.Int64N(9), y+9), rect(m1, x-4, y-4, x+6, y))
			s.metal(r.net(), x-16, y+r.Int64N(8), x-5-r.Int64N(10), y+12)
		}
		if r.IntN(2) == 0 {
			s.Vias.Add(layout.Via{Net: s.net(net), Def: flush, At: box.Max})
		}
	}
	return s
}

func TestFurtherSpacingsAgreeWithBruteForce(t *testing.T) {
	for name := range furtherSpacings {
		t.Run(name, func(t *testing.T) {
			faults := 0
			for seed := range uint64(100) {
				r := dice{rand.New(rand.NewPCG(seed, 2)), 35 + int64(seed%4)*12}
				s := withFurtherSpacing(r, name, 3+r.IntN(7))
				found := s.findings(t)
				require.True(t, t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
					agree(t, s.Design, found, layout.Rect{}.Grow(1000), []string{"a", "b", "c"}, map[finding.Rule]int{})
				}))
				faults += len(slices.DeleteFunc(found, func(f finding.Finding) bool { return f.Rule != finding.Spacing || f.Statement == "" }))
			}
			assert.Greater(t, faults, 20)
		})
	}
}

func TestFurtherSpacingsDoNotDependOnTiles(t *testing.T) {
	for name := range furtherSpacings {
		for seed := range uint64(3) {
			r := dice{rand.New(rand.NewPCG(seed, 3)), 450}
			s := withFurtherSpacing(r, name, 400)
			if seed == 2 {
				addOddShapes(r, s, 100)
			}
			want, err := checkInTiles(t.Context(), s.Design, s.Options, 1<<30)
			require.NoError(t, err)
			got, err := checkInTiles(t.Context(), s.Design, s.Options, 20)
			require.NoError(t, err)
			for i := range min(len(want), len(got)) {
				require.Equal(t, want[i], got[i], "%s, seed %d", name, seed)
			}
			require.Len(t, got, len(want), "%s, seed %d", name, seed)
		}
	}
}
