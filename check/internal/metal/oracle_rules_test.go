package metal

import (
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/layout"
)

// oracle judges one layer.
type oracle struct {
	layout.Layer
	tech layout.Technology
	all  plates
	seen []witness
	// contacts holds the pairs of owners that touch.
	contacts map[string]bool
}

func witnesses(d *layout.Design, all plates) []witness {
	var seen []witness
	for _, w := range d.Wires.All() {
		for _, l := range d.WireRules.At(w.Rule).Layers {
			if l.Layer == w.Layer && w.Width < l.Width {
				seen = append(seen, witness{rule: finding.Width, layer: w.Layer, names: d.Nets.At(w.Net).Name, box: w.Bounds()})
			}
		}
	}
	for id, l := range d.Layers.All() {
		o := oracle{Layer: l, tech: d.Technology, contacts: map[string]bool{}}
		o.all = all.where(func(p plate) bool { return p.layer == id })
		o.touches()
		owners := o.all.byOwner()
		o.corners()
		if l.Kind == layout.CutLayer {
			o.cuts()
		} else if slices.ContainsFunc(o.all, func(p plate) bool { return p.routed }) {
			o.gaps(owners)
			o.edgesAndCorners(all.where(func(p plate) bool { return p.layer == id-1 || p.layer == id+1 }))
			for _, own := range owners {
				o.runs(own)
				o.necks(own)
				o.areas(own)
			}
		}
		for _, w := range o.seen {
			w.layer = id
			seen = append(seen, w)
		}
	}
	return seen
}

func (o *oracle) see(rule finding.Rule, a, b string, box layout.Rect, optional bool) {
	if rule == finding.Spacing || rule == finding.CutSpacing {
		optional = optional || o.contacts[names(a, b)]
	}
	if a == obstacles || b == obstacles {
		// A supply's special wiring may be near a plain blockage.
		near := o.all.where(func(p plate) bool { return p.Touches(box) })
		optional = optional || rule == finding.Spacing &&
			slices.ContainsFunc(near, func(p plate) bool { return p.special && p.supply }) &&
			slices.ContainsFunc(near, func(p plate) bool { return p.owner == obstacles && !p.inCell })
		optional = optional || slices.ContainsFunc(o.all.fixed(), func(pin plate) bool {
			return pin.owner != obstacles && (pin.owner == a || pin.owner == b) && pin.Grow(2*(o.MinWidth+o.need(0, 0, 0))).Touches(box) &&
				slices.ContainsFunc(o.all, func(p plate) bool { return p.owner == obstacles && p.Touches(pin.Rect) })
		})
	}
	o.seen = append(o.seen, witness{rule: rule, names: names(a, b), box: box, optional: optional})
}

// offsets returns the box between two rectangles, and their distances in x and y.
func offsets(a, b layout.Rect) (box layout.Rect, dx, dy int64) {
	lo := layout.Pt(min(a.Max.X, b.Max.X), min(a.Max.Y, b.Max.Y))
	hi := layout.Pt(max(a.Min.X, b.Min.X), max(a.Min.Y, b.Min.Y))
	return layout.Box(lo.X, lo.Y, hi.X, hi.Y), hi.X - lo.X, hi.Y - lo.Y
}

func below(a, b layout.Rect, limit int64) bool {
	_, dx, dy := offsets(a, b)
	dx, dy = max(dx, 0), max(dy, 0)
	return dx*dx+dy*dy < limit*limit
}

func (o *oracle) touches() {
	for _, a := range o.all {
		for _, b := range o.all {
			box, dx, dy := offsets(a.Rect, b.Rect)
			switch {
			case !a.routed && (!a.listed || !b.listed) || a.owner == b.owner || dx > 0 || dy > 0:
			case b.owner != obstacles:
				o.see(finding.Short, a.owner, b.owner, box, false)
				o.contacts[names(a.owner, b.owner)] = true
			case dx < 0 && dy < 0:
				o.contacts[names(a.owner, b.owner)] = true
				if !a.special || !a.supply || b.inCell {
					o.see(finding.Obstacle, a.owner, b.owner, box, false)
				}
				// Another obstacle may be too close here, which merging them hides.
				o.see(finding.Spacing, a.owner, b.owner, box.Grow(o.need(0, 0, 0)), true)
			}
		}
	}
}

