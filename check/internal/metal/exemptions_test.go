package metal

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/layout"
)

// TestAHitIsNeverMilderThanANearMiss tries every kind of wiring in and near every kind of obstacle.
func TestAHitIsNeverMilderThanANearMiss(t *testing.T) {
	area := rect(m1, 0, 0, 100, 100)
	obstacles := map[string]layout.Obstacle{
		"plain": {}, "OBS": {}, "SPACING": {HasSpacing: true, Spacing: 10}, "DESIGNRULEWIDTH": {RuleWidth: 10}, "EXCEPTPGNET": {ExceptPower: true},
	}
	exempt := map[string]bool{"VDD true plain": true, "VDD true EXCEPTPGNET": true, "VDD false EXCEPTPGNET": true}
	for kind, o := range obstacles {
		for _, wiring := range []struct {
			net     string
			special bool
		}{{"VDD", true}, {"VDD", false}, {"clk", true}, {"clk", false}, {"", true}} {
			name := fmt.Sprint(wiring.net, " ", wiring.special, " ", kind)
			for y, rule := range map[int64]finding.Rule{50: finding.Obstacle, 109: finding.Spacing, 110: ""} {
				s := newSketch()
				s.spacing(layout.Spacing{Min: 10})
				if o.Shape = area; kind == "OBS" {
					s.cell(layout.Macro{Obstructions: []layout.Obstacle{o}})
				} else {
					s.Obstacles.Add(o)
				}
				s.Patches.Add(layout.Patch{Shape: rect(m1, -50, y, 150, y+10), Net: s.net(wiring.net), Special: wiring.special})
				want := map[finding.Rule]int{}
				if rule != "" && !exempt[name] {
					want[rule] = 1
				}
				assert.Equal(t, want, countRules(s.findings(t)), "%s at %d", name, y)
			}
		}
	}
}

func TestSpecialWiringMayCrossAnObstructionAtItsOwnPin(t *testing.T) {
	for reach, want := range map[int64][]string{80: nil, 79: {"obstacle m1 VDD u1/OBS"}} {
		s := newSketch()
		s.cell(layout.Macro{
			Pins:         []layout.MacroPin{macroPin("VDD", rect(m1, 80, 40, 100, 60))},
			Obstructions: []layout.Obstacle{{Shape: rect(m1, 0, 0, 100, 100)}},
		}, "VDD")
		s.metal("VDD", reach, 40, 200, 60)
		s.expect(t, want...)
	}
}

func TestAMissingShapeExcusesOnlyWhatItMightCure(t *testing.T) {
	draw := func(missing func(*sketch)) *sketch {
		s := newSketch()
		s.rule(m1, func(l *layout.Layer) {
			l.Width, l.MinArea, l.Spacings = 10, 500, []layout.Spacing{{Min: 5}}
			l.LineEnds = []layout.LineEndSpacing{{Min: 12, Width: 11, Within: 1}}
		})
		s.metal("a", 0, 0, 40, 10)
		s.metal("b", 48, -50, 68, 50)
		s.metal("c", 0, 14, 40, 34)
		s.metal("a", -900, 0, -880, 20)
		missing(s)
		return s
	}
	draw(func(*sketch) {}).expect(t, "min-area m1 a", "min-area m1 a", "spacing m1 a b", "spacing m1 a c")
	draw(func(s *sketch) {
		s.cell(layout.Macro{Undefined: true, Pins: []layout.MacroPin{{Name: "A"}}}, "a")
	}).expect(t, "min-area m1 a", "spacing m1 a c")
	draw(func(s *sketch) {
		s.Vias.Add(layout.Via{Net: s.net("a"), At: layout.Pt(35, 5), Def: s.ViaDefs.Add(layout.ViaDef{Undefined: true})})
	}).expect(t, "min-area m1 a", "spacing m1 a c")
}

func TestLoosePiecesAndUnpoweredPins(t *testing.T) {
	s := newSketch()
	s.Rules = map[finding.Rule]bool{finding.Dangling: true, finding.Unpowered: true}
	for _, x := range []int64{0, 10, 30} {
		s.cell(layout.Macro{Pins: []layout.MacroPin{macroPin("VDD", rect(m1, x, 0, x+10, 10))}})
	}
	require.Contains(t, s.expect(t, "unpowered")[0].Message, "no supply wiring")
	// The second cell is fed through the first.
	s.metal("VDD", -50, 0, 2, 10)
	s.expect(t, "unpowered m1 u3/VDD")
	s.metal("VDD", 0, 100, 50, 110)
	s.expect(t, "dangling m1 VDD", "unpowered m1 u3/VDD")
	s.metal("VDD", 32, 0, 38, 110)
	s.expect(t)
}

func TestOpenIsMarkedAtItsBreak(t *testing.T) {
	s := newSketch()
	s.pin("a", rect(m1, 0, 0, 10, 10))
	s.pin("a", rect(m1, 300, 0, 310, 10))
	s.patch("a", rect(m1, 0, 0, 100, 10), rect(m1, 103, 0, 200, 10), rect(m1, 209, 0, 310, 10))
	open := s.expect(t, "open m1 a")[0]
	assert.Equal(t, layout.Box(200, 0, 209, 10), open.Box)
	assert.Equal(t, []finding.Place{{Layer: m1, Box: layout.Box(100, 0, 209, 10)}}, open.Former)
}
