package detail

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// graph says how a net's wiring and terminals hang together. Its first vertices
// are the terminals, and the others are points of centre lines. Wiring that
// joins only by touching gets a link, where nothing else joins the two.
type graph struct {
	wiring    []element
	terminals int32
	vertices  []vertex
	ids       map[vertex]int32
	edges     []edge
	sets      *container.Sets
	// anchor is a vertex of each element.
	anchor []int32
}

type vertex struct {
	layer layout.LayerID
	at    layout.Point
}

// edge is a via, a stretch of wire between two junctions, or with no element a link.
type edge struct {
	u, v, element int32
	dead          bool
}

const link = -1

// contact is a place where two parts touch. Those of lower rank make better links.
type contact struct {
	u, v int32
	rank int
}

func (g *graph) vertex(layer layout.LayerID, at layout.Point) int32 {
	id, known := g.ids[vertex{layer, at}]
	if !known {
		id = g.lone(vertex{layer, at})
		g.ids[vertex{layer, at}] = id
	}
	return id
}

func (g *graph) lone(v vertex) int32 {
	g.vertices = append(g.vertices, v)
	return g.sets.Add()
}

func (r *Router) newGraph(n *net, wiring []element) *graph {
	count := int32(len(n.terminals))
	g := &graph{wiring: wiring, terminals: count, vertices: make([]vertex, count, int(count)+2*len(wiring)),
		ids: make(map[vertex]int32, 2*len(wiring)), sets: container.NewSets(int(count)), anchor: make([]int32, len(wiring))}
	// An owner is a terminal, or the number of terminals plus an element.
	var areas []area
	var owners []int32
	for i, t := range n.terminals {
		for _, a := range t.metal {
			areas, owners = append(areas, a), append(owners, int32(i))
		}
	}
	for i := range wiring {
		e := &wiring[i]
		if e.form == patchForm {
			g.anchor[i] = g.lone(vertex{e.layer, e.A})
		} else {
			g.anchor[i] = g.vertex(e.layer, e.A)
		}
		for a := range r.metal(e) {
			if !a.cut {
				areas, owners = append(areas, a), append(owners, count+int32(i))
			}
		}
	}
	junctions := make([][]layout.Point, len(wiring))
	var contacts []contact
	touchingPairs(areas, func(i, j int32) {
		if owners[i] != owners[j] {
			contacts = g.touch(contacts, junctions, [2]area{areas[i], areas[j]}, [2]int32{owners[i], owners[j]})
		}
	})
	r.addEdges(g, junctions)
	slices.SortStableFunc(contacts, func(a, b contact) int { return cmp.Compare(a.rank, b.rank) })
	for _, c := range contacts {
		if g.sets.Union(c.u, c.v) {
			g.edges = append(g.edges, edge{u: c.u, v: c.v, element: link})
		}
	}
	return g
}

// touch records that two areas touch: as a junction if their centre lines do, and else as a contact.
func (g *graph) touch(contacts []contact, junctions [][]layout.Point, areas [2]area, owners [2]int32) []contact {
	var lines [2]layout.Rect
	var drawn [2]bool
	for k, o := range owners {
		if lines[k] = areas[k].box; o >= g.terminals && g.wiring[o-g.terminals].form != patchForm {
			e := &g.wiring[o-g.terminals]
			lines[k], drawn[k] = e.Bounds(), true
			if !e.plainWire() {
				lines[k] = geom.PointBox(nearestOf(areas[1-k].box, e.A, e.B))
			}
		}
	}
	if drawn[0] && drawn[1] && lines[0].Touches(lines[1]) {
		shared := lines[0].Intersect(lines[1])
		for _, o := range owners {
			junctions[o-g.terminals] = append(junctions[o-g.terminals], shared.Min, shared.Max)
		}
		return contacts
	}
	var ends [2]int32
	rank := 0
	for k, o := range owners {
		switch other := lines[1-k]; {
		case o < g.terminals:
			ends[k] = o
		case !drawn[k]:
			ends[k], rank = g.anchor[o-g.terminals], rank+4
		default:
			// An end makes a better contact than the side of a wire, which pruning might shorten.
			at := nearestOf(other, lines[k].Min, lines[k].Max)
			if !other.Contains(at) {
				rank++
				if e := &g.wiring[o-g.terminals]; e.form == wireForm && !geom.Overlap(geom.PointBox(at).Grow(e.width/2), areas[1-k].box) {
					at, rank = geom.Nearest(lines[k], nearestOf(lines[k], other.Min, other.Max)), rank+1
				}
			}
			junctions[o-g.terminals] = append(junctions[o-g.terminals], at)
			ends[k] = g.vertex(areas[k].id, at)
		}
	}
	return append(contacts, contact{ends[0], ends[1], rank})
}

