package csv

import (
	"math"
	"math/big"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/syntax"
	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/layout"
)

// The names of rule rows. The value column has a LEF statement, or else numbers.
const (
	ruleLEF             = "lef"
	ruleGrid            = "manufacturing-grid"
	ruleTrueObstruction = "true-obstruction-width"
	ruleMaxXY           = "max-xy"
	ruleMinWidth        = "min-width"
	ruleMinArea         = "min-area"
	ruleMinSize         = "min-size"
	ruleSpacing         = "spacing"
	ruleRunLengths      = "run-lengths"
	ruleRunGaps         = "run-gaps"
	ruleLineEnd         = "line-end"
	ruleCutSpacing      = "cut-spacing"
	ruleWidths          = "widths"
)

// The flags of rules.
const (
	flagSameNet        = "same-net"
	flagPowerOnly      = "power-only"
	flagCentres        = "centres"
	flagStack          = "stack"
	flagWrongDirection = "wrong-direction"
	flagHard           = "hard"
)

// unbounded spells the upper end of a range with no limit, or an area too large to hold.
const unbounded = "inf"

// values hands out the numbers of a rule row, in order.
type values struct {
	*reader
	words []string
}

func (v *values) next() string {
	if len(v.words) == 0 {
		v.failf("the rule %s has too few numbers in its value", v.peek(colName))
		return "0"
	}
	word := v.words[0]
	v.words = v.words[1:]
	return word
}

func (v *values) length() int64 {
	word := v.next()
	n, err := decimal.Parse(word)
	if err != nil {
		v.failf("column value: %w", err)
	} else if n.Sign() < 0 {
		v.failf("column value: found %s, want 0 or more", word)
	}
	return v.Ruler.Ticks(n)
}

// bound reads the upper end of a range.
func (v *values) bound() int64 {
	if len(v.words) > 0 && (v.words[0] == unbounded || v.words[0] == "1e30") {
		v.next()
		return math.MaxInt64
	}
	return v.length()
}

func (v *values) lengths() (all []int64) {
	for len(v.words) > 0 || all == nil {
		all = append(all, v.length())
	}
	return all
}

func (v *values) count(most int) int {
	n, err := syntax.Whole(v.next(), 0, most, "a count")
	if err != nil {
		v.failf("column value: %w", err)
	}
	return n
}

// area reads square units as square ticks. It makes the grid fine enough to
// hold them, as a later file may refine it, and rounds up past twelve decimals.
func (v *values) area() int64 {
	word := v.next()
	if word == unbounded {
		return math.MaxInt64
	}
	text, err := decimal.Plain(word)
	if err != nil {
		v.failf("column value: %w", err)
		return 0
	}
	area, _ := new(big.Rat).SetString(text)
	if area.Sign() < 0 {
		v.failf("column value: found %s, want 0 or more", word)
	}
	v.Ruler.Divide(gridFor(area))
	area.Mul(area, squared(v.Grid))
	ticks := new(big.Int).Div(new(big.Int).Neg(area.Num()), area.Denom())
	if ticks.Neg(ticks); !ticks.IsInt64() {
		return math.MaxInt64
	}
	return ticks.Int64()
}

// gridFor returns the coarsest grid on which an area of at most twelve decimals
// is a whole number of square ticks, and 1 for any other.
func gridFor(area *big.Rat) int64 {
	if places, _ := area.FloatPrec(); places > 12 {
		return 1
	}
	grid := int64(1)
	for _, prime := range []int64{2, 5} {
		for rest := area.Denom().Int64(); rest%prime == 0; rest /= decimal.GCD(rest, prime*prime) {
			grid *= prime
		}
	}
	return grid
}

func squared(g layout.Grid) *big.Rat {
	ticks := big.NewRat(g.Ticks(), 1)
	return ticks.Mul(ticks, ticks)
}

func (r *reader) rule() {
	v := &values{r, strings.Fields(r.text(colValue))}
	switch name := strings.ToLower(r.required(colName)); name {
	case ruleLEF:
		r.required(colLayer)
		r.statements = append(r.statements, statementRow{r.layer(colLayer), strings.Clone(r.required(colValue)), r.row.Line})
		return
	case ruleGrid:
		r.Technology.ManufacturingGrid = v.length()
		r.Technology.GridStatement = layout.Statement{Text: "MANUFACTURINGGRID " + r.peek(colValue), Pos: r.pos()}
	case ruleTrueObstruction:
		r.Technology.TrueObstructionWidth = true
	case ruleMaxXY:
		r.Technology.MaxXY = true
	default:
		if r.required(colLayer); r.err != nil {
			return
		}
		id := r.layer(colLayer)
		layer := r.Layers.At(id)
		v.layerRule(name, &layer)
		r.Layers.Set(id, layer)
	}
	if len(v.words) > 0 {
		r.failf("the rule %s has too many numbers in its value", r.peek(colName))
	}
}

