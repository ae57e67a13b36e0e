package metal

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/layout"
)

func (s *sketch) expect(t *testing.T, want ...string) []finding.Finding {
	t.Helper()
	found := s.findings(t)
	require.Equal(t, want, summary(s.Design, found))
	return found
}

func TestFindingSaysWhatWhereAndHowMuch(t *testing.T) {
	s := newSketch()
	s.Grid, s.Unit = 100, "um"
	s.spacing(layout.Spacing{Min: 14})
	s.wire("a", m1, 10, 0, 0, 60, 0)
	s.wire("a", m1, 10, 60, 0, 100, 0)
	s.pin("b", rect(m1, 50, 12, 200, 30))
	assert.Equal(t, []finding.Finding{{
		Rule: finding.Spacing, Nets: []layout.NetID{2, 1}, Layer: m1, Box: layout.Box(50, 5, 100, 12),
		Measured: 0.07, Required: 0.14, Pos: layout.Pos{Line: 1},
		Message: "net a is 0.07 um from net b, where the least spacing is 0.14 um",
	}}, s.findings(t))
}

func TestObstacleBoxIsThePartInside(t *testing.T) {
	s := newSketch()
	s.spacing(layout.Spacing{Min: 14})
	s.block(ringOf(m1, 0, 0, 100, 0, 50, 75))
	s.wire("a", m1, 10, -50, 35, 40, 35)
	s.wire("a", m1, 10, 40, 35, 200, 35)
	s.Obstacles.Add(layout.Obstacle{Shape: rect(m1, 150, 0, 190, 90), Soft: true})
	assert.Equal(t, layout.Box(20, 30, 80, 40), s.expect(t, "obstacle m1 a b")[0].Box)
}

func TestOneFaultGivesOneFinding(t *testing.T) {
	t.Run("a short and the gap beside it", func(t *testing.T) {
		s := newSketch()
		s.spacing(layout.Spacing{Min: 14})
		s.metal("a", 0, 0, 200, 10)
		s.patch("b", rect(m1, 0, 15, 200, 25), rect(m1, 90, 5, 110, 25))
		s.expect(t, "short m1 a b")
		s.Rules = map[finding.Rule]bool{finding.Spacing: true}
		s.expect(t, "spacing m1 a b", "spacing m1 a b")
	})
	t.Run("wires on every layer", func(t *testing.T) {
		s := newSketch()
		s.wire("a", layout.NoLayer, 10, 0, 50, 100, 50)
		s.wire("b", layout.NoLayer, 10, 50, 0, 50, 100)
		s.expect(t, "short a b")
	})
	t.Run("a design with no layer", func(t *testing.T) {
		s := newSketch()
		s.Layers.Clear()
		s.wire("a", layout.NoLayer, 10, 0, 50, 100, 50)
		s.block(rect(layout.NoLayer, 40, 0, 60, 100))
		s.expect(t, "obstacle a b")
	})
	t.Run("two places are two faults", func(t *testing.T) {
		s := newSketch()
		s.metal("a", 0, 0, 200, 10)
		s.patch("b", rect(m1, 10, 5, 20, 50), rect(m1, 90, 5, 110, 50))
		s.expect(t, "short m1 a b", "short m1 a b")
	})
}

func TestExemptions(t *testing.T) {
	for name, draw := range map[string]func(*sketch){
		"a pin on no net, and obstructions, of cells that overlap": func(s *sketch) {
			m := layout.Macro{Pins: []layout.MacroPin{macroPin("A", rect(m1, 0, 0, 5, 5))}, Obstructions: []layout.Obstacle{{Shape: rect(m1, 0, 6, 20, 20)}}}
			s.cell(m, "a")
			s.cell(m)
		},
		"the inner corner of a jog": func(s *sketch) {
			s.patch("a", rect(m1, 0, 0, 50, 10), rect(m1, 45, 0, 63, 23), rect(m1, 53, 13, 63, 90))
		},
		"the corners of an octilinear tree": func(s *sketch) {
			s.wire("a", m1, 10, 0, 0, 200, 0)
			s.wire("a", m1, 10, 50, 0, 150, 100)
			s.wire("a", m1, 10, 100, 50, 50, 100)
			s.wire("a", m1, 10, 150, 100, 153, 100)
		},
		"power in plain blockages": func(s *sketch) {
			s.block(rect(m1, 0, 0, 50, 50))
			s.block(rect(m1, 0, 51, 50, 90))
			s.metal("VDD", -50, 30, 200, 42)
		},
		"centre lines that cross": func(s *sketch) {
			s.wire("a", m1, 0, 0, 0, 100, 100)
			s.wire("b", m1, 0, 0, 100, 100, 0)
		},
		"a pin in a well": func(s *sketch) {
			well := s.Layers.Add(layout.Layer{Kind: layout.OtherLayer})
			s.cell(layout.Macro{Pins: []layout.MacroPin{macroPin("VPB", rect(well, 0, 0, 9, 9))}}, "VDD")
			s.pin("VDD", rect(m1, 100, 0, 120, 20))
		},
		"nets routed on their own": func(s *sketch) {
			s.Independent = true
			s.metal("a", 0, 0, 50, 10)
			s.patch("b", rect(m1, 0, 12, 50, 22), rect(m1, 0, 0, 10, 22), rect(m1, 0, 0, 50, 12))
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSketch()
			s.rule(m1, func(l *layout.Layer) { l.Width, l.Spacings = 10, []layout.Spacing{{Min: 10}} })
			draw(s)
			s.expect(t)
		})
	}
}

