package lef

import (
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/scan"
	"github.com/keepout-eda/keepout/formats/internal/statement"
	"github.com/keepout-eda/keepout/layout"
)

// surveyFile goes through a whole file, and records where its definitions and settings are.
func (p *parser) surveyFile() {
	if p.Peek() == 0 {
		p.FailAt(0, "the file is empty, want LEF")
	}
	for p.Peek() != 0 {
		switch keyword := string(p.Keyword()); keyword {
		case "LAYER":
			name := p.definition(keyword)
			p.checkLayerStatements()
			p.layer(name)
			p.file.layers++
		case "VIA":
			p.surveyVia()
		case "NONDEFAULTRULE":
			p.rule(p.definition(keyword))
		case "MACRO":
			p.surveyMacro()
		case "MANUFACTURINGGRID", "USEMINSPACING", "CLEARANCEMEASURE", "SPACING", "PROPERTYDEFINITIONS":
			p.mark(key{keyword: keyword})
			p.setting(keyword, &layout.Technology{})
		case "MAXVIASTACK", "MINFEATURE", "FIXEDMASK":
			p.mark(key{keyword: keyword})
			p.skipStatement(keyword)
		default:
			if strings.Contains(keyword, "ANTENNA") {
				// Old files give defaults for their pins, which are listed as unchecked.
				p.mark(key{keyword: keyword})
			}
			p.skipTopLevel(keyword)
		}
	}
}

func (p *parser) definition(keyword string) (name string) {
	name = string(p.Name())
	p.mark(key{keyword, name})
	return name
}

func (p *parser) mark(k key) {
	p.file.blocks = append(p.file.blocks, &block{key: k, file: p.file, pos: p.Pos, line: p.Line})
}

// skipTopLevel moves past a statement that decides neither shapes nor rules.
func (p *parser) skipTopLevel(keyword string) {
	if p.file.dialect.Read(&p.Scanner, keyword) {
		return
	}
	switch keyword {
	case "VIARULE", "SITE":
		p.skipDefinition()
	case "ARRAY":
		p.SkipBlock(string(p.Name()))
	case "UNITS":
		p.units()
	case "IRDROP", "NOISETABLE", "CORRECTIONTABLE":
		p.SkipBlock(keyword)
	case "BEGINEXT":
		p.Through("ENDEXT")
	case "END":
		// Libraries that were joined into one file go on after this.
		p.ExpectWord("LIBRARY")
	case "NOWIREEXTENSIONATPIN", "DIELECTRIC", "UNIVERSALNOISEMARGIN", "&DEFINE", "&DEFINES", "&DEFINEB":
		p.skipStatement(keyword)
	case ";":
	default:
		if !strings.Contains(keyword, "ANTENNA") && !strings.HasPrefix(keyword, "EDGERATE") {
			p.Reject([]byte(keyword), "a LEF statement, such as LAYER, VIA or MACRO")
		}
		p.skipStatement(keyword)
	}
}

// setting reads a statement that holds for the whole technology.
func (p *parser) setting(keyword string, t *layout.Technology) {
	switch keyword {
	case "MANUFACTURINGGRID":
		t.GridStatement = p.statements().Ahead(keyword)
		t.ManufacturingGrid = p.size()
		p.Expect(';')
	case "CLEARANCEMEASURE":
		t.MaxXY = p.choice("MAXXY", "EUCLIDEAN")
	case "USEMINSPACING":
		if p.AcceptWord("OBS") {
			t.TrueObstructionWidth = p.choice("OFF", "ON")
		} else {
			p.skipStatement(keyword)
		}
	case "SPACING":
		for p.Until("END") {
			p.sameNetSpacing()
		}
		p.ExpectWord(keyword)
	case "PROPERTYDEFINITIONS":
		for p.Until("END") {
			p.propertyDefinition()
		}
		p.ExpectWord(keyword)
	default:
		p.unchecked(keyword)
	}
}

