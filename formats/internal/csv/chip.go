package csv

import (
	"fmt"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/layout"
)

// finestUnit is a multiple of every database unit that decimals can express.
const finestUnit = 1_000_000_000

func (r *reader) databaseUnit() {
	unit := int64(r.whole(colValue, 1, finestUnit, "the database units in a micron"))
	if r.err != nil || finestUnit%unit != 0 {
		r.failf("found the value %d, want database units that divide a power of ten", unit)
		return
	}
	r.FileGrid = layout.Grid(unit)
	r.Ruler.Divide(unit)
}

func (r *reader) missing() {
	r.Missing = append(r.Missing, layout.Remark{Pos: r.pos(), Text: strings.Clone(r.required(colValue))})
}

func (r *reader) unchecked() {
	rule, id := strings.Clone(r.required(colValue)), r.layer(colLayer)
	if id == layout.NoLayer {
		r.Technology.Unchecked = append(r.Technology.Unchecked, rule)
		return
	}
	layer := r.Layers.At(id)
	layer.Unchecked = append(layer.Unchecked, rule)
	r.Layers.Set(id, layer)
}

func (r *reader) netRow() {
	c := colName
	if !r.has(colName) {
		c = colNet
	}
	id := r.netNamed(r.required(c))
	net := r.Nets.At(id)
	net.Use, net.Rule = r.use(), r.followedRule()
	if regular, special := r.flag(flagRegular), r.flag(flagSpecial); special && regular {
		net.Listing = layout.RegularAndSpecial
	} else if special {
		net.Listing = layout.Special
	}
	r.Nets.Set(id, net)
}

// pinShape adds metal to the last pin of that name. Its ports count from 1, in order.
func (r *reader) pinShape() {
	id, ok := declared(r, r.names.pins, colName, pinKind)
	if !ok {
		return
	}
	p, port := r.Pins.At(id), 1
	if r.has(colPort) {
		port = r.whole(colPort, 1, len(p.Ports)+1, "a port")
	}
	if r.err != nil {
		return
	}
	if port > len(p.Ports) {
		p.Ports = append(p.Ports, nil)
	}
	p.Ports[port-1] = append(p.Ports[port-1], r.metal()...)
	r.Pins.Set(id, p)
}

func (r *reader) style() {
	name := fresh(r, r.names.styles)
	for _, s := range r.metal() {
		r.names.styles[name] = r.Styles.Add(s.Outline())
	}
}

// viaLayers reads the two layers of a via, bottom first.
func (r *reader) viaLayers() (bottom, top layout.LayerID) {
	from, to := r.layer(colLayer), r.layer(colToLayer)
	if from != layout.NoLayer && to != layout.NoLayer && to < from {
		return to, from
	}
	return from, to
}

func (r *reader) viaType() {
	def := layout.ViaDef{Name: fresh(r, r.names.viaTypes), Undefined: r.flag(flagUndefined), Default: r.flag(flagDefault), Pos: r.pos()}
	def.Bottom, def.Top = r.viaLayers()
	r.names.viaTypes[def.Name] = r.ViaDefs.Add(def)
}

func (r *reader) viaShape() {
	if id, ok := declared(r, r.names.viaTypes, colName, viaTypeKind); ok {
		def := r.ViaDefs.At(id)
		def.Shapes = append(def.Shapes, r.metal()...)
		r.ViaDefs.Set(id, def)
	}
}

func (r *reader) via() {
	v := layout.Via{Def: r.viaDef(), Net: r.net(), Orient: r.orient(), Special: r.flag(flagSpecial), Status: r.status(), Pos: r.pos()}
	if !r.has(colWKT) {
		v.At = r.point()
	} else if f := r.wktShape(); f.form == points && len(f.parts) == 1 && len(f.parts[0]) == 1 {
		v.At = f.parts[0][0]
	} else {
		r.failf("column wkt: the via needs a POINT")
	}
	r.Vias.Add(v)
}

// viaDef returns the type that a via names. Failing that, the via joins the two
// layers that it names at a point.
func (r *reader) viaDef() layout.ViaDefID {
	key := pointVia{name: r.text(colName)}
	key.bottom, key.top = r.viaLayers()
	if id, ok := r.names.viaTypes[key.name]; ok {
		if def := r.ViaDefs.At(id); r.has(colToLayer) && !def.Undefined && (def.Bottom != key.bottom || def.Top != key.top) {
			r.failf("the via's layers are not those of its type %.60q, in line %d", key.name, def.Pos.Line)
		}
		return id
	}
	if id, ok := r.names.pointVias[key]; ok {
		return id
	}
	def := layout.ViaDef{Name: strings.Clone(key.name), Bottom: key.bottom, Top: key.top, Pos: r.pos()}
	joins := key.bottom != layout.NoLayer && key.top != layout.NoLayer
	switch {
	case !joins && key.name == "":
		r.failf("the via needs a layer and a to_layer, or the name of a via type")
	case !joins:
		def.Undefined = true
	case key.name == "":
		def.Name = build.ViaName(r.Design, key.bottom, key.top)
	}
	r.names.pointVias[key] = r.ViaDefs.Add(def)
	return r.names.pointVias[key]
}

