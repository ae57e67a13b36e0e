package write

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

// Revise writes the text that before was read from, with the movable wiring of
// after. It takes out each path that has lost or changed an object, and adds
// what is missing at the end of the net's entry. All else stays as it is,
// the comments between paths too.
func Revise(out io.Writer, text []byte, before, after *layout.Design) (losses []string, _ error) {
	if before.Grid != after.Grid || before.Nets.Len() != after.Nets.Len() {
		return nil, errors.New("the two designs differ in their grid or their nets")
	}
	r := reviser{defWriter: newDEFWriter(after), before: before, was: netlist.New(before), text: text, edits: map[layout.NetID]*edit{}}
	for id := range after.Nets.All() {
		if err := r.compare(id); err != nil {
			return nil, err
		}
	}
	if len(r.edits) == 0 {
		_, err := out.Write(text)
		return nil, err
	}
	entries, err := scanEntries(before.Sources.At(1).File, text)
	if err != nil {
		return nil, err
	}
	nets := r.netsOf(entries)
	var revised bytes.Buffer
	done := 0
	for i := range entries {
		if e := r.edits[nets[i]]; e != nil {
			done = r.reviseEntry(&revised, done, &entries[i], nets[i], i == e.lastEntry)
		}
	}
	for id := range after.Nets.All() {
		if e := r.edits[id]; e != nil && !e.written {
			return nil, fmt.Errorf("net %s has no entry in NETS to hold its wiring", after.Nets.At(id).Name)
		}
	}
	revised.Write(text[done:])
	_, err = revised.WriteTo(out)
	return r.revisionLosses(), err
}

// revisionLosses says what the old wiring stated and the new wiring does not.
func (r *reviser) revisionLosses() (losses []string) {
	var fresh, fromSubnet []string
	for id, n := range r.d.Nets.All() {
		if e := r.edits[id]; e != nil {
			if e.fresh {
				fresh = append(fresh, n.Name)
			}
			if e.fromSubnet {
				fromSubnet = append(fromSubnet, n.Name)
			}
		}
	}
	nets := func(names []string) string {
		if len(names) == 1 {
			return "net " + names[0]
		}
		return fmt.Sprintf("net %s and %d more", names[0], len(names)-1)
	}
	if fresh != nil && usesMasks(r.before) {
		losses = append(losses, "mask colours: the new wiring of "+nets(fresh)+" has no MASK, so colour it again")
	}
	if fromSubnet != nil {
		losses = append(losses, "subnets: the changed wiring of "+nets(fromSubnet)+" is listed under the net, outside its SUBNET")
	}
	return losses
}

// usesMasks reports whether tracks or wiring are assigned to masks.
func usesMasks(d *layout.Design) bool {
	for _, t := range d.Tracks.All() {
		if t.Mask != 0 {
			return true
		}
	}
	for _, v := range d.Verbatim.All() {
		switch v.Section {
		case kept.WireOptions, kept.ViaOptions, kept.PatchOptions:
			if kept.ParseWiring(v.Text).Mask != "" {
				return true
			}
		}
	}
	return false
}

type reviser struct {
	*defWriter
	before *layout.Design
	was    *netlist.Members
	text   []byte
	edits  map[layout.NetID]*edit
}

// edit is the change to one net.
type edit struct {
	// stale holds the lines whose paths are written anew.
	stale     map[int32]bool
	lastEntry int
	written   bool
	// fresh means that the net gained wiring, and fromSubnet that a subnet lost a path.
	fresh, fromSubnet bool
}

// object is a wire, via or patch of movable wiring, as a comparable value.
type object struct {
	wire  layout.Wire
	via   layout.Via
	patch layout.Rect
	layer layout.LayerID
	pos   layout.Pos
}

func objectsOf(d *layout.Design, m *netlist.Members, net layout.NetID) (objects []object) {
	for _, id := range m.Wires.Of(int(net)) {
		if w := d.Wires.At(id); !w.Special && w.Status == layout.Movable {
			objects = append(objects, object{wire: w, pos: w.Pos})
		}
	}
	for _, id := range m.Vias.Of(int(net)) {
		if v := d.Vias.At(id); !v.Special && v.Status == layout.Movable {
			objects = append(objects, object{via: v, pos: v.Pos})
		}
	}
	for _, id := range m.Patches.Of(int(net)) {
		if p := d.Patches.At(id); !p.Special && p.Status == layout.Movable {
			objects = append(objects, object{patch: p.Rect, layer: p.Layer, pos: p.Pos})
		}
	}
	return objects
}

// compare notes an edit if a net's wiring has changed.
func (r *reviser) compare(net layout.NetID) error {
	was, now := objectsOf(r.before, r.was, net), objectsOf(r.d, r.members, net)
	if slices.ContainsFunc(was, func(o object) bool { return o.pos.Source != 1 }) {
		return fmt.Errorf("net %s has wiring that is not from the DEF", r.d.Nets.At(net).Name)
	}
	if slices.Equal(was, now) {
		return nil
	}
	e, surplus := &edit{stale: map[int32]bool{}, lastEntry: -1}, map[object]int{}
	for _, o := range was {
		surplus[o]++
	}
	for _, o := range now {
		surplus[o]--
	}
	for o, n := range surplus {
		e.stale[o.pos.Line] = e.stale[o.pos.Line] || n != 0
	}
	r.edits[net] = e
	return nil
}

