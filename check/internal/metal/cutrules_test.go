package metal

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/keepout-eda/keepout/layout"
)

// onV1 returns a setup that gives v1 some rules.
func onV1(set func(*layout.Layer)) func(*sketch) { return func(s *sketch) { s.rule(v1, set) } }

// cutAt adds a cut of side 10 on v1, with no metal.
func (s *sketch) cutAt(net string, x, y int64) { s.patch(net, rect(v1, x, y, x+10, y+10)) }

// viaOf adds a via of net a with these shapes, at the origin.
func (s *sketch) viaOf(shapes ...layout.Shape) {
	s.Vias.Add(layout.Via{Net: s.net("a"), Def: s.ViaDefs.Add(layout.ViaDef{Bottom: m1, Top: m2, Shapes: shapes})})
}

func TestEnclosureLimits(t *testing.T) {
	const want = "enclosure v1 a"
	state := func(s *sketch, all ...layout.Enclosure) {
		for i := range all {
			all[i].Side, all[i].Statement = layout.Below, underTest
		}
		s.rule(v1, func(l *layout.Layer) {
			l.Enclosures, l.CutClasses = all, []layout.CutClass{{Name: "bar", Width: 10, Length: 30}}
		})
	}
	// padded draws a via whose pad on m1 passes its cut by x and y.
	padded := func(s *sketch, x, y int64) {
		s.viaOf(rect(v1, 0, 0, 10, 10), rect(m1, -x, -y, 10+x, 10+y), rect(m2, 0, 0, 10, 10))
	}
	plain := layout.Enclosure{First: 2, Second: 6}
	testRuleLimits(t, func(s *sketch) { state(s, plain) }, []limit{
		{"long overhang", want, func(s *sketch, past int64) { padded(s, 6-past, 2) }},
		{"short overhang, turned", want, func(s *sketch, past int64) { padded(s, 2-past, 6) }},
		{"from a wire and a pin", want, func(s *sketch, past int64) {
			padded(s, 0, 0)
			s.wire("a", m1, 14, -50, 5, 5, 5)
			s.pin("a", rect(m1, 5, -2, 16-past, 12))
		}},
		{"a corner", want, func(s *sketch, past int64) {
			s.cutAt("a", 0, 0)
			s.patch("a", rect(m1, -6, -2, 16-past, 12), rect(m1, -6, -2, 16, 10))
		}},
		{"a slanted pad", want, func(s *sketch, past int64) {
			s.cutAt("a", 0, 0)
			s.patch("a", ringOf(m1, -23+past, 5, 5, -23+past, 33-past, 5, 5, 33-past))
			state(s, layout.Enclosure{First: 9, Second: 9})
		}},
		{"a bare cut", want, func(s *sketch, past int64) {
			state(s, layout.Enclosure{})
			s.cutAt("a", 0, 0)
			s.metal("a", past, 0, 50, 10)
		}},
		{"one alternative is enough", want, func(s *sketch, past int64) {
			state(s, plain, layout.Enclosure{First: 4, Second: 4})
			padded(s, 4, 4-past)
		}},
		{"WIDTH of merged metal", want, func(s *sketch, past int64) {
			state(s, plain, layout.Enclosure{First: 5, Second: 5, Width: 30})
			padded(s, 6, 2)
			s.metal("a", -50, 5, 50, 27+past)
			s.metal("a", -50, -2, 50, 5)
		}},
		{"EXCEPTEXTRACUT", want, func(s *sketch, past int64) {
			state(s, plain, layout.Enclosure{First: 5, Second: 5, Width: 30, ExtraCut: 20})
			s.patch("a", rect(m1, -50, -2, 50, 90), rect(m2, 0, 0, 10, 90))
			s.cutAt("a", 0, 0)
			s.cutAt("a", 0, 30+past)
		}},
		{"LENGTH", want, func(s *sketch, past int64) {
			state(s, plain, layout.Enclosure{Length: 50})
			s.cutAt("a", 0, 0)
			s.metal("a", 0, 0, 50-past, 10)
		}},
		{"END and SIDE of a class", want, func(s *sketch, past int64) {
			state(s, layout.Enclosure{First: 50, Second: 50}, layout.Enclosure{Class: "bar", EndSide: true, First: 6, Second: 2})
			s.viaOf(rect(v1, 0, 0, 10, 30), rect(m1, -6, -6+past, 16, 36))
		}},
		{"EOL", want, func(s *sketch, past int64) {
			state(s, layout.Enclosure{AtLineEnd: true, LineEnd: 14, First: 6})
			s.cutAt("a", 0, 0)
			s.metal("a", -50, -2, 13, 12-past)
		}},
		{"EOLONLY", want, func(s *sketch, past int64) {
			state(s, layout.Enclosure{}, layout.Enclosure{AtLineEnd: true, LineEndOnly: true, LineEnd: 14, First: 6})
			s.cutAt("a", 0, 0)
			s.metal("a", 0, -6+past, 10, 50)
		}},
	})
	atEnd := onV1(func(l *layout.Layer) {
		l.LineEndEnclosures = []layout.LineEndEnclosure{{Width: 14, Overhang: 6, Statement: underTest}}
	})
	testRuleLimits(t, atEnd, []limit{
		{"EOLENCLOSURE", want, func(s *sketch, past int64) { s.patch("a", rect(v1, 0, 0, 10, 10), rect(m2, -50, 0, 16-past, 10)) }},
		{"EOLENCLOSURE at a merged end", want, func(s *sketch, past int64) {
			s.patch("a", rect(v1, 0, 0, 10, 10), rect(m1, -50, 0, 11, 10), rect(m1, -50, 8, 11, 14-past))
		}},
	})
}

