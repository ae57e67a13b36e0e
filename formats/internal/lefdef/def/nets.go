package def

import (
	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/lef"
	"github.com/keepout-eda/keepout/layout"
)

// netEntry is an entry of NETS or SPECIALNETS, less its connections and wiring.
type netEntry struct {
	layout.Net
	options string
	// mustJoin is set for a nameless entry, and names a pin of the net that it belongs to.
	mustJoin *deferredConnection
}

// net returns the current entry's place in the batch.
func (p *parser) net() layout.NetID { return layout.NetID(len(p.out.nets) + 1) }

// keepForNet stores text for the writer under the current entry's net.
func (p *parser) keepForNet(section, text string) {
	p.out.texts = append(p.out.texts, layout.Verbatim{Section: section, Owner: int32(p.net()), Text: text, Pos: p.pos()})
}

// trimFills is the reserved net of the metal that a trim mask takes away again.
// It joins the ends of any two wires, and is no short.
const trimFills = "_TRIMMETAL_FILLS_RESERVED"

func (p *parser) netEntry(special bool) {
	if start := p.Pos - len("-"); special && p.AcceptWord(trimFills) {
		pos := p.pos()
		for keyword, _ := p.option(); keyword != nil; keyword, _ = p.option() {
			p.skipOption()
		}
		if p.unchecked("the metal under trim shapes, " + trimFills); p.alone() {
			p.keep(kept.TrimFills, 0, string(p.Since(start)), pos)
		}
		return
	}
	e := netEntry{Net: layout.Net{Name: p.name("NET"), Pos: p.pos()}}
	if special {
		e.Listing = layout.Special
	} else if e.Name == "MUSTJOIN" && p.Accept('(') {
		cell, pin, _ := p.connectionNames()
		e.mustJoin = &deferredConnection{cell: string(p.spelt("COMPONENT", cell)), pin: string(pin), pos: e.Pos}
	}
	p.out.unwritable = false
	p.connections(special)
	firstWire, firstVia := len(p.out.wires.items), len(p.out.vias.items)
	p.setWiring(kept.Wiring{Status: p.setStatus(nil)})
	for keyword, start := p.option(); keyword != nil; keyword, start = p.option() {
		if special && p.specialWiring(keyword) || !special && p.regularWiring(keyword, "", inherit) {
			continue
		}
		p.netOption(&e, keyword, start)
	}
	if !special && p.Err == nil {
		p.drawWires(p.out.wires.items[firstWire:], p.out.vias.items[firstVia:], e.Rule)
	}
	e.options = p.intern(p.options)
	p.out.nets = append(p.out.nets, e)
}

func (p *parser) netOption(e *netEntry, keyword []byte, start int) {
	switch string(keyword) {
	case "USE":
		use := p.Keyword()
		e.Use = p.use(use)
		p.addOption([]byte("+ USE"))
		p.addOption(use)
	case "NONDEFAULTRULE":
		e.Rule = p.rule()
	case "SUBNET":
		p.subnet(start)
	case "SPACING", "WIDTH":
		p.unchecked(string(keyword) + " of a special net")
		p.keepOption(start)
	case "VPIN":
		p.keepOptionWithPoints(start)
	case "SHIELDNET", "XTALK", "SOURCE", "FIXEDBUMP", "FREQUENCY", "ORIGINAL", "PATTERN", "ESTCAP",
		"WEIGHT", "PROPERTY", "VOLTAGE", "STYLE":
		p.keepOption(start)
	default:
		p.unknownOption(keyword, start)
	}
}

// use returns what a value of USE means to a check.
func (p *parser) use(value []byte) layout.Use {
	use, known := lef.Uses[string(value)]
	if !known {
		p.warn(lef.UnknownUse, value)
	}
	return use
}

