package def

import (
	"bytes"
	"regexp"
	"sync"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/scan"
)

// statements is the grammar of the top level, for the statements that are kept and not interpreted.
var statements = scan.NewGrammar(`VERSION NAMESCASESENSITIVE DIVIDERCHAR BUSBITCHARS DESIGN TECHNOLOGY ARRAY FLOORPLAN
	UNITS HISTORY PROPERTYDEFINITIONS DIEAREA ROW SITE CANPLACE CANNOTOCCUPY TRACKS GCELLGRID DEFAULTCAP VIAS STYLES
	NONDEFAULTRULES REGIONS COMPONENTMASKSHIFT COMPONENTS PINS PINPROPERTIES BLOCKAGES SLOTS FILLS SPECIALNETS NETS
	IOTIMINGS SCANCHAINS GROUPS CONSTRAINTS ASSERTIONS FLOORPLANCONSTRAINTS TIMINGDISABLES PARTITIONS BEGINEXT END`,
	map[string]string{
		"TECHNOLOGY ARRAY FLOORPLAN": " @",
		"SITE CANPLACE CANNOTOCCUPY": " @( ~)*",
		"ROW":                        " @ @( ~| PROPERTY @)*",
	})

// swallowedByHistory finds a line of free text that reads like a statement.
var swallowedByHistory = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)\n[ \t]*(DIEAREA\s*\(|UNITS\s+DISTANCE\s|(TRACKS|GCELLGRID)\s+[XY]\s+-?\d|ROW(\s+\S+){2}(\s+-?\d+){2}\s|` +
		`(VERSION|DESIGN|TECHNOLOGY|DIVIDERCHAR|BUSBITCHARS|NAMESCASESENSITIVE)\s+\S+\s*;|(?-i:PROPERTYDEFINITIONS|COMPONENTMASKSHIFT|BEGINEXT|END DESIGN)\s|` +
		`(?-i:VIAS|STYLES|NONDEFAULTRULES|REGIONS|COMPONENTS|PINS|BLOCKAGES|SLOTS|FILLS|SPECIALNETS|NETS|GROUPS|SCANCHAINS)\s+\d+\s*;)`)
})

// history moves past a HISTORY statement, which holds any text but a semicolon.
func (p *parser) history() {
	start := p.Scanner
	if p.Through(";"); p.Err != nil || bytes.IndexByte(p.Data[start.Pos:p.Pos], '\n') < 0 {
		return
	}
	if at := swallowedByHistory().FindIndex(p.Data[start.Pos:p.Pos]); at != nil {
		start.Take(at[0])
		start.Want(`";" before it, to end the HISTORY`)
		p.Stop(start.Err)
	}
}

// atEntryEnd reports whether the next words open an entry or close a section,
// which shows that a semicolon was forgotten.
func (p *parser) atEntryEnd() bool {
	ahead := p.Scanner
	return p.At("-") || ahead.AcceptWord("END") && statements.Opens(ahead)
}