// maximal tries every pair of x coordinates.
func (ps plates) maximal() []layout.Rect {
	var found []layout.Rect
	for _, clump := range ps.clumps(func(a, b plate) bool { return a.Touches(b.Rect) }) {
		xs, ys := clump.lines()
		for i := range xs {
			full := slices.Repeat([]bool{true}, len(ys))
			for k := i + 1; k < len(xs) && slices.Contains(full, true); k++ {
				from := 0
				for j, y := range ys {
					if full[j] = full[j] && clump.has(xs[k-1], y); full[j] {
						continue
					}
					r := layout.Box(xs[i], ys[from], xs[k], y)
					if from < j && !clump.fills(layout.Box(r.Min.X-1, r.Min.Y, r.Min.X, y)) && !clump.fills(layout.Box(r.Max.X, r.Min.Y, r.Max.X+1, y)) {
						found = append(found, r)
					}
					from = min(j+1, len(ys)-1)
				}
			}
		}
	}
	return found
}

func (o *oracle) gaps(owners []plates) {
	var merged plates
	for i, own := range owners {
		for _, r := range own.maximal() {
			merged = append(merged, plate{Rect: r, owner: own[0].owner, object: i})
		}
	}
	for i, a := range merged {
		for _, b := range merged[:i] {
			_, dx, dy := offsets(a.Rect, b.Rect)
			need := o.need(o.width(a.owner, a.Rect), o.width(b.owner, b.Rect), -min(dx, dy))
			abuts := max(dx, dy) == 0 && a.owner != b.owner
			if (max(dx, dy) > 0 || abuts) && below(a.Rect, b.Rect, need) {
				o.gap(a, b, owners[a.object], owners[b.object], need > o.need(0, 0, 0))
			}
		}
	}
}

// gap looks at each stretch between two maximal rectangles that are too close.
func (o *oracle) gap(a, b plate, ofA, ofB plates, wide bool) {
	box, dx, dy := offsets(a.Rect, b.Rect)
	both := slices.Concat(ofA, ofB)
	var stretches [][2]layout.Rect // each with the rim that takes in its sides
	xs, ys := both.lines()
	for i := 1; dx < 0 && i < len(xs); i++ {
		if s := layout.Box(xs[i-1], box.Min.Y, xs[i], box.Max.Y); box.Contains(s.Min) && box.Contains(s.Max) {
			stretches = append(stretches, [2]layout.Rect{s, layout.Box(s.Min.X, s.Min.Y-1, s.Max.X, s.Max.Y+1)})
		}
	}
	for i := 1; dy < 0 && i < len(ys); i++ {
		if s := layout.Box(box.Min.X, ys[i-1], box.Max.X, ys[i]); box.Contains(s.Min) && box.Contains(s.Max) {
			stretches = append(stretches, [2]layout.Rect{s, layout.Box(s.Min.X-1, s.Min.Y, s.Max.X+1, s.Max.Y)})
		}
	}
	if dx >= 0 && dy >= 0 {
		stretches = append(stretches, [2]layout.Rect{box, box.Grow(1)})
	}
	for _, s := range stretches {
		bankA, bankB := a.Intersect(s[1]), b.Intersect(s[1])
		filled := slices.ContainsFunc(both.cells(s[1]), func(c layout.Rect) bool {
			return c != bankA && c != bankB && both.has(c.Min.X, c.Min.Y)
		})
		old := ofA.fixed().fills(bankA) && ofB.fixed().fills(bankB)
		switch {
		case filled && a.owner == b.owner, old && !wide:
		case filled && !wide && b.owner != obstacles:
		default:
			o.see(finding.Spacing, a.owner, b.owner, s[0], filled || old)
		}
	}
}

// edges returns the edges of merged metal that face right, or left.
func (ps plates) edges(right bool) []layout.Rect {
	var edges []layout.Rect
	xs, ys := ps.lines()
	for _, x := range xs {
		for j := 1; j < len(ys); j++ {
			if ps.has(x-1, ys[j-1]) != right || ps.has(x, ys[j-1]) == right {
				continue
			}
			if n := len(edges) - 1; n >= 0 && edges[n].Max == layout.Pt(x, ys[j-1]) {
				edges[n].Max.Y = ys[j]
			} else {
				edges = append(edges, layout.Box(x, ys[j-1], x, ys[j]))
			}
		}
	}
	return edges
}

