package statement

import (
	"math/big"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/layout"
)

// Target says how values are spelled.
type Target struct {
	Length, Area func(int64) string
	Layer        func(layout.LayerID) string
}

// InUnits returns the target that spells values exactly, in the units of d.
func InUnits(d *layout.Design) Target {
	area := func(squareTicks int64) string {
		tick := big.NewRat(1, d.Grid.Ticks())
		area := big.NewRat(squareTicks, 1)
		return Exactly(area.Mul(area, tick).Mul(area, tick))
	}
	return Target{d.Grid.Format, area, func(id layout.LayerID) string { return quoted(d.Layers.At(id).Name) }}
}

// quoted returns a name as one word.
func quoted(name string) string {
	if strings.ContainsAny(name, " \t;#") {
		return `"` + name + `"`
	}
	return name
}

// Exactly writes a decimal or, where none is exact, a fraction.
func Exactly(value *big.Rat) string {
	if places, exact := value.FloatPrec(); exact {
		return value.FloatString(places)
	}
	return value.RatString()
}

// Line is a written statement.
type Line struct {
	words []string
	// property says that LEF holds it only in the LEF58 property of its keyword.
	property bool
	// stated is the text that it was read from, if any.
	stated string
}

// String returns the statement without its semicolon.
func (l Line) String() string { return strings.Join(l.words, " ") }

// AsStated is String with the numbers spelled as they were read, such as 0.140,
// unless they have changed since.
func (l Line) AsStated() string {
	same := func(a, b string) bool {
		x, errX := decimal.Parse(a)
		y, errY := decimal.Parse(b)
		return a == b || errX == nil && errY == nil && x == y
	}
	if slices.EqualFunc(strings.Fields(l.stated), l.words, same) {
		return l.stated
	}
	return l.String()
}

// LEF returns the statement as a LEF file has it.
func (l Line) LEF() string {
	if l.property {
		return "PROPERTY LEF58_" + l.words[0] + ` "` + l.String() + ` ;" ;`
	}
	return l.String() + " ;"
}

// OfLayer returns the statements of a layer, but for its kind, direction and width.
func OfLayer(l layout.Layer, out Target) []Line {
	c := &Coder{out: out}
	layer(c, &l)
	for _, s := range l.Unread {
		if s.Text != "" {
			c.lines = append(c.lines, Line{words: strings.Fields(s.Text)})
		}
	}
	return c.lines
}

// HasRules reports whether a layer states any design rule.
func HasRules(l layout.Layer) bool {
	blank := func(int64) string { return "" }
	c := &Coder{out: Target{blank, blank, func(layout.LayerID) string { return "" }}}
	layerRules(c, &l)
	return len(c.lines) > 0
}

// Properties names the properties that the layers' statements need.
func Properties(d *layout.Design) (names []string) {
	for _, l := range d.Layers.All() {
		for _, s := range OfLayer(l, InUnits(d)) {
			if words := strings.Fields(s.LEF()); words[0] == "PROPERTY" && !slices.Contains(names, words[1]) {
				names = append(names, words[1])
			}
		}
	}
	return names
}
