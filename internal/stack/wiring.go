package stack

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Wiring is new wires and vias. A wire is a flat window on one level, and a via
// a point on two neighbouring ones.
type Wiring []Window

// Cost returns the length of a wire, or the cost of a via.
func (s *Stack) Cost(step Window) int64 { return step.Dx() + step.Dy() + s.rise(step.Low, step.High) }

// Vias returns 1 for a step up to a routing layer, and else 0.
func (s *Stack) Vias(step Window) int64 {
	return s.Levels[step.High].height - s.Levels[step.Low].height
}

// WrongWay returns the length of a wire that runs across its layer's direction, and else 0.
func (s *Stack) WrongWay(step Window) int64 {
	switch s.Levels[step.Low].Direction {
	case layout.Horizontal:
		return step.Dy()
	case layout.Vertical:
		return step.Dx()
	}
	return 0
}

// Wiring returns the steps of edges.
func (g *Graph) Wiring(edges []int32) Wiring {
	w := make(Wiring, len(edges))
	for i, e := range edges {
		w[i] = g.Step(e)
	}
	return w
}

// Parts returns the wiring of a tree in the parts that the net's metal cuts it
// into, the dearest first. It leaves out those that are only one via.
func (g *Graph) Parts(tree []int32) []Wiring {
	joined, edgeAt := container.NewSets(len(tree)), map[int32]int32{}
	for i, e := range tree {
		u, v := g.Ends(e)
		for _, node := range [...]int32{u, v} {
			if other, met := edgeAt[node]; met {
				joined.Union(int32(i), other)
			} else if int(node) >= g.Pieces {
				edgeAt[node] = int32(i)
			}
		}
	}
	steps, costs := make([]Wiring, len(tree)), make([]int64, len(tree))
	var roots []int32
	for i, e := range tree {
		root := joined.Find(int32(i))
		if steps[root], costs[root] = append(steps[root], g.Step(e)), costs[root]+g.Cost(g.Step(e)); len(steps[root]) == 1 {
			roots = append(roots, root)
		}
	}
	slices.SortStableFunc(roots, func(a, b int32) int { return cmp.Compare(costs[b], costs[a]) })
	var parts []Wiring
	for _, root := range roots {
		if part := steps[root]; len(part) > 1 || part[0].Min != part[0].Max {
			parts = append(parts, part)
		}
	}
	return parts
}

// merged returns the maximal rows and columns of the wires, by level, and the vias.
func (s *Stack) merged(w Wiring) (lines [][2][]geom.Stretch, vias []Window) {
	lines = make([][2][]geom.Stretch, len(s.Levels))
	for _, step := range w {
		switch {
		case step.Low != step.High:
			vias = append(vias, step)
		case step.Dx() > 0:
			lines[step.Low][rows] = append(lines[step.Low][rows], rows.stretch(step.Rect))
		default:
			lines[step.Low][columns] = append(lines[step.Low][columns], columns.stretch(step.Rect))
		}
	}
	for level := range lines {
		for _, a := range axes {
			lines[level][a] = geom.MergeStretches(lines[level][a])
		}
	}
	return lines, vias
}

// Along returns the edges that lie on some wiring.
func (g *Graph) Along(w Wiring) (edges []int32) {
	lines, vias := g.merged(w)
	isVia := make(map[Window]bool, len(vias))
	for _, via := range vias {
		isVia[via] = true
	}
	for e := range int32(len(g.Edges)) {
		step, a := g.Step(e), rows
		if step.Dx() == 0 {
			a = columns
		}
		if step.Low != step.High {
			if isVia[step] {
				edges = append(edges, e)
			}
		} else if i := a.find(lines[step.Low][a], step.Min); i >= 0 && a.box(lines[step.Low][a][i]).Contains(step.Max) {
			edges = append(edges, e)
		}
	}
	return edges
}

// Via joins two neighbouring routing layers at a point.
type Via struct {
	At          layout.Point
	Bottom, Top layout.LayerID
}

// Layout returns wiring as maximal centre lines, which are on no net, and vias.
func (s *Stack) Layout(w Wiring) (wires []layout.Wire, vias []Via) {
	lines, steps := s.merged(w)
	for level := range lines {
		for _, a := range axes {
			for _, line := range lines[level][a] {
				box := a.box(line)
				wires = append(wires, layout.Wire{Segment: layout.Segment{A: box.Min, B: box.Max}, Layer: s.Levels[level].Layer})
			}
		}
	}
	slices.SortFunc(steps, func(a, b Window) int { return cmp.Or(cmp.Compare(a.Low, b.Low), geom.ComparePoints(a.Min, b.Min)) })
	for _, step := range steps {
		if bottom := step.Low; s.Vias(step) > 0 {
			for !s.Levels[bottom].routing {
				bottom--
			}
			vias = append(vias, Via{step.Min, s.Levels[bottom].Layer, s.Levels[step.High].Layer})
		}
	}
	return wires, vias
}

// WiringOf returns the centre lines and vias that a design has of a net, and
// false if any is slanted or off the levels.
func (s *Stack) WiringOf(d *layout.Design, net layout.NetID) (w Wiring, ok bool) {
	level := func(layer layout.LayerID) int32 {
		return int32(slices.IndexFunc(s.Levels, func(l Level) bool { return l.Layer == layer || layer == layout.NoLayer }))
	}
	for _, wire := range d.Wires.All() {
		if l := level(wire.Layer); wire.Net == net && (l < 0 || !geom.Axial(wire.Segment)) {
			return nil, false
		} else if wire.Net == net {
			w = append(w, Window{wire.Bounds(), l, l})
		}
	}
	for _, via := range d.Vias.All() {
		def := d.ViaDefs.At(via.Def)
		low, high := level(def.Bottom), level(def.Top)
		if via.Net == net && min(low, high) < 0 {
			return nil, false
		}
		for l := low; via.Net == net && l < high; l++ {
			w = append(w, Window{geom.PointBox(via.At), l, l + 1})
		}
	}
	return w, true
}
