package lef

import (
	"bytes"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/scan"
)

// topLevel lists the keywords that may follow a definition.
const topLevel = `VERSION NAMESCASESENSITIVE DIVIDERCHAR BUSBITCHARS NOWIREEXTENSIONATPIN UNITS MANUFACTURINGGRID
	USEMINSPACING CLEARANCEMEASURE PROPERTYDEFINITIONS FIXEDMASK LAYER MAXVIASTACK VIA VIARULE NONDEFAULTRULE SPACING
	SITE ARRAY MACRO MINFEATURE DIELECTRIC IRDROP NOISETABLE CORRECTIONTABLE UNIVERSALNOISEMARGIN EDGERATE* ANTENNA*
	INPUTPINANTENNASIZE OUTPUTPINANTENNASIZE INOUTPINANTENNASIZE &DEFINE* BEGINEXT END `

// shapeless lists the statements of macros, pins and non-default rules, from
// LEF 5.4 on, that decide neither a shape nor a rule that is checked.
const shapeless = `FOREIGN SITE SYMMETRY SHAPE FIXEDMASK EEQ LEQ SOURCE TAPERRULE NETEXPR
	SUPPLYSENSITIVITY GROUNDSENSITIVITY RESISTANCE CAPACITANCE EDGECAPACITANCE POWER LEAKAGE FUNCTION CLOCKTYPE
	GENERATOR GENERATE PULLDOWNRES TIEOFFR VHI VLO RISEVOLTAGETHRESHOLD FALLVOLTAGETHRESHOLD RISETHRESH FALLTHRESH
	RISESATCUR FALLSATCUR RISESLEWLIMIT FALLSLEWLIMIT CURRENTSOURCE IV_TABLES INPUTNOISEMARGIN OUTPUTNOISEMARGIN
	OUTPUTRESISTANCE MAXDELAY MAXLOAD `

// propertyForm is pairs of a name and a value. Only the first name may be a keyword.
const propertyForm = " @ @( ~ @)*"

var (
	topStatements = scan.NewGrammar(topLevel, nil)

	// cellStatements is the grammar of all blocks but layers, and of the top level.
	cellStatements = scan.NewGrammar(topLevel+shapeless+`CLASS SIZE ORIGIN PIN OBS DENSITY TIMING PROPERTY USE DIRECTION MUSTJOIN
		PORT WIDTH RECT POLYGON PATH CUTSIZE LAYERS CUTSPACING ENCLOSURE ROWCOL OFFSET PATTERN HARDSPACING USEVIA USEVIARULE
		MINCUTS DIAGWIDTH WIREEXTENSION`, map[string]string{
		"FOREIGN SITE EEQ LEQ SOURCE TAPERRULE SUPPLYSENSITIVITY GROUNDSENSITIVITY CLOCKTYPE GENERATOR USEVIARULE MINCUTS": " @( ~)*",

		"GENERATE IV_TABLES": " @( ~)?",
		"USEMINSPACING":      " !PIN ~",
		"ANTENNA*":           "( ~)+( !LAYER @)?",
		"PROPERTY":           propertyForm,
	})

	layerStatements = scan.NewGrammar(`TYPE MASK DIRECTION PITCH DIAGPITCH OFFSET WIDTH DIAGWIDTH DIAGSPACING DIAGMINEDGELENGTH
		AREA MINSIZE SPACING SPACINGTABLE ARRAYSPACING WIREEXTENSION MINIMUMCUT MAXWIDTH MINWIDTH MINSTEP MINENCLOSEDAREA
		PROTRUSIONWIDTH ENCLOSURE PREFERENCLOSURE RESISTANCE CAPACITANCE EDGECAPACITANCE HEIGHT THICKNESS SHRINKAGE
		CAPMULTIPLIER MINIMUMDENSITY MAXIMUMDENSITY DENSITYCHECKWINDOW DENSITYCHECKSTEP FILLACTIVESPACING ANTENNA*
		ACCURRENTDENSITY DCCURRENTDENSITY CURRENTDEN TABLEENTRIES SLOTWIREWIDTH SLOTWIRELENGTH SLOTWIDTH SLOTLENGTH
		MAXADJACENTSLOTSPACING MAXCOAXIALSLOTSPACING MAXEDGESLOTSPACING SPLITWIREWIDTH MANUFACTURINGGRID PROPERTY
		LAYER VIA MACRO END`, map[string]string{
		"SPACING":                           " #( ~| !LAYER @| !AREA #)*",
		"SPACINGTABLE":                      " (PARALLELRUNLENGTH( #)+|TWOWIDTHS|INFLUENCE)( !WIDTH #( PRL #)?( #)+| !WIDTH # WITHIN # !SPACING #)+| ORTHOGONAL( WITHIN # !SPACING #)+",
		"ARRAYSPACING":                      "( ~)*( !WIDTH #)?( ~)* CUTSPACING #( ARRAYCUTS # !SPACING #)+",
		"MINIMUMCUT PROTRUSIONWIDTH":        "( ~)+ !WIDTH #( ~)*",
		"ENCLOSURE PREFERENCLOSURE":         "( ~)+( !WIDTH #( ~)*)?",
		"MINENCLOSEDAREA":                   " #( !WIDTH #)?",
		"ACCURRENTDENSITY DCCURRENTDENSITY": " ~( #|( FREQUENCY( #)+)?( (!WIDTH|CUTAREA)( #)+)?( !TABLEENTRIES( #)+)?)",
		"PROPERTY":                          propertyForm,
	})
)

