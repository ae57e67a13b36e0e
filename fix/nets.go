package fix

import (
	"fmt"
	"strings"

	"github.com/keepout-eda/keepout/internal/glob"
	"github.com/keepout-eda/keepout/layout"
)

// lock is a reason why a net may not change. In help, %s stands for "it" or "them".
type lock struct{ why, help string }

var (
	special   = &lock{"in SPECIALNETS, which never change", "mend %s in the tool that made the design"}
	kept      = &lock{"to be kept", "let %s change"}
	notChosen = &lock{"not among the nets that may change", "add %s"}
	pinless   = &lock{"on no pin, so nothing says where a new route must lead", "list the pins, or mend %s by hand"}
	locks     = []*lock{special, kept, notChosen, pinless}
)

// chooseNets works out which nets may change, and which are routed anew.
func (r *repair) chooseNets() error {
	d := r.input
	var lists [3][]bool
	for i, patterns := range [...][]string{r.Nets, r.Keep, r.Reroute} {
		var err error
		if lists[i], err = matching(d, patterns); err != nil {
			return err
		}
	}
	chosen, keep, anew := lists[0], lists[1], lists[2]
	supplies, pinned := supplyNets(d), netsWithPins(d)
	r.nets, r.locked = make(map[string]layout.NetID, d.Nets.Len()), make([]*lock, d.Nets.Len()+1)
	for id, n := range d.Nets.All() {
		switch r.nets[n.Name] = id; {
		// Some flows keep stubs of signal nets in SPECIALNETS. Their regular wiring may change.
		case n.Listing == layout.Special, n.Listing == layout.RegularAndSpecial && supplies[id]:
			r.locked[id] = special
		case keep[id]:
			r.locked[id] = kept
		case len(r.Nets) > 0 && !chosen[id]:
			r.locked[id] = notChosen
		case !pinned[id]:
			r.locked[id] = pinless
		case anew[id]:
			r.anew = append(r.anew, id)
		}
	}
	if len(r.Reroute) > 0 && len(r.anew) == 0 {
		return fmt.Errorf("none of the nets to reroute (%s) may change: each is special, kept or not chosen", strings.Join(r.Reroute, ", "))
	}
	return nil
}

func netsWithPins(d *layout.Design) []bool {
	pinned := make([]bool, d.Nets.Len()+1)
	for _, pin := range d.Pins.All() {
		pinned[pin.Net] = true
	}
	for _, c := range d.Connections.All() {
		pinned[c.Net] = true
	}
	return pinned
}

// supplyNets says, by net, whether it is or looks like a supply, whatever its USE:
// it has a cell's supply pin, or the name of one, or special vias.
func supplyNets(d *layout.Design) []bool {
	supplies, names := make([]bool, d.Nets.Len()+1), map[string]bool{}
	for _, m := range d.Macros.All() {
		for _, pin := range m.Pins {
			names[pin.Name] = names[pin.Name] || pin.Use != layout.Signal
		}
	}
	for id, n := range d.Nets.All() {
		supplies[id] = n.Use != layout.Signal || names[n.Name]
	}
	for _, c := range d.Connections.All() {
		supplies[c.Net] = supplies[c.Net] || d.Macros.At(c.Macro).Pins[c.Pin].Use != layout.Signal
	}
	for _, v := range d.Vias.All() {
		supplies[v.Net] = supplies[v.Net] || v.Special
	}
	return supplies
}

func (r *repair) movable(id layout.NetID) bool { return r.locked[id] == nil }

// matching says, by net, whether it fits one of the patterns. A name fits with
// or without DEF's backslashes, unless another net has just the name that is
// given. A pattern that fits no net is an error.
func matching(d *layout.Design, patterns []string) ([]bool, error) {
	fits := make([]bool, d.Nets.Len()+1)
	for _, pattern := range patterns {
		found, exact := false, false
		for _, n := range d.Nets.All() {
			exact = exact || n.Name == pattern
		}
		for id, n := range d.Nets.All() {
			if glob.Match(pattern, n.Name, '?') || !exact && glob.Match(pattern, glob.Unescape(n.Name), '?') {
				fits[id], found = true, true
			}
		}
		if !found {
			return nil, fmt.Errorf("no net fits %q", pattern)
		}
	}
	return fits, nil
}
