package metal

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/keepout-eda/keepout/layout"
)

// limit draws a design that is at a rule's limit if past is 0, and one tick
// beyond it if past is 1.
type limit struct {
	name, want string
	draw       func(s *sketch, past int64)
}

func testLimits(t *testing.T, common func(*sketch), limits []limit) {
	for _, l := range limits {
		t.Run(l.name, func(t *testing.T) {
			for past, want := range [][]string{nil, {l.want}} {
				s := newSketch()
				common(s)
				l.draw(s, int64(past))
				assert.Equal(t, want, summary(s.Design, s.findings(t)), "%d past the limit", past)
			}
		})
	}
}

func TestSpacingLimits(t *testing.T) {
	const two, one, blockage = "spacing m1 a b", "spacing m1 a", "spacing m1 a b"
	beside := func(s *sketch, gap int64) {
		s.metal("a", 0, 0, 100, 10)
		s.metal("b", 0, 10+gap, 100, 20+gap)
	}
	notch := func(s *sketch, net string, gap int64) {
		s.patch(net, rect(m1, 0, 0, 100, 10), rect(m1, 0, 0, 10, 20+gap), rect(m1, 0, 10+gap, 100, 20+gap))
	}
	testLimits(t, func(s *sketch) { s.spacing(layout.Spacing{Min: 10}) }, []limit{
		{"sides", two, func(s *sketch, past int64) { beside(s, 10-past) }},
		{"corners", two, func(s *sketch, past int64) {
			s.metal("a", -50, -50, 0, 0)
			s.metal("b", 6, 8-past, 50, 50)
		}},
		{"corners in MAXXY", two, func(s *sketch, past int64) {
			s.Technology.MaxXY = true
			s.metal("a", -50, -50, 0, 0)
			s.metal("b", 9, 10-past, 50, 50)
		}},
		{"notch", one, func(s *sketch, past int64) { notch(s, "a", 10-past) }},
		{"notch nearly filled", one, func(s *sketch, past int64) {
			notch(s, "a", 5)
			s.metal("a", 0, 0, 100-past, 20)
		}},
		{"SAMENET", one, func(s *sketch, past int64) {
			s.spacing(layout.Spacing{Min: 10}, layout.Spacing{Min: 4, SameNet: true})
			notch(s, "a", 4-past)
		}},
		{"SAMENET PGONLY", one, func(s *sketch, past int64) {
			s.spacing(layout.Spacing{Min: 10}, layout.Spacing{Min: 4, SameNet: true, PowerOnly: true})
			notch(s, []string{"VDD", "a"}[past], 4)
		}},
		{"fill", "spacing m1 a fill", func(s *sketch, past int64) {
			s.metal("a", 0, 0, 100, 10)
			s.metal("", 0, 20-past, 100, 50)
		}},
		{"fills are no net to SAMENET", "spacing m1 fill", func(s *sketch, past int64) {
			s.spacing(layout.Spacing{Min: 10}, layout.Spacing{Min: 4, SameNet: true})
			s.patch("", rect(m1, 0, 0, 100, 10), rect(m1, 0, 20-past, 100, 50))
		}},
		{"special wiring beside a blockage with SPACING", "spacing m1 VDD b", func(s *sketch, past int64) {
			s.metal("VDD", 0, 0, 100, 10)
			s.Obstacles.Add(layout.Obstacle{Name: "b", Shape: rect(m1, 0, 40-past, 100, 50), HasSpacing: true, Spacing: 30})
		}},
		{"blockage", blockage, func(s *sketch, past int64) {
			s.metal("a", 0, 0, 100, 10)
			s.block(rect(m1, 0, 20-past, 100, 50))
		}},
		{"blockage with SPACING", blockage, func(s *sketch, past int64) {
			s.metal("a", 0, 0, 100, 10)
			s.Obstacles.Add(layout.Obstacle{Name: "b", Shape: rect(m1, 0, 40-past, 100, 50), HasSpacing: true, Spacing: 30})
		}},
		{"blockage with SPACING 0", "obstacle m1 a b", func(s *sketch, past int64) {
			s.metal("a", 0, 0, 100, 10)
			s.Obstacles.Add(layout.Obstacle{Name: "b", Shape: rect(m1, 0, 10-past, 100, 50), HasSpacing: true})
		}},
		{"HARDSPACING", two, func(s *sketch, past int64) {
			s.ruledWire(layout.WireRule{HardSpacing: true}, 10)
			s.metal("b", 0, 35-past, 100, 50)
		}},
		{"HARDSPACING at a via", two, func(s *sketch, past int64) {
			s.ruledWire(layout.WireRule{HardSpacing: true}, 10)
			s.via("a", v1, 100, 0)
			s.metal("b", 0, 40-past, 100, 50)
		}},
		{"a rule's wish", two, func(s *sketch, past int64) {
			s.ruledWire(layout.WireRule{}, 10)
			s.metal("b", 0, 15-past, 100, 50)
		}},
		{"option", two, func(s *sketch, past int64) {
			s.Spacing = 25
			beside(s, 25-past)
		}},
		{"option on a centre line", blockage, func(s *sketch, past int64) {
			s.Spacing = 25
			s.wire("a", m1, 0, 0, 0, 100, 0)
			s.block(rect(m1, 20, 25-past, 50, 50))
		}},
		{"a via that sticks out of its pin", "spacing m1 a u1/OBS", func(s *sketch, past int64) {
			s.cell(layout.Macro{
				Pins:         []layout.MacroPin{macroPin("A", rect(m1, -30, -10, 30, 10))},
				Obstructions: []layout.Obstacle{{Shape: rect(m1, -30, 15, 30, 30)}},
			}, "a")
			s.via("a", v1, 0, past)
		}},
		{"diagonals", two, func(s *sketch, past int64) {
			// The edges are on y-x = 15 and y-x = 30-past, which are 10.6 or 9.9 apart.
			s.wire("a", m1, 20, 0, 0, 100, 100)
			s.wire("b", m1, 20, 0, 45-past, 100, 145-past)
		}},
		{"a slanted side and a corner", two, func(s *sketch, past int64) {
			s.patch("a", ringOf(m1, 0, 0, 80, 0, 0, 60))
			s.metal("b", 46, 38-past, 90, 90)
		}},
		{"a slanted side in MAXXY", two, func(s *sketch, past int64) {
			s.Technology.MaxXY = true
			s.patch("a", ringOf(m1, 0, 0, 80, 0, 0, 80))
			s.metal("b", 50, 50-past, 90, 90)
		}},
		{"corners of one net beside a diagonal", one, func(s *sketch, past int64) {
			s.Width = 10
			s.patch("a", ringOf(m1, 0, 0, -40, 0, -40, -40, -20, -40, 0, -20), rect(m1, 10-past, 1, 50, 50))
		}},
		{"diagonal notch", one, func(s *sketch, past int64) {
			s.wire("a", m1, 20, 0, 0, 100, 100)
			s.wire("a", m1, 20, 0, 0, 0, 45-past)
			s.wire("a", m1, 20, 0, 45-past, 100, 145-past)
		}},
	})
}

