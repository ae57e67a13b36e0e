package write

import (
	"cmp"
	"errors"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/formats/internal/convert"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/formats/internal/statement"
	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/layout"
)

// NeedsLEF reports whether the DEF of a design lacks layers or macros that no
// LEF which it was read with gives.
func NeedsLEF(d *layout.Design) bool {
	store := kept.NewStore(d)
	vias := build.CountIf(&d.ViaDefs, func(v layout.ViaDef) bool { return belongsInLEF(store, v) && !store.FromLibrary(v.Pos) })
	layers := build.CountIf(&d.Layers, func(l layout.Layer) bool {
		return !store.FromLibrary(l.Pos) && (d.Format != kept.Format || l.Width > 0)
	})
	return vias+layers+build.CountIf(&d.Macros, func(m layout.Macro) bool { return !m.Undefined && !store.FromLibrary(m.Pos) }) > 0
}

// belongsInLEF reports whether a via came from a LEF, or is a DEFAULT one, which DEF cannot say.
func belongsInLEF(store *kept.Store, v layout.ViaDef) bool {
	return !v.Undefined && (store.FromLibrary(v.Pos) || v.Default && len(v.Shapes) > 0)
}

type lefWriter struct {
	*printer
	d *layout.Design
}

// LEF writes what the DEF of a design refers to and does not define: its
// layers with their rules, its macros, and the vias and non-default rules that
// came from a LEF. Rules that the model only names are written as a property.
func LEF(out io.Writer, d *layout.Design) error {
	d, _, err := Adapt(d)
	if err != nil {
		return err
	}
	w, store := lefWriter{newPrinter(out, d.Grid), d}, kept.NewStore(d)
	w.header(unitsForRules(d, newDEFWriter(d).units()))
	below := layout.Vertical
	for _, layer := range d.Layers.All() {
		var unstated []string
		if layer.Kind == layout.RoutingLayer {
			unstated = completeLayer(&layer, below, d.Grid)
			below = layer.Direction
		}
		w.layer(layer, unstated)
	}
	for _, via := range d.ViaDefs.All() {
		if belongsInLEF(store, via) {
			w.line(0, "VIA", via.Name)
			w.flag("DEFAULT", via.Default)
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

// unitsForRules returns a multiple of the DEF's units that holds the values of
// all rules, since a reader rounds those to the LEF's database grid.
func unitsForRules(d *layout.Design, units int64) int64 {
	step, t := d.Grid.Ticks(), statement.InUnits(d)
	t.Length = func(ticks int64) string {
		step = decimal.GCD(step, ticks)
		return ""
	}
	for _, l := range d.Layers.All() {
		l.Pitch, l.Offset = layout.Point{}, layout.Point{}
		statement.OfLayer(l, t)
	}
	least := d.Grid.Ticks() / step
	for _, finer := range []int64{units, 1000, 2000, 4000, 8000, 10000, 20000} {
		if finer%units == 0 && finer%least == 0 {
			return finer
		}
	}
	return units / decimal.GCD(units, least) * least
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
	for _, name := range append(statement.Properties(w.d), kept.UncheckedProperty, kept.UnstatedProperty) {
		w.line(1, "LAYER", name, "STRING ;")
	}
	if build.CountIf(&w.d.Macros, joinsAllPorts) > 0 {
		w.line(1, "PIN LEF58_MUSTJOINALLPORTS STRING ;")
	}
	w.line(0, "END PROPERTYDEFINITIONS")
}

// completeLayer gives a routing layer the direction and the pitch that other
// readers require, and returns the keywords of those that it made up.
func completeLayer(l *layout.Layer, below layout.Direction, grid layout.Grid) (unstated []string) {
	if l.Direction == layout.AnyDirection {
		unstated, l.Direction = append(unstated, "DIRECTION"), layout.Horizontal+layout.Vertical-below
	}
	if l.Pitch == (layout.Point{}) {
		gap := l.Width
		if t := l.RunLengths; t != nil {
			gap = t.Gaps[0][0]
		} else if i := slices.IndexFunc(l.Spacings, func(s layout.Spacing) bool { return !s.Ranged && !s.SameNet }); i >= 0 {
			gap = l.Spacings[i].Min
		}
		pitch := cmp.Or(l.Width+gap, grid.Ticks())
		unstated, l.Pitch = append(unstated, "PITCH"), layout.Pt(pitch, pitch)
	}
	return unstated
}

func (w lefWriter) layer(l layout.Layer, unstated []string) {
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
	for _, name := range l.Unchecked {
		w.line(1, "PROPERTY", kept.UncheckedProperty, strconv.Quote(name), ";")
	}
	for _, s := range statement.OfLayer(l, w.target()) {
		w.line(1, s.LEF())
	}
	if len(unstated) > 0 {
		w.line(1, "PROPERTY", kept.UnstatedProperty, strconv.Quote(strings.Join(unstated, " ")), ";")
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

// LEFLosses returns what the LEF of a design lacks of those that it was read with.
func LEFLosses(d *layout.Design) (losses []string) {
	if len(kept.NewStore(d).All(kept.Libraries)) == 0 {
		return nil
	}
	var lost convert.Losses
	rules := len(d.Technology.Unchecked)
	for _, l := range d.Layers.All() {
		rules += len(l.Unchecked)
	}
	lost.Count(rules, "rule", "the values of %s that keepout does not check")
	lost.Addf("what no check reads of the LEFs: any unused macros, sites, via rules, symmetries and electrical data")
	return lost
}
