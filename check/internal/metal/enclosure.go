package metal

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// enclosureRule flags a cut that its metal does not pass as any ENCLOSURE asks.
var enclosureRule = rule{
	name:     finding.Enclosure,
	doc:      "metal that does not reach far enough past a via's cut",
	applies:  func(r *layerRules) bool { return r.cut() && r.Enclosures != nil },
	reach:    func(r *layerRules) int64 { return 2*r.longestCut + enclosureReach(r) },
	near:     extraCutReach,
	partners: metalsAround,
	prepare:  (*checker).findEnclosedVias,
	run:      (*tileLayer).checkEnclosures,
	perVia:   true,
	message:  func(w wording) string { return enclosureMessage(w, w.Layers.At(w.other).Name) },
}

// lineEndEnclosureRule flags a line end that is too near a cut.
var lineEndEnclosureRule = rule{
	name:    finding.Enclosure,
	applies: func(r *layerRules) bool { return r.cut() && r.LineEndEnclosures != nil },
	reach: func(r *layerRules) (reach int64) {
		for _, e := range r.LineEndEnclosures {
			reach = max(reach, r.longestCut+e.Overhang+e.Width+1)
		}
		return reach
	},
	partners: metalsAround,
	run:      (*tileLayer).checkLineEndEnclosures,
	perVia:   true,
	message:  func(w wording) string { return enclosureMessage(w, "a line end on "+w.Layers.At(w.other).Name) },
}

func enclosureMessage(w wording, metal string) string {
	if w.measured < 0 {
		return fmt.Sprintf("a cut of %s is not covered by %s", w.subject, w.Layers.At(w.other).Name)
	}
	return fmt.Sprintf("%s passes a cut of %s by %s, where the least enclosure is %s", metal, w.subject, w.has, w.needs)
}

// enclosureReach returns how far from a cut its metal can bear on its enclosure.
func enclosureReach(r *layerRules) int64 {
	var overhang, other int64
	for _, e := range r.Enclosures {
		overhang, other = max(overhang, e.First, e.Second), max(other, e.Width, e.Length, e.LineEnd, e.ExtraCut)
	}
	return overhang + other + 1
}

// extraCutReach returns how far from a cut another can bear on its enclosure.
func extraCutReach(r *layerRules) (reach int64) {
	for _, e := range r.Enclosures {
		reach = max(reach, e.ExtraCut+1)
	}
	return reach
}

// enclosuresOf appends the statements for a cut on one metal. Those for its
// class, if there are any, replace those for all cuts.
func (r *layerRules) enclosuresOf(found []*layout.Enclosure, cut layout.Rect, metal layout.LayerID) []*layout.Enclosure {
	for _, class := range [...]string{r.classOf(cut).Name, ""} {
		for i := range r.Enclosures {
			if e := &r.Enclosures[i]; e.Class == class && holdsOn(e.Side, r.id, metal) {
				found = append(found, e)
			}
		}
		if len(found) > 0 {
			break
		}
	}
	return found
}

// overhangs returns the ways to meet a statement, each in x and in y.
func overhangs(e *layout.Enclosure, cut layout.Rect) []layout.Point {
	ways := []layout.Point{{X: e.First, Y: e.Second}, {X: e.Second, Y: e.First}}
	switch {
	case !e.EndSide || cut.Dx() == cut.Dy():
		return ways
	case cut.Dx() > cut.Dy():
		return ways[:1]
	}
	return ways[1:]
}

// findEnclosedVias notes the vias whose own pads suffice whatever lies around
// them. Nearly all do, and so their cuts need no search.
func (c *checker) findEnclosedVias(r *layerRules) {
	r.enclosedVias = make([]bool, c.ViaDefs.Len()+1)
	for id, def := range c.ViaDefs.All() {
		metals := c.metalsJoined(r.id, id)
		r.enclosedVias[id] = !slices.ContainsFunc(def.Shapes, func(cut layout.Shape) bool {
			return cut.Layer == r.id && (cut.Polygon != nil || !r.padSuffices(def, cut.Rect, metals[0]) || !r.padSuffices(def, cut.Rect, metals[1]))
		})
	}
}

