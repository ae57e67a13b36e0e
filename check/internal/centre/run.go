package centre

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Run is a longest straight stretch of one net's wires on one layer. A is its
// lesser end. Wires of no length are runs that are points.
type Run struct {
	layout.Segment
	Net   layout.NetID
	Layer layout.LayerID
	// Width is that of the widest wire in the run.
	Width int64
	// parts are the wires, in order along the run.
	parts []part
}

// part is a wire, turned to start at its lesser end.
type part struct {
	layout.Segment
	width int64
	layer layout.LayerID
	pos   layout.Pos
}

// Repeat is a stretch of wire, or a via, that a net lists more than once.
type Repeat struct {
	layout.Segment
	Layer layout.LayerID
	Pos   layout.Pos
}

// Pos returns the source of the wire that holds the start of a span of r.
func (r Run) Pos(s Span) layout.Pos {
	i, found := slices.BinarySearchFunc(r.parts, s.from, func(p part, at Spot) int { return geom.Exact(p.A).Compare(at) })
	if !found {
		i = max(i-1, 0)
	}
	for i > 0 && geom.Exact(r.parts[i].B).Compare(s.from) < 0 {
		i--
	}
	return r.parts[i].pos
}

// PosAt returns the source of a wire of r that holds p.
func (r Run) PosAt(p layout.Point) layout.Pos { return r.Pos(Span{from: geom.Exact(p)}) }

// compareLines orders parts so that those of one line and layer are together.
func compareLines(a, b *part) int {
	if a.layer != b.layer {
		return cmp.Compare(a.layer, b.layer)
	}
	u, v := a.B.Sub(a.A), b.B.Sub(b.A)
	switch aPoint, bPoint := a.A == a.B, b.A == b.B; {
	case aPoint && bPoint:
		return geom.ComparePoints(a.A, b.A)
	case aPoint:
		return -1
	case bPoint:
		return 1
	}
	if c := geom.Cross(u, v).Sign(); c != 0 {
		return c
	}
	return geom.Turn(a.A, a.B, b.A)
}

// mergeRuns turns n.parts into n.Runs and n.Repeats.
func (n *Net) mergeRuns() {
	slices.SortFunc(n.parts, func(a, b part) int {
		if c := compareLines(&a, &b); c != 0 {
			return c
		}
		return cmp.Or(geom.ComparePoints(a.A, b.A), cmp.Compare(a.pos.Source, b.pos.Source), cmp.Compare(a.pos.Line, b.pos.Line))
	})
	for first := 0; first < len(n.parts); {
		head := &n.parts[first]
		run := Run{Segment: head.Segment, Net: n.ID, Layer: head.layer, Width: head.width}
		next := first + 1
		for ; next < len(n.parts); next++ {
			p := &n.parts[next]
			if compareLines(head, p) != 0 || geom.ComparePoints(p.A, run.B) > 0 {
				break
			}
			twice := p.Segment
			if geom.ComparePoints(p.B, run.B) > 0 {
				twice.B, run.B = run.B, p.B
			}
			if twice.A != twice.B {
				n.Repeats = append(n.Repeats, Repeat{twice, p.layer, p.pos})
			}
			run.Width = max(run.Width, p.width)
		}
		run.parts = n.parts[first:next]
		n.Runs, first = append(n.Runs, run), next
	}
}

// Envelope returns the envelope of r's centre line.
func (r Run) Envelope() geom.Envelope { return geom.EnvelopeOf(r.A, r.B) }

// Keep returns a copy of r that stays valid when its [Net] is reused.
func (r Run) Keep() Run {
	r.parts = slices.Clone(r.parts)
	return r
}

// SameLayer reports whether things on two layers can touch.
func SameLayer(a, b layout.LayerID) bool { return a == b || a == layout.NoLayer || b == layout.NoLayer }

// CentreLines returns the stretches of r that come from wires with no width.
func (r Run) CentreLines() []Run {
	if r.Width == 0 {
		return []Run{r}
	}
	var bare []Run
	for _, p := range r.parts {
		if p.width == 0 {
			bare = append(bare, Run{Segment: p.Segment, Net: r.Net, Layer: r.Layer, parts: []part{p}})
		}
	}
	return bare
}
