package lef

import (
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/shape"
	"github.com/keepout-eda/keepout/layout"
)

// viaBlock is the content of a VIA block.
type viaBlock struct {
	Via       layout.ViaDef
	Generated shape.Generated
}

func (p *parser) via(name string) viaBlock {
	v := viaBlock{Via: layout.ViaDef{Name: name, Pos: p.pos()}}
	source := shape.Source{Scanner: &p.Scanner, Layer: p.layerName, Length: func() int64 { return p.even(p.length()) }}
	var g geometry
	for p.Until("END") {
		switch keyword := string(p.Keyword()); keyword {
		case "DEFAULT":
			v.Via.Default = true
		case "GENERATED", "TOPOFSTACKONLY", ";":
		case "RESISTANCE", "FOREIGN":
			p.skipStatement(keyword)
		case "PROPERTY":
			p.properties()
		case "LAYER", "RECT", "POLYGON":
			p.geometryStatement(&g, keyword)
		default:
			if !v.Generated.Read(keyword, source) {
				p.Reject([]byte(keyword), "a statement of via "+name)
			}
			p.Expect(';')
		}
	}
	p.endName(name)
	v.Via.Shapes = g.shapes()
	return v
}

// surveyVia reads a via from just past its keyword, and records its place.
func (p *parser) surveyVia() {
	name := p.definition("VIA")
	b := p.file.blocks[len(p.file.blocks)-1]
	v := p.via(name)
	b.generated, b.isDefault = v.Generated != shape.Generated{}, v.Via.Default
	if p.file.vias[name] == nil {
		p.file.vias[name] = b
	}
}

// Via returns the via with that name. One that nothing defines is added as
// undefined, and as missing at pos.
func (c *Catalog) Via(name []byte, pos layout.Pos) (layout.ViaDefID, error) {
	if id, ok := c.Vias[string(name)]; ok {
		return id, nil
	}
	known := c.library.definitions[key{"VIA", string(name)}]
	if len(known) == 0 {
		c.Missing.Add(pos, "via %s is not defined", name)
		return c.AddVia(layout.ViaDef{Name: string(name), Undefined: true, Pos: pos}), nil
	}
	if len(known) > 1 && known[0].generated {
		c.warnOfConflict(known[0], known[1])
	}
	via, err := c.usedVia(known[0])
	return c.AddVia(via), err
}

// viaFor returns the via that a macro of a file names. The file's own
// generated via comes first, then the library's, and only then the DEF's.
func (c *Catalog) viaFor(f *file, name []byte, pos layout.Pos) (layout.ViaDef, error) {
	b := f.vias[string(name)]
	if known := c.library.definitions[key{"VIA", string(name)}]; len(known) > 0 && (b == nil || !b.generated) {
		b = known[0]
	}
	if b == nil && c.ignoresCase {
		for keyword, other := range c.library.Names() {
			if keyword == "VIA" && strings.EqualFold(other, string(name)) {
				return c.viaFor(f, []byte(other), pos)
			}
		}
	}
	if b != nil {
		return c.usedVia(b)
	}
	id, err := c.Via(name, pos)
	return c.design.ViaDefs.At(id), err
}

// usedVia returns a via whose shapes the design needs.
func (c *Catalog) usedVia(b *block) (layout.ViaDef, error) {
	via, err := c.parseVia(b)
	for _, s := range via.Shapes {
		if !c.Defines(s.Layer) {
			c.Missing.Add(via.Pos, "layer %s is not defined", c.design.Layers.At(s.Layer).Name)
		}
	}
	return via, err
}

// FixedVia returns the library's via of that name, unless it is a generated
// one, and does not add it to the design.
func (c *Catalog) FixedVia(name string) (via layout.ViaDef, defined bool, err error) {
	known := c.library.definitions[key{"VIA", name}]
	if len(known) == 0 || known[0].generated {
		return via, false, nil
	}
	via, err = c.parseVia(known[0])
	return via, true, err
}

func (c *Catalog) parseVia(b *block) (layout.ViaDef, error) {
	if via, parsed := c.parsedVias[b]; parsed {
		return via, nil
	}
	p := c.parser(b)
	v := p.via(b.name)
	generated, err := v.Generated.Shapes(c.Budget)
	if err != nil {
		p.FailAt(b.line, "%w", err)
	}
	v.Via.Shapes = append(v.Via.Shapes, generated...)
	if shape.SetEnds(&v.Via, c.design); p.Err == nil {
		c.parsedVias[b] = v.Via
	}
	return v.Via, p.Err
}

// AddVia adds a via.
func (c *Catalog) AddVia(via layout.ViaDef) layout.ViaDefID {
	c.Vias[via.Name] = c.design.ViaDefs.Add(via)
	return c.Vias[via.Name]
}

// AddRouterVias adds the vias that the design does not use and a router may:
// the DEFAULT ones, the fixed ones, and those of its rules.
func (c *Catalog) AddRouterVias() {
	c.leading(func(b *block, _ []*block) {
		if b.isDefault || b.keyword == "VIA" && !b.generated {
			c.spareVia(b.name)
		}
	})
	for id, rule := range c.design.WireRules.All() {
		for _, name := range c.ruleVias[id] {
			if via := c.spareVia(name); via != 0 {
				rule.Vias = append(rule.Vias, via)
			}
		}
		c.design.WireRules.Set(id, rule)
	}
}

// spareVia returns a via that no wire needs, so that a fault in it is none of
// the design's. It returns 0 for one that is faulty or undefined.
func (c *Catalog) spareVia(name string) layout.ViaDefID {
	known := c.library.definitions[key{"VIA", name}]
	if id, added := c.Vias[name]; added || len(known) == 0 {
		return id
	}
	c.quiet = true
	via, err := c.parseVia(known[0])
	c.quiet = false
	if err != nil || via.Bottom == via.Top || slices.ContainsFunc(via.Shapes, func(s layout.Shape) bool { return !c.Defines(s.Layer) }) {
		return 0
	}
	return c.AddVia(via)
}