// units reads the UNITS block, of which only the database units matter.
func (p *parser) units() {
	for p.Until("END") {
		if !p.AcceptWord("DATABASE") || !p.AcceptWord("MICRONS") {
			p.Word()
		} else if units, exact := p.Fixed(0); exact && units > 0 {
			hasRules := func(b *block) bool { return b.keyword == "LAYER" || b.keyword == "SPACING" }
			if p.file.units = units; !slices.ContainsFunc(p.file.blocks, hasRules) {
				p.file.ruleUnits = units
			}
		}
	}
	p.ExpectWord("UNITS")
}

// propertyDefinition reads the declaration of a property, and lists the rules
// that one of the whole library states.
func (p *parser) propertyDefinition() {
	if p.Accept(';') {
		return
	}
	ofLibrary := string(p.Keyword()) == "LIBRARY"
	name := p.Name()
	p.Name() // the type
	if p.AcceptWord("RANGE") {
		p.Name()
		p.Name()
	}
	var text []byte
	if p.Peek() == '"' || p.AtNumber() {
		text = p.Word()
	} else if ahead := p.Scanner; p.Peek() != ';' && ahead.Word() != nil && ahead.Peek() == ';' {
		p.Word() // a string with no quotes
	}
	p.Expect(';')
	switch {
	case !ofLibrary || len(text) == 0 || text[0] != '"':
	case statement.IsRuleProperty(name):
		p.unchecked(string(name))
	case string(name) == kept.UncheckedProperty:
		for rule := range strings.SplitSeq(string(scan.Unquote(text)), ";") {
			p.unchecked(rule)
		}
	}
}

// properties reads the rest of a PROPERTY statement, and lists those that are rules.
// It reports whether one of them is among those that the caller understands.
func (p *parser) properties(understood ...string) (found bool) {
	ahead := p.Scanner
	if p.skipStatement("PROPERTY"); p.Err != nil {
		return false
	}
	for ahead.More() {
		if name := ahead.Word(); !statement.IsRuleProperty(name) {
			continue
		} else if slices.Contains(understood, strings.ToUpper(string(name))) {
			found = true
		} else {
			p.unchecked(string(name))
		}
	}
	return found
}

// choice reads the last word of a statement, which is one of two.
func (p *parser) choice(yes, no string) bool {
	chosen := p.AcceptWord(yes)
	if !chosen && !p.AcceptWord(no) {
		p.Want(yes + " or " + no)
	}
	p.Expect(';')
	return chosen
}

// sameNetSpacing reads a line of the top-level SPACING block into its layer.
func (p *parser) sameNetSpacing() {
	p.ExpectWord("SAMENET")
	stated := p.statements().Ahead("SAMENET")
	first, second, gap, stack := p.knownLayer(), p.knownLayer(), p.limit(), p.AcceptWord("STACK")
	if gap < 0 {
		p.Fail("found a negative distance, want a size")
	}
	p.Expect(';')
	if p.catalog == nil {
		return
	}
	layers := &p.catalog.design.Layers
	layer := layers.At(first)
	switch {
	case first != layout.NoLayer && first == second && layer.Kind == layout.RoutingLayer:
		layer.Spacings = append(layer.Spacings, layout.Spacing{Min: gap, SameNet: true, Statement: stated})
	case first == second && layer.Kind == layout.CutLayer:
		layer.CutSpacings = append(layer.CutSpacings, layout.CutSpacing{Min: gap, SameNet: true, Statement: stated})
	case layer.Kind == layout.CutLayer && layers.At(second).Kind == layout.CutLayer:
		layer.CutSpacings = append(layer.CutSpacings, layout.CutSpacing{Min: gap, SameNet: true, Other: second, Stack: stack, Statement: stated})
	default:
		p.unchecked("SPACING SAMENET")
		return
	}
	layers.Set(first, layer)
}
