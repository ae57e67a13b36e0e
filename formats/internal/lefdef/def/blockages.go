package def

import (
	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/layout"
)

// blocked is what a blockage keeps out.
type blocked uint8

const (
	blocksWires blocked = iota
	blocksFills
	// blocksOther is for placement and slots, which no rule looks at.
	blocksOther
)

func (p *parser) blockageEntry() {
	start, pos := p.Pos-len("-"), p.pos()
	var o layout.Obstacle
	what := blocksWires
	if p.AcceptWord("LAYER") {
		o.Layer = p.layer().id
	} else if what = blocksOther; !p.AcceptWord("PLACEMENT") {
		p.Want("LAYER or PLACEMENT")
	}
	var shapes []layout.Shape
	var places []layout.Pos
	for p.More() {
		if at := p.Pos; p.Accept('+') {
			what = max(what, p.blockageOption(&o, at))
			continue
		}
		place := p.pos()
		for shapes = p.figure(shapes, o.Layer, p.figureKind()); len(places) < len(shapes); {
			places = append(places, place)
		}
	}
	obstacles, section := &p.design.Obstacles, kept.BlockageOptions
	switch what {
	case blocksOther:
		p.keep(kept.OtherBlockages, 0, string(p.Since(start)), pos)
		return
	case blocksFills:
		obstacles, section = &p.design.FillBlockages, kept.FillBlockageOptions
	case blocksWires:
	}
	for i, s := range shapes {
		o.Shape, o.Pos = s, places[i]
		id := obstacles.Add(o)
		p.keepRun(section, p.intern(p.options), int32(id), o.Pos, obstacles.At(id-1).Pos)
	}
}

// blockageOption reads an option, and returns what a blockage with it keeps out.
func (p *parser) blockageOption(o *layout.Obstacle, start int) blocked {
	switch keyword := p.Keyword(); string(keyword) {
	case "SLOTS":
		return blocksOther
	case "FILLS":
		return blocksFills
	case "EXCEPTPGNET":
		o.ExceptPower = true
	case "SPACING":
		o.HasSpacing, o.Spacing = true, p.size()
	case "DESIGNRULEWIDTH":
		o.RuleWidth = p.size()
	case "COMPONENT", "MASK", "PARTIAL":
		p.Name()
		p.addOption(p.Since(start))
	case "PUSHDOWN", "SOFT":
		p.addOption(p.Since(start))
	default:
		p.Reject(keyword, "an option of a blockage, such as COMPONENT or SPACING")
	}
	return blocksWires
}

// figureKind reads RECT or POLYGON, and reports whether it was POLYGON.
func (p *parser) figureKind() (polygon bool) {
	if polygon = p.AcceptWord("POLYGON"); !polygon && !p.AcceptWord("RECT") {
		p.Want(`RECT, POLYGON or ";"`)
	}
	return polygon
}

func (p *parser) fillEntry() {
	if p.AcceptWord("VIA") {
		def := p.via()
		p.fillOptions()
		p.viasAtPoints(layout.Via{Def: def})
		p.Expect(';')
		return
	}
	p.ExpectWord("LAYER")
	layer := p.layer().id
	for p.fillOptions(); p.More(); {
		p.patches(layer, p.figureKind(), layout.NoNet)
	}
}

func (p *parser) fillOptions() {
	var w kept.Wiring
	for p.Accept('+') {
		if p.AcceptWord("OPC") {
			w.OPC = true
		} else {
			p.ExpectWord("MASK")
			w.Mask = p.intern(p.Name())
		}
	}
	p.setWiring(w)
	p.status = layout.Movable
}
