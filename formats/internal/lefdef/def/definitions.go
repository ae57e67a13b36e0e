package def

import (
	"bytes"
	"slices"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/lef"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/scan"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/shape"
	"github.com/keepout-eda/keepout/layout"
)

// via reads the name of a via.
func (p *parser) via() layout.ViaDefID {
	name := p.nameOf("VIA")
	id, known := p.catalog.Vias[string(name)]
	if !known && p.alone() {
		var err error
		id, err = p.catalog.Via(name, p.pos())
		p.Stop(err)
	}
	return id
}

// rule reads the name of a non-default rule. DEFAULT names none, unless a file defines it.
func (p *parser) rule() layout.WireRuleID {
	name := p.nameOf("NONDEFAULTRULE")
	id, known := p.catalog.Rules[string(name)]
	if !known && string(name) != lef.DefaultRule && p.alone() {
		var err error
		id, err = p.catalog.Rule(name, p.pos())
		p.Stop(err)
	}
	return id
}

// style reads the number of a style.
func (p *parser) style() layout.StyleID {
	number := p.Count()
	id, known := p.styles[number]
	if !known {
		p.miss("style %d is not defined", number)
		p.unwritable("a wire has a style that is not defined")
	}
	return id
}

func (p *parser) styleEntry() {
	p.ExpectWord("STYLE")
	number := p.Count()
	pathState := p.points()
	if old, repeated := p.styles[number]; !repeated {
		p.styles[number] = p.design.Styles.Add(pathState)
	} else if !slices.Equal(p.design.Styles.At(old), pathState) {
		p.Fail("style %d is defined twice, differently", number)
	}
	p.Expect(';')
}

func (p *parser) viaEntry() {
	start := p.Pos - len("-")
	via := layout.ViaDef{Name: string(p.nameOf("VIA")), Pos: p.pos()}
	var generated shape.Generated
	source := shape.Source{Scanner: &p.Scanner, Length: p.length, Layer: func() layout.LayerID { return p.layer().id }}
	for keyword, at := p.option(); keyword != nil; keyword, at = p.option() {
		switch name := string(keyword); {
		case name == "RECT" || name == "POLYGON":
			layer := p.layer().id
			if p.acceptOption("MASK") {
				p.Name()
			}
			via.Shapes = p.figure(via.Shapes, layer, name == "POLYGON")
		case name == "PATTERNNAME":
			p.Name()
		case !generated.Read(name, source):
			p.unknownOption(keyword, at)
		}
	}
	if p.Err != nil {
		return
	}
	cuts, err := generated.Shapes(p.catalog.Budget)
	if via.Shapes = append(via.Shapes, cuts...); err != nil {
		p.FailAt(via.Pos.Line, "%w", err)
	} else if len(via.Shapes) == 0 {
		p.FailAt(via.Pos.Line, "via %s has no shapes", via.Name)
	} else {
		p.guessCut(via.Shapes, generated.Cut)
		p.defineVia(via, string(p.Since(start)), len(cuts) > 0)
	}
}

func (p *parser) defineVia(via layout.ViaDef, text string, generated bool) {
	d := p.design
	shape.SetEnds(&via, d)
	stamp := kept.ViaStamp(d, via)
	if id, known := p.catalog.Vias[via.Name]; known {
		old := d.ViaDefs.At(id)
		if kept.ViaStamp(d, old) == stamp {
			return
		}
		if old.Pos.Source == via.Pos.Source && !old.Undefined {
			p.FailAt(via.Pos.Line, "via %s is defined differently on line %d", via.Name, old.Pos.Line)
		}
	}
	if other, defined, err := p.catalog.FixedVia(via.Name); defined && !generated && (err != nil || kept.ViaStamp(d, other) != stamp) {
		p.warn("via %s is defined differently in a LEF, and the DEF's takes precedence", via.Name)
	}
	p.keep(kept.ViaText, int32(p.catalog.AddVia(via)), kept.Stamped(stamp, text), via.Pos)
}

func (p *parser) ruleEntry() {
	start := p.Pos - len("-")
	r := lef.Rule{WireRule: layout.WireRule{Name: string(p.nameOf("NONDEFAULTRULE")), Pos: p.pos()}}
	for keyword, at := p.option(); keyword != nil; keyword, at = p.option() {
		switch string(keyword) {
		case "HARDSPACING":
			r.HardSpacing = true
		case "LAYER":
			p.ruleLayer(&r)
		case "VIA":
			r.ViaNames = append(r.ViaNames, string(p.nameOf("VIA")))
		case "VIARULE":
			// A rule's vias are only an offer to a router.
			p.skipOption()
		case "MINCUTS":
			p.unchecked("NONDEFAULTRULE MINCUTS")
			p.skipOption()
		case "PROPERTY":
			for s := (scan.Scanner{Data: p.Data[at:max(at, p.skipOption())]}); s.Peek() != 0; {
				if name := s.Word(); bytes.HasPrefix(name, []byte("LEF5")) {
					p.unchecked(string(name))
				}
			}
		default:
			p.unknownOption(keyword, at)
		}
	}
	stamp := kept.RuleStamp(p.design, r.WireRule)
	if old := p.design.WireRules.At(p.catalog.Rules[r.Name]); old.Pos.Source == r.Pos.Source {
		if kept.RuleStamp(p.design, old) != stamp {
			p.FailAt(r.Pos.Line, "non-default rule %s is defined differently on line %d", r.Name, old.Pos.Line)
		}
		return
	}
	p.keep(kept.RuleText, int32(p.catalog.AddRule(r)), kept.Stamped(stamp, string(p.Since(start))), r.Pos)
}

func (p *parser) ruleLayer(r *lef.Rule) {
	layer := p.layer().id
	p.ExpectWord("WIDTH")
	stroke := lef.Stroke{Width: p.size()}
	var spacing int64
	for {
		switch {
		case p.AcceptWord("DIAGWIDTH"):
			stroke.Diagonal = p.size()
		case p.AcceptWord("SPACING"):
			spacing = p.size()
		case p.AcceptWord("WIREEXT") || p.AcceptWord("WIREEXTENSION"):
			stroke.AtVia = lef.RuleExtension(p.size())
		default:
			r.SetLayer(layer, stroke, spacing)
			return
		}
	}
}
