package metal

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/keepout-eda/keepout/layout"
)

func TestMinStepLimits(t *testing.T) {
	const want = "min-step m1 a"
	state := func(s *sketch, m layout.MinStep) {
		m.Length, m.Statement = 5, underTest
		s.rule(m1, func(l *layout.Layer) { l.MinSteps = []layout.MinStep{m} })
	}
	clipped := func(s *sketch, x, y int64) { s.patch("a", rect(m1, 0, 0, 50-x, 50), rect(m1, 0, 0, 50, 50-y)) }
	step := func(s *sketch, high int64) { s.patch("a", rect(m1, 0, 0, 100, 20), rect(m1, 50, 0, 100, 20+high)) }
	testRuleLimits(t, func(s *sketch) { state(s, layout.MinStep{}) }, []limit{
		{"OUTSIDECORNER", want, func(s *sketch, past int64) { clipped(s, 4, 5-past); s.patch("b", rect(m1, 0, 90, 3, 190)) }},
		{"INSIDECORNER", want, func(s *sketch, past int64) {
			state(s, layout.MinStep{Kind: layout.InsideCorner})
			s.patch("a", rect(m1, 0, 0, 100, 20), rect(m1, 0, 0, 20, 98), rect(m1, 0, 0, 18, 100), rect(m1, 0, 0, 24, 25-past))
		}},
		{"STEP", want, func(s *sketch, past int64) { state(s, layout.MinStep{Kind: layout.Step}); step(s, 5-past) }},
		{"LENGTHSUM", want, func(s *sketch, past int64) { state(s, layout.MinStep{LengthSum: 6}); clipped(s, 3, 3+past) }},
		{"MAXEDGES", want, func(s *sketch, past int64) {
			state(s, layout.MinStep{HasMaxEdges: true, MaxEdges: int(1 - past)})
			step(s, 4)
		}},
		{"a staircase longer than a tile sees", want, func(s *sketch, past int64) {
			state(s, layout.MinStep{HasMaxEdges: true, MaxEdges: 200 - int(past)})
			for i := range int64(101) {
				s.metal("a", 0, 0, 410-4*i, 10+4*i)
			}
		}},
		{"a pin's own step", want, func(s *sketch, past int64) {
			s.cell(layout.Macro{Pins: []layout.MacroPin{macroPin("A", rect(m1, 0, 0, 46, 50), rect(m1, 0, 0, 50, 46))}}, "a")
			s.metal("a", -50, 0, 50, 46+past)
		}},
	})
}

func TestEnclosedAreaLimits(t *testing.T) {
	const want = "enclosed-area m1 a"
	state := func(s *sketch, width int64) {
		s.rule(m1, func(l *layout.Layer) {
			l.Spacings, l.EnclosedAreas = []layout.Spacing{{Min: 4}}, []layout.EnclosedArea{{Area: 100, Width: width, Statement: underTest}}
		})
	}
	frame := func(x, y, top int64) []layout.Shape {
		return []layout.Shape{rect(m1, -10, 0, 0, y), rect(m1, x, 0, x+10, y), rect(m1, -10, -10, x+10, 0), rect(m1, -10, y, x+10, y+top)}
	}
	testRuleLimits(t, func(s *sketch) { state(s, 0) }, []limit{
		{"area", want, func(s *sketch, past int64) { s.patch("a", frame(10+past, 10-past, 10)...) }},
		{"a long hole", want, func(s *sketch, past int64) { s.patch("a", frame(25-past, 4, 10)...) }},
		{"WIDTH", want, func(s *sketch, past int64) { state(s, 20); s.patch("a", frame(5, 5, 20+past)...) }},
		{"a wire closes a pin", want, func(s *sketch, past int64) {
			s.cell(layout.Macro{Pins: []layout.MacroPin{macroPin("A", frame(5, 5, 10)[:4-past]...)}}, "a")
			s.patch("a", frame(5, 5, 10)[3])
		}},
	})
}

