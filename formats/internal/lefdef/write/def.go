package write

import (
	"cmp"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/formats/internal/lefdef/kept"
	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/internal/netlist"
	"github.com/keepout-eda/keepout/layout"
)

// defWriter writes a design that [Adapt] returned.
type defWriter struct {
	*printer
	d    *layout.Design
	kept *kept.Store
	// layers holds the name of each layer, and at NoLayer one that stands for them all.
	layers  []string
	routing []layout.LayerID
	members *netlist.Members
	// everyLayer says that the name at NoLayer is used.
	everyLayer bool
	wirings    map[string]kept.Wiring
	// viaExtensions says that a wire whose end is not stated may run another
	// length past a via than half its width.
	viaExtensions bool
}

// DEF writes a design, and returns what the file lacks of it.
func DEF(out io.Writer, d *layout.Design) (losses []string, err error) {
	if d, losses, err = Adapt(d); err != nil {
		return nil, err
	}
	w := newDEFWriter(d)
	units := w.units()
	if grid := d.Grid.Ticks(); grid%units != 0 {
		w.d = d.Clone()
		if err := w.d.Refine(units / decimal.GCD(grid, units)); err != nil {
			return nil, err
		}
	}
	w.printer = newPrinter(out, layout.Grid(w.d.Grid.Ticks()/units))
	if w.file(units); w.rounded > 0 {
		losses = append(losses, "the digits of "+build.Count(w.rounded, "distance")+" past the sixth decimal of a database unit")
	}
	return losses, w.close()
}

func newDEFWriter(d *layout.Design) *defWriter {
	w := &defWriter{d: d, kept: kept.NewStore(d), members: netlist.New(d), wirings: map[string]kept.Wiring{}}
	w.nameLayers()
	extends := func(l layout.WireRuleLayer) bool { return l.WireExtension > 0 || l.FlushAtVias }
	w.viaExtensions = build.CountIf(&d.Layers, func(l layout.Layer) bool { return l.WireExtension > 0 })+
		build.CountIf(&d.WireRules, func(r layout.WireRule) bool { return slices.ContainsFunc(r.Layers, extends) }) > 0
	return w
}

func (w *defWriter) nameLayers() {
	all := "ALL"
	for w.d.LayerNamed(all) != layout.NoLayer {
		all += "_"
	}
	w.layers = []string{all}
	for id, layer := range w.d.Layers.All() {
		if w.layers = append(w.layers, layer.Name); layer.Kind == layout.RoutingLayer {
			w.routing = append(w.routing, id)
		}
	}
}

func (w *defWriter) layer(id layout.LayerID) string {
	w.everyLayer = w.everyLayer || id == layout.NoLayer
	return w.layers[id]
}

// units returns the number of database units in a micron. A DEF keeps its own
// if text that was kept may be in them. Otherwise it is the first usual value
// that makes every distance a 32-bit integer, or else the least that makes
// them integers. To know the distances, it writes the file to nowhere, which
// also tells whether the name for every layer is used.
func (w *defWriter) units() int64 {
	d := w.d
	w.printer = newPrinter(io.Discard, d.Grid)
	w.file(1)
	if d.FileGrid != 0 && build.CountIf(&d.Verbatim, needsUnits) > 0 {
		return d.FileGrid.Ticks()
	}
	least := d.Grid.Ticks() / w.step
	if d.FileGrid != 0 && d.FileGrid.Ticks()%least == 0 {
		return d.FileGrid.Ticks()
	}
	for _, units := range []int64{1000, 2000, 4000, 8000, 10000, 20000, 100, 200, 400, 800} {
		if units%least == 0 && w.reach/w.step <= math.MaxInt32/(units/least) {
			return units
		}
	}
	return least
}

func needsUnits(v layout.Verbatim) bool {
	return v.Section == kept.Libraries || v.Section != "VERSION" && strings.ContainsAny(v.Text, "0123456789")
}

