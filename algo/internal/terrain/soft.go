package terrain

import (
	"cmp"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// piece is a connected part of some wires in the interior of some areas.
type piece struct {
	wires []int32
	// entered are the soft areas that it runs in or along.
	entered []int32
	length  geom.Length
}

// Overlong returns, for each connected piece that breaks a soft limit, the
// indices of its wires. The wires must be octilinear, keep out of hard obstacles
// and meet only at their ends.
//
// With open seams each obstacle stands alone. With closed seams a limit holds
// in the union of the obstacles that have that limit or a lower one.
func (t *Terrain) Overlong(wires []layout.Segment) [][]int32 {
	m := measure{t, borrow(), wires}
	defer probes.Put(m.probe)
	all := make([]int32, len(wires))
	for i := range all {
		all[i] = int32(i)
	}
	var found [][]int32
	// Every piece that a limit applies to lies within a piece in the union of all.
	for _, whole := range m.pieces(all, func(int32) bool { return true }) {
		slices.SortFunc(whole.entered, func(a, b int32) int {
			return cmp.Or(cmp.Compare(t.areas[a].limit, t.areas[b].limit), cmp.Compare(a, b))
		})
		for _, a := range slices.CompactFunc(whole.entered, t.sameRule) {
			if whole.length.Cmp(geom.Length{Straight: t.areas[a].limit}) <= 0 {
				break
			}
			found = m.appendBreaches(found, whole.wires, a)
		}
	}
	return found
}

// sameRule reports whether two soft areas measure the same pieces against the same limit.
func (t *Terrain) sameRule(a, b int32) bool {
	return a == b || t.closed && t.areas[a].limit == t.areas[b].limit
}

// Limit returns the lowest limit of the soft obstacles that s runs in or along.
func (t *Terrain) Limit(s layout.Segment) int64 {
	m := measure{Terrain: t, probe: borrow()}
	defer probes.Put(m.probe)
	limit := int64(math.MaxInt64)
	for _, stretch := range m.stretches(Along(s), func(int32) bool { return true }) {
		for _, a := range stretch.entered {
			limit = min(limit, t.areas[a].limit)
		}
	}
	return limit
}

// Spent returns, for each soft obstacle near the end of a path, the length of
// the piece that the path ends in. Paths with the same end get the same obstacles.
func (t *Terrain) Spent(path []layout.Segment) (spent []float64) {
	m := measure{Terrain: t, probe: borrow()}
	defer probes.Put(m.probe)
	for _, a := range t.index.appendNear(nil, Ray{path[len(path)-1].B, Compass[0], 1}, Span{0, 1}) {
		if !t.areas[a].soft {
			continue
		}
		var length geom.Length
		for _, w := range slices.Backward(path) {
			r := Along(layout.Segment{A: w.B, B: w.A})
			inside := m.stretches(r, t.countsFor(a))
			if inside == nil || inside[0].From > 0 || !m.interior(w.B, t.countsFor(a)) {
				break
			}
			if length = length.Add(geom.OctilinearDistance(w.B, r.At(inside[0].To))); inside[0].To < r.Steps {
				break
			}
		}
		spent = append(spent, length.Float())
	}
	return spent
}

// countsFor returns which areas make the union that the limit of a holds in.
func (t *Terrain) countsFor(a int32) func(int32) bool {
	return func(b int32) bool {
		return a == b || t.closed && (!t.areas[b].soft || t.areas[b].limit <= t.areas[a].limit)
	}
}

type measure struct {
	*Terrain
	*probe
	wires []layout.Segment
}

// appendBreaches appends the pieces of some wires that break the limit of area a.
func (m measure) appendBreaches(found [][]int32, wires []int32, a int32) [][]int32 {
	limit := m.areas[a].limit
	for _, p := range m.pieces(wires, m.countsFor(a)) {
		applies := slices.ContainsFunc(p.entered, func(b int32) bool { return m.sameRule(a, b) })
		if applies && p.length.Cmp(geom.Length{Straight: limit}) > 0 {
			found = append(found, p.wires)
		}
	}
	return found
}

// pieces returns the connected parts of wires in the union of the areas that count.
func (m measure) pieces(wires []int32, counts func(int32) bool) []piece {
	var parts []piece
	var sets container.Sets
	atEnd := map[layout.Point]int32{}
	for _, w := range wires {
		r := Along(m.wires[w])
		for _, s := range m.stretches(r, counts) {
			id := sets.Add()
			parts = append(parts, piece{[]int32{w}, s.entered, geom.OctilinearDistance(r.At(s.From), r.At(s.To))})
			for _, end := range [...]int64{s.From, s.To} {
				if end != 0 && end != r.Steps {
					continue
				}
				if other, met := atEnd[r.At(end)]; !met {
					atEnd[r.At(end)] = id
				} else if m.interior(r.At(end), counts) {
					sets.Union(id, other)
				}
			}
		}
	}
	for i, p := range parts {
		if root := &parts[sets.Find(int32(i))]; root != &parts[i] {
			root.wires, root.entered = append(root.wires, p.wires...), append(root.entered, p.entered...)
			root.length, parts[i].wires = root.length.Add(p.length), nil
		}
	}
	parts = slices.DeleteFunc(parts, func(p piece) bool { return p.wires == nil })
	for i, p := range parts {
		slices.Sort(p.wires)
		parts[i].wires = slices.Compact(p.wires)
	}
	return parts
}

// stretch is a longest part of a ray in the interior of a union of areas.
type stretch struct {
	Span
	entered []int32
}

func (m measure) stretches(r Ray, counts func(int32) bool) []stretch {
	type visit struct {
		Span
		area int32
	}
	visits := make([]visit, 0, 8)
	m.near = m.index.appendNear(m.near[:0], r, Span{0, r.Steps})
	m.cover.reset()
	for _, a := range m.near {
		if !counts(a) {
			continue
		}
		before := [2]int{len(m.cover[0]), len(m.cover[1])}
		m.clip(&m.cover, &m.areas[a], r)
		for hand := 0; hand < 2 && m.areas[a].soft; hand++ {
			for _, s := range m.cover[hand][before[hand]:] {
				visits = append(visits, visit{s, a})
			}
		}
	}
	var found []stretch
	m.spans = m.cover.appendInside(m.spans[:0])
	for _, s := range m.spans {
		next := stretch{Span: s}
		for _, v := range visits {
			if max(v.From, s.From) < min(v.To, s.To) {
				next.entered = append(next.entered, v.area)
			}
		}
		found = append(found, next)
	}
	return found
}

// interior reports whether the areas that count surround a point.
func (m measure) interior(at layout.Point, counts func(int32) bool) bool {
	m.near = m.index.appendNear(m.near[:0], Ray{at, Compass[0], 1}, Span{0, 1})
	for _, a := range m.near {
		if core := m.areas[a].core; core != nil && core.Contains(at) && counts(a) {
			return true
		}
	}
	return !slices.ContainsFunc(Compass[:], func(step layout.Point) bool { return m.stretches(Ray{at, step, 1}, counts) == nil })
}