func TestMaxWidthLimits(t *testing.T) {
	const want = "max-width m1 a"
	testRuleLimits(t, onM1(func(l *layout.Layer) { l.Width, l.MaxWidth = 2, layout.MaxWidth{Width: 300, Statement: underTest} }), []limit{
		{"two stripes that abut", want, func(s *sketch, past int64) { s.patch("a", rect(m1, 0, 0, 900, 150), rect(m1, 0, 150, 900, 300+past)) }},
		{"a wire beside a pin", want, func(s *sketch, past int64) {
			s.cell(layout.Macro{Pins: []layout.MacroPin{macroPin("A", rect(m1, 0, 0, 900, 100), rect(m1, 0, 100, 900, 298))}}, "a")
			s.metal("a", 0, 298, 900, 300+past)
		}},
		{"a pin that is too wide itself", want, func(s *sketch, past int64) {
			s.pin("a", rect(m1, 0, 0, 400, 400))
			s.metal("a", 0, 100, 400+past, []int64{110, 400}[past])
			s.metal("a", 0, 0, 400+past, 100)
		}},
	})
}

func TestShapeLimits(t *testing.T) {
	const want = "shape m1 a"
	wide := rect(m1, -40, -20, 0, 20)
	testRuleLimits(t, onM1(func(l *layout.Layer) {
		l.Protrusions = []layout.Protrusion{{Width: 10, Length: 30, WideWidth: 40, Statement: underTest}}
	}), []limit{
		{"LENGTH", want, func(s *sketch, past int64) { s.patch("a", wide, rect(m1, -5, 0, 30-past, 9)) }},
		{"the stub's width", want, func(s *sketch, past int64) { s.patch("a", wide, rect(m1, 0, 0, 20, 10-past)) }},
		{"the wide metal's width", want, func(s *sketch, past int64) { s.patch("a", rect(m1, -39-past, -50, 0, 50), rect(m1, 0, 0, 20, 9)) }},
		{"round a bend", want, func(s *sketch, past int64) { s.patch("a", wide, rect(m1, 0, 0, 20, 5), rect(m1, 15, 0, 20, 20-past)) }},
		{"up to a pad", want, func(s *sketch, past int64) { s.patch("a", wide, rect(m1, 0, 0, 40, 5), rect(m1, 30-past, -5, 50, 10)) }},
	})
	rectOnly := func(except bool) func(*sketch) {
		return onM1(func(l *layout.Layer) {
			l.Width, l.RectOnly = 5, &layout.RectOnly{ExceptNonCorePins: except, Statement: underTest}
		})
	}
	testRuleLimits(t, rectOnly(false), []limit{
		{"a pad on a wire", want, func(s *sketch, past int64) { s.patch("a", rect(m1, 0, 0, 900, 10), rect(m1, 400, -past, 420, 10+past)) }},
		{"tiles of a rectangle", want, func(s *sketch, past int64) {
			s.patch("a", rect(m1, 0, 0, 50, 20), rect(m1, 50, 0, 90, 10), rect(m1, 50, 10, 90-past, 20))
		}},
		{"a pin's own corner", want, func(s *sketch, past int64) {
			s.cell(layout.Macro{Pins: []layout.MacroPin{macroPin("A", rect(m1, 0, 0, 50, 10), rect(m1, 0, 0, 10, 50))}}, "a")
			s.metal("a", 20, 0, 90, 10+past)
		}},
		{"EXCEPTNONCOREPINS", want, func(s *sketch, past int64) {
			rectOnly(true)(s)
			s.cell(layout.Macro{Class: []string{"BLOCK", "CORE"}[past], Pins: []layout.MacroPin{macroPin("A", wide)}}, "a")
			s.metal("a", -5, 0, 90, 10)
		}},
	})
}

func withTracks(s *sketch) {
	s.rule(m1, func(l *layout.Layer) {
		l.Direction, l.OnTrack = layout.Horizontal, &layout.OnTrack{ExceptWidth: 10, Statement: underTest}
	})
	s.Tracks.Add(layout.Tracks{Direction: layout.Horizontal, Layers: []string{"m1"}, Start: -40, Step: 40, Count: 4})
	s.Tracks.Add(layout.Tracks{Direction: layout.Horizontal, Start: 15, Step: 40, Count: 2})
	s.Tracks.Add(layout.Tracks{Direction: layout.Vertical, Start: 1, Step: 1, Count: 200})
	s.Tracks.Add(layout.Tracks{Direction: layout.Horizontal, Layers: []string{"m2"}, Start: 1, Step: 1, Count: 200})
}

