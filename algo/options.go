package algo

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/keepout-eda/keepout/algo/internal/path"
	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/layout"
)

// Tree is the kind of tree that joins a net's pins.
type Tree string

// The trees.
const (
	// SteinerTree is the shortest, and may branch anywhere. It is the default.
	SteinerTree Tree = "steiner"
	// SpanningTree is a minimum spanning tree of the pins.
	SpanningTree Tree = "mst"
	// ShortestPathTree reaches each pin by a shortest path from the first.
	ShortestPathTree Tree = "spt"
)

// Effort is how much work goes into a Steiner tree. It counts work, not time,
// so the result is the same on every machine.
type Effort string

// The efforts.
const (
	Fast Effort = "fast"
	// Normal is the default.
	Normal Effort = "normal"
	Best   Effort = "best"
	// Exact goes on until the tree is proven optimal.
	Exact Effort = "exact"
)

// Objective is what makes one path of a two-pin net better than another.
type Objective string

// The objectives. The default is Cost if there is a bend cost, Bends if length
// alone is bounded, and else Length.
const (
	Length Objective = "length"
	Bends  Objective = "bends"
	// LengthThenBends takes the fewest bends among the shortest paths.
	LengthThenBends Objective = "length-bends"
	// BendsThenLength takes the shortest among the paths of fewest bends.
	BendsThenLength Objective = "bends-length"
	// Smallest asks for the least length and the fewest bends at once.
	Smallest Objective = "smallest"
	// Cost is the length plus BendCost for each bend.
	Cost Objective = "cost"
)

// Algorithm forces one method. The zero value lets the router choose.
type Algorithm string

// The algorithms. The first four search for paths, and the others for Steiner trees.
const (
	SparsePathfinder Algorithm = "sparse-pathfinder"
	Pathfinder       Algorithm = "pathfinder"
	FMD              Algorithm = "fmd"
	Dijkstra         Algorithm = "dijkstra"
	KExtremal        Algorithm = "k-extremal"
	Mehlhorn         Algorithm = "mehlhorn"
	RobinsZelikovsky Algorithm = "robins-zelikovsky"
)

var pathAlgorithms = []Algorithm{SparsePathfinder, Pathfinder, FMD, Dijkstra}

func (a Algorithm) searchesPaths() bool { return slices.Contains(pathAlgorithms, a) }

// rectilinearOnly reports whether a needs the plane, with hard rectilinear obstacles.
func (a Algorithm) rectilinearOnly() bool {
	return a == KExtremal || a.searchesPaths() && a != Dijkstra
}

// Options steer [Route]. The zero value gives each net, on its own, a short
// Steiner tree. Distances are in the design's ticks, and the seams and the
// metric are the design's own.
type Options struct {
	Tree      Tree
	Effort    Effort
	Algorithm Algorithm
	// Epsilon is how much the guaranteed factor may exceed 1.55 with
	// RobinsZelikovsky, or else 2 among soft rectangles. With 0, the router takes
	// what it can afford.
	Epsilon float64

	// Objective, BendCost and the bounds apply to two-pin nets. Nil is no bound.
	Objective Objective
	BendCost  int64
	MaxBends  *int
	MaxLength *int64
	// KeepExplored records the searched part of the graph, for a picture.
	KeepExplored bool

	// Noncrossing lets nets touch and overlap, but not cross.
	Noncrossing bool
	// Width and Spacing, if either is set, route real metal that keeps its
	// distance from obstacles and other nets.
	Width, Spacing int64
	// Layer holds the route to the plane of one layer, with a via to each pin
	// on another. Layers names the layers that new wires may use. With neither,
	// a design that has no cells is routed across all its routing layers.
	Layer  string
	Layers []string
	// ViaCost is the length that a via from one layer to the next costs. Nil is
	// what the design states, or else 0. Among equal costs, fewer vias win.
	ViaCost *int64
	// KeepWires leaves each net's wiring, and adds only what joins its pieces.
	KeepWires bool
	// Nets, if not empty, names the only nets to route.
	Nets []string

	Seed uint64
	// Jobs is the number of goroutines. It never changes the result.
	Jobs int
	// When TimeLimit is over, or Stop is closed, trees are no longer improved.
	// A net that has no route yet gets its first, for half a second more. Those
	// that are not reached by then have a Failure that says so. An only net, or
	// a graph, always gets its first tree. At Best effort, a graph and plain
	// rectilinear nets on one plane use all of TimeLimit, unless they are proven.
	TimeLimit time.Duration
	Stop      <-chan struct{}
	// Progress, if not nil, is called from several goroutines.
	Progress func(Progress)
}