// ruledWire adds a wire of net a whose rule asks a width of 10 and a spacing of 30.
func (s *sketch) ruledWire(rule layout.WireRule, width int64) {
	rule.Layers = []layout.WireRuleLayer{{Layer: m1, Width: 10, Spacing: 30}}
	id := s.wire("a", m1, width, 0, 0, 100, 0)
	w := s.Wires.At(id)
	w.Rule = s.WireRules.Add(rule)
	s.Wires.Set(id, w)
}

func TestWideSpacingLimits(t *testing.T) {
	const two = "spacing m1 a b"
	table := func(s *sketch) {
		s.rule(m1, func(l *layout.Layer) {
			l.Width = 10
			l.RunLengths = &layout.RunLengthTable{Widths: []int64{0, 40}, Lengths: []int64{0, 100}, Gaps: [][]int64{{10, 10}, {10, 30}}}
		})
	}
	ranged := func(s *sketch) {
		s.rule(m1, func(l *layout.Layer) { l.RunLengths = nil })
		s.spacing(layout.Spacing{Min: 10}, layout.Spacing{Min: 30, Ranged: true, Low: 40, High: 60})
	}
	beside := func(s *sketch, width, run, gap int64) {
		s.metal("a", 0, -width, 300, 0)
		s.metal("b", 300-run, gap, 500, gap+10)
	}
	testLimits(t, table, []limit{
		{"gap", two, func(s *sketch, past int64) { beside(s, 41, 101, 30-past) }},
		{"width", two, func(s *sketch, past int64) { beside(s, 40+past, 101, 10) }},
		{"run length", two, func(s *sketch, past int64) { beside(s, 41, 100+past, 10) }},
		{"plain rule beside the table", two, func(s *sketch, past int64) {
			s.spacing(layout.Spacing{Min: 15})
			beside(s, 10, 50, 15-past)
		}},
		{"width of merged metal", two, func(s *sketch, past int64) {
			beside(s, 20, 200, 10)
			s.metal("a", 0, -40-past, 300, -20)
		}},
		{"run of merged metal", two, func(s *sketch, past int64) {
			s.metal("a", 0, -41, 300, 0)
			s.metal("b", 0, 10, 50, 20)
			s.metal("b", 50, 10, 100+past, 20)
		}},
		{"a pin made wide by a wire behind it", two, func(s *sketch, past int64) {
			s.pin("a", rect(m1, 0, -20, 300, 0))
			s.pin("b", rect(m1, 0, 10, 300, 20))
			s.metal("a", 0, -40-past, 300, -20)
		}},
		{"a stripe beside a bare pin", "spacing m1 VDD u1/A", func(s *sketch, past int64) {
			s.metal("VDD", 0, -41, 300, 0)
			s.cell(layout.Macro{Pins: []layout.MacroPin{macroPin("A", rect(m1, 0, 30-past, 300, 50))}})
		}},
		{"a stripe with a tap, beside a plain blockage", "spacing m1 VDD b", func(s *sketch, past int64) {
			s.metal("VDD", 0, -41, 300, 0)
			s.wire("VDD", m1, 10, 50, -100, 50, past-1)
			s.block(rect(m1, 0, 20, 300, 50))
		}},
		{"a stripe beside a blockage that abuts an obstruction", "spacing m1 VDD u1/OBS", func(s *sketch, past int64) {
			s.metal("VDD", 0, -41, 300+past, 0)
			s.block(rect(m1, 0, 20, 300, 50))
			s.cell(layout.Macro{Obstructions: []layout.Obstacle{{Shape: rect(m1, 300, 20, 400, 50)}}})
		}},
		{"RANGE gap", two, func(s *sketch, past int64) { ranged(s); beside(s, 50, 1, 30-past) }},
		{"RANGE low", two, func(s *sketch, past int64) { ranged(s); beside(s, 39+past, 1, 10) }},
		{"RANGE high", two, func(s *sketch, past int64) { ranged(s); beside(s, 61-past, 1, 10) }},
		{"USEMINSPACING on abutting obstructions", "spacing m1 a u1/OBS", func(s *sketch, past int64) {
			s.Technology.TrueObstructionWidth = past == 1
			s.cell(layout.Macro{Obstructions: []layout.Obstacle{{Shape: rect(m1, 0, -30, 300, 0)}}})
			s.cell(layout.Macro{Obstructions: []layout.Obstacle{{Shape: rect(m1, 0, -60, 300, -30)}}})
			s.metal("a", 0, 10, 300, 20)
		}},
		{"DESIGNRULEWIDTH", two, func(s *sketch, past int64) {
			s.Obstacles.Add(layout.Obstacle{Name: "b", Shape: rect(m1, 0, -10, 300, 0), RuleWidth: 40 + past})
			s.metal("a", 0, 10, 300, 20)
		}},
		{"wide diagonal", two, func(s *sketch, past int64) {
			s.wire("a", m1, 40+2*past, 0, 0, 300, 300)
			s.wire("b", m1, 10, 0, 65, 300, 365)
		}},
	})
}

