package octilinear

import (
	"math"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/terrain"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// detail says how finely a graph models the ways through soft obstacles.
type detail struct {
	// cuts is the number of tracks that cut off each corner.
	cuts int
	// crossings is the number of obstacles that a corner's track may meet.
	crossings int
	// ports is the number of nodes on an obstacle up to which all pairs get a chord.
	ports int
	// budget bounds the pairs of ports of all obstacles together.
	budget int
	// dense asks for tracks from the points where sides end or cross, and for
	// chords that run through several obstacles.
	dense bool
}

// fullDetail is the graph of the paper's section 3. Among rectangles that are
// apart, its paths are at most 1+1/cuts times as long as the shortest.
func fullDetail(cuts, budget int) detail {
	return detail{cuts: cuts, crossings: math.MaxInt, ports: math.MaxInt, budget: budget}
}

// leanDetail takes time and space in proportion to the number of corners. The
// larger the budget that the full graph exceeded, the farther its tracks go.
func leanDetail(corners, budget int) detail {
	d := detail{cuts: 1, ports: 24, budget: math.MaxInt}
	switch {
	case corners <= min(budget/200, 1000):
		d.crossings, d.ports = 3, 48
	case corners <= min(budget/16, 10_000):
		d.crossings = 1
	}
	return d
}

// tracer follows tracks: rays that pass through soft obstacles as long as the
// limits allow. Where they meet an obstacle they leave a node, a port.
type tracer struct {
	*planeGraph
	scope
	detail
	traced map[terrain.Ray]bool
}

// addSoft adds ports and the chords between them. It reports false, and leaves
// w unfinished, if they exceed the budget.
func (w *planeGraph) addSoft(s scope, corners []corner, d detail) bool {
	t := &tracer{w, s, d, map[terrain.Ray]bool{}}
	const pinCrossings = 2000
	for _, p := range w.pins {
		t.traceAll(p, max(d.crossings, 1, pinCrossings/len(w.pins)/len(w.pins)))
	}
	for _, c := range corners {
		t.traceAll(c.at, d.crossings)
		t.cutCorner(c)
	}
	if t.spent() || !t.addChords() {
		return false
	}
	w.markExits()
	return true
}

// spent reports whether there are too many ports. Each makes tens of pairs at least.
func (t *tracer) spent() bool { return len(t.points) > t.budget/16 }

func (t *tracer) traceAll(from layout.Point, crossings int) {
	for _, step := range t.steps() {
		t.trace(from, step, crossings)
	}
}

func (t *tracer) trace(from, step layout.Point, crossings int) {
	ray := terrain.Ray{From: from, Step: step, Steps: t.reach}
	if crossings == 0 || t.traced[ray] || t.spent() {
		return
	}
	t.traced[ray] = true
	steps := t.solid.Reach(ray)
	inwards := terrain.Ray{From: ray.At(steps), Step: step, Steps: 1}
	entry := ray.At(steps &^ 1)
	if steps == ray.Steps || !t.holds(entry) || t.hard.Reach(inwards) == 0 {
		return
	}
	t.node(entry)
	inwards.Steps = t.reach
	if depth, ok := t.solid.Escape(inwards); ok {
		if exit := ray.At((steps + depth + 1) &^ 1); t.holds(exit) && t.join(entry, exit) {
			t.trace(exit, step, crossings-1)
			return
		}
	}
	if ray.Diagonal() {
		t.bendThrough(entry, layout.Pt(step.X, 0), layout.Pt(0, step.Y), crossings-1)
		t.bendThrough(entry, layout.Pt(0, step.Y), layout.Pt(step.X, 0), crossings-1)
	}
}

// bendThrough continues a diagonal track that is too long inside an obstacle. It
// goes straight across, and as far aside as the limit lets it.
func (t *tracer) bendThrough(entry, across, aside layout.Point, crossings int) {
	ray := terrain.Ray{From: entry, Step: across, Steps: t.reach}
	width, ok := t.solid.Escape(ray)
	if !ok || width == 0 {
		return
	}
	opposite := ray.At((width + 1) &^ 1)
	spare := t.solid.Limit(layout.Segment{A: entry, B: opposite}) - width
	if spare < 0 {
		return
	}
	exit := terrain.Ray{From: opposite, Step: aside}.At(evenBelow(min(float64(spare)*(math.Sqrt2+1), float64(width))))
	if t.holds(exit) && !t.inSoft(exit) && t.join(entry, exit) {
		t.trace(exit, across.Add(aside), crossings)
	}
}

// evenBelow rounds down to an even number, with room for the error of computing x.
func evenBelow(x float64) int64 { return int64(x*(1-1e-15)) &^ 1 }

// cutCorner adds the tracks that cut off a soft right angle, up to the longest that is legal.
func (t *tracer) cutCorner(c corner) {
	sides := [2]layout.Segment{{A: c.at, B: c.sides[0]}, {A: c.at, B: c.sides[1]}}
	rays := [2]terrain.Ray{terrain.Along(sides[0]), terrain.Along(sides[1])}
	if !t.diagonals || c.limit == 0 || !t.allows(sides[0]) || !t.allows(sides[1]) ||
		geom.Dot(rays[0].Step, rays[1].Step).Sign() != 0 || geom.Turn(c.sides[0], c.at, c.sides[1]) < 0 {
		return
	}
	deepest := float64(c.limit) / t.distance(rays[0].Step, rays[1].Step)
	for i, side := range rays {
		cut := terrain.Along(layout.Segment{A: side.Step, B: rays[1-i].Step}).Step
		for j := 1; j <= t.cuts && !t.spent(); j++ {
			depth := deepest * float64(j) / float64(t.cuts)
			if depth >= float64(side.Steps) {
				break
			}
			port := side.At(evenBelow(depth))
			if !t.holds(port) || t.inSoft(port) {
				continue
			}
			t.trace(port, cut, max(t.crossings, 1))
			t.trace(port, layout.Point{}.Sub(cut), t.crossings)
			if j == t.cuts {
				t.traceAll(port, t.crossings)
			}
		}
	}
}

// addChords joins the nodes on and in each soft obstacle through it, if the budget allows.
func (t *tracer) addChords() bool {
	sites := slices.Clone(t.points)
	index := geom.IndexPoints(sites)
	obstacles := slices.Sorted(t.softIndex.Touching(t.box))
	ports, pairs := make([][]int32, len(obstacles)), 0
	for k, i := range obstacles {
		box := t.soft[i].Bounds()
		if t.dense {
			box = box.Grow(min(t.soft[i].Limit, t.reach))
		}
		ports[k] = slices.Collect(index.Touching(box))
		if pairs += len(ports[k]) * len(ports[k]) / 2; pairs > t.budget {
			return false
		}
	}
	for k, i := range obstacles {
		for a, u := range ports[k] {
			others := ports[k][:a]
			if len(ports[k]) > t.ports {
				if others = nil; t.inSoft(sites[u]) {
					others = t.nearest(index, sites, sites[u], neighbours)
				}
			}
			for _, v := range others {
				t.addChord(u, v, t.soft[i])
			}
		}
	}
	return true
}

func (t *tracer) addChord(u, v int32, o layout.Obstacle) {
	p, q := t.points[u], t.points[v]
	if box := o.Rect; o.Polygon == nil {
		sameSide := p.X == q.X && (p.X == box.Min.X || p.X == box.Max.X) || p.Y == q.Y && (p.Y == box.Min.Y || p.Y == box.Max.Y)
		if sameSide || box.Contains(q) && t.length(p, q).Cmp(geom.Length{Straight: o.Limit}) > 0 {
			return
		}
	}
	// A far longer link runs mostly outside the obstacle, and shorter ones stand in for it.
	const slack = 1.25
	if (o.Polygon != nil || t.dense) && t.distance(p, q) > slack*float64(o.Limit) {
		return
	}
	if link, s := t.link(p, q); s == risky {
		t.add(t.node(link.A), t.node(link.B), s)
	}
}

// markExits declares a pin's shortest way out of soft obstacles safe, so that a repair keeps it.
func (w *planeGraph) markExits() {
	inSoft := make([]bool, len(w.pins))
	exits := make([]int, len(w.pins))
	for i, p := range w.pins {
		inSoft[i], exits[i] = w.inSoft(p), -1
	}
	for e, edge := range w.edges {
		for _, v := range [...]int32{edge.U, edge.V} {
			if int(v) < len(w.pins) && inSoft[v] && (exits[v] < 0 || edge.Weight < w.edges[exits[v]].Weight) && !w.inSoft(w.points[edge.Other(v)]) {
				exits[v] = e
			}
		}
	}
	for _, e := range exits {
		if e >= 0 {
			w.standings[e] = safe
		}
	}
}
