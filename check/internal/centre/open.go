package centre

import (
	"cmp"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Open describes a net whose pins are not all connected.
type Open struct {
	// Pieces counts the connected parts that hold a pin.
	Pieces int
	// CutOff lists the pins that are not in the part with the most pins.
	CutOff []layout.PinID
	// Box surrounds the gaps or, if there are many, all the pins.
	Box layout.Rect
	Pos layout.Pos
}

// These bound the search for gaps, which only places the marker.
const (
	mostGaps   = 8
	mostProbes = 32
)

// Open reports whether the net's pins are in several pieces.
func (n *Net) Open() (Open, bool) {
	n.sets.Reset(n.items())
	for _, c := range n.contacts {
		n.sets.Union(c.a, c.b)
	}
	var pins []int32
	var pieces []int32
	count := make([]int32, n.items())
	for i, p := range n.PointItems {
		if p.Pin != 0 {
			pins = append(pins, int32(len(n.Runs)+i))
		}
	}
	slices.SortFunc(pins, func(a, b int32) int { return cmp.Compare(n.pointItem(a).Pin, n.pointItem(b).Pin) })
	for _, pin := range pins {
		piece := n.sets.Find(pin)
		if count[piece]++; count[piece] == 1 {
			pieces = append(pieces, piece)
		}
	}
	if len(pieces) < 2 {
		return Open{}, false
	}
	main := slices.MaxFunc(pieces, func(a, b int32) int { return cmp.Compare(count[a], count[b]) })
	open := Open{Pieces: len(pieces)}
	var places []layout.Rect
	for _, pin := range pins {
		p := n.pointItem(pin)
		if len(pieces) > mostGaps {
			places = append(places, geom.PointBox(p.At))
		}
		if n.sets.Find(pin) != main {
			open.CutOff = append(open.CutOff, p.Pin)
			open.Pos = cmp.Or(open.Pos, p.Pos)
		}
	}
	if places == nil {
		loose := n.LooseEnds()
		for _, piece := range pieces {
			if piece != main {
				gap, pos := n.gap(piece, loose)
				places, open.Pos = append(places, gap), cmp.Or(pos, open.Pos)
			}
		}
	}
	open.Box = geom.BoundsOf(places)
	return open, true
}

func (n *Net) pointItem(item int32) *PointItem { return &n.PointItems[int(item)-len(n.Runs)] }

// gap returns the likeliest place where a piece was meant to join the rest,
// and the source of the wire that ends there, if one does. A loose end is
// likelier than any other point, so distances from or to one count half.
func (n *Net) gap(piece int32, loose []End) (layout.Rect, layout.Pos) {
	var box layout.Rect
	var pos layout.Pos
	best := int64(math.MaxInt64)
	try := func(from, to layout.Point, weight int64, source layout.Pos) {
		if d := from.Manhattan(to) * weight; d < best {
			best, box, pos = d, layout.Segment{A: from, B: to}.Bounds(), source
		}
	}
	// Each probe looks for the nearest item on the other side of the piece's border.
	probe := func(at layout.Point, inside bool, weight int64, source layout.Pos) {
		for i := range int32(n.items()) {
			if (n.sets.Find(i) == piece) != inside {
				s, _, _ := n.item(i)
				try(at, nearest(s, at), 2*weight, source)
			}
		}
		for _, e := range loose {
			if (n.sets.Find(int32(e.Run)) == piece) != inside {
				try(at, e.At, weight, source)
			}
		}
	}
	for _, e := range loose[:min(len(loose), mostProbes)] {
		probe(e.At, n.sets.Find(int32(e.Run)) == piece, 1, n.Runs[e.Run].PosAt(e.At))
	}
	probes := 0
	for i := int32(n.items()) - 1; i >= 0 && probes < mostProbes; i-- {
		if n.sets.Find(i) == piece {
			s, _, _ := n.item(i)
			probe(s.A, true, 2, layout.Pos{})
			probe(s.B, true, 2, layout.Pos{})
			probes++
		}
	}
	return box, pos
}

// nearest returns the point of s nearest to p; for a slanted s, the nearer end.
func nearest(s layout.Segment, p layout.Point) layout.Point {
	if geom.Axial(s) {
		return geom.Nearest(s.Bounds(), p)
	}
	if p.Manhattan(s.A) <= p.Manhattan(s.B) {
		return s.A
	}
	return s.B
}
