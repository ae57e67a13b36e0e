package gridtest

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/keepout-eda/keepout/layout"
)

// LayerCase is one net among rectangles on a few layers, within a square boundary from (0, 0).
type LayerCase struct {
	*layout.Design
	Size int64
	// Allowed says for each layer ID whether new wires may use it.
	Allowed []bool
}

// RandomLayerCase returns a case in which shared edges, flat shapes and pins
// inside obstacles are common. It has up to the given pins and obstacles.
func RandomLayerCase(random *rand.Rand, size int64, pins, obstacles int) LayerCase {
	d := &layout.Design{Boundary: layout.Box(0, 0, size, size).Polygon(), ViaCost: random.Int64N(4) * random.Int64N(3), HasViaCost: true}
	d.Seams = [...]layout.Seams{layout.SeamsOpen, layout.SeamsClosed}[random.IntN(2)]
	c, layers, directed := LayerCase{d, size, []bool{false}}, 1+random.IntN(4), random.IntN(2)
	for i := range layers {
		d.Layers.Add(layout.Layer{Name: "M" + strconv.Itoa(i+1), Direction: layout.Direction(directed * random.IntN(3))})
		c.Allowed = append(c.Allowed, random.IntN(6) > 0)
	}
	c.Allowed[1+random.IntN(layers)] = true
	layer := func() layout.LayerID { return layout.LayerID(min(random.IntN(12), 1) * (1 + random.IntN(layers))) }
	box := func(least, most int64) layout.Rect {
		x, y := random.Int64N(size+1), random.Int64N(size+1)
		return layout.Box(x, y, x+least+random.Int64N(most-least+1), y+least+random.Int64N(most-least+1))
	}
	for range random.IntN(obstacles + 1) {
		b := box(1, 5)
		d.Obstacles.Add(layout.Obstacle{Shape: layout.Shape{Layer: layer(), Rect: layout.Box(b.Min.X-2, b.Min.Y-2, b.Max.X-2, b.Max.Y-2)}})
	}
	net := d.Nets.Add(layout.Net{Name: "n"})
	for range 2 + random.IntN(pins-1) {
		s := layout.Shape{Layer: layer(), Rect: box(0, 2)}
		pin := layout.Pin{Net: net, Layer: s.Layer, At: s.Rect.Min}
		switch x, y := pin.At.X, pin.At.Y; random.IntN(6) {
		case 0:
			s.Rect, s.Polygon = layout.Rect{}, layout.Polygon{{X: x, Y: y}, {X: x + 3, Y: y}, {X: x + 3, Y: y + 1}, {X: x + 1, Y: y + 1}, {X: x + 1, Y: y + 3}, {X: x, Y: y + 3}}
			fallthrough
		case 1, 2, 3:
			pin.Ports = [][]layout.Shape{{s}}
		}
		d.Pins.Add(pin)
	}
	return c
}

// covers reports whether a rectangle, or an L from RandomLayerCase, holds a point.
func covers(s layout.Shape, p layout.Point) bool {
	if s.Polygon != nil {
		return layout.Rect{Min: s.Polygon[0], Max: s.Polygon[2]}.Contains(p) || layout.Rect{Min: s.Polygon[0], Max: s.Polygon[4]}.Contains(p)
	}
	return s.Rect.Contains(p)
}

// blocked judges a point in half units.
func (c LayerCase) blocked(layer layout.LayerID, x, y int64) bool {
	inside := func(x, y int64) bool { // in quarter units
		for _, o := range c.Obstacles.All() {
			if r := o.Rect; (o.Layer == layer || o.Layer == layout.NoLayer) && 4*r.Min.X < x && x < 4*r.Max.X && 4*r.Min.Y < y && y < 4*r.Max.Y {
				return true
			}
		}
		return false
	}
	if c.Seams == layout.SeamsOpen {
		return inside(2*x, 2*y)
	}
	return inside(2*x-1, 2*y-1) && inside(2*x+1, 2*y-1) && inside(2*x-1, 2*y+1) && inside(2*x+1, 2*y+1)
}