// padSuffices reports whether a via's pad meets, for each statement, one that
// applies wherever that does.
func (r *layerRules) padSuffices(def layout.ViaDef, cut layout.Rect, metal layout.LayerID) bool {
	all := r.enclosuresOf(nil, cut, metal)
	onPad := func(by layout.Point) bool {
		return slices.ContainsFunc(def.Shapes, func(pad layout.Shape) bool {
			return pad.Layer == metal && pad.Polygon == nil && rects.Holds(pad.Rect, grown(cut, by))
		})
	}
	return !slices.ContainsFunc(all, func(e *layout.Enclosure) bool {
		return e.LineEndOnly || !slices.ContainsFunc(all, func(met *layout.Enclosure) bool {
			return met.Width == e.Width && met.ExtraCut == e.ExtraCut && !met.AtLineEnd && met.Length == 0 && slices.ContainsFunc(overhangs(met, cut), onPad)
		})
	})
}

func (l *tileLayer) checkEnclosures() {
	var m localMetal
	var stated []*layout.Enclosure
	reach := enclosureReach(l.rules)
	for cut := range l.routedCuts {
		via := l.viaOf(cut)
		if l.rules.enclosedVias[via] {
			continue
		}
		for _, metal := range l.metalsJoined(l.rules.id, via) {
			if stated = l.rules.enclosuresOf(stated[:0], cut.Box, metal); len(stated) > 0 {
				m.gather(l.layer(metal), cut.Owner, cut.Box.Grow(reach))
				l.judgeEnclosure(cut, &m, metal, l.alternatives(cut, &m, stated))
			}
		}
	}
}

// alternative is one way to enclose a cut.
type alternative struct {
	*layout.Enclosure
	by layout.Point
}

// alternatives returns those of the statements that apply to a cut where it lies.
func (l *tileLayer) alternatives(cut *chip.Shape, m *localMetal, stated []*layout.Enclosure) (all []alternative) {
	var depth, width, tier int64
	for _, e := range stated {
		depth = max(depth, e.First, e.Second)
	}
	if slices.ContainsFunc(stated, func(e *layout.Enclosure) bool { return e.Width > 0 }) {
		width = m.widest(&l.merger, func(box layout.Rect) bool { return rects.Holds(box, cut.Box) })
	}
	for _, e := range stated {
		switch {
		case e.Width > width, e.Length > 0 && m.runThrough(cut.Box, e.Length) < e.Length:
		case e.AtLineEnd:
			for _, inX := range m.lineEndsAt(cut.Box, e.LineEnd, depth) {
				if inX {
					all = append(all, alternative{e, layout.Pt(e.First, e.Second)})
				} else {
					all = append(all, alternative{e, layout.Pt(e.Second, e.First)})
				}
			}
		default:
			for _, by := range overhangs(e, cut.Box) {
				all = append(all, alternative{e, by})
			}
		}
	}
	for _, a := range all {
		tier = max(tier, a.Width)
	}
	if slices.ContainsFunc(all, func(a alternative) bool { return a.Width == tier && a.ExtraCut > 0 && l.hasExtraCut(cut, a.ExtraCut) }) {
		tier = 0
	}
	all = slices.DeleteFunc(all, func(a alternative) bool { return a.Width != tier })
	if slices.ContainsFunc(all, func(a alternative) bool { return a.LineEndOnly }) {
		return slices.DeleteFunc(all, func(a alternative) bool { return !a.LineEndOnly })
	}
	return all
}

// hasExtraCut reports whether another cut on the same two metals is at most so far away.
func (l *tileLayer) hasExtraCut(cut *chip.Shape, within int64) bool {
	metals := l.metalsJoined(l.rules.id, l.viaOf(cut))
	return slices.ContainsFunc(l.drawn.around(nil, cut.Box.Grow(within)), func(b *chip.Shape) bool {
		return b.Owner == cut.Owner && !b.Is(chip.Bare) && !b.Touches(cut) && l.rules.distance(cut.Box, b.Box) <= float64(within) &&
			!slices.ContainsFunc(metals[:], func(id layout.LayerID) bool { return id != layout.NoLayer && !l.sharesMetal(id, cut, b) })
	})
}

