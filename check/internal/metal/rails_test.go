package metal

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/keepout-eda/keepout/layout"
)

func TestRowsOfSupplyPins(t *testing.T) {
	// row places cells of width 100, with a wire on the supply pin of the first.
	row := func(s *sketch, nets []string, xs ...int64) {
		macro := s.Macros.Add(layout.Macro{Size: layout.Pt(100, 100), Pins: []layout.MacroPin{macroPin("VP", rect(m1, 0, 0, 100, 20))}})
		for i, x := range xs {
			id := s.Instances.Add(layout.Instance{Macro: macro, At: layout.Pt(x, 0)})
			s.Connections.Add(layout.Connection{Net: s.net(nets[i%len(nets)]), Instance: id, Macro: macro})
		}
		s.metal(nets[0], xs[0]+10, -50, xs[0]+30, 10)
	}
	// A wire along the row brings all its cells into the tiles.
	beside := func(s *sketch, from, gap int64) { s.metal("a", from, 20+gap, 300, 40+gap) }
	one := []string{"VDD"}
	testLimits(t, func(s *sketch) { s.spacing(layout.Spacing{Min: 10}) }, []limit{
		{"abutment", "open m1 VDD", func(s *sketch, past int64) {
			row(s, one, 100, 200+past, 0)
			beside(s, 0, 10)
		}},
		{"gap to the last pin", "spacing m1 VDD a", func(s *sketch, past int64) {
			row(s, one, 0, 200, 100)
			beside(s, 250, 10-past)
		}},
		{"a cell on another supply", "short m1 VDD VSS", func(s *sketch, past int64) {
			row(s, []string{"VDD", "VDD", "VSS"}, 0, 100, 201-past)
			beside(s, 0, 10)
		}},
	})

	s := newSketch()
	s.spacing(layout.Spacing{Min: 10})
	row(s, one, 0, 150)
	s.metal("a", 110, -50, 140, 50)
	assert.Equal(t, []string{"open m1 VDD"}, summary(s.Design, s.findings(t)), "a wire through a break in the row")
}
