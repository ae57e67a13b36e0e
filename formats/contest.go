package formats

import (
	"slices"

	"github.com/keepout-eda/keepout/formats/internal/compare"
	"github.com/keepout-eda/keepout/formats/internal/convert"
	"github.com/keepout-eda/keepout/formats/internal/iccad"
	"github.com/keepout-eda/keepout/formats/internal/syntax"
	"github.com/keepout-eda/keepout/internal/derive"
	"github.com/keepout-eda/keepout/layout"
)

func opensCase(h head) bool { return iccad.OpensCase(h.Lines) }

func opensAnswer(h head) bool { return iccad.OpensAnswer(h.Lines) }

func reduceToCase(c *conversion, d *layout.Design) (*layout.Design, error) { return c.lost.Case(d) }

func reduceToAnswer(c *conversion, d *layout.Design) (*layout.Design, error) {
	c.lost = nil // An answer goes with its case, so the case is not lost.
	return c.lost.Answer(d)
}

func answersDiffer(want, got *layout.Design) error {
	return compare.Designs(want, got, iccad.AnswerFacts)
}

// loseContestRules lists the settings of a design that only a table and a case have words for.
func (c *conversion) loseContestRules(d *layout.Design, form Form) {
	if slices.Contains([]Format{CSV, ICCAD, ANS}, c.name) || form == AsGraph && convert.Layered(d) {
		return
	}
	if d.HasViaCost {
		c.lost.Addf("the via cost, %s", d.Grid.Format(d.ViaCost))
	}
	if d.JoinsAtEnds {
		c.lost.Addf("that wires join only at their ends")
	}
}

// solutionOnLayers returns the tree in part as wires and vias, by the graph that [Write] makes of d.
func solutionOnLayers(d, part *layout.Design) (*layout.Design, error) {
	file, tree := part.Sources.At(1).File, part.Graph.Solution
	graph, err := new(convert.Losses).AcrossLayers(d)
	if err != nil {
		return nil, syntax.Errorf(file, 0, "the solution is for a graph, and the design gives none: %w", err)
	}
	wiring := &layout.Design{Grid: d.Grid, Warnings: part.Warnings, Claim: layout.Remark{Pos: tree.Pos, Text: tree.Claimed}}
	wiring.Sources.Add(part.Sources.At(1))
	for _, l := range d.Layers.All() {
		wiring.Layers.Add(layout.Layer{Name: l.Name})
	}
	for _, link := range tree.Links {
		wires, vias, ok := graph.Wiring(link)
		if !ok {
			return nil, syntax.Errorf(file, int(link.Pos.Line), "the design's graph has no edge from node %d to node %d", link.U, link.V)
		}
		for _, w := range wires {
			w.Pos = link.Pos
			wiring.Wires.Add(w)
		}
		for _, v := range vias {
			wiring.Vias.Add(layout.Via{At: v.At, Def: derive.PointVia(wiring, v.Bottom, v.Top), Pos: link.Pos})
		}
	}
	return wiring, nil
}
