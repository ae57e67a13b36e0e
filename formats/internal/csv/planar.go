package csv

import (
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/build"
	"github.com/keepout-eda/keepout/layout"
)

func (r *reader) setting() {
	name, value := strings.ToLower(r.required(colName)), r.name(colValue)
	if before, twice := r.names.settings[name]; twice && before != value {
		r.failf("the setting %s is %.40q here and %.40q above", name, value, before)
	}
	r.names.settings[name] = value
	switch name {
	case settingName:
		r.Name = value
	case settingUnit:
		r.Unit = value
		r.noteUnit("setting", name, value)
	case settingSeams:
		r.Seams = choice(r, layout.SeamsClosed, layout.SeamsOpen)
	case settingMetric:
		r.Metric = choice(r, layout.Rectilinear, layout.Octilinear)
	case settingDBU:
		r.databaseUnit()
	case settingNodes:
		r.graph().Nodes = max(r.graph().Nodes, r.whole(colValue, 0, build.MaxCount, "a count"))
	case settingViaCost, "via_cost", "via cost", "viacost":
		r.ViaCost, r.HasViaCost = r.requiredLength(), true
	case settingGrown:
		r.Grown = r.requiredLength()
	case settingJoins:
		r.JoinsAtEnds = choice(r, "ends", "anywhere") == "ends"
	case settingClaimed:
		r.claim()
	case settingNetlist:
		r.NoNetlist = choice(r, "absent", "present") == "absent"
	default:
		r.failf("found the setting %.40q, want name, unit, seams, metric, via-cost, joins, grown, dbu, netlist, nodes or claimed", name)
	}
}

func (r *reader) requiredLength() int64 {
	r.required(colValue)
	return r.length(colValue)
}

func choice[T ~string](r *reader, one, other T) T {
	value := T(strings.ToLower(r.peek(colValue)))
	if value != one && value != other {
		r.failf("found the value %.40q, want %s or %s", value, one, other)
	}
	return value
}

func (r *reader) boundary() {
	r.text(colName)
	if r.isVertex() {
		r.rings.add(r, layout.Obstacle{Pos: r.pos()})
		return
	}
	for _, s := range r.areas() {
		if s.Polygon == nil {
			s.Rect = layout.Segment{A: s.Rect.Min, B: s.Rect.Max}.Bounds()
		}
		r.setBoundary(s, r.row.Line)
	}
}

func (r *reader) setBoundary(s layout.Shape, line int) {
	if r.Boundary != nil {
		r.failAt(line, "a second boundary: a design has one, in one piece")
	}
	if box := s.Bounds(); box.Dx() == 0 || box.Dy() == 0 {
		r.failAt(line, "the boundary has no area")
	}
	r.Boundary = s.Outline()
}

// isVertex reports whether the row gives one point of a polygon. A table that
// only has rectangles has a short row instead.
func (r *reader) isVertex() bool {
	return !r.has(colWKT) && !r.hasEnd() && r.hasPoint()
}

// obstacleTraits reads all of an obstacle but its outline.
func (r *reader) obstacleTraits() layout.Obstacle {
	return layout.Obstacle{
		Name: r.name(colName), Shape: layout.Shape{Layer: r.layer(colLayer)},
		Soft: r.has(colLimit), Limit: r.length(colLimit),
		HasSpacing: r.has(colSpacing), Spacing: r.length(colSpacing),
		RuleWidth: r.length(colRuleWidth), ExceptPower: r.flag(flagExceptPower), Pos: r.pos(),
	}
}

func (r *reader) obstacle() {
	o := r.obstacleTraits()
	if r.isVertex() {
		r.rings.add(r, o)
		return
	}
	for _, s := range r.areas() {
		s.Layer = o.Layer
		o.Shape = r.BlockShape(s, r.row.Line)
		r.Obstacles.Add(o)
	}
}

