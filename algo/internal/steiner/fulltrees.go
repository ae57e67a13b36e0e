package steiner

import (
	"context"
	"math"

	"github.com/keepout-eda/keepout/algo/internal/exact"
	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/algo/internal/grid"
	"github.com/keepout-eda/keepout/algo/internal/path"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/layout"
)

// legSteps is the work for which the full trees of one leg are listed one by one.
// With no corners there are few, and the list keeps the graph smaller.
const legSteps, freeLegSteps = 5000, 200_000

// prover proves a net on the union of its full Steiner trees. Corners multiply
// those trees, so it heeds an obstacle only once a good tree has run into it.
type prover struct {
	net
	options     plane.Search
	bottlenecks graph.Bottlenecks
	legSteps    int64
	relaxed     *grid.Relaxation
	paths       *path.Router
	// best is the shortest legal tree so far, in a grid of its own wires.
	best drawing
	// detours remembers, for two points, a shortest legal path, or nil if there is none.
	detours map[layout.Segment][]layout.Segment
}

// suitsFullTrees reports whether full trees are the way to a proof. A few pins
// are joined faster on the escape graph, and only exact effort can afford many restarts.
func (n net) suitsFullTrees(effort plane.Effort) bool {
	return planFor(effort).fewTerminals < len(n.pins) && len(n.pins) <= wholePins &&
		(effort == plane.Exact || effort == plane.Best && n.sparselyObstructed())
}

// sparselyObstructed reports whether the pins' box has no more corners than pins.
func (n net) sparselyObstructed() bool {
	most := len(n.pins) / 4
	return grid.Around(n.space, n.pins, 0).Blocks(most+1) <= most
}

// proveByFullTrees raises the drawing's bound, and may shorten it. It reports
// false if the net is too large for this method.
func (n net) proveByFullTrees(ctx context.Context, d *drawing, first *outline, o plane.Search) bool {
	p := n.newProver(d, first, o)
	if !grid.Around(n.space, n.pins, 0).Obstructed() {
		p.legSteps = freeLegSteps
	}
	// Limited work is not spent on restarts.
	if o.Effort != plane.Exact {
		p.relaxed.AddWithin(ctx, grid.Around(n.space, n.pins, 0).Box)
	}
	fits := p.run(ctx)
	if d.LowerBound = p.best.LowerBound; p.best.Weight < d.Weight || p.best.Weight == d.LowerBound {
		d.Algorithm = "dijkstra-steiner"
	}
	if p.best.Weight < d.Weight {
		// The old grid's lines leave room to take out bends.
		wires := p.best.grid.Wires(p.best.Edges)
		var lines grid.Lines
		lines.Add(wires...)
		for _, e := range d.grid.Edges {
			lines.Add(layout.Segment{A: d.grid.At[e.U], B: d.grid.At[e.V]})
		}
		d.grid = lines.Arrange(n.pins, math.MaxInt)
		d.Edges = d.grid.Tree(wires)
		d.Weight = d.grid.Weight(d.Edges)
	}
	return fits
}

func (n net) newProver(d *drawing, first *outline, o plane.Search) *prover {
	p := &prover{
		net: n, options: o, bottlenecks: graph.NewBottlenecks(len(n.pins), first.bridges), legSteps: legSteps,
		relaxed: grid.Relax(n.space), paths: path.NewRouter(n.space), detours: map[layout.Segment][]layout.Segment{},
	}
	wires := d.grid.Wires(d.Edges)
	g := grid.FromWires(wires, n.pins)
	p.best = drawing{Tree{Edges: g.Tree(wires), Weight: d.Weight, LowerBound: d.LowerBound}, g}
	return p
}

// run solves the relaxation, and starts again whenever a tree that would be the
// best so far cannot be made legal. It reports false if a graph is too large.
func (p *prover) run(ctx context.Context) bool {
	work := proofWork[p.options.Effort]
	for again := true; again && p.best.open(ctx); {
		g, start := p.candidates(ctx)
		if g == nil {
			return false
		}
		round, restart := context.WithCancel(ctx)
		blocks := p.relaxed.Blocks()
		result := exact.Watch(round, g.Graph, g.Terminals, start, work, func(tree []int32) {
			if p.legalize(ctx, g, tree); g.Weight(tree) < p.best.Weight && p.relaxed.Blocks() > blocks {
				restart()
			}
		})
		again = round.Err() != nil
		restart()
		p.best.LowerBound = max(p.best.LowerBound, result.LowerBound)
		if work > 0 {
			work = max(work-result.Work, 1)
			again = again && work > 1
		}
	}
	return true
}

// candidates returns a graph that holds a best tree of the relaxation, or nil,
// and edges there that make a good legal tree.
func (p *prover) candidates(ctx context.Context) (*grid.Grid, []int32) {
	wires := p.best.grid.Wires(p.best.Edges)
	if g := p.relaxed.FullTrees(ctx, p.pins, p.bottlenecks, p.legSteps, workers(p.options.Jobs)); g != nil {
		if grid.Around(p.space, p.pins, 0).Obstructed() {
			return g.With(p.best.grid, p.best.Edges)
		}
		// Every tree is legal here, and one made of full trees adds no ties.
		tree, err := Improve(ctx, g.Graph, g.Terminals, g.AllEdges(), plane.Search{Seed: p.options.Seed, Jobs: p.options.Jobs})
		if err != nil {
			return nil, nil
		}
		p.offer(g.Wires(tree.Edges))
		return g, tree.Edges
	}
	if ctx.Err() != nil {
		return nil, nil
	}
	g := p.relaxed.Window(p.pins).EscapeGrid(p.pins, wires, planFor(p.options.Effort).boundNodes)
	if g == nil {
		return nil, nil
	}
	return g, g.Tree(wires)
}

// legalize offers a tree with each blocked key path replaced by a legal one. The
// obstacles on a key path that has none as short join the relaxation.
func (p *prover) legalize(ctx context.Context, g *grid.Grid, tree []int32) {
	var all []layout.Segment
	joined, keyPaths := true, g.Chains(tree, g.Terminals)
	for i, e := range keyPaths.Edges {
		wires := g.Wires(keyPaths.Steps(int32(i)))
		if !p.legal(wires) {
			detour := p.detour(ctx, layout.Segment{A: g.At[keyPaths.Origin[e.U]], B: g.At[keyPaths.Origin[e.V]]})
			if detour == nil || plane.Length(detour) > e.Weight {
				for _, w := range wires {
					p.relaxed.AddBlocking(ctx, w)
				}
			}
			wires, joined = detour, joined && detour != nil
		}
		all = append(all, wires...)
	}
	if joined {
		p.offer(all)
	}
}

func (p *prover) detour(ctx context.Context, ends layout.Segment) []layout.Segment {
	wires, known := p.detours[ends]
	if !known {
		if route, err := p.paths.Find(ctx, ends.A, ends.B, path.Options{}); err == nil {
			wires = route.Segments
		}
		p.detours[ends] = wires
	}
	return wires
}

// offer keeps legal wires that join the pins, if they hold a tree shorter than the best.
func (p *prover) offer(wires []layout.Segment) {
	g := grid.FromWires(wires, p.pins)
	edges := g.Trim(g.AllEdges(), g.Terminals)
	if weight := g.Weight(edges); weight < p.best.Weight {
		p.best.grid, p.best.Edges, p.best.Weight = g, edges, weight
		if p.options.Progress != nil {
			p.options.Progress(float64(weight))
		}
	}
}
