package exact

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/graph"
)

// subset is a set of terminals, without the root, that a subtree may hold.
type subset struct {
	members set
	// exit is the weight of some edges that join each member to one of the
	// outlets, which are other terminals. They could replace a heavier subtree.
	exit    int64
	outlets set
	// seeds are the pairs of labels at one node that make up the subset.
	seeds [][2]int32
	// union is this subset together with partner, or nil if they overlap.
	partner, union *subset
	size           int32
	// slack is the most that any seed has, in bound steps.
	slack uint16
}

// label is the lightest subtree found that joins a node to a subset.
type label struct {
	weight       int64
	node, subset int32
	source
}

// source says how a label was made: from two labels, from one label and an
// edge, or from nothing, at a terminal.
type source struct {
	first int32
	// second is a label, or the complement of an edge.
	second int32
}

// Rough sizes in bytes, with the spare room of growing slices.
const (
	labelBytes  = 56
	seedBytes   = 12
	subsetBytes = 200
)

// program is the dynamic program of Dreyfus and Wagner, by subsets of rising
// size. It keeps only labels that may be part of a best tree within the ceiling.
type program struct {
	*dual
	*workCounter
	ceiling int64
	// boundStep is the shift that fits the gap below the ceiling into 16 bits.
	boundStep int
	// memory is the bytes left, and deadline the counter's reading at which to give up.
	memory, deadline int64

	// waiting holds the subsets that have seeds, by size, and index finds them.
	waiting [][]*subset
	index   []map[string]*subset
	key     []byte

	done      []*subset
	labels    []label
	summaries []*excessBuckets
	sweep
}

// verdict is what a run of the program found.
type verdict struct {
	// tree is nil if none was found within the ceiling.
	tree []int32
	// bound is a lower bound if it is within the ceiling. If not, no tree is.
	bound int64
	// halted is true if the work or the memory did not suffice.
	halted bool
}

// allowance limits a run of the program.
type allowance struct {
	// width is the most subsets of one size, unless there are more terminals.
	width        int
	work, memory int64
}

// search runs the program. Where there are too many subsets, it keeps those with
// the lowest bounds. If it has to leave none out, its tree is the best.
func (d *dual) search(m *workCounter, ceiling int64, allowed allowance) verdict {
	k := len(d.terminals)
	p := &program{
		dual: d, workCounter: m, ceiling: ceiling, memory: allowed.memory, deadline: m.spent + allowed.work,
		boundStep: max(bits.Len64(uint64(ceiling-d.bound))-16, 0),
		waiting:   make([][]*subset, k), index: make([]map[string]*subset, k),
		summaries: make([]*excessBuckets, d.g.Nodes()), sweep: newSweep(m, d),
	}
	for i := range int32(k) {
		if p.halted() {
			return verdict{bound: d.bound, halted: true}
		}
		if i != d.root {
			p.newSubset(1).members.add(i)
		}
	}
	result := verdict{bound: ceiling + 1}
	for size := 1; size < k; size++ {
		subsets, limit := p.waiting[size], len(p.done)+max(allowed.width, k)
		p.waiting[size], p.index[size] = nil, nil
		slices.SortStableFunc(subsets, func(a, b *subset) int { return cmp.Compare(b.slack, a.slack) })
		for _, s := range subsets {
			if len(p.done) < limit {
				p.settle(s)
			} else {
				result.bound = min(result.bound, ceiling+1-(int64(s.slack)+1)<<p.boundStep)
			}
			if p.halted() {
				return verdict{bound: d.bound, halted: true}
			}
			p.memory += seedBytes * int64(len(s.seeds))
			s.seeds = nil
		}
	}
	if last := len(p.done) - 1; last >= 0 && int(p.done[last].size) == k-1 {
		for id := len(p.labels) - 1; id >= 0 && int(p.labels[id].subset) == last; id-- {
			if l := p.labels[id]; l.node == d.terminals[d.root] {
				result.tree, result.bound = p.trace([]int32{}, int32(id)), min(result.bound, l.weight)
			}
		}
	}
	return result
}

func (p *program) halted() bool { return p.memory < 0 || p.spent > p.deadline || p.stopped }

func (p *program) newSubset(size int32) *subset {
	words := (len(p.terminals) + 63) / 64
	both := make(set, 2*words)
	s := &subset{members: both[:words], outlets: both[words:], exit: graph.Infinity, size: size}
	p.waiting[size] = append(p.waiting[size], s)
	p.spend(searchWork + len(both))
	p.memory -= subsetBytes + 24*int64(words)
	return s
}

// unite returns the union of two subsets, or nil if they overlap.
func (p *program) unite(a, b *subset) *subset {
	if a.members.meets(b.members) {
		return nil
	}
	p.spend(4*searchWork + len(a.members))
	size := a.size + b.size
	if p.index[size] == nil {
		p.index[size] = map[string]*subset{}
	}
	p.key = appendUnion(p.key[:0], a.members, b.members)
	s := p.index[size][string(p.key)]
	if s == nil {
		s = p.newSubset(size)
		p.index[size][string(p.key)] = s
		for i := range s.members {
			s.members[i] = a.members[i] | b.members[i]
		}
	}
	// The two exits make one, unless each leads into the other subset.
	if a.exit+b.exit < s.exit && (!a.outlets.meets(b.members) || !b.outlets.meets(a.members)) {
		s.exit = a.exit + b.exit
		for i := range s.outlets {
			s.outlets[i] = (a.outlets[i] | b.outlets[i]) &^ s.members[i]
		}
	}
	return s
}

// trace appends the edges of a label's subtree.
func (p *program) trace(edges []int32, id int32) []int32 {
	for l := p.labels[id]; l.first != graph.None; l = p.labels[l.first] {
		if l.second < 0 {
			edges = append(edges, ^l.second)
		} else {
			edges = p.trace(edges, l.second)
		}
	}
	return edges
}
