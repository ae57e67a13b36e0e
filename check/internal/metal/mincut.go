package metal

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/internal/geom/rects"
	"github.com/keepout-eda/keepout/layout"
)

// minCutRule flags too few cuts on or near wide metal. The metal's layer states
// the rule, and the cut's layer runs it.
var minCutRule = rule{
	name:    finding.MinCut,
	doc:     "a via on wide metal with too few cuts",
	applies: func(r *layerRules) bool { return r.minCuts != nil },
	reach: func(r *layerRules) (reach int64) {
		for _, m := range r.minCuts {
			reach = max(reach, r.longestCut+m.reach())
		}
		return reach
	},
	partners:  metalsAround,
	run:       (*tileLayer).checkCutCounts,
	wholeNet:  true,
	dimension: inCuts,
	message: func(w wording) string {
		return fmt.Sprintf("a via of %s has %s, where wide metal on %s needs %s", w.subject, w.has, w.Layers.At(w.other).Name, w.needs)
	},
}

// minCut is a MINIMUMCUT of a metal beside a cut layer.
type minCut struct {
	layout.MinCut
	metal layout.LayerID
}

func (m minCut) reach() int64 { return m.Distance + max(m.Width, m.Length) + 1 }

// minCutsAt returns the statements that hold for a cut layer.
func minCutsAt(d *layout.Design, cut layout.LayerID) (all []minCut) {
	for _, step := range [...]layout.LayerID{-1, 1} {
		for id := cut + step; id > 0 && int(id) <= d.Layers.Len(); id += step {
			l := d.Layers.At(id)
			for _, m := range l.MinCuts {
				if m.Cuts > 1 && holdsOn(m.From, id, cut) {
					all = append(all, minCut{m, id})
				}
			}
			if l.Kind == layout.RoutingLayer && !l.MIMCap {
				break
			}
		}
	}
	return all
}

// cutGroup is the cuts that join the same two polygons.
type cutGroup struct {
	metals   [2]layout.LayerID
	polygons [2]*polygon
}

func (l *tileLayer) checkCutCounts() {
	wide := map[chip.Owner]bool{}
	for _, m := range l.rules.minCuts {
		metal := l.layer(m.metal)
		for i := range metal.mergedPolygons() {
			if p := &metal.polygons[i]; p.widthAtMost() > m.Width {
				wide[metal.drawn.shapes[p.first].Owner] = true
			}
		}
	}
	groups := map[cutGroup][]*chip.Shape{}
	for i := range l.drawn.shapes {
		cut := &l.drawn.shapes[i]
		if cut.Is(chip.Bare|chip.Blocking) || !wide[cut.Owner] {
			continue
		}
		g := cutGroup{metals: l.metalsJoined(l.rules.id, l.viaOf(cut))}
		for side, metal := range g.metals {
			if metal != layout.NoLayer {
				g.polygons[side] = l.layer(metal).polygonUnder(cut)
			}
		}
		if slices.ContainsFunc(l.rules.minCuts, func(m minCut) bool { return l.mayNeed(g, m) }) {
			groups[g] = append(groups[g], cut)
		}
	}
	for g, cuts := range groups {
		for _, m := range l.rules.minCuts {
			if l.mayNeed(g, m) {
				l.judgeCutCounts(cuts, m)
			}
		}
	}
}

// mayNeed is false if the group's metal is too thin for a statement. Wide
// metal near a cut may join that outside the tile.
func (l *tileLayer) mayNeed(g cutGroup, m minCut) bool {
	side := slices.Index(g.metals[:], m.metal)
	return side >= 0 && g.polygons[side] != nil && (g.polygons[side].widthAtMost() > m.Width || m.Distance > 0 && !l.wholeNets)
}

