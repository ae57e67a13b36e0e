package def

import (
	"slices"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/scan"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/shape"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// pass is a set of the statements of a file.
type pass uint8

const (
	// definitions are all statements but the sections that refer to others.
	definitions pass = 1 << iota
	uses
	everything = definitions | uses
)

// section is a list of entries that each begin with "-".
type section struct {
	name  string
	entry func(*parser)
	pass  pass
	// batched says that entry writes only to the parser's batch.
	batched bool
}

var sections = map[string]section{
	"VIAS":            {entry: (*parser).viaEntry, pass: definitions},
	"STYLES":          {entry: (*parser).styleEntry, pass: definitions},
	"NONDEFAULTRULES": {entry: (*parser).ruleEntry, pass: definitions},
	"COMPONENTS":      {entry: (*parser).cellEntry, pass: definitions, batched: true},
	"PINS":            {entry: (*parser).pinEntry, pass: uses},
	"BLOCKAGES":       {entry: (*parser).blockageEntry, pass: uses},
	"FILLS":           {entry: (*parser).fillEntry, pass: uses, batched: true},
	"SPECIALNETS":     {entry: func(p *parser) { p.netEntry(true) }, pass: uses, batched: true},
	"NETS":            {entry: func(p *parser) { p.netEntry(false) }, pass: uses, batched: true},
}

// file reads those statements of the whole file that belong to a pass.
func (p *parser) file(which pass) {
	var last section
	for p.Err == nil {
		switch {
		case p.Peek() == 0:
			p.Want("END DESIGN")
		case p.AcceptWord("END"):
			if last.name == "" || !p.AcceptWord(last.name) {
				p.end()
				return
			}
			p.warn("END %s is repeated", last.name)
		case p.Peek() == '-' && last.entry != nil:
			if which&last.pass != 0 {
				p.warn("entries follow END %s, and are read as part of that section", last.name)
			}
			p.section(last, which, -1)
		default:
			start := p.Pos
			keyword := string(p.Keyword())
			if last = sections[keyword]; last.entry == nil {
				p.statement(keyword, start, which)
				continue
			}
			last.name = keyword
			p.section(last, which, p.declaredCount())
		}
	}
}

// end reads what follows the file's last END.
func (p *parser) end() {
	p.ExpectWord("DESIGN")
	if p.Accept(';'); p.Peek() != 0 {
		p.Want("nothing after END DESIGN")
	}
	p.flush()
}

// declaredCount reads the count at the head of a section, or returns -1 if there is none.
func (p *parser) declaredCount() int64 {
	count := int64(-1)
	if p.AtNumber() {
		count = p.Count()
	}
	p.Accept(';')
	return count
}

// section reads entries through the section's END.
func (p *parser) section(s section, which pass, declared int64) {
	if which&s.pass == 0 {
		p.SkipBlock(s.name)
		return
	}
	if which == everything && p.comesTooLate(s) {
		p.Stop(plan{parts: p.parts, definitionsFirst: true})
	}
	p.sections[s.name] = true
	head := p.pos()
	listed := p.entries(s)
	if !p.AcceptWord("END") {
		p.Want(`"-" or END ` + s.name)
	}
	p.ExpectWord(s.name)
	if s.name == "COMPONENTS" && p.Err == nil {
		p.Stop(p.indexCells())
	}
	if declared >= 0 && declared != listed {
		p.catalog.Warnings.Add(head, "%s declares %d entries and lists %d", s.name, declared, listed)
	}
}

// comesTooLate reports whether a section defines what an earlier one may have used.
func (p *parser) comesTooLate(s section) bool {
	wiring := p.sections["NETS"] || p.sections["SPECIALNETS"]
	return s.pass == definitions && wiring || s.name == "VIAS" && (p.sections["PINS"] || p.sections["FILLS"])
}

// statement reads a statement, or a section that is not interpreted.
func (p *parser) statement(keyword string, start int, which pass) {
	pos, keep := p.pos(), true
	switch keyword {
	case "DESIGN":
		p.design.Name, keep = string(p.Name()), false
		p.Expect(';')
	case "UNITS":
		p.ExpectWord("DISTANCE")
		if keep = false; readUnits(&p.Scanner) != p.design.FileGrid.Ticks() {
			p.Fail("UNITS differs from an earlier UNITS statement")
		}
	case "DIEAREA":
		p.dieArea()
		keep = false
	case "VERSION", "DIVIDERCHAR", "BUSBITCHARS", "NAMESCASESENSITIVE":
		ahead := p.Scanner
		value := string(scan.Unquote(ahead.Word()))
		keep = value != "5.8" && value != "/" && value != "[]"
		if p.dialect.Read(&p.Scanner, keyword); p.dialect.IgnoresCase() {
			p.ignoreCase()
		}
	case "TECHNOLOGY", "ARRAY", "FLOORPLAN", "ROW", "SITE", "CANPLACE", "CANNOTOCCUPY", "GCELLGRID", "COMPONENTMASKSHIFT":
		statements.Skip(&p.Scanner, keyword)
	case "TRACKS":
		if t := p.tracks(); which&definitions != 0 {
			p.design.Tracks.Add(t)
		}
		keep = false
	case "HISTORY":
		p.history()
	case "SLOTS":
		p.unchecked(keyword)
		p.SkipBlock(keyword)
	case "PROPERTYDEFINITIONS", "REGIONS", "PINPROPERTIES", "SCANCHAINS", "GROUPS", "IOTIMINGS", "CONSTRAINTS",
		"ASSERTIONS", "FLOORPLANCONSTRAINTS", "TIMINGDISABLES", "PARTITIONS", "DEFAULTCAP":
		p.SkipBlock(keyword)
	case "BEGINEXT":
		if keep = string(p.Name()) != kept.Extension; keep || which&definitions == 0 {
			p.Through("ENDEXT")
		} else {
			p.extension()
		}
	case ";":
		keep = false
	default:
		p.Reject([]byte(keyword), "a DEF statement, such as DIEAREA, COMPONENTS or NETS")
	}
	if keep && which&definitions != 0 && p.Err == nil {
		p.keep(keyword, 0, string(p.Since(start)), pos)
	}
}

func (p *parser) dieArea() {
	points := p.points()
	if len(points) == 2 {
		points = layout.Segment{A: points[0], B: points[1]}.Bounds().Polygon()
	}
	p.Expect(';')
	ring := shape.Ring(points)
	if box := ring.Bounds(); len(points) > 1 && (box.Dx() == 0 || box.Dy() == 0) {
		p.warn("DIEAREA has no area, and is left out")
		return
	}
	if len(ring) < 3 {
		p.Fail("DIEAREA needs two corners, or a polygon")
	} else if _, touches := geom.SweepSelfTouch(ring); touches {
		p.Fail("the polygon of DIEAREA touches itself")
	} else if p.design.Boundary != nil && !slices.Equal(p.design.Boundary, ring) {
		p.Fail("DIEAREA differs from an earlier DIEAREA statement")
	}
	p.design.Boundary = ring
}