func (w *defWriter) file(units int64) {
	w.out.WriteString(cmp.Or(w.kept.Text("VERSION", 0), "VERSION 5.8 ;"))
	w.statements("NAMESCASESENSITIVE")
	w.line(0, cmp.Or(w.kept.Text("DIVIDERCHAR", 0), `DIVIDERCHAR "/" ;`))
	w.line(0, cmp.Or(w.kept.Text("BUSBITCHARS", 0), `BUSBITCHARS "[]" ;`))
	w.line(0, "DESIGN", cmp.Or(w.d.Name, "design"), ";")
	w.statements("TECHNOLOGY", "ARRAY", "FLOORPLAN")
	w.line(0, "UNITS DISTANCE MICRONS", strconv.FormatInt(units, 10), ";")
	w.extension()
	w.statements("HISTORY", "PROPERTYDEFINITIONS")
	w.dieArea()
	w.statements("ROW", "SITE", "CANPLACE", "CANNOTOCCUPY")
	w.tracks()
	w.statements("GCELLGRID", "DEFAULTCAP")
	w.viaDefinitions()
	w.styles()
	w.rules()
	w.statements("REGIONS", "COMPONENTMASKSHIFT")
	w.cells()
	w.pins()
	w.statements("PINPROPERTIES")
	w.blockages()
	w.statements("SLOTS")
	w.fills()
	w.netSections()
	w.statements("IOTIMINGS", "SCANCHAINS", "GROUPS", "CONSTRAINTS", "ASSERTIONS", "FLOORPLANCONSTRAINTS",
		"TIMINGDISABLES", "PARTITIONS", "BEGINEXT")
	w.line(0, "END DESIGN")
}

// statements writes the kept statements that have these keywords.
func (w *defWriter) statements(keywords ...string) {
	for _, keyword := range keywords {
		for _, v := range w.kept.All(keyword) {
			w.line(0, v.Text)
		}
	}
}

// section writes a section, unless it has no entries.
func (w *defWriter) section(name string, entries int, body func()) {
	if entries > 0 {
		w.line(0, name, strconv.Itoa(entries), ";")
		body()
		w.line(0, "END", name)
	}
}

func (w *defWriter) dieArea() {
	ring := w.d.Boundary
	if ring == nil {
		return
	}
	if box := ring.Bounds(); slices.Equal(ring, box.Polygon()) {
		ring = layout.Polygon{box.Min, box.Max}
	}
	w.line(0, "DIEAREA")
	w.points(ring...)
	w.words(";")
}

func (w *defWriter) tracks() {
	for _, t := range w.d.Tracks.All() {
		w.line(0, "TRACKS", [...]string{layout.Horizontal: "Y", layout.Vertical: "X"}[t.Direction])
		w.lengths(t.Start)
		w.words("DO", strconv.FormatInt(t.Count, 10), "STEP")
		w.lengths(t.Step)
		w.flag("MASK "+strconv.Itoa(t.Mask), t.Mask != 0)
		w.flag("SAMEMASK", t.Mask != 0 && t.SameMask)
		w.flag("LAYER", len(t.Layers) > 0)
		w.words(t.Layers...)
		w.words(";")
	}
}

// extension writes what a verdict on a planar design depends on, and DEF has no words for.
func (w *defWriter) extension() {
	d := w.d
	noted := func(o layout.Obstacle) bool { return o.Name != "" || o.Soft || w.copies(o) != nil }
	if d.Unit == "um" && d.Seams == "" && d.Metric == "" && !w.everyLayer && !d.NoNetlist && build.CountIf(&d.Obstacles, noted) == 0 {
		return
	}
	w.line(0, "BEGINEXT", kept.Extension)
	// KLayout takes an empty string for the end of the file.
	w.line(1, "UNIT")
	w.flag(quote(d.Unit), d.Unit != "")
	w.words(";")
	for _, setting := range [][2]string{{"SEAMS", string(d.Seams)}, {"METRIC", string(d.Metric)}} {
		if setting[1] != "" {
			w.line(1, setting[0], setting[1], ";")
		}
	}
	if w.everyLayer {
		w.line(1, "EVERYLAYER", w.layers[layout.NoLayer], ";")
	}
	if d.NoNetlist {
		w.line(1, "NONETLIST ;")
	}
	number := 1
	for _, o := range d.Obstacles.All() {
		copies := len(w.copies(o))
		if noted(o) {
			w.line(1, "OBSTACLE", strconv.Itoa(number))
			w.points(o.Bounds().Min, o.Bounds().Max)
			w.flag("NAME "+quote(o.Name), o.Name != "")
			if w.flag("LIMIT", o.Soft); o.Soft {
				w.lengths(o.Limit)
			}
			w.flag("EVERYLAYER "+strconv.Itoa(copies), copies > 0)
			w.words(";")
		}
		number += max(copies, 1)
	}
	w.line(0, "ENDEXT")
}

// quote spells text as a string that no tool can take for the end of an extension.
func quote(text string) string {
	return strings.ReplaceAll(strconv.Quote(text), "ENDEXT", `\x45NDEXT`)
}
