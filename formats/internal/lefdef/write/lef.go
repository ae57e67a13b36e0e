package write

import (
	"errors"
	"io"
	"math/big"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/formats/internal/statement"
	"github.com/keepout-eda/keepout/layout"
)

// NeedsLEF reports whether the DEF of a design lacks layers or macros that no
// LEF which it was read with gives.
func NeedsLEF(d *layout.Design) bool {
	store := kept.NewStore(d)
	layers := build.CountIf(&d.Layers, func(l layout.Layer) bool {
		return !store.FromLibrary(l.Pos) && (d.Format != kept.Format || l.Width > 0)
	})
	return layers+build.CountIf(&d.Macros, func(m layout.Macro) bool { return !m.Undefined && !store.FromLibrary(m.Pos) }) > 0
}

type lefWriter struct {
	*printer
	d *layout.Design
}

// LEF writes what the DEF of a design refers to and does not define: its
// layers with their rules, its macros, and the vias and non-default rules that
// came from a LEF. Rules that the model only names are written as a property.
func LEF(out io.Writer, d *layout.Design) error {
	d, _, err := Carry(d)
	if err != nil {
		return err
	}
	w, store := lefWriter{newPrinter(out, d.Grid), d}, kept.NewStore(d)
	w.header(newDEFWriter(d).units())
	for _, layer := range d.Layers.All() {
		w.layer(layer)
	}
	for _, via := range d.ViaDefs.All() {
		if !via.Undefined && store.FromLibrary(via.Pos) {
			w.line(0, "VIA", via.Name)
			w.shapes(1, via.Shapes)
			w.line(0, "END", via.Name)
		}
	}
	for _, rule := range d.WireRules.All() {
		if store.FromLibrary(rule.Pos) {
			w.rule(rule)
		}
	}
	for _, m := range d.Macros.All() {
		if !m.Undefined {
			w.macro(m)
		}
	}
	if w.line(0, "END LIBRARY"); w.rounded > 0 {
		return errors.New("a rule or a macro has distances with more than six decimals, which LEF cannot hold")
	}
	return w.close()
}

// statement writes a keyword, distances and a semicolon.
func (w lefWriter) statement(level int, keyword string, ticks ...int64) {
	w.line(level, keyword)
	w.lengths(ticks...)
	w.words(";")
}

func (w lefWriter) header(units int64) {
	t := w.d.Technology
	w.out.WriteString("VERSION 5.8 ;")
	w.line(0, `BUSBITCHARS "[]" ;`)
	w.line(0, `DIVIDERCHAR "/" ;`)
	w.line(0, "UNITS")
	w.line(1, "DATABASE MICRONS", strconv.FormatInt(units, 10), ";")
	w.line(0, "END UNITS")
	if t.ManufacturingGrid != 0 {
		w.statement(0, "MANUFACTURINGGRID", t.ManufacturingGrid)
	}
	if t.TrueObstructionWidth {
		w.statement(0, "USEMINSPACING OBS OFF")
	}
	if t.MaxXY {
		w.statement(0, "CLEARANCEMEASURE MAXXY")
	}
	w.line(0, "PROPERTYDEFINITIONS")
	if len(t.Unchecked) > 0 {
		w.line(1, "LIBRARY", kept.UncheckedProperty, "STRING", strconv.Quote(strings.Join(t.Unchecked, ";")), ";")
	}
	for _, name := range append(statement.Properties(w.d), kept.UncheckedProperty) {
		w.line(1, "LAYER", name, "STRING ;")
	}
	w.line(0, "END PROPERTYDEFINITIONS")
}

func (w lefWriter) layer(l layout.Layer) {
	w.line(0, "LAYER", l.Name)
	if !l.Overlap || l.Kind != layout.OtherLayer {
		w.line(1, "TYPE", [...]string{layout.RoutingLayer: "ROUTING", layout.CutLayer: "CUT", layout.OtherLayer: "MASTERSLICE"}[l.Kind], ";")
	}
	if l.Direction != layout.AnyDirection {
		w.line(1, "DIRECTION", [...]string{layout.Horizontal: "HORIZONTAL", layout.Vertical: "VERTICAL"}[l.Direction], ";")
	}
	if l.Kind == layout.RoutingLayer || l.Width > 0 {
		w.statement(1, "WIDTH", l.Width)
	}
	for _, s := range statement.OfLayer(l, w.target()) {
		w.line(1, s.LEF())
	}
	for _, name := range l.Unchecked {
		w.line(1, "PROPERTY", kept.UncheckedProperty, strconv.Quote(name), ";")
	}
	w.line(0, "END", l.Name)
}

// target spells the values of rules, and counts those that LEF cannot hold.
func (w lefWriter) target() statement.Target {
	t := statement.InUnits(w.d)
	t.Length = func(ticks int64) string {
		if tooFine(w.unit, ticks) {
			w.rounded++
		}
		return w.unit.Format(ticks)
	}
	t.Area = func(ticks int64) string {
		// The reader rounds an area up to whole square ticks, so this rounds down.
		grid := big.NewInt(w.d.Grid.Ticks())
		area := new(big.Int).Mul(big.NewInt(ticks), big.NewInt(1e12))
		text := new(big.Rat).SetFrac(area.Div(area, grid.Mul(grid, grid)), big.NewInt(1e12)).FloatString(12)
		return strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return t
}
