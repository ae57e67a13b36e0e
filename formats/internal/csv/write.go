package csv

import (
	"encoding/csv"
	"io"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/formats/internal/statement"
	"github.com/keepout-eda/keepout/layout"
)

// Write writes all that the model holds of d, but for Verbatim text. Columns
// past limit appear only if some row uses them.
func Write(w io.Writer, d *layout.Design) error {
	var used [columnCount]bool
	survey := writer{d: d, dry: true, emit: func(r *row) {
		for c, cell := range r {
			used[c] = used[c] || cell != ""
		}
	}}
	survey.design()
	var columns []column
	var cells []string
	for c := range columnCount {
		if c <= colLimit || used[c] {
			columns, cells = append(columns, c), append(cells, c.String())
		}
	}
	out := csv.NewWriter(w)
	_ = out.Write(cells) // the first error is kept until Flush
	full := writer{d: d, emit: func(r *row) {
		for i, c := range columns {
			cells[i] = r[c]
		}
		_ = out.Write(cells)
	}}
	full.design()
	out.Flush()
	return out.Error()
}

// row holds a cell for each column.
type row [columnCount]string

// flag adds a flag to the row if it is set.
func (r *row) flag(flag string, set bool) {
	if set {
		r[colFlags] = strings.TrimPrefix(r[colFlags]+" "+flag, " ")
	}
}

type writer struct {
	d *layout.Design
	// dry skips the formatting of numbers, when only their presence matters.
	dry     bool
	emit    func(*row)
	current row
}

// put emits a row of kind k, with the cells that fill gives it.
func (w *writer) put(k kind, name string, fill func(*row)) {
	w.current = row{colKind: string(k), colName: name}
	fill(&w.current)
	w.current.quoteFormulas()
	w.emit(&w.current)
}

func (w *writer) number(ticks int64) string {
	if w.dry {
		return "0"
	}
	return w.d.Grid.Format(ticks)
}

func (w *writer) point(r *row, at layout.Point) { r[colX1], r[colY1] = w.number(at.X), w.number(at.Y) }

func (w *writer) segment(r *row, a, b layout.Point) {
	w.point(r, a)
	r[colX2], r[colY2] = w.number(b.X), w.number(b.Y)
}

func (w *writer) shape(r *row, s layout.Shape) {
	r[colLayer] = w.layer(s.Layer)
	if s.Polygon == nil {
		w.segment(r, s.Rect.Min, s.Rect.Max)
	} else if !w.dry {
		r[colWKT] = formatWKT(s.Polygon, w.d.Grid)
	}
}

func (w *writer) layer(id layout.LayerID) string { return w.d.Layers.At(id).Name }

func (w *writer) net(id layout.NetID) string { return w.d.Nets.At(id).Name }

func (w *writer) design() {
	w.settings()
	w.declarations()
	if w.d.Graph != nil {
		w.graph()
		return
	}
	if w.d.Boundary != nil {
		w.put(boundaryKind, "", func(r *row) { w.shape(r, build.ShapeOf(w.d.Boundary)) })
	}
	for _, o := range w.d.Obstacles.All() {
		w.put(obstacleKind, o.Name, func(r *row) { w.obstacle(r, o) })
	}
	w.floorplan()
	w.pins()
	w.cells()
	w.wires()
	w.vias()
	w.skeletons()
}

func (w *writer) setting(name, value string) {
	if value != "" {
		w.put(settingKind, name, func(r *row) { r[colValue] = value })
	}
}

func (w *writer) settings() {
	d := w.d
	if !build.NamedByFile(d) {
		w.setting(settingName, d.Name)
	}
	w.setting(settingUnit, d.Unit)
	if d.FileGrid != 0 {
		w.setting(settingDBU, strconv.FormatInt(d.FileGrid.Ticks(), 10))
	}
	w.setting(settingSeams, string(d.Seams))
	w.setting(settingMetric, string(d.Metric))
	if d.HasViaCost {
		w.setting(settingViaCost, w.number(d.ViaCost))
	}
	if d.Grown != 0 {
		w.setting(settingGrown, w.number(d.Grown))
	}
	if d.JoinsAtEnds {
		w.setting(settingJoins, "ends")
	}
	if d.NoNetlist {
		w.setting(settingNetlist, "absent")
	}
	for _, remark := range d.Missing {
		w.put(missingKind, "", func(r *row) { r[colValue] = remark.Text })
	}
}