func TestLineEndLimits(t *testing.T) {
	const two = "spacing m1 a b"
	rule := layout.LineEndSpacing{Min: 20, Width: 15, Within: 5}
	end := func(s *sketch, rule layout.LineEndSpacing, width int64, facing layout.Shape) {
		s.rule(m1, func(l *layout.Layer) { l.LineEnds = []layout.LineEndSpacing{rule} })
		s.metal("a", -100, -width, 0, 0)
		s.patch("b", facing)
	}
	wall := rect(m1, 19, -50, 60, 50)
	parallel, both, endToEnd := rule, rule, rule
	parallel.ParallelEdges, parallel.ParallelSpace, parallel.ParallelWithin = 1, 12, 30
	both.ParallelEdges, both.ParallelSpace, both.ParallelWithin = 2, 12, 30
	endToEnd.EndToEnd = 25
	testLimits(t, func(*sketch) {}, []limit{
		{"gap", two, func(s *sketch, past int64) { end(s, rule, 10, rect(m1, 20-past, -50, 60, 50)) }},
		{"width", two, func(s *sketch, past int64) { end(s, rule, 15-past, wall) }},
		{"within", two, func(s *sketch, past int64) { end(s, rule, 10, rect(m1, 19, 5-past, 60, 50)) }},
		{"merged end", two, func(s *sketch, past int64) {
			end(s, rule, 10, wall)
			s.metal("a", -100, 0, 0, 5-past)
		}},
		{"end that sticks out of a wide one", two, func(s *sketch, past int64) {
			end(s, rule, 10, wall)
			s.metal("a", -100, -30, -past, 30)
		}},
		{"a pin's end", two, func(s *sketch, past int64) {
			end(s, rule, 15, rect(m1, 20-past, 100, 60, 200))
			s.pin("a", rect(m1, -100, 150, 0, 160))
		}},
		{"PARALLELEDGE space", two, func(s *sketch, past int64) {
			end(s, parallel, 10, wall)
			s.metal("c", -100, 12-past, -10, 40)
		}},
		{"PARALLELEDGE within", two, func(s *sketch, past int64) {
			end(s, parallel, 10, wall)
			s.metal("c", -100, -50, -30+past, -21)
		}},
		{"TWOEDGES", two, func(s *sketch, past int64) {
			end(s, both, 10, wall)
			s.metal("c", -100, 11, -10, 40)
			s.metal("c", -100, -50, -10, -22+past)
		}},
		{"ENDTOEND", two, func(s *sketch, past int64) { end(s, endToEnd, 10, rect(m1, 25-past, -10, 60, 0)) }},
		{"ENDTOEND at a wall", two, func(s *sketch, past int64) { end(s, endToEnd, 10, rect(m1, 20-past, -50, 60, 50)) }},
	})
}

