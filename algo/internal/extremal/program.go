package extremal

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/layout"
)

// infinite is longer than any tree. A few such lengths can be added.
const infinite = math.MaxInt64 / 8

// maxSubtrees is the most subtrees that the program keeps.
const maxSubtrees = 1 << 24

// meeting says that the subtree with the given index and end touches a node.
type meeting struct{ end, subtree int32 }

// program is the dynamic program over the intervals of a grid's items. It
// settles them by rising end and, for each end, by falling start, so every
// interval comes after those inside it.
type program struct {
	*blueGrid
	subtrees layout.Table[int32, subtree]
	// settled holds, by [slot], the range of an interval's subtrees.
	settled []interval
	// meetings lists by node the subtrees at it, in the order of settling.
	meetings [][]meeting
	// joined holds, by start, the joins found so far for the current end.
	joined [][]subtree
	// pinAt holds by node the index of the item on it, or -1.
	pinAt []int32
	// near holds by node the result of itemsNear, once it is not zero.
	near        []interval
	ladderPasss []*ladderPass

	// The search for the current interval: the best subtree at each node, valid
	// if it has that interval, and the cost above which a subtree is of no use.
	best  []subtree
	queue container.Heap[int64, node]
	bound int64
}

// joinPins draws a shortest tree for the pins of b.
func joinPins(ctx context.Context, b *blueGrid, d *drawing) error {
	nodes, items := len(b.xs)*len(b.ys), int32(len(b.items))
	p := &program{
		blueGrid: b,
		meetings: make([][]meeting, nodes),
		joined:   make([][]subtree, items),
		pinAt:    slices.Repeat([]int32{-1}, nodes),
		near:     make([]interval, nodes),
		best:     make([]subtree, nodes),
	}
	for i, it := range b.items {
		if it.arc == nil {
			p.pinAt[it.node] = int32(i)
		}
	}
	for end := int32(2); end <= items; end++ {
		for start := end - 1; start >= 1; start-- {
			if err := ctx.Err(); err != nil {
				return err
			}
			if p.subtrees.Len() > maxSubtrees {
				return ErrTooLarge
			}
			p.settle(interval{start, end})
		}
	}
	root, cost := p.find(interval{1, items}, b.items[0].node)
	if cost == infinite {
		return errors.New("internal error: the k-extremal method pruned every tree")
	}
	p.draw(root, d)
	return nil
}

// slot returns the place of an interval in the order of settling.
func slot(in interval) int32 { return (in.end-1)*(in.end-2)/2 + in.end - 1 - in.start }

// find returns the index and cost of the subtree that joins a settled interval
// to v. The cost is infinite if there is none.
func (p *program) find(in interval, v node) (index int32, cost int64) {
	own := p.settled[slot(in)]
	for i := own.start; i < own.end; i++ {
		if t := p.subtrees.At(i); t.node == v {
			return i, t.cost
		}
	}
	return 0, infinite
}

// settle finds the useful subtrees of an interval, and joins them to those of
// the intervals that end where it starts.
func (p *program) settle(in interval) {
	p.bound = infinite
	p.queue.Clear()
	for _, t := range p.joined[in.start] {
		p.offer(t)
	}
	p.joined[in.start] = p.joined[in.start][:0]
	p.offerLeaves(in)
	p.offerCombs(in)
	p.offerLadders(in)

	first := int32(p.subtrees.Len() + 1)
	p.spread(in)
	own := interval{first, int32(p.subtrees.Len() + 1)}
	p.settled = append(p.settled, own)
	for i := own.start; i < own.end; i++ {
		p.meet(i)
	}
}

// offer proposes a subtree for the current interval.
func (p *program) offer(t subtree) {
	if best := &p.best[t.node]; t.cost <= p.bound && (best.interval != t.interval || t.cost < best.cost) && p.canGoOn(t.interval, t.node) {
		*best = t
		p.queue.Push(t.cost, t.node)
	}
}

// canGoOn reports whether an item outside the interval is near v.
func (p *program) canGoOn(in interval, v node) bool {
	near := &p.near[v]
	if *near == (interval{}) {
		*near = p.itemsNear(v)
	}
	return near.start < in.start || near.end > in.end
}

// spread keeps the offered subtrees and extends them along the grid, cheapest
// first. It stops at the cost of joining the interval to any pin outside it: a
// dearer subtree could be swapped for that wiring, so no shortest tree has one.
func (p *program) spread(in interval) {
	before, after := p.pinsBeside(in)
	for p.queue.Len() > 0 && p.queue.Min() <= p.bound {
		cost, v := p.queue.Pop()
		if cost > p.best[v].cost {
			continue
		}
		index := p.subtrees.Add(p.best[v])
		at := p.point(v)
		p.bound = min(p.bound, cost+at.Manhattan(before), cost+at.Manhattan(after))
		if pin := p.pinAt[v]; pin >= 0 && !in.has(pin) {
			p.bound = cost
		}
		p.eachNeighbour(v, func(w node, distance int64) {
			p.offer(subtree{cost: cost + distance, interval: in, node: w, rule: byEdge, a: index})
		})
	}
}

// meet joins a kept subtree to those at its node that end where it starts, and
// lists it for those that start where it ends.
func (p *program) meet(index int32) {
	t := p.subtrees.At(index)
	list := p.meetings[t.node]
	i, _ := slices.BinarySearchFunc(list, t.start, func(m meeting, end int32) int { return cmp.Compare(m.end, end) })
	for ; i < len(list) && list[i].end == t.start; i++ {
		s := p.subtrees.At(list[i].subtree)
		both := interval{s.start, t.end}
		if !p.canGoOn(both, t.node) {
			break // The later ones start even earlier.
		}
		p.joined[s.start] = append(p.joined[s.start],
			subtree{cost: s.cost + t.cost, interval: both, node: t.node, rule: byJoining, a: list[i].subtree, b: index})
	}
	p.meetings[t.node] = append(list, meeting{t.end, index})
}
