package lef

import (
	"github.com/keepout-eda/keepout/formats/internal/statement"
	"github.com/keepout-eda/keepout/layout"
)

// Uses maps each value of USE to what it means to a check.
var Uses = map[string]layout.Use{
	"POWER": layout.Power, "GROUND": layout.Ground, "SIGNAL": layout.Signal, "CLOCK": layout.Signal, "ANALOG": layout.Signal,
	"TIEOFF": layout.Signal, "SCAN": layout.Signal, "RESET": layout.Signal, "DATA": layout.Signal,
}

// UnknownUse is the warning for a value that Uses lacks.
const UnknownUse = "USE %.40s is unknown, and is taken as SIGNAL"

// Directions maps each value of a pin's DIRECTION to the model's.
var Directions = map[string]layout.PinDirection{
	"INPUT": layout.Input, "OUTPUT": layout.Output, "INOUT": layout.InOut, "FEEDTHRU": layout.Feedthrough,
}

// UnknownDirection is the warning for a value that Directions lacks.
const UnknownDirection = "DIRECTION %.40s is unknown, so the pin has none"

func (p *parser) macro(name string) layout.Macro {
	m := layout.Macro{Name: name, Pos: p.pos()}
	var origin layout.Point
	pins := map[string]int{}
	for p.Until("END") {
		switch keyword := p.Keyword(); string(keyword) {
		case "CLASS":
			if m.Class = string(p.Keyword()); p.Peek() != ';' && !p.At("FIXEDMASK") {
				m.Subclass = string(p.Keyword())
			}
			p.Expect(';')
		case "SIZE":
			m.Size.X = p.size()
			p.ExpectWord("BY")
			m.Size.Y = p.size()
			p.Expect(';')
		case "ORIGIN":
			origin = p.point()
			p.Expect(';')
		case "PIN":
			for _, pin := range p.pin(name) {
				if i, repeated := pins[pin.Name]; repeated {
					m.Pins[i].Shapes = append(m.Pins[i].Shapes, pin.Shapes...)
					m.Pins[i].Antenna = append(m.Pins[i].Antenna, pin.Antenna...)
				} else {
					pins[pin.Name], m.Pins = len(m.Pins), append(m.Pins, pin)
				}
			}
		case "OBS":
			m.Obstructions = append(m.Obstructions, p.geometry().items...)
		case "DENSITY":
			p.unchecked("DENSITY of a macro")
			for p.Until("END") {
				p.Word()
			}
		case "TIMING":
			p.SkipBlock("TIMING")
		default:
			p.otherMacroStatement(keyword)
		}
	}
	p.endName(name)
	if m.Size == (layout.Point{}) {
		p.warn(m.Pos, "macro %s has no SIZE, so its cells turn about their origin", name)
	}
	shift(&m, origin)
	return m
}

func shift(m *layout.Macro, by layout.Point) {
	if by == (layout.Point{}) {
		return
	}
	t := layout.Transform{Shift: by}
	for _, pin := range m.Pins {
		for i, s := range pin.Shapes {
			pin.Shapes[i] = t.Shape(s)
		}
	}
	for i, o := range m.Obstructions {
		m.Obstructions[i].Shape = t.Shape(o.Shape)
	}
}

// pin reads a pin, which is several in the model if all its ports must be joined.
func (p *parser) pin(macro string) []layout.MacroPin {
	var ports [][]layout.Shape
	joinAll := false
	pin := layout.MacroPin{Name: string(p.Name()), Pos: p.pos()}
	antenna := statement.OfMacroPin()
	for p.Until("END") {
		switch keyword := p.Keyword(); string(keyword) {
		case "USE":
			value := p.Keyword()
			var known bool
			if pin.Use, known = Uses[string(value)]; !known {
				p.warn(p.pos(), UnknownUse, value)
			}
			p.Expect(';')
		case "DIRECTION":
			value := p.Keyword()
			if pin.Direction = Directions[string(value)]; pin.Direction == layout.UnknownDirection {
				p.warn(p.pos(), UnknownDirection, value)
			}
			p.AcceptWord("TRISTATE")
			p.Expect(';')
		case "MUSTJOIN":
			pin.MustJoin = string(p.Name())
			p.Expect(';')
		case "PORT":
			port := p.geometry()
			shapes := port.shapes()
			if pin.Shapes = append(pin.Shapes, shapes...); len(shapes) > 0 {
				ports = append(ports, shapes)
			}
			if port.ownSpacing {
				p.unchecked("SPACING and DESIGNRULEWIDTH of a pin")
			}
		case "PROPERTY":
			joinAll = p.properties("LEF58_MUSTJOINALLPORTS") || joinAll
		default:
			if antenna.Read(&p.Scanner, string(keyword), &pin.Antenna) {
				p.Expect(';')
			} else {
				p.otherMacroStatement(keyword)
			}
		}
	}
	p.endInnerName(pin.Name, macro, "PIN", "OBS", "END")
	if joinAll {
		return splitPorts(pin, ports)
	}
	return []layout.MacroPin{pin}
}

// otherMacroStatement moves past a statement of a macro or pin that has no
// shape. One that belongs elsewhere shows that a block was not opened or closed.
func (p *parser) otherMacroStatement(keyword []byte) {
	switch string(keyword) {
	case "LAYER", "RECT", "POLYGON", "PATH", "VIA":
		p.Fail("%s is outside any PORT or OBS", keyword)
	case "MACRO", "PIN", "OBS", "PORT":
		p.Reject(keyword, "END before it")
	case ";":
	case "PROPERTY":
		p.properties()
	default:
		p.skipOther(string(keyword))
	}
}