// nearestOf returns whichever of a and b is nearer to a box.
func nearestOf(box layout.Rect, a, b layout.Point) layout.Point {
	if geom.Nearest(box, b).Manhattan(b) < geom.Nearest(box, a).Manhattan(a) {
		return b
	}
	return a
}

// addEdges splits each wire at its junctions. What the net has twice gets one edge.
func (r *Router) addEdges(g *graph, junctions [][]layout.Point) {
	seen := make(map[[2]int32]bool, 2*len(g.wiring))
	add := func(u, v int32, i int) {
		if key := [2]int32{min(u, v), max(u, v)}; u != v && !seen[key] {
			seen[key] = true
			g.edges = append(g.edges, edge{u: u, v: v, element: int32(i)})
			g.sets.Union(u, v)
		}
	}
	for i := range g.wiring {
		switch e := &g.wiring[i]; {
		case e.form == viaForm:
			add(g.anchor[i], g.vertex(r.design.ViaDefs.At(e.def).Top, e.A), i)
		case e.plainWire():
			slices.SortFunc(junctions[i], func(p, q layout.Point) int { return cmp.Compare(e.A.Manhattan(p), e.A.Manhattan(q)) })
			u := g.anchor[i]
			for _, at := range append(junctions[i], e.B) {
				v := g.vertex(e.layer, at)
				add(u, v, i)
				u = v
			}
		case e.form == wireForm:
			add(g.anchor[i], g.vertex(e.layer, e.B), i)
		}
	}
}

// prune kills the edges that lead to no terminal, up to a length from each loose end.
func (g *graph) prune(length int64) {
	degree, spent := make([]int32, len(g.vertices)), make([]int64, len(g.vertices))
	// The edges of a vertex are folded into one number, which names the last that is left.
	last := make([]int, len(g.vertices))
	for i, e := range g.edges {
		degree[e.u], last[e.u] = degree[e.u]+1, last[e.u]^i
		degree[e.v], last[e.v] = degree[e.v]+1, last[e.v]^i
	}
	for start := g.terminals; int(start) < len(g.vertices); start++ {
		for u := start; u >= g.terminals && degree[u] == 1; {
			i := last[u]
			e := &g.edges[i]
			v, used := e.u^e.v^u, spent[u]
			if e.element != link {
				used += g.vertices[u].at.Manhattan(g.vertices[v].at)
			}
			if used > length {
				break
			}
			e.dead, degree[u], spent[v] = true, 0, max(spent[v], used)
			degree[v], last[v] = degree[v]-1, last[v]^i
			u = v
		}
	}
}

// pruned returns the wiring of the edges that live. A patch stays if it joins
// something, or if all is as it was around it.
func (r *Router) pruned(g *graph) []element {
	kept := make([]element, 0, len(g.wiring))
	var gone []area
	linked := make([]bool, len(g.vertices))
	previous := edge{element: link}
	for _, e := range g.edges {
		if e.element == link {
			linked[e.u], linked[e.v] = linked[e.u] || !e.dead, linked[e.v] || !e.dead
			continue
		}
		whole := g.wiring[e.element]
		part := whole
		if whole.plainWire() {
			part = whole.part(g.vertices[e.u].at, g.vertices[e.v].at)
		}
		switch {
		case e.dead:
			gone = slices.AppendSeq(gone, r.metal(&part))
			continue
		case previous.element == e.element && previous.v == e.u:
			kept[len(kept)-1] = whole.part(kept[len(kept)-1].A, part.B)
		default:
			kept = append(kept, part)
		}
		previous = e
	}
	lines := len(kept)
	for i, e := range g.wiring {
		if e.form != patchForm {
			continue
		}
		patch := area{r.layers[e.layer], e.Bounds()}
		if linked[g.anchor[i]] || !slices.ContainsFunc(gone, patch.touches) &&
			slices.ContainsFunc(kept[:lines], func(e element) bool { return r.touches(&e, patch) }) {
			kept = append(kept, e)
		}
	}
	return kept
}

func (a area) touches(b area) bool { return a.layer == b.layer && a.box.Touches(b.box) }

// touches reports whether an element has metal at a place, which with no layer is on all.
func (r *Router) touches(e *element, place area) bool {
	for a := range r.metal(e) {
		if (place.layer == nil || place.layer == a.layer) && a.box.Touches(place.box) {
			return true
		}
	}
	return false
}