func TestCutSpacingLimits(t *testing.T) {
	cuts := func(s *sketch, rules ...layout.CutSpacing) {
		s.rule(v1, func(l *layout.Layer) { l.CutSpacings = rules })
		s.via("a", v1, 0, 0)
	}
	plain := layout.CutSpacing{Min: 20}
	testLimits(t, func(*sketch) {}, []limit{
		{"two nets", "cut-spacing v1 a b", func(s *sketch, past int64) { cuts(s, plain); s.via("b", v1, 30-past, 0) }},
		{"corners in one net", "cut-spacing v1 a", func(s *sketch, past int64) { cuts(s, plain); s.via("a", v1, 22, 26-past) }},
		{"coincident", "cut-spacing v1 a", func(s *sketch, past int64) { cuts(s, plain); s.via("a", v1, past, 0) }},
		{"centres", "cut-spacing v1 a", func(s *sketch, past int64) {
			cuts(s, layout.CutSpacing{Min: 25, CenterToCenter: true})
			s.via("a", v1, 15, 20-past)
		}},
		{"SAMENET", "cut-spacing v1 a", func(s *sketch, past int64) {
			cuts(s, plain, layout.CutSpacing{Min: 5, SameNet: true})
			s.via("a", v1, 15-past, 0)
		}},
		{"ADJACENTCUTS", "cut-spacing v1 a", func(s *sketch, past int64) {
			cuts(s, plain, layout.CutSpacing{Min: 25, AdjacentCuts: 2, Within: 30})
			s.via("a", v1, 30, 0)
			s.via("a", v1, -40+past, 0)
		}},
		{"another layer", "cut-spacing v1 a", func(s *sketch, past int64) {
			cuts(s, layout.CutSpacing{Min: 20, Other: v2})
			s.via("a", v2, 30-past, 0)
		}},
		{"STACK", "cut-spacing v1 a", func(s *sketch, past int64) {
			cuts(s, layout.CutSpacing{Min: 20, Other: v2, Stack: true})
			s.via("a", v2, past, 0)
		}},
		{"obstruction", "cut-spacing v1 a u1/OBS", func(s *sketch, past int64) {
			cuts(s, plain)
			s.cell(layout.Macro{Obstructions: []layout.Obstacle{{Shape: rect(v1, 25-past, -5, 35, 5)}}})
		}},
		{"slanted cut", "cut-spacing v1 a", func(s *sketch, past int64) {
			cuts(s, plain)
			s.patch("a", ringOf(v1, 25-past, 0, 30, -5, 35, 0, 30, 5))
		}},
	})
}