var quarterTurns = map[layout.Orient]layout.Orient{layout.N: layout.N, layout.S: layout.S, layout.W: layout.E, layout.E: layout.W}

// runs measures the metal along every row and column.
func (o *oracle) runs(own plates) {
	for _, turn := range []layout.Orient{layout.N, layout.FW} {
		ps := own.turned(turn)
		xs, ys := ps.lines()
		for j := 1; j < len(ys); j++ {
			from := 0
			for i, x := range xs {
				if ps.has(x, ys[j-1]) {
					continue
				}
				if run := layout.Box(xs[from], ys[j-1], x, ys[j]); from < i && run.Dx() < o.MinWidth && !ps.fixed().fills(run) {
					o.see(finding.Width, own[0].owner, own[0].owner, layout.Transform{Orient: turn}.Rect(run), false)
				}
				from = min(i+1, len(xs)-1)
			}
		}
	}
}

// necks measures between inner corners that face each other.
func (o *oracle) necks(own plates) {
	for _, turn := range []layout.Orient{layout.N, layout.FN} {
		ps := own.turned(turn)
		xs, ys := ps.lines()
		var lows, highs []layout.Point
		for _, x := range xs {
			for _, y := range ys {
				if !ps.has(x-1, y) || !ps.has(x, y-1) {
					continue
				}
				if !ps.has(x-1, y-1) {
					lows = append(lows, layout.Pt(x, y))
				}
				if !ps.has(x, y) {
					highs = append(highs, layout.Pt(x, y))
				}
			}
		}
		for _, p := range lows {
			for _, q := range highs {
				neck := layout.Rect{Min: p, Max: q}
				ends := plates{{Rect: layout.Box(p.X-1, p.Y-1, p.X, p.Y)}, {Rect: layout.Box(q.X, q.Y, q.X+1, q.Y+1)}}
				if p.X <= q.X && p.Y <= q.Y && below(ends[0].Rect, ends[1].Rect, o.MinWidth) &&
					slices.Concat(ends, ps).fills(neck.Grow(1)) && !slices.Concat(ends, ps.fixed()).fills(neck.Grow(1)) {
					o.see(finding.Width, own[0].owner, own[0].owner, layout.Transform{Orient: turn}.Rect(neck), false)
				}
			}
		}
	}
}

func (o *oracle) areas(own plates) {
	for _, clump := range own.clumps(func(a, b plate) bool { return a.Touches(b.Rect) }) {
		wiring, bounds := clump.where(func(p plate) bool { return p.routed }), clump[0].Rect
		for _, p := range clump {
			bounds = bounds.Union(p.Rect)
		}
		var area int64
		for _, c := range clump.cells(bounds) {
			if clump.has(c.Min.X, c.Min.Y) {
				area += c.Dx() * c.Dy()
			}
		}
		if area < o.MinArea && wiring != nil && !slices.ContainsFunc(clump.fixed(), func(pin plate) bool { return pin.inCell && !wiring.fills(pin.Grow(1)) }) {
			sliver := max(bounds.Dx(), bounds.Dy())*o.MinWidth > 2*o.MinArea
			o.see(finding.MinArea, own[0].owner, own[0].owner, bounds, sliver)
		}
	}
}

func (o *oracle) corners() {
	pitch := max(o.tech.ManufacturingGrid, 1)
	for _, p := range o.all {
		if p.routed && slices.ContainsFunc(p.Polygon(), func(v layout.Point) bool { return v.X%pitch != 0 || v.Y%pitch != 0 }) {
			o.see(finding.OffGrid, p.owner, p.owner, p.Rect, false)
		}
	}
}

func (o *oracle) cuts() {
	for _, rule := range o.CutSpacings {
		crowded := func(a plate) bool {
			others := map[layout.Rect]bool{}
			for _, b := range o.all {
				if b.Rect != a.Rect && below(a.Rect, b.Rect, rule.Within) {
					others[b.Rect] = true
				}
			}
			return len(others) >= rule.AdjacentCuts
		}
		for _, a := range o.all {
			for _, b := range o.all {
				if a.routed && a.Rect != b.Rect && below(a.Rect, b.Rect, rule.Min) && (crowded(a) || crowded(b)) {
					box, _, _ := offsets(a.Rect, b.Rect)
					o.see(finding.CutSpacing, a.owner, b.owner, box, false)
				}
			}
		}
	}
}