func TestTrackLimits(t *testing.T) {
	const want = "off-track m1 a"
	along := func(s *sketch, width, y int64) layout.WireID { return s.wire("a", m1, width, 0, y, 500, y) }
	testRuleLimits(t, withTracks, []limit{
		{"on a track", want, func(s *sketch, past int64) { along(s, 10, 40+past); s.wire("b", m1, 10, 601, 3, 601, 90) }},
		{"on one of another set", want, func(s *sketch, past int64) { along(s, 10, 55-past) }},
		{"on the last", want, func(s *sketch, past int64) { along(s, 10, 80+40*past) }},
		{"EXCEPTWIDTH", want, func(s *sketch, past int64) { along(s, 12-2*past, 7) }},
		{"special wiring", want, func(s *sketch, past int64) {
			id := along(s, 10, 7)
			w := s.Wires.At(id)
			w.Special = past == 0
			s.Wires.Set(id, w)
		}},
	})
}

func TestUncheckedGivesReasons(t *testing.T) {
	s := newSketch()
	s.rule(m1, func(l *layout.Layer) {
		l.OnTrack, l.MinSteps, l.Unchecked = &layout.OnTrack{}, []layout.MinStep{{Length: 5}}, []string{"DCCURRENTDENSITY", "NOVEL"}
	})
	assert.Equal(t, []string{"DCCURRENTDENSITY (needs currents, which geometry cannot give)", "NOVEL"}, Unchecked(s.Layers.At(m1)))
	want := []string{"m1: LEF58_RIGHTWAYONGRIDONLY (the design has no tracks along the layer)"}
	assert.Equal(t, want, Undecided(s.Design))
	s.wire("a", m1, 10, 0, 0, 50, 50)
	assert.Equal(t, append(want, "m1: MINSTEP (at slanted shapes)"), Undecided(s.Design))
}

func TestEachFaultNamesItsStatement(t *testing.T) {
	s := newSketch()
	stated := func(text string) layout.Statement { return layout.Statement{Text: text} }
	s.Technology.ManufacturingGrid, s.Technology.GridStatement = 2, stated("grid")
	s.rule(m1, func(l *layout.Layer) {
		l.Width, l.MinWidth, l.MinWidthStatement, l.MinArea, l.MinAreaStatement = 10, 8, stated("least width"), 500, stated("area")
	})
	s.rule(m2, func(l *layout.Layer) {
		l.WidthTables = []layout.WidthTable{{Widths: []int64{4, 12}, Statement: stated("table")}}
	})
	s.rule(v1, func(l *layout.Layer) { l.Width, l.WidthStatement = 12, stated("cut width") })
	s.metal("a", 0, 0, 20, 7)
	s.patch("b", rect(v1, 100, 0, 110, 10), rect(m2, 100, 0, 200, 10))
	pos := layout.Pos{Source: s.Sources.Add(layout.Source{}), Line: 7}
	rule := s.WireRules.Add(layout.WireRule{Name: "wide", HardSpacing: true, Pos: pos, Layers: []layout.WireRuleLayer{{Layer: m3, Width: 20, Spacing: 30}}})
	s.Wires.Add(layout.Wire{Segment: layout.Segment{B: layout.Pt(100, 0)}, Net: s.net("c"), Layer: m3, Width: 12, Rule: rule})
	s.patch("d", rect(m3, 0, 20, 100, 30))
	s.Obstacles.Add(layout.Obstacle{Name: "b", Shape: rect(m3, 0, 60, 100, 90), HasSpacing: true, Spacing: 40, Pos: pos})
	var got []string
	for _, f := range s.findings(t) {
		text, _, _ := strings.Cut(f.Statement, " (")
		got = append(got, string(f.Rule)+": "+text)
	}
	assert.ElementsMatch(t, []string{
		"off-grid: grid", "width: least width", "min-area: area", "width: table", "width: cut width",
		"width: NONDEFAULTRULE wide LAYER m3 WIDTH 20", "spacing: NONDEFAULTRULE wide LAYER m3 SPACING 30", "spacing: SPACING 40",
	}, got)
}
