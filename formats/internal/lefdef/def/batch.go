package def

import (
	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/layout"
)

// maxObjects is the largest number of objects of one kind in a design.
const maxObjects = 1 << 30

// batch holds parsed entries that are not yet in the design. Each Net in it
// counts from 1 into nets.
type batch struct {
	cells run[layout.Instance]
	// macros holds the name of each cell's macro.
	macros      [][]byte
	nets        []netEntry
	wires       run[layout.Wire]
	vias        run[layout.Via]
	patches     run[layout.Patch]
	connections []layout.Connection
	// deferredConnections are connections to the design's pins, and patterns have wildcards.
	deferredConnections, patterns []deferredConnection
	// cellNets has the nets that a cell lists, separated by blanks, in place of a pin.
	cellNets  []deferredConnection
	texts     []layout.Verbatim
	remarks   []remark
	unchecked []string
	// unwritable says that the current entry has a reason in texts already.
	unwritable bool
}

type remark struct {
	pos        layout.Pos
	kind, text string
	missing    bool
}

// deferredConnection is a connection that is resolved once the whole file is read.
type deferredConnection struct {
	net       layout.NetID
	cell, pin string
	pos       layout.Pos
}

// run is a list of objects, and the places in it where their options change.
type run[T any] struct {
	items []T
	marks []mark
}

type mark struct {
	index   int
	options string
}

func (r *run[T]) add(item T, options string) {
	if n := len(r.marks); n == 0 || r.marks[n-1].options != options {
		r.marks = append(r.marks, mark{len(r.items), options})
	}
	r.items = append(r.items, item)
}

// drain moves a run's objects into a table, and their options into a section.
func drain[ID ~int32, T any](r *reader, from *run[T], to *layout.Table[ID, T], section string, pos func(T) layout.Pos) {
	first := to.Len() + 1
	for i := range from.items {
		to.Add(from.items[i])
	}
	for _, m := range from.marks {
		id := ID(first + m.index)
		r.keepRun(section, m.options, int32(id), pos(to.At(id)), pos(to.At(id-1)))
	}
	from.items, from.marks = from.items[:0], from.marks[:0]
}

// merge moves a batch into the design. It changes nothing that a parser of
// the same section reads.
func (r *reader) merge(b *batch) error {
	d := r.design
	if err := r.mergeCells(b); err != nil {
		return err
	}
	r.mergeNets(b)
	drain(r, &b.wires, &d.Wires, kept.WireOptions, func(w layout.Wire) layout.Pos { return w.Pos })
	drain(r, &b.vias, &d.Vias, kept.ViaOptions, func(v layout.Via) layout.Pos { return v.Pos })
	drain(r, &b.patches, &d.Patches, kept.PatchOptions, func(p layout.Patch) layout.Pos { return p.Pos })
	for _, m := range b.remarks {
		log := &r.catalog.Warnings
		if m.missing {
			log = &r.catalog.Missing
		}
		log.AddText(m.pos, m.kind, m.text)
	}
	for _, rule := range b.unchecked {
		r.catalog.Unchecked(rule)
	}
	b.remarks, b.unchecked = b.remarks[:0], b.unchecked[:0]
	if max(d.Instances.Len(), d.Nets.Len(), d.Wires.Len(), d.Vias.Len(), d.Patches.Len(), d.Connections.Len(),
		d.Pins.Len(), d.Obstacles.Len()) > maxObjects {
		return r.errorAt(layout.Pos{}, "the design has more than %d objects of one kind", maxObjects)
	}
	return nil
}

// mergeNets adds a batch's nets and connections, and gives its wiring the nets' IDs.
func (r *reader) mergeNets(b *batch) {
	if len(b.nets) == 0 {
		return
	}
	ids := make([]layout.NetID, len(b.nets)+1)
	g := &group{}
	for i := range b.nets {
		if i%groupSize == 0 {
			n := min(groupSize, len(b.nets)-i)
			for j := range n {
				g.tags[j] = tagOf(b.nets[i+j].Name)
			}
			g.load(&r.nets, n)
		}
		ids[i+1] = r.addNet(&b.nets[i])
	}
	for i := range b.wires.items {
		b.wires.items[i].Net = ids[b.wires.items[i].Net]
	}
	for i := range b.vias.items {
		b.vias.items[i].Net = ids[b.vias.items[i].Net]
	}
	for i := range b.patches.items {
		b.patches.items[i].Net = ids[b.patches.items[i].Net]
	}
	for _, c := range b.connections {
		c.Net = ids[c.Net]
		r.design.Connections.Add(c)
	}
	for _, m := range b.deferredConnections {
		m.net = ids[m.net]
		r.deferredConnections = append(r.deferredConnections, m)
	}
	for _, m := range b.patterns {
		m.net = ids[m.net]
		r.patterns = append(r.patterns, m)
	}
	for _, t := range b.texts {
		r.keep(t.Section, int32(max(ids[t.Owner], 0)), t.Text, t.Pos)
	}
	b.nets, b.connections, b.texts = b.nets[:0], b.connections[:0], b.texts[:0]
	b.deferredConnections, b.patterns = b.deferredConnections[:0], b.patterns[:0]
}

// addNet returns the net of an entry. For a MUSTJOIN entry, whose net is not
// known yet, that is minus its number in r.mustJoins.
func (r *reader) addNet(e *netEntry) layout.NetID {
	if e.mustJoin != nil {
		r.mustJoins = append(r.mustJoins, *e.mustJoin)
		return layout.NetID(-len(r.mustJoins))
	}
	section := kept.NetOptions
	if e.Listing == layout.Special {
		section = kept.SpecialNetOptions
	}
	id := r.findNet(e.Name)
	if id == layout.NoNet {
		if id = r.newNet(e.Net); e.options != "" {
			r.keep(section, int32(id), e.options, e.Pos)
		}
		return id
	}
	net := r.design.Nets.At(id)
	if net.Listing == e.Listing {
		r.catalog.Warnings.Add(e.Pos, "net %s is listed twice, and its entries are joined", e.Name)
	} else {
		net.Listing = layout.RegularAndSpecial
	}
	if net.Use == layout.Signal {
		net.Use = e.Use
	}
	if net.Rule == 0 {
		net.Rule = e.Rule
	}
	r.design.Nets.Set(id, net)
	r.keep(section, int32(id), e.options, e.Pos)
	return id
}
