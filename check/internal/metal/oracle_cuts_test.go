package metal

import (
	"maps"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/layout"
)

// This part of the oracle judges the rules on cuts, in unit squares too.

func (ps plates) widest(test func(layout.Rect) bool) (width int64) {
	for _, box := range ps.maximal() {
		if test(box) {
			width = max(width, shortSide(box))
		}
	}
	return width
}

func (o *shapeOracle) cuts() {
	metal := o.on(m1)
	for _, cut := range o.on(v1) {
		if !o.enclosed(cut) || slices.ContainsFunc(o.Layers.At(v1).LineEndEnclosures, func(e layout.LineEndEnclosure) bool {
			return len(lineEndsNear(metal, cut.Rect, e.Width, e.Overhang)) > 0
		}) {
			o.see(finding.Enclosure, v1, cut.Rect)
		}
		for _, m := range o.Layers.At(m1).MinCuts {
			needs := metal.widest(func(box layout.Rect) bool { return overlap(box, cut.Rect) }) > m.Width
			if m.Distance > 0 {
				needs = !needs && slices.ContainsFunc(metal.polygons(), func(p plates) bool {
					return p.fills(cut.Rect) && p.widest(func(box layout.Rect) bool {
						return max(box.Dx(), box.Dy()) > m.Length && below(box, cut.Rect, m.Distance)
					}) > m.Width
				})
			}
			if needs && o.countWith(cut, m.Within) < m.Cuts {
				o.see(finding.MinCut, v1, cut.Rect)
			}
		}
	}
}

// enclosed lists, by their WIDTH, the overhangs that would do for a cut on m1.
func (o *shapeOracle) enclosed(cut plate) bool {
	metal, square := o.on(m1), cut.Dx() == cut.Dy()
	stated := slices.DeleteFunc(slices.Clone(o.Layers.At(v1).Enclosures), func(e layout.Enclosure) bool { return square && e.Class == "bar" })
	if slices.ContainsFunc(stated, func(e layout.Enclosure) bool { return e.Class != "" }) {
		stated = slices.DeleteFunc(stated, func(e layout.Enclosure) bool { return e.Class == "" })
	}
	var depth, tier, extra int64
	for _, e := range stated {
		depth = max(depth, e.First, e.Second)
	}
	width := metal.widest(func(box layout.Rect) bool { return box.Union(cut.Rect) == box })
	ways, only := map[int64][]layout.Point{}, map[int64][]layout.Point{}
	for _, e := range stated {
		if e.Width > width || e.Length > longerRun(metal, cut.Rect) {
			continue
		}
		inX := map[bool]bool{true: true, false: true}
		if e.AtLineEnd {
			inX = lineEndsNear(metal, cut.Rect, e.LineEnd, depth+1)
		} else if e.EndSide && !square {
			inX = map[bool]bool{cut.Dx() > cut.Dy(): true}
		}
		for x := range maps.Keys(inX) {
			by := map[bool]layout.Point{true: {X: e.First, Y: e.Second}, false: {X: e.Second, Y: e.First}}[x]
			if ways[e.Width], tier, extra = append(ways[e.Width], by), e.Width, e.ExtraCut; e.LineEndOnly {
				only[e.Width] = append(only[e.Width], by)
			}
		}
	}
	if extra > 0 && slices.ContainsFunc(o.on(v1), func(other plate) bool {
		_, dx, dy := offsets(cut.Rect, other.Rect)
		dx, dy = max(dx, 0), max(dy, 0)
		return other != cut && dx*dx+dy*dy <= extra*extra && o.joins(m1, cut, other) && o.joins(m2, cut, other)
	}) {
		tier = 0
	}
	maps.Copy(ways, only)
	return ways[tier] == nil || slices.ContainsFunc(ways[tier], func(by layout.Point) bool {
		return metal.fills(layout.Rect{Min: cut.Min.Sub(by), Max: cut.Max.Add(by)})
	})
}

// longerRun counts the squares of metal in a row or a column through a cut's centre.
func longerRun(metal plates, cut layout.Rect) (longer int64) {
	for _, step := range []layout.Point{{X: 1}, {Y: 1}} {
		at, run := layout.Pt((cut.Min.X+cut.Max.X)/2, (cut.Min.Y+cut.Max.Y)/2), int64(0)
		for metal.has(at.X-step.X, at.Y-step.Y) {
			at = at.Sub(step)
		}
		for ; metal.has(at.X, at.Y); at = at.Add(step) {
			run++
		}
		longer = max(longer, run)
	}
	return longer
}

