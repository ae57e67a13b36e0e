package exact

// roots is how many roots dual ascent tries in a pass.
const roots = 3

// reduce shrinks an instance for as long as that pays, and raises its bound.
// It returns the best dual of what is left, or nil if there is no more to do.
func (s *solver) reduce(in *instance, bound int64) (*dual, int64) {
	for pass := 0; ; pass++ {
		if in = s.simplify(in); in == nil {
			return nil, closed
		}
		var best *dual
		c, k := in.noChange(), len(in.terminals)
		for i := range min(k, roots) {
			if s.stopped {
				break
			}
			d := in.ascend(s.workCounter, int32((pass+i*k/min(k, roots))%k))
			if bound = max(bound, in.paid+d.bound); bound-in.paid > s.ceiling(in) {
				return nil, closed
			}
			if d.dropCostly(s.workCounter, c.drop, s.ceiling(in)); best == nil || d.bound > best.bound {
				best = d
			}
		}
		if s.stopped {
			return nil, bound
		}
		next := s.apply(in, c)
		if next != nil && !shrank(in, next, 10) {
			return best, bound
		}
		in = next
	}
}

// shrank reports whether an instance has lost more than a percentage of its edges.
func shrank(from, to *instance, percent int) bool {
	return 100*len(to.g.Edges) < (100-percent)*len(from.g.Edges)
}

// trivial reports whether a spanning tree solves the instance.
func (in *instance) trivial() bool {
	return len(in.terminals) == 1 || len(in.terminals) == in.g.Nodes()
}

// simplify applies the exchange tests. It returns nil if that settles the instance.
func (s *solver) simplify(in *instance) *instance {
	for in != nil && s.ceiling(in) >= 0 {
		if in.trivial() {
			s.offer(in, in.spanningTree())
			break
		}
		if s.stopped {
			return in
		}
		c, fits := in.exchanges(s.workCounter, s.ceiling(in))
		if !fits {
			break
		}
		next := s.apply(in, c)
		if next != nil && !next.trivial() && s.ceiling(next) >= 0 && !shrank(in, next, 2) {
			return next
		}
		in = next
	}
	return nil
}

// spanningTree returns a minimum spanning tree, without its dead ends.
func (in *instance) spanningTree() []int32 { return in.g.Trim(in.g.AllEdges(), in.terminals) }
