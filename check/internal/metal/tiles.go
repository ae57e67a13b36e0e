package metal

import (
	"context"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/internal/parallel"
	"github.com/keepout-eda/keepout/layout"
)

const (
	// objectsPerTile keeps the shapes of a tile in a processor's cache.
	objectsPerTile = 2000
	// sampleSize is the number of objects that decide where the tiles end.
	sampleSize = 8192
	// cutsPerObject is the number of cuts of a via array that count as one object.
	cutsPerObject = 4
)

// tiling cuts the plane into tiles for some of the layers, and lists the
// objects that reach each tile or its halo.
type tiling struct {
	// layers are checked. They and their partners are read.
	layers, read []layout.LayerID
	halo         int64
	// xs and ys are the lines between the tiles, and the ends of the plane.
	xs, ys             []int64
	wires, vias, cells container.Groups[chip.Node]
}

// cutIntoTiles returns one tiling for the layers whose halo is small beside a tile,
// and a coarser one for the others, such as a layer with long diagonals.
func (c *checker) cutIntoTiles(ctx context.Context, perTile int) ([]*tiling, error) {
	if err := c.refuseHugeSpacing(); err != nil {
		return nil, err
	}
	arrays, weight := c.viaArrays()
	xs, ys := c.sample(arrays, weight)
	mean := c.meanWire()
	objects := int(c.FirstCellPin) + c.Instances.Len() + c.Obstacles.Len() + weight
	tiles := float64(objects/perTile + 1)
	wide, high := spread(xs), spread(ys)
	columns := min(max(math.Round(math.Sqrt(tiles*wide/high)), 1), tiles)
	rows := math.Ceil(tiles / columns)

	fine, coarse := &tiling{}, &tiling{}
	for id := range layout.LayerID(len(c.rules)) {
		r, t := &c.rules[id], fine
		if !r.cut() && !slices.Contains(c.Metals, id) {
			continue
		}
		if !r.cut() && tiles > 1 && float64(r.halo()) > max(wide/columns, high/rows)/2 {
			t = coarse
		}
		t.layers, t.halo = append(t.layers, id), max(t.halo, r.halo())
	}
	// A design that is too crowded is refused in the coarse tiles, so those come first.
	all := slices.DeleteFunc([]*tiling{coarse, fine}, func(t *tiling) bool { return t.layers == nil })
	for _, t := range all {
		t.read = c.readFor(t.layers)
		t.xs, t.ys = lines(xs, int(columns), t.leastSide(wide, mean.X)), lines(ys, int(rows), t.leastSide(high, mean.Y))
		if err := c.assign(ctx, t); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// readFor returns the layers that the rules of some layers read.
func (c *checker) readFor(layers []layout.LayerID) (read []layout.LayerID) {
	for i := range c.rules {
		if r := &c.rules[i]; slices.ContainsFunc(r.readers, func(id layout.LayerID) bool { return slices.Contains(layers, id) }) {
			read = append(read, r.id)
		}
	}
	return read
}

// leastSide returns a side below which tiles would spend their time on what
// their neighbours see too: the halo, and wires that run right through. A small
// design puts up with more of that, to have a few tiles for each core.
func (t *tiling) leastSide(extent float64, meanWire int64) int64 {
	return max(2*t.halo, min(7*t.halo, int64(extent/5)), meanWire/4)
}

// viaArrays returns the vias of many shapes, and how many objects those count as.
func (c *checker) viaArrays() (arrays []layout.ViaID, weight int) {
	weights := make([]int, c.ViaDefs.Len()+1)
	for id, def := range c.ViaDefs.All() {
		if len(def.Shapes) > chip.ManyShapes {
			weights[id] = len(def.Shapes) / cutsPerObject
		}
	}
	if slices.Max(weights) == 0 {
		return nil, 0
	}
	for id, v := range c.Vias.All() {
		if weights[v.Def] > 0 {
			arrays, weight = append(arrays, id), weight+weights[v.Def]
		}
	}
	return arrays, weight
}

// sample returns the sorted coordinates of an even choice of the objects, and of the cuts of arrays.
func (c *checker) sample(arrays []layout.ViaID, weight int) (xs, ys []int64) {
	step := (int(c.FirstPatch)+c.Instances.Len()+c.Patches.Len()+c.Pins.Len()+weight)/sampleSize + 1
	next := 0
	for _, id := range arrays {
		v := c.Vias.At(id)
		shapes := c.ViaDefs.At(v.Def).Shapes
		for ; next < len(shapes); next += step*cutsPerObject + 1 {
			p := layout.Transform{Orient: v.Orient, Shift: v.At}.Point(shapes[next].Bounds().Min)
			xs, ys = append(xs, p.X), append(ys, p.Y)
		}
		next -= len(shapes)
	}
	take := func(n int, at func(id int32) layout.Point) {
		for id := 1; id <= n; id += step {
			p := at(int32(id))
			xs, ys = append(xs, p.X), append(ys, p.Y)
		}
	}
	take(c.Wires.Len(), func(id int32) layout.Point { return c.Wires.At(layout.WireID(id)).A })
	take(c.Vias.Len(), func(id int32) layout.Point { return c.Vias.At(layout.ViaID(id)).At })
	take(c.Instances.Len(), func(id int32) layout.Point { return c.Instances.At(layout.InstanceID(id)).At })
	take(c.Patches.Len(), func(id int32) layout.Point { return c.Patches.At(layout.PatchID(id)).Bounds().Min })
	take(c.Pins.Len(), func(id int32) layout.Point { return c.Pins.At(layout.PinID(id)).At })
	slices.Sort(xs)
	slices.Sort(ys)
	return xs, ys
}

// meanWire estimates how far a wire runs in x and in y.
func (c *checker) meanWire() (mean layout.Point) {
	step := c.Wires.Len()/sampleSize + 1
	n := int64(c.Wires.Len() / step)
	for id := step; id <= c.Wires.Len(); id += step {
		box := c.Wires.At(layout.WireID(id)).Bounds()
		mean = mean.Add(layout.Pt(box.Dx()/n, box.Dy()/n))
	}
	return mean
}

// spread estimates the range of sorted values from their middle half.
func spread(sorted []int64) float64 {
	if len(sorted) == 0 {
		return 1
	}
	return 2*float64(sorted[len(sorted)*3/4]-sorted[len(sorted)/4]) + 1
}

// lines cuts an axis into at most n parts that hold equally many of the sorted
// values and are longer than least.
func lines(sorted []int64, n int, least int64) []int64 {
	cuts := []int64{rects.Everywhere.Min.X}
	for i := 1; i < n && len(sorted) > 0; i++ {
		if v := sorted[i*len(sorted)/n]; v-max(cuts[len(cuts)-1], sorted[0]) > least {
			cuts = append(cuts, v)
		}
	}
	return append(cuts, rects.Everywhere.Max.X)
}

// assign lists the wires, vias and cells of each tile.
func (c *checker) assign(ctx context.Context, t *tiling) error {
	return parallel.Do(ctx, c.options.Jobs,
		func() { t.wires = t.group(c.Chip, 0, c.Wires.Len()) },
		func() { t.cells = t.group(c.Chip, c.FirstCell, c.Instances.Len()) },
		func() { t.vias = t.group(c.Chip, c.FirstVia, c.Vias.Len()) })
}

// group lists count nodes under the tiles that their boxes reach.
func (t *tiling) group(c *chip.Chip, first chip.Node, count int) container.Groups[chip.Node] {
	return container.Group(t.len(), func(emit func(int, chip.Node)) {
		var left, bottom int
		for n := first; int(n-first) < count; n++ {
			box, placed := c.Bounds(n)
			if !placed {
				continue
			}
			box = box.Grow(t.halo)
			left, bottom = part(t.xs, box.Min.X, left), part(t.ys, box.Min.Y, bottom)
			for row := bottom; t.ys[row] <= box.Max.Y; row++ {
				for column := left; t.xs[column] <= box.Max.X; column++ {
					emit(row*(len(t.xs)-1)+column, n)
				}
			}
		}
	})
}

// part returns the first part of an axis that holds v, which is often the guess.
func part(lines []int64, v int64, guess int) int {
	if lines[guess] < v && v <= lines[guess+1] {
		return guess
	}
	i, _ := slices.BinarySearch(lines, v)
	return i - 1
}

func (t *tiling) len() int { return (len(t.xs) - 1) * (len(t.ys) - 1) }

// core returns a tile without its halo. Neighbours share their border.
func (t *tiling) core(tile int) layout.Rect {
	row, column := tile/(len(t.xs)-1), tile%(len(t.xs)-1)
	return layout.Box(t.xs[column], t.ys[row], t.xs[column+1], t.ys[row+1])
}