func TestWidthLimits(t *testing.T) {
	const want = "width m1 a"
	testLimits(t, func(s *sketch) { s.rule(m1, func(l *layout.Layer) { l.Width = 10 }) }, []limit{
		{"rectangle", want, func(s *sketch, past int64) { s.metal("a", 0, 0, 100, 10-past) }},
		{"MINWIDTH", want, func(s *sketch, past int64) {
			s.rule(m1, func(l *layout.Layer) { l.MinWidth = 6 })
			s.metal("a", 0, 0, 6-past, 100)
		}},
		{"option", want, func(s *sketch, past int64) { s.Width = 30; s.metal("a", 0, 0, 100, 30-past) }},
		{"cut", "width v1 a", func(s *sketch, past int64) {
			s.rule(v1, func(l *layout.Layer) { l.Width = 10 + past })
			s.via("a", v1, 0, 0)
		}},
		{"slanted cut", "width v1 a", func(s *sketch, past int64) {
			s.rule(v1, func(l *layout.Layer) { l.Width = 10 + past })
			s.patch("a", ringOf(v1, 0, 0, 80, 60, 74, 68, -6, 8))
		}},
		{"two slivers", want, func(s *sketch, past int64) { s.patch("a", rect(m1, 0, 0, 100, 4), rect(m1, 0, 4, 100, 10-past)) }},
		{"corner neck", want, func(s *sketch, past int64) { s.patch("a", rect(m1, -50, -50, 6, 8-past), rect(m1, 0, 0, 50, 50)) }},
		{"side neck", want, func(s *sketch, past int64) { s.patch("a", rect(m1, -50, -50, 0, 10-past), rect(m1, 0, 0, 50, 50)) }},
		{"neck at a pin", want, func(s *sketch, past int64) {
			s.pin("a", rect(m1, -50, -50, 6, 8-past))
			s.metal("a", 0, 0, 50, 50)
		}},
		{"non-default rule", want, func(s *sketch, past int64) {
			s.rule(m1, func(l *layout.Layer) { l.Width = 4 })
			s.ruledWire(layout.WireRule{}, 10-2*past)
		}},
		{"width table", want, func(s *sketch, past int64) {
			s.rule(m1, func(l *layout.Layer) { l.WidthTables = []layout.WidthTable{{Widths: []int64{10, 20, 40}}} })
			s.wire("a", m1, 20+2*past, 0, 0, 100, 0)
			s.wire("a", m1, 42, 0, 100, 100, 100)
		}},
		{"wrong-way width table", want, func(s *sketch, past int64) {
			s.rule(m1, func(l *layout.Layer) {
				l.Direction = layout.Horizontal
				l.WidthTables = []layout.WidthTable{{Widths: []int64{10, 20}}, {Widths: []int64{12, 20}, WrongDirection: true}}
			})
			s.wire("a", m1, 12-2*past, 0, 0, 0, 100)
		}},
		{"stub across the layer", want, func(s *sketch, past int64) {
			s.rule(m1, func(l *layout.Layer) {
				l.Direction, l.WidthTables = layout.Horizontal, []layout.WidthTable{{Widths: []int64{10, 30, 50}}}
			})
			s.wire("a", m1, 14, 0, 0, 0, 30+past)
		}},
		{"diagonal wire with bends", want, func(s *sketch, past int64) {
			s.wire("a", m1, 10, -100, 0, 0, 0)
			s.wire("a", m1, 10-4*past, 0, 0, 100, 100)
			s.wire("a", m1, 10, 100, 100, 100, 200)
		}},
		{"corner on a slanted side", want, func(s *sketch, past int64) {
			s.patch("a", ringOf(m1, -60, 60, -60, -60, 60, -60), rect(m1, -4+past, -4, 50, 50))
		}},
		{"slanted polygon", want, func(s *sketch, past int64) { s.patch("a", ringOf(m1, 0, 0, 80, 60, 74, 68-past, -6, 8-past)) }},
	})
}

