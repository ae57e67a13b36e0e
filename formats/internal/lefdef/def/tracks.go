package def

import "github.com/keepout-eda/keepout/layout"

// tracks reads a TRACKS statement, from just past its keyword.
func (p *parser) tracks() layout.Tracks {
	t := layout.Tracks{Direction: layout.Vertical, Pos: p.pos()}
	if p.AcceptWord("Y") {
		t.Direction = layout.Horizontal
	} else if !p.AcceptWord("X") {
		p.Want("X or Y")
	}
	t.Start = p.length()
	p.ExpectWord("DO")
	t.Count = p.Count()
	p.ExpectWord("STEP")
	if t.Step = p.size(); t.Step > 0 && t.Count > layout.MaxCoordinate/t.Step {
		p.Fail("the tracks reach past the largest coordinate")
	}
	if p.AcceptWord("MASK") {
		t.Mask, t.SameMask = int(min(p.Count(), 1<<20)), p.AcceptWord("SAMEMASK")
	}
	if p.AcceptWord("LAYER") {
		for p.Err == nil && p.Peek() != ';' && !p.atStatement() {
			t.Layers = append(t.Layers, p.intern(p.Name()))
		}
	}
	p.Expect(';')
	return t
}

// atStatement reports whether the next word opens or closes a statement or a section.
func (p *parser) atStatement() bool {
	for _, keyword := range statementKeywords {
		if p.At(keyword) {
			return true
		}
	}
	return false
}

var statementKeywords = []string{
	"VERSION", "NAMESCASESENSITIVE", "DIVIDERCHAR", "BUSBITCHARS", "DESIGN", "TECHNOLOGY", "ARRAY", "FLOORPLAN", "UNITS",
	"HISTORY", "PROPERTYDEFINITIONS", "DIEAREA", "ROW", "SITE", "CANPLACE", "CANNOTOCCUPY", "TRACKS", "GCELLGRID",
	"DEFAULTCAP", "VIAS", "STYLES", "NONDEFAULTRULES", "REGIONS", "COMPONENTMASKSHIFT", "COMPONENTS", "PINS",
	"PINPROPERTIES", "BLOCKAGES", "SLOTS", "FILLS", "SPECIALNETS", "NETS", "IOTIMINGS", "SCANCHAINS", "GROUPS",
	"CONSTRAINTS", "ASSERTIONS", "FLOORPLANCONSTRAINTS", "TIMINGDISABLES", "PARTITIONS", "BEGINEXT", "END",
}