// subnet reads a part of a net. Its pins and wiring are the net's.
func (p *parser) subnet(start int) {
	name, rule := p.intern(p.Name()), inherit
	end := p.connections(false)
	if p.AcceptWord("NONDEFAULTRULE") {
		rule = p.rule()
		end = p.Pos
	}
	if p.Err == nil {
		p.keepForNet(kept.Subnets, string(appendWords([]byte("+ "), p.Data[start+1:end])))
	}
	for p.atStatus() {
		p.regularWiring(p.Keyword(), name, rule)
	}
}

// regularWiring reads the wiring that begins with a status, and reports false
// for any other keyword.
func (p *parser) regularWiring(keyword []byte, subnet string, rule layout.WireRuleID) bool {
	switch string(keyword) {
	case "ROUTED", "FIXED", "COVER", "NOSHIELD":
		p.setWiring(kept.Wiring{Subnet: subnet, Status: p.setStatus(keyword)})
		for more := true; more; more = p.AcceptWord("NEW") {
			p.regularPath(rule)
		}
		return true
	}
	return false
}

// setStatus takes the status of the wiring that follows, and returns the
// keyword to keep, which leaves out what the model holds.
func (p *parser) setStatus(keyword []byte) string {
	switch p.status = layout.Movable; string(keyword) {
	case "FIXED":
		p.status = layout.Fixed
	case "COVER":
		p.status = layout.Cover
	case "SHIELD", "NOSHIELD":
		return p.intern(keyword)
	}
	return "ROUTED"
}

func (p *parser) atStatus() bool {
	return p.At("ROUTED") || p.At("FIXED") || p.At("COVER") || p.At("NOSHIELD")
}

// specialWiring reads an option that draws or qualifies special wiring, and
// reports false for any other.
func (p *parser) specialWiring(keyword []byte) bool {
	w := p.wiring
	switch string(keyword) {
	case "ROUTED", "FIXED", "COVER", "SHIELD":
		if w = (kept.Wiring{Status: p.setStatus(keyword)}); w.Status == "SHIELD" {
			w.Status += " " + string(p.Name())
		}
		for more := p.Peek() != '+' && p.Peek() != ';'; more; more = p.AcceptWord("NEW") {
			p.specialPath(w)
		}
	case "SHAPE":
		w.Shape = p.intern(p.Keyword())
	case "MASK":
		w.Mask = p.intern(p.Name())
	case "RECT", "POLYGON":
		polygon, layer := keyword[0] == 'P', p.layer().id
		p.maskOption()
		p.patches(layer, polygon, p.net())
		w.Mask = ""
	case "VIA":
		def := p.via()
		p.maskOption()
		orient, _ := p.acceptOrient()
		p.viasAtPoints(layout.Via{Def: def, Net: p.net(), Orient: orient})
		w.Mask = ""
	default:
		return false
	}
	p.setWiring(w)
	return true
}

func (p *parser) maskOption() {
	if p.acceptOption("MASK") {
		p.setMask(p.intern(p.Name()))
	}
}

// patches reads a rectangle or a polygon of special wiring or of fill.
func (p *parser) patches(layer layout.LayerID, polygon bool, net layout.NetID) {
	pos := p.pos()
	var room [1]layout.Shape
	for _, s := range p.figure(room[:0], layer, polygon) {
		p.out.patches.add(layout.Patch{Shape: s, Net: net, Special: true, Status: p.status, Pos: pos}, p.wiringText)
	}
}

// viasAtPoints reads points, and places a special via on each.
func (p *parser) viasAtPoints(via layout.Via) {
	via.Special, via.Status, via.At = true, p.status, p.point()
	for {
		via.Pos = p.pos()
		if p.out.vias.add(via, p.wiringText); p.Peek() != '(' {
			return
		}
		via.At = p.pointAfter(via.At)
	}
}

func (p *parser) setWiring(w kept.Wiring) {
	if w == p.wiring {
		return
	}
	text, ok := p.wiringTexts[w]
	if !ok {
		text = w.String()
		p.wiringTexts[w] = text
	}
	p.wiring, p.wiringText = w, text
}

func (p *parser) setMask(mask string) {
	w := p.wiring
	w.Mask = mask
	p.setWiring(w)
}