func TestAreaAndGridLimits(t *testing.T) {
	const small, off = "min-area m1 a", "off-grid m1 a"
	area := func(s *sketch, least int64) {
		s.rule(m1, func(l *layout.Layer) { l.Width, l.MinArea = 10, least })
	}
	testLimits(t, func(*sketch) {}, []limit{
		{"rectangle", small, func(s *sketch, past int64) { area(s, 400+past); s.metal("a", 0, 0, 40, 10) }},
		{"overlap counts once", small, func(s *sketch, past int64) {
			area(s, 500+past)
			s.patch("a", rect(m1, 0, 0, 30, 10), rect(m1, 0, 0, 10, 30))
		}},
		{"MINSIZE", small, func(s *sketch, past int64) {
			area(s, 1000)
			s.rule(m1, func(l *layout.Layer) { l.MinSizes = []layout.Point{{X: 20, Y: 15}} })
			s.metal("a", 0, 0, 15, 20-past)
		}},
		{"MINSIZE with no AREA", small, func(s *sketch, past int64) {
			s.rule(m1, func(l *layout.Layer) { l.MinSizes = []layout.Point{{X: 20, Y: 15}} })
			s.patch("a", rect(m1, 0, 0, 5000, 10), rect(m1, 4000, 10, 4020, 15-past))
		}},
		{"a pin's edge", small, func(s *sketch, past int64) {
			area(s, 1000)
			s.cell(layout.Macro{Pins: []layout.MacroPin{macroPin("A", rect(m1, -5, -5, 10-past, 5))}}, "a")
			s.via("a", v1, 0, 0)
		}},
		{"slanted", small, func(s *sketch, past int64) {
			area(s, 1000+past)
			s.patch("a", ringOf(m1, 0, 0, 40, 0, 0, 40), rect(m1, 0, 0, 20, 40))
		}},
		{"grid", off, func(s *sketch, past int64) {
			s.Technology.ManufacturingGrid = 5
			s.via("a", v1, -15+past, 0)
		}},
		{"hidden corners", off, func(s *sketch, past int64) {
			s.Technology.ManufacturingGrid = 5
			s.patch("a", rect(m1, 0, 0, 20, 20), rect(m1, 20, 0, 40, 20), rect(m1, 5, 5, 35, 15+past))
		}},
		{"diagonal on the grid", off, func(s *sketch, past int64) {
			s.Technology.ManufacturingGrid = 5
			s.wire("a", m1, 20, 0, 0, 100+past, 100+past)
		}},
	})
}

