package csv

import (
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/formats/internal/syntax"
	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// peek returns a cell of the row, and does not count it as read. Outside the
// columns of names, the words that tools write for "no value" are empty,
// unless a layer row has made one the name of a layer.
func (r *reader) peek(c column) string {
	if !r.header.has(c) {
		return ""
	}
	cell := r.row.Cell(r.header.at[c] - 1)
	if cell == "" || len(cell) > len("null") || cell[0]-'0' <= 9 {
		return cell
	}
	switch word := strings.ToLower(cell); {
	case slices.Contains([]column{colName, colNet, colMacro, colCell, colValue}, c):
	case (c == colLayer || c == colToLayer) && r.names.layers[word] != layout.NoLayer:
	case slices.Contains([]string{"-", "na", "n/a", "null", "none", `\n`}, word):
		return ""
	}
	return cell
}

func (r *reader) has(c column) bool { return r.peek(c) != "" }

func (r *reader) text(c column) string {
	r.taken[c] = true
	return r.peek(c)
}

// name returns a cell to keep, which does not hold on to the file's text.
func (r *reader) name(c column) string { return strings.Clone(r.text(c)) }

func (r *reader) required(c column) string {
	if !r.has(c) {
		r.failf("the %s has no %s", r.kind, r.header.title(c))
	}
	return r.text(c)
}

// flag reports whether the row has a flag, and counts it as read.
func (r *reader) flag(flag string) bool {
	before := len(r.flags)
	r.flags = slices.DeleteFunc(r.flags, func(f string) bool { return f == flag })
	return len(r.flags) < before
}

func (r *reader) number(c column) decimal.Number {
	text, err := r.table.Number(r.required(c))
	var n decimal.Number
	if err == nil && r.err == nil {
		n, err = decimal.Parse(text)
	}
	if err != nil {
		r.failf("column %s: %w", r.header.title(c), err)
	}
	return n
}

// distance reads a number that is not negative, and is 0 if absent.
func (r *reader) distance(c column) decimal.Number {
	if !r.has(c) {
		return decimal.Number{}
	}
	n := r.number(c)
	if n.Sign() < 0 {
		r.failf("column %s: found %s, want 0 or more", c, r.peek(c))
	}
	return n
}

func (r *reader) length(c column) int64 { return r.Ruler.Ticks(r.distance(c)) }

func (r *reader) whole(c column, low, high int, what string) int {
	text, err := r.table.Number(r.required(c))
	n := low
	if err == nil && r.err == nil {
		n, err = syntax.Whole(text, low, high, what)
	}
	if err != nil {
		r.failf("column %s: %w", c, err)
	}
	return n
}

func (r *reader) pointAt(x, y column) layout.Point {
	return layout.Pt(r.Ruler.Ticks(r.number(x)), r.Ruler.Ticks(r.number(y)))
}

// point reads the row's first point. A table may have x and y beside x1 and y1.
func (r *reader) point() layout.Point {
	if !r.has(colX1) && r.has(colX) {
		return r.pointAt(colX, colY)
	}
	return r.pointAt(colX1, colY1)
}

func (r *reader) hasPoint() bool { return r.has(colX1) || r.has(colX) }

// hasEnd reports whether the row has any part of a second point.
func (r *reader) hasEnd() bool { return r.has(colX2) || r.has(colY2) || r.has(colH) }

// segment reads two points, of which the second may be given as a size.
func (r *reader) segment() layout.Segment {
	start := r.point()
	if !r.has(colX2) && !r.has(colY2) && r.has(colH) {
		return layout.Segment{A: start, B: start.Add(r.pointAt(colW, colH))}
	}
	return layout.Segment{A: start, B: r.pointAt(colX2, colY2)}
}

// wktShape reads the wkt cell.
func (r *reader) wktShape() wktShape {
	f, err := parseWKT(r.text(colWKT), r.Ruler)
	if err != nil {
		r.failf("column wkt: %w", err)
	}
	return f
}

// areas reads a rectangle, whose corners stay in the row's order, or WKT polygons.
func (r *reader) areas() []layout.Shape {
	if !r.has(colWKT) {
		s := r.segment()
		return []layout.Shape{{Rect: layout.Rect{Min: s.A, Max: s.B}}}
	}
	return r.polygons(r.wktShape())
}

func (r *reader) polygons(f wktShape) []layout.Shape {
	if f.form != polygons {
		r.failf("column wkt: the %s needs a POLYGON or MULTIPOLYGON", r.kind)
		return nil
	}
	var shapes []layout.Shape
	for _, vertices := range f.parts {
		ring, err := build.Ring(r.Grid, vertices)
		if err != nil && r.FileGrid != 0 && len(vertices) > 3 && vertices[0] == vertices[len(vertices)-1] && !geom.CrossesItself(vertices) {
			r.Warnf(r.row.Line, "the polygon touches itself") // LEF and DEF have such shapes, and a chip's table keeps them
			shapes = append(shapes, layout.Shape{Polygon: vertices[:len(vertices)-1]})
			continue
		}
		if err != nil {
			r.failf("%w", err)
			return nil
		}
		shapes = append(shapes, build.ShapeOf(ring))
	}
	return shapes
}

// metal reads the row's areas on the row's layer.
func (r *reader) metal() []layout.Shape { return r.onLayer(r.areas()) }

func (r *reader) onLayer(shapes []layout.Shape) []layout.Shape {
	layer := r.layer(colLayer)
	for i, s := range shapes {
		shapes[i].Layer, shapes[i].Rect = layer, layout.Segment{A: s.Rect.Min, B: s.Rect.Max}.Bounds()
	}
	return shapes
}

func (r *reader) orient() layout.Orient {
	name := r.text(colOrient)
	for o := layout.N; o <= layout.FE; o++ {
		if name == "" || strings.EqualFold(name, o.String()) {
			return o
		}
	}
	r.failf("column orient: found %.40q, want N, S, W, E, FN, FS, FW or FE", name)
	return layout.N
}

func (r *reader) use() layout.Use {
	switch {
	case r.flag(flagPower):
		return layout.Power
	case r.flag(flagGround):
		return layout.Ground
	}
	return layout.Signal
}
