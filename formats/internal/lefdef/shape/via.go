package shape

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/lefdef/scan"
	"github.com/keepout-eda/keepout/layout"
)

// Generated is a via that is given by the parameters of a VIARULE.
type Generated struct {
	Bottom, Cut, Top layout.LayerID
	Size, Spacing    layout.Point
	Origin           layout.Point
	// Enclosure and Offset hold the values for the bottom, then for the top.
	Enclosure, Offset [2]layout.Point
	// Rows and Columns are 0 if the via has no ROWCOL.
	Rows, Columns int64
	Pattern       string
}

// Source gives the values of a via's parameters.
type Source struct {
	*scan.Scanner
	// Length reads a distance as an even number of ticks.
	Length func() int64
	Layer  func() layout.LayerID
}

// Read reads the values of the named parameter, and reports false if a
// generated via has no such parameter.
func (g *Generated) Read(name string, in Source) bool {
	pair := func() layout.Point { return layout.Pt(in.Length(), in.Length()) }
	switch name {
	case "VIARULE":
		in.Name()
	case "LAYERS":
		g.Bottom, g.Cut, g.Top = in.Layer(), in.Layer(), in.Layer()
	case "CUTSIZE":
		g.Size = pair()
	case "CUTSPACING":
		g.Spacing = pair()
	case "ORIGIN":
		g.Origin = pair()
	case "ENCLOSURE":
		g.Enclosure = [2]layout.Point{pair(), pair()}
	case "OFFSET":
		g.Offset = [2]layout.Point{pair(), pair()}
	case "ROWCOL":
		g.Rows, g.Columns = in.Count(), in.Count()
		in.Check(Array{Columns: g.Columns, Rows: g.Rows}.Check())
	case "PATTERN":
		g.Pattern = string(in.Name())
	default:
		return false
	}
	return true
}

// Shapes returns the via's two metals and its cuts, or nothing if no parameter
// was read.
func (g *Generated) Shapes(budget *Budget) ([]layout.Shape, error) {
	if *g == (Generated{}) {
		return nil, nil
	}
	if g.Size.X <= 0 || g.Size.Y <= 0 || g.Spacing.X < 0 || g.Spacing.Y < 0 {
		return nil, errors.New("a generated via needs a positive CUTSIZE, and a CUTSPACING that is not negative")
	}
	if g.Cut == layout.NoLayer {
		return nil, errors.New("a generated via needs LAYERS")
	}
	cuts := Array{Columns: max(g.Columns, 1), Rows: max(g.Rows, 1), Step: g.Size.Add(g.Spacing)}
	if err := cuts.Check(); err != nil {
		return nil, err
	}
	if err := budget.Spend(cuts.Len()); err != nil {
		return nil, err
	}
	present, err := decodePattern(g.Pattern, cuts)
	if err != nil {
		return nil, err
	}
	half := layout.Pt((cuts.Columns*cuts.Step.X-g.Spacing.X)/2, (cuts.Rows*cuts.Step.Y-g.Spacing.Y)/2)
	var shapes []layout.Shape
	for i, layer := range [2]layout.LayerID{g.Bottom, g.Top} {
		centre, reach := g.Origin.Add(g.Offset[i]), half.Add(g.Enclosure[i])
		box := layout.Segment{A: centre.Sub(reach), B: centre.Add(reach)}.Bounds()
		shapes = append(shapes, layout.Shape{Layer: layer, Rect: box})
	}
	i := 0
	for offset := range cuts.Offsets() {
		if corner := g.Origin.Sub(half).Add(offset); present == nil || present[i] {
			shapes = append(shapes, layout.Shape{Layer: g.Cut, Rect: layout.Rect{Min: corner, Max: corner.Add(g.Size)}})
		}
		i++
	}
	return shapes, nil
}

// decodePattern says for each cut, bottom row first, whether it is there. It
// returns nil for no pattern.
func decodePattern(pattern string, cuts Array) ([]bool, error) {
	if pattern == "" {
		return nil, nil
	}
	bad := fmt.Errorf("PATTERN %.40q does not describe %d rows of %d cuts", pattern, cuts.Rows, cuts.Columns)
	parts := strings.Split(pattern, "_")
	// What follows an M, as in _MR or _MC, says which mask each cut is on.
	if masks := slices.IndexFunc(parts, func(part string) bool { return strings.HasPrefix(strings.ToUpper(part), "M") }); masks >= 0 {
		parts = parts[:masks]
	}
	if len(parts) == 0 {
		return nil, nil
	}
	if len(parts)%2 != 0 {
		return nil, bad
	}
	var present []bool
	for i := 0; i < len(parts); i += 2 {
		repeats, err := strconv.ParseUint(parts[i], 16, 31)
		row, ok := decodeRow(parts[i+1])
		if err != nil || !ok || int64(len(row)) < cuts.Columns {
			return nil, bad
		}
		for ; repeats > 0 && int64(len(present)) < cuts.Len(); repeats-- {
			present = append(present, row[:cuts.Columns]...)
		}
	}
	if int64(len(present)) < cuts.Len() {
		return nil, bad
	}
	return present, nil
}

// decodeRow reads hexadecimal digits, where "Rnd" is digit d, n times.
func decodeRow(text string) (row []bool, ok bool) {
	for ; text != ""; text = text[1:] {
		repeats := uint64(1)
		var err error
		if len(text) >= 3 && (text[0] == 'R' || text[0] == 'r') {
			if repeats, err = strconv.ParseUint(text[1:2], 16, 4); err != nil {
				return nil, false
			}
			text = text[2:]
		}
		digit, err := strconv.ParseUint(text[:1], 16, 4)
		if err != nil {
			return nil, false
		}
		for range repeats {
			row = append(row, digit&8 != 0, digit&4 != 0, digit&2 != 0, digit&1 != 0)
		}
	}
	return row, true
}

// SetEnds sets a via's Bottom and Top to the lowest and the highest layer of
// its shapes that is no cut layer. A via with no area at all joins them at a point.
func SetEnds(via *layout.ViaDef, d *layout.Design) {
	via.Bottom, via.Top = layout.NoLayer, layout.NoLayer
	point := true
	for _, s := range via.Shapes {
		point = point && s.Bounds() == layout.Rect{}
		if d.Layers.At(s.Layer).Kind == layout.CutLayer {
			continue
		}
		if via.Bottom == layout.NoLayer || s.Layer < via.Bottom {
			via.Bottom = s.Layer
		}
		via.Top = max(via.Top, s.Layer)
	}
	if point {
		via.Shapes = nil
	}
}
