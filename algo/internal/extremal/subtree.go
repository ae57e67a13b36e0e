package extremal

// interval is the items from start up to, but without, end.
type interval struct{ start, end int32 }

func (in interval) empty() bool { return in.start >= in.end }

func (in interval) has(i int32) bool { return in.start <= i && i < in.end }

// rule says how a subtree is made of smaller ones.
type rule uint8

const (
	// byPin: it is one pin, on its node.
	byPin rule = iota
	// byHanging: it runs from an end of an arc along that arc's pins.
	byHanging
	// byEdge: it is subtree a and one edge of the grid.
	byEdge
	// byJoining: it is the subtrees a and b, which meet.
	byJoining
	// byComb: it is subtree a and one edge of the grid, with teeth.
	byComb
	// byLadder: it is pass a, ending on rail b.
	byLadder
	// byShortLadder: it is pass a, ending with a stub on rail b.
	byShortLadder
)

// subtree is a wiring that joins an interval of items to a node.
type subtree struct {
	cost int64
	interval
	node node
	a, b int32
	rule rule
}

// draw draws a kept subtree.
func (p *program) draw(index int32, d *drawing) {
	t := p.subtrees.At(index)
	at := p.point(t.node)
	switch t.rule {
	case byPin:
	case byHanging:
		a := p.items[t.start].arc
		d.add(at, a.pinBeside(t.node))
		a.drawGaps(t.interval, infinite, at, d)
	case byEdge, byComb:
		inner := p.subtrees.At(t.a)
		d.add(at, p.point(inner.node))
		p.items[t.start].arc.drawComb(interval{t.start, inner.start}, at, d)
		p.items[t.end-1].arc.drawComb(interval{inner.end, t.end}, at, d)
		p.draw(t.a, d)
	case byJoining:
		p.draw(t.a, d)
		p.draw(t.b, d)
	case byLadder:
		c := p.ladderPasss[t.a]
		p.draw(c.draw(len(c.levels), rails(t.b), d), d)
	case byShortLadder:
		p.draw(p.ladderPasss[t.a].drawStub(int(t.b), d), d)
	}
}
