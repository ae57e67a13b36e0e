package octilinear

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/losscontract"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Step 4 of the graph of section 4 is cut down to what can be searched.
const (
	// Of the nodes on and in an obstacle, chordPorts get paths and starPorts get trees of three.
	chordPorts = 64
	starPorts  = 20
	// A grid that is too large at epsilon's spacing is built with evenLines
	// across its box, if it has at most restrictedLines through its sites.
	evenLines       = 12
	restrictedLines = 160
)

// innerTreeDigits returns the decimal logarithm of the number of trees that step
// 4 asks for: one for each t nodes on an obstacle, where trees of t ends are within
// half of epsilon of the best.
func (f *fineGrid) innerTreeDigits(epsilon float64, spacing int64) float64 {
	ends := 2
	for losscontract.Ratio(ends, len(f.pins))-1 > epsilon/losscontract.Limit/2 {
		ends++
	}
	lnFactorial := func(n float64) float64 {
		ln, _ := math.Lgamma(n + 1)
		return ln
	}
	var lnTrees float64
	for i := range f.softIndex.Touching(f.box) {
		box := f.soft[i].Bounds().Intersect(f.box)
		// Lines of all directions but one cross a side.
		ports := 4 + float64(len(f.lines())-1)*2*float64(box.Dx()+box.Dy())/float64(spacing)
		t := min(float64(ends), ports/2)
		ln := lnFactorial(ports) - lnFactorial(t) - lnFactorial(ports-t)
		lnTrees = max(lnTrees, ln) + math.Log1p(math.Exp(-math.Abs(lnTrees-ln)))
	}
	return lnTrees / math.Ln10
}

// addRestricted adds the graph of the paper's section 4 among soft obstacles.
// Outside them that is a grid (steps 2 and 3), whose spacing may be left at 0.
// Inside each, it is the best trees of two and three nodes that keep its limit (step 4).
func (w *planeGraph) addRestricted(ctx context.Context, f *fineGrid, spacing int64) {
	pieces := f.pieces(cmp.Or(spacing, max((f.box.Dx()+f.box.Dy())/evenLines&^3, 4)))
	w.addTree(&tree{wires: pieces})
	nodes := slices.Clone(w.pins)
	for _, s := range pieces {
		nodes = append(nodes, s.A, s.B)
	}
	slices.SortFunc(nodes, geom.ComparePoints)
	nodes = slices.DeleteFunc(slices.Compact(nodes), func(p layout.Point) bool { return !even(p) })
	index := geom.IndexPoints(nodes)
	for _, i := range slices.Sorted(w.softIndex.Touching(f.box)) {
		var ports []layout.Point
		ring := w.soft[i].Outline()
		for _, v := range slices.Sorted(index.Touching(w.soft[i].Bounds())) {
			if geom.Locate(ring, nodes[v]) != geom.Outside {
				ports = append(ports, nodes[v])
			}
		}
		if ctx.Err() == nil {
			w.addInnerTrees(ports, float64(w.soft[i].Limit))
		}
	}
}

// addInnerTrees joins each two and three of an obstacle's ports that a tree within its limit can join.
func (w *planeGraph) addInnerTrees(ports []layout.Point, limit float64) {
	ends := thinned(ports, chordPorts)
	for i, p := range ends {
		for _, q := range ends[:i] {
			if w.distance(p, q) <= limit {
				w.join(p, q)
			}
		}
	}
	b := starBuilder{planeGraph: w, anchors: thinned(ports, starPorts), seen: map[[3]int32]bool{}}
	for i, p := range b.anchors {
		for j, q := range b.anchors[:i] {
			for k := 0; k < j && w.distance(p, q) <= limit; k++ {
				b.addStar([3]int32{int32(i), int32(j), int32(k)})
			}
		}
	}
}

// thinned returns at most count of the points, evenly taken.
func thinned(points []layout.Point, count int) []layout.Point {
	taken := make([]layout.Point, min(count, len(points)))
	for i := range taken {
		taken[i] = points[i*len(points)/len(taken)]
	}
	return taken
}
