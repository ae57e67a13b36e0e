package def

import (
	"bytes"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/layout"
)

// connections reads a list of pins, and returns where it ends.
func (p *parser) connections(special bool) (end int) {
	for end = p.Pos; p.Accept('('); end = p.Pos {
		cell, pin, synthesized := p.connectionNames()
		if synthesized {
			p.keepForNet(kept.Synthesized, string(cell)+" "+string(pin))
		}
		if p.Err == nil {
			p.connect(cell, pin, special)
		}
	}
	return end
}

// connectionNames reads a connection from just past its opening parenthesis.
func (p *parser) connectionNames() (cell, pin []byte, synthesized bool) {
	cell, pin = p.Name(), p.Name()
	if p.Accept(')') {
		return cell, pin, false
	}
	if synthesized = p.acceptOption("SYNTHESIZED"); !synthesized && len(pin) > 1 && pin[len(pin)-1] == ')' {
		return cell, pin[:len(pin)-1], false
	}
	p.Expect(')')
	return cell, pin, synthesized
}

// link is a connection to a cell that is yet to be looked up.
type link struct {
	net       layout.NetID
	cell, pin []byte
	pos       layout.Pos
}

// connect puts a pin on the current net. Only a special net has patterns
// within the names of cells, but any may have "*" for all.
func (p *parser) connect(cell, pin []byte, special bool) {
	if len(cell) == len("PIN") && (string(cell) == "PIN" || p.spellings != nil && bytes.EqualFold(cell, []byte("PIN"))) {
		p.out.deferredConnections = append(p.out.deferredConnections, deferredConnection{net: p.net(), pin: string(p.spelt("PIN", pin)), pos: p.pos()})
		return
	}
	if string(cell) == "*" || special && isPattern(cell) {
		p.out.patterns = append(p.out.patterns, deferredConnection{p.net(), string(cell), string(pin), p.pos()})
		return
	}
	cell = p.spelt("COMPONENT", cell)
	p.lookups.tags[len(p.links)] = tagOfWord(cell)
	if p.links = append(p.links, link{p.net(), cell, pin, p.pos()}); len(p.links) == groupSize {
		p.resolveLinks()
	}
}

func (p *parser) resolveLinks() {
	p.loadCells(&p.lookups, len(p.links))
	for i, l := range p.links {
		id, macro := p.findCell(p.lookups.tags[i], l.cell)
		if id == 0 && bytes.ContainsAny(l.cell, "*%") {
			id, macro = p.findRespeltCell(l.cell)
		}
		switch {
		case id != 0:
			pin, known := p.macros[macro].index[string(l.pin)]
			if !known && p.alone() {
				pin = p.needPin(macro, string(l.pin), l.pos)
			}
			p.out.connections = append(p.out.connections, layout.Connection{Net: l.net, Instance: id, Macro: macro, Pin: pin, Pos: l.pos})
		case string(l.cell) == "VPIN":
			// A virtual pin marks a place on the wiring, and has no metal.
		default:
			p.miss(unlistedCell, l.cell)
			p.out.remarks[len(p.out.remarks)-1].pos = l.pos
			p.out.texts = append(p.out.texts, layout.Verbatim{
				Section: kept.Unresolved, Owner: int32(l.net), Text: string(l.cell) + " " + string(l.pin), Pos: l.pos,
			})
		}
	}
	p.links = p.links[:0]
}

const unlistedCell = "cell %s is on a net and not in COMPONENTS"
