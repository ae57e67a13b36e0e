package metal

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/layout"
)

// This is the oracle's part for the spacings by width, and at edges and corners.

func (o *oracle) need(a, b, run int64) int64 {
	need := max(o.stated(a, b, run), o.stated(b, a, run))
	if t := o.RunLengths; t != nil {
		row, column := 0, 0
		for row+1 < len(t.Widths) && t.Widths[row+1] < max(a, b) {
			row++
		}
		for column+1 < len(t.Lengths) && t.Lengths[column+1] < run {
			column++
		}
		need = max(need, t.Gaps[row][column])
	}
	if t := o.TwoWidths; t != nil {
		index := func(width int64) int {
			i := len(t.Rows) - 1
			for i > 0 && (t.Rows[i].Width >= width || t.Rows[i].HasRunLength && t.Rows[i].RunLength >= run) {
				i--
			}
			return i
		}
		need = max(need, t.Rows[index(a)].Gaps[index(b)])
	}
	return need
}

// stated returns what the SPACING statements ask of shape a. It knows one LENGTHTHRESHOLD, with no range.
func (o *oracle) stated(a, b, run int64) (need int64) {
	for _, s := range o.Spacings {
		if s.Ranged && (a < s.Low || a > s.High) || s.OtherRanged && (b < s.OtherLow || b > s.OtherHigh) {
			continue
		}
		if o.LengthThresholds != nil && run <= o.LengthThresholds[0].Length && (!s.Ranged || s.UseLengthThreshold) {
			s.Min = o.LengthThresholds[0].Min
		}
		need = max(need, s.Min)
	}
	return need
}

func (o *oracle) width(owner string, r layout.Rect) int64 {
	if owner == obstacles && !o.tech.TrueObstructionWidth {
		return o.MinWidth
	}
	return min(r.Dx(), r.Dy())
}

// turnedOracle judges what faces right on a turned layer.
type turnedOracle struct {
	*oracle
	back layout.Transform
	// along says that the layer's direction is now x.
	along  bool
	owners []plates
	cuts   plates
}

func (o *oracle) edgesAndCorners(cuts plates) {
	for turn, back := range quarterTurns {
		t := turnedOracle{o, layout.Transform{Orient: back}, (turn == back) == (o.Direction != layout.Vertical), o.all.turned(turn).byOwner(), cuts.turned(turn)}
		for _, own := range t.owners {
			for _, rule := range o.LineEnds {
				t.lineEnds(own, rule)
			}
			for _, rule := range o.LineEndKeepouts {
				t.keepouts(own, rule)
			}
			for _, rule := range o.CornerSpacings {
				t.cornerGaps(own, rule)
			}
			if o.Notches != nil || o.NotchEnds != nil {
				t.notches(own)
			}
			if o.Influence != nil {
				t.influence(own)
			}
			for _, rule := range o.StubSpacings {
				t.stubs(own, rule)
			}
		}
	}
}

func (t turnedOracle) seeGap(a, b plates, from, to layout.Rect, optional bool) {
	box, _, _ := offsets(from, to)
	t.see(finding.Spacing, a[0].owner, b[0].owner, t.back.Rect(box), optional)
}

// ends returns the line ends that face right, or left.
func (ps plates) ends(right bool, width int64) []layout.Rect {
	return slices.DeleteFunc(ps.edges(right), func(e layout.Rect) bool {
		x := inside(e, right).Min.X
		return e.Dy() >= width || ps.has(x, e.Min.Y-1) || ps.has(x, e.Max.Y)
	})
}

// inside returns the strip of metal along an edge.
func inside(edge layout.Rect, right bool) layout.Rect {
	if right {
		edge.Min.X--
	} else {
		edge.Max.X++
	}
	return edge
}

// facing visits the parts of left edges that are less than depth ahead of an
// edge, and at most within past its ends.
func (t turnedOracle) facing(edge layout.Rect, depth, within int64, visit func(other plates, whole, part layout.Rect)) {
	for _, other := range t.owners {
		for _, f := range other.edges(false) {
			lo, hi := max(f.Min.Y, edge.Min.Y-within), min(f.Max.Y, edge.Max.Y+within)
			if edge.Min.X < f.Min.X && f.Min.X < edge.Min.X+depth && lo < hi {
				visit(other, f, layout.Box(f.Min.X, lo, f.Min.X, hi))
			}
		}
	}
}

