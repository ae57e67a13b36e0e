package detail

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// piece is a connected part of a net.
type piece struct {
	// sites hold the points where a path may join it, and a search adds the
	// lines through the corners of each of through.
	sites, through []area
	bounds         layout.Rect
	// terminal is one of its pins or, if it has none, of its fixed wiring. A piece
	// with no pin is joined where that can be done, and one with no terminal where that is on the way.
	terminal *terminal
	// gap is the distance to the tree that is being grown, from ends[0] on the tree to ends[1].
	gap  int64
	ends [2]layout.Rect
}

func (p *piece) addSite(a area) {
	if len(p.sites) == 0 {
		p.bounds = a.box
	}
	p.sites, p.bounds = append(p.sites, a), p.bounds.Union(a.box)
}

func (r *Router) addElement(p *piece, e *element) {
	l, first := r.layers[e.layer], len(p.sites)
	switch {
	case e.form == viaForm:
		p.addSite(area{l, e.Bounds()})
		p.addSite(area{r.layers[r.design.ViaDefs.At(e.def).Top], e.Bounds()})
	case e.plainWire():
		p.addSite(area{l, e.Bounds()})
	case e.form == wireForm:
		p.addSite(area{l, geom.PointBox(e.A)})
		p.addSite(area{l, geom.PointBox(e.B)})
	}
	p.through = append(p.through, p.sites[first:]...)
}

// pieces returns the connected parts of a net, those with pins first.
func (r *Router) pieces(n *net) (pieces []*piece) {
	g := r.newGraph(n, n.wiring)
	byRoot := map[int32]*piece{}
	pieceOf := func(vertex int32) *piece {
		root := g.sets.Find(vertex)
		if byRoot[root] == nil {
			byRoot[root] = &piece{}
			pieces = append(pieces, byRoot[root])
		}
		return byRoot[root]
	}
	for i, t := range n.terminals {
		p, a := pieceOf(int32(i)), r.accessTo(n, t)
		if p.terminal == nil {
			p.terminal = t
		}
		for _, landing := range a.landings {
			p.addSite(landing)
		}
		p.through = append(append(p.through, a.middles...), a.vias...)
		for _, at := range a.vias {
			p.through = append(p.through, area{r.metals[at.level+1], at.box})
		}
	}
	for i := range n.wiring {
		r.addElement(pieceOf(g.anchor[i]), &n.wiring[i])
	}
	return pieces
}

// worthKeeping is the size, in pitches, from which loose wiring is joined up again.
const worthKeeping = 30

// connect joins the pieces of a net, nearest first, for less than limit. It
// returns the cost, or a pin that it could not reach.
func (r *Router) connect(n *net, limit int64) (cost int64, cutOff *terminal) {
	pieces := r.pieces(n)
	var loose []*piece
	for _, p := range pieces {
		if p.terminal == nil && p.sites != nil && rects.Length(p.bounds) >= worthKeeping*r.pitch {
			loose = append(loose, p)
		}
	}
	pieces = slices.DeleteFunc(pieces, func(p *piece) bool { return p.terminal == nil })
	for len(pieces) > 0 {
		tree := pieces[0]
		var rest, later []*piece
		for _, p := range pieces[1:] {
			if n.joinAll || p.terminal.group == tree.terminal.group {
				rest = append(rest, p)
			} else {
				later = append(later, p)
			}
		}
		if pieces = later; rest == nil {
			continue
		}
		more, cutOff := r.grow(n, tree, append(rest, loose...), limit-cost)
		if cost, loose = cost+more, nil; cutOff != nil {
			return cost, cutOff
		}
	}
	return cost, nil
}

// grow is Prim's algorithm, with a search for each step.
func (r *Router) grow(n *net, tree *piece, rest []*piece, limit int64) (cost int64, cutOff *terminal) {
	for _, p := range append(rest, tree) {
		if p.gap = blocked; p.sites == nil {
			return 0, p.terminal
		}
	}
	for measured := 0; slices.ContainsFunc(rest, func(p *piece) bool { return p.terminal != nil }); {
		next := 0
		for i, p := range rest {
			if p.measure(tree.sites[measured:]); p.gap < rest[next].gap {
				next = i
			}
		}
		p := rest[next]
		measured, rest = len(tree.sites), slices.Delete(rest, next, next+1)
		path, more, enclosed := r.join(n, tree, p, limit-cost)
		if enclosed != nil && (p.terminal == nil || !p.terminal.pin && r.probeMode == negotiating) {
			continue
		} else if enclosed != nil {
			return cost, enclosed.terminal
		}
		cost += more
		r.add(n, path...)
		for i := range path {
			r.addElement(tree, &path[i])
		}
		for _, a := range p.sites {
			tree.addSite(a)
		}
		tree.through = append(tree.through, p.through...)
	}
	return cost, nil
}

