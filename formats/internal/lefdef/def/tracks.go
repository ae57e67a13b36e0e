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
		for p.Err == nil && p.Peek() != ';' && !statements.Opens(p.Scanner) {
			t.Layers = append(t.Layers, p.intern(p.nameOf("LAYER")))
		}
	}
	p.Expect(';')
	return t
}
