package write

import (
	"regexp"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/lef"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

// entry is an entry of NETS or of SPECIALNETS.
type entry struct {
	layout.Net
	id      layout.NetID
	special bool
}

func (w *defWriter) netSections() {
	// A file that had NETS first is written so, which keeps the order of its nets.
	order, regularSeen := []bool{true, false}, false
	for _, net := range w.d.Nets.All() {
		if regularSeen = regularSeen || net.Listing == layout.Regular; regularSeen && net.Listing != layout.Regular && net.Pos.Source == 1 && !w.kept.Empty() {
			order = []bool{false, true}
		}
	}
	for _, special := range order {
		name, absent := "NETS", layout.Special
		if special {
			name, absent = "SPECIALNETS", layout.Regular
		}
		listed := func(n layout.Net) bool { return n.Listing != absent }
		entries := build.CountIf(&w.d.Nets, listed)
		var fills []layout.Verbatim
		if special {
			fills = w.kept.All(kept.TrimFills)
		} else if entries == 0 {
			// Without NETS, a reader would make a net of each name that a pin gives.
			w.line(0, "NETS 0 ;\nEND NETS")
		}
		w.section(name, entries+len(fills), func() {
			for id, net := range w.d.Nets.All() {
				if listed(net) {
					w.net(entry{net, id, special})
				}
			}
			for _, v := range fills {
				w.line(1, v.Text)
			}
		})
	}
}

func (w *defWriter) net(e entry) {
	w.line(1, "-", e.Name)
	w.connections(e)
	if e.Rule != 0 && (!e.special || e.Listing == layout.Special) {
		w.words("+ NONDEFAULTRULE", w.d.WireRules.At(e.Rule).Name)
	}
	w.words(w.netOptions(e))
	if e.special {
		w.specialWiring(e)
	} else {
		w.regularWiring(e)
	}
	w.words(";")
}

var useOption = regexp.MustCompile(`(?:^| )\+ USE (\S+)`)

func optionsSection(special bool) string {
	if special {
		return kept.SpecialNetOptions
	}
	return kept.NetOptions
}

// netOptions returns an entry's kept options, with a USE that agrees with the model.
func (w *defWriter) netOptions(e entry) string {
	joined := func(special bool) string {
		var texts []string
		for _, v := range w.kept.Of(optionsSection(special), int32(e.id)) {
			if v.Text != "" && e.Pos.Source == 1 && !slices.Contains(texts, v.Text) {
				texts = append(texts, v.Text)
			}
		}
		return strings.Join(texts, " ")
	}
	options, stated := joined(e.special), layout.Signal
	if both := options + " " + joined(!e.special); strings.Contains(both, "USE POWER") || strings.Contains(both, "USE GROUND") {
		for _, match := range useOption.FindAllStringSubmatch(both, -1) {
			stated = max(stated, lef.Uses[match[1]])
		}
	}
	if stated == e.Use {
		return options
	}
	return strings.TrimSpace("+ USE " + useNames[e.Use] + " " + strings.TrimSpace(useOption.ReplaceAllString(options, "")))
}

// holds reports whether an entry is the one to list a connection. Of a net's
// two entries, that is the one that listed it, as far as its line tells.
func (w *defWriter) holds(e entry, pos layout.Pos, preferSpecial bool) bool {
	if e.Listing != layout.RegularAndSpecial {
		return true
	}
	for _, special := range []bool{true, false} {
		if later := w.kept.Of(optionsSection(special), int32(e.id)); pos.Source == 1 && len(later) > 0 && later[0].Pos.Line > e.Pos.Line {
			return (pos.Line >= later[0].Pos.Line) == (special == e.special)
		}
	}
	return preferSpecial == e.special
}

func (w *defWriter) connections(e entry) {
	d, written := w.d, 0
	synthesized := map[string]bool{}
	for _, v := range w.kept.Of(kept.Synthesized, int32(e.id)) {
		synthesized[v.Text] = true
	}
	write := func(cell, pin string) {
		if written++; written%8 == 0 {
			w.line(2, "(", cell, pin)
		} else {
			w.words("(", cell, pin)
		}
		w.flag("+ SYNTHESIZED", len(synthesized) > 0 && synthesized[cell+" "+pin])
		w.words(")")
	}
	for _, id := range w.members.Pins.Of(int(e.id)) {
		// A pin named x.extra1 is a further part of pin x, and no net lists it.
		if name := d.Pins.At(id).Name; !strings.Contains(name, ".extra") && w.holds(e, layout.Pos{}, strings.Contains(w.pinText(kept.PinOptions, id), "SPECIAL")) {
			write("PIN", name)
		}
	}
	wildcards := map[string]bool{}
	for _, id := range w.members.Connections.Of(int(e.id)) {
		c := d.Connections.At(id)
		switch pin := d.Macros.At(c.Macro).Pins[c.Pin].Name; {
		case !w.holds(e, c.Pos, c.Instance == 0), netlist.ToPort(d, c):
		case c.Instance != 0 && e.special:
			write(kept.EscapeWildcards(d.Instances.At(c.Instance).Name), pin)
		case c.Instance != 0:
			write(d.Instances.At(c.Instance).Name, pin)
		case !wildcards[pin]:
			wildcards[pin] = true
			write("*", pin)
		}
	}
	for _, v := range w.kept.Of(kept.Unresolved, int32(e.id)) {
		if cell, pin, _ := strings.Cut(v.Text, " "); w.holds(e, v.Pos, false) {
			write(cell, pin)
		}
	}
}