func distance(a, b layout.Rect) int64 {
	dx, dy := rects.Apart(a, b)
	return max(dx, 0) + max(dy, 0)
}

// measure brings p's gap up to date with further sites of the tree.
func (p *piece) measure(sites []area) {
	for _, a := range sites {
		if distance(a.box, p.bounds) >= p.gap {
			continue
		}
		for _, b := range p.sites {
			if gap := distance(a.box, b.box); gap < p.gap {
				on := geom.Nearest(a.box, geom.Nearest(b.box, a.box.Min))
				p.gap, p.ends = gap, [2]layout.Rect{geom.PointBox(on), geom.PointBox(geom.Nearest(b.box, on))}
			}
		}
	}
}

// join finds a path from the tree to a piece, in a window that grows until
// there is one. If there is none, it returns the one of the two that is shut in.
func (r *Router) join(n *net, tree, p *piece, limit int64) (path []element, cost int64, enclosed *piece) {
	margin := r.pitch*int64(8+4*min(n.tries, 8)) + p.gap/8
	// The smaller piece has fewer ways out. A cost at the start of a search is
	// paid at once, and one at its end only after all else was tried.
	from, to := tree, p
	if rects.Length(p.bounds) < rects.Length(tree.bounds) {
		from, to = p, tree
	}
	var found, shutBefore bool
	for widened := 0; !r.stopped(); widened, margin = widened+1, 4*margin {
		box := p.ends[0].Union(p.ends[1]).Grow(margin).Intersect(r.die)
		thin := trackSample{p.ends, 24 * r.pitch, 128 + 64*widened, int(n.id) + n.tries}
		begun := r.work
		if wider, less, ok := r.searchIn(n, box, thin, from, to, limit); ok {
			path, cost, found, limit = wider, less, true, less
		}
		switch {
		case found && (widened > 0 || !r.disturbs(n, path)):
			return path, cost, nil
		case found:
			// A detour may spare a net that has not changed yet.
			continue
		case r.probeMode != negotiating || p.terminal == nil && widened > 0:
			return nil, 0, p
		case shutBefore && !r.search.escaped:
			return nil, 0, from
		}
		// A search from the other end tells at once if that end is shut in.
		shut, smaller, half := !r.search.escaped, from, r.work
		if path, cost, found = r.searchIn(n, box, thin, to, from, limit); found {
			return path, cost, nil
		}
		if !r.search.escaped && (!shut || r.work-half <= half-begun) {
			shut, smaller = true, to
		}
		if shut && widened > 0 || widened > 1 && box == r.die {
			return nil, 0, smaller
		}
		if shutBefore = shut; shut && smaller == to {
			from, to = to, from
		}
		if shut && box != r.die {
			// One more look, with more lines, need not be much wider.
			margin /= 2
		}
	}
	return nil, 0, p
}

// disturbs reports whether a path is in conflict with a net that has not changed yet.
func (r *Router) disturbs(n *net, path []element) bool {
	return r.probeMode == negotiating && slices.ContainsFunc(r.conflicts(&net{id: n.id, style: n.style, wiring: path}),
		func(c conflict) bool { return c.other.tries == 0 })
}

// mostGoals bounds the boxes that a search's estimate looks at.
const mostGoals = 6

func (r *Router) searchIn(n *net, box layout.Rect, thin trackSample, from, to *piece, limit int64) ([]element, int64, bool) {
	s := &r.search
	if s.ways == nil || s.net.avoided != n.avoided || n.avoided != nil {
		s.planWays(n)
	}
	s.net = n
	top := 0
	for _, l := range r.metals {
		if l.price > 0 {
			top = l.level
		}
	}
	inside := func(areas ...[]area) (found []area) {
		for _, list := range areas {
			for _, a := range list {
				if a.box.Touches(box) {
					found, top = append(found, a), max(top, a.level)
				}
			}
		}
		return found
	}
	sources, targets, through := inside(from.sites), inside(to.sites), inside(from.through, to.through)
	r.build(&s.window, n, box, top, through, thin)

	s.goals = s.goals[:0]
	for _, a := range targets {
		a.box = a.box.Intersect(box)
		i := slices.IndexFunc(s.goals, func(g area) bool { return g.layer == a.layer && rects.Width(g.box.Union(a.box)) <= 4*r.pitch })
		if i < 0 {
			s.goals = append(s.goals, a)
		} else {
			s.goals[i].box = s.goals[i].box.Union(a.box)
		}
	}
	ends := thin.ends[0].Union(thin.ends[1])
	slices.SortStableFunc(s.goals, func(a, b area) int { return cmp.Compare(distance(a.box, ends), distance(b.box, ends)) })
	s.goals = s.goals[:min(len(s.goals), mostGoals)]
	// An exact search would visit most of a large window, for little gain.
	s.estimateWeight = 65 + min((box.Dx()+box.Dy())/(24*r.pitch), 12)
	return s.find(sources, targets, limit)
}
