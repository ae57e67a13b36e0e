package metal

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// tileLayer is one layer of a tile, with what the rules derive from it.
type tileLayer struct {
	*tile
	rules *layerRules
	// used is false for a layer that only another tiling reads.
	used   bool
	window layout.Rect
	shapes []chip.Shape
	// wiring shows where the shapes of cells matter.
	wiring bitmap

	// indexed says that the fields below describe all of shapes.
	indexed bool
	// drawn holds the shapes as the design has them, and wide the maximal
	// rectangles that the spacings by width look at.
	drawn, wide shapeIndex
	// contacts lists the pairs of two owners that short or enter, and close those
	// that may be too close. The first shape of each is routed, if either is. thin lists those
	// of one owner that overlap by so little that they may make a neck.
	contacts, close, thin [][2]*chip.Shape
	// hidden tells, for each drawn rectangle, the sides that another of its owner covers.
	hidden []sides
	polygonSet
}

// check runs every rule on the layer.
func (l *tileLayer) check() {
	if l.options.Independent {
		l.checkEachNet()
		l.indexed = false
	} else {
		l.layer(l.rules.id).runRules()
	}
}

// checkEachNet checks each net among the shapes that are on no net.
func (l *tileLayer) checkEachNet() {
	shapes := l.shapes
	slices.SortFunc(shapes, func(a, b chip.Shape) int { return cmp.Compare(a.Owner, b.Owner) })
	common, _ := slices.BinarySearchFunc(shapes, chip.Fill+1, func(a chip.Shape, o chip.Owner) int { return cmp.Compare(a.Owner, o) })
	l.index(shapes[:common])
	l.runRules()
	index := geom.NewIndex(chip.AppendBoxes(nil, shapes[:common]))
	takenBy := make([]chip.Owner, common)
	var net []chip.Shape
	for rest := shapes[common:]; len(rest) > 0 && l.ctx.Err() == nil; {
		net = net[:0]
		for o := rest[0].Owner; len(rest) > 0 && rest[0].Owner == o; rest = rest[1:] {
			net = append(net, rest[0])
			for i := range index.Touching(rest[0].Box.Grow(l.rules.reach)) {
				if takenBy[i] != o {
					takenBy[i], net = o, append(net, shapes[i])
				}
			}
		}
		l.index(net)
		l.runRules()
	}
}

func (l *tileLayer) runRules() {
	for _, l.rule = range l.rules.chosen {
		if len(l.drawn.shapes) > 0 && (!l.wholeNets || table[l.rule].wholeNet) {
			l.running = &table[l.rule]
			l.running.run(l)
		}
	}
}

// index makes shapes the drawn ones, and finds the pairs among them.
func (l *tileLayer) index(shapes []chip.Shape) {
	l.drawn.fill(shapes, l.rules.usual(), l.window)
	l.touching.Reset(len(shapes))
	l.hidden = append(l.hidden[:0], make([]sides, len(shapes))...)
	l.contacts, l.close, l.thin, l.polygons = l.contacts[:0], l.close[:0], l.thin[:0], l.polygons[:0]
	l.drawn.pairs(l.ctx, l.rules.maxGap, l.sortPair)
}

// sortPair deals with two drawn shapes that are near each other.
func (l *tileLayer) sortPair(i, j int32) {
	a, b := &l.drawn.shapes[i], &l.drawn.shapes[j]
	if l.rules.slant > 0 && a.ClearOf(b, l.rules.maxGap) {
		return
	}
	touch := a.Touches(b)
	switch {
	case touch && a.Traits&b.Traits&chip.Blocking != 0:
		if !a.Is(chip.OwnSpacing) && !b.Is(chip.OwnSpacing) && a.RuleWidth() == b.RuleWidth() {
			l.touching.Union(i, j)
		}
		return
	case touch && a.Owner == b.Owner:
		if a.Is(chip.Bare) || b.Is(chip.Bare) || l.touching.Union(i, j) {
			l.connected.join(a.Node, b.Node)
		}
		if a.Plain() && b.Plain() && !l.rules.cut() {
			l.hidden[i] |= sidesUnder(&a.Box, &b.Box)
			l.hidden[j] |= sidesUnder(&b.Box, &a.Box)
			l.noteOverlap(a, b)
			return
		}
	}
	if !a.Is(chip.Routed) {
		a, b = b, a
	}
	if !a.Is(chip.Routed) {
		if touch && l.portShorts(a, b) {
			l.contacts = append(l.contacts, [2]*chip.Shape{a, b})
		}
		return
	}
	if touch && a.Owner != b.Owner && (collide(a, b) || l.isTrimFillOn(a, b)) {
		l.contacts = append(l.contacts, [2]*chip.Shape{a, b})
		return
	}
	if !a.Is(chip.Bare) && !b.Is(chip.Bare) || l.rules.clearance > 0 && a.Owner != b.Owner {
		l.close = append(l.close, [2]*chip.Shape{a, b})
	}
}

// collide reports whether a routed shape that touches another owner's does so
// in a way that the rule short or obstacle judges.
func collide(a, b *chip.Shape) bool {
	if b.Is(chip.Blocking) {
		return enters(a, b)
	}
	return !a.Is(chip.Bare) || !b.Is(chip.Bare)
}

// noteOverlap notes what two rectangles of one owner that touch do to each other.
func (l *tileLayer) noteOverlap(a, b *chip.Shape) {
	switch {
	case !a.Is(chip.Routed) && !b.Is(chip.Routed):
	case covers(b, a):
		a.Traits |= redundant
	case covers(a, b):
		b.Traits |= redundant
	case l.rules.leastWidth > 0:
		if shared := a.Box.Intersect(b.Box); rects.Length(shared) < l.rules.leastWidth {
			l.thin = append(l.thin, [2]*chip.Shape{a, b})
		}
	}
}

// covers reports whether routed shape b adds nothing to a that a rule can see.
func covers(a, b *chip.Shape) bool {
	if !b.Is(chip.Routed) || !rects.Holds(a.Box, b.Box) {
		return false
	}
	return a.IsPin() || a.Traits&^redundant == b.Traits&^redundant && !b.HasDetails() &&
		(a.Box != b.Box || a.Node < b.Node)
}

// own returns the rectangles of an owner that touch window, and those among
// them that are not routed. They last until the next call.
func (l *tileLayer) own(o chip.Owner, window layout.Rect) (all, fixed []layout.Rect) {
	l.nearby = l.drawn.ownedAround(l.nearby[:0], window, o, o)
	return l.boxesWhere(l.nearby, func(*chip.Shape) bool { return true })
}

// boxesWhere does the same for the rectangles among shapes that pass a test.
func (l *tileLayer) boxesWhere(shapes []*chip.Shape, test func(*chip.Shape) bool) (all, fixed []layout.Rect) {
	l.all, l.fixed = l.all[:0], l.fixed[:0]
	for _, a := range shapes {
		if a.Plain() && test(a) {
			l.all = append(l.all, a.Box)
			if !a.Is(chip.Routed) {
				l.fixed = append(l.fixed, a.Box)
			}
		}
	}
	return l.all, l.fixed
}
