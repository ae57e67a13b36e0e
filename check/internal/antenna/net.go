package antenna

import (
	"context"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/check/internal/union"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// netChecker checks one net after another, for one goroutine.
type netChecker struct {
	*chip.Chip
	*technology
	found []finding.Finding

	net     layout.NetID
	members []member
	pins    []pin
	// oxides lists the models that the net has gates of.
	oxides []int
	// shapes is by layer. The Node of a shape there is the index of its member.
	shapes [][]chip.Shape
	// connected groups the members that the layers so far have joined, and
	// pieces describes each group with a pin, at the member that stands for it.
	connected container.Sets
	pieces    []piece
	// history is by oxide, then pin.
	history []history

	// The rest is scratch space.
	sums   []union.Size
	boxes  []layout.Rect
	finder rects.Finder
	sweep  union.Sweep
}

// pin is a member with antenna values.
type pin struct {
	member int32
	values pinValues
}

// piece is a connected part of a net, as it is when one layer is etched.
type piece struct {
	// metal holds its shapes on that layer.
	metal           []chip.Shape
	gate, diffusion float64
	// areas is by partialArea and partialSide, in square units.
	areas  [2]float64
	faults *[ratioKinds]fault
}

// history holds the sums of one gate's partial ratios.
type history struct {
	metal, cut, side float64
	// last is metal or cut, whichever is of the layer before.
	last float64
}

func (n *netChecker) macroPin(m member) *layout.MacroPin {
	return &n.Macros.At(n.Instances.At(m.cell).Macro).Pins[m.node-n.PinNode(m.cell, 0)]
}

// start turns to a net, and reports whether it has a gate and all its shapes.
// What a missing cell or via holds may be the cure.
func (n *netChecker) start(net layout.NetID, members []member) bool {
	n.net, n.members, n.pins, n.oxides = net, members, n.pins[:0], n.oxides[:0]
	for i, m := range members {
		var values pinValues
		switch {
		case m.cell != 0:
			if len(n.Missing) > 0 && n.Macros.At(n.Instances.At(m.cell).Macro).Undefined {
				return false
			}
			values = n.macroPins[n.Instances.At(m.cell).Macro][m.node-n.PinNode(m.cell, 0)]
		case m.node >= n.FirstPort && n.PortOf(m.node) == 0:
			values = n.layerIDs.resolve(n.PortPin(m.node).Antenna)
		case n.IsVia(m.node) && len(n.Missing) > 0 && n.ViaDefs.At(n.Via(m.node).Def).Undefined:
			return false
		}
		if len(values) > 0 {
			n.pins = append(n.pins, pin{int32(i), values})
		}
		for _, v := range values {
			if isGate(v) && !slices.Contains(n.oxides, v.Oxide) {
				n.oxides = append(n.oxides, v.Oxide)
			}
		}
	}
	return len(n.oxides) > 0
}

func (n *netChecker) check(ctx context.Context) {
	n.gather()
	n.pieces = append(n.pieces[:0], make([]piece, len(n.members))...)
	n.history = append(n.history[:0], make([]history, len(n.oxides)*len(n.pins))...)
	for i := 0; i < len(n.stack) && ctx.Err() == nil; i++ {
		l := &n.stack[i]
		n.connect(ctx, n.shapes[l.id])
		n.measure(l)
		for k, oxide := range n.oxides {
			n.judge(n.stack[:i+1], oxide, n.history[k*len(n.pins):])
		}
		for _, p := range n.pins {
			n.report(l, n.pieceOf(p))
		}
	}
}

func (n *netChecker) pieceOf(p pin) *piece { return &n.pieces[n.connected.Find(p.member)] }

// measure describes each piece that has a pin, but for its gate area.
func (n *netChecker) measure(l *stackLayer) {
	for _, p := range n.pins {
		*n.pieceOf(p) = piece{}
	}
	for _, p := range n.pins {
		piece := n.pieceOf(p)
		piece.diffusion += p.values.diffusion(l.id)
		piece.areas[partialArea] += p.values.behind(partialArea, l)
		piece.areas[partialSide] += p.values.behind(partialSide, l)
	}
	byPiece := container.Group(len(n.members), func(emit func(int, chip.Shape)) {
		for _, s := range n.shapes[l.id] {
			if !s.Is(chip.Bare) {
				emit(int(n.connected.Find(int32(s.Node))), s)
			}
		}
	})
	tick := n.Grid.Float(1)
	for _, p := range n.pins {
		if piece := n.pieceOf(p); piece.metal == nil && p.values.hasGate() {
			piece.metal = byPiece.Of(int(n.connected.Find(p.member)))
			size := n.sweep.Shapes(piece.metal)
			piece.areas[partialArea] += size.Area * tick * tick
			piece.areas[partialSide] += size.Perimeter * tick * l.thickness
		}
	}
}

// judge finds the ratios of one oxide's gates on the top layer of s.
func (n *netChecker) judge(s stack, oxide int, histories []history) {
	l := &s[len(s)-1]
	m := l.model(oxide)
	for _, p := range n.pins {
		n.pieceOf(p).gate = 0
	}
	for _, p := range n.pins {
		n.pieceOf(p).gate += p.values.gate(oxide, l.id)
	}
	for i, p := range n.pins {
		if p.values.gate(oxide, l.id) == 0 {
			continue
		}
		piece, h := n.pieceOf(p), &histories[i]
		var ratios [ratioKinds]float64
		for kind, area := range piece.areas {
			ratios[kind] = m.ratio(ratioKind(kind), area, piece.gate, piece.diffusion)
		}
		sum, own, other := &h.metal, layout.MaxAreaCAR, layout.MaxCutCAR
		if l.cut {
			sum, own, other = &h.cut, other, own
		}
		inside := p.values.inside(own, oxide, s)
		if m.plusCut != nil {
			*sum, inside = h.last, max(inside, p.values.inside(other, oxide, s))
		}
		*sum, h.side = *sum+ratios[partialArea], h.side+ratios[partialSide]
		h.last = *sum
		ratios[cumulativeArea], ratios[cumulativeSide] = *sum+inside, h.side+p.values.inside(layout.MaxSideAreaCAR, oxide, s)

		for kind := range ratioKinds {
			// Where a piece has nothing on the layer, nothing charges its gates.
			if limit, rule := m.limit(kind, piece.diffusion); piece.areas[kind%2] > 0 && over(ratios[kind], limit) {
				piece.fail(kind, gateRatio{p.member, ratios[kind], limit, rule})
			}
		}
	}
}
