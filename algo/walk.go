package algo

import (
	"fmt"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Step is one move of a [Walk]: along a piece of a wire, through a via or onto
// a pin. One of Wire, Via and Pin is not 0.
type Step struct {
	// From and To differ only for a wire.
	From, To layout.Point
	Wire     layout.WireID
	Via      layout.ViaID
	Pin      layout.PinID
	// Parent is the index of the step that leads here, and -1 for the first.
	Parent int
	// Distance is the length of wire from the first pin up to To, in units.
	Distance float64
}

// Walk returns the wiring of a pin's net as a tree with that pin first, and the
// nearer steps before the further. It follows centre lines, which it splits
// where they meet on the grid. What the pin does not reach is left out, and so
// is one piece of each loop. The pins of cells are no steps.
func Walk(d *layout.Design, from layout.PinID) ([]Step, error) {
	if d == nil || from < 1 || int(from) > d.Pins.Len() || d.Pins.At(from).Unplaced {
		return nil, fmt.Errorf("the design has no placed pin with the ID %d", from)
	}
	w := &walker{grid: d.Grid, onWires: map[int][]int{}}
	root, err := w.addNet(d, from)
	if err != nil {
		return nil, err
	}
	w.findContacts()
	return w.search(root), nil
}

// walker builds the graph of a net. Its nodes are the vias, the pins, and the
// points of each wire at which it ends or meets something.
type walker struct {
	grid  layout.Grid
	parts []walkPart
	// nodes hold the step onto each, less where it comes from.
	nodes   []Step
	onWires map[int][]int
	// contacts are pairs of nodes that touch.
	contacts [][2]int
}

// walkPart is a wire, a via or a shape of a pin, on the layers from low to high.
type walkPart struct {
	layout.Segment
	low, high layout.LayerID
	wire      layout.WireID
	// node is that of a via or a pin.
	node int
}

func (w *walker) addNode(s Step) int {
	w.nodes = append(w.nodes, s)
	return len(w.nodes) - 1
}

func (w *walker) addNet(d *layout.Design, from layout.PinID) (root int, _ error) {
	net := d.Pins.At(from).Net
	for id, p := range d.Pins.All() {
		if p.Net != net || p.Unplaced {
			continue
		}
		node := w.addNode(Step{To: p.At, Pin: id})
		if id == from {
			root = node
		}
		shapes := slices.Concat(p.Ports...)
		if shapes == nil {
			shapes = []layout.Shape{{Layer: p.Layer, Rect: geom.PointBox(p.At)}}
		}
		for _, s := range shapes {
			for _, box := range boxesOn(layout.NoLayer, s) {
				w.parts = append(w.parts, walkPart{layout.Segment{A: box.Min, B: box.Max}, s.Layer, s.Layer, 0, node})
			}
		}
	}
	for id, v := range d.Vias.All() {
		if v.Net != net {
			continue
		}
		if v.Def < 0 || int(v.Def) > d.ViaDefs.Len() {
			return 0, fmt.Errorf("via %d has no definition", id)
		}
		def := d.ViaDefs.At(v.Def)
		w.parts = append(w.parts, walkPart{layout.Segment{A: v.At, B: v.At}, def.Bottom, def.Top, 0, w.addNode(Step{To: v.At, Via: id})})
	}
	for id, wire := range d.Wires.All() {
		if wire.Net == net {
			w.parts = append(w.parts, walkPart{wire.Segment, wire.Layer, wire.Layer, id, 0})
		}
	}
	return root, nil
}

// nodeAt returns a node of a part at a point.
func (w *walker) nodeAt(part int, at layout.Point) int {
	p := w.parts[part]
	if p.wire == 0 {
		return p.node
	}
	node := w.addNode(Step{To: at, Wire: p.wire})
	w.onWires[part] = append(w.onWires[part], node)
	return node
}

func (w *walker) findContacts() {
	boxes := make([]layout.Rect, len(w.parts))
	for i, p := range w.parts {
		boxes[i] = p.Bounds()
		w.nodeAt(i, p.A)
		w.nodeAt(i, p.B)
	}
	index := geom.NewIndex(boxes)
	for i, p := range w.parts {
		for k := range index.Touching(boxes[i]) {
			q := w.parts[k]
			if int(k) <= i || p.low != layout.NoLayer && q.low != layout.NoLayer && (p.high < q.low || q.high < p.low) {
				continue
			}
			shared := boxes[i].Intersect(boxes[k])
			places := []layout.Point{p.A, p.B, q.A, q.B, shared.Min, shared.Max, crossingOf(p.Segment, q.Segment)}
			places = slices.DeleteFunc(places, func(at layout.Point) bool { return !p.holds(at) || !q.holds(at) })
			slices.SortFunc(places, geom.ComparePoints)
			for _, at := range slices.Compact(places) {
				w.contacts = append(w.contacts, [2]int{w.nodeAt(i, at), w.nodeAt(int(k), at)})
			}
		}
	}
}

func (p walkPart) holds(at layout.Point) bool {
	return p.Bounds().Contains(at) && (p.wire == 0 || geom.OnSegment(p.Segment, at))
}

// crossingOf returns the grid point nearest to where the lines of s and t cross, if they do.
func crossingOf(s, t layout.Segment) layout.Point {
	cross := func(u, v layout.Point) float64 { return float64(u.X)*float64(v.Y) - float64(u.Y)*float64(v.X) }
	u, v := s.B.Sub(s.A), t.B.Sub(t.A)
	share := cross(t.A.Sub(s.A), v) / cross(u, v)
	if !(0 <= share && share <= 1) {
		return s.A
	}
	return s.A.Add(layout.Pt(int64(math.Round(share*float64(u.X))), int64(math.Round(share*float64(u.Y)))))
}

// walkMove leads to a node: along a wire if the step has one, and else by a contact.
type walkMove struct {
	node int
	step Step
}

func (w *walker) moves() [][]walkMove {
	moves := make([][]walkMove, len(w.nodes))
	link := func(a, b int, wire layout.WireID) {
		moves[a] = append(moves[a], walkMove{b, Step{From: w.nodes[a].To, To: w.nodes[b].To, Wire: wire}})
		moves[b] = append(moves[b], walkMove{a, Step{From: w.nodes[b].To, To: w.nodes[a].To, Wire: wire}})
	}
	for _, c := range w.contacts {
		link(c[0], c[1], 0)
	}
	for i, p := range w.parts {
		nodes := w.onWires[i]
		slices.SortStableFunc(nodes, func(a, b int) int { return geom.ComparePoints(w.nodes[a].To, w.nodes[b].To) })
		for k := 1; k < len(nodes); k++ {
			if a, b := nodes[k-1], nodes[k]; w.nodes[a].To == w.nodes[b].To {
				link(a, b, 0)
			} else {
				link(a, b, p.wire)
			}
		}
	}
	return moves
}

// search is Dijkstra's. It takes all that touches a node before the next piece of wire.
func (w *walker) search(root int) (steps []Step) {
	moves, reached := w.moves(), make([]bool, len(w.nodes))
	var ahead container.Heap[float64, walkMove]
	for ahead.Push(0, walkMove{root, Step{Parent: -1}}); ahead.Len() > 0; {
		_, nearest := ahead.Pop()
		for touching := []walkMove{nearest}; len(touching) > 0; touching = touching[1:] {
			m, last := touching[0], touching[0].step.Parent
			if reached[m.node] {
				continue
			}
			reached[m.node] = true
			if node := w.nodes[m.node]; node.Wire == 0 {
				m.step.From, m.step.To, m.step.Via, m.step.Pin = node.To, node.To, node.Via, node.Pin
			}
			if m.step.Wire != 0 || w.nodes[m.node].Wire == 0 {
				steps, last = append(steps, m.step), len(steps)
			}
			for _, next := range moves[m.node] {
				next.step.Parent, next.step.Distance = last, m.step.Distance
				if along := next.step.To.Sub(next.step.From); next.step.Wire != 0 {
					next.step.Distance += math.Hypot(w.grid.Float(along.X), w.grid.Float(along.Y))
					ahead.Push(next.step.Distance, next)
				} else {
					touching = append(touching, next)
				}
			}
		}
	}
	return steps
}
