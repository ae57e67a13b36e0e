package metal

import (
	"math"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// marker is a part of a fault, within one tile.
type marker struct {
	box layout.Rect
	// measured and required are in ticks, or square ticks.
	measured float64
	required int64
	// statement is the one that asks for the required value, with its source.
	statement    string
	sourceObject sourceObject
	// owners are in descending order, so a net comes first.
	owners [2]chip.Owner
	// other is the second layer of a rule between two.
	layer, other layout.LayerID
	// rule is an index into the table.
	rule uint8
	// warning says that something outside the design may cure the fault.
	warning bool
	// added says that release 1.0.0 did not mark this, and withdrawn that only it did.
	added, withdrawn bool
	// former lists the places where it reported a merged marker, if elsewhere.
	former []finding.Place
	// throughout merges the marker with those on other layers, and layerless
	// says that all the shapes that take part are on every layer.
	throughout, layerless bool
}

// sourceObject is the routed object that a finding points to. The least one is the
// nearest, then of regular wiring, then the first. Where no routed object takes
// part, it is a pin, as far away as nobody.
type sourceObject struct {
	distance int64
	special  bool
	node     chip.Node
}

var nobody = sourceObject{distance: math.MaxInt64}

func (c sourceObject) or(a *chip.Shape, distance int64) sourceObject {
	if !a.Is(chip.Routed) {
		return c
	}
	return c.least(sourceObject{distance, a.Is(chip.Special), a.Node})
}

func (c sourceObject) least(d sourceObject) sourceObject {
	if c.distance != d.distance {
		if c.distance < d.distance {
			return c
		}
		return d
	}
	if c.special == d.special && c.node < d.node || !c.special && d.special {
		return c
	}
	return d
}

// mark records a fault between two drawn shapes, or of one if a is b.
func (l *tileLayer) mark(m marker, a, b *chip.Shape) {
	m.sourceObject = nobody.or(a, 0).or(b, 0)
	if m.sourceObject == nobody {
		m.sourceObject.node = min(a.Node, b.Node)
	}
	m.throughout = m.throughout || a.Is(chip.EveryLayer) || b.Is(chip.EveryLayer)
	m.layerless = a.Is(chip.EveryLayer) && b.Is(chip.EveryLayer)
	l.record(m, a.Owner, b.Owner)
}

// markNear records a fault of merged metal, and blames the nearest routed shape.
func (l *tileLayer) markNear(m marker, a, b chip.Owner) {
	if !m.box.Touches(l.core) {
		return
	}
	m.box, m.sourceObject, m.layerless = m.box.Intersect(l.core), nobody, true
	for _, reach := range [...]int64{0, l.rules.reach} {
		for _, t := range l.drawn.ownedAround(nil, m.box.Grow(reach), a, b) {
			dx, dy := rects.Apart(t.Box, m.box)
			m.sourceObject = m.sourceObject.or(t, max(dx, dy, 0))
			if reach == 0 {
				m.throughout, m.layerless = m.throughout || t.Is(chip.EveryLayer), m.layerless && t.Is(chip.EveryLayer)
			}
		}
		if m.sourceObject != nobody {
			l.record(m, a, b)
			return
		}
	}
}

// record keeps the part of a marker that is in the tile's core.
func (l *tileLayer) record(m marker, a, b chip.Owner) {
	if m.box.Touches(l.core) {
		m.box, m.owners, m.layer, m.rule = m.box.Intersect(l.core), [2]chip.Owner{max(a, b), min(a, b)}, l.rules.id, l.rule
		m.added = m.added || !l.running.released || l.wasExempt(&m, l.running)
		l.markers = append(l.markers, m)
	}
}