// netsOf returns the changed net of each entry, or NoNet.
func (r *reviser) netsOf(entries []textEntry) []layout.NetID {
	named, begins := map[string]layout.NetID{}, map[int32][]layout.NetID{}
	for id, n := range r.d.Nets.All() {
		named[n.Name], begins[n.Pos.Line] = id, append(begins[n.Pos.Line], id)
	}
	nets := make([]layout.NetID, len(entries))
	for i, entry := range entries {
		id, known := named[entry.name]
		for _, other := range begins[entry.first] {
			if !known && strings.EqualFold(r.d.Nets.At(other).Name, entry.name) {
				id, known = other, true
			}
		}
		if e := r.edits[id]; e != nil {
			nets[i], e.lastEntry = id, i
		} else if !known {
			// A MUSTJOIN entry has no name, and its wiring tells its net.
			for id, e := range r.edits {
				if slices.ContainsFunc(entry.paths, e.touches) && (nets[i] == 0 || id < nets[i]) {
					nets[i] = id
				}
			}
		}
	}
	// Objects know only their line, so the paths that share one go together.
	for grown := true; grown; {
		grown = false
		for i, entry := range entries {
			for _, p := range entry.paths {
				if e := r.edits[nets[i]]; e != nil && e.touches(p) {
					for line := p.first; line <= p.last; line++ {
						grown, e.stale[line] = grown || !e.stale[line], true
					}
				}
			}
		}
	}
	return nets
}

// touches reports whether the edit takes a path out.
func (e *edit) touches(p textPath) bool {
	for line := p.first; line <= p.last && p.movable(); line++ {
		if e.stale[line] {
			return true
		}
	}
	return false
}

// reviseEntry copies the text from done to the end of an entry, less its stale
// paths and with the net's new wiring if it is the last entry. It returns how far it got.
func (r *reviser) reviseEntry(revised *bytes.Buffer, done int, entry *textEntry, net layout.NetID, last bool) int {
	e, out := r.edits[net], entryWriter{Buffer: revised, lineEnd: "\n", indent: "      "}
	if line := bytes.IndexByte(r.text, '\n'); line > 0 && r.text[line-1] == '\r' {
		out.lineEnd = "\r\n"
	}
	// open is the status of the wiring that a NEW would continue.
	var open string
	var status []byte
	for _, p := range entry.paths {
		gap := r.text[p.from:p.keyword]
		if line := bytes.LastIndexByte(gap, '\n'); line >= 0 {
			out.indent = string(gap[line+1:])
		}
		if p.opens {
			open, status = "", r.text[p.keyword:p.body]
		}
		out.put(r.text[done:p.from])
		if done = p.to; e.touches(p) {
			out.putComments(gap)
			e.fromSubnet = e.fromSubnet || p.inSubnet
			continue
		}
		if open == "" {
			out.put(slices.Concat(gap, status))
			p.from = p.body
		}
		out.put(r.text[p.from:p.to])
		if open = p.status; p.inSubnet {
			open = "SUBNET"
		}
	}
	if done < entry.end {
		open = ""
	}
	out.put(r.text[done:entry.end])
	done = entry.end + out.putComments(r.text[entry.end:entry.semicolon])
	if last {
		wiring := r.newWiring(net)
		if rest, continues := strings.CutPrefix(wiring, "\n    + ROUTED"); continues && open == "ROUTED" {
			wiring = "\n    NEW" + rest
		}
		out.put([]byte(strings.ReplaceAll(wiring, "\n    ", out.lineEnd+out.indent)))
		e.written = true
	}
	end := min(entry.semicolon+1, len(r.text))
	out.put(r.text[done:end])
	return end
}

// entryWriter joins the pieces of an entry so that no comment swallows what follows it.
type entryWriter struct {
	*bytes.Buffer
	lineEnd, indent string
	inComment       bool
}

func (w *entryWriter) put(text []byte) {
	if len(text) == 0 {
		return
	}
	if w.inComment {
		if text = bytes.TrimLeft(text, " \t"); bytes.IndexAny(text, "\r\n") != 0 {
			w.WriteString(w.lineEnd + w.indent)
		}
	}
	w.Write(text)
	w.inComment = false
}

// putComments writes the gap between two words as far as it has comments, and returns that length.
func (w *entryWriter) putComments(gap []byte) int {
	last := bytes.LastIndexByte(gap, '#')
	if last < 0 {
		return 0
	}
	if end := bytes.IndexAny(gap[last:], "\r\n"); end >= 0 {
		gap = gap[:last+end]
	}
	w.put(gap)
	w.inComment = true
	return len(gap)
}

// newWiring spells the net's objects that are new, or lost their paths.
func (r *reviser) newWiring(net layout.NetID) string {
	d, e := r.d, r.edits[net]
	var parts []part
	for _, p := range r.parts(entry{d.Nets.At(net), net, false}) {
		w, v, patch := d.Wires.At(p.wire), d.Vias.At(p.via), d.Patches.At(p.patch)
		line := max(w.Pos.Line, v.Pos.Line, patch.Pos.Line)
		if max(w.Status, v.Status, patch.Status) == layout.Movable && (line == 0 || e.stale[line]) {
			if p.Status != "NOSHIELD" {
				p.Status = "ROUTED"
			}
			parts, e.fresh = append(parts, p), e.fresh || line == 0
		}
	}
	var text strings.Builder
	r.printer = newPrinter(&text, layout.Grid(d.Grid.Ticks()/d.FileGrid.Ticks()))
	r.regularParts(parts, "+ ", d.Nets.At(net).Rule)
	_ = r.out.Flush() // a builder cannot fail
	return text.String()
}
