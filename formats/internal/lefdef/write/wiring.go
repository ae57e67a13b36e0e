package write

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/lef"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/shape"
	"github.com/keepout-eda/keepout/layout"
)

// wiring returns the kept options of a wire, via or patch.
func (w *defWriter) wiring(section string, id int32, pos layout.Pos) kept.Wiring {
	text := w.kept.Run(section, id, pos, kept.DefaultWiring)
	options, ok := w.wirings[text]
	if !ok {
		options = kept.ParseWiring(text)
		w.wirings[text] = options
	}
	return options
}

// part is a wire, a via or a patch of a net; the other two IDs are 0.
type part struct {
	kept.Wiring
	status layout.Status
	wire   layout.WireID
	via    layout.ViaID
	patch  layout.PatchID
}

// parts returns the wiring of an entry.
func (w *defWriter) parts(e entry) (parts []part) {
	for _, id := range w.members.Wires.Of(int(e.id)) {
		if item := w.d.Wires.At(id); item.Special == e.special {
			parts = append(parts, part{Wiring: w.wiring(kept.WireOptions, int32(id), item.Pos), status: item.Status, wire: id})
		}
	}
	for _, id := range w.members.Vias.Of(int(e.id)) {
		if item := w.d.Vias.At(id); item.Special == e.special {
			parts = append(parts, part{Wiring: w.wiring(kept.ViaOptions, int32(id), item.Pos), status: item.Status, via: id})
		}
	}
	for _, id := range w.members.Patches.Of(int(e.id)) {
		if item := w.d.Patches.At(id); item.Special == e.special {
			parts = append(parts, part{Wiring: w.wiring(kept.PatchOptions, int32(id), item.Pos), status: item.Status, patch: id})
		}
	}
	// An object that moved from one section to the other may have a status that this one lacks.
	for i := range parts {
		if p := &parts[i]; p.status != layout.Movable {
			p.Status = statusNames[p.status]
		} else if p.Status == "" || e.special && p.Status == "NOSHIELD" || !e.special && strings.HasPrefix(p.Status, "SHIELD") {
			p.Status = "ROUTED"
		}
	}
	return parts
}

func (w *defWriter) regularWiring(e entry) {
	parts, heads := w.parts(e), w.kept.Of(kept.Subnets, int32(e.id))
	if len(heads) == 0 {
		w.regularParts(parts, "+ ", e.Rule)
		return
	}
	subnetOf := func(head layout.Verbatim) string {
		name, _, _ := strings.Cut(head.Text[min(len("+ SUBNET "), len(head.Text)):], " ")
		return name
	}
	bySubnet := map[string][]part{}
	for _, head := range heads {
		bySubnet[subnetOf(head)] = nil
	}
	for _, p := range parts {
		if _, known := bySubnet[p.Subnet]; !known {
			p.Subnet = ""
		}
		bySubnet[p.Subnet] = append(bySubnet[p.Subnet], p)
	}
	w.regularParts(bySubnet[""], "+ ", e.Rule)
	for _, head := range heads {
		w.line(2, head.Text)
		// The subnet may have a rule of its own, so each wire states its rule.
		w.regularParts(bySubnet[subnetOf(head)], "", -1)
		delete(bySubnet, subnetOf(head))
	}
}

// regularParts writes each part as a path of its own. A wire that follows
// another rule than the implied one says so.
func (w *defWriter) regularParts(parts []part, prefix string, implied layout.WireRuleID) {
	status := ""
	for _, p := range parts {
		if p.Status == status {
			w.line(2, "NEW")
		} else {
			w.line(2, prefix+p.Status)
			status = p.Status
		}
		switch {
		case p.wire != 0:
			w.regularWire(w.d.Wires.At(p.wire), p.Mask, implied)
		case p.via != 0:
			w.words(w.viaLayer(p))
			w.pathVia(p)
		default:
			patch := w.d.Patches.At(p.patch)
			w.words(w.layer(patch.Layer))
			w.points(patch.Rect.Min)
			w.mask(p.Mask)
			w.words("RECT ( 0 0")
			w.lengths(patch.Rect.Dx(), patch.Rect.Dy())
			w.words(")")
		}
	}
}

func (w *defWriter) regularWire(wire layout.Wire, mask string, implied layout.WireRuleID) {
	w.words(w.layer(wire.Layer))
	if implied == 0 && w.d.WireRules.At(wire.Rule).Name == lef.DefaultRule {
		implied = wire.Rule
	}
	if wire.Rule != implied && wire.Rule == 0 {
		w.words("TAPER")
	} else if wire.Rule != implied {
		w.words("TAPERRULE", w.d.WireRules.At(wire.Rule).Name)
	}
	w.style("STYLE", wire.Style)
	usual := drawing(w.d, wire.Layer, wire.Rule).Width / 2
	// A wire of no length would take its second extension from its first.
	state := w.viaExtensions || wire.A == wire.B && wire.ExtendA != wire.ExtendB
	w.pathPoint(wire.A, nil, wire.ExtendA, state || wire.ExtendA != usual)
	w.mask(mask)
	w.pathPoint(wire.B, &wire.A, wire.ExtendB, state || wire.ExtendB != usual)
}

