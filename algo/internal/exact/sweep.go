package exact

import (
	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/internal/container"
)

// exitWidth is how many terminals near each node are tried as outlets.
const exitWidth = 5

// sweep is the storage for the search that labels the nodes for one subset.
type sweep struct {
	near    *neighbours
	peaks   [][]height
	indexOf []int32 // of a node among the terminals

	// levels has each potential's highest values at the terminals.
	levels []struct{ inside, outside int64 }
	// inside and outside are their sums.
	inside, outside int64

	round  int32
	visits []visit
	queue  container.Heap[int64, int32]
}

// visit is a node's state, if its round is the present one.
type visit struct {
	round  int32
	weight int64
	// room is the most that a subtree at the node may weigh.
	room int64
	// due is the least that it can weigh, by the potentials.
	due int64
	source
}

func newSweep(m *workCounter, d *dual) sweep {
	s := sweep{near: d.nearest(m, exitWidth), peaks: d.terminalPotentials(), indexOf: make([]int32, d.g.Nodes()), visits: make([]visit, d.g.Nodes())}
	s.levels = make([]struct{ inside, outside int64 }, len(d.terminals))
	for v := range s.indexOf {
		s.indexOf[v] = graph.None
	}
	for i, t := range d.terminals {
		s.indexOf[t] = int32(i)
	}
	return s
}

// settle spreads a subset's seeds by Dijkstra's search, and pairs the labels
// that this makes with earlier ones.
func (p *program) settle(s *subset) {
	p.begin(s)
	first := len(p.labels)
	for p.queue.Len() > 0 && p.queue.Min() <= s.exit && !p.stopped {
		weight, v := p.queue.Pop()
		at := p.visits[v]
		if weight > at.weight {
			continue
		}
		id := int32(len(p.labels))
		if int(id) == first {
			p.done = append(p.done, s)
			for i := range s.members.all() {
				p.tryExit(s, p.terminals[i], weight)
			}
		}
		p.tryExit(s, v, weight)
		p.labels = append(p.labels, label{weight, v, int32(len(p.done) - 1), at.source})
		// A subtree goes on from a terminal only with that terminal in its subset.
		if i := p.indexOf[v]; i == graph.None || s.members.has(i) {
			for _, a := range p.g.Arcs(v) {
				p.reach(a.To, weight+a.Weight, source{id, ^a.Edge})
			}
		}
		p.spend(2 * searchWork * len(p.g.Arcs(v)))
	}
	p.memory -= labelBytes * int64(len(p.labels)-first)
	for id := first; id < len(p.labels) && !p.halted(); id++ {
		l := p.labels[id]
		at := p.visits[l.node]
		p.pair(s, l.node, labelSummary{s.members[0], int32(id), uint16((at.room - l.weight) >> p.boundStep), uint16((l.weight - at.due) >> p.boundStep)})
	}
}

// begin finds the levels of a subset, and queues its seeds.
func (p *program) begin(s *subset) {
	p.round++
	p.queue.Clear()
	p.inside, p.outside = 0, 0
	for i, peaks := range p.peaks {
		var inside, outside int64
		for _, h := range peaks {
			if s.members.has(h.terminal) {
				inside = max(inside, h.value)
			} else {
				outside = max(outside, h.value)
			}
			if inside > 0 && outside > 0 {
				break
			}
		}
		p.levels[i].inside, p.levels[i].outside = inside, outside
		p.inside += inside
		p.outside += outside
	}
	p.spend(searchWork * (len(p.peaks) + len(s.seeds)))
	if s.size == 1 {
		for i := range s.members.all() {
			p.reach(p.terminals[i], 0, source{first: graph.None})
		}
	}
	for _, seed := range s.seeds {
		a, b := p.labels[seed[0]], p.labels[seed[1]]
		p.reach(a.node, a.weight+b.weight, source{seed[0], seed[1]})
	}
}

// reach offers a subtree to a node. The rest of the tree must lead from the
// root to that node and to the terminals outside, and the dual bounds its weight.
func (p *program) reach(v int32, weight int64, from source) {
	at := &p.visits[v]
	if at.round != p.round {
		rest, due := p.outside+p.fromRoot[v], p.inside
		for _, h := range p.heights.Of(int(v)) {
			level := p.levels[h.terminal]
			rest += max(h.value-level.outside, 0)
			due -= min(h.value, level.inside)
		}
		*at = visit{round: p.round, weight: graph.Infinity, room: p.ceiling - rest, due: due}
	}
	if weight < at.weight && weight <= at.room {
		at.weight, at.source = weight, from
		p.queue.Push(weight, v)
	}
}

// tryExit considers a subtree through v, and the path from there to the nearest terminal outside.
func (p *program) tryExit(s *subset, v int32, weight int64) {
	for _, n := range p.near.of(v) {
		if weight+n.distance >= s.exit {
			return
		}
		if !s.members.has(n.terminal) {
			s.exit = weight + n.distance
			clear(s.outlets)
			s.outlets.add(n.terminal)
		}
	}
}
