package detail

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// net is the state of a net that the router may change.
type net struct {
	id    layout.NetID
	style *style
	power bool
	// original is the input's movable wiring. Neither slice is written to.
	original, wiring []element
	// nodes are the net's pins and fixed wiring, which become terminals on first use.
	nodes     []chip.Node
	terminals []*terminal
	// joinAll asks for all pins to be joined. Otherwise, those that the input joins stay so.
	joinAll bool
	// rerouted means that all its wiring is fresh, and asked that a fault named it.
	rerouted, asked bool
	improved        bool
	// stuck means that the net cannot move, so that it blocks others as if fixed.
	stuck bool
	// tries counts the net's rip-ups. The later ones take more, and search farther.
	tries int
	// faults counts the faults that the checker found in its new wiring.
	faults int
	// suspectVias has an entry for each fault that the checker found at a via of the net.
	suspectVias []layout.ViaDefID
	// ripAt are places to take out at the net's next turn, and due says that it needs one anyway.
	ripAt       []area
	due, queued bool
	reserved    []area
	// fences are boxes that the net's wiring keeps out of, to force a jumper.
	fences []area
	// fencesKept is the number of them that the present wiring heeds.
	fencesKept int
	// antennas counts, by level, those that the checker has found.
	antennas []int
	// avoided is a layer that the net uses only where it must.
	avoided *layer
	// failure says what went wrong at the net's last turn.
	failure string
}

func (n *net) changed() bool { return !slices.Equal(n.wiring, n.original) }

// terminal is a pin, or a piece of fixed wiring. All its boxes are joined.
type terminal struct {
	node chip.Node
	pin  bool
	// metal holds its maximal rectangles.
	metal []area
	// group numbers the terminals that the input's wiring joins.
	group int32
	// access holds where to land on it, first a few places and then many.
	access [2]*access
}

// newNets takes the movable wiring out of the chip, and gives it to the nets.
func (r *Router) newNets() *layout.Design {
	d := r.design
	r.nets = make([]*net, d.Nets.Len()+1)
	for id, n := range d.Nets.All() {
		if r.options.Movable == nil || r.options.Movable(id) {
			r.nets[id] = &net{id: id, style: r.styleOf(n.Rule), power: n.Use != layout.Signal}
		}
	}
	r.viaShapes = make([][]area, d.ViaDefs.Len()+1)
	for id, def := range d.ViaDefs.All() {
		for _, s := range def.Shapes {
			if l := r.layers[s.Layer]; l != nil {
				r.viaShapes[id] = append(r.viaShapes[id], area{l, s.Bounds()})
			}
		}
	}
	fixed := *d
	fixed.Wires.Clear()
	fixed.Vias.Clear()
	fixed.Patches.Clear()
	take := func(id layout.NetID, e element) { r.nets[id].original = append(r.nets[id].original, e) }
	for id, w := range d.Wires.All() {
		if !r.movesWire(w) {
			fixed.Wires.Add(w)
			continue
		}
		take(w.Net, element{Segment: w.Segment, width: w.Width, extendA: w.ExtendA, extendB: w.ExtendB,
			layer: w.Layer, rule: w.Rule, style: w.Style, source: int32(id)})
	}
	for id, v := range d.Vias.All() {
		if !r.movesVia(v) {
			fixed.Vias.Add(v)
			continue
		}
		take(v.Net, element{Segment: layout.Segment{A: v.At, B: v.At}, layer: d.ViaDefs.At(v.Def).Bottom,
			def: v.Def, orient: v.Orient, source: int32(id), form: viaForm})
	}
	for id, p := range d.Patches.All() {
		if !r.movesPatch(p) {
			fixed.Patches.Add(p)
			continue
		}
		e := patchOn(r.layers[p.Layer], p.Rect)
		e.source = int32(id)
		take(p.Net, e)
	}
	for _, n := range r.nets {
		if n != nil && n.style.rule == 0 {
			n.style = r.styleOf(prevailingRule(n.original))
		}
	}
	return &fixed
}

// prevailingRule returns the rule that more than half of the wire follows, or
// 0. A net with no rule of its own can have one in a subnet, or path by path.
func prevailingRule(wiring []element) layout.WireRuleID {
	var total int64
	lengths := map[layout.WireRuleID]int64{}
	for _, e := range wiring {
		if e.form == wireForm {
			length := e.A.Manhattan(e.B)
			lengths[e.rule] += length
			total += length
		}
	}
	for rule, length := range lengths {
		if 2*length > total {
			return rule
		}
	}
	return 0
}

