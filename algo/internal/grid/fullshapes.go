package grid

import (
	"context"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/graph"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// branch joins an end to a leg. The leg's own start counts as a branch of no length.
type branch struct {
	end      int32
	junction layout.Point
	// edge is the length of the leg since the junction before, and length that of the branch.
	edge, length int64
	// Up to here, the leg and its branches are shorter by gain than the bottlenecks that they replace.
	gain int64
}

// recentBranches is how many branches the screens remember of a leg with too many full trees.
const recentBranches = 3

// grower grows the full trees of one leg at a time.
type grower struct {
	*forest
	ctx       context.Context
	direction int
	branches  []branch
	// edges remembers, by the end of a branch, the longest edge that may follow it.
	edges map[int32]reach
	// grown is nil unless the screens remember only the recent branches.
	grown map[[recentBranches]int32]outcome
	found candidates
	// tried counts the steps that are not yet taken from stepsLeft.
	tried int64
}

// outcome says whether a leg could be closed, when it was last grown with a gain.
type outcome struct {
	gain   int64
	closed bool
}

// spend reports whether the generation may go on.
func (g *grower) spend() bool {
	left := g.stepsLeft.Add(-g.tried)
	g.tried = 0
	return left >= 0 && g.ctx.Err() == nil
}

// start begins a leg, and returns its longest first edge.
func (g *grower) start(end int32, direction int) reach {
	g.direction, g.branches = direction, append(g.branches[:0], branch{end: end, junction: g.ends[end]})
	clear(g.edges)
	return g.edgeLimit(g.onward())
}

// recent returns the branches that the screens look at.
func (g *grower) recent() []branch {
	if g.grown == nil {
		return g.branches
	}
	return g.branches[max(len(g.branches)-recentBranches, 0):]
}

// onward returns the leg from its last junction on.
func (g *grower) onward() ray { return ray{g.branches[len(g.branches)-1].junction, steps[g.direction]} }

// sides returns the directions in which a branch can run towards the leg.
func (g *grower) sides() [2]int { return [2]int{(g.direction + 1) % 4, (g.direction + 3) % 4} }

func (g *grower) growFrom(end int32) candidates {
	g.found = candidates{}
	for d := range steps {
		first := g.start(end, d)
		g.stopAt(first)
		for _, side := range g.sides() {
			g.spend()
			trees := len(g.found.trees)
			if g.extend(first.length, side); g.tried > g.legSteps {
				g.found.trees, g.grown = g.found.trees[:trees], map[[recentBranches]int32]outcome{}
				g.extend(first.length, side)
				g.grown = nil
			}
		}
	}
	g.found.wires = distinct(g.found.wires)
	return g.found
}

func (g *grower) shortLegsFrom(end int32, direction int) (legs []shortLeg) {
	first := g.start(end, direction)
	for _, side := range g.sides() {
		g.eachBranch(first.length, side, func(b branch) {
			if _, ok := g.admits(b); ok && b.edge > 0 {
				legs = append(legs, shortLeg{end, b, ray{b.junction, steps[direction]}.span(g.edgeAfter(b).length, 0, 0)})
			}
		})
	}
	return legs
}

// eachBranch visits the ends whose first edge, in a direction, reaches the leg within a limit.
func (g *grower) eachBranch(limit int64, direction int, visit func(branch)) {
	leg := g.onward()
	for end := range g.firstEdges[direction].Touching(leg.span(limit, 0, 0)) {
		// Two branches meet the leg at one point only in a cross, of four ends.
		along, aside := leg.offset(g.ends[end])
		if g.tried++; aside != 0 && (along > 0 || len(g.branches) == 2) {
			visit(branch{end: end, junction: leg.at(along), edge: along, length: geom.Abs(aside)})
		}
	}
}

// exhausted reports whether the leg in hand has to be given up.
func (g *grower) exhausted() bool {
	if g.grown == nil {
		return g.tried > g.legSteps
	}
	if g.tried > g.legSteps && !g.spend() {
		g.tried = g.legSteps + 1
		return true
	}
	return false
}

// extend tries each way to go on from the last junction, within a limit, by an
// end that runs towards the leg in a direction. It reports whether one could be closed.
func (g *grower) extend(limit int64, direction int) (closed bool) {
	if g.exhausted() {
		return false
	}
	last := g.branches[len(g.branches)-1]
	g.eachBranch(limit, direction, func(b branch) {
		bottleneck, ok := g.admits(b)
		if !ok || b.edge > last.gain+bottleneck {
			return
		}
		b.gain = last.gain + bottleneck - b.edge - b.length
		closed = b.edge > 0 && g.turnTo(b) || closed
		if g.follow(b, direction) {
			if closed = true; g.grown != nil {
				g.found.wires = g.appendWires(g.found.wires, last, b)
			}
		}
	})
	if len(g.branches) > 1 {
		for i := range g.lastEdges[direction].Touching(g.onward().span(limit, 0, 0)) {
			g.tried++
			closed = g.turnInto(g.shortLegs[direction][i]) || closed
		}
	}
	return closed
}

// follow grows the leg beyond a new branch, and reports whether it could be closed.
func (g *grower) follow(b branch, direction int) bool {
	g.branches = append(g.branches, b)
	defer func() { g.branches = g.branches[:len(g.branches)-1] }()
	var key [recentBranches]int32
	shared := g.grown != nil && len(g.branches) > recentBranches
	if shared {
		for i, r := range g.recent() {
			key[i] = r.end
		}
		if before, known := g.grown[key]; known && b.gain <= before.gain {
			return before.closed
		} else if known {
			// With gain to spare, the leg need not be grown again so soon.
			b.gain += g.spacing / 4
			g.branches[len(g.branches)-1] = b
		}
	}
	next := g.edgeAfter(b)
	closed := g.stopAt(next)
	closed = b.edge > 0 && g.extend(next.length, (direction+2)%4) || closed
	if shared {
		g.grown[key] = outcome{b.gain, closed}
	}
	return closed
}

// admits screens a branch, and returns the least bottleneck from its end to an earlier one.
func (g *grower) admits(b branch) (bottleneck int64, ok bool) {
	if bottleneck, ok = g.fits(b.end, max(b.edge, b.length)); !ok {
		return 0, false
	}
	if len(g.branches) > 2 && g.nearerTo(b, g.branches[len(g.branches)-2]) {
		return 0, false
	}
	back := ray{b.junction, steps[(g.direction+2)%4]}
	return bottleneck, g.firstPinBeside(back, g.ends[b.end], b.edge) == b.edge
}

// nearerTo reports whether the shorter of two branches on one side would be shorter still if it ran to the other.
func (g *grower) nearerTo(a, b branch) bool {
	if a.length > b.length {
		a, b = b, a
	}
	end := g.ends[a.end]
	return a.junction.Manhattan(b.junction) < a.length && g.link(end, end.Add(b.junction.Sub(a.junction)))
}

// edgeAfter is edgeLimit for the edge that follows a branch.
func (g *grower) edgeAfter(b branch) reach {
	next, known := g.edges[b.end]
	if !known {
		r := ray{b.junction, steps[g.direction]}
		next = g.edgeLimit(r)
		if shorter := g.firstPinBeside(r, g.ends[b.end], next.length); shorter < next.length {
			next = reach{shorter, graph.None}
		}
		g.edges[b.end] = next
	}
	return next
}

// fits reports whether no edge between a new end and an earlier one is longer
// than their bottleneck, given the longest edge from the last junction to it.
func (g *grower) fits(end int32, longest int64) (least int64, ok bool) {
	least = graph.Infinity
	for _, b := range slices.Backward(g.recent()) {
		bottleneck := g.bottleneck(end, b.end)
		if max(longest, b.length) > bottleneck {
			return 0, false
		}
		least, longest = min(least, bottleneck), max(longest, b.edge)
	}
	return least, true
}

// stopAt closes the leg at the end that its last edge reaches, if there is one.
func (g *grower) stopAt(r reach) bool {
	if r.stop == graph.None {
		return false
	}
	_, ok := g.fits(r.stop, r.length)
	return ok && g.keep(branch{end: r.stop, junction: g.ends[r.stop], edge: r.length})
}

// turnTo closes the leg by a branch, with which it makes one bent edge.
func (g *grower) turnTo(b branch) bool {
	_, ok := g.fits(b.end, b.edge+b.length)
	return ok && g.mayTurn(g.ends[b.end]) && g.keep(b)
}

// mayTurn screens a bent edge from the last junction to a point. The leg could
// slide across to that point at no cost, with an even number of its last
// branches, so no end lies in the way.
func (g *grower) mayTurn(to layout.Point) bool {
	from := g.branches[0]
	if len(g.branches)%2 == 0 {
		recent := g.recent()
		from = recent[1-len(recent)%2]
	}
	return g.noEndBetween(from.junction, to) && g.noPinBetween(g.onward().from, to)
}

// turnInto closes the leg by a short one, if their edges cross and its branch points outwards.
func (g *grower) turnInto(short shortLeg) bool {
	leg, b := g.onward(), short.branch
	along, aside := leg.offset(b.junction)
	if beyond, _ := leg.offset(g.ends[b.end]); along == 0 || aside == 0 || beyond < along || !g.mayTurn(b.junction) {
		return false
	}
	bent := along + geom.Abs(aside)
	_, tipFits := g.fits(short.tip, max(bent, b.edge))
	if _, ok := g.fits(b.end, max(bent, b.length)); !ok || !tipFits {
		return false
	}
	corner, tip := branch{end: graph.None, junction: leg.at(along), edge: along}, branch{end: short.tip, junction: g.ends[short.tip], edge: b.edge}
	b.edge = geom.Abs(aside)
	return g.keep(corner, b, tip)
}

// keep adds the tree that some last branches complete, if bottlenecks cannot replace it.
func (g *grower) keep(last ...branch) bool {
	recent := g.recent()
	all := slices.Concat(recent, last)
	g.tried += int64(len(all))
	if g.grown != nil {
		if len(all) > 2 && g.gainOf(all, len(recent)) <= 0 {
			return false
		}
		g.found.wires = g.appendWires(g.found.wires, all[len(recent)-1:]...)
		return true
	}
	var t fullTree
	for _, b := range all {
		if t.length += b.edge + b.length; b.end != graph.None {
			t.ends = append(t.ends, b.end)
		}
	}
	if len(all) > 2 && t.length >= g.spanning(t.ends) {
		return false
	}
	slices.Sort(t.ends)
	t.wires = g.appendWires(nil, all...)
	g.found.trees = append(g.found.trees, t)
	return true
}

// gainOf returns the gain of the last of some branches. It is known for the first few.
func (g *grower) gainOf(branches []branch, known int) int64 {
	gain := branches[known-1].gain
	for i, b := range branches[known:] {
		if gain -= b.edge + b.length; b.end == graph.None {
			continue
		}
		least := g.longest
		for _, earlier := range branches[:known+i] {
			if earlier.end != graph.None {
				least = min(least, g.bottleneck(b.end, earlier.end))
			}
		}
		gain += least
	}
	return gain
}

// appendWires appends the wires that follow the first junction of some branches.
func (g *grower) appendWires(wires []layout.Segment, branches ...branch) []layout.Segment {
	for i, b := range branches[1:] {
		if b.edge > 0 {
			wires = append(wires, layout.Segment{A: branches[i].junction, B: b.junction})
		}
		if b.length > 0 {
			wires = append(wires, layout.Segment{A: b.junction, B: g.ends[b.end]})
		}
	}
	return wires
}
