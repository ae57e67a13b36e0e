package steiner

import (
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/algo/internal/repair"
)

// plan is what an effort buys.
type plan struct {
	// Up to fewTerminals are joined exactly, if that takes at most exactLabels.
	fewTerminals, exactLabels int
	// descent repairs each new tree, merge repairs trees within the union of
	// several, and polish, if set, repairs the best one.
	descent, merge, polish repair.Moves
	// New trees are made until there are this many, or agreement of them are as
	// light as the best, or the work is spent. Work counts arcs scanned.
	trees, agreement int
	work             int64
	// roots is the most roots that dual ascent tries.
	roots int
	// anneals is the number of annealing runs on a hard graph.
	anneals int

	// gridNodes is the size that a sparse grid may grow to.
	gridNodes int
	// boundNodes is the size up to which the whole escape graph gives the
	// bound. Beyond it, the bound ignores the obstacles.
	boundNodes int
}

func planFor(effort plane.Effort) plan {
	p := plan{
		fewTerminals: repair.MaxPieces, exactLabels: 1 << 21,
		descent: repair.Moves{Pieces: 5, Far: 2, Reach: 1.1, Centre: 2, Work: 400e6},
		merge:   repair.Moves{Pieces: 11, Far: 4, Reach: 2, Centre: 3, Work: 150e6},
		polish:  repair.Moves{Pieces: 7, Far: 2, Reach: 1.2, Centre: 2, Work: 200e6},
		trees:   32, agreement: 3, work: 150e6, roots: 4, anneals: 2,
		gridNodes: 30_000, boundNodes: 100_000,
	}
	switch effort {
	case plane.Fast:
		p.fewTerminals, p.exactLabels = 12, 1<<18
		p.merge, p.polish = repair.Moves{Pieces: 9, Far: 2, Reach: 2, Centre: 3, Work: 50e6}, repair.Moves{}
		p.descent.Reach, p.descent.Centre = 0.9, 3
		p.trees, p.work, p.roots, p.anneals = 2, 1e6, 1, 0
		p.gridNodes, p.boundNodes = 0, 2000
	case plane.Best:
		p.trees, p.agreement, p.work, p.roots, p.anneals = 160, 16, 1000e6, 32, 8
		p.descent.Work, p.merge.Work, p.polish.Work = 2000e6, 1000e6, 2000e6
		p.gridNodes, p.boundNodes, p.polish.Pieces = 100_000, 500_000, 9
	case plane.Exact:
		p.boundNodes = exactGrid
	}
	return p
}
