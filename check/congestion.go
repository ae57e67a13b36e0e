package check

import (
	"math"
	"slices"

	"github.com/keepout-eda/keepout/layout"
)

// Congestion says how much signal wire lies in each of some equal tiles.
type Congestion struct {
	// BBox is the area that the tiles cover, as x1, y1, x2, y2.
	BBox [4]float64 `json:"bbox"`
	// Unit is "%" where the layers have a width: a value is then the share of
	// the tile's tracks that wires take, on the layers that carry at least a
	// hundredth of all wire. Otherwise it is "wires": how often the wire in the
	// tile could cross it.
	Unit string `json:"unit"`
	// Tiles has the rows from the bottom up, each from the left.
	Tiles [][]float64 `json:"tiles"`
}

// congestion maps the regular wires of d, in time linear in the tiles that they cross.
func congestion(d *layout.Design, uses []LayerUse) *Congestion {
	const mostTiles, leastTiles, tracksInTile = 32, 4, 12
	area, wires := d.Boundary.Bounds(), 0
	for _, w := range d.Wires.All() {
		if w.Special {
			continue
		}
		if wires++; wires == 1 && d.Boundary == nil {
			area = w.Bounds()
		}
		area = area.Union(w.Bounds())
	}
	if area.Dx() == 0 || area.Dy() == 0 {
		return nil
	}
	tracks, coarsest := trackDensity(d, uses)
	longer := float64(max(area.Dx(), area.Dy()))
	side := longer / min(max(math.Sqrt(float64(wires)), leastTiles), mostTiles)
	side = max(side, min(tracksInTile*coarsest, longer/leastTiles))
	count := func(extent int64) int { return max(int(math.Round(float64(extent)/side)), 1) }
	g := tileGrid{area: area, lengths: make([][]float64, count(area.Dy()))}
	for row := range g.lengths {
		g.lengths[row] = make([]float64, count(area.Dx()))
	}
	g.width, g.height = float64(area.Dx())/float64(count(area.Dx())), float64(area.Dy())/float64(count(area.Dy()))
	for _, w := range d.Wires.All() {
		if !w.Special {
			g.add(w.Segment)
		}
	}

	unit, full := "wires", math.Sqrt(g.width*g.height)
	if tracks > 0 {
		unit, full = "%", tracks*g.width*g.height/100
	}
	for _, row := range g.lengths {
		for i, l := range row {
			row[i] = math.Round(10*l/full) / 10
		}
	}
	return &Congestion{[4]float64{d.Grid.Float(area.Min.X), d.Grid.Float(area.Min.Y), d.Grid.Float(area.Max.X), d.Grid.Float(area.Max.Y)}, unit, g.lengths}
}

// trackDensity returns how many tracks a tick holds on the busy layers
// together, and the largest pitch of those. Both are 0 if one has no pitch.
func trackDensity(d *layout.Design, uses []LayerUse) (tracks, coarsest float64) {
	var total float64
	for _, use := range uses {
		total += use.Length
	}
	for _, use := range uses {
		if use.Length < total/100 {
			continue
		}
		pitch := float64(trackPitch(d.Layers.At(d.LayerNamed(use.Name))))
		if pitch == 0 {
			return 0, 0
		}
		tracks, coarsest = tracks+1/pitch, max(coarsest, pitch)
	}
	return tracks, coarsest
}

// trackPitch returns the least distance between the centre lines of two wires, or 0.
func trackPitch(l layout.Layer) int64 {
	if i := slices.IndexFunc(l.Spacings, func(s layout.Spacing) bool { return !s.Ranged && !s.SameNet }); i >= 0 && l.Width > 0 {
		return l.Width + l.Spacings[i].Min
	}
	if t := l.RunLengths; t != nil && len(t.Gaps) > 0 && len(t.Gaps[0]) > 0 && l.Width > 0 {
		return l.Width + t.Gaps[0][0]
	}
	return 2 * l.Width
}

// tileGrid sums wire length by tile. Sizes are in ticks.
type tileGrid struct {
	area          layout.Rect
	width, height float64
	lengths       [][]float64
}

// add shares out a segment among the tiles that it crosses.
func (g *tileGrid) add(s layout.Segment) {
	// In these coordinates a tile is a unit square, and t runs from 0 to 1 along s.
	x, y := float64(s.A.X-g.area.Min.X)/g.width, float64(s.A.Y-g.area.Min.Y)/g.height
	step := s.B.Sub(s.A)
	dx, dy := float64(step.X)/g.width, float64(step.Y)/g.height
	whole := math.Sqrt(float64(step.X)*float64(step.X) + float64(step.Y)*float64(step.Y))
	nextX, strideX := firstCrossing(x, dx)
	nextY, strideY := firstCrossing(y, dy)
	for t := 0.0; t < 1; {
		end := min(nextX, nextY, 1)
		half := (t + end) / 2
		row := g.lengths[min(max(int(y+half*dy), 0), len(g.lengths)-1)]
		row[min(max(int(x+half*dx), 0), len(row)-1)] += (end - t) * whole
		if t = end; nextX <= t {
			nextX += strideX
		} else {
			nextY += strideY
		}
	}
}

// firstCrossing returns the least t at which from + t*step is whole, and how far t goes on to the next.
func firstCrossing(from, step float64) (t, stride float64) {
	switch {
	case step > 0:
		return (math.Ceil(from) - from) / step, 1 / step
	case step < 0:
		return (math.Floor(from) - from) / step, -1 / step
	}
	return math.Inf(1), 0
}
