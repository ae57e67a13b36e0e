package extremal

import "github.com/keepout-eda/keepout/layout"

// ladder is a strip that has pins, seen as two rails that rungs may link. Rail 0
// has the earlier items. The near end of the strip is the one towards the root.
type ladder struct {
	rails     [2]*arc
	far, near [2]node
}

// beyond returns the items past the far end. It is never empty.
func (l *ladder) beyond() interval { return interval{l.rails[0].items.end, l.rails[1].items.start} }

// reach returns the items on the rails and past the far end.
func (l *ladder) reach() interval { return interval{l.rails[0].items.start, l.rails[1].items.end} }

// offerLadders offers the subtrees of an interval that come out of a ladder.
// They cover all that the ladder reaches, or all but the nearest pin of one rail.
func (p *program) offerLadders(in interval) {
	for i := range p.ladders {
		l := &p.ladders[i]
		switch reach := l.reach(); {
		case in == reach:
			p.offerWholeLadder(l)
		case in == interval{reach.start + 1, reach.end} && len(l.rails[0].pins) > 0:
			p.offerShortLadder(l, in, 0)
		case in == interval{reach.start, reach.end - 1} && len(l.rails[1].pins) > 0:
			p.offerShortLadder(l, in, 1)
		}
	}
}

func (p *program) offerWholeLadder(l *ladder) {
	c, index := p.ladderPass(l, l.reach())
	for rail, v := range l.near {
		if cost := c.cost[rail]; cost < infinite {
			p.offer(subtree{cost: cost, interval: l.reach(), node: v, rule: byLadder, a: index, b: int32(rail)})
		}
	}
}

// offerShortLadder offers the subtree that leaves out the nearest pin of a rail
// and comes out on the other rail. Another part of the tree joins that pin, and
// a stub along the rail hangs the pins next to it on it.
func (p *program) offerShortLadder(l *ladder, in interval, rail int32) {
	c, index := p.ladderPass(l, in)
	if cost := c.stubs[rail].cost; cost < infinite {
		p.offer(subtree{cost: cost, interval: in, node: l.near[1-rail], rule: byShortLadder, a: index, b: rail})
	}
}

// ladderPass runs along l from the subtrees of the intervals inside in. It keeps the
// result, and returns it with its index.
func (p *program) ladderPass(l *ladder, in interval) (*ladderPass, int32) {
	c := &ladderPass{
		origin: [2]layout.Point{p.point(l.far[0]), p.point(l.far[1])},
		pins:   [2][]layout.Point{l.rails[0].pins, l.rails[1].pins},
		length: l.rails[0].length,
	}
	along := p.point(l.near[0]).Sub(c.origin[0])
	c.step = layout.Pt(along.X/c.length, along.Y/c.length)

	start := func(part interval, v node) entry {
		if part == in || part.start < in.start || part.end > in.end {
			return entry{cost: infinite}
		}
		index, cost := p.find(part, v)
		return entry{cost, index}
	}
	beyond := l.beyond()
	c.starts = [2]entry{start(beyond, l.far[0]), start(beyond, l.far[1])}
	c.late[0] = start(interval{beyond.start - 1, beyond.end}, l.far[1])
	c.late[1] = start(interval{beyond.start, beyond.end + 1}, l.far[0])
	c.run()
	p.ladderPasss = append(p.ladderPasss, c)
	return c, int32(len(p.ladderPasss) - 1)
}
