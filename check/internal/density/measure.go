package density

import (
	"context"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/union"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/internal/parallel"
	"github.com/keepout-eda/keepout/layout"
)

// share is what one strip adds to a bin.
type share struct {
	to *areas
	areas
}

// measure fills the bins. The die is cut into horizontal strips, whose shapes
// are flattened one strip at a time.
func measure(ctx context.Context, c *chip.Chip, grids []*grid, jobs int) error {
	die := c.Boundary.Bounds()
	objects := int(c.FirstPatch) + c.Instances.Len()
	height := die.Dy()/int64(math.Sqrt(float64(objects))/8+1) + 1
	strips := int(die.Dy()/height + 1)
	nodes := nodesByStrip(c, die, height, strips)

	shares := make([][]share, strips)
	workers := make([]worker, parallel.Jobs(jobs))
	err := parallel.Each(ctx, jobs, strips, func(worker, i int) error {
		w, low := &workers[worker], die.Min.Y+int64(i)*height
		strip := layout.Box(die.Min.X, low, die.Max.X, low+height)
		w.gather(c, grids, nodes.Of(i), strip)
		for _, g := range grids {
			shares[i] = w.measure(shares[i], g, strip)
		}
		return nil
	})
	// Floats are added in one order, whatever the number of goroutines.
	for _, s := range slices.Concat(shares...) {
		*s.to = s.to.plus(s.areas, 1)
	}
	return err
}

// nodesByStrip lists the wires, vias and cells that reach into each strip, in that order.
func nodesByStrip(c *chip.Chip, die layout.Rect, height int64, strips int) container.Groups[chip.Node] {
	type reach struct {
		node     chip.Node
		from, to int32
	}
	all := make([]reach, 0, int(c.FirstPatch)+c.Instances.Len())
	for _, run := range [...][2]chip.Node{{0, c.FirstPatch}, {c.FirstCell, c.FirstCell + chip.Node(c.Instances.Len())}} {
		for n := run[0]; n < run[1]; n++ {
			if box, drawn := c.Bounds(n); drawn && box.Touches(die) {
				box = box.Intersect(die)
				all = append(all, reach{n, int32((box.Min.Y - die.Min.Y) / height), int32((box.Max.Y - die.Min.Y) / height)})
			}
		}
	}
	return container.Group(strips, func(emit func(int, chip.Node)) {
		for _, r := range all {
			for i := r.from; i <= r.to; i++ {
				emit(int(i), r.node)
			}
		}
	})
}

// worker is one goroutine's scratch space.
type worker struct {
	// layers is by ID, and nil where a layer has no limit.
	layers []*stripLayer
	sweep  union.Sweep
	byBin  [][]chip.Shape
	hidden []float64
}

type stripLayer struct {
	shapes []chip.Shape
	// rails holds long wires by their lower edge. The cells' supply pins, often
	// most of a layer's shapes, lie inside those and need no sweep.
	rails [256]layout.Rect
}

func (l *stripLayer) rail(box layout.Rect) *layout.Rect {
	return &l.rails[uint64(box.Min.Y)*0x9E3779B97F4A7C15>>56]
}

func (l *stripLayer) offRails(box layout.Rect) bool { return !rects.Holds(*l.rail(box), box) }

func (w *worker) gather(c *chip.Chip, grids []*grid, nodes []chip.Node, strip layout.Rect) {
	if w.layers == nil {
		w.layers = make([]*stripLayer, c.Layers.Len()+1)
		for _, g := range grids {
			w.layers[g.layer] = &stripLayer{}
		}
	}
	top := c.Top()
	for _, g := range grids {
		l := w.layers[g.layer]
		*l = stripLayer{shapes: top.Append(l.shapes[:0], g.layer, strip, nil)}
	}
	for _, n := range nodes {
		if n >= c.FirstVia {
			p := c.Placed(n)
			for id := range p.Layers() {
				if l := w.layers[id]; l != nil {
					l.shapes = p.Append(l.shapes, id, strip, l.offRails)
				}
			}
			continue
		}
		for _, id := range c.Under(c.Wire(n).Layer) {
			if l := w.layers[id]; l != nil {
				before := len(l.shapes)
				if l.shapes = c.AppendWire(l.shapes, n, strip); len(l.shapes) > before {
					if s := &l.shapes[before]; s.Plain() && s.Box.Dx() > l.rail(s.Box).Dx() {
						*l.rail(s.Box) = s.Box
					}
				}
			}
		}
	}
}

// measure appends what the gathered shapes of a strip add to each bin.
// Obstructions are not merged, since they only give a bound.
func (w *worker) measure(shares []share, g *grid, strip layout.Rect) []share {
	bottom, top := g.y.bins(strip.Min.Y, strip.Max.Y)
	first, count := bottom*g.columns(), max(top-bottom, 0)*g.columns()
	for len(w.byBin) < count {
		w.byBin, w.hidden = append(w.byBin, nil), append(w.hidden, 0)
	}
	// Most shapes lie within one bin, and often in that of the shape before.
	last, lastBox := -1, layout.Rect{}
	shapes := w.layers[g.layer].shapes
	for i := range shapes {
		s := &shapes[i]
		box := s.Box.Intersect(strip)
		if s.Is(chip.Bare) || s.Is(chip.Blocking) && !s.Is(chip.Obstruction) || rects.Width(box) <= 0 {
			continue
		}
		add := func(bin int) {
			if bin != last {
				last, lastBox = bin, g.box(bin)
			}
			if s.Is(chip.Obstruction) {
				w.hidden[bin-first] += union.Of(box.Intersect(lastBox)).Area
			} else {
				w.byBin[bin-first] = append(w.byBin[bin-first], *s)
			}
		}
		if rects.Holds(lastBox, box) {
			add(last)
		} else {
			g.eachBin(box, add)
		}
	}
	for i := range count {
		if len(w.byBin[i]) > 0 || w.hidden[i] > 0 {
			metal := w.sweep.AreaWithin(w.byBin[i], g.box(first+i).Intersect(strip))
			shares = append(shares, share{&g.bins[first+i], areas{metal: metal, hidden: w.hidden[i]}})
			w.byBin[i], w.hidden[i] = w.byBin[i][:0], 0
		}
	}
	return shares
}