// Score ranks trees by cost, then by vias, then by the length of wire across its layer's direction.
func Score(cost, vias, wrongWay int64) int64 { return cost*1_000_000 + vias*1000 + wrongWay }

type step struct {
	to    int
	score int64
}

// unitGraph has a node for each whole point of each layer, around the boundary
// too, and then one for each pin and each wire.
func (c LayerCase) unitGraph() (steps [][]step, terminals []int) {
	side, layers := c.Size+4, layout.LayerID(c.Layers.Len())
	node := func(l layout.LayerID, x, y int64) int { return int((int64(l-1)*side+y)*side + x) }
	steps = make([][]step, node(layers+1, 0, 0))
	join := func(u, v int, score int64) {
		steps[u], steps[v] = append(steps[u], step{v, score}), append(steps[v], step{u, score})
	}
	each := func(most int64, visit func(l layout.LayerID, x, y int64)) {
		for i := range int64(layers) * (most + 1) * (most + 1) {
			visit(layout.LayerID(i/(most+1)/(most+1)+1), i%(most+1), i/(most+1)%(most+1))
		}
	}
	across := map[bool]int64{true: 1}
	each(c.Size, func(l layout.LayerID, x, y int64) {
		if c.Allowed[l] && x < c.Size && !c.blocked(l, 2*x+1, 2*y) {
			join(node(l, x, y), node(l, x+1, y), Score(1, 0, across[c.Layers.At(l).Direction == layout.Vertical]))
		}
		if c.Allowed[l] && y < c.Size && !c.blocked(l, 2*x, 2*y+1) {
			join(node(l, x, y), node(l, x, y+1), Score(1, 0, across[c.Layers.At(l).Direction == layout.Horizontal]))
		}
		if l < layers && !c.blocked(l, 2*x, 2*y) && !c.blocked(l+1, 2*x, 2*y) {
			join(node(l, x, y), node(l+1, x, y), Score(c.ViaCost, 1, 0))
		}
	})
	metal := func(s layout.Shape) int {
		steps = append(steps, nil)
		each(side-1, func(l layout.LayerID, x, y int64) {
			if (s.Layer == l || s.Layer == layout.NoLayer) && covers(s, layout.Pt(x, y)) {
				join(len(steps)-1, node(l, x, y), 0)
			}
		})
		return len(steps) - 1
	}
	for _, p := range c.Pins.All() {
		shapes := append(slices.Concat(p.Ports...), layout.Shape{Layer: p.Layer, Rect: layout.Rect{Min: p.At, Max: p.At}})
		terminals = append(terminals, metal(shapes[0]))
	}
	for _, w := range c.Wires.All() {
		metal(layout.Shape{Layer: w.Layer, Rect: w.Bounds()})
	}
	return steps, terminals
}

// BestScore returns the least [Score] of a tree that joins the pins, with the
// design's wires for free, or false if there is none. It is the recurrence of
// Dreyfus and Wagner on the unit grid, and shares no code with any router.
func (c LayerCase) BestScore() (int64, bool) {
	const none = math.MaxInt64 / 4
	steps, terminals := c.unitGraph()
	root, rest := terminals[0], terminals[1:]
	best := make([][]int64, 1<<len(rest))
	for set := 1; set < len(best); set++ {
		scores := slices.Repeat([]int64{none}, len(steps))
		for i, t := range rest {
			if set == 1<<i {
				scores[t] = 0
			}
		}
		var queue []int
		for v := range scores {
			for part := (set - 1) & set; part > 0; part = (part - 1) & set {
				scores[v] = min(scores[v], best[part][v]+best[set^part][v])
			}
			if scores[v] < none {
				queue = append(queue, v)
			}
		}
		for i := 0; i < len(queue); i++ {
			for _, s := range steps[queue[i]] {
				if score := scores[queue[i]] + s.score; score < scores[s.to] {
					scores[s.to], queue = score, append(queue, s.to)
				}
			}
		}
		best[set] = scores
	}
	return best[len(best)-1][root], best[len(best)-1][root] < none
}