// polygonUnder returns the polygon of a cut's owner that the cut lies on, if any.
func (l *tileLayer) polygonUnder(cut *chip.Shape) *polygon {
	first := int32(-1)
	for _, i := range l.drawn.touching(cut.Envelope()) {
		if a := &l.drawn.shapes[i]; a.Owner == cut.Owner && !a.Is(chip.Bare) && geom.Overlap(a.Box, cut.Box) &&
			(first < 0 || geom.ComparePoints(a.Box.Min, l.drawn.shapes[first].Box.Min) < 0) {
			first = i
		}
	}
	if first < 0 {
		return nil
	}
	return l.polygonOf(first)
}

func (l *tileLayer) judgeCutCounts(group []*chip.Shape, m minCut) {
	for _, cuts := range l.countedTogether(group, m.Within) {
		count, box := l.countCuts(cuts, m.Cuts), cuts[0].Box
		if count >= m.Cuts {
			continue
		}
		for _, cut := range cuts {
			box = box.Union(cut.Box)
		}
		for _, cut := range cuts {
			if cut.Is(chip.Routed) && cut.Box.Touches(l.core) && l.needsCuts(cut, m) {
				statement := finding.Stated(l.Design, m.Statement)
				l.mark(marker{box: box, other: m.metal, measured: float64(count), required: int64(m.Cuts), statement: statement}, cut, cut)
			}
		}
	}
}

// countedTogether splits a group into chains of cuts that are nearer than within, unless that is 0.
func (l *tileLayer) countedTogether(group []*chip.Shape, within int64) [][]*chip.Shape {
	if within == 0 || len(group) == 1 {
		return [][]*chip.Shape{group}
	}
	boxes := make([]layout.Rect, len(group))
	for i, cut := range group {
		boxes[i] = cut.Box
	}
	var finder rects.Finder
	var sets container.Sets
	sets.Reset(len(group))
	finder.Fill(boxes, within, rects.Everywhere)
	finder.Pairs(l.ctx, func(i, j int32) {
		if l.rules.within(boxes[i], boxes[j], within) {
			sets.Union(i, j)
		}
	})
	chains := make([][]*chip.Shape, len(group))
	for i, cut := range group {
		root := sets.Find(int32(i))
		chains[root] = append(chains[root], cut)
	}
	return slices.DeleteFunc(chains, func(cuts []*chip.Shape) bool { return cuts == nil })
}

// countCuts counts up to enough. A cut counts as its class says, and shapes that touch are one cut.
func (l *tileLayer) countCuts(cuts []*chip.Shape, enough int) (count int) {
	slices.SortFunc(cuts, func(a, b *chip.Shape) int {
		return cmp.Or(geom.ComparePoints(a.Box.Min, b.Box.Min), geom.ComparePoints(b.Box.Max, a.Box.Max))
	})
	for i := 0; i < len(cuts) && count < enough; i++ {
		if !slices.ContainsFunc(cuts[:i], cuts[i].Touches) {
			count += max(l.rules.classOf(cuts[i].Box).Cuts, 1)
		}
	}
	return count
}

// needsCuts reports whether a cut is on the wide metal of a statement or, if that has a distance, near it.
func (l *tileLayer) needsCuts(cut *chip.Shape, m minCut) bool {
	var metal localMetal
	layer := l.layer(m.metal)
	metal.gather(layer, cut.Owner, cut.Box.Grow(m.reach()))
	onWide := metal.widest(&l.merger, func(box layout.Rect) bool { return geom.Overlap(box, cut.Box) }) > m.Width
	if m.Distance == 0 || onWide {
		return m.Distance == 0 && onWide
	}
	joined := func(box layout.Rect) bool {
		return !l.wholeNets || layer.polygonUnder(&chip.Shape{Box: box, Owner: cut.Owner}) == layer.polygonUnder(cut)
	}
	return metal.widest(&l.merger, func(box layout.Rect) bool {
		return rects.Width(box) > m.Width && rects.Length(box) > m.Length && l.rules.within(box, cut.Box, m.Distance) && joined(box)
	}) > m.Width
}
