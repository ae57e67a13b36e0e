package repair

import (
	"context"
	"math/bits"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/internal/container"
)

// workPerLabel limits the work in small dense graphs, where a node has very many labels.
const workPerLabel = 32

// pieceSet has one bit for each piece.
type pieceSet uint32

// label is the lightest tree that joins a node to a set of pieces.
type label struct {
	weight int64
	origin
	node int32
	set  pieceSet
	// next is another label of the same node or, before the search, of the same set.
	next int32
}

// origin says how a label was made: if edge is not None by that edge from the
// label first, and else as the union of first and second. Label 0 is empty.
type origin struct{ edge, first, second int32 }

// subset is what is known about a set of pieces.
type subset struct {
	// limit is the weight of a forest that hangs each of the pieces on one of
	// anchors, which are outside the set. No heavier label is part of an optimum.
	limit   int64
	anchors pieceSet
	// seeds is the first of the unions that the search starts from.
	seeds int32
}

// place is the state of one node.
type place struct {
	weight int64
	origin
	// labels is the first of the node's labels.
	labels int32
}

// joiner finds a lightest tree that joins the nodes 0 to pieces-1 of a small
// graph, by the recurrence of Dreyfus and Wagner, with two savings. A search
// for a set stops at the nearest piece outside it. And only sets of up to half
// the pieces are searched, since every tree has a node where three such meet.
type joiner struct {
	pieces int
	// The arcs of node v are arcs[start[v]:start[v+1]].
	start []int32
	arcs  []graph.Arc
	// work counts steps, and a join gives up when it passes deadline.
	work, deadline, nextPoll int64

	labels, seeds []label
	subsets       []subset
	bySize        [MaxPieces/2 + 1][]pieceSet
	places        []place
	touched       []int32
	queue         container.Heap[int64, int32]
	atCentre      []int32
}

// join appends to edges those of a lightest tree. It fails if there is none up
// to the ceiling, if it needs more than maxLabels, or if the context ends. Edges
// of no weight may repeat or make cycles.
func (j *joiner) join(ctx context.Context, edges []int32, ceiling int64, maxLabels int) ([]int32, bool) {
	j.reset()
	j.deadline, j.nextPoll = j.work+workPerLabel*int64(maxLabels), j.work
	for p := range j.pieces {
		j.seed(label{origin: origin{edge: graph.None}, node: int32(p), set: 1 << p})
	}
	for size := 1; size <= j.pieces/2; size++ {
		for _, set := range j.bySize[size] {
			first := len(j.labels)
			j.search(set, ceiling)
			j.file(first, j.pieces/2-size)
			if len(j.labels)+len(j.seeds) > maxLabels || j.givesUp(ctx) {
				return edges, false
			}
		}
	}
	parts, ok := j.centre(ctx, ceiling)
	for _, part := range parts {
		edges = j.trace(edges, part)
	}
	return edges, ok
}

// givesUp reports whether the work is spent or, now and then, whether the context has ended.
func (j *joiner) givesUp(ctx context.Context) bool {
	const pollWork = 1 << 16
	if j.work >= j.nextPoll {
		if j.nextPoll = j.work + pollWork; ctx.Err() != nil {
			return true
		}
	}
	return j.work > j.deadline
}

func (j *joiner) reset() {
	for size, sets := range j.bySize {
		for _, set := range sets {
			j.subsets[set] = subset{}
		}
		j.bySize[size] = sets[:0]
	}
	if len(j.subsets) < 1<<j.pieces {
		j.subsets, j.atCentre = make([]subset, 1<<j.pieces), make([]int32, 1<<j.pieces)
	}
	j.labels, j.seeds = append(j.labels[:0], label{}), append(j.seeds[:0], label{})
	j.places = slices.Grow(j.places[:0], len(j.start))[:len(j.start)-1]
	for v := range j.places {
		j.places[v] = place{weight: graph.Infinity}
	}
}

func (j *joiner) seed(l label) {
	s := &j.subsets[l.set]
	if s.seeds == 0 {
		size := bits.OnesCount32(uint32(l.set))
		j.bySize[size] = append(j.bySize[size], l.set)
	}
	l.next, s.seeds = s.seeds, int32(len(j.seeds))
	j.seeds = append(j.seeds, l)
}

// inherit takes a first limit for a set from its splits into two parts that do
// not each hang on the other.
func (j *joiner) inherit(set pieceSet, ceiling int64) *subset {
	s := &j.subsets[set]
	s.limit = ceiling
	rest := set & (set - 1)
	for part := rest; part != 0; part = (part - 1) & rest {
		a, b := &j.subsets[part], &j.subsets[set^part]
		if a.anchors != 0 && b.anchors != 0 && a.limit+b.limit < s.limit && (a.anchors&set == 0 || b.anchors&set == 0) {
			s.limit, s.anchors = a.limit+b.limit, (a.anchors|b.anchors)&^set
		}
	}
	return s
}