// lineEndsNear walks back from each line end shorter than width, to see if it
// meets a cut in so many steps. It tells whether those that do lie in x from it.
func lineEndsNear(metal plates, cut layout.Rect, width, steps int64) map[bool]bool {
	inCut, inX := squaresOf(cut), map[bool]bool{}
	for _, ring := range squaresOf(metal.boxes()...).rings() {
		for i, edge := range ring {
			for _, p := range edge {
				at := p.square
				for n := int64(0); n < steps && metal.has(at.X, at.Y); n, at = n+1, at.Sub(p.right()) {
					if inCut[at] && int64(len(edge)) < width && wrap(ring, i-1).turnTo(edge) > 0 && edge.turnTo(wrap(ring, i+1)) > 0 {
						inX[p.ahead.X == 0] = true
					}
				}
			}
		}
	}
	return inX
}

// joins reports whether a layer's metal joins two cuts in the box around them.
func (o *shapeOracle) joins(layer layout.LayerID, a, b plate) bool {
	return b.owner == o.net && slices.ContainsFunc(o.on(layer).where(func(p plate) bool { return overlap(p.Rect, a.Union(b.Rect)) }).polygons(), func(p plates) bool {
		return p.fills(a.Rect) && p.fills(b.Rect)
	})
}

// neighbours counts the cuts nearer to one than within, at offsets that pass a test.
func (o *shapeOracle) neighbours(cut plate, within int64, test func(dx, dy int64) bool) int {
	return len(o.all.where(func(p plate) bool {
		_, dx, dy := offsets(cut.Rect, p.Rect)
		return p.layer == v1 && p != cut && below(cut.Rect, p.Rect, within) && test(dx, dy)
	}))
}

// countWith counts the cuts that count together with one.
func (o *shapeOracle) countWith(cut plate, within int64) int {
	polygons := slices.Concat(o.on(m1).polygons(), o.on(m2).polygons())
	alike := o.on(v1).where(func(other plate) bool {
		return !slices.ContainsFunc(polygons, func(p plates) bool { return p.fills(cut.Rect) != p.fills(other.Rect) })
	})
	for _, chain := range alike.clumps(func(a, b plate) bool { return within == 0 || below(a.Rect, b.Rect, within) }) {
		if slices.Contains(chain, cut) {
			return len(chain.clumps(func(a, b plate) bool { return a.Touches(b.Rect) }))
		}
	}
	return 0
}

// cutGaps judges the net's cuts against all others, by spacings with a condition.
func (o *shapeOracle) cutGaps() {
	l := o.Layers.At(v1)
	for _, a := range o.on(v1) {
		for _, b := range o.all.where(func(p plate) bool { return p.layer == v1 && p.object != a.object }) {
			both := a.Union(b.Rect)
			joined := o.joins(m1, a, b) || o.joins(m2, a, b)
			_, dx, dy := offsets(a.Rect, b.Rect)
			var need int64
			either := func(within int64, test func(dx, dy int64) bool) int {
				return max(o.neighbours(a, within, test), o.neighbours(b, within, test))
			}
			for _, s := range l.CutSpacings {
				if s.ExceptSamePower && a.supply && b.owner == o.net || either(s.Within, func(_, _ int64) bool { return true }) < s.AdjacentCuts {
					continue
				}
				if s.SameMetal && joined {
					need = s.Min
					break
				}
				if !s.SameMetal && max(a.Dx()*a.Dy(), b.Dx()*b.Dy()) >= s.Area && (!s.ParallelOverlap || min(dx, dy) < 0 && !joined) {
					need = max(need, s.Min)
				}
			}
			for i := 0; l.Orthogonal != nil && i < len(l.Orthogonal.Rows); i++ {
				if row := l.Orthogonal.Rows[i]; either(row.Within, func(x, y int64) bool { return dx < 0 && y < 0 || dy < 0 && x < 0 }) > 0 {
					need = max(need, row.Min)
				}
			}
			for _, t := range l.CutTables {
				// The table has bars against all cuts, by the bar's end and by its side.
				for _, bar := range []plate{a, b} {
					switch gaps := t.Rows[0].Gaps; {
					case bar.Dx() == bar.Dy():
						need = max(need, t.Default)
					case min(dx, dy) >= 0:
						need = max(need, gaps[0][0], gaps[1][0])
					case dy < 0 == (bar.Dx() > bar.Dy()):
						need = max(need, gaps[0][1])
					default:
						need = max(need, gaps[1][1])
					}
				}
			}
			if below(a.Rect, b.Rect, need) {
				o.seen = append(o.seen, witness{rule: finding.CutSpacing, layer: v1, names: names(a.owner, b.owner), box: both})
			}
		}
	}
}
