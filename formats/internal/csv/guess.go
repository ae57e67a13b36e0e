package csv

import (
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

// guess gathers the rows of one table whose kind or order of columns was
// assumed, so that an assumption which they contradict can be refused.
type guess struct {
	kind     kind
	line     int
	segments []layout.Segment
	// uses counts the rows of each name among assumed pins.
	uses map[string]int
}

// rowKind returns the kind that the row states, or else the one that the
// options, the sheet's name, the header or the row's shape imply.
func (r *reader) rowKind() kind {
	if r.header.has(colKind) {
		k := kindNamed(r.text(colKind))
		if k == "" && !r.has(colKind) && r.rings.continues(r) {
			return r.kind
		}
		if k == "" {
			r.failf("found the kind %.40q, want boundary, obstacle, pin, wire, via or another that docs/formats.md lists", r.peek(colKind))
		}
		return k
	}
	for _, k := range []kind{kindNamed(r.options.Content), r.header.kind, kindNamed(r.table.Sheet)} {
		if k == wireKind && r.bare && r.hasEnd() {
			r.note(k)
		}
		if k != "" {
			return k
		}
	}
	return r.shapeKind()
}

func (r *reader) shapeKind() kind {
	h := r.header
	switch form, _ := formOf(r.peek(colWKT)); {
	case form == points:
		return pinKind
	case form == lines:
		return wireKind
	case r.has(colWKT):
		return obstacleKind
	case h.has(colV) && h.has(colWeight):
		return edgeKind
	case h.has(colV):
		return linkKind
	case r.has(colX) && !r.hasEnd(), !h.has(colX2) && !h.has(colY2) && !h.has(colH):
		r.note(pinKind)
		return pinKind
	case h.has(colNet) && r.has(colNet):
		r.failf("the rows have a net and two points, as wires do: give the file with ReadOptions.Content Wires, or add a kind column")
		return ""
	}
	r.note(obstacleKind)
	return obstacleKind
}

func (r *reader) note(assumed kind) {
	g := &r.guess
	if g.kind == "" {
		*g = guess{kind: assumed, line: r.row.Line, uses: map[string]int{}}
	}
	if assumed == pinKind {
		g.uses[r.peek(colName)]++
		return
	}
	r.kind = assumed
	g.segments = append(g.segments, r.segment())
}

// endGuess fails if the rows of the table that just ended contradict what was assumed.
func (r *reader) endGuess() {
	g := r.guess
	r.guess = guess{}
	switch {
	case g.kind == pinKind && len(g.segments) == 0 && namesRepeat(g.uses) && !r.header.has(colNet):
		r.failAt(g.line, "each name has three rows or more, so they may be polygons or nets: "+
			"give the file with ReadOptions.Content Obstacles or ReadOptions.Content Pins, or call the column polygon or net")
	case g.kind == obstacleKind && areWires(g.segments):
		r.failAt(g.line, "the rows look like wires, not obstacles: give the file with ReadOptions.Content Wires, or with ReadOptions.Content Obstacles if they are")
	case g.kind != "" && r.bare && !areWires(g.segments) && areCrossedWires(g.segments):
		r.failAt(g.line, "the rows look like wires in the order x1,x2,y1,y2: "+
			"give the file with ReadOptions.Content Wires and ReadOptions.Columns x1,x2,y1,y2, or add a header")
	}
}

func namesRepeat(uses map[string]int) bool {
	for name, rows := range uses {
		if name == "" || rows < 3 {
			return false
		}
	}
	return true
}

// areWires reports whether all segments are octilinear, and most are
// horizontal or vertical, as the diagonal of no rectangle is.
func areWires(segments []layout.Segment) bool {
	flat := 0
	for _, s := range segments {
		if geom.Axial(s) {
			flat++
		} else if !geom.Diagonal(s) {
			return false
		}
	}
	return flat > 0 && 2*flat > len(segments)
}

// areCrossedWires reports whether the rows are horizontal and vertical wires
// once their middle cells are swapped. A few rectangles may be so by chance, so
// a few rows must also join end to end.
func areCrossedWires(rows []layout.Segment) bool {
	ends := map[layout.Point]bool{}
	for _, row := range rows {
		s := layout.Segment{A: layout.Pt(row.A.X, row.B.X), B: layout.Pt(row.A.Y, row.B.Y)}
		if !geom.Axial(s) {
			return false
		}
		ends[s.A], ends[s.B] = true, true
	}
	return len(rows) >= 2 && !allSquares(rows) && (len(rows) >= manyRows || len(ends) <= len(rows)+1)
}

// manyRows is a number of rows that share no pattern by chance.
const manyRows = 10

func allSquares(rows []layout.Segment) bool {
	for _, row := range rows {
		if !geom.Diagonal(row) {
			return false
		}
	}
	return true
}
