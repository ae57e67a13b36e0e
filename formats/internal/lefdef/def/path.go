package def

import (
	"cmp"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/lef"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/shape"
	"github.com/keepout-eda/keepout/layout"
)

// A net may name its rule after its wiring, so these stand in a regular wire
// until the entry ends.
const (
	// inherit is the rule of a wire that follows its net's.
	inherit layout.WireRuleID = -1
	// unstated is the extension at a point that gives none.
	unstated = -1
)

// pathState is the state of a path: what the next wire would be, up to its end.
type pathState struct {
	// Wire has the current point in A, and the extension stated there in ExtendA.
	layout.Wire
	// ruleAfterVia takes over from a taper when the layer changes.
	ruleAfterVia layout.WireRuleID
	// joined says that the last wire in the batch ends here, on this layer.
	joined bool
	// lostAt is a via that has no metal on the layer that the path was on.
	lostAt layout.ViaDefID
	// beyond lists the vias passed since the last known layer, the first of
	// which is undefined.
	beyond    []layout.ViaDefID
	lastKnown layout.LayerID
}

func (p *parser) regularPath(rule layout.WireRuleID) {
	layer := p.layer()
	t := pathState{Wire: layout.Wire{Net: p.net(), Layer: layer.id, Rule: rule}, ruleAfterVia: rule}
	for p.Peek() != '(' && p.Err == nil {
		switch {
		case p.AcceptWord("TAPER"):
			t.Rule = 0
		case p.AcceptWord("TAPERRULE"):
			t.Rule = p.rule()
		case p.AcceptWord("STYLE"):
			t.Style = p.style()
		default:
			p.Want(`"("`)
		}
	}
	if wires := len(p.out.wires.items); p.path(&t) > wires && layer.carriesNoWire {
		p.miss("wires lie on %s, which is no routing layer", layer.name)
	}
}

func (p *parser) specialPath(w kept.Wiring) {
	layer := p.layer()
	t := pathState{Wire: layout.Wire{Net: p.net(), Layer: layer.id, Width: p.size(), Special: true}}
	for p.Accept('+') {
		switch keyword := p.Keyword(); string(keyword) {
		case "SHAPE":
			w.Shape = p.intern(p.Keyword())
		case "STYLE":
			t.Style = p.style()
		case "MASK":
			w.Mask = p.intern(p.Name())
		default:
			p.Reject(keyword, "SHAPE or STYLE")
		}
	}
	p.setWiring(w)
	if wires := len(p.out.wires.items); p.path(&t) > wires && layer.carriesNoWire {
		p.warn("special wires lie on %s, which is no routing layer", layer.name)
	}
}

// path reads points, vias and patches up to the end of a path, and returns the
// number of wires in the batch.
func (p *parser) path(t *pathState) int {
	out := &p.out
	before, points := len(out.wires.items)+len(out.vias.items)+len(out.patches.items), 1
	p.Expect('(')
	t.A = layout.Pt(p.length(), p.length())
	t.ExtendA = p.closePoint()
	dot, mask := t.Wire, p.wiring.Mask
	for !p.atPathEnd() {
		masked := p.AcceptWord("MASK")
		if masked {
			p.setMask(p.intern(p.Name()))
		}
		if p.Accept('(') {
			p.lineTo(t, p.coordinates(t.A))
			points++
		} else {
			p.pathElement(t)
		}
		if masked {
			p.setMask(mask)
		}
	}
	// A path that stays on its point and places nothing is a wire of no length.
	if points > 1 && before == len(out.wires.items)+len(out.vias.items)+len(out.patches.items) && t.A == dot.A {
		dot.B, dot.ExtendB = dot.A, t.ExtendA
		p.addWire(dot)
	}
	return len(out.wires.items)
}

func (p *parser) atPathEnd() bool {
	switch p.Peek() {
	case 0, ';', '+':
		return true
	case '(':
		return false
	}
	return p.At("NEW") || p.wiring.Subnet != "" && p.atStatus()
}

// closePoint reads the rest of a routing point, and returns its extension.
func (p *parser) closePoint() int64 {
	if p.Accept(')') {
		return unstated
	}
	extension := p.size()
	p.Expect(')')
	return extension
}

func (p *parser) lineTo(t *pathState, to layout.Point) {
	extension := p.closePoint()
	var last *layout.Wire
	if t.joined {
		last = &p.out.wires.items[len(p.out.wires.items)-1]
	}
	if to == t.A {
		t.ExtendA = extension // it is the next wire's
		return
	}
	p.settleLayer(t)
	if t.Special && last != nil && t.ExtendA == unstated {
		t.ExtendA = shape.Corner(last.A, t.A, to, t.Width)
		last.ExtendB = max(last.ExtendB, t.ExtendA)
	}
	t.B, t.ExtendB = to, extension
	t.joined = p.addWire(t.Wire)
	t.A, t.ExtendA = to, extension
}