func TestEnclosureSaysWhatFallsShort(t *testing.T) {
	s := newSketch()
	s.rule(v1, func(l *layout.Layer) {
		l.Enclosures = []layout.Enclosure{{First: 2, Second: 6}}
		l.Unread = []layout.Statement{{Text: "NOVEL 1"}, {Text: `PROPERTY LEF58_ENCLOSURE "ENCLOSURE 0 0 REDUNDANTCUT 9 ;"`}}
	})
	s.viaOf(rect(v1, 0, 0, 10, 10), rect(v1, 20, 0, 30, 10), rect(m1, -9, -1, 39, 11), rect(m2, -9, -9, 39, 19))
	f := s.expect(t, "enclosure v1 a")[0]
	assert.Equal(t, []any{1.0, 2.0, "m1", layout.Box(0, 0, 30, 10)}, []any{f.Measured, f.Required, f.Detail, f.Box}, "one for the whole via")
	assert.Contains(t, f.Message, "m1 passes a cut of net a by 1, where the least enclosure is 2; a statement that was not understood may excuse it: PROPERTY LEF58_ENCLOSURE")
}

func TestMinCutSeesWideMetalThatJoinsFarAway(t *testing.T) {
	s := newSketch()
	s.rule(m1, func(l *layout.Layer) { l.MinCuts = []layout.MinCut{{Cuts: 2, Width: 20, Length: 30, Distance: 40}} })
	s.viaOf(rect(v1, 0, 0, 10, 10), rect(m1, 0, 0, 10, 10), rect(m2, 0, 0, 10, 10))
	s.patch("a", rect(m1, 0, 0, 10, 2000), rect(m1, 30, 0, 70, 40), rect(m1, 40, 0, 50, 2000))
	s.expect(t)
	s.patch("a", rect(m1, 0, 1990, 50, 2000))
	assert.Equal(t, s.expect(t, "min-cut v1 a"), s.findingsInFourTiles(t, layout.Pt(500, 1000)))
}