func (r *Router) isMetal(id layout.LayerID) bool { return r.layers[id] != nil && !r.layers[id].cut }

func (r *Router) movesWire(w layout.Wire) bool {
	return r.nets[w.Net] != nil && !w.Special && w.Status == layout.Movable && r.isMetal(w.Layer)
}

func (r *Router) movesVia(v layout.Via) bool {
	def := r.design.ViaDefs.At(v.Def)
	return r.nets[v.Net] != nil && !v.Special && v.Status == layout.Movable && r.isMetal(def.Bottom) && r.isMetal(def.Top)
}

func (r *Router) movesPatch(p layout.Patch) bool {
	return r.nets[p.Net] != nil && !p.Special && p.Status == layout.Movable && r.isMetal(p.Layer) && p.Polygon == nil
}

// listNodes gives each net its pins and its fixed wiring.
func (r *Router) listNodes() {
	c := r.chip
	add := func(id layout.NetID, node chip.Node) {
		if n := r.nets[id]; n != nil {
			n.nodes = append(n.nodes, node)
		}
	}
	for id, cell := range c.Instances.All() {
		nets := c.NetsOf(id)
		for _, pin := range c.Terminals(cell) {
			add(nets[pin], c.PinNode(id, pin))
		}
	}
	for node := c.FirstPort; node < c.FirstCellPin; node++ {
		add(c.PortPin(node).Net, node)
	}
	for node := range c.FirstPort {
		_, id, _ := c.RoutedObject(node)
		add(id, node)
	}
}

// prepare finds a net's terminals, and which of them the input joins.
func (r *Router) prepare(n *net) {
	if n.terminals != nil {
		return
	}
	n.terminals = []*terminal{}
	for _, node := range n.nodes {
		t := &terminal{node: node, pin: node >= r.chip.FirstPort, metal: r.metalOfNode(node)}
		if t.pin || t.metal != nil {
			n.terminals = append(n.terminals, t)
		}
	}
	g := r.newGraph(n, n.original)
	for i, t := range n.terminals {
		t.group = g.sets.Find(int32(i))
	}
}

// metalOfNode returns the maximal rectangles of a pin or of fixed wiring, on the routing layers.
func (r *Router) metalOfNode(node chip.Node) (metal []area) {
	c := r.chip
	from, window := c.Top(), rects.Everywhere
	switch {
	case node >= c.FirstCellPin:
		cell, _ := c.CellPin(node)
		from = c.Placed(c.FirstCell + chip.Node(cell-1))
	case node >= c.FirstPort:
		window = c.PortPin(node).Bounds()
	case node >= c.FirstPatch:
		window = c.Patch(node).Bounds()
	case node >= c.FirstVia:
		from = c.Placed(node)
	}
	for _, l := range r.metals {
		found := r.found[:0]
		if node >= c.FirstVia {
			found = from.Append(found, l.id, window, nil)
		} else if c.Wire(node).Layer == l.id {
			found = c.AppendWire(found, node, window)
		}
		var boxes []layout.Rect
		for i := range found {
			switch s := &found[i]; {
			case s.Node != node:
			case s.Slanted():
				_, inner := stairs(s.Ring(), 2*l.Width)
				boxes = append(boxes, inner...)
			case rects.Width(s.Box) == 0:
				metal = append(metal, area{l, s.Box})
			default:
				boxes = append(boxes, s.Box)
			}
		}
		r.found = found
		for _, box := range r.merger.Maximal(boxes) {
			metal = append(metal, area{l, box})
		}
	}
	return metal
}

// bounds returns a box around a terminal that has metal.
func (t *terminal) bounds() layout.Rect {
	box := t.metal[0].box
	for _, a := range t.metal {
		box = box.Union(a.box)
	}
	return box
}

// touchingPairs calls visit with the indices of each two areas that touch on one layer.
func touchingPairs(areas []area, visit func(i, j int32)) {
	layers := 0
	for _, a := range areas {
		layers = max(layers, int(a.id)+1)
	}
	byLayer := container.Group(layers, func(emit func(int, int32)) {
		for i, a := range areas {
			emit(int(a.id), int32(i))
		}
	})
	for id := range layers {
		order := byLayer.Of(id)
		slices.SortStableFunc(order, func(i, j int32) int { return geom.ComparePoints(areas[i].box.Min, areas[j].box.Min) })
		for k, i := range order {
			for _, j := range order[k+1:] {
				if areas[j].box.Min.X > areas[i].box.Max.X {
					break
				}
				if areas[i].box.Touches(areas[j].box) {
					visit(min(i, j), max(i, j))
				}
			}
		}
	}
}