// search makes the labels of a set.
func (j *joiner) search(set pieceSet, ceiling int64) {
	s := j.inherit(set, ceiling)
	places, touched := j.places, j.touched[:0]
	for i := s.seeds; i != 0; i = j.seeds[i].next {
		seed := &j.seeds[i]
		if p := &places[seed.node]; seed.weight <= s.limit && seed.weight < p.weight {
			if p.weight == graph.Infinity {
				touched = append(touched, seed.node)
			}
			p.weight, p.origin = seed.weight, seed.origin
		}
	}
	j.queue.Clear()
	for _, v := range touched {
		j.queue.Push(places[v].weight, v)
	}
	for j.queue.Len() > 0 && j.queue.Min() <= s.limit {
		weight, v := j.queue.Pop()
		if weight > places[v].weight {
			continue
		}
		id := int32(len(j.labels))
		j.labels = append(j.labels, label{weight: weight, origin: places[v].origin, node: v, set: set})
		if int(v) < j.pieces && set&(1<<v) == 0 {
			s.limit, s.anchors = weight, 1<<v
			continue
		}
		arcs := j.arcs[j.start[v]:j.start[v+1]]
		j.work += int64(len(arcs)) + 4
		for _, a := range arcs {
			if p, next := &places[a.To], weight+a.Weight; next < p.weight && next <= s.limit {
				if p.weight == graph.Infinity {
					touched = append(touched, a.To)
				}
				p.weight, p.origin = next, origin{edge: a.Edge, first: id}
				j.queue.Push(next, a.To)
			}
		}
	}
	for _, v := range touched {
		places[v].weight = graph.Infinity
	}
	j.touched = touched
}

// file puts the labels from first on at their nodes, and seeds their unions
// with those there that add at most room pieces.
func (j *joiner) file(first, room int) {
	var steps int64
	for id := first; id < len(j.labels); id++ {
		l := &j.labels[id]
		p := &j.places[l.node]
		for i := p.labels; i != 0 && room > 0; i = j.labels[i].next {
			steps++
			if other := &j.labels[i]; other.set&l.set == 0 && bits.OnesCount32(uint32(other.set)) <= room {
				j.seed(label{weight: l.weight + other.weight, origin: origin{graph.None, int32(id), i}, node: l.node, set: l.set | other.set})
			}
		}
		l.next, p.labels = p.labels, int32(id)
	}
	j.work += steps / 2
}

// centre returns the lightest two or three labels of one node that hold each piece once.
func (j *joiner) centre(ctx context.Context, ceiling int64) (parts [3]int32, ok bool) {
	all, labels := pieceSet(1)<<j.pieces-1, j.labels
	for _, p := range j.places {
		var seen pieceSet
		for a := p.labels; a != 0; a = labels[a].next {
			seen |= labels[a].set
		}
		if seen != all {
			continue
		}
		if j.givesUp(ctx) {
			return [3]int32{}, false
		}
		for a := p.labels; a != 0; a = labels[a].next {
			j.atCentre[labels[a].set] = a
		}
		// Labels are listed by falling size, and the largest part has a third of the pieces.
		for a := p.labels; a != 0 && 3*bits.OnesCount32(uint32(labels[a].set)) >= j.pieces; a = labels[a].next {
			for b := labels[a].next; b != 0; b = labels[b].next {
				j.work++
				if labels[a].set&labels[b].set != 0 {
					continue
				}
				rest := all ^ labels[a].set ^ labels[b].set
				c := j.atCentre[rest]
				if weight := labels[a].weight + labels[b].weight + labels[c].weight; (c != 0 || rest == 0) && weight <= ceiling {
					parts, ok, ceiling = [3]int32{a, b, c}, true, weight-1
				}
			}
		}
		for a := p.labels; a != 0; a = labels[a].next {
			j.atCentre[labels[a].set] = 0
		}
	}
	return parts, ok
}

func (j *joiner) trace(edges []int32, id int32) []int32 {
	for ; id != 0; id = j.labels[id].first {
		if l := j.labels[id]; l.edge != graph.None {
			edges = append(edges, l.edge)
		} else {
			edges = j.trace(edges, l.second)
		}
	}
	return edges
}

// Optimum returns a lightest tree that joins 2 to MaxPieces distinct terminals,
// or false if there is none, the context ends, or it takes over maxLabels partial trees.
// For k terminals and n nodes there are fewer than 3^k n, and as a rule far fewer.
func Optimum(ctx context.Context, g *graph.Graph, terminals []int32, maxLabels int) ([]int32, bool) {
	j := joiner{pieces: len(terminals), start: make([]int32, 1, g.Nodes()+1), arcs: make([]graph.Arc, 0, 2*len(g.Edges))}
	order := append(make([]int32, 0, g.Nodes()), terminals...)
	for v, isTerminal := range g.Mark(terminals) {
		if !isTerminal {
			order = append(order, int32(v))
		}
	}
	number := make([]int32, g.Nodes())
	for i, v := range order {
		number[v] = int32(i)
	}
	for _, v := range order {
		for _, a := range g.Arcs(v) {
			j.arcs = append(j.arcs, graph.Arc{To: number[a.To], Edge: a.Edge, Weight: a.Weight})
		}
		j.start = append(j.start, int32(len(j.arcs)))
	}
	edges, ok := j.join(ctx, nil, graph.Infinity-1, maxLabels)
	if !ok {
		return nil, false
	}
	return g.Trim(edges, terminals), true
}