func TestMinCutLimits(t *testing.T) {
	const want = "min-cut v1 a"
	state := func(s *sketch, m layout.MinCut) {
		m.Cuts, m.Width, m.Statement = 2, 30, underTest
		s.rule(m1, func(l *layout.Layer) { l.MinCuts = []layout.MinCut{m} })
	}
	plates := func(s *sketch, width int64) { s.patch("a", rect(m1, 0, 0, 900, width), rect(m2, 0, 0, 900, 10)) }
	testRuleLimits(t, func(s *sketch) { state(s, layout.MinCut{}); s.cutAt("a", 0, 0) }, []limit{
		{"WIDTH", want, func(s *sketch, past int64) { plates(s, 30+past) }},
		{"a wide pin", want, func(s *sketch, past int64) { s.pin("a", rect(m1, 0, 0, 30+past, 50)) }},
		{"a far cut between the same polygons", want, func(s *sketch, past int64) {
			plates(s, 31)
			s.patch("a", rect(m2, 900+past, 0, 950, 10), rect(m1, 900, 0, 950, 10))
			s.cutAt("a", 940, 0)
		}},
		{"a cut listed twice", want, func(s *sketch, past int64) {
			plates(s, 31)
			s.cutAt("a", 20*(1-past), 0)
		}},
		{"WITHIN", want, func(s *sketch, past int64) {
			state(s, layout.MinCut{Within: 20})
			s.patch("a", rect(m1, -30, 0, 10, 40), rect(m1, 0, 0, 90, 10), rect(m2, 0, 0, 90, 10))
			s.cutAt("a", 29+past, 0)
		}},
		{"FROMBELOW", want, func(s *sketch, past int64) {
			state(s, layout.MinCut{From: []layout.Side{layout.Below, layout.Above}[past]})
			plates(s, 31)
		}},
		{"CUTS of a class", want, func(s *sketch, past int64) {
			s.rule(v1, func(l *layout.Layer) { l.CutClasses = []layout.CutClass{{Name: "big", Width: 10 + past, Cuts: 2}} })
			plates(s, 31)
		}},
		{"near wide metal", want, func(s *sketch, past int64) {
			state(s, layout.MinCut{Length: 50, Distance: 40})
			s.patch("a", rect(m1, 0, 0, 90, 10), rect(m1, 50-past, 0, 200, 31))
		}},
		{"near long metal", want, func(s *sketch, past int64) {
			state(s, layout.MinCut{Length: 50, Distance: 40})
			s.patch("a", rect(m1, 0, 0, 30, 10), rect(m1, 20, 0, 70+past, 31))
		}},
		{"near metal that is joined", want, func(s *sketch, past int64) {
			state(s, layout.MinCut{Length: 50, Distance: 40})
			s.patch("a", rect(m1, 0, 0, 19+past, 10), rect(m1, 20, 0, 200, 31))
		}},
	})
}

// array draws a via whose cuts of side 10 have these gaps in x and in y.
func (s *sketch) array(columns, rows []int64) {
	var shapes []layout.Shape
	x := int64(0)
	for _, dx := range append(columns, 0) {
		y := int64(0)
		for _, dy := range append(rows, 0) {
			shapes, y = append(shapes, rect(v1, x, y, x+10, y+10)), y+10+dy
		}
		x += 10 + dx
	}
	s.viaOf(append(shapes, rect(m1, 0, 0, 200, 200), rect(m2, 0, 0, 200, 200))...)
}

func TestArraySpacingLimits(t *testing.T) {
	const want = "cut-spacing v1 a"
	state := func(s *sketch, a layout.ArraySpacing) {
		a.CutSpacing, a.Statement, a.Blocks = 5, underTest, append(a.Blocks, layout.ArrayBlock{Cuts: 3, Min: 12})
		s.rule(v1, func(l *layout.Layer) { l.ArraySpacings = []layout.ArraySpacing{a} })
	}
	type gaps = []int64
	testRuleLimits(t, func(s *sketch) { state(s, layout.ArraySpacing{}) }, []limit{
		{"CUTSPACING", want, func(s *sketch, past int64) { s.array(gaps{5, 5}, gaps{5, 5 - past}) }},
		{"between blocks", want, func(s *sketch, past int64) { s.array(gaps{5, 5, 12 - past, 5, 5}, gaps{5, 5}) }},
		{"ARRAYCUTS in both directions", want, func(s *sketch, past int64) { s.array(gaps{2, 2, 2, 2}, gaps{2, 2}[:1+past]) }},
		{"LONGARRAY", want, func(s *sketch, past int64) {
			state(s, layout.ArraySpacing{LongArray: true})
			s.array(gaps{5, 5, 5, 5, 5}, gaps{5, 5, 12 - past})
		}},
		{"WIDTH", want, func(s *sketch, past int64) {
			state(s, layout.ArraySpacing{Width: 201 - past})
			s.array(gaps{2, 2}, gaps{2, 2})
		}},
		{"another size of block", want, func(s *sketch, past int64) {
			state(s, layout.ArraySpacing{Blocks: []layout.ArrayBlock{{Cuts: 4, Min: 20}}})
			s.array(gaps{5, 5, 5, 20 - past, 5}, gaps{5, 5, 5})
		}},
	})
}