func (w *defWriter) style(keyword string, id layout.StyleID) {
	if id != 0 {
		w.words(keyword, strconv.Itoa(int(id)-1))
	}
}

func (w *defWriter) mask(mask string) {
	if mask != "" {
		w.words("MASK", mask)
	}
}

// pathPoint writes a point of a path, with "*" for what it shares with the one before.
func (w *defWriter) pathPoint(at layout.Point, before *layout.Point, extension int64, stateExtension bool) {
	w.words("(")
	if before != nil && before.X == at.X {
		w.words("*")
	} else {
		w.lengths(at.X)
	}
	if before != nil && before.Y == at.Y {
		w.words("*")
	} else {
		w.lengths(at.Y)
	}
	if stateExtension {
		w.lengths(extension)
	}
	w.words(")")
}

// viaLayer returns a layer for the path that places a via.
func (w *defWriter) viaLayer(p part) string {
	def := w.d.ViaDefs.At(w.d.Vias.At(p.via).Def)
	if layer := cmp.Or(def.Bottom, def.Top); layer != layout.NoLayer || p.Layer == "" && len(w.routing) == 0 {
		return w.layer(layer)
	}
	if p.Layer != "" {
		return p.Layer
	}
	return w.layer(w.routing[0])
}

func (w *defWriter) pathVia(p part) {
	via := w.d.Vias.At(p.via)
	w.points(via.At)
	w.mask(p.Mask)
	w.words(w.d.ViaDefs.At(via.Def).Name)
	w.flag(via.Orient.String(), via.Orient != layout.N)
}

func (w *defWriter) specialWiring(e entry) {
	status := ""
	begin := func(p part, layer string, width int64) {
		if p.Status == status {
			w.line(2, "NEW", layer)
		} else {
			w.line(2, "+", p.Status, layer)
			status = p.Status
		}
		w.lengths(width)
		w.flag("+ SHAPE "+p.Shape, p.Shape != "")
	}
	for parts := w.parts(e); len(parts) > 0; parts = parts[1:] {
		switch p := parts[0]; {
		case p.wire != 0:
			wire := w.d.Wires.At(p.wire)
			begin(p, w.layer(wire.Layer), wire.Width)
			w.style("+ STYLE", wire.Style)
			parts = parts[w.specialPath(parts)-1:]
		case p.via != 0:
			begin(p, w.viaLayer(p), 0)
			w.pathVia(p)
		default:
			// Versions before 5.8 allow a patch no options, so none are written unless they matter.
			patch := w.d.Patches.At(p.patch)
			options := kept.Wiring{Status: p.Status, Shape: p.Shape, Mask: p.Mask}.String()
			if options == kept.DefaultWiring && (status == "" || status == options || status == "ROUTED") {
				w.line(2, "+")
			} else {
				w.line(2, options, "+")
			}
			status = options
			keyword, points := figure(patch.Shape)
			w.words(keyword, w.layer(patch.Layer))
			w.points(points...)
		}
	}
}

// specialPath writes the first wire of parts and those that bend on from it,
// and returns their number. A bend of one path is filled with no stated
// extension, which may be half a database unit.
func (w *defWriter) specialPath(parts []part) (n int) {
	wire := w.d.Wires.At(parts[0].wire)
	w.pathPoint(wire.A, nil, wire.ExtendA, wire.ExtendA != 0)
	for n = 1; ; n++ {
		var next layout.Wire
		bends := n < len(parts) && parts[n].wire != 0 && parts[n].Status == parts[0].Status && parts[n].Shape == parts[0].Shape
		if bends {
			next = w.d.Wires.At(parts[n].wire)
			bends = continues(wire, next)
		}
		w.mask(parts[n-1].Mask)
		w.pathPoint(wire.B, &wire.A, wire.ExtendB, !bends && (wire.ExtendB != 0 || wire.A == wire.B && wire.ExtendA != 0))
		if !bends {
			return n
		}
		wire = next
	}
}

func continues(wire, next layout.Wire) bool {
	corner := shape.Corner(wire.A, wire.B, next.B, wire.Width)
	return wire.B == next.A && wire.A != wire.B && next.A != next.B && wire.Layer == next.Layer && wire.Width == next.Width &&
		wire.Style == next.Style && corner > 0 && wire.ExtendB == corner && next.ExtendA == corner
}
