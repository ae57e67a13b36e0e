package lef

import (
	"fmt"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/scan"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/shape"
	"github.com/keepout-eda/keepout/formats/internal/syntax"
	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/layout"
)

// Catalog brings a library's definitions into one design, each on first use,
// and finds them there by name. Goroutines may read its maps while no method
// that adds to them runs.
type Catalog struct {
	Layers map[string]layout.LayerID
	Vias   map[string]layout.ViaDefID
	Rules  map[string]layout.WireRuleID
	// drawings is indexed by the IDs of the layers that the library defines.
	drawings []Drawing
	// strokes is indexed by rule ID, and gives the stroke on each layer.
	strokes []map[layout.LayerID]Stroke
	// DefaultRule is the rule named DEFAULT, which every wire with no other follows, or 0.
	DefaultRule layout.WireRuleID
	// ViaExtensions says whether any stroke has its own extension at vias.
	ViaExtensions bool

	Budget            *shape.Budget
	Warnings, Missing scan.Log

	library     *Library
	design      *layout.Design
	sources     map[*file]layout.SourceID
	unchecked   map[string]bool
	rounded     []roundedLimit
	parsedVias  map[*block]layout.ViaDef
	ignoresCase bool
	// ruleVias has the names of each rule's vias, by its ID.
	ruleVias [][]string
	// quiet is set while a definition is read that the design does not use.
	quiet bool
	// A distance on surveyGrid must be a multiple of step, which is ticksPerStep
	// ticks, and at most maxSteps of those.
	step, ticksPerStep, maxSteps int64
}

// NewCatalog adds the library's files, layers and settings to d, whose grid
// must be a multiple of the library's. The library may be nil.
func NewCatalog(l *Library, d *layout.Design, budget *shape.Budget) (*Catalog, error) {
	c := &Catalog{
		Layers: map[string]layout.LayerID{}, Vias: map[string]layout.ViaDefID{}, Rules: map[string]layout.WireRuleID{},
		drawings: []Drawing{{}}, strokes: []map[layout.LayerID]Stroke{nil}, Budget: budget,
		library: &Library{}, design: d, sources: map[*file]layout.SourceID{}, unchecked: map[string]bool{},
		ruleVias: [][]string{nil}, parsedVias: map[*block]layout.ViaDef{}, ignoresCase: l.IgnoresCase(),
	}
	if l.Empty() {
		return c, nil
	}
	common := decimal.GCD(surveyGrid, d.Grid.Ticks())
	c.library, c.step, c.ticksPerStep = l, surveyGrid/common, d.Grid.Ticks()/common
	c.maxSteps = layout.MaxCoordinate / 4 / c.ticksPerStep
	for _, f := range l.files {
		c.sources[f] = d.Sources.Add(f.source)
		for _, s := range f.slips {
			c.Warnings.AddText(layout.Pos{Source: c.sources[f], Line: s.line}, s.format, s.text)
		}
	}
	c.warnOfConflicts()
	if err := c.addLayers(); err != nil {
		return nil, err
	}
	if err := c.applySettings(); err != nil {
		return nil, err
	}
	c.warnOfRounding()
	var err error
	if len(l.definitions[key{"NONDEFAULTRULE", DefaultRule}]) > 0 {
		_, err = c.Rule([]byte(DefaultRule), layout.Pos{})
	}
	return c, err
}

func (c *Catalog) parser(b *block) *parser {
	p := b.parser()
	p.catalog = c
	return p
}

// leading calls visit for each block that is the definition that counts.
func (c *Catalog) leading(visit func(b *block, rivals []*block)) {
	for _, f := range c.library.files {
		for _, b := range f.blocks {
			if known := c.library.definitions[b.key]; len(known) > 0 && known[0] == b {
				visit(b, known[1:])
			}
		}
	}
}

func (c *Catalog) warnOfConflicts() {
	c.leading(func(b *block, rivals []*block) {
		for _, rival := range rivals {
			// Each file has generated vias of its own, so they clash only if the DEF names them.
			if !b.generated || !rival.generated || b.file == rival.file {
				c.warnOfConflict(b, rival)
			}
		}
	})
}

func (c *Catalog) warnOfConflict(b, rival *block) {
	c.Warnings.Add(c.parser(rival).pos(), "%s %s in %s differs from the one at %s:%d, which takes precedence",
		strings.ToLower(b.keyword), b.name, rival.file.source.File, b.file.source.File, b.line)
}

func (c *Catalog) addLayers() error {
	// A rule may name a later layer, so all are declared first.
	var blocks []*block
	c.leading(func(b *block, _ []*block) {
		if b.keyword == "LAYER" {
			c.Layers[b.name] = c.design.Layers.Add(layout.Layer{Name: b.name, Kind: c.parser(b).layerKind()})
			blocks, c.drawings = append(blocks, b), append(c.drawings, Drawing{})
		}
	})
	for _, b := range blocks {
		p := c.parser(b)
		l, id := p.layer(b.name), c.Layers[b.name]
		if p.Err != nil {
			return p.Err
		}
		c.design.Layers.Set(id, l.Layer)
		c.drawings[id] = l.Drawing
		c.ViaExtensions = c.ViaExtensions || l.Drawing.AtVia > 0
	}
	return nil
}

// applySettings takes each setting from the first file that states it.
func (c *Catalog) applySettings() error {
	t := &c.design.Technology
	stated := map[string]*file{}
	for _, f := range c.library.files {
		for _, b := range f.blocks {
			p, setting := c.parser(b), b.keyword
			if b.name != "" || setting == "USEMINSPACING" && !p.At("OBS") {
				continue
			}
			if first := stated[setting]; first == nil || first == f || setting == "PROPERTYDEFINITIONS" {
				stated[setting] = f
				p.setting(setting, t)
			} else if setting != "SPACING" {
				c.compareSetting(p, setting, first)
			} else if first.source.SHA256 != f.source.SHA256 || f.source.SHA256 == "" {
				p.setting(setting, t)
			}
			if p.Err != nil {
				return p.Err
			}
		}
	}
	return nil
}