// Progress says how far routing is.
type Progress struct {
	// Done of Total nets have their route.
	Done, Total int
	// Length is that of the best tree so far, in units, where there is one net.
	Length float64
}

func oneOf[T ~string](what string, value T, choices ...T) error {
	if value == "" || slices.Contains(choices, value) {
		return nil
	}
	names := make([]string, len(choices))
	for i, c := range choices {
		names[i] = string(c)
	}
	return fmt.Errorf("found the %s %q, want one of %s", what, value, strings.Join(names, ", "))
}

// Validate returns an error for options that no design could be routed with.
func (o Options) Validate() error {
	err := errors.Join(
		oneOf("tree", o.Tree, SteinerTree, SpanningTree, ShortestPathTree),
		oneOf("effort", o.Effort, Fast, Normal, Best, Exact),
		oneOf("algorithm", o.Algorithm, slices.Concat(pathAlgorithms, []Algorithm{KExtremal, Mehlhorn, RobinsZelikovsky})...),
		oneOf("objective", o.Objective, Length, Bends, LengthThenBends, BendsThenLength, Smallest, Cost),
	)
	forcesTree := o.Algorithm != "" && !o.Algorithm.searchesPaths()
	switch {
	case err != nil:
		return err
	case math.IsNaN(o.Epsilon) || math.IsInf(o.Epsilon, 0):
		return fmt.Errorf("found the epsilon %g, want a finite number", o.Epsilon)
	case o.Width < 0 || o.Spacing < 0 || o.BendCost < 0 || o.TimeLimit < 0 || o.Epsilon < 0:
		return errors.New("the width, spacing, bend cost, time limit and epsilon must not be negative")
	case o.ViaCost != nil && *o.ViaCost < 0:
		return errors.New("the via cost must not be negative")
	case o.Layer != "" && len(o.Layers) > 0:
		return errors.New("give either one layer for the plane, or the layers that wires may use, and not both")
	case o.MaxBends != nil && *o.MaxBends < 0 || o.MaxLength != nil && *o.MaxLength < 0:
		return errors.New("a bound on bends or length must not be negative")
	case forcesTree && !o.wantsSteiner():
		return fmt.Errorf("%s finds Steiner trees, not the tree %s", o.Algorithm, o.Tree)
	case forcesTree && o.shapesPaths():
		return fmt.Errorf("%s minimises length, and takes no other objective and no bound", o.Algorithm)
	case o.together() && (forcesTree || !o.wantsSteiner()):
		return errors.New("noncrossing nets and real metal are routed by their own method: leave out the tree and the tree algorithm")
	}
	return nil
}

func (o Options) wantsSteiner() bool { return o.Tree == "" || o.Tree == SteinerTree }

// shapesPaths reports whether anything but length counts.
func (o Options) shapesPaths() bool {
	return o.Objective != "" && o.Objective != Length || o.BendCost > 0 || o.MaxBends != nil || o.MaxLength != nil
}

func (o Options) metal() bool { return o.Width > 0 || o.Spacing > 0 }

// together reports whether nets must respect each other.
func (o Options) together() bool { return o.Noncrossing || o.metal() }

// avoidsSoft reports whether o asks for a method that knows only hard obstacles.
func (o Options) avoidsSoft() bool {
	return o.together() || o.shapesPaths() || o.Algorithm.rectilinearOnly()
}

// refined returns o for a grid that is factor times finer.
func (o Options) refined(factor int64) Options {
	o.BendCost, o.Width, o.Spacing = o.BendCost*factor, o.Width*factor, o.Spacing*factor
	if o.MaxLength != nil {
		o.MaxLength = new(*o.MaxLength * factor)
	}
	if o.ViaCost != nil {
		o.ViaCost = new(*o.ViaCost * factor)
	}
	return o
}

func (o Options) search() plane.Search {
	efforts := map[Effort]plane.Effort{Fast: plane.Fast, Best: plane.Best, Exact: plane.Exact}
	return plane.Search{Effort: efforts[o.Effort], Seed: o.Seed, Jobs: o.Jobs}
}

func (o Options) path(grid layout.Grid) path.Options {
	p := path.Options{Objective: path.Objective(o.Objective), BendCost: o.BendCost, KeepExplored: o.KeepExplored, Grid: grid}
	if o.Algorithm.searchesPaths() {
		p.Algorithm = path.Algorithm(o.Algorithm)
	}
	if o.MaxBends != nil {
		p.MaxBends = path.AtMost(int64(*o.MaxBends))
	}
	if o.MaxLength != nil {
		p.MaxLength = path.AtMost(*o.MaxLength)
	}
	return p
}
