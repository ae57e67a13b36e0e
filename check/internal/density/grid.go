package density

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/union"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// mostBins bounds the memory of one layer.
const mostBins = 1 << 20

// axis places the windows along x or y.
type axis struct {
	size   int64
	starts []int64
	// edges holds the ends of the windows and the corners of the die, in order.
	edges []int64
}

// newAxis starts at low, and moves the last window back inside high.
func newAxis(low, high, size, step int64, corners []int64) axis {
	a := axis{size: size, edges: corners}
	for at := low; at+size < high; at += step {
		a.starts = append(a.starts, at)
	}
	a.starts = append(a.starts, high-size)
	for _, at := range a.starts {
		a.edges = append(a.edges, at, at+size)
	}
	slices.Sort(a.edges)
	a.edges = slices.Compact(a.edges)
	return a
}

// bins returns the range of bins that share a length with low to high.
func (a *axis) bins(low, high int64) (from, to int) {
	from, _ = slices.BinarySearch(a.edges, low+1)
	to, _ = slices.BinarySearch(a.edges, high)
	return max(from-1, 0), min(to, len(a.edges)-1)
}

// areas are in square ticks.
type areas struct{ die, metal, hidden float64 }

func (a areas) plus(b areas, sign float64) areas {
	return areas{a.die + sign*b.die, a.metal + sign*b.metal, a.hidden + sign*b.hidden}
}

// grid is a layer's windows, and the bins that their edges cut the die into.
type grid struct {
	layer layout.LayerID
	x, y  axis
	// bins is by row, then column.
	bins []areas
}

// newGrid returns the grid of a layer, or the reason that it has none.
func newGrid(d *layout.Design, layer layout.LayerID) (g *grid, whyNot string) {
	limits := d.Layers.At(layer).Density
	if d.Boundary == nil {
		return nil, "there is no die area"
	}
	die := d.Boundary.Bounds()
	w, h := cmp.Or(limits.Window.X, die.Dx()), cmp.Or(limits.Window.Y, die.Dy())
	stepX, stepY := cmp.Or(limits.Step, (w+1)/2), cmp.Or(limits.Step, (h+1)/2)
	switch {
	case !geom.Rectilinear(d.Boundary):
		return nil, "the die has a slanted side"
	case w > die.Dx() || h > die.Dy() || w <= 0 || h <= 0:
		return nil, fmt.Sprintf("the die is smaller than the window of %s by %s", d.Grid.Format(w), d.Grid.Format(h))
	case stepX < 0 || float64(2*die.Dx()/stepX+int64(len(d.Boundary)))*float64(2*die.Dy()/stepY+int64(len(d.Boundary))) > mostBins:
		return nil, fmt.Sprintf("a step of %s gives over %d windows", d.Grid.Format(stepX), mostBins/4)
	}
	var xs, ys []int64
	for _, p := range d.Boundary {
		xs, ys = append(xs, p.X), append(ys, p.Y)
	}
	g = &grid{layer: layer, x: newAxis(die.Min.X, die.Max.X, w, stepX, xs), y: newAxis(die.Min.Y, die.Max.Y, h, stepY, ys)}
	g.bins = make([]areas, g.columns()*(len(g.y.edges)-1))
	for _, part := range geom.Rectangles(d.Boundary) {
		g.eachBin(part, func(i int) { g.bins[i].die = union.Of(g.box(i)).Area })
	}
	return g, ""
}

func (g *grid) columns() int { return len(g.x.edges) - 1 }

func (g *grid) box(bin int) layout.Rect {
	row, column := bin/g.columns(), bin%g.columns()
	return layout.Box(g.x.edges[column], g.y.edges[row], g.x.edges[column+1], g.y.edges[row+1])
}

// eachBin visits the bins that share an area with box.
func (g *grid) eachBin(box layout.Rect, visit func(bin int)) {
	left, right := g.x.bins(box.Min.X, box.Max.X)
	for row, top := g.y.bins(box.Min.Y, box.Max.Y); row < top; row++ {
		for column := left; column < right; column++ {
			visit(row*g.columns() + column)
		}
	}
}

// windows sums up the bins of each window, row by row.
func (g *grid) windows() (all []window) {
	width := len(g.x.edges)
	below := make([]areas, width*len(g.y.edges)) // the sum of all that is below and left of a corner
	for i, bin := range g.bins {
		if bin.hidden = min(bin.hidden, bin.die-bin.metal); bin.die == 0 {
			bin = areas{}
		}
		at := (i/g.columns()+1)*width + i%g.columns() + 1
		below[at] = bin.plus(below[at-1], 1).plus(below[at-width].plus(below[at-width-1], -1), 1)
	}
	for _, y := range g.y.starts {
		bottom, top := g.y.bins(y, y+g.y.size)
		for _, x := range g.x.starts {
			left, right := g.x.bins(x, x+g.x.size)
			sum := below[top*width+right].plus(below[top*width+left], -1).plus(below[bottom*width+right].plus(below[bottom*width+left], -1), -1)
			w := window{layout.Box(x, y, x+g.x.size, y+g.y.size), -1, -1}
			if sum.die > 1e-9*union.Of(w.box).Area {
				w.metal, w.most = max(100*sum.metal/sum.die, 0), 100*(sum.metal+sum.hidden)/sum.die
			}
			all = append(all, w)
		}
	}
	return all
}

func (g *grid) heatMap(d *layout.Design, windows []window) Map {
	layer := d.Layers.At(g.layer)
	m := Map{Layer: layer.Name, Minimum: layer.Density.Min, Maximum: layer.Density.Max, Window: [2]float64{d.Grid.Float(g.x.size), d.Grid.Float(g.y.size)}}
	for _, x := range g.x.starts {
		m.X = append(m.X, d.Grid.Float(x))
	}
	for row := range slices.Chunk(windows, len(m.X)) {
		percent := make([]float64, len(row))
		for i, w := range row {
			percent[i] = math.Round(w.metal*100) / 100
		}
		m.Y, m.Percent = append(m.Y, d.Grid.Float(row[0].box.Min.Y)), append(m.Percent, percent)
	}
	return m
}