func (t turnedOracle) lineEnds(own plates, rule layout.LineEndSpacing) {
	within := rule.Within
	if rule.HasExtension {
		if within = rule.Extension; !t.along {
			within = rule.WrongWayExtension
		}
	}
	for _, end := range own.ends(true, rule.Width) {
		if t.flanked(end, rule) < rule.ParallelEdges {
			continue
		}
		judge := func(other plates, face layout.Rect) {
			if !own.fixed().fills(inside(end, true)) || !other.fixed().fills(inside(face, false)) {
				t.seeGap(own, other, end, face, false)
			}
		}
		var endToEnd []plate
		t.facing(end, max(rule.Min, rule.EndToEnd, rule.OneCut, rule.TwoCuts), within, func(other plates, whole, part layout.Rect) {
			if rule.EndToEnd == 0 || !slices.Contains(other.ends(false, cmp.Or(rule.OtherEndWidth, rule.Width)), whole) {
				return
			}
			endToEnd = append(endToEnd, plate{Rect: whole, owner: other[0].owner})
			need := rule.EndToEnd
			if a, b := t.isCut(own, end), t.isCut(other, whole); rule.OneCut != 0 && a && b {
				need = rule.TwoCuts
			} else if rule.OneCut != 0 && (a || b) {
				need = rule.OneCut
			}
			if whole.Min.X-end.Min.X < need {
				judge(other, part)
			}
		})
		t.facing(end, rule.Min, rule.Within, func(other plates, whole, part layout.Rect) {
			if !slices.Contains(endToEnd, plate{Rect: whole, owner: other[0].owner}) {
				judge(other, part)
			}
		})
	}
}

func (t turnedOracle) isCut(own plates, end layout.Rect) bool {
	return slices.ContainsFunc(t.cuts, func(c plate) bool { return c.owner == own[0].owner && c.Touches(end) })
}

// flanked counts the sides of a line end from which a walk gets into metal.
func (t turnedOracle) flanked(end layout.Rect, rule layout.LineEndSpacing) (sides int) {
	for _, side := range [][2]int64{{end.Max.Y, 1}, {end.Min.Y - 1, -1}} {
		if slices.ContainsFunc(t.owners, func(other plates) bool {
			for x := end.Min.X - rule.ParallelWithin; x < end.Min.X+rule.Within; x++ {
				for n := int64(1); n < rule.ParallelSpace; n++ {
					if y := side[0] + n*side[1]; other.has(x, y) && !other.has(x, y-side[1]) {
						return true
					}
				}
			}
			return false
		}) {
			sides++
		}
	}
	return sides
}

// around tells the four unit squares at a point, from the lower left, anticlockwise.
func (ps plates) around(x, y int64) [4]bool {
	return [4]bool{ps.has(x-1, y-1), ps.has(x, y-1), ps.has(x, y), ps.has(x-1, y)}
}

func (ps plates) polygons() []plates {
	return ps.clumps(func(a, b plate) bool { return a.Touches(b.Rect) })
}

func (t turnedOracle) keepouts(own plates, k layout.LineEndKeepout) {
	for _, end := range own.ends(true, k.Width) {
		box := layout.Box(end.Min.X-k.Back, end.Min.Y-k.Side, end.Min.X+k.Ahead, end.Max.Y+k.Side)
		old := own.fixed().fills(inside(end, true))
		for _, other := range t.owners {
			for _, p := range other.polygons() {
				if p[0].owner == own[0].owner && p.has(end.Min.X-1, end.Min.Y) {
					continue
				}
				for _, cell := range p.cells(box) {
					x, y := cell.Min.X, cell.Min.Y
					q := p.around(x, y)
					straight := q[0] == q[1] && q[2] == q[3] || q[0] == q[3] && q[1] == q[2]
					switch {
					case !k.CornerOnly && q[2] && (!old || !p.fixed().has(x, y)):
						t.seeGap(own, other, end, cell, false)
					case k.CornerOnly && !straight && x > box.Min.X && y > box.Min.Y && (!old || q != p.fixed().around(x, y)):
						t.seeGap(own, other, end, layout.Rect{Min: cell.Min, Max: cell.Min}, false)
					}
				}
			}
		}
	}
}

