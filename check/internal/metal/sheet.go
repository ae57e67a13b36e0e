package metal

import (
	"cmp"
	"context"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// sheet is one goroutine's view of one layer of a tile.
type sheet struct {
	tile
	// ctx is that of the one sweep that the sheet lives for.
	ctx    context.Context
	rules  *layerRules
	window layout.Rect
	// drawn holds the shapes as the design has them. maximal holds maximal
	// rectangles of merged metal, where a rule depends on width.
	drawn, maximal shapeIndex
	// touching groups the drawn shapes that touch and merge.
	touching container.Sets
	polygons []polygon
	// next links the shapes of a polygon, from its tally's first.
	next []int32
	// close lists the pairs that may be too close, and thin those of one
	// owner that overlap by so little that they may make a neck.
	close, thin [][2]*chip.Shape

	markers []marker

	// The rest is scratch space.
	gap            rects.Gap
	merger         rects.Merger
	nearby, facing []*chip.Shape
	all, fixed     []layout.Rect
}

// polygon describes a polygon, at the index of the shape that stands for it.
type polygon struct {
	bounds layout.Rect
	// width is at least that of the widest rectangle in the polygon.
	width  int64
	first  int32
	traits chip.Traits
}

func (l *sheet) turnTo(layer layout.LayerID) {
	l.rules, l.window = &l.checker.rules[layer], l.layers[layer].window
}

func (l *sheet) shapes() []chip.Shape { return l.layers[l.rules.id].shapes }

// check runs every rule on the layer.
func (l *sheet) check() {
	if l.options.Independent {
		l.checkEachNet()
	} else {
		l.checkShapes(l.shapes())
	}
}

// checkEachNet checks each net among the shapes that are on no net.
func (l *sheet) checkEachNet() {
	shapes := l.shapes()
	slices.SortFunc(shapes, func(a, b chip.Shape) int { return cmp.Compare(a.Owner, b.Owner) })
	common, _ := slices.BinarySearchFunc(shapes, chip.Fill+1, func(a chip.Shape, o chip.Owner) int { return cmp.Compare(a.Owner, o) })
	l.checkShapes(shapes[:common])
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
		l.checkShapes(net)
	}
}

func (l *sheet) checkShapes(shapes []chip.Shape) {
	if len(shapes) == 0 {
		return
	}
	l.drawn.fill(shapes, l.rules.usual(), l.window)
	l.touching.Reset(len(shapes))
	l.close, l.thin = l.close[:0], l.thin[:0]
	l.drawn.pairs(l.ctx, l.rules.maxGap, l.meet)

	if l.options.runs(finding.OffGrid) {
		l.checkGrid()
	}
	if l.options.runs(finding.Width) {
		l.checkWidths()
	}
	if l.rules.slant > 0 {
		l.checkThroats()
	}
	if l.rules.cut() {
		if l.options.runs(finding.CutSpacing) {
			l.checkCuts()
		}
		return
	}
	l.tallyPolygons()
	if l.options.runs(finding.Spacing) {
		l.checkSpacing()
		l.checkWideSpacing()
		l.checkLineEnds()
	}
	if l.options.runs(finding.MinArea) {
		l.checkAreas()
	}
}

// meet deals with two drawn shapes that are near each other.
func (l *sheet) meet(i, j int32) {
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
			l.overlay(a, b)
			return
		}
	}
	if !a.Is(chip.Routed) {
		a, b = b, a
	}
	if !a.Is(chip.Routed) {
		return
	}
	if touch && a.Owner != b.Owner && l.collide(a, b) {
		return
	}
	if !a.Is(chip.Bare) && !b.Is(chip.Bare) || l.rules.clearance > 0 && a.Owner != b.Owner {
		l.close = append(l.close, [2]*chip.Shape{a, b})
	}
}

// overlay notes what two rectangles of one owner that touch do to each other.
func (l *sheet) overlay(a, b *chip.Shape) {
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

// tallyPolygons sums up the shapes of each polygon.
func (l *sheet) tallyPolygons() {
	n := len(l.drawn.shapes)
	l.polygons, l.next = slices.Grow(l.polygons[:0], n)[:n], slices.Grow(l.next[:0], n)[:n]
	for i := range l.polygons {
		l.polygons[i].first = -1
	}
	for i := range int32(n) {
		a := &l.drawn.shapes[i]
		if a.Is(chip.Bare) {
			continue
		}
		t := &l.polygons[l.touching.Find(i)]
		if t.first < 0 {
			*t = polygon{bounds: a.Box, first: -1}
		}
		t.bounds, t.traits = t.bounds.Union(a.Box), t.traits|a.Traits
		t.first, l.next[i] = i, t.first
		// Strips that cover a square are together at least as wide as it is.
		if !a.Is(redundant) {
			t.width = min(t.width+rects.Width(a.Box), layout.MaxCoordinate)
		}
	}
}

// members appends the shapes of a polygon.
func (l *sheet) members(found []*chip.Shape, t *polygon) []*chip.Shape {
	for i := t.first; i >= 0; i = l.next[i] {
		found = append(found, &l.drawn.shapes[i])
	}
	return found
}

// own returns the rectangles of an owner that touch window, and those among
// them that are not routed. They last until the next call.
func (l *sheet) own(o chip.Owner, window layout.Rect) (all, fixed []layout.Rect) {
	l.nearby = l.drawn.around(l.nearby[:0], window)
	return l.boxesWhere(l.nearby, func(a *chip.Shape) bool { return a.Owner == o })
}

// boxesWhere does the same for the rectangles among shapes that pass a test.
func (l *sheet) boxesWhere(shapes []*chip.Shape, test func(*chip.Shape) bool) (all, fixed []layout.Rect) {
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
