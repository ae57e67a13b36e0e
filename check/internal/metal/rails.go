package metal

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom/rects"
)

// railSet collects the supply pins of a tile's layer that lie in rows. They are
// most of its shapes, and each row of them is judged as one rectangle.
type railSet struct {
	rails []rail
	// recent gives, by a hash of its key, 1 more than the index of a rail.
	recent [256]int32
}

type rail struct {
	railKey
	pins []railPin
}

type railKey struct {
	owner   chip.Owner
	heights rects.Span
}

type railPin struct {
	left, right int64
	node        chip.Node
}

func (s *railSet) reset() { s.rails, s.recent = s.rails[:0], [256]int32{} }

// of returns the rail with a key. There may be several, if keys share a hash.
func (s *railSet) of(key railKey) *rail {
	at := &s.recent[uint64(key.heights.Lo+key.heights.Hi<<16)*0x9E3779B97F4A7C15>>56]
	if *at == 0 || s.rails[*at-1].railKey != key {
		s.rails = slices.Grow(s.rails, 1)[:len(s.rails)+1]
		*at = int32(len(s.rails))
		s.rails[*at-1] = rail{key, s.rails[*at-1].pins[:0]}
	}
	return &s.rails[*at-1]
}

// takeRailPins moves to the rails those shapes of one cell, from an index on, that
// are supply pins as wide as all of the cell's shapes on the layer. A pin that an
// obstruction touches stays, as the way to it is exempt for its own cell alone.
func (l *tileLayer) takeRailPins(from int, width int64) {
	for i := from; i < len(l.shapes) && len(l.shapes)-from <= chip.ManyShapes; i++ {
		a := &l.shapes[i]
		if a.Box.Dx() < width || a.Traits != chip.Supply || a.Owner <= 0 || a.HasDetails() ||
			slices.ContainsFunc(l.shapes[from:], func(o chip.Shape) bool { return o.Is(chip.Blocking) && o.Box.Touches(a.Box) }) {
			continue
		}
		r := l.rails[l.rules.id].of(railKey{a.Owner, heights(a.Box)})
		r.pins = append(r.pins, railPin{a.Box.Min.X, a.Box.Max.X, a.Node})
		*a = l.shapes[len(l.shapes)-1]
		l.shapes, i = l.shapes[:len(l.shapes)-1], i-1
	}
}

// joinRails adds one shape for each run of pins that touch, and joins those pins.
func (l *tileLayer) joinRails() {
	for _, r := range l.rails[l.rules.id].rails {
		slices.SortFunc(r.pins, func(a, b railPin) int { return cmp.Compare(a.left, b.left) })
		for i, p := range r.pins {
			if last := len(l.shapes) - 1; i > 0 && p.left <= l.shapes[last].Box.Max.X {
				run := &l.shapes[last]
				l.connected.join(run.Node, p.node)
				run.Box.Max.X = max(run.Box.Max.X, p.right)
				continue
			}
			run := chip.Shape{Box: edgeAt(p.left, r.heights), Owner: r.owner, Node: p.node, Traits: chip.Supply}
			run.Box.Max.X = p.right
			l.shapes = append(l.shapes, run)
		}
	}
	l.rails[l.rules.id].reset()
}
