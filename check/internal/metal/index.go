package metal

import (
	"context"
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// shapeIndex is a set of shapes that can be searched.
type shapeIndex struct {
	shapes []chip.Shape
	gap    int64
	// slanted counts the shapes that are no rectangles.
	slanted int
	boxes   []layout.Rect
	finder  rects.Finder
	// envelopes takes the finder's place among many slanted shapes, whose boxes
	// may all overlap.
	envelopes *geom.EnvelopeIndex
	ids       []int32
	// budget, if set, pays for the searches. In a crowd, byOwner lists the shapes of each owner.
	budget  budget
	byOwner map[chip.Owner][]int32
}

// fill makes p search shapes, which it keeps. Its pairs are at most gap apart.
func (p *shapeIndex) fill(shapes []chip.Shape, gap int64, focus layout.Rect) {
	p.shapes, p.gap, p.slanted, p.envelopes, p.byOwner = shapes, gap, 0, nil, nil
	for i := range shapes {
		if shapes[i].Slanted() {
			p.slanted++
		}
	}
	if p.slanted > chip.ManyShapes {
		p.envelopes = geom.NewEnvelopeIndex(len(shapes), func(i int) geom.Envelope { return shapes[i].Envelope() })
		return
	}
	p.boxes = chip.AppendBoxes(p.boxes[:0], shapes)
	p.finder.Fill(p.boxes, gap, focus)
}

// pairs visits once each pair of shapes whose boxes are at most the gap apart.
// It may leave out those that are farther apart than reach, which is no less
// than the gap, and any if ctx ends. In a crowd, see [shapeIndex.crowdPairs].
func (p *shapeIndex) pairs(ctx context.Context, reach int64, judge func(i, j int32)) {
	visit := func(i, j int32) {
		cost := 4
		if (p.shapes[i].Traits|p.shapes[j].Traits)&chip.Routed != 0 {
			cost = pairCost
		}
		p.budget.spend(cost, &p.shapes[i].Box)
		judge(i, j)
	}
	if p.budget.crowd {
		p.crowdPairs(reach, visit)
		return
	}
	if p.envelopes == nil {
		p.finder.Pairs(ctx, visit)
		return
	}
	for i := int32(0); int(i) < len(p.shapes) && ctx.Err() == nil; i++ {
		window := p.shapes[i].Envelope().Grow(reach)
		window.Box = p.shapes[i].Box.Grow(p.gap)
		for j := range p.envelopes.Near(window) {
			if j > i && p.shapes[j].Box.Touches(window.Box) {
				visit(i, j)
			}
		}
	}
}

// touching returns the indices of the shapes whose envelopes touch window. They
// last until the next search.
func (p *shapeIndex) touching(window geom.Envelope) []int32 {
	if p.envelopes != nil {
		p.ids = slices.AppendSeq(p.ids[:0], p.envelopes.Near(window))
	} else {
		p.ids = p.finder.Touching(p.ids[:0], window.Box)
	}
	if p.budget.spend(len(p.ids), &window.Box); p.slanted == 0 {
		return p.ids
	}
	return slices.DeleteFunc(p.ids, func(i int32) bool { return !p.shapes[i].Envelope().Touches(window) })
}

// near appends the shapes whose envelopes touch window.
func (p *shapeIndex) near(found []*chip.Shape, window geom.Envelope) []*chip.Shape {
	for _, id := range p.touching(window) {
		found = append(found, &p.shapes[id])
	}
	return found
}

// around is near for a rectangle.
func (p *shapeIndex) around(found []*chip.Shape, window layout.Rect) []*chip.Shape {
	return p.near(found, geom.RectEnvelope(window))
}
