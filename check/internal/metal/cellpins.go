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

// pinSearch is one goroutine's search for pins that touch.
type pinSearch struct {
	*checker
	known        map[neighbours][]pinContact
	these, those []chip.Shape
	markers      []marker
}

// touchingPins marks the pins of cells that touch and are on two nets. Tiles
// hold a cell's shapes only near wiring, so this goes by pairs of cells. Rows
// repeat the same neighbours, whose contacts are found once.
func (c *checker) touchingPins(ctx context.Context) ([]marker, error) {
	if !c.options.runs(finding.Short) || c.options.Independent {
		return nil, nil
	}
	searches := make([]pinSearch, c.options.Jobs)
	for i := range searches {
		searches[i] = pinSearch{checker: c, known: map[neighbours][]pinContact{}}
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
	for _, s := range searches {
		markers = append(markers, s.markers...)
	}
	return markers, err
}

func (s *pinSearch) judge(a, b layout.InstanceID) {
	const mostKnown = 1 << 16
	first, second := s.Instances.At(a), s.Instances.At(b)
	key := neighbours{int32(first.Macro)<<3 | int32(first.Orient&7), int32(second.Macro)<<3 | int32(second.Orient&7), second.At.Sub(first.At)}
	contacts, ok := s.known[key]
	if !ok {
		if len(s.known) == mostKnown {
			clear(s.known)
		}
		contacts = s.find(a, b, first.At)
		s.known[key] = contacts
	}
	for _, k := range contacts {
		if m, n := chip.Owner(s.NetsOf(a)[k.pins[0]]), chip.Owner(s.NetsOf(b)[k.pins[1]]); m != n && m > 0 && n > 0 {
			// The short is the first rule of the table.
			found := marker{box: layout.Transform{Shift: first.At}.Rect(k.box), owners: [2]chip.Owner{max(m, n), min(m, n)}, layer: k.layer, culprit: nobody, added: true}
			found.culprit.node = min(s.PinNode(a, k.pins[0]), s.PinNode(b, k.pins[1]))
			s.markers = append(s.markers, found)
		}
	}
}

// find returns one contact for each two pins that touch on a layer.
func (s *pinSearch) find(a, b layout.InstanceID, origin layout.Point) (contacts []pinContact) {
	p, q := s.Placed(s.CellNode(a)), s.Placed(s.CellNode(b))
	window, _ := q.Bounds()
	for layer := range p.Layers() {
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
