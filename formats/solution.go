package formats

import (
	"context"

	"github.com/keepout-eda/keepout/formats/internal/bench"
	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/formats/internal/convert"
	"github.com/keepout-eda/keepout/formats/internal/syntax"
	"github.com/keepout-eda/keepout/layout"
)

// keepEscapeGraph stores f with d, for the tree that will refer to its nodes.
func keepEscapeGraph(d *layout.Design, f *file) {
	d.Verbatim.Add(layout.Verbatim{
		Format: string(escapeGraph), Section: "escape graph", Text: string(f.data),
		Pos: layout.Pos{Source: d.Sources.Add(f.Source)},
	})
}

// keptEscapeGraph returns what keepEscapeGraph last stored.
func keptEscapeGraph(d *layout.Design) (kept layout.Verbatim, ok bool) {
	for _, v := range d.Verbatim.All() {
		if v.Format == string(escapeGraph) {
			kept, ok = v, true
		}
	}
	return kept, ok
}

// numbersFromZero reports whether a list of edges for d counts its nodes from 0.
func numbersFromZero(d *layout.Design) bool {
	_, kept := keptEscapeGraph(d)
	return kept || d.Format == string(escapeGraph)
}

// graphUnder returns the design whose places the nodes of part's solution refer to.
func graphUnder(ctx context.Context, d, part *layout.Design) (*layout.Design, error) {
	file := part.Sources.At(1).File
	if len(part.Graph.Places) > 0 {
		return part, nil
	}
	if kept, ok := keptEscapeGraph(d); ok {
		return bench.ReadGraph(ctx, []byte(kept.Text), build.Input{Source: d.Sources.At(kept.Pos.Source)})
	}
	if part.Format == string(linkList) {
		return nil, syntax.Errorf(file, 0, "the tree names the nodes of an escape graph: give that graph first, with formats.Merge")
	}
	graph, err := escapeGraphOf(d)
	if err != nil {
		return nil, syntax.Errorf(file, 0, "the solution is for a graph, and the design gives none: %w", err)
	}
	return graph, nil
}

// solutionAsWires returns the tree in part as wires for the planar design d.
func solutionAsWires(ctx context.Context, d, part *layout.Design) (*layout.Design, error) {
	if _, kept := keptEscapeGraph(d); !kept && len(part.Graph.Places) == 0 && part.Format != string(linkList) && convert.Layered(d) {
		return solutionOnLayers(d, part)
	}
	under, err := graphUnder(ctx, d, part)
	if err != nil {
		return nil, err
	}
	wires := &layout.Design{Grid: under.Grid, Warnings: part.Warnings}
	wires.Sources.Add(part.Sources.At(1))
	tree := part.Graph.Solution
	for _, link := range tree.Links {
		a, hasA := under.Graph.Places[link.U]
		b, hasB := under.Graph.Places[link.V]
		if !hasA || !hasB {
			return nil, syntax.Errorf(part.Sources.At(1).File, int(link.Pos.Line),
				"the edge names a node that is not among the %d of the design's escape graph", under.Graph.Nodes)
		}
		wires.Wires.Add(layout.Wire{Segment: layout.Segment{A: a, B: b}, Pos: link.Pos})
	}
	wires.Claim = layout.Remark{Pos: tree.Pos, Text: tree.Claimed}
	return wires, nil
}
