package metal

import (
	"context"
	"slices"

	"github.com/keepout-eda/keepout/check/internal/finding"
	"github.com/keepout-eda/keepout/internal/chip"
	"github.com/keepout-eda/keepout/layout"
)

// neighbours are two masters, by macro and orientation, and the step from one to the other.
type neighbours struct {
	a, b int32
	step layout.Point
}

// pinContact is where a pin of one cell touches one of another, seen from the first cell.
type pinContact struct {
	pins  [2]int32
	layer layout.LayerID
	box   layout.Rect
}

// pinContacts are those of two neighbours. Only the doubtful ones can be shorts
// if both cells have the usual supplies.
type pinContacts struct{ all, doubtful []pinContact }

// placedCell is what the search needs of a cell, kept small since it is read for each neighbour.
type placedCell struct {
	at     layout.Point
	master int32
	// usual says that the supply pins are on the nets that those of the macro's first cell are on.
	usual bool
}

// pinSearch is one goroutine's search for pins that touch.
type pinSearch struct {
	*checker
	cells []placedCell
	// supplyNets gives, by macro and pin, the usual net of a supply pin, and -1 for any other.
	supplyNets [][]layout.NetID
	known      map[neighbours]*pinContacts
	// recent is quicker to search than known, and holds most of what is asked.
	recent [1 << 12]struct {
		neighbours
		*pinContacts
	}
	these, those []chip.Shape
	markers      []marker
}

func (c *checker) placedCells() (cells []placedCell, supplyNets [][]layout.NetID) {
	cells, supplyNets = make([]placedCell, c.Instances.Len()+1), make([][]layout.NetID, c.Macros.Len()+1)
	for id, cell := range c.Instances.All() {
		nets, usual := c.NetsOf(id), &supplyNets[cell.Macro]
		if *usual == nil {
			*usual = slices.Clone(nets)
			for i, pin := range c.Macros.At(cell.Macro).Pins {
				if pin.Use == layout.Signal {
					(*usual)[i] = -1
				}
			}
		}
		same := slices.EqualFunc(nets, *usual, func(net, usual layout.NetID) bool { return usual < 0 || net == usual })
		cells[id] = placedCell{cell.At, int32(cell.Macro)<<3 | int32(cell.Orient&7), same}
	}
	return cells, supplyNets
}

// touchingPins marks the pins of cells that touch and are on two nets. Tiles
// hold a cell's shapes only near wiring, so this goes by pairs of cells. Rows
// repeat the same neighbours, whose contacts are found once.
func (c *checker) touchingPins(ctx context.Context) ([]marker, error) {
	if !c.options.runs(finding.Short) || c.options.Independent {
		return nil, nil
	}
	searches := make([]pinSearch, c.options.Jobs)
	cells, supplyNets := c.placedCells()
	for i := range searches {
		s := &searches[i]
		s.checker, s.cells, s.supplyNets, s.known = c, cells, supplyNets, map[neighbours]*pinContacts{}
	}
	for id, cell := range c.Instances.All() {
		if !cell.Unplaced {
			searches[0].judge(id, id)
		}
	}
	bounds := func(id layout.InstanceID) layout.Rect {
		box, _ := c.Bounds(c.CellNode(id))
		return box
	}
	err := c.CellPairs(ctx, len(searches), bounds, func(worker int, a, b layout.InstanceID) { searches[worker].judge(a, b) })
	var markers []marker
	for i := range searches {
		markers = append(markers, searches[i].markers...)
	}
	return markers, err
}

// contactsOf returns those of two cells.
func (s *pinSearch) contactsOf(a, b layout.InstanceID) *pinContacts {
	const mostKnown = 1 << 16
	first, second := &s.cells[a], &s.cells[b]
	key := neighbours{first.master, second.master, second.at.Sub(first.at)}
	recent := &s.recent[uint64(int64(key.a)<<48+int64(key.b)<<32+key.step.X+key.step.Y<<16)*0x9E3779B97F4A7C15>>52]
	if recent.pinContacts != nil && recent.neighbours == key {
		return recent.pinContacts
	}
	contacts := s.known[key]
	if contacts == nil {
		if len(s.known) == mostKnown {
			clear(s.known)
		}
		contacts = &pinContacts{all: s.find(a, b, first.at)}
		for _, k := range contacts.all {
			if m, n := s.supplyNets[key.a>>3][k.pins[0]], s.supplyNets[key.b>>3][k.pins[1]]; m != n || m < 0 && (key.step != layout.Point{} || k.pins[0] != k.pins[1]) {
				contacts.doubtful = append(contacts.doubtful, k)
			}
		}
		s.known[key] = contacts
	}
	recent.neighbours, recent.pinContacts = key, contacts
	return contacts
}

func (s *pinSearch) judge(a, b layout.InstanceID) {
	first, known := &s.cells[a], s.contactsOf(a, b)
	contacts := known.all
	// Two cells on one spot share their key with a cell and itself.
	if second := &s.cells[b]; first.usual && second.usual && (a == b || first.at != second.at) {
		contacts = known.doubtful
	}
	for _, k := range contacts {
		if m, n := chip.Owner(s.NetsOf(a)[k.pins[0]]), chip.Owner(s.NetsOf(b)[k.pins[1]]); m != n && m > 0 && n > 0 {
			// The short is the first rule of the table.
			found := marker{box: layout.Transform{Shift: first.at}.Rect(k.box), owners: [2]chip.Owner{max(m, n), min(m, n)}, layer: k.layer, sourceObject: nobody, added: true}
			found.sourceObject.node = min(s.PinNode(a, k.pins[0]), s.PinNode(b, k.pins[1]))
			s.markers = append(s.markers, found)
		}
	}
}

// find returns one contact for each two pins that touch on a layer.
func (s *pinSearch) find(a, b layout.InstanceID, origin layout.Point) (contacts []pinContact) {
	p, q := s.Placed(s.CellNode(a)), s.Placed(s.CellNode(b))
	for layer, window := range q.Layers() {
		s.these = p.Append(s.these[:0], layer, window, nil)
		from := len(contacts)
		for i := range s.these {
			this := &s.these[i]
			if this.Is(chip.Blocking) {
				continue
			}
			s.those = q.Append(s.those[:0], layer, this.Box, nil)
			for j := range s.those {
				that := &s.those[j]
				if that.Is(chip.Blocking) || !this.Touches(that) || !collide(this, that) {
					continue
				}
				k := pinContact{
					pins:  [2]int32{int32(this.Node - s.PinNode(a, 0)), int32(that.Node - s.PinNode(b, 0))},
					layer: layer, box: layout.Transform{Shift: layout.Point{}.Sub(origin)}.Rect(overlapOf(this, that)),
				}
				if at := slices.IndexFunc(contacts[from:], func(old pinContact) bool { return old.pins == k.pins }); at >= 0 {
					contacts[from+at].box = contacts[from+at].box.Union(k.box)
				} else {
					contacts = append(contacts, k)
				}
			}
		}
	}
	return contacts
}