func TestFurtherCutSpacingLimits(t *testing.T) {
	const two, one = "cut-spacing v1 a b", "cut-spacing v1 a"
	state := func(s *sketch, all ...layout.CutSpacing) {
		for i := range all {
			all[i].Statement = underTest
		}
		s.rule(v1, func(l *layout.Layer) { l.CutSpacings = all })
	}
	tabulate := func(s *sketch, t layout.CutTable) {
		t.Default, t.Statement = 7, underTest
		t.Columns = []layout.CutHeading{{Class: "bar", Edge: layout.EndEdge}, {Class: "bar", Edge: layout.SideEdge}}
		t.Rows = []layout.CutRow{{Heading: layout.CutHeading{Class: "square"}, Gaps: [][2]int64{{13, 20}, {10, 30}}}}
		for _, id := range []layout.LayerID{v2, v1} {
			s.rule(id, func(l *layout.Layer) {
				l.CutClasses = []layout.CutClass{{Name: "square", Width: 10}, {Name: "bar", Width: 10, Length: 30}}
			})
		}
		s.rule(v1, func(l *layout.Layer) { l.CutTables = []layout.CutTable{t} })
	}
	bar := func(s *sketch, x, y int64) { s.patch("b", rect(v1, x, y, x+30, y+10)) }
	testRuleLimits(t, func(s *sketch) { s.cutAt("a", 0, 0) }, []limit{
		{"SAMEMETAL", one, func(s *sketch, past int64) {
			state(s, layout.CutSpacing{Min: 20}, layout.CutSpacing{Min: 5, SameMetal: true})
			s.cutAt("a", 15-past, 0)
			s.metal("a", 0, 0, 30, 10)
		}},
		{"SAMEMETAL needs metal that joins", one, func(s *sketch, past int64) {
			state(s, layout.CutSpacing{Min: 20}, layout.CutSpacing{Min: 5, SameMetal: true})
			s.cutAt("a", 20, 0)
			s.patch("a", rect(m2, 0, 0, 15, 10), rect(m2, 15+past, 0, 30, 10))
		}},
		{"PARALLELOVERLAP", two, func(s *sketch, past int64) {
			state(s, layout.CutSpacing{Min: 20, ParallelOverlap: true})
			s.cutAt("b", 30-past, 9)
			s.cutAt("c", -11, -10)
		}},
		{"PARALLELOVERLAP off one metal", one, func(s *sketch, past int64) {
			state(s, layout.CutSpacing{Min: 20, ParallelOverlap: true})
			s.cutAt("a", 20, 0)
			s.metal("a", 0, 0, 20-past, 10)
		}},
		{"AREA", two, func(s *sketch, past int64) {
			state(s, layout.CutSpacing{Min: 20, Area: 301 - past})
			bar(s, 29, 0)
		}},
		{"EXCEPTSAMEPGNET", "cut-spacing v1 VDD", func(s *sketch, past int64) {
			state(s, layout.CutSpacing{Min: 20, AdjacentCuts: 1, Within: 20, ExceptSamePower: past == 0})
			s.cutAt("VDD", 100, 0)
			s.cutAt("VDD", 120, 0)
		}},
		{"a table's END", two, func(s *sketch, past int64) { tabulate(s, layout.CutTable{}); bar(s, 30-past, 0) }},
		{"a table's SIDE", two, func(s *sketch, past int64) { tabulate(s, layout.CutTable{}); bar(s, 0, 40-past) }},
		{"a table's corners", two, func(s *sketch, past int64) { tabulate(s, layout.CutTable{}); bar(s, 15, 22-past) }},
		{"a table's DEFAULT", two, func(s *sketch, past int64) { tabulate(s, layout.CutTable{}); s.cutAt("b", 17-past, 0) }},
		{"a table's CENTERTOCENTER", two, func(s *sketch, past int64) {
			tabulate(s, layout.CutTable{CenterToCenter: [][2]string{{"ALL", "bar"}}})
			bar(s, -10, 30-past)
		}},
		{"a table for two layers", "cut-spacing v1 b c", func(s *sketch, past int64) {
			tabulate(s, layout.CutTable{Other: v2})
			bar(s, 100, 0)
			s.patch("c", rect(v2, 150-past, 0, 160-past, 10))
		}},
		{"ORTHOGONAL", two, func(s *sketch, past int64) {
			s.rule(v1, func(l *layout.Layer) {
				l.Orthogonal = &layout.OrthogonalTable{Rows: []layout.OrthogonalRow{{Within: 8, Min: 20}}, Statement: underTest}
			})
			s.cutAt("b", 29, 0)
			s.cutAt("a", 0, 18-past)
		}},
	})
}
