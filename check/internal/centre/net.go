package centre

import (
	"cmp"
	"slices"

	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// Net is the centre lines of one net and the places where they join. Fill it
// with Reset and the Add methods, then call Join. It reuses its storage.
//
// Runs and point items are its items: run i is item i, and the point items follow.
type Net struct {
	ID         layout.NetID
	Runs       []Run
	PointItems []PointItem
	Repeats    []Repeat

	parts []part
	// contacts are sorted by place. Those at one place form no cycle.
	contacts []contact
	// met says, for each run, whether another item is at its end A and its end B.
	met   [][2]bool
	lines []layout.Segment
	sets  container.Sets
}

// PointItem is a via or a point pin: a point that is on the layers from Low to High.
// With NoLayer it is on all.
type PointItem struct {
	At        layout.Point
	Low, High layout.LayerID
	// Pin is 0 for a via.
	Pin layout.PinID
	// Def is the definition of a via.
	Def layout.ViaDefID
	Pos layout.Pos
}

type contact struct {
	at   Spot
	a, b int32
}

// Reset empties n for another net.
func (n *Net) Reset(id layout.NetID) {
	n.ID = id
	n.Runs, n.PointItems, n.Repeats = n.Runs[:0], n.PointItems[:0], n.Repeats[:0]
	n.parts, n.contacts = n.parts[:0], n.contacts[:0]
}

// AddWire adds the centre line of w.
func (n *Net) AddWire(w layout.Wire) {
	if geom.ComparePoints(w.A, w.B) > 0 {
		w.A, w.B = w.B, w.A
	}
	// A style is metal, whatever width the wire states.
	if w.Style != 0 {
		w.Width = max(w.Width, 1)
	}
	n.parts = append(n.parts, part{w.Segment, w.Width, w.Layer, w.Pos})
}

// AddPointItem adds a via or a point pin.
func (n *Net) AddPointItem(p PointItem) {
	p.Low, p.High = min(p.Low, p.High), max(p.Low, p.High)
	n.PointItems = append(n.PointItems, p)
}

// Join merges the wires into runs and finds where the items touch, in
// O((n + c) log n) time for n items with c contacts.
func (n *Net) Join() {
	n.mergeRuns()
	slices.SortFunc(n.PointItems, func(a, b PointItem) int {
		if a.At != b.At {
			return geom.ComparePoints(a.At, b.At)
		}
		return cmp.Or(cmp.Compare(a.Low, b.Low), cmp.Compare(a.High, b.High), cmp.Compare(a.Pin, b.Pin),
			cmp.Compare(a.Def, b.Def), cmp.Compare(a.Pos.Line, b.Pos.Line))
	})
	n.met = append(n.met[:0], make([][2]bool, len(n.Runs))...)
	n.findContacts()
	slices.SortFunc(n.contacts, func(a, b contact) int {
		if c := a.at.Compare(b.at); c != 0 {
			return c
		}
		return cmp.Or(cmp.Compare(a.a, b.a), cmp.Compare(a.b, b.b))
	})
	n.dropLocalCycles()
}

func (n *Net) items() int { return len(n.Runs) + len(n.PointItems) }

// item returns the geometry of an item, and its range of layers.
func (n *Net) item(i int32) (s layout.Segment, low, high layout.LayerID) {
	if int(i) < len(n.Runs) {
		r := &n.Runs[i]
		return r.Segment, r.Layer, r.Layer
	}
	p := &n.PointItems[int(i)-len(n.Runs)]
	return layout.Segment{A: p.At, B: p.At}, p.Low, p.High
}

func (n *Net) findContacts() {
	n.lines = n.lines[:0]
	for _, r := range n.Runs {
		n.lines = append(n.lines, r.Segment)
	}
	// ids maps a line to its item. Of equal point items only the first has a line, so
	// that a heap of pins on one point does not make a quadratic number of pairs.
	ids := make([]int32, len(n.Runs), max(n.items(), 64))
	for i := range ids {
		ids[i] = int32(i)
	}
	for i, p := range n.PointItems {
		id := int32(len(n.Runs) + i)
		if before := n.PointItems[max(i-1, 0)]; i > 0 && before.At == p.At && before.Low == p.Low && before.High == p.High {
			n.contacts = append(n.contacts, contact{geom.Exact(p.At), id - 1, id})
			if p.Pin == 0 && before.Pin == 0 && p.Def == before.Def {
				n.Repeats = append(n.Repeats, Repeat{layout.Segment{A: p.At, B: p.At}, p.Low, p.Pos})
			}
			continue
		}
		n.lines, ids = append(n.lines, layout.Segment{A: p.At, B: p.At}), append(ids, id)
	}
	nearPairs(n.lines, func(i, j int32) { n.addContact(ids[i], ids[j]) })
}

// nearPairs visits each pair i < j of lines that touch, and few others.
func nearPairs(lines []layout.Segment, visit func(i, j int32)) {
	const fewEnoughToScan = 96
	if len(lines) <= fewEnoughToScan {
		boxes := make([]layout.Rect, 0, fewEnoughToScan)
		for j, s := range lines {
			box := s.Bounds()
			for i := range boxes {
				if boxes[i].Touches(box) {
					visit(int32(i), int32(j))
				}
			}
			boxes = append(boxes, box)
		}
		return
	}
	index := geom.NewEnvelopeIndex(len(lines), func(i int) geom.Envelope { return geom.EnvelopeOf(lines[i].A, lines[i].B) })
	for i, s := range lines {
		for j := range index.Near(geom.EnvelopeOf(s.A, s.B)) {
			if int(j) > i {
				visit(int32(i), j)
			}
		}
	}
}

func (n *Net) addContact(a, b int32) {
	s, sLow, sHigh := n.item(a)
	t, tLow, tHigh := n.item(b)
	apart := sLow != layout.NoLayer && tLow != layout.NoLayer && (sHigh < tLow || tHigh < sLow)
	if apart || !geom.SegmentsTouch(s, t) {
		return
	}
	both := shared(s, t)
	n.contacts = append(n.contacts, contact{both.from, a, b})
	for _, i := range [...]int32{a, b} {
		if int(i) < len(n.Runs) {
			n.met[i][0] = n.met[i][0] || both.from == geom.Exact(n.Runs[i].A)
			n.met[i][1] = n.met[i][1] || both.to == geom.Exact(n.Runs[i].B)
		}
	}
}

// junctions calls visit with the contacts at each place.
func (n *Net) junctions(visit func([]contact)) {
	for here := range container.Runs(n.contacts, func(a, b *contact) bool { return a.at.Compare(b.at) == 0 }) {
		visit(here)
	}
}

// dropLocalCycles removes the contacts that others at the same place imply:
// three wires that end on one point are no loop.
func (n *Net) dropLocalCycles() {
	kept := n.contacts[:0]
	var local []int32
	n.junctions(func(here []contact) {
		if len(here) < 3 {
			kept = append(kept, here...)
			return
		}
		local = n.joinLocally(local[:0], here, func(c contact) { kept = append(kept, c) })
	})
	n.contacts = kept
}

// joinLocally appends the items of the contacts at one place to local, and
// joins their positions in n.sets. It passes each contact that joined two sets
// to needed, if that is not nil.
func (n *Net) joinLocally(local []int32, here []contact, needed func(contact)) []int32 {
	for _, c := range here {
		local = append(local, c.a, c.b)
	}
	slices.Sort(local)
	local = slices.Compact(local)
	n.sets.Reset(len(local))
	for _, c := range here {
		a, _ := slices.BinarySearch(local, c.a)
		b, _ := slices.BinarySearch(local, c.b)
		if n.sets.Union(int32(a), int32(b)) && needed != nil {
			needed(c)
		}
	}
	return local
}

// End is an end of a run.
type End struct {
	Run int
	At  layout.Point
}

// LooseEnds returns the ends of runs that no other item is at.
func (n *Net) LooseEnds() []End {
	var ends []End
	for i, r := range n.Runs {
		if !n.met[i][0] {
			ends = append(ends, End{i, r.A})
		}
		if !n.met[i][1] && r.A != r.B {
			ends = append(ends, End{i, r.B})
		}
	}
	return ends
}

// BareVias returns one via for each place that has vias and no wire.
func (n *Net) BareVias() []PointItem {
	wired := map[layout.Point]bool{}
	for _, c := range n.contacts {
		if at, onGrid := c.at.Floor(), c.at.IsWhole(); onGrid && int(min(c.a, c.b)) < len(n.Runs) {
			wired[at] = true
		}
	}
	var vias []PointItem
	for _, p := range n.PointItems {
		if p.Pin == 0 && !wired[p.At] {
			vias, wired[p.At] = append(vias, p), true
		}
	}
	return vias
}

// Bends counts the places where exactly two runs meet, each with an end.
func (n *Net) Bends() int {
	bends := 0
	var runs []int32
	n.junctions(func(here []contact) {
		runs = runs[:0]
		for _, c := range here {
			for _, i := range [...]int32{c.a, c.b} {
				if int(i) < len(n.Runs) && n.Runs[i].A != n.Runs[i].B && !slices.Contains(runs, i) {
					runs = append(runs, i)
				}
			}
		}
		if len(runs) != 2 {
			return
		}
		at, a, b := here[0].at, &n.Runs[runs[0]], &n.Runs[runs[1]]
		turns := geom.Cross(a.B.Sub(a.A), b.B.Sub(b.A)).Sign() != 0
		if turns && (at == geom.Exact(a.A) || at == geom.Exact(a.B)) && (at == geom.Exact(b.A) || at == geom.Exact(b.B)) {
			bends++
		}
	})
	return bends
}
