package metal

import (
	"iter"
	"slices"

	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/convex"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// localMetal is one owner's metal on a layer, within a window around a cut.
type localMetal struct {
	shapes []*chip.Shape
	// boxes are the rectangles among shapes, cut off at the window.
	boxes   []layout.Rect
	slanted []layout.Polygon
}

func (m *localMetal) gather(on *tileLayer, o chip.Owner, window layout.Rect) {
	m.shapes, m.boxes, m.slanted = m.shapes[:0], m.boxes[:0], m.slanted[:0]
	for _, i := range on.drawn.touching(geom.RectEnvelope(window)) {
		if a := &on.drawn.shapes[i]; a.Owner == o && !a.Is(chip.Bare) && geom.Overlap(a.Box, window) {
			m.shapes = append(m.shapes, a)
		}
	}
	m.sortShapes(window)
}

func (m *localMetal) sortShapes(window layout.Rect) {
	for _, a := range m.shapes {
		if a.Slanted() {
			m.slanted = append(m.slanted, a.Ring())
		} else {
			m.boxes = append(m.boxes, a.Box.Intersect(window))
		}
	}
}

// keepJoined drops the metal that is not joined to a cut within the window.
func (m *localMetal) keepJoined(cut *chip.Shape, window layout.Rect) {
	joined := 0
	take := func(at *chip.Shape) {
		for i := joined; i < len(m.shapes); i++ {
			if m.shapes[i].Touches(at) {
				m.shapes[i], m.shapes[joined] = m.shapes[joined], m.shapes[i]
				joined++
			}
		}
	}
	take(cut)
	for i := 0; i < joined; i++ {
		take(m.shapes[i])
	}
	m.shapes, m.boxes, m.slanted = m.shapes[:joined], m.boxes[:0], m.slanted[:0]
	m.sortShapes(window)
}

// covers reports whether all of a box is metal.
func (m *localMetal) covers(box layout.Rect) bool {
	if slices.ContainsFunc(m.boxes, func(b layout.Rect) bool { return rects.Holds(b, box) }) {
		return true
	}
	return !slices.ContainsFunc(rects.Subtract(box, m.boxes), func(bare layout.Rect) bool {
		return len(m.slanted) == 0 || len(convex.CommonOutside(m.slanted, bare.Polygon())) > 0
	})
}

// encloses reports whether the metal passes a cut by so much in x and in y.
func (m *localMetal) encloses(cut *chip.Shape, by layout.Point) bool {
	if !cut.Slanted() {
		return m.covers(grown(cut.Box, by))
	}
	all := slices.Clone(m.slanted)
	for _, box := range m.boxes {
		all = append(all, box.Polygon())
	}
	return !slices.ContainsFunc(grown(layout.Rect{}, by).Polygon(), func(shift layout.Point) bool {
		return len(convex.CommonOutside(all, layout.Transform{Shift: shift}.Shape(layout.Shape{Polygon: cut.Ring()}).Polygon)) > 0
	})
}

func grown(box layout.Rect, by layout.Point) layout.Rect {
	return layout.Rect{Min: box.Min.Sub(by), Max: box.Max.Add(by)}
}

// widest returns the largest width among the maximal rectangles that pass a
// test. A slanted shape counts as its box, at its own width.
func (m *localMetal) widest(merger *rects.Merger, test func(layout.Rect) bool) (width int64) {
	for _, box := range merger.Maximal(m.boxes) {
		if test(box) {
			width = max(width, rects.Width(box))
		}
	}
	for _, ring := range m.slanted {
		if test(ring.Bounds()) {
			width = max(width, convex.Width(ring))
		}
	}
	return width
}

// runThrough returns the longer of the metal's two runs through the centre of a
// cut, as far as limit to each side.
func (m *localMetal) runThrough(cut layout.Rect, limit int64) (run int64) {
	middle := cut.Min.Add(layout.Pt(cut.Dx()/2, cut.Dy()/2))
	reach := func(step layout.Point) int64 {
		return largest(0, limit, func(n int64) bool {
			line := geom.PointBox(middle).Union(geom.PointBox(middle.Add(layout.Pt(n*step.X, n*step.Y))))
			line.Max = line.Max.Add(layout.Pt(geom.Abs(step.Y), geom.Abs(step.X)))
			return m.covers(line)
		})
	}
	return max(reach(layout.Pt(1, 0))+reach(layout.Pt(-1, 0)), reach(layout.Pt(0, 1))+reach(layout.Pt(0, -1)))
}

// largest returns the largest n up to high that passes a test, or low if no
// larger one does. A number passes only if all smaller ones do.
func largest(low, high int64, passes func(n int64) bool) int64 {
	for low < high {
		if n := high - (high-low)/2; passes(n) {
			low = n
		} else {
			high = n - 1
		}
	}
	return low
}

// lineEndsAt yields the line ends shorter than width that lie straight out from
// a cut, at most depth past it: how far each is, and whether that is in x.
func (m *localMetal) lineEndsAt(cut layout.Rect, width, depth int64) iter.Seq2[int64, bool] {
	return func(yield func(int64, bool) bool) {
		for _, a := range m.shapes {
			if !a.Plain() || rects.Width(a.Box) >= width {
				continue
			}
			for i := range turns {
				if turns[i].front(&a.Box)-turns[i].front(&cut) > depth {
					continue
				}
				by := turns[i]
				c, side := by.to.Rect(cut), by.to.Rect(a.Box)
				side.Min.X = side.Max.X
				path := layout.Rect{Min: layout.Pt(c.Min.X, max(c.Min.Y, side.Min.Y)), Max: layout.Pt(side.Max.X, min(c.Max.Y, side.Max.Y))}
				if side.Dy() < width && path.Dx() > 0 && path.Dy() > 0 &&
					m.isLineEnd(a, side, width, by) && m.covers(by.back.Rect(path)) && !yield(side.Max.X-c.Max.X, !by.across(layout.Horizontal)) {
					return
				}
			}
		}
	}
}

// isLineEnd reports whether the turned right side of a is a part of a line end.
func (m *localMetal) isLineEnd(a *chip.Shape, side layout.Rect, width int64, by turn) bool {
	beyond := by.back.Rect(layout.Box(side.Max.X, side.Min.Y, side.Max.X+1, side.Max.Y))
	if slices.ContainsFunc(m.boxes, func(b layout.Rect) bool { return geom.Overlap(b, beyond) }) {
		return false
	}
	v := make(view, len(m.shapes))
	for i, t := range m.shapes {
		v[i] = *t
	}
	_, is := v.turn(by.to).lineEnd(a, side, width)
	return is
}

// sharesMetal reports whether a layer's metal joins two cuts within the box around them.
func (l *tileLayer) sharesMetal(metal layout.LayerID, a, b *chip.Shape) bool {
	if a.Owner != b.Owner {
		return false
	}
	var m localMetal
	window := a.Box.Union(b.Box)
	m.gather(l.layer(metal), a.Owner, window)
	m.keepJoined(a, window)
	return slices.ContainsFunc(m.shapes, b.Touches)
}
