package detail

import (
	"iter"
	"slices"

	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// form is what an element is.
type form uint8

const (
	wireForm form = iota
	viaForm
	patchForm
)

// element is a wire, a via or a patch that the router may move.
type element struct {
	// Segment is a wire's centre line, a via's point twice, or a patch's corners.
	layout.Segment
	width, extendA, extendB int64
	// layer is a via's lower one.
	layer layout.LayerID
	rule  layout.WireRuleID
	style layout.StyleID
	def   layout.ViaDefID
	// source is the ID of the design's object that this is, or is a part of. It is 0 for fresh wiring.
	source int32
	orient layout.Orient
	form   form
}

func (e *element) fresh() bool { return e.source == 0 }

// plainWire reports whether e is a wire whose metal is a rectangle.
func (e *element) plainWire() bool {
	return e.form == wireForm && e.style == 0 && geom.Axial(e.Segment)
}

func (e *element) wire() layout.Wire {
	return layout.Wire{Segment: e.Segment, Width: e.width, ExtendA: e.extendA, ExtendB: e.extendB, Layer: e.layer, Rule: e.rule, Style: e.style}
}

// part returns the stretch of a plain wire from a to b, which lie in its order.
func (e element) part(a, b layout.Point) element {
	if a != e.A {
		e.A, e.extendA = a, e.width/2
	}
	if b != e.B {
		e.B, e.extendB = b, e.width/2
	}
	return e
}

func patchOn(l *layer, box layout.Rect) element {
	return element{Segment: layout.Segment{A: box.Min, B: box.Max}, layer: l.id, form: patchForm}
}

// area is a box on a layer.
type area struct {
	*layer
	box layout.Rect
}

// metal yields the boxes of an element, cuts included.
func (r *Router) metal(e *element) iter.Seq[area] {
	return func(yield func(area) bool) {
		l := r.layers[e.layer]
		switch e.form {
		case patchForm:
			yield(area{l, e.Bounds()})
		case viaForm:
			turn := layout.Transform{Orient: e.orient, Shift: e.A}
			for _, s := range r.viaShapes[e.def] {
				if !yield(area{s.layer, turn.Rect(s.box)}) {
					return
				}
			}
		case wireForm:
			s := geom.WireMetal(r.design, e.wire())
			if s.Polygon == nil {
				yield(area{l, s.Rect})
				return
			}
			boxes, _ := stairs(s.Polygon, l.Width)
			for _, box := range boxes {
				if !yield(area{l, box}) {
					return
				}
			}
		}
	}
}

// shapeOf returns a box of a net's element as the index holds it.
func (r *Router) shapeOf(n *net, e *element, a area) shape {
	s := shape{box: a.box, net: n.id, kind: oldWiring}
	if e.fresh() {
		s.kind = freshWiring
	}
	rule := e.rule
	if e.form != wireForm {
		rule = n.style.rule
	}
	if rule != 0 && !a.cut {
		style := r.styleOf(rule)
		s.spacing, s.wish = style.spacing[a.level], !style.hard
	}
	return a.newShape(s)
}

// add gives a net further elements.
func (r *Router) add(n *net, elements ...element) {
	for i := range elements {
		for a := range r.metal(&elements[i]) {
			a.shapes.add(r.shapeOf(n, &elements[i], a))
		}
	}
	// Earlier states of the net share the slice.
	n.wiring = append(slices.Clip(n.wiring), elements...)
}

// rewire replaces a net's wiring, and touches the index only where they differ.
func (r *Router) rewire(n *net, wiring []element) {
	surplus := make(map[element]int, len(n.wiring))
	for _, e := range n.wiring {
		surplus[e]++
	}
	var added []element
	for _, e := range wiring {
		if surplus[e] > 0 {
			surplus[e]--
		} else {
			added = append(added, e)
		}
	}
	for i := range n.wiring {
		if e := &n.wiring[i]; surplus[*e] > 0 {
			surplus[*e]--
			for a := range r.metal(e) {
				a.shapes.remove(r.shapeOf(n, e, a))
			}
		}
	}
	n.wiring = nil
	r.add(n, added...)
	n.wiring = wiring
}

// without returns a new slice of the elements that are wanted.
func without(wiring []element, unwanted func(*element) bool) []element {
	kept := make([]element, 0, len(wiring))
	for i := range wiring {
		if !unwanted(&wiring[i]) {
			kept = append(kept, wiring[i])
		}
	}
	return kept
}

// worth returns the cost of a net's wiring, as a search counts it where nothing is in the way.
func (r *Router) worth(wiring []element) (cost int64) {
	for i := range wiring {
		switch e := &wiring[i]; e.form {
		case viaForm:
			cost += r.viaCost
		case wireForm:
			l := r.layers[e.layer]
			price, track := max(l.price, plainPrice), e.A.Y
			if l.vertical {
				track = e.A.X
			}
			if (e.A.X == e.B.X) != l.vertical {
				price *= wrongWayFactor
			} else if !has(l.tracks, track) {
				price *= offTrackFactor
			}
			cost += e.A.Manhattan(e.B) * price / plainPrice
		}
	}
	return cost
}
