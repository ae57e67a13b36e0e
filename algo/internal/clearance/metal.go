package clearance

import (
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// metal is the union of some rectangles.
type metal struct {
	rects []layout.Rect
	index *geom.Index
}

func newMetal(rects []layout.Rect) metal { return metal{rects, geom.NewIndex(rects)} }

// without returns the parts of r, which has an area, that are not metal.
func (m metal) without(r layout.Rect) []layout.Rect {
	var holes []layout.Rect
	for id := range m.index.Touching(r) {
		holes = append(holes, m.rects[id])
	}
	return rects.Subtract(r, holes)
}

// openings returns where a and b, which are parts of m, face each other across
// something that is not.
func (m metal) openings(a, b layout.Rect) []layout.Rect {
	gap := geom.Between(a, b)
	if !cornerToCorner(a, b) {
		if a.Touches(b) {
			return nil
		}
		return m.without(gap)
	}
	rim := gap.Grow(1)
	for id := range m.index.Touching(gap) {
		if part := rim.Intersect(m.rects[id]); part != rim.Intersect(a) && part != rim.Intersect(b) {
			return nil
		}
	}
	return []layout.Rect{gap}
}

func cornerToCorner(a, b layout.Rect) bool {
	common := a.Intersect(b)
	return common.Dx() <= 0 && common.Dy() <= 0
}

// necksAt returns where m is narrower than width at a joint of two of its parts,
// unless only the fixed metal is. A neck is a notch in the empty space.
func (m metal) necksAt(joint layout.Rect, width int64, fixed metal) (necks []layout.Rect) {
	if min(joint.Dx(), joint.Dy()) >= width {
		return nil
	}
	empty := newMetal(m.without(joint.Grow(width + 1)))
	for i, a := range empty.rects {
		for _, b := range empty.rects[:i] {
			common, gap := a.Intersect(b), geom.Between(a, b)
			apart := layout.Pt(max(-common.Dx(), 0), max(-common.Dy(), 0))
			if !gap.Touches(joint) || geom.Dot(apart, apart).Cmp(geom.Mul(width, width)) >= 0 {
				continue
			}
			for _, neck := range empty.openings(a, b) {
				if cornerToCorner(a, b) || len(fixed.without(neck)) > 0 {
					necks = append(necks, neck)
				}
			}
		}
	}
	return necks
}