// judgeEnclosure marks a cut that meets no alternative, by the one that it misses least.
func (l *tileLayer) judgeEnclosure(cut *chip.Shape, m *localMetal, metal layout.LayerID, all []alternative) {
	if len(all) == 0 || slices.ContainsFunc(all, func(a alternative) bool { return m.encloses(cut, a.by) }) {
		return
	}
	misses := make([]marker, len(all))
	for i, a := range all {
		has, needs := m.shortfall(cut, a.by)
		misses[i] = marker{box: cut.Box, other: metal, measured: float64(has), required: needs, statement: finding.Stated(l.Design, a.Statement)}
	}
	l.mark(slices.MinFunc(misses, func(a, b marker) int {
		return cmp.Or(cmp.Compare(float64(a.required)-a.measured, float64(b.required)-b.measured),
			cmp.Compare(a.required, b.required), cmp.Compare(a.statement, b.statement))
	}), cut, cut)
}

// shortfall returns the overhang that falls shortest of what is asked. That of a
// cut which is not covered is negative: how far the cut must shrink.
func (m *localMetal) shortfall(cut *chip.Shape, by layout.Point) (has, needs int64) {
	if !m.encloses(cut, layout.Point{}) {
		half := (rects.Width(cut.Box) + 1) / 2
		return largest(-half, -1, func(n int64) bool { return m.covers(cut.Box.Grow(n)) }), min(by.X, by.Y)
	}
	inX := func(y int64) int64 {
		return largest(0, by.X, func(x int64) bool { return m.encloses(cut, layout.Pt(x, y)) })
	}
	inY := func(x int64) int64 {
		return largest(0, by.Y, func(y int64) bool { return m.encloses(cut, layout.Pt(x, y)) })
	}
	x, y := inX(0), inY(0)
	if x == by.X && y == by.Y {
		// Only a corner is bare, and the smaller step clears it.
		if x, y = inX(by.Y), inY(by.X); by.X-x < by.Y-y {
			return x, by.X
		}
		return y, by.Y
	}
	if by.X-x > by.Y-y {
		return x, by.X
	}
	return y, by.Y
}

// mayEndAt is false if a cut's metal has no line end shorter than width at most depth past the cut.
func (l *tileLayer) mayEndAt(cut *chip.Shape, width, depth int64) bool {
	for _, shape := range l.drawn.touching(geom.RectEnvelope(cut.Box.Grow(max(depth, 0)))) {
		a := &l.drawn.shapes[shape]
		if a.Owner != cut.Owner {
			continue
		}
		short := l.mayEnd(shape, width)
		for i := range turns {
			if short&(1<<i) != 0 && turns[i].front(&a.Box)-turns[i].front(&cut.Box) <= depth {
				return true
			}
		}
	}
	return false
}

func (l *tileLayer) checkLineEndEnclosures() {
	var m localMetal
	for cut := range l.routedCuts {
		metals := l.metalsJoined(l.rules.id, l.viaOf(cut))
		for _, e := range l.rules.LineEndEnclosures {
			for _, metal := range metals {
				if !holdsOn(e.Side, l.rules.id, metal) || e.Class != "" && e.Class != l.rules.classOf(cut.Box).Name {
					continue
				}
				if !l.layer(metal).mayEndAt(cut, e.Width, e.Overhang-1) {
					continue
				}
				m.gather(l.layer(metal), cut.Owner, cut.Box.Grow(e.Overhang+e.Width+1))
				for distance := range m.lineEndsAt(cut.Box, e.Width, e.Overhang-1) {
					statement := finding.Stated(l.Design, e.Statement)
					l.mark(marker{box: cut.Box, other: metal, measured: float64(distance), required: e.Overhang, statement: statement}, cut, cut)
				}
			}
		}
	}
}