func (r *reader) pin() {
	p := layout.Pin{Name: r.name(colName), Unplaced: r.flag(flagUnplaced), Direction: r.pinDirection(), Relisted: r.flag(flagRelisted), Pos: r.pos()}
	if r.has(colNet) || !r.flag(flagUnconnected) {
		p.Net = r.netNamed(r.text(colNet))
	}
	p.Layer = r.layer(colLayer)
	switch {
	case r.has(colWKT):
		r.figurePins(p)
	case r.hasEnd():
		if box := r.segment().Bounds(); box.Min == box.Max {
			p.At = box.Min
			r.addPin(p)
		} else {
			r.addMetalPin(p, []layout.Shape{{Rect: box}})
		}
	case p.Unplaced && !r.hasPoint():
		r.addPin(p)
	default:
		p.At = r.point()
		r.addPin(p)
	}
}

func (r *reader) figurePins(p layout.Pin) {
	f := r.wktShape()
	if f.form == lines {
		r.addMetalPin(p, r.flatShapes(f))
		return
	}
	if f.form != points {
		r.addMetalPin(p, r.polygons(f))
		return
	}
	for _, part := range f.parts {
		for _, p.At = range part {
			r.addPin(p)
		}
	}
}

// flatShapes returns the segments of WKT lines, as rectangles with no area.
func (r *reader) flatShapes(f wktShape) (shapes []layout.Shape) {
	for _, path := range f.parts {
		for i := 1; i < len(path); i++ {
			s := layout.Segment{A: path[i-1], B: path[i]}
			if s.A.X != s.B.X && s.A.Y != s.B.Y {
				r.failf("column wkt: a pin's line must be horizontal or vertical; give a slanted one as a POLYGON")
			}
			shapes = append(shapes, layout.Shape{Rect: s.Bounds()})
		}
	}
	if shapes == nil {
		r.failf("column wkt: a pin's line needs two vertices or more")
	}
	return shapes
}

func (r *reader) addMetalPin(p layout.Pin, shapes []layout.Shape) {
	if len(shapes) == 0 {
		return
	}
	p.Ports, p.At = [][]layout.Shape{r.onLayer(shapes)}, shapes[0].Outline()[0]
	if box := shapes[0].Rect; shapes[0].Polygon == nil {
		p.At = box.Min.Add(layout.Pt(box.Dx()/2, box.Dy()/2))
	}
	r.addPin(p)
}

func (r *reader) addPin(p layout.Pin) {
	if id := r.Pins.Add(p); p.Name != "" {
		r.names.pins[p.Name] = id
	}
}

// wire reads a segment or WKT lines. Metal runs half its width past each end,
// unless a column says how far it does at the two outer ends.
func (r *reader) wire() {
	layer := r.layer(colLayer)
	half := r.halfWidth(layer)
	w := layout.Wire{Width: 2 * half, Net: r.net(), Layer: layer, Special: r.flag(flagSpecial), Status: r.status(), Pos: r.pos()}
	if w.Rule = r.followedRule(); r.has(colStyle) {
		w.Style, _ = declared(r, r.names.styles, colStyle, styleKind)
	}
	first, last := r.extension(colExtend1, half), r.extension(colExtend2, half)
	if !r.has(colWKT) {
		w.Segment, w.ExtendA, w.ExtendB = r.segment(), first, last
		r.Wires.Add(w)
		return
	}
	f := r.wktShape()
	for _, path := range f.parts {
		if f.form != lines || len(path) < 2 {
			r.failf("column wkt: the wire needs a LINESTRING or MULTILINESTRING of two vertices or more")
		}
		for i := 1; i < len(path); i++ {
			w.Segment, w.ExtendA, w.ExtendB = layout.Segment{A: path[i-1], B: path[i]}, half, half
			if i == 1 {
				w.ExtendA = first
			}
			if i == len(path)-1 {
				w.ExtendB = last
			}
			r.Wires.Add(w)
		}
	}
}

func (r *reader) extension(c column, otherwise int64) int64 {
	switch {
	case r.has(c):
		return r.length(c)
	case r.has(colExtend):
		return r.length(colExtend)
	}
	return otherwise
}

func (r *reader) patch() {
	p := layout.Patch{Net: r.net(), Special: r.flag(flagSpecial), Status: r.status(), Pos: r.pos()}
	for _, p.Shape = range r.metal() {
		r.Patches.Add(p)
	}
}

// skeleton passes over a row that follows from the obstacles.
func (r *reader) skeleton() {
	for c := range r.taken {
		r.taken[c] = true
	}
	r.warnOnce("skeleton rows are not read: the skeleton command computes them from the obstacles")
}
