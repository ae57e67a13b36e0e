package lef

import (
	"cmp"

	"github.com/keepout-eda/keepout/layout"
)

// DefaultRule is the name of the rule that wires follow if they name none.
const DefaultRule = "DEFAULT"

// Flush is the AtVia of a rule whose wires end at the centre of a via.
const Flush = -1

// RuleExtension returns the AtVia for the value that a rule states.
func RuleExtension(stated int64) int64 { return cmp.Or(stated, Flush) }

// Rule is a non-default rule, with what shapes its wires.
type Rule struct {
	layout.WireRule
	Strokes map[layout.LayerID]Stroke
	// ViaNames become its Vias once every via is defined.
	ViaNames []string
}

// SetLayer says what the rule asks on a layer.
func (r *Rule) SetLayer(layer layout.LayerID, stroke Stroke, spacing int64) {
	if r.Strokes == nil {
		r.Strokes = map[layout.LayerID]Stroke{}
	}
	if _, stated := r.Strokes[layer]; !stated {
		r.Strokes[layer] = stroke
		r.Layers = append(r.Layers, layout.WireRuleLayer{
			Layer: layer, Width: stroke.Width, Spacing: spacing, DiagonalWidth: stroke.Diagonal,
			WireExtension: max(stroke.AtVia, 0), FlushAtVias: stroke.AtVia == Flush,
		})
	}
}

func (p *parser) rule(name string) Rule {
	r := Rule{WireRule: layout.WireRule{Name: name, Pos: p.pos()}}
	for p.Until("END") {
		switch keyword := string(p.Keyword()); keyword {
		case "HARDSPACING":
			r.HardSpacing = true
			p.Expect(';')
		case "LAYER":
			p.ruleLayer(&r)
		case "VIA":
			ahead := p.Scanner
			r.ViaNames = append(r.ViaNames, string(ahead.Word()))
			p.ruleVia()
		case "USEVIA":
			r.ViaNames = append(r.ViaNames, string(p.Name()))
			p.Expect(';')
		case "USEVIARULE":
			// A rule's vias are only an offer to a router.
			p.skipStatement(keyword)
		case "SPACING":
			p.SkipBlock(keyword)
			p.unchecked("NONDEFAULTRULE SPACING SAMENET")
		case "PROPERTY":
			p.properties()
		case ";":
		default:
			p.unchecked("NONDEFAULTRULE " + keyword)
			p.skipStatement(keyword)
		}
	}
	// The name after END is optional here.
	if ahead := p.Scanner; string(ahead.Word()) == name {
		p.Scanner = ahead
	}
	return r
}

// ruleVia reads a via that is defined inside a rule. Any wire may use it.
func (p *parser) ruleVia() {
	if p.indexing {
		p.surveyVia()
		return
	}
	p.skipDefinition()
}

func (p *parser) ruleLayer(r *Rule) {
	ahead := p.Scanner
	name, layer := string(ahead.Word()), p.knownLayer()
	stroke := Stroke{Width: -1}
	var spacing int64
	for p.Until("END") {
		switch keyword := p.Keyword(); string(keyword) {
		case ";":
			continue
		case "WIDTH":
			stroke.Width = p.width()
		case "DIAGWIDTH":
			stroke.Diagonal = p.width()
		case "SPACING":
			spacing = p.size()
		case "WIREEXTENSION":
			stroke.AtVia = RuleExtension(p.size())
		default:
			p.skipOther(string(keyword))
			continue
		}
		p.Expect(';')
	}
	p.endInnerName(name, r.Name, "LAYER", "VIA", "END")
	if stroke.Width < 0 {
		p.Fail("layer %s of non-default rule %s has no WIDTH", name, r.Name)
	}
	if layer != layout.NoLayer { // as it always is in a survey
		r.SetLayer(layer, stroke, spacing)
	} else {
		p.catalog.Missing.Add(p.pos(), "layer %s is not defined", name)
	}
}