// skipStatement moves past the rest of a statement that has no bearing on geometry.
func (p *parser) skipStatement(keyword string) { cellStatements.Skip(&p.Scanner, keyword) }

var shapelessKeywords = strings.Fields(shapeless)

// skipOther is skipStatement, with a warning for a keyword that may be a misspelt one.
// An antenna value that the model lacks, such as an old ANTENNASIZE, is listed as unchecked.
func (p *parser) skipOther(keyword string) {
	if strings.HasPrefix(keyword, "ANTENNA") {
		p.unchecked(keyword)
	} else if p.catalog != nil && !slices.Contains(shapelessKeywords, keyword) {
		p.warn(p.pos(), "the statement %.40s is unknown here, and is not interpreted", keyword)
	}
	p.skipStatement(keyword)
}

// checkLayerStatements looks ahead through a layer for a forgotten semicolon.
// The rules are then read one by one, and any that is not understood is listed.
func (p *parser) checkLayerStatements() {
	ahead, cut := p.Scanner, false
	for ahead.Until("END") {
		if ahead.Accept(';') {
			continue
		}
		keyword := string(ahead.Keyword())
		if keyword == "LAYER" || keyword == "VIA" || keyword == "MACRO" {
			return // the END is missing, which the layer's parser says
		}
		cut = cut || keyword == "TYPE" && ahead.At("CUT")
		rest := ahead
		line := layerStatements.Skip(&ahead, keyword)
		if keyword == "SPACING" && !cut {
			rejectArea(rest, &ahead)
		}
		if line != 0 && (strings.HasSuffix(keyword, "ENCLOSURE") || keyword == "MINENCLOSEDAREA") {
			p.file.slip(line, `WIDTH is read as a part of the %s above it; if it is the layer's own, a ";" is missing`, keyword)
		}
	}
	p.Stop(ahead.Err)
}

// rejectArea fails if a SPACING has an AREA, as only that of a cut layer may.
func rejectArea(statement scan.Scanner, s *scan.Scanner) {
	for statement.More() {
		if statement.At("AREA") {
			statement.Want(`";" before it`)
			s.Stop(statement.Err)
		}
		statement.Word()
	}
}

// endName reads the name after the END of a definition. A wrong name, or none,
// leaves no doubt if a statement of the top level follows.
func (p *parser) endName(name string) {
	before := p.Scanner
	word := p.Name()
	after := p.Scanner
	// A file that ends within the name may be cut short.
	last := after.Pos < len(after.Data) && after.Peek() == 0
	switch {
	case p.Err != nil || bytes.EqualFold(word, []byte(name)):
	case p.Line > before.Line && topStatements.Opens(before):
		p.Scanner = before
		p.slip("END lacks the name %s", name)
	case !bytes.EqualFold(word, []byte("LIBRARY")) && (last || topStatements.Opens(after)):
		p.slip("END %.40s does not name %s, which it closes", word, name)
	default:
		p.Reject(word, "END "+name)
	}
}

// endInnerName is endName for a block within another, such as a pin. There the
// next statement must be one of those that are given.
func (p *parser) endInnerName(name, outer string, next ...string) {
	word := p.Name()
	if bytes.EqualFold(word, []byte(name)) {
		return
	}
	if ahead := p.Scanner; bytes.EqualFold(word, []byte(outer)) || !slices.ContainsFunc(next, ahead.At) {
		p.Reject(word, "END "+name)
	}
	p.slip("END %.40s does not name %s, which it closes", word, name)
}

// slip notes a fault that leaves no doubt, for every design that is read with the
// file or, in a macro that the survey passed over, that uses the macro.
func (p *parser) slip(format string, args ...any) {
	if p.indexing {
		p.file.slip(p.Line, format, args...)
	} else {
		p.warn(p.pos(), format, args...)
	}
}

// skipDefinition moves past a definition that has no block within it.
func (p *parser) skipDefinition() {
	name := string(p.Name())
	for p.Until("END") {
		p.Word()
	}
	p.endName(name)
}