func (w *writer) obstacle(r *row, o layout.Obstacle) {
	w.shape(r, o.Shape)
	if o.Soft {
		r[colLimit] = w.number(o.Limit)
	}
	if o.HasSpacing {
		r[colSpacing] = w.number(o.Spacing)
	}
	if o.RuleWidth != 0 {
		r[colRuleWidth] = w.number(o.RuleWidth)
	}
	r.flag(flagExceptPower, o.ExceptPower)
}

func (w *writer) pins() {
	for id, p := range w.d.Pins.All() {
		if p.Name == "" && (p.Ports != nil || p.Antenna != nil) {
			p.Name = build.PinName(id)
		}
		w.put(pinKind, p.Name, func(r *row) {
			r[colNet], r[colLayer] = w.net(p.Net), w.layer(p.Layer)
			w.point(r, p.At)
			r.flag(flagUnplaced, p.Unplaced)
			r.flag(flagUnconnected, p.Net == layout.NoNet)
			r.flag(flagRelisted, p.Relisted)
			r.pinDirection(p.Direction)
		})
		w.pinAntenna("", p.Name, p.Antenna)
		number := 0
		for _, port := range p.Ports {
			number += min(len(port), 1)
			for _, s := range port {
				w.put(pinShapeKind, p.Name, func(r *row) {
					r[colPort] = strconv.Itoa(number)
					w.shape(r, s)
				})
			}
		}
	}
}

func (w *writer) wires() {
	for _, wire := range w.d.Wires.All() {
		w.put(wireKind, "", func(r *row) {
			r[colNet], r[colLayer], r[colWidth] = w.net(wire.Net), w.layer(wire.Layer), w.number(wire.Width)
			w.segment(r, wire.A, wire.B)
			if wire.ExtendA != wire.Width/2 || wire.ExtendB != wire.Width/2 {
				r[colExtend1], r[colExtend2] = w.number(wire.ExtendA), w.number(wire.ExtendB)
			}
			if wire.Style != 0 {
				r[colStyle] = strconv.Itoa(int(wire.Style))
			}
			r[colWireRule] = w.d.WireRules.At(wire.Rule).Name
			r.flag(flagSpecial, wire.Special)
			r.status(wire.Status)
		})
	}
	for _, p := range w.d.Patches.All() {
		w.put(patchKind, "", func(r *row) {
			r[colNet] = w.net(p.Net)
			w.shape(r, p.Shape)
			r.flag(flagSpecial, p.Special)
			r.status(p.Status)
		})
	}
}

func (w *writer) graph() {
	g := w.d.Graph
	ends := func(r *row, u, v layout.NodeID) { r[colU], r[colV] = strconv.Itoa(int(u)), strconv.Itoa(int(v)) }
	w.setting(settingNodes, strconv.Itoa(g.Nodes))
	for _, node := range slices.Sorted(maps.Keys(g.Places)) {
		w.put(nodeKind, "", func(r *row) {
			r[colU] = strconv.Itoa(int(node))
			w.point(r, g.Places[node])
		})
	}
	for _, e := range g.Edges.All() {
		w.put(edgeKind, "", func(r *row) {
			ends(r, e.U, e.V)
			r[colWeight] = g.Grid.Format(e.Weight)
		})
	}
	for _, node := range g.Terminals {
		w.put(terminalKind, "", func(r *row) { r[colU] = strconv.Itoa(int(node)) })
	}
	if g.Solution == nil {
		return
	}
	w.put(settingKind, settingClaimed, func(r *row) { r[colValue] = g.Solution.Claimed })
	for _, link := range g.Solution.Links {
		w.put(linkKind, "", func(r *row) { ends(r, link.U, link.V) })
	}
}

func (w *writer) skeletons() {
	unit := big.NewRat(w.d.Grid.Ticks(), 1)
	for _, s := range w.d.Skeletons {
		for _, ends := range s.Segments {
			w.put(skeletonKind, s.Name, func(r *row) {
				r[colLayer], r[colValue] = w.layer(s.Layer), s.Class
				for i, ticks := range ends {
					r[colX1+column(i)] = statement.Exactly(new(big.Rat).Quo(ticks, unit))
				}
			})
		}
	}
}