func (v *values) layerRule(name string, l *layout.Layer) {
	stated := layout.Statement{Text: name + " " + v.peek(colValue), Pos: v.pos()}
	switch name {
	case ruleMinWidth:
		if width := v.length(); width > l.MinWidth {
			l.MinWidth, l.MinWidthStatement = width, stated
		}
	case ruleMinArea:
		if area := v.area(); area > l.MinArea {
			l.MinArea, l.MinAreaStatement = area, stated
		}
	case ruleMinSize:
		l.MinSizes, l.MinSizeStatement = append(l.MinSizes, layout.Pt(v.length(), v.length())), stated
	case ruleSpacing:
		s := layout.Spacing{Min: v.length(), SameNet: v.flag(flagSameNet), PowerOnly: v.flag(flagPowerOnly), Statement: stated}
		if s.Ranged = len(v.words) > 0; s.Ranged {
			s.Low, s.High = v.length(), v.bound()
		}
		l.Spacings = append(l.Spacings, s)
	case ruleRunLengths:
		if l.RunLengths != nil {
			v.failf("the layer has a second %s row", ruleRunLengths)
		}
		l.RunLengths = &layout.RunLengthTable{Lengths: v.lengths(), Statement: stated}
	case ruleRunGaps:
		width, gaps := v.length(), v.lengths()
		if l.RunLengths == nil || len(gaps) != len(l.RunLengths.Lengths) {
			v.failf("the rule needs a width, then a gap for each length in a %s row above it", ruleRunLengths)
			return
		}
		l.RunLengths.Widths, l.RunLengths.Gaps = append(l.RunLengths.Widths, width), append(l.RunLengths.Gaps, gaps)
	case ruleLineEnd:
		l.LineEnds = append(l.LineEnds, layout.LineEndSpacing{
			Min: v.length(), Width: v.length(), Within: v.length(), EndToEnd: v.length(),
			ParallelEdges: v.count(2), ParallelSpace: v.length(), ParallelWithin: v.length(), Statement: stated,
		})
	case ruleCutSpacing:
		s := layout.CutSpacing{
			Min: v.length(), CenterToCenter: v.flag(flagCentres), SameNet: v.flag(flagSameNet),
			Other: v.layer(colToLayer), Stack: v.flag(flagStack), Statement: stated,
		}
		if len(v.words) > 0 {
			s.AdjacentCuts, s.Within = v.count(math.MaxInt32), v.length()
		}
		l.CutSpacings = append(l.CutSpacings, s)
	case ruleWidths:
		l.WidthTables = append(l.WidthTables, layout.WidthTable{Widths: v.lengths(), WrongDirection: v.flag(flagWrongDirection), Statement: stated})
	default:
		v.failf("found the rule %.40q, want one that docs/formats.md lists", name)
	}
}

// wireRule declares a non-default rule, or adds a layer to one.
func (r *reader) wireRule() {
	name := strings.Clone(r.required(colName))
	id, known := r.names.wireRules[name]
	if !known {
		id = r.WireRules.Add(layout.WireRule{Name: name, Pos: r.pos()})
		r.names.wireRules[name] = id
	}
	rule := r.WireRules.At(id)
	rule.HardSpacing = r.flag(flagHard) || rule.HardSpacing
	if r.has(colLayer) {
		extension := r.length(colExtend1)
		rule.Layers = append(rule.Layers, layout.WireRuleLayer{
			Layer: r.layer(colLayer), Width: r.length(colWidth), Spacing: r.length(colSpacing), DiagonalWidth: 2 * r.Ruler.Half(r.distance(colRuleWidth)),
			WireExtension: extension, FlushAtVias: extension == 0 && r.has(colExtend1),
		})
	}
	if r.has(colValue) {
		via, _ := declared(r, r.names.viaTypes, colValue, viaTypeKind)
		rule.Vias = append(rule.Vias, via)
	}
	r.WireRules.Set(id, rule)
}

// followedRule returns the non-default rule of a net or wire, or 0.
func (r *reader) followedRule() (id layout.WireRuleID) {
	if r.has(colWireRule) {
		id, _ = declared(r, r.names.wireRules, colWireRule, wireRuleKind)
	}
	return id
}

// finishRules reads the statements, and refuses a table of run lengths with no row of gaps.
func (r *reader) finishRules() {
	r.readStatements()
	for _, l := range r.Layers.All() {
		if l.RunLengths != nil && len(l.RunLengths.Widths) == 0 {
			r.failAt(0, "layer %s has a %s row and no %s row", l.Name, ruleRunLengths, ruleRunGaps)
		}
	}
}