// corner is a convex one, with the gap that it asks for.
type corner struct {
	layout.Point
	need         int64
	old, excused bool
}

// upperRight lists those corners.
func (t turnedOracle) upperRight(own plates, rule layout.CornerSpacing) (all []corner) {
	convex := [4]bool{true}
	for _, r := range own.maximal() {
		if own.around(r.Max.X, r.Max.Y) != convex {
			continue
		}
		c := corner{Point: r.Max, old: own.fixed().has(r.Max.X-1, r.Max.Y-1)}
		for _, row := range rule.Rows {
			if t.width(own[0].owner, r) > row.Width {
				c.need = row.Min
			}
		}
		c.excused = slices.ContainsFunc(own.ends(true, rule.ExceptLineEnd), func(e layout.Rect) bool { return e.Max == r.Max }) ||
			slices.ContainsFunc(own.turned(layout.FW).ends(true, rule.ExceptLineEnd), func(e layout.Rect) bool { return e.Max == layout.Pt(r.Max.Y, r.Max.X) })
		all = append(all, c)
	}
	return all
}

func (t turnedOracle) cornerGaps(own plates, rule layout.CornerSpacing) {
	corners := t.upperRight(own, rule)
	for _, other := range t.owners {
		if rule.ExceptSameNet && own[0].owner == other[0].owner {
			continue
		}
		for _, b := range t.upperRight(other.turned(layout.S), rule) {
			for _, a := range corners {
				along, across := -b.X-a.X, -b.Y-a.Y
				if !t.along {
					along, across = across, along
				}
				within := a.need
				if rule.CornerOnly {
					within = rule.Within
				}
				if along >= 0 && across >= 0 && along < a.need && across < within && (!a.old || !b.old) && !a.excused && !b.excused {
					t.seeGap(own, other, layout.Box(a.X, a.Y, a.X, a.Y), layout.Box(-b.X, -b.Y, -b.X, -b.Y), false)
				}
			}
		}
	}
}

// notches walks out of each one that opens to the left.
func (t turnedOracle) notches(own plates) {
	for _, e := range own.edges(false) {
		x, depth := e.Min.X, int64(0)
		for at := x - 1; own.has(at, e.Min.Y-1) && own.has(at, e.Max.Y) && !own.has(at, e.Min.Y) && !own.has(at, e.Max.Y-1); at-- {
			depth++
		}
		if depth == 0 {
			continue
		}
		// judge says whether the first part of the notch is empty, and was there before routing.
		judge := func(length int64) (space layout.Rect, empty, old bool) {
			space = layout.Box(x-min(depth, length), e.Min.Y, x, e.Max.Y)
			fixed := own.fixed()
			return space, !slices.ContainsFunc(own.cells(space), func(c layout.Rect) bool { return own.has(c.Min.X, c.Min.Y) }),
				fixed.fills(inside(e, false)) && fixed.fills(layout.Box(space.Min.X, e.Min.Y-1, x, e.Min.Y)) && fixed.fills(layout.Box(space.Min.X, e.Max.Y, x, e.Max.Y+1))
		}
		for _, rule := range t.Notches {
			if space, empty, old := judge(max(rule.Length, rule.Min)); e.Dy() < rule.Min && (rule.Length == 0 || depth < rule.Length) && empty && !old {
				t.seeGap(own, own, space, space, false)
			}
		}
		for _, rule := range t.NotchEnds {
			if _, empty, old := judge(rule.NotchLength); e.Dy() <= rule.NotchSpacing && depth >= rule.NotchLength && empty {
				t.notchEnd(own, e, old, rule)
			}
		}
	}
}