func (r *reader) macroRow() {
	m := layout.Macro{Name: fresh(r, r.names.macros), Undefined: r.flag(flagUndefined), Pos: r.pos()}
	m.Class, m.Subclass, _ = strings.Cut(r.name(colValue), " ")
	outline := r.segment()
	if m.Size = outline.B; outline.A != (layout.Point{}) || m.Size.X < 0 || m.Size.Y < 0 {
		r.failf("the outline of a macro runs from 0,0 to its size")
	}
	r.names.macros[m.Name] = r.Macros.Add(m)
}

// macroPin declares a pin of a macro, or adds metal to one.
func (r *reader) macroPin() {
	id, ok := declared(r, r.names.macros, colMacro, macroKind)
	if !ok {
		return
	}
	m, key := r.Macros.At(id), macroPin{id, strings.Clone(r.required(colName))}
	index, known := r.names.macroPins[key]
	if !known {
		index = int32(len(m.Pins))
		r.names.macroPins[key] = index
		m.Pins = append(m.Pins, layout.MacroPin{Name: key.name, Pos: r.pos()})
	}
	p := &m.Pins[index]
	p.Direction = max(p.Direction, r.pinDirection())
	if p.Use = max(p.Use, r.use()); r.has(colValue) {
		p.MustJoin = r.name(colValue)
	}
	if r.hasPoint() || r.has(colWKT) {
		p.Shapes = append(p.Shapes, r.metal()...)
	}
	r.Macros.Set(id, m)
}

func (r *reader) macroObstacle() {
	if id, ok := declared(r, r.names.macros, colMacro, macroKind); ok {
		m, o := r.Macros.At(id), r.obstacleTraits()
		for _, o.Shape = range r.metal() {
			m.Obstructions = append(m.Obstructions, o)
		}
		r.Macros.Set(id, m)
	}
}

func (r *reader) cell() {
	c := layout.Instance{Name: fresh(r, r.names.cells), Orient: r.orient(), Unplaced: r.flag(flagUnplaced), Status: r.status(), Pos: r.pos()}
	c.Macro, _ = declared(r, r.names.macros, colMacro, macroKind)
	if r.hasPoint() || !c.Unplaced {
		c.At = r.point()
	}
	r.names.cells[c.Name] = r.Instances.Add(c)
}

// cellPin puts a pin of one cell, or of every cell of a macro, on a net.
func (r *reader) cellPin() {
	c := layout.Connection{Net: r.netNamed(r.required(colNet)), Pos: r.pos()}
	if r.has(colCell) || !r.has(colMacro) {
		c.Instance, _ = declared(r, r.names.cells, colCell, cellKind)
		c.Macro = r.Instances.At(c.Instance).Macro
	} else {
		c.Macro, _ = declared(r, r.names.macros, colMacro, macroKind)
	}
	var known bool
	if c.Pin, known = r.names.macroPins[macroPin{c.Macro, r.required(colName)}]; !known {
		r.failf("the macro %.60q has no pin %.60q", r.Macros.At(c.Macro).Name, r.peek(colName))
	}
	key := c
	if key.Pos = (layout.Pos{}); r.err == nil && !r.names.cellPins[key] {
		r.names.cellPins[key] = true
		r.Connections.Add(c)
	}
}

// finishChip sees to it that no undefined via or macro passes for complete.
func (r *reader) finishChip() {
	stated := len(r.Missing) > 0
	reported := map[string]bool{}
	report := func(pos layout.Pos, what, name string) {
		if text := fmt.Sprintf("%s %s is not defined", what, name); !stated && !reported[text] {
			reported[text] = true
			r.Missing = append(r.Missing, layout.Remark{Pos: pos, Text: text})
		}
	}
	var hostVias []string
	if r.host != nil {
		for _, def := range r.host.ViaDefs.All() {
			hostVias = append(hostVias, def.Name)
		}
	}
	for _, v := range r.Vias.All() {
		if def := r.ViaDefs.At(v.Def); def.Undefined && !slices.Contains(hostVias, def.Name) {
			report(v.Pos, "via", def.Name)
		}
	}
	for _, c := range r.Instances.All() {
		if m := r.Macros.At(c.Macro); m.Undefined && !c.Unplaced {
			report(c.Pos, "macro", m.Name)
		}
	}
}