func TestIndependentNetsStillKeepOut(t *testing.T) {
	s := newSketch()
	s.Independent, s.Spacing = true, 5
	s.block(rect(m1, 40, 0, 60, 100))
	s.wire("a", m1, 10, 0, 50, 100, 50)
	s.wire("c", m1, 10, 0, 50, 36, 50)
	s.expect(t, "obstacle m1 a b", "spacing m1 c b")
}

func TestOpenLeadsToTheGap(t *testing.T) {
	route := func(gap int64, via bool) *sketch {
		s := newSketch()
		s.pin("a", rect(m1, -10, -10, 10, 10))
		s.pin("a", rect(m1, 40, 0, 50, 30))
		s.pin("a", rect(m2, 190, 300, 210, 320))
		s.wire("a", m1, 10, 0, 0, 100, 0)
		s.wire("a", m1, 10, 100+gap, 0, 200, 0)
		s.wire("a", m2, 10, 200, 0, 200, 300)
		if via {
			s.via("a", v1, 200, 0)
		}
		return s
	}
	route(0, true).expect(t)

	cut := route(7, true).expect(t, "open m1 a")[0]
	assert.Equal(t, "net a is in 2 pieces: pin p3 is cut off, and the nearest gap is 7", cut.Message)
	assert.Equal(t, layout.Box(100, -5, 107, 5), cut.Box)
	assert.Equal(t, []float64{2, 1}, []float64{cut.Measured, cut.Required})

	dropped := route(0, false).expect(t, "open a")[0]
	assert.Equal(t, "net a is in 2 pieces: pin p3 is cut off, and a via is missing between m1 and m2", dropped.Message)
	assert.Equal(t, layout.Box(195, 0, 200, 5), dropped.Box)
}

func TestOpens(t *testing.T) {
	ends := func(s *sketch, net string) {
		s.pin(net, rect(m1, 0, 0, 10, 10))
		s.pin(net, rect(m1, 100, 0, 110, 10))
		s.patch(net, rect(m1, 0, 0, 30, 10), rect(m1, 80, 0, 110, 10))
	}
	bar := func(name string, from, to int64) layout.Macro {
		return layout.Macro{Pins: []layout.MacroPin{macroPin(name, rect(m1, from, 0, to, 10))}}
	}
	for name, c := range map[string]struct {
		draw func(*sketch)
		want []string
	}{
		"through a cell's pin": {draw: func(s *sketch) {
			ends(s, "a")
			s.cell(layout.Macro{Pins: []layout.MacroPin{macroPin("A", rect(m1, 30, 0, 40, 10), rect(m1, 70, 0, 80, 10))}}, "a")
		}},
		"through unlisted supply pins": {draw: func(s *sketch) {
			ends(s, "VDD")
			for x := int64(30); x < 80; x += 10 {
				s.cell(bar("VPWR", x, x+10))
			}
		}},
		"not through another net": {want: []string{"open m1 a", "short m1 a b", "short m1 a b"}, draw: func(s *sketch) {
			ends(s, "a")
			s.metal("b", 30, 0, 80, 10)
		}},
		"a wildcard": {want: []string{"open m1 VDD"}, draw: func(s *sketch) {
			s.pin("VDD", rect(m1, 0, 0, 10, 10))
			s.cell(bar("VPWR", 50, 60))
			s.Connections.Add(layout.Connection{Net: s.net("VDD"), Macro: 1})
		}},
		"an undefined macro": {draw: func(s *sketch) {
			ends(s, "a")
			s.cell(layout.Macro{Undefined: true, Pins: []layout.MacroPin{{Name: "A"}}}, "a")
		}},
		"an undefined via": {draw: func(s *sketch) {
			ends(s, "a")
			s.Vias.Add(layout.Via{Net: s.net("a"), At: layout.Pt(55, 5), Def: s.ViaDefs.Add(layout.ViaDef{Undefined: true})})
		}},
		"an unplaced pin": {want: []string{"open a"}, draw: func(s *sketch) {
			s.pin("a", rect(m1, 0, 0, 10, 10))
			s.Pins.Add(layout.Pin{Net: s.net("a"), Unplaced: true})
		}},
		"a supply pin that is only declared": {draw: func(s *sketch) {
			s.pin("VDD", rect(m1, 0, 0, 10, 10))
			s.Pins.Add(layout.Pin{Net: s.net("VDD"), Unplaced: true})
		}},
		"a via with no shape": {draw: func(s *sketch) {
			s.point("a", m1, 0, 0)
			s.point("a", m2, 30, 10)
			s.wire("a", m1, 0, 0, 0, 30, 10)
			s.Vias.Add(layout.Via{Net: s.net("a"), At: layout.Pt(30, 10), Def: s.ViaDefs.Add(layout.ViaDef{Bottom: m1, Top: m2})})
		}},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSketch()
			c.draw(s)
			s.expect(t, c.want...)
		})
	}
}

func TestProgressAndCancellation(t *testing.T) {
	s := separateNets(10_000)
	var done, total int
	s.Progress = func(d, n int) { done, total = max(done, d), n }
	assert.Empty(t, run(t, s.Design, s.Options))
	assert.Equal(t, total, done)
	require.Greater(t, total, 4)

	ctx, cancel := context.WithCancel(t.Context())
	s.Jobs, s.Progress = 1, func(d, _ int) { done = d; cancel() }
	_, err := Check(ctx, s.Design, s.Options)
	require.ErrorIs(t, err, context.Canceled)
	assert.Equal(t, 1, done)
}
