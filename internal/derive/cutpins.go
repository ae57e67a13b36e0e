package derive

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

func (c *cutter) addPins() {
	unplaced := 0
	for _, pin := range c.chip.Pins.All() {
		switch net := c.nets[pin.Net]; {
		case net == layout.NoNet:
		case pin.Unplaced:
			unplaced++
		default:
			c.addOwnPin(pin, net)
		}
	}
	for _, conn := range chip.Connections(c.chip) {
		switch cell := c.chip.Instances.At(conn.Instance); {
		case c.nets[conn.Net] == layout.NoNet:
		case cell.Unplaced:
			unplaced++
		default:
			c.addCellPin(cell, conn)
		}
	}
	c.lose(unplaced, "pins that are not placed")
}

// addOwnPin adds a point for each port of a pin of the design itself.
func (c *cutter) addOwnPin(pin layout.Pin, net layout.NetID) {
	point := layout.Pin{Name: pin.Name, Net: net, Layer: c.onto, At: pin.At, Pos: pin.Pos}
	if id := c.cut.Pins.Add(point); pin.Ports != nil || c.chip.Instances.Len() > 0 {
		c.movable = append(c.movable, id)
	}
	for i := 1; i < len(pin.Ports); i++ {
		if box, ok := c.mainShape(pin.Ports[i]); ok {
			point.Name, point.At = pin.Name+":"+strconv.Itoa(i+1), c.centre(box)
			c.movable = append(c.movable, c.cut.Pins.Add(point))
		}
	}
}

func (c *cutter) addCellPin(cell layout.Instance, conn layout.Connection) {
	m := c.chip.Macros.At(cell.Macro)
	pin := m.Pins[conn.Pin]
	box, ok := c.mainShape(pin.Shapes)
	if !ok {
		box = layout.Rect{Max: m.Size}
	}
	at := c.centre(cell.Transform(m.Size).Rect(box))
	if c.blocks[cell.Macro] {
		at = nearestOnEdge(chip.Outline(c.chip, cell), at)
	}
	id := c.cut.Pins.Add(layout.Pin{Name: cell.Name + "/" + pin.Name, Net: c.nets[conn.Net], Layer: c.onto, At: at, Pos: conn.Pos})
	c.movable = append(c.movable, id)
}

// mainShape returns the largest rectangle of a pin's metal.
func (c *cutter) mainShape(shapes []layout.Shape) (best layout.Rect, found bool) {
	for _, s := range shapes {
		if s.Layer != layout.NoLayer && !slices.Contains(c.routing, s.Layer) {
			continue
		}
		pieces := []layout.Rect{s.Bounds()}
		if s.Polygon != nil && geom.Rectilinear(s.Polygon) {
			pieces = geom.Rectangles(s.Polygon)
		}
		for _, r := range pieces {
			if !found || geom.Mul(r.Dx(), r.Dy()).Cmp(geom.Mul(best.Dx(), best.Dy())) > 0 {
				best, found = r, true
			}
		}
	}
	return best, found
}

// centre returns the middle of r, in whole database units from its corner.
func (c *cutter) centre(r layout.Rect) layout.Point {
	unit := int64(1)
	if c.chip.FileGrid != 0 {
		unit = max(c.chip.Grid.Ticks()/c.chip.FileGrid.Ticks(), 1)
	}
	return r.Min.Add(layout.Pt(r.Dx()/2/unit*unit, r.Dy()/2/unit*unit))
}

// exits returns the point on each side of r that is nearest to p, which is in r.
func exits(r layout.Rect, p layout.Point) []layout.Point {
	return []layout.Point{{X: r.Min.X, Y: p.Y}, {X: r.Max.X, Y: p.Y}, {X: p.X, Y: r.Min.Y}, {X: p.X, Y: r.Max.Y}}
}

func nearestOnEdge(r layout.Rect, p layout.Point) layout.Point {
	p = geom.Nearest(r, p)
	return slices.MinFunc(exits(r, p), func(a, b layout.Point) int { return cmp.Compare(a.Manhattan(p), b.Manhattan(p)) })
}

// maxTries is the number of points that nearestFree looks at before it gives up.
const maxTries = 1 << 16

// nearestFree returns the free point that is nearest to p. A way from p to it
// leaves each block by one of its sides, so it searches those, nearest first.
func nearestFree(space *geom.Space, p layout.Point) (layout.Point, bool) {
	frame, bounded := space.Frame()
	if bounded {
		p = geom.Nearest(frame, p)
	}
	blocks, index := space.Blocks()
	var queue container.Heap[int64, layout.Point]
	queue.Push(0, p)
	for seen := map[layout.Point]bool{p: true}; queue.Len() > 0 && len(seen) < maxTries; {
		_, at := queue.Pop()
		if space.Free(at) {
			return at, true
		}
		for i := range index.Touching(geom.PointBox(at)) {
			for _, next := range exits(blocks[i], at) {
				if !seen[next] && (!bounded || frame.Contains(next)) {
					seen[next] = true
					queue.Push(next.Manhattan(p), next)
				}
			}
		}
	}
	return p, false
}