func (t turnedOracle) notchEnd(own plates, bottom layout.Rect, old bool, rule layout.NotchEndSpacing) {
	for y := bottom.Min.Y; y < bottom.Max.Y; y++ {
		x := bottom.Min.X
		for own.has(x, y) {
			x++
		}
		if back := layout.Box(x, y, x, y+1); x-bottom.Min.X < rule.Width {
			t.facing(back, rule.Min, 0, func(other plates, _, face layout.Rect) {
				if !old || !own.fixed().has(x-1, y) || !other.fixed().has(face.Min.X, y) {
					t.seeGap(own, other, back, face, false)
				}
			})
		}
	}
}

// walk goes up from each unit of a's top that lies below b, and sees a gap if it gets there.
func (t turnedOracle) walk(own, other plates, a, b layout.Rect) {
	for x := max(a.Min.X, b.Min.X); x < min(a.Max.X, b.Max.X); x++ {
		filled := false
		for y := a.Max.Y; y < b.Min.Y; y++ {
			filled = filled || own.has(x, y) || other.has(x, y)
		}
		// An obstacle does not fill the gap to another one, with which only the oracle merges it.
		if (!filled || own[0].owner == obstacles || other[0].owner == obstacles) && (!own.fixed().has(x, a.Max.Y-1) || !other.fixed().has(x, b.Min.Y)) {
			t.seeGap(own, other, layout.Box(x, a.Max.Y, x+1, a.Max.Y), b, filled)
		}
	}
}

func (t turnedOracle) influence(of plates) {
	rows := t.Influence.Rows
	for _, wide := range of.maximal() {
		for _, row := range rows {
			if t.width(of[0].owner, wide) <= row.Width {
				continue
			}
			zone := layout.Box(wide.Max.X, wide.Min.Y, wide.Max.X+row.Within, wide.Max.Y)
			var wires plates
			for i, own := range t.owners {
				for _, r := range own.maximal() {
					if _, dx, dy := offsets(r, zone); dx < 0 && dy < 0 && (r.Dx() > r.Dy() || r.Dx() > rows[len(rows)-1].Width) {
						wires = append(wires, plate{Rect: r.Intersect(zone), object: i})
					}
				}
			}
			for _, a := range wires {
				for _, b := range wires {
					if gap := b.Min.Y - a.Max.Y; 0 < gap && gap < row.Min {
						t.walk(t.owners[a.object], t.owners[b.object], a.Rect, b.Rect)
					}
				}
			}
		}
	}
}

// stubs floods the narrow metal around each wide rectangle, a unit square at a time.
func (t turnedOracle) stubs(own plates, rule layout.StubSpacing) {
	var wides, narrow, ranged plates
	for _, r := range own.maximal() {
		if t.width(own[0].owner, r) >= rule.Low {
			wides = append(wides, plate{Rect: r})
		} else if narrow = append(narrow, plate{Rect: r}); !rule.StubRanged || min(r.Dx(), r.Dy()) <= rule.StubHigh {
			ranged = append(ranged, plate{Rect: r})
		}
	}
	for _, wide := range wides.where(func(p plate) bool { return t.width(own[0].owner, p.Rect) <= rule.High }) {
		reached, front := map[layout.Point]bool{}, []layout.Rect{wide.Rect}
		for range rule.Length {
			var next []layout.Rect
			for _, from := range front {
				for x := from.Min.X - 1; x <= from.Max.X; x++ {
					for y := from.Min.Y - 1; y <= from.Max.Y; y++ {
						if p := layout.Pt(x, y); !reached[p] && narrow.has(x, y) {
							reached[p], next = true, append(next, layout.Box(x, y, x+1, y+1))
						}
					}
				}
			}
			front = next
		}
		for p := range reached {
			if ranged.has(p.X, p.Y) && !wides.has(p.X, p.Y) {
				t.besideStub(own, layout.Box(p.X, p.Y, p.X+1, p.Y+1), rule.Min)
			}
		}
	}
}

func (t turnedOracle) besideStub(own plates, unit layout.Rect, need int64) {
	for _, other := range t.owners {
		for _, b := range other {
			if b.owner == own[0].owner || !below(unit, b.Rect, need) {
				continue
			}
			// Between corners, the tests at the limits decide.
			t.seeGap(own, other, unit, b.Rect, true)
			if b.Min.Y > unit.Max.Y {
				t.walk(own, other, unit, b.Rect)
			}
		}
	}
}