// addWire adds a wire to the batch, unless it is a special one with no metal.
func (p *parser) addWire(w layout.Wire) bool {
	if w.Special {
		w.ExtendA, w.ExtendB = max(w.ExtendA, 0), max(w.ExtendB, 0)
		if w.Width == 0 && w.Style == 0 && p.catalog.Drawing(w.Layer, 0).Width > 0 {
			if w.A != w.B {
				p.warn("a special wire of width 0 has no metal, and is left out")
			}
			return false
		}
	}
	w.Status, w.Pos = p.status, p.pos()
	p.out.wires.add(w, p.wiringText)
	return true
}

// pathElement reads a part of a path that is no plain point.
func (p *parser) pathElement(t *pathState) {
	switch {
	case p.AcceptWord("RECT"):
		p.settleLayer(t)
		p.Expect('(')
		box := layout.Box(t.A.X+p.length(), t.A.Y+p.length(), t.A.X+p.length(), t.A.Y+p.length())
		p.Expect(')')
		patch := layout.Patch{Shape: layout.Shape{Layer: t.Layer, Rect: box}, Net: t.Net, Special: t.Special, Status: p.status, Pos: p.pos()}
		p.out.patches.add(patch, p.wiringText)
	case p.AcceptWord("VIRTUAL"):
		t.A, t.ExtendA, t.joined = p.pointAfter(t.A), unstated, false
	case p.At("-") || p.At("END"):
		p.Want(`";" before it`)
	case p.AtNumber() && !p.atName():
		p.Want(`"(" or the name of a via`)
	default:
		p.pathVia(t)
	}
}

// atName reports whether the next word, which begins like a number, is no integer.
func (p *parser) atName() bool {
	ahead := p.Scanner
	_, integer := ahead.Integer()
	return !integer
}

func (p *parser) pathVia(t *pathState) {
	via := layout.Via{At: t.A, Def: p.via(), Net: t.Net, Special: t.Special, Status: p.status, Pos: p.pos()}
	via.Orient, _ = p.acceptOrient()
	def, wiring := p.design.ViaDefs.At(via.Def), p.wiring
	if def.Undefined {
		placed := wiring
		placed.Layer = p.design.Layers.At(t.Layer).Name
		p.setWiring(placed)
		defer p.setWiring(wiring)
	}
	if !p.AcceptWord("DO") {
		p.out.vias.add(via, p.wiringText)
	} else if copies := p.viaArray(); p.Err == nil {
		for offset := range copies.Offsets() {
			via.At = t.A.Add(offset)
			p.out.vias.add(via, p.wiringText)
		}
	}
	p.passVia(t, via.Def)
}

// viaArray reads the size and step of an array, from just past DO.
func (p *parser) viaArray() (a shape.Array) {
	a.Columns = p.Count()
	p.ExpectWord("BY")
	a.Rows = p.Count()
	p.ExpectWord("STEP")
	a.Step = layout.Pt(p.length(), p.length())
	if p.Check(a.Check()); p.alone() {
		p.Check(p.catalog.Budget.Spend(a.Len()))
	}
	return a
}

// drawWires gives the regular wires of an entry their rules, widths and extensions.
func (p *parser) drawWires(wires []layout.Wire, vias []layout.Via, rule layout.WireRuleID) {
	c := p.catalog
	var ends map[viaEnd]bool
	if c.ViaExtensions {
		ends = p.viaEnds(vias)
	}
	for i := range wires {
		w := &wires[i]
		if w.Rule == inherit {
			w.Rule = rule
		}
		w.Rule = cmp.Or(w.Rule, c.DefaultRule)
		drawing := c.Drawing(w.Layer, w.Rule)
		w.Width = drawing.WidthAlong(w.Segment)
		extension := func(stated int64, at layout.Point) int64 {
			switch {
			case stated != unstated:
				return stated
			case (drawing.AtVia > drawing.Width/2 || drawing.AtVia == lef.Flush) && ends[viaEnd{at, w.Layer}]:
				return max(drawing.AtVia, 0)
			}
			return drawing.Width / 2
		}
		w.ExtendA, w.ExtendB = extension(w.ExtendA, w.A), extension(w.ExtendB, w.B)
	}
}

// viaEnd is a place where a via meets a layer.
type viaEnd struct {
	at    layout.Point
	layer layout.LayerID
}

func (p *parser) viaEnds(vias []layout.Via) map[viaEnd]bool {
	ends := make(map[viaEnd]bool, 2*len(vias))
	for _, via := range vias {
		def := p.design.ViaDefs.At(via.Def)
		ends[viaEnd{via.At, def.Bottom}], ends[viaEnd{via.At, def.Top}] = true, true
	}
	return ends
}
