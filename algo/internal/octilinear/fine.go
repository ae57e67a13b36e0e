package octilinear

import (
	"fmt"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/losscontract"
	"github.com/keepout-eda/keepout/algo/internal/terrain"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// fineGrid is the graph of the paper's section 4, outside some obstacles: lines
// in all directions through the sites and through evenly spaced points. Among hard
// obstacles and with no diagonals, the lines through the sites alone hold a best tree.
type fineGrid struct {
	*net
	// among is the net's hard terrain, or its solid one.
	among *terrain.Terrain
	// reach holds a best tree. The sites are the pins and the corners in it, and box surrounds them.
	reach, box layout.Rect
	sites      []layout.Point
	// bound is a length that no tree is shorter than.
	bound float64
	// least is the smallest epsilon that a refusal may name.
	least float64
}

// newFineGrid takes a legal tree, and a length that none is shorter than.
func (n *net) newFineGrid(among *terrain.Terrain, t *tree, bound float64) *fineGrid {
	f := &fineGrid{net: n, among: among, reach: n.pinBox.Grow(int64(t.length.Float()/2) + 1), sites: slices.Clone(n.pins), bound: bound}
	for i := range n.cornerIndex.Touching(f.reach) {
		if n.corners[i].limit == 0 || among != n.hard {
			f.sites = append(f.sites, n.corners[i].at)
		}
	}
	f.box = layout.Polygon(f.sites).Bounds()
	return f
}

// gridParameters is a choice of the parameters, and what follows from it.
type gridParameters struct {
	losscontract.Options
	// spacing is the distance between the even lines, or 0 for none. The grid's
	// best tree is at most excess times as long as the best.
	spacing int64
	excess  float64
	// nodes and steps are estimates from above. Steps that the options bound count as 0.
	nodes, steps float64
}

const (
	// A grid may take mostNodes and mostSteps, or defaultShare of them if no epsilon is asked for.
	mostNodes    = 1_200_000
	mostSteps    = 400_000_000
	defaultShare = 1.0 / 32
)

func shareFor(epsilon float64) float64 {
	if epsilon == 0 {
		return defaultShare
	}
	return 1
}

// fits reports whether the grid takes at most a share of what it may.
func (f gridParameters) fits(share float64) bool {
	return f.nodes <= share*mostNodes && f.steps <= share*mostSteps
}

// settle returns the parameters for epsilon, which may be 0. They are nil if
// the grid does not fit and the factor 2 of the sparse graph will do.
func (f *fineGrid) settle(epsilon float64) (*gridParameters, error) {
	share, asked := shareFor(epsilon), epsilon > 0
	if !asked && f.diagonals {
		epsilon = f.finest(share)
	}
	c := f.choose(epsilon)
	switch {
	case c.fits(share):
		return &c, nil
	case !asked || losscontract.Meets(2, epsilon):
		return nil, nil
	}
	return nil, f.tooLarge(epsilon, f.finest(share))
}

// tooLarge is the refusal of one epsilon, in favour of another.
func (f *fineGrid) tooLarge(epsilon, fitting float64) error {
	c := f.choose(epsilon)
	size := fmt.Sprintf("%.2g nodes and components of up to %d pins", c.nodes, c.Size)
	if f.among != f.hard {
		c = f.withSize(c.Size, epsilon)
		size = fmt.Sprintf("%.2g nodes and 10^%.0f trees inside soft obstacles", c.nodes, f.innerTreeDigits(epsilon, c.spacing))
	}
	return fmt.Errorf("epsilon %g needs a graph of about %s, which is too large: Options.Epsilon %g would fit", epsilon, size, fitting)
}

// choose returns the cheapest parameters whose factor is within epsilon of the limit.
func (f *fineGrid) choose(epsilon float64) gridParameters {
	if n := float64(len(f.sites)); !f.diagonals {
		return gridParameters{Options: losscontract.For(epsilon, len(f.pins)), excess: 1, nodes: n * n}
	}
	best := f.withSize(len(f.pins), epsilon)
	const largestWorthTrying = 32
	for size := 3; size < min(len(f.pins), largestWorthTrying); size++ {
		if next := f.withSize(size, epsilon); next.steps < best.steps {
			best = next
		}
	}
	return best
}

// withSize spends on the grid what components of a size leave of epsilon. For n
// sites, the grid's best tree exceeds the best by (187n - 303)/5 spacings at most.
func (f *fineGrid) withSize(size int, epsilon float64) gridParameters {
	n, factor := float64(len(f.sites)), losscontract.Factor(size, len(f.pins))
	perTick := (187*n - 303) / 5 / f.bound
	spacing := min(((losscontract.Limit+epsilon)/factor-1)/perTick, float64(f.box.Dx()+f.box.Dy()))
	columns, rows := float64(f.box.Dx())/spacing+1, float64(f.box.Dy())/spacing+1
	c := gridParameters{
		Options: losscontract.Options{Size: size, Budget: math.MaxInt64},
		spacing: max(evenBelow(spacing), 2), nodes: 2*columns*rows + 6*n*(columns+rows) + 6*n*n,
	}
	if !f.diagonals {
		c.nodes = (columns + n) * (rows + n)
	}
	c.excess = 1 + float64(c.spacing)*perTick
	subsets, perNode := 1.0, 0.0
	for k := 1; k <= size && !math.IsInf(perNode, 1); k++ {
		subsets *= float64(len(f.pins)-k+1) / float64(k)
		const labelSteps = 16
		perNode += subsets * (math.Exp2(float64(k-1)) + labelSteps)
	}
	if c.steps = c.nodes * perNode; !losscontract.Meets(factor*c.excess, epsilon) {
		c.steps = math.Inf(1)
	}
	return c
}

// finest returns the least number of hundredths for epsilon at which the grid
// fits, or at which the factor is 2 and needs no grid.
func (f *fineGrid) finest(share float64) float64 {
	for hundredths := max(math.Round(100*f.least), 1); ; hundredths++ {
		if epsilon := hundredths / 100; losscontract.Meets(2, epsilon) || f.choose(epsilon).fits(share) {
			return epsilon
		}
	}
}

// build returns the grid as a graph.
func (f *fineGrid) build(spacing int64) *planeGraph {
	w := f.newPlaneGraph()
	w.addTree(&tree{wires: f.pieces(spacing)})
	return w
}

// pieces returns the grid's lines outside its obstacles, cut where they meet.
func (f *fineGrid) pieces(spacing int64) []layout.Segment {
	through := slices.Clone(f.sites)
	if spacing > 0 {
		// The points lie on two sides of the box, and far enough out for each diagonal to have one.
		for x := -(f.box.Dy()/spacing + 1) * spacing; x <= f.box.Dx()+f.box.Dy(); x += spacing {
			through = append(through, f.box.Min.Add(layout.Pt(x, 0)))
		}
		for y := spacing; y <= f.box.Dy(); y += spacing {
			through = append(through, f.box.Min.Add(layout.Pt(0, y)))
		}
	}
	var wires []layout.Segment
	seen := map[terrain.Ray]bool{}
	for _, p := range through {
		for _, step := range f.lines() {
			if line := lineThrough(f.box, p, step); line.Steps > 0 && !seen[line] {
				seen[line] = true
				for _, s := range f.among.Open(line) {
					wires = append(wires, layout.Segment{A: line.At(s.From), B: line.At(s.To)})
				}
			}
		}
	}
	pieces, _ := arrange(wires, f.appendMarks)
	return pieces
}

// lineThrough returns the part of a line that is in a box. If there is none, its steps are not positive.
func lineThrough(box layout.Rect, p, step layout.Point) terrain.Ray {
	from, to := int64(-terrain.Far), int64(terrain.Far)
	for _, axis := range [...]struct{ at, step, low, high int64 }{{p.X, step.X, box.Min.X, box.Max.X}, {p.Y, step.Y, box.Min.Y, box.Max.Y}} {
		if a, b := (axis.low-axis.at)*axis.step, (axis.high-axis.at)*axis.step; axis.step != 0 {
			from, to = max(from, min(a, b)), min(to, max(a, b))
		} else if geom.Abs(2*axis.at-axis.low-axis.high) > axis.high-axis.low {
			return terrain.Ray{}
		}
	}
	return terrain.Ray{From: terrain.Ray{From: p, Step: step}.At(from), Step: step, Steps: to - from}
}
