package web

import (
	"strconv"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/internal/escape"
	"github.com/keepout-eda/keepout/layout"
	"github.com/keepout-eda/keepout/render/internal/figure"
	"github.com/keepout-eda/keepout/render/internal/review"
)

type mark struct {
	Label    string      `json:"label"`
	Standing string      `json:"standing"`
	Repeats  bool        `json:"repeats,omitempty"`
	Text     string      `json:"text"`
	Box      []float64   `json:"box"`
	Window   []float64   `json:"window"`
	Layer    int32       `json:"layer"`
	Nets     []int32     `json:"nets,omitempty"`
	Obstacle string      `json:"obstacle,omitempty"`
	Map      string      `json:"map,omitempty"`
	Cells    []string    `json:"cells,omitempty"`
	Gaps     []float64   `json:"gaps,omitempty"`
	Tracks   []float64   `json:"tracks,omitempty"`
	Metal    [][]float64 `json:"metal,omitempty"`
	Gates    []gate      `json:"gates,omitempty"`
}

type gate struct {
	Text string    `json:"text"`
	Box  []float64 `json:"box"`
}

type change struct {
	Spot   []float64 `json:"spot"`
	Window []float64 `json:"window"`
	Nets   []string  `json:"nets,omitempty"`
	Parts  []int     `json:"parts,omitempty"`
	Fixed  *mark     `json:"fixed,omitempty"`
}

// marks has every listed violation that has a place, whatever the selection.
func marks(s figure.Subject) (all []*mark) {
	s.Selection = figure.Selection{}
	for i, v := range s.Report.Violations[:min(len(s.Report.Violations), listedViolations)] {
		if _, ok := s.Shows(i); ok {
			all = append(all, newMark(s, v, strconv.Itoa(i+1)))
		}
	}
	return all
}

func newMark(s figure.Subject, v check.Violation, label string) *mark {
	place, _ := s.Scene.Place(v)
	m := &mark{
		Label: label, Repeats: review.Repeats(v), Standing: review.StandingOf(v).String(), Text: escape.Text(review.Join(": ", v.Rule, review.Amount(s.Report, v))),
		Box: corners(place), Window: corners(s.Surroundings(v, place)), Layer: int32(s.FaultLayer(v)), Nets: netIDs(s.Scene, v.Nets),
		Obstacle: escape.Text(v.Obstacle),
	}
	if v.Rule == "density" {
		m.Map = escape.Text(review.DensityTitle(v.Layer))
	}
	for _, id := range s.CellsOf(v) {
		m.Cells = append(m.Cells, escape.Text(s.Scene.Design.Instances.At(id).Name))
	}
	for _, gap := range s.Gaps(v) {
		m.Gaps = append(m.Gaps, flat(gap.A, gap.B)...)
	}
	// The page may be wider or higher than the close-up's window.
	window := s.Surroundings(v, place)
	for _, track := range s.Tracks(v, window.Grow(max(window.W(), window.H())/2)) {
		m.Tracks = append(m.Tracks, flat(track.A, track.B)...)
	}
	for _, box := range v.Metal {
		m.Metal = append(m.Metal, corners(s.Scene.Box(box)))
	}
	for _, g := range v.Gates {
		m.Gates = append(m.Gates, gate{escape.Text("gate " + g.Pin), corners(s.Scene.Box(g.BBox))})
	}
	return m
}

// addChanges adds what changed since the earlier revision. Removed shapes go on the layers of this one.
func (p *picture) addChanges(s figure.Subject) {
	var removed, added groups
	owners := map[string]int{}
	for i, c := range s.Changes {
		if c.Fixed != nil {
			continue
		}
		for _, net := range c.Nets {
			owners[net] = i + 1
		}
		for _, shape := range c.Removed {
			shape.Net, shape.Layer = layout.NetID(i+1), s.Scene.Design.LayerNamed(s.Before.Design.Layers.At(shape.Layer).Name)
			removed.add(shape)
		}
		for _, shape := range c.Added {
			shape.Net = layout.NetID(i + 1)
			added.add(shape)
		}
	}
	p.Removed, p.Added = removed.sorted(), added.sorted()
	for i, c := range s.Changes {
		own := change{Spot: flat(s.Spot(c)), Window: corners(c.Window), Parts: []int{i + 1}}
		for _, net := range c.Nets {
			own.Nets, own.Parts = append(own.Nets, escape.Text(net)), append(own.Parts, owners[net])
		}
		if c.Fixed != nil {
			own.Fixed = newMark(s.Earlier(), *c.Fixed, c.Label)
		}
		p.Changes = append(p.Changes, own)
	}
}
