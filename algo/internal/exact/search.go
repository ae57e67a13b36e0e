package exact

import "github.com/keepout-eda/keepout/algo/internal/graph"

// closed is the bound of an instance that has no tree to beat the best.
const closed = graph.Infinity

const (
	// For up to fewTerminals, the program often needs no better dual than dual ascent's.
	fewTerminals = 64
	firstWidth   = 512

	firstIterations, maxIterations = 200, 1 << 16
	// Regions grow from firstSpread, by one with each stall.
	firstSpread, maxStalls = 2, 4
)

// attempt is the work on one instance, as that is reduced further and further.
type attempt struct {
	// dual is the best one of the present instance.
	*dual
	// floor bounds the trees that beat the best, and includes what is paid.
	floor int64
	// usage is each edge's flow in the relaxation, if there is one.
	usage []int64

	iterations, width int
	// stalls counts how often the relaxation has ceased to gain.
	stalls int
}

// solve searches an instance, which may be nil, and returns its bound as
// raised. That bound holds for the trees that beat the best.
func (s *solver) solve(in *instance, bound int64) int64 {
	a := &attempt{floor: bound, iterations: firstIterations, width: firstWidth}
	patience := maxStalls
	if s.held > 0 { // A branch gains more from the next branching.
		patience = 1
	}
	for first := true; ; first = false {
		start := s.spent
		if a.dual, a.floor = s.reduce(in, a.floor); a.dual == nil {
			return a.floor
		}
		if first && len(a.terminals) <= fewTerminals {
			s.program(a, 2*(s.spent-start))
		}
		if !s.open(a) {
			return a.floor
		}
		if in = s.tighten(a); !s.open(a) {
			return a.floor
		}
		if in != nil && a.stalls > 0 && s.provesLarge(in) {
			if rest := s.settleBlocks(in); rest != nil {
				in, a.stalls = rest, min(a.stalls, patience)
				continue
			}
		}
		if a.stalls >= patience {
			return s.branch(a)
		}
	}
}

// provesLarge reports whether an instance has many terminals, and the work no
// limit. Limited work is better spent on the bound of the whole than on its blocks.
func (s *solver) provesLarge(in *instance) bool {
	return len(in.terminals) > manyTerminals && s.limit == 0
}

// open reports whether there is reason and time to go on.
func (s *solver) open(a *attempt) bool { return a.floor-a.paid <= s.ceiling(a.instance) && !s.stopped }

// tighten takes turns at the relaxation and the program, with more and more
// work. It ends when it has halved the instance or the relaxation stalls, and
// returns what is left of the instance, which may be nil.
func (s *solver) tighten(a *attempt) *instance {
	r := a.relax(s.workCounter, firstSpread+a.stalls, s.memory)
	if a.usage = nil; r == nil {
		a.stalls = maxStalls
		s.program(a, graph.Infinity)
		return a.instance
	}
	c := a.noChange()
	for last := int64(0); ; {
		start := s.spent
		d := r.iterate(s.workCounter, int(min(int64(a.iterations), s.left()/2/int64(r.stepWork())+1)))
		if d == nil {
			return a.instance
		}
		a.iterations = min(a.iterations*3/2, maxIterations)
		if d.bound > a.bound {
			a.dual, a.floor = d, max(a.floor, a.paid+d.bound)
		}
		budget := s.spent - start
		if a.usage = r.usage(); s.open(a) {
			s.round(a.instance, a.usage)
		}
		stalled := last > 0 && d.bound-last <= (s.ceiling(a.instance)-last)/8
		if last = max(last, d.bound, 1); stalled {
			a.stalls++
		}
		if s.provesLarge(a.instance) { // The program seldom settles so many terminals.
			budget /= 4 << a.stalls
		}
		if s.program(a, budget<<a.stalls); !s.open(a) {
			return a.instance
		}
		a.dropCostly(s.workCounter, c.drop, s.ceiling(a.instance))
		if next := s.apply(a.instance, c); next == nil || stalled || shrank(a.instance, next, 50) {
			return next
		}
	}
}

// program runs the dynamic program wider and wider, until it settles the
// attempt or runs out of work or memory.
func (s *solver) program(a *attempt, work int64) {
	for end := s.spent + work; s.open(a); a.width *= 4 {
		v := a.search(s.workCounter, s.ceiling(a.instance), allowance{a.width, end - s.spent, s.memory})
		if v.halted {
			return
		}
		if v.tree != nil {
			s.offer(a.instance, v.tree)
		}
		a.floor = max(a.floor, a.paid+v.bound)
	}
}
