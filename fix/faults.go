package fix

import (
	"math"
	"slices"

	"github.com/keepout-eda/keepout/algo/detail"
	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/layout"
)

// kinds says what the rules call for that do not just call for metal to move.
var kinds = map[string]detail.Kind{"open": detail.Open, "min-area": detail.Small, "antenna": detail.Antenna}

// beyondWiring says what would help with the errors that no wire can mend.
var beyondWiring = map[string]string{
	"overlap":     "wiring cannot part two cells; move one of them",
	"density":     "wiring does not mend a density; add or take out fill",
	"pin-blocked": "the pin lies in an obstacle; move one of them",
}

// faults turns errors into work for the router, but for those that go with the nets of anew.
func (r *repair) faults(errors []check.Violation, anew []layout.NetID) (faults []detail.Fault) {
	for _, v := range errors {
		nets := slices.DeleteFunc(r.netsOf(v), func(id layout.NetID) bool { return !r.movable(id) })
		rerouted := slices.ContainsFunc(nets, func(id layout.NetID) bool {
			_, found := slices.BinarySearch(anew, id)
			return found
		})
		if len(nets) == 0 || rerouted || beyondWiring[v.Rule] != "" {
			continue
		}
		f := detail.Fault{Kind: kinds[v.Rule], Nets: nets, Layer: r.input.LayerNamed(v.Layer), Box: r.box(v.BBox)}
		for _, gate := range v.Gates {
			f.Gates = append(f.Gates, r.box(gate.BBox))
		}
		faults = append(faults, f)
	}
	return faults
}

func (r *repair) netsOf(v check.Violation) (nets []layout.NetID) {
	for _, name := range v.Nets {
		if id, known := r.nets[name]; known {
			nets = append(nets, id)
		}
	}
	return nets
}

// box returns a report's box in ticks.
func (r *repair) box(b [4]float64) layout.Rect {
	ticks := func(v float64) int64 { return int64(math.Round(v * float64(r.input.Grid.Ticks()))) }
	return layout.Box(ticks(b[0]), ticks(b[1]), ticks(b[2]), ticks(b[3]))
}
