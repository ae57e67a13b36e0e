package detail

import (
	"slices"

	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// search is A* on a window. A step is queued at its length alone, and is tried
// against the shapes only when it comes first, which most never do.
type search struct {
	*Router
	window
	net   *net
	queue container.Heap[int64, entry]
	goals []area
	// estimateWeight is the weight of the estimate, in 64ths.
	estimateWeight int64
	// ways holds, by the levels of a node and a goal, the ways between them that can be the cheapest.
	ways [][][]way
	// escaped means that the search got to an edge of the window that is not the die's.
	escaped bool
	pathEnd pathEnd
}

// entry is a step to a node.
type entry struct {
	cost int64
	node
	move    move
	variant uint8
	tried   bool
}

// way is a range of layers: the cost of its vias, and its lowest prices in x and y.
type way struct{ vias, x, y int64 }

// mostSteps bounds the work of one search.
const mostSteps = 1 << 21

// find returns the cheapest path from the sources to the targets that costs
// less than limit, and its cost.
func (s *search) find(sources, targets []area, limit int64) (path []element, cost int64, found bool) {
	s.queue.Clear()
	s.escaped = false
	for _, a := range targets {
		s.eachNode(a, func(v node) { s.state(v).flags |= isTarget })
	}
	for _, a := range sources {
		s.eachNode(a, func(v node) {
			if st := s.state(v); st.flags&isSource == 0 {
				st.flags |= isSource
				s.push(entry{node: v, move: start, tried: true})
			}
		})
	}
	for steps := 0; s.queue.Len() > 0; steps++ {
		if steps == mostSteps || steps&0xfff == 0xfff && s.stopped() {
			s.escaped = true
			break
		}
		key, e := s.queue.Pop()
		if s.state(e.node).flags&isClosed != 0 {
			continue
		}
		if key*64/s.estimateWeight >= limit {
			break
		}
		s.work++
		if !e.tried {
			var extra int64
			if e.variant, extra = s.try(e); extra >= blocked {
				continue
			}
			if e.cost, e.tried = e.cost+extra, true; extra > 0 {
				s.queue.Push(key+extra, e)
				continue
			}
		}
		st := s.state(e.node)
		st.move, st.variant, st.flags = e.move, e.variant, st.flags|isClosed
		if st.flags&isTarget != 0 {
			return s.pathTo(e.node), e.cost, true
		}
		s.expand(e)
	}
	return nil, 0, false
}

func (s *search) push(e entry) {
	at, least := s.point(e.node), int64(blocked>>8)
	for _, goal := range s.goals {
		dx := max(goal.box.Min.X-at.X, at.X-goal.box.Max.X, 0)
		dy := max(goal.box.Min.Y-at.Y, at.Y-goal.box.Max.Y, 0)
		for _, w := range s.ways[e.level][goal.level] {
			least = min(least, w.vias+(dx*w.x+dy*w.y)/plainPrice)
		}
	}
	s.queue.Push(e.cost+least*s.estimateWeight/64, e)
}

func (s *search) expand(e entry) {
	g := &s.grids[e.level]
	for m := east; m <= downward; m++ {
		if m^1 == e.move {
			continue
		}
		to, ok := s.step(e.node, m)
		if !ok {
			s.escaped = s.escaped || m < upward && side(s.box, m) != side(s.die, m)
			continue
		}
		cost := s.viaCost
		if m < upward {
			axis, price := int(m>>1), g.across
			if axis != g.tracks {
				price = g.price[e.at[g.tracks]]
			}
			if price == 0 {
				continue
			}
			cost = geom.Abs(g.lines[axis][to.at[axis]]-g.lines[axis][e.at[axis]]) * price / plainPrice
			if e.move < upward && e.move != m {
				cost += s.pitch / 4
			}
		}
		if s.state(to).flags&(isClosed|isSource) == 0 {
			s.push(entry{cost: e.cost + cost, node: to, move: m})
		}
	}
}

// side returns where a box ends in the direction of a move.
func side(box layout.Rect, m move) int64 {
	return [...]int64{east: box.Max.X, west: box.Min.X, north: box.Max.Y, south: box.Min.Y}[m]
}

// planWays fills s.ways for a net.
func (s *search) planWays(n *net) {
	count := len(s.metals)
	s.ways = make([][][]way, count)
	for from := range count {
		s.ways[from] = make([][]way, count)
		for to := range count {
			var all []way
			for low := range min(from, to) + 1 {
				w := way{x: 16 * pinLayerPrice, y: 16 * pinLayerPrice}
				for high := low; high < count; high++ {
					l := s.metals[high]
					if x, y := n.priceOn(l), n.priceOn(l)*wrongWayFactor; x > 0 && l.vertical {
						w.x, w.y = min(w.x, y), min(w.y, x)
					} else if x > 0 {
						w.x, w.y = min(w.x, x), min(w.y, y)
					}
					if w.vias = s.viaCost * int64(2*(high-low)-max(from-to, to-from)); high >= max(from, to) {
						all = append(all, w)
					}
				}
			}
			for i, w := range all {
				beats := func(v way) bool { return v != w && v.vias <= w.vias && v.x <= w.x && v.y <= w.y }
				if !slices.ContainsFunc(all, beats) && !slices.Contains(all[:i], w) {
					s.ways[from][to] = append(s.ways[from][to], w)
				}
			}
		}
	}
}

// tapered is the variant of a wire that has the default width, to get at a pin.
const tapered = 1

// try returns the best variant of a step, and its cost beyond its length.
func (s *search) try(e entry) (variant uint8, cost int64) {
	n := s.net
	from, _ := s.step(e.node, e.move^1)
	at := s.point(e.node)
	if e.move >= upward {
		s.retrace(from)
		return s.bestVia(n, int(min(e.level, from.level)), at, &s.pathEnd)
	}
	l, line := s.metals[e.level], layout.Segment{A: s.point(from), B: at}.Bounds()
	if l.price == pinLayerPrice && !n.nearPin(line, 4*s.pitch) {
		// Blocks often draw no obstruction on this layer, though they are full of it.
		return 0, blocked
	}
	along := runsInX + run(e.move>>1)
	cost = s.cost(n, n.probe(area{l, line.Grow(n.style.width[e.level] / 2)}, along))
	if cost > 0 && n.style.rule != 0 && n.nearPin(line, 4*s.pitch) {
		if narrow := s.cost(n, probe{area: area{l, line.Grow(l.Width / 2)}, net: n.id, run: along}) + 2*s.pitch; narrow < cost {
			return tapered, narrow
		}
	}
	return 0, cost
}

func (n *net) nearPin(box layout.Rect, within int64) bool {
	return slices.ContainsFunc(n.terminals, func(t *terminal) bool {
		return t.pin && t.metal != nil && t.bounds().Grow(within).Contains(box.Min) && t.bounds().Grow(within).Contains(box.Max)
	})
}

// pathTo returns the wires and vias that led to a node.
func (s *search) pathTo(v node) (path []element) {
	previous := state{move: start}
	for st := *s.state(v); st.move != start; previous, st = st, *s.state(v) {
		from, _ := s.step(v, st.move^1)
		l := s.metals[min(v.level, from.level)]
		e := element{Segment: layout.Segment{A: s.point(from), B: s.point(v)}, layer: l.id}
		switch v = from; {
		case st.move >= upward:
			e.form, e.def = viaForm, s.net.style.vias[l.level][st.variant].def
		case st.move == previous.move && st.variant == previous.variant:
			path[len(path)-1].A = e.A
			continue
		case st.variant == tapered:
			e.width = l.Width
		default:
			e.width, e.rule = s.net.style.width[l.level], s.net.style.wireRule[l.level]
		}
		e.extendA, e.extendB = e.width/2, e.width/2
		path = append(path, e)
	}
	slices.Reverse(path)
	return path
}