func TestContactLimits(t *testing.T) {
	covered := layout.Macro{
		Pins:         []layout.MacroPin{macroPin("A", rect(m1, 0, 0, 20, 20))},
		Obstructions: []layout.Obstacle{{Shape: rect(m1, -15, -100, 100, 100)}},
	}
	supplies := layout.Macro{Pins: []layout.MacroPin{
		macroPin("VPWR", rect(m1, 0, 100, 100, 110)),
		{Name: "VGND", Use: layout.Ground, Shapes: []layout.Shape{rect(m1, 0, 0, 100, 10)}},
	}}
	testLimits(t, func(*sketch) {}, []limit{
		{"short at a corner", "short m1 a b", func(s *sketch, past int64) { s.metal("a", 0, 0, 10, 10); s.metal("b", 10, 11-past, 20, 20) }},
		{"short to an unconnected pin", "short m1 a u1/A", func(s *sketch, past int64) {
			s.cell(layout.Macro{Pins: covered.Pins})
			s.metal("a", 21-past, 0, 50, 10)
		}},
		{"short of a centre line", "short m1 a b", func(s *sketch, past int64) {
			s.metal("a", 0, 0, 10, 10)
			s.wire("b", layout.NoLayer, 0, 0, 21-past, 21-past, 0)
		}},
		{"short of a diagonal", "short m1 a b", func(s *sketch, past int64) {
			s.wire("a", m1, 20, 0, 0, 100, 100)
			s.metal("b", 0, 66-past, 50, 100)
		}},
		{"second supply on an unlisted pin", "short m1 VDD VSS", func(s *sketch, past int64) {
			s.cell(layout.Macro{Pins: []layout.MacroPin{macroPin("VDD", rect(m1, 0, 0, 100, 10))}})
			s.metal("VSS", 101-past, 0, 200, 10)
			s.metal("VDD", -100, 0, 0, 10)
		}},
		{"ground on an unlisted power pin", "short m1 VSS u1/VPWR", func(s *sketch, past int64) {
			s.cell(supplies)
			s.Nets.Set(s.net("VSS"), layout.Net{Name: "VSS", Use: layout.Ground, Listing: layout.Special})
			s.metal("VSS", 0, -10, 100, 99+past)
		}},
		{"net named for the other supply", "short m1 VGND u1/VPWR", func(s *sketch, past int64) {
			s.cell(supplies)
			s.Nets.Set(s.net("VGND"), layout.Net{Name: "VGND", Listing: layout.Special})
			s.metal("VGND", 0, -10, 100, 99+past)
		}},
		{"regular signal wire on an unlisted supply pin", "short m1 a u1/VPWR", func(s *sketch, past int64) {
			s.cell(supplies)
			s.Nets.Set(s.net("a"), layout.Net{Name: "a", Listing: layout.RegularAndSpecial})
			s.metal("a", 0, 50, 10, 99+past)
		}},
		{"obstacle on every layer", "obstacle m1 a b", func(s *sketch, past int64) {
			s.via("a", v1, -10+past, 0)
			s.block(rect(layout.NoLayer, 0, -50, 50, 50))
		}},
		{"obstacle with a slanted bay", "obstacle m1 a b", func(s *sketch, past int64) {
			s.block(ringOf(m1, 0, 0, 100, 0, 100, 100, 50, 50, 0, 100))
			s.metal("a", 40, 60-past, 55, 200)
		}},
		{"via with no shape through a wire", "short m2 a b", func(s *sketch, past int64) {
			s.patch("b", rect(m2, 0, 0, 10, 10))
			s.Vias.Add(layout.Via{Net: s.net("a"), At: layout.Pt(past-1, 5), Def: s.ViaDefs.Add(layout.ViaDef{Bottom: m1, Top: m3})})
		}},
		{"pin under a blockage", "obstacle m1 a b", func(s *sketch, past int64) {
			s.block(rect(m1, 0, -100, 100, 100))
			s.pin("a", rect(m1, 0, 0, 20, 20))
			s.metal("a", -100, 0, 20+past, 20)
		}},
		{"way to a pin through an obstruction", "obstacle m1 a u1/OBS", func(s *sketch, past int64) {
			s.rule(m1, func(l *layout.Layer) { l.Width = 10 })
			s.spacing(layout.Spacing{Min: 5 - past})
			s.cell(covered, "a")
			s.metal("a", -100, 0, 10, 10)
		}},
		{"pin under another cell's obstruction", "obstacle m1 a u2/OBS", func(s *sketch, past int64) {
			s.rule(m1, func(l *layout.Layer) { l.Width = 10 })
			s.cell(layout.Macro{Pins: covered.Pins}, "a")
			s.cell(layout.Macro{Obstructions: covered.Obstructions})
			s.via("a", v1, 10+past, 10)
		}},
		{"EXCEPTPGNET", "obstacle m1 a b", func(s *sketch, past int64) {
			s.Obstacles.Add(layout.Obstacle{Name: "b", Shape: rect(m1, 0, 0, 50, 50), ExceptPower: true})
			s.wire([]string{"VDD", "a"}[past], m1, 10, -100, 20, 100, 20)
		}},
		{"open", "open m1 a", func(s *sketch, past int64) {
			s.pin("a", rect(m1, 0, 0, 10, 10))
			s.pin("a", rect(m1, 100, 0, 110, 10))
			s.metal("a", 10, 0, 100-past, 10)
		}},
		{"open at a patch with no area", "open m1 a", func(s *sketch, past int64) {
			s.pin("a", rect(m1, 0, 0, 10, 10))
			s.pin("a", rect(m1, 100, 0, 110, 10))
			s.metal("a", 10, 5, 100, 6-past)
		}},
		{"short of a wire with no length", "short m1 a b", func(s *sketch, past int64) {
			s.wire("a", m1, 100, 0, 0, past, 0)
			s.metal("b", -10, 40, 10, 60)
		}},
		{"open at a second port", "open m1 a", func(s *sketch, past int64) {
			s.pin("a", rect(m1, 0, 0, 10, 10), rect(m1, 100, 0, 110, 10))
			s.metal("a", 10, 0, 100-past, 10)
		}},
		{"open between abutting cells", "open m1 a", func(s *sketch, past int64) {
			s.cell(layout.Macro{Pins: covered.Pins}, "a")
			s.cell(layout.Macro{Pins: []layout.MacroPin{macroPin("A", rect(m1, 20+past, 0, 40, 20))}}, "a")
		}},
		{"open at a slanted centre line", "open a", func(s *sketch, past int64) {
			const far = 1 << 48
			s.point("a", m1, -3*far, -far)
			s.point("a", layout.NoLayer, 3, 1+past)
			s.wire("a", m1, 0, -3*far, -far, 3*far, far)
		}},
		{"open at a drawn cut", "open a", func(s *sketch, past int64) {
			s.pin("a", rect(m1, 0, 0, 20, 20))
			s.pin("a", rect(m2, 15+past, 0, 50, 20))
			s.patch("a", rect(v1, 5, 5, 15, 15))
		}},
	})
}