func (c *Catalog) compareSetting(p *parser, setting string, first *file) {
	t, pos := &c.design.Technology, p.pos()
	other := *t
	p.setting(setting, &other)
	if other.ManufacturingGrid != t.ManufacturingGrid || other.MaxXY != t.MaxXY || other.TrueObstructionWidth != t.TrueObstructionWidth {
		c.Warnings.Add(pos, "%s in %s differs from that in %s, which takes precedence", setting, p.File, first.source.File)
	}
}

// Defines reports whether the library defines a layer of the design.
func (c *Catalog) Defines(id layout.LayerID) bool { return id > 0 && int(id) < len(c.drawings) }

// HasLayers reports whether the library defines any layer.
func (c *Catalog) HasLayers() bool { return c.Defines(1) }

// Unchecked lists a rule of the whole technology that is not in the model.
func (c *Catalog) Unchecked(rule string) {
	if !c.unchecked[rule] && !c.quiet {
		c.unchecked[rule] = true
		c.design.Technology.Unchecked = append(c.design.Technology.Unchecked, rule)
	}
}

// AddLayer adds a layer that the library does not define.
func (c *Catalog) AddLayer(name string, kind layout.LayerKind, pos layout.Pos) layout.LayerID {
	c.Layers[name] = c.design.Layers.Add(layout.Layer{Name: name, Kind: kind, Pos: pos})
	return c.Layers[name]
}

// layerNamed returns the design's layer of that name, or NoLayer.
func (c *Catalog) layerNamed(name []byte) layout.LayerID {
	id, known := c.Layers[string(name)]
	if !known && c.ignoresCase {
		for id, layer := range c.design.Layers.All() {
			if strings.EqualFold(layer.Name, string(name)) {
				return id
			}
		}
	}
	return id
}

// shapeLayer returns the layer of a macro's or a via's shapes.
func (c *Catalog) shapeLayer(name []byte, pos layout.Pos) layout.LayerID {
	if id := c.layerNamed(name); id != layout.NoLayer || c.quiet {
		return id
	}
	c.Warnings.Add(pos, "shapes lie on layer %s, which no LEF defines", name)
	return c.AddLayer(string(name), layout.OtherLayer, pos)
}

// Rule returns the non-default rule with that name. One that nothing defines
// is added with no layers, and as missing at pos.
func (c *Catalog) Rule(name []byte, pos layout.Pos) (layout.WireRuleID, error) {
	if id, ok := c.Rules[string(name)]; ok {
		return id, nil
	}
	known := c.library.definitions[key{"NONDEFAULTRULE", string(name)}]
	if len(known) == 0 {
		c.Missing.Add(pos, "non-default rule %s is not defined", name)
		return c.AddRule(Rule{WireRule: layout.WireRule{Name: string(name), Pos: pos}}), nil
	}
	p := c.parser(known[0])
	id := c.AddRule(p.rule(string(name)))
	return id, p.Err
}

// AddRule adds a non-default rule.
func (c *Catalog) AddRule(r Rule) layout.WireRuleID {
	for _, stroke := range r.Strokes {
		c.ViaExtensions = c.ViaExtensions || stroke.AtVia != 0
	}
	c.Rules[r.Name], c.strokes = c.design.WireRules.Add(r.WireRule), append(c.strokes, r.Strokes)
	c.ruleVias = append(c.ruleVias, r.ViaNames)
	if r.Name == DefaultRule {
		c.DefaultRule = c.Rules[r.Name]
		for _, l := range r.Layers {
			if layer := c.design.Layers.At(l.Layer); c.Defines(l.Layer) {
				layer.Width = l.Width
				c.design.Layers.Set(l.Layer, layer)
			}
		}
	}
	return c.Rules[r.Name]
}

// Macro returns the macro with that name, and the dialect of its file.
// One that nothing defines is undefined, and missing at pos.
func (c *Catalog) Macro(name string, pos layout.Pos) (m layout.Macro, dialect scan.Dialect, err error) {
	known := c.library.definitions[key{"MACRO", name}]
	switch len(known) {
	case 0:
		c.Missing.Add(pos, "macro %s is not defined", name)
		return layout.Macro{Name: name, Undefined: true, Pos: pos}, dialect, nil
	case 1:
		m, err = c.parseMacro(known[0])
		return m, known[0].file.dialect, err
	}
	place := func(b *block) string { return fmt.Sprintf("%s:%d", b.file.source.File, b.line) }
	return m, dialect, syntax.Errorf(c.design.Sources.At(pos.Source).File, int(pos.Line),
		"macro %s is defined differently at %s and %s: give only one of them", name, place(known[0]), place(known[1]))
}

// Drawing returns how regular wires that follow a rule, or 0, are drawn on a
// layer. They are centre lines where neither gives a width.
func (c *Catalog) Drawing(layer layout.LayerID, rule layout.WireRuleID) (d Drawing) {
	if c.Defines(layer) {
		d = c.drawings[layer]
	}
	if d.AtVia <= d.Width/2 {
		d.AtVia = 0
	}
	for _, id := range [2]layout.WireRuleID{c.DefaultRule, rule} {
		if id == 0 {
			continue
		}
		if stroke, ok := c.strokes[id][layer]; ok {
			d.Stroke = stroke
		}
	}
	return d
}
